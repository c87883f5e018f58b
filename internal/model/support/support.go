// Package support finds the parts of a model that a set of words leaves untouched.
package support

import (
	"github.com/bits-and-blooms/bitset"

	"github.com/mcpdfa/mcpdfa/pdfa"
)

// Gaps returns the transitions of m that none of the words takes, and the
// states in which none ends. If those transitions are more than most, it lists
// the taken ones instead.
func Gaps(m *pdfa.PDFA, words []pdfa.Word, most int) (gaps pdfa.Gaps) {
	symbols := uint(len(m.Alphabet))
	taken, ends := bitset.New(uint(m.States())*symbols), make([]bool, m.States())
	for _, w := range words {
		q := m.Initial
		for _, a := range w {
			taken.Set(uint(q)*symbols + uint(a))
			q = m.Next[q][a]
		}
		ends[q] = true
	}
	for q, ended := range ends {
		if !ended {
			gaps.Ranks = append(gaps.Ranks, pdfa.State(q))
		}
	}
	list := func(set *bitset.BitSet) []pdfa.Transition {
		transitions := make([]pdfa.Transition, 0, set.Count())
		for i := range set.EachSet() {
			transitions = append(transitions, pdfa.Transition{From: pdfa.State(i / symbols), On: pdfa.Symbol(i % symbols)})
		}
		return transitions
	}
	if open := int(taken.Len() - taken.Count()); open > most {
		gaps.Taken = list(taken)
	} else if open > 0 {
		gaps.Transitions = list(taken.Complement())
	}
	return gaps
}
