package entry

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/internal/reader/rows"
	"github.com/mcpdfa/mcpdfa/internal/reader/word"
	"github.com/mcpdfa/mcpdfa/sample"
)

// ErrAlphabet refuses too many symbols.
var ErrAlphabet = fmt.Errorf("the alphabet is over the limit of %d symbols, or %d sets", word.MaxSymbols, word.MaxSets)

var errNameless = errors.New("a symbol has an empty name")

// An alphabet collects the symbols of a file, as the file spells them.
type alphabet struct {
	*Collector
	evidence *word.Evidence

	names      []string // in the order in which they come
	has        map[string]bool
	plain      int             // how many of the names are no sets
	hasBraces  bool            // so two names may be one symbol
	undeclared bool            // some name may stand for a set that the builder cannot see in it
	statedSets map[string]bool // the sets in the alphabet that the file states, by word.SetName
}

// resolve gives the builder the symbols of each spelling, and the entries the builder's WordIDs.
func (c *Collector) resolve(b *sample.Builder, e *word.Evidence) error {
	for _, entry := range c.entries {
		c.spellings[entry.Left].used = true
		c.spellings[entry.Right].used = true
	}
	expected := len(c.wordIndex[symbol]) // a log has shown its symbols already
	if c.runs != nil {
		expected = c.runs.symbols
	}
	if expected > 0 {
		b.GrowAlphabet(expected)
	}
	a := &alphabet{Collector: c, evidence: e, has: make(map[string]bool, expected), statedSets: map[string]bool{}}
	ids, err := a.collect(b)
	if err != nil {
		return err
	}
	if a.undeclared || b.Symbols() < len(a.names) {
		ids = a.rebuild(b)
	}
	if c.Propositions != nil || c.Sets {
		b.Propositions(c.Propositions...)
	}
	b.Declare(c.Unused(a.has)...)
	if b.Symbols() > word.MaxSymbols && len(a.names) <= word.MaxSymbols {
		return ErrAlphabet
	}
	for i, entry := range c.entries {
		c.entries[i].Left, c.entries[i].Right = ids[entry.Left], ids[entry.Right]
	}
	return nil
}

// collect divides each spelling and checks its symbols. It also gives the words to the builder,
// and returns their WordIDs, unless it meets a name that makes a second pass necessary.
func (a *alphabet) collect(b *sample.Builder) ([]sample.WordID, error) {
	for _, name := range a.Alphabet {
		if err := a.add(name); err != nil {
			return nil, err
		}
		if step := word.ParseStep(name); step.Open == '{' {
			a.statedSets[word.SetName(step.Items)] = true
		}
	}
	b.Declare(a.Alphabet...)
	ids := make([]sample.WordID, len(a.spellings))
	var names []string
	for i := range a.spellings {
		sp, known := &a.spellings[i], b.Symbols()
		var err error
		names, err = a.symbols(names[:0], sp)
		if !a.undeclared {
			ids[i] = give(b, sp, names)
		}
		// Most words have no new symbol, which the builder can tell without a second look at each.
		if err == nil && (b.Symbols() > known || a.hasBraces || a.undeclared || a.mayHideBraces(names)) {
			err = a.check(sp, names)
		}
		if err := cmp.Or(err, a.Budget.Spend(len(names)*symbolBytes)); err != nil {
			return nil, text.AtLine(int(sp.line), err)
		}
	}
	return ids, nil
}

// mayHideBraces reports whether a word has a set, which the builder may have taken for a known symbol, as it takes {a} for a.
func (a *alphabet) mayHideBraces(names []string) bool {
	return a.Notation.Unit != word.Chars && slices.ContainsFunc(names, func(name string) bool { return len(name) > 1 && name[0] == '{' })
}

// rebuild starts the builder afresh, tells it which set each name stands for, and gives it the words again.
func (a *alphabet) rebuild(b *sample.Builder) []sample.WordID {
	*b = sample.Builder{}
	b.GrowAlphabet(len(a.names))
	a.renamed = map[string]string{}
	for i, s := range a.findSets(a.names) {
		name := b.Set(s.name, s.propositions...)
		if name != a.names[i] {
			a.renamed[a.names[i]] = name
		}
	}
	if b.Symbols() == 0 { // the names are no sets after all
		b.Declare(a.names...)
	}
	ids := make([]sample.WordID, len(a.spellings))
	var names []string
	for i := range a.spellings {
		names, _ = a.symbols(names[:0], &a.spellings[i]) // collect has reported any fault
		for at, name := range names {
			names[at] = cmp.Or(a.renamed[name], name)
		}
		ids[i] = give(b, &a.spellings[i], names)
	}
	return ids
}

// give adds a word to the builder if an entry has it, and else only its symbols.
func give(b *sample.Builder, sp *spelling, names []string) sample.WordID {
	if !sp.used {
		b.Declare(names...)
		return 0
	}
	return b.Word(names...)
}

func (a *alphabet) add(name string) error {
	if name == "" {
		return errNameless
	}
	if a.has[name] {
		return nil
	}
	a.has[name] = true
	a.names = append(doubled(a.names), name)
	a.hasBraces = a.hasBraces || len(name) > 1 && name[0] == '{'
	a.undeclared = a.undeclared || a.needsDeclaration(name)
	if !a.Sets && a.Format != rows.Trace && !strings.ContainsAny(name[len(name)-1:], "])}") {
		a.plain++
	}
	if a.plain > word.MaxSymbols || len(a.names) > word.MaxSets {
		return ErrAlphabet
	}
	return a.Budget.Spend(nameBytes + 2*len(name))
}

// check adds the new symbols of a word, and refuses or warns of those that look wrong.
func (a *alphabet) check(sp *spelling, names []string) error {
	before := len(a.names)
	for _, name := range names {
		if err := a.add(name); err != nil {
			return err
		}
	}
	isGivenWhole := sp.kind > prefix && sp.kind < runID && !a.Sets
	for _, name := range a.names[before:] {
		if len(a.Alphabet) > 0 && !a.isStatedSet(name) {
			return fmt.Errorf("symbol %s is not in the alphabet that the file states", text.Excerpt(name))
		}
		if err := a.evidence.CheckWhole(name); err != nil && isGivenWhole {
			return err
		}
	}
	if sp.kind == written && len(a.names) > before {
		a.evidence.CheckNames(sp.text, names)
	}
	return nil
}

// isStatedSet reports whether a name is another spelling of a set in the alphabet that the file states.
func (a *alphabet) isStatedSet(name string) bool {
	step := word.ParseStep(name)
	return step.Open == '{' && a.statedSets[word.SetName(step.Items)]
}
