package entry

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/internal/reader/cell"
	"github.com/mcpdfa/mcpdfa/internal/reader/dialect"
	"github.com/mcpdfa/mcpdfa/internal/reader/rows"
	"github.com/mcpdfa/mcpdfa/internal/reader/word"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// A spellingKind says how a spelling becomes symbols.
type spellingKind uint8

const (
	written spellingKind = iota // in the file's notation
	prefix                      // the same, but it is poor evidence of that notation
	fields
	array
	object // with an array of 0 and 1 for each proposition
	symbol // just one, as in a log
	runID
	joined // from other spellings
	spellingKinds
)

// A spelling is a word as a file gives it.
type spelling struct {
	text  string
	parts []sample.WordID
	line  int32
	kind  spellingKind
	used  bool // an entry has it
}

// wordIn records the word that a row holds in a role, after the row's prefix.
func (c *Collector) wordIn(l *dialect.Layout, row *rows.Row, r dialect.Role) (w sample.WordID, err error) {
	switch s, kind := l.Cell(row, r), row.Kind(l.Columns[r][0]); {
	case kind == rows.Array:
		w = c.word(s, array, row.Line)
	case kind == rows.Object && r != dialect.Prefix:
		w = c.word(s, object, row.Line)
		for _, name := range rows.Keys(s) {
			if !slices.Contains(c.Propositions, name) && len(c.Propositions) <= pdfa.MaxPropositions {
				c.Propositions = append(c.Propositions, name)
			}
		}
	case r == dialect.Prefix:
		w = c.word(s, prefix, row.Line)
	case c.runs != nil && kind != rows.Null:
		w = c.word(s, runID, row.Line)
	case kind == rows.Fields: // which seldom repeat
		w = c.spell(spelling{text: text.Compose(s), kind: fields, line: int32(row.Line)})
	case kind == rows.Text:
		w = c.word(s, written, row.Line)
	default:
		return 0, fmt.Errorf("%s: expected a string or an array of symbols, or an id with Options.Runs", text.Excerpt(l.Name(r)))
	}
	if r != dialect.Prefix && l.Cell(row, dialect.Prefix) != "" {
		c.prefixed = cmp.Or(c.prefixed, l)
		before, _ := c.wordIn(l, row, dialect.Prefix) // any cell makes a prefix
		w = c.spell(spelling{text: c.spellings[w].text, parts: []sample.WordID{before, w}, kind: joined, line: int32(row.Line)})
	}
	return w, nil
}

// warnOfPrefix warns if a column was guessed to be a prefix. Under the same names, files also hold the question that was asked.
func (c *Collector) warnOfPrefix() {
	if c.prefixed == nil || c.Settled(dialect.Prefix) {
		return
	}
	doubt := ""
	if texts := slices.Collect(maps.Keys(c.wordIndex[prefix])); len(texts) == 1 && word.HasSpace(texts[0]) {
		doubt = ", though it is the same sentence in every row"
	}
	c.Warn(fmt.Errorf("%q is put before each word%s; %s", c.prefixed.Name(dialect.Prefix), doubt, c.LeaveOrConfirm(c.prefixed, dialect.Prefix)))
}

func (c *Collector) word(s string, kind spellingKind, line int) sample.WordID {
	id, ok := c.wordIndex[kind][s]
	if !ok {
		s = strings.Clone(s) // keys that lie close together are quicker to compare than parts of a large file
		sp := spelling{text: s, kind: kind, line: int32(line)}
		if kind != array && kind != object { // in which an accent must not join the last letter of an escape
			sp.text = text.Compose(s)
		}
		id = c.spell(sp)
		c.wordIndex[kind][s] = id
		c.spend(len(s))
	}
	return id
}

func (c *Collector) spell(sp spelling) sample.WordID {
	c.spend(spellingBytes)
	_ = c.Budget.Borrow(c.Room(sp.text)) // as with spend
	c.spellings = append(doubled(c.spellings), sp)
	return sample.WordID(len(c.spellings) - 1)
}

// inferNotation sets c.Notation, and leaves the evidence in e for further checks.
func (c *Collector) inferNotation(e *word.Evidence) (err error) {
	*e = word.Evidence{Options: c.Options, Alphabet: c.Alphabet, HasFields: c.Format == rows.StaMinA, Sets: c.Sets, Warn: c.Warn}
	for _, sp := range c.spellings {
		isTellingPrefix := sp.kind == prefix && (word.HasSpace(sp.text) || len(c.wordIndex[written]) == 0)
		if sp.kind == written && !word.IsEmpty(sp.text) || isTellingPrefix {
			e.Words = append(e.Words, sp.text)
			e.Lines = append(e.Lines, int(sp.line))
		}
	}
	if len(e.Words) == 0 && len(c.wordIndex[prefix]) == 0 {
		return nil
	}
	e.HasNames = slices.ContainsFunc(c.spellings, func(sp spelling) bool {
		if sp.kind <= prefix || sp.kind == joined {
			return false
		}
		names, _ := c.symbols(nil, &sp)
		return !cell.All(names, word.IsCharacter)
	})
	c.Notation, err = e.Infer()
	return err
}

// symbols appends those of a spelling to names.
func (c *Collector) symbols(names []string, sp *spelling) (_ []string, err error) {
	switch sp.kind {
	case written, prefix:
		names, err = c.Notation.Divide(names, sp.text)
	case fields:
		names = word.AppendFields(names, sp.text)
	case array:
		names, err = rows.Symbols(names, sp.text, 0)
	case object:
		names, err = rows.Steps(names, sp.text)
	case symbol:
		names = append(names, sp.text)
	case runID:
		var run namedRun
		run, err = c.runs.find(sp.text)
		names = append(names, run.symbols...)
	default:
		for i := 0; i < len(sp.parts) && err == nil; i++ {
			names, err = c.symbols(names, &c.spellings[sp.parts[i]])
		}
	}
	if len(names) > word.MaxLength {
		return nil, word.ErrLong
	}
	return names, err
}

// hasMissingWords reports whether NA in a table means a missing word, as in R. It does unless other words show that N
// and A, or NA, are symbols.
func (c *Collector) hasMissingWords() bool {
	id, ok := c.wordIndex[written]["NA"]
	if !ok || c.Delimiter == 0 || c.Alphabet != nil || !word.Foreign("NA", slices.Collect(maps.Keys(c.wordIndex[written]))) {
		return false
	}
	c.spellings[id].kind = joined // of nothing, so that it adds no symbol
	return true
}

func (c *Collector) isMissing(w sample.WordID) bool { return c.spellings[w].text == "NA" }
