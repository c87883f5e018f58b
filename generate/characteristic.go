package generate

import (
	"slices"

	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// Characteristic returns a small sample that is characteristic for m. Its words
// are the nucleus of the canonical form, each followed by the few suffixes that
// identify its state. Each is tied by ~ to the first word of its rank, and comparisons
// between those first words give the order. Only the sets in the alphabet count, even if m has Guards.
func Characteristic(m *pdfa.PDFA) *sample.Sample {
	var b sample.Builder
	declare(&b, m)
	table := *m
	table.Guards = nil
	m = table.Minimize()
	first := slices.Repeat([]sample.WordID{-1}, m.Ranks)
	words := sample.WordID(0) // how many there are
	suffixes := identifiers(m)
	for _, u := range m.Nucleus() {
		for _, y := range suffixes[m.Run(u)] {
			w := slices.Concat(u, y)
			if b.Word(m.Alphabet.Names(w)...) < words {
				continue
			}
			if r := m.RankOf(w); first[r] < 0 {
				first[r] = words
			} else {
				b.Compare(first[r], pdfa.Indifferent, words, 0)
			}
			words++
		}
	}
	for _, pair := range m.Better {
		b.Compare(first[pair[0]], pdfa.Better, first[pair[1]], 0)
	}
	order := m.Order()
	for r := range pdfa.Rank(m.Ranks) {
		for other := range r {
			if order.Relate(other, r) == pdfa.Incomparable {
				b.Compare(first[other], pdfa.Incomparable, first[r], 0)
			}
		}
	}
	if words == 1 {
		b.Compare(0, pdfa.Indifferent, 0, 0)
	}
	return b.Sample()
}

// identifiers returns for each state of a canonical PDFA the suffixes on its
// path through a splitting tree, so any two states share one that separates them.
func identifiers(m *pdfa.PDFA) [][]pdfa.Word {
	suffixes := make([][]pdfa.Word, m.States())
	var split func(states []pdfa.State, y pdfa.Word)
	split = func(states []pdfa.State, y pdfa.Word) {
		groups := map[pdfa.Rank][]pdfa.State{}
		for _, q := range states {
			suffixes[q] = append(suffixes[q], y)
			from := *m
			from.Initial = q
			groups[from.RankOf(y)] = append(groups[from.RankOf(y)], q)
		}
		for _, group := range groups {
			if len(group) > 1 {
				separator, _ := m.Separator(group[0], group[1])
				split(group, separator)
			}
		}
	}
	all := make([]pdfa.State, m.States())
	for q := range all {
		all[q] = pdfa.State(q)
	}
	split(all, pdfa.Word{})
	return suffixes
}
