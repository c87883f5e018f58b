package sample

import (
	"cmp"
	"encoding/binary"
	"slices"
	"strings"

	"github.com/mcpdfa/mcpdfa/internal/base/braces"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// A Builder collects a sample from named symbols. The zero value is ready.
// Give it comparisons, labels or ratings, but only one of the three. Misuse does
// not stop it: the Validate method of its sample names the fault, and so does
// whatever solves that sample.
type Builder struct {
	sample  Sample
	symbols map[string]pdfa.Symbol
	bytes   [256]pdfa.Symbol // one more than the symbol with a name of one byte, as most are
	sets    setTable
	words   map[string]WordID
	word    pdfa.Word
	key     []byte
}

// Declare adds symbols to the alphabet, whether or not a word uses them.
func (b *Builder) Declare(names ...string) {
	for _, name := range names {
		b.symbol(name)
	}
}

// Symbols returns the size of the alphabet so far.
func (b *Builder) Symbols() int { return len(b.sample.Alphabet) }

func (b *Builder) symbol(name string) pdfa.Symbol {
	if a, ok := b.symbols[name]; ok {
		return a
	}
	if items, isSet := braces.Parse(name); isSet {
		b.sets.declared = true
		return b.define(name, items)
	}
	return b.define(name, []string{name})
}

// define gives a new name to the symbol of a set, and adds that symbol if it is new too.
func (b *Builder) define(name string, propositions []string) pdfa.Symbol {
	if b.symbols == nil {
		b.symbols = map[string]pdfa.Symbol{}
	}
	name = strings.Clone(name) // it may be a part of a large file
	a, isNew := b.sets.symbol(propositions)
	b.symbols[name] = a
	if len(name) == 1 {
		b.bytes[name[0]] = a + 1
	}
	if isNew {
		b.sample.Alphabet = append(b.sample.Alphabet, name)
	}
	return a
}

// Word returns the identifier of the word with the given symbols, for use with
// this builder until Sample is called.
func (b *Builder) Word(names ...string) WordID {
	word := slices.Grow(b.word[:0], len(names))[:len(names)]
	key := slices.Grow(b.key[:0], len(names))
	for i, name := range names {
		if len(name) == 1 && b.bytes[name[0]] > 0 {
			word[i] = b.bytes[name[0]] - 1
		} else {
			word[i] = b.symbol(name)
		}
		key = binary.AppendUvarint(key, uint64(word[i]))
	}
	b.word, b.key = word, key
	id, ok := b.words[string(key)]
	if !ok {
		if b.words == nil {
			b.words = map[string]WordID{}
		}
		id = WordID(len(b.words))
		b.words[string(key)] = id
		b.sample.Words = append(b.sample.Words, slices.Clone(word))
	}
	return id
}

// Grow makes room for n more comparisons.
func (b *Builder) Grow(n int) { b.sample.Comparisons = slices.Grow(b.sample.Comparisons, n) }

// GrowAlphabet makes room for n symbols in a builder that has none yet. That saves time if there are a million sets.
func (b *Builder) GrowAlphabet(n int) {
	if b.symbols == nil {
		b.symbols, b.sets.symbols = make(map[string]pdfa.Symbol, n), make(map[string]pdfa.Symbol, n)
		b.sample.Alphabet, b.sets.keys = make(pdfa.Alphabet, 0, n), make([]string, 0, n)
	}
}

// Compare adds a comparison. A line of 0 numbers it by its position.
func (b *Builder) Compare(left WordID, relation pdfa.Relation, right WordID, line int) {
	b.sample.Comparisons = append(b.sample.Comparisons, Comparison{left, right, relation, b.line(line)})
}

// CompareAll adds comparisons with the lines that they have. To spare a copy
// it may keep the slice, which the caller must not use again.
func (b *Builder) CompareAll(comparisons []Comparison) {
	if len(b.sample.Comparisons) > 0 {
		comparisons = append(b.sample.Comparisons, comparisons...)
	}
	b.sample.Comparisons = comparisons
}

// Label adds a label and makes the sample a labelled one. A line of 0 numbers
// it by its position.
func (b *Builder) Label(w WordID, accepted bool, line int) {
	b.sample.Labelled = true
	b.sample.Labels = append(b.sample.Labels, Label{w, accepted, b.line(line)})
}

// Rate makes the sample one of scores or classes, and adds the comparisons that
// stand for them. A line of 0 numbers a row by its position.
func (b *Builder) Rate(r Ratings) {
	r.Rows = slices.Clone(r.Rows)
	for i, row := range r.Rows {
		r.Rows[i].Line = cmp.Or(row.Line, int32(i+1))
	}
	b.sample.Ratings = &r
	b.CompareAll(r.comparisons())
}

func (b *Builder) line(line int) int32 {
	if line == 0 {
		line = b.sample.Len() + 1
	}
	return int32(line)
}

// Sample returns what was collected, with the alphabet sorted and without
// words that no entry uses, and resets the builder. The WordIDs that Word gave
// index the sample's Words if every word was used. Otherwise the words are
// numbered afresh, so take their WordIDs from the sample's entries.
func (b *Builder) Sample() *Sample {
	s, sets := b.sample, b.sets
	*b = Builder{}
	sorted := pdfa.NewAlphabet(s.Alphabet...)
	index, renamed := sorted.Index(), make([]pdfa.Symbol, len(sorted))
	for a, name := range s.Alphabet {
		renamed[a] = index[name]
	}
	for _, w := range s.Words {
		for i, a := range w {
			w[i] = renamed[a]
		}
	}
	s.Alphabet = sorted
	sets.describe(&s, renamed)
	if s.hasUnusedWords() && s.Validate() == nil {
		return s.Filter(func(int) bool { return true })
	}
	return &s
}

func (s *Sample) hasUnusedWords() bool {
	used := make([]bool, len(s.Words))
	use := func(w WordID) {
		if s.has(w) {
			used[w] = true
		}
	}
	for _, c := range s.Comparisons {
		use(c.Left)
		use(c.Right)
	}
	for _, l := range s.Labels {
		use(l.Word)
	}
	return slices.Contains(used, false)
}
