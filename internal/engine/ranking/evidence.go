// Package ranking chooses a rank order for fixed transitions, and tells which
// relations a sample forces on them.
package ranking

import (
	"fmt"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/dag"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// Evidence is what a sample says about the states of a model. It counts only
// the entries that the model satisfies, so it never contradicts itself.
type Evidence struct {
	model *pdfa.PDFA     // the given one, with further symbols if its guards decide sets that its alphabet lacks
	kept  *sample.Sample // over the model's alphabet
	least *pdfa.PDFA     // the model with only the order that the evidence forces

	// names is nil unless the sample's labels are classes that it keeps apart
	// by an arbitrary order. Then it gives the class of each of the model's ranks.
	names []string
}

// New returns the evidence of s on m, given the entries that m breaks.
func New(s *sample.Sample, given *pdfa.PDFA, broken []int) (*Evidence, error) {
	m, symbols := s.Translate(given)
	s, err := translate(s, m, symbols)
	if err != nil {
		return nil, err
	}
	e := &Evidence{model: m, kept: satisfied(s, m, broken)}
	if s.Ratings != nil && !s.Ratings.Ordered && !s.Ratings.Incomparable() {
		e.names = s.RankNames(m)
	}
	e.least, err = e.with(nil)
	return e, err
}

// translate returns s over the alphabet of m, given the number there of each symbol.
func translate(s *sample.Sample, m *pdfa.PDFA, symbols []pdfa.Symbol) (*sample.Sample, error) {
	if slices.Equal(s.Alphabet, m.Alphabet) && (m.Guards == nil || m.Guards.Sets == s.Sets) {
		return s, nil
	}
	translated := *s
	translated.Alphabet, translated.Words = m.Alphabet, make([]pdfa.Word, len(s.Words))
	translated.Sets, translated.Projected = nil, false
	for i, w := range s.Words {
		for _, a := range w {
			if symbols[a] == pdfa.NoSymbol {
				return nil, fmt.Errorf("the model does not know the symbol %q", s.Alphabet[a])
			}
			translated.Words[i] = append(translated.Words[i], symbols[a])
		}
	}
	return &translated, nil
}

func satisfied(s *sample.Sample, m *pdfa.PDFA, broken []int) *sample.Sample {
	if s.Ratings == nil || len(broken) == 0 {
		return s.Without(broken)
	}
	// Rows are tied to the first with their value, so a wrong first row would take the right ones with it.
	names, order := s.RankNames(m), m.Order()
	right := s.FilterRatings(func(i int) bool {
		row := s.Ratings.Rows[i]
		return names[m.RankOf(s.Words[row.Word])] == s.Ratings.Values[row.Value]
	})
	kept, first := &sample.Sample{Alphabet: s.Alphabet, Words: right.Words}, map[pdfa.Rank]sample.WordID{}
	for i, c := range right.Comparisons {
		if !right.Breaks(m, order, i) {
			kept.Comparisons = append(kept.Comparisons, c)
		}
	}
	// Two ranks may have one name, and the words of each still belong together.
	for w, word := range slices.Backward(right.Words) {
		first[m.RankOf(word)] = sample.WordID(w)
	}
	for w, word := range right.Words {
		kept.Comparisons = append(kept.Comparisons, sample.Comparison{Left: first[m.RankOf(word)], Right: sample.WordID(w), Relation: pdfa.Indifferent})
	}
	return kept
}

// Kept returns the entries that every order from this evidence satisfies.
func (e *Evidence) Kept() *sample.Sample { return e.kept }

// Incomparable reports whether the evidence has a |, and so rules out a chain.
func (e *Evidence) Incomparable() bool { return len(e.apart(e.least)) > 0 }

// Least returns the model with only the order that the evidence forces.
func (e *Evidence) Least() *pdfa.PDFA { return e.least }

// with returns the model in the least order that also has some further comparisons.
// A state without words takes the last rank.
func (e *Evidence) with(further []sample.Comparison) (*pdfa.PDFA, error) {
	s := &sample.Sample{Alphabet: e.kept.Alphabet, Words: e.kept.Words, Labels: e.kept.Labels, Labelled: e.kept.Labelled}
	s.Comparisons = slices.Concat(e.kept.Comparisons, further)
	tree, err := s.Tree()
	if err != nil {
		return nil, err
	}
	quotient, err := tree.Quotient(tree.States(e.model))
	if err != nil {
		return nil, err
	}
	m := *quotient
	m.Initial, m.Next, m.Guards = e.model.Initial, e.model.Next, e.model.Guards
	m.Rank = slices.Repeat([]pdfa.Rank{pdfa.Rank(m.Ranks - 1)}, m.States())
	for _, w := range s.Words {
		m.Rank[m.Run(w)] = quotient.RankOf(w)
	}
	return &m, nil
}

// wordsOf returns a word for each rank of m.
func (e *Evidence) wordsOf(m *pdfa.PDFA) []sample.WordID {
	words := make([]sample.WordID, m.Ranks)
	for id, w := range e.kept.Words {
		words[m.RankOf(w)] = sample.WordID(id)
	}
	return words
}

// apart returns the pairs of m's ranks that a | keeps incomparable.
func (e *Evidence) apart(m *pdfa.PDFA) (pairs [][2]pdfa.Rank) {
	for _, c := range e.kept.Comparisons {
		if c.Relation == pdfa.Incomparable {
			pairs = append(pairs, [2]pdfa.Rank{m.RankOf(e.kept.Words[c.Left]), m.RankOf(e.kept.Words[c.Right])})
		}
	}
	return dag.Distinct(pairs)
}
