package sample

import (
	"encoding/binary"
	"slices"

	"github.com/mcpdfa/mcpdfa/pdfa"
)

// A Builder collects a sample from named symbols. The zero value is ready.
// Give it comparisons or labels, not both.
type Builder struct {
	sample  Sample
	symbols map[string]pdfa.Symbol
	bytes   [128]pdfa.Symbol // one more than the symbol with a name of one byte, as most are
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
func (b *Builder) Symbols() int { return len(b.symbols) }

func (b *Builder) symbol(name string) pdfa.Symbol {
	short := len(name) == 1 && name[0] < 128
	if short && b.bytes[name[0]] > 0 {
		return b.bytes[name[0]] - 1
	}
	a, ok := b.symbols[name]
	if !ok {
		if b.symbols == nil {
			b.symbols = map[string]pdfa.Symbol{}
		}
		a = pdfa.Symbol(len(b.symbols))
		if b.symbols[name] = a; short {
			b.bytes[name[0]] = a + 1
		}
		b.sample.Alphabet = append(b.sample.Alphabet, name)
	}
	return a
}

// Word returns the identifier of the word with the given symbols.
func (b *Builder) Word(names ...string) WordID {
	b.word, b.key = b.word[:0], b.key[:0]
	for _, name := range names {
		a := b.symbol(name)
		b.word, b.key = append(b.word, a), binary.AppendUvarint(b.key, uint64(a))
	}
	id, ok := b.words[string(b.key)]
	if !ok {
		if b.words == nil {
			b.words = map[string]WordID{}
		}
		id = WordID(len(b.words))
		b.words[string(b.key)] = id
		b.sample.Words = append(b.sample.Words, slices.Clone(b.word))
	}
	return id
}

// Grow makes room for n more comparisons.
func (b *Builder) Grow(n int) { b.sample.Comparisons = slices.Grow(b.sample.Comparisons, n) }

// Compare adds a comparison. A line of 0 numbers it by its position.
func (b *Builder) Compare(left WordID, relation pdfa.Relation, right WordID, line int) {
	b.sample.Comparisons = append(b.sample.Comparisons, Comparison{left, right, relation, b.line(line)})
}

// Label adds a label and makes the sample a labelled one. A line of 0 numbers
// it by its position.
func (b *Builder) Label(w WordID, accepted bool, line int) {
	b.sample.Labelled = true
	b.sample.Labels = append(b.sample.Labels, Label{w, accepted, b.line(line)})
}

func (b *Builder) line(line int) int32 {
	if line == 0 {
		line = b.sample.Len() + 1
	}
	return int32(line)
}

// Sample returns what was collected, with the alphabet sorted and without
// words that no entry uses, and resets the builder.
func (b *Builder) Sample() *Sample {
	s := b.sample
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
	if slices.Contains(s.usedWords(), false) {
		return s.Filter(func(int) bool { return true })
	}
	return &s
}

func (s *Sample) usedWords() []bool {
	used := make([]bool, len(s.Words))
	for _, c := range s.Comparisons {
		used[c.Left], used[c.Right] = true, true
	}
	for _, l := range s.Labels {
		used[l.Word] = true
	}
	return used
}
