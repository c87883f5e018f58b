package format

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// A spelling is a word as a file gives it: as text that has yet to be divided
// into symbols, or as a list of them.
type spelling struct {
	text   string
	list   []pdfa.Symbol // indices into listedNames
	listed bool
	line   int
}

// A collector gathers what the readers find. Until the end, a WordID in it is
// an index into spellings.
type collector struct {
	Options
	relations *relations

	spellings   []spelling
	ids         map[string]sample.WordID
	listedNames pdfa.Alphabet
	listedIndex map[string]pdfa.Symbol
	overflow    error
	comparisons []sample.Comparison
	labels      []sample.Label
	labelled    bool
	declared    []string // the alphabet, if the file states it
	unused      []string // further symbols that no entry need use
}

func newCollector(opts Options) (*collector, error) {
	if opts.Symbols != "" && opts.Symbols != Chars && opts.Symbols != Words {
		return nil, fmt.Errorf("--symbols is chars or words, not %q", opts.Symbols)
	}
	if opts.Warn == nil {
		opts.Warn = func(error) {}
	}
	relations, err := newRelations(opts.Labels)
	return &collector{Options: opts, relations: relations, ids: map[string]sample.WordID{}, listedIndex: map[string]pdfa.Symbol{}}, err
}

// written records a word given as text.
func (c *collector) written(word string, line int) sample.WordID {
	id, ok := c.ids[word]
	if !ok {
		id = sample.WordID(len(c.spellings))
		c.ids[word] = id
		c.spellings = append(c.spellings, spelling{text: text.Compose(text.Trim(word)), line: line})
	}
	return id
}

// listed records a word given as symbols.
func (c *collector) listed(names []string, line int) sample.WordID {
	list := make([]pdfa.Symbol, len(names))
	for i, name := range names {
		// Scanning the first few names is quicker than hashing, and usually enough.
		a := pdfa.Symbol(slices.Index(c.listedNames[:min(len(c.listedNames), 4)], name))
		ok := a >= 0
		if !ok {
			a, ok = c.listedIndex[name]
		}
		if !ok && len(c.listedNames) <= 2*MaxSymbols { // past that the sample is refused anyway
			a = pdfa.Symbol(len(c.listedNames))
			c.listedIndex[name], c.listedNames = a, append(c.listedNames, text.Compose(name))
		} else if !ok {
			c.overflow = cmp.Or(c.overflow, text.Errorf(line, "%w", errAlphabet))
		}
		list[i] = a
	}
	c.spellings = append(c.spellings, spelling{list: list, listed: true, line: line})
	return sample.WordID(len(c.spellings) - 1)
}

func (c *collector) compare(left sample.WordID, relation pdfa.Relation, right sample.WordID, line int) {
	c.comparisons = append(c.comparisons, sample.Comparison{Left: left, Right: right, Relation: relation, Line: int32(line)})
}

// declare adds the space-separated symbols in list to the stated alphabet.
func (c *collector) declare(list string, line int) error {
	tokens, err := tokenize(text.Compose(list))
	if err != nil {
		return text.Errorf(line, "%w", err)
	}
	for _, t := range tokens {
		if !t.quoted && len(t.text) > 1 && strings.HasSuffix(t.text, ",") {
			return text.Errorf(line, "separate the alphabet's symbols by spaces, not commas")
		}
		if t.isEmptyWord() {
			return text.Errorf(line, "%w", errEpsilon)
		}
		c.declared = append(c.declared, t.text)
	}
	return nil
}

// sample divides the words into symbols and returns the result.
func (c *collector) sample() (*sample.Sample, error) {
	if err := cmp.Or(c.overflow, c.relations.settled()); err != nil {
		return nil, err
	}
	if c.labelled && len(c.comparisons) > 0 {
		return nil, text.Errorf(int(c.comparisons[0].Line), "a comparison in a file of labelled words")
	}
	var b sample.Builder
	ids, err := c.resolve(&b)
	if err != nil {
		return nil, err
	}
	b.Grow(len(c.comparisons))
	for _, e := range c.comparisons {
		b.Compare(ids[e.Left], e.Relation, ids[e.Right], int(e.Line))
	}
	for _, l := range c.labels {
		b.Label(ids[l.Word], l.Accepted, int(l.Line))
	}
	s := b.Sample()
	s.Labelled = c.labelled
	if len(c.declared) == 0 {
		c.warnOfSlips(s.Alphabet)
	}
	return s, nil
}

// resolve gives the builder each spelling's symbols.
func (c *collector) resolve(b *sample.Builder) ([]sample.WordID, error) {
	divide, err := c.division()
	if err != nil {
		return nil, err
	}
	if slices.Contains(c.declared, "") {
		return nil, errNameless
	}
	b.Declare(c.declared...)
	stated := b.Symbols()
	ids := make([]sample.WordID, len(c.spellings))
	var names []string
	for i, sp := range c.spellings {
		if sp.listed {
			names = names[:0]
			for _, a := range sp.list {
				names = append(names, c.listedNames[a])
			}
		} else {
			names, err = divide(sp.text)
		}
		if err == nil {
			err = checkWord(names)
		}
		if err != nil {
			return nil, text.Errorf(sp.line, "%w", err)
		}
		ids[i] = b.Word(names...)
		if stated > 0 && b.Symbols() > stated {
			stranger := slices.IndexFunc(names, func(name string) bool { return !slices.Contains(c.declared, name) })
			return nil, text.Errorf(sp.line, "symbol %s is not in the alphabet that the file states", text.Excerpt(names[stranger]))
		}
		if b.Symbols() > MaxSymbols {
			return nil, text.Errorf(sp.line, "%w", errAlphabet)
		}
	}
	if b.Declare(c.unused...); b.Symbols() > MaxSymbols {
		return nil, errAlphabet
	}
	return ids, nil
}

func checkWord(names []string) error {
	if len(names) > MaxWordLength {
		return errLongWord
	}
	if slices.Contains(names, "") {
		return errNameless
	}
	return nil
}
