package accuracy

import (
	"cmp"
	"maps"
	"slices"

	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// This file divides a model into edges, each of which is one symbol or one term of a guard. A whole arrow
// would be too coarse: a term that rests on two runs could hide beside one that rests on hundreds.

// A walker follows words in a model, and knows which edges a step takes.
type walker struct {
	model *pdfa.PDFA
	sets  []pdfa.Set // by symbol, over the propositions of the guards
}

func newWalker(s *sample.Sample, m *pdfa.PDFA) walker {
	if m.Guards == nil {
		return walker{model: m}
	}
	return walker{m, steps(s, m.Guards.Propositions)}
}

// edges appends those that a step takes: none for a loop, and several if several terms hold.
func (w walker) edges(taken []pdfa.Reason, from pdfa.State, a pdfa.Symbol) []pdfa.Reason {
	to := w.model.Next[from][a]
	if to == from {
		return taken
	}
	if w.sets == nil {
		return append(taken, pdfa.Reason{From: from, To: to, Index: int(a)})
	}
	for _, guard := range w.model.Guards.Edges[from] {
		for i, term := range guard.When {
			if term.Holds(w.sets[a]) {
				taken = append(taken, pdfa.Reason{From: from, To: to, Index: i})
			}
		}
	}
	return taken
}

// without follows a word, but stays where e is the only reason to go. It returns
// the last state, and appends the other steps to kept unless that is nil.
func (w walker) without(e pdfa.Reason, word, kept pdfa.Word) (pdfa.State, pdfa.Word) {
	var taken []pdfa.Reason
	q := w.model.Initial
	for _, a := range word {
		if q == e.From {
			if taken = w.edges(taken[:0], q, a); len(taken) == 1 && taken[0] == e {
				continue
			}
		}
		q = w.model.Next[q][a]
		if kept != nil {
			kept = append(kept, a)
		}
	}
	return q, kept
}

// Edges returns in order the edges of m that some word of s takes, and each as a Part.
// The model must have the alphabet of s. Without an edge, its steps are loops.
func Edges(s *sample.Sample, m *pdfa.PDFA) ([]pdfa.Reason, []Part) {
	w := newWalker(s, m)
	takers := map[pdfa.Reason][]sample.WordID{}
	var taken []pdfa.Reason
	for id, word := range s.Words {
		q := m.Initial
		for _, a := range word {
			taken = w.edges(taken[:0], q, a)
			for _, e := range taken {
				if words := takers[e]; len(words) == 0 || words[len(words)-1] != sample.WordID(id) {
					takers[e] = append(words, sample.WordID(id))
				}
			}
			q = m.Next[q][a]
		}
	}
	edges := slices.SortedFunc(maps.Keys(takers), func(e, f pdfa.Reason) int {
		return cmp.Or(cmp.Compare(e.From, f.From), cmp.Compare(e.To, f.To), cmp.Compare(e.Index, f.Index))
	})
	parts := make([]Part, len(edges))
	for i, e := range edges {
		parts[i] = Part{
			Words: takers[e],
			Removals: []Removal{{takers[e], func(word pdfa.Word) pdfa.Rank {
				q, _ := w.without(e, word, nil)
				return m.Rank[q]
			}}},
			Avoid: func(word pdfa.Word) pdfa.Word {
				_, kept := w.without(e, word, pdfa.Word{})
				return kept
			},
		}
	}
	return edges, parts
}

// steps returns the set of the given propositions that each symbol stands for.
func steps(s *sample.Sample, propositions []string) []pdfa.Set {
	sets := make([]pdfa.Set, len(s.Alphabet))
	for a := range sets {
		for _, name := range s.PropositionsOf(pdfa.Symbol(a)) {
			if bit := slices.Index(propositions, name); bit >= 0 {
				sets[a] |= 1 << bit
			}
		}
	}
	return sets
}
