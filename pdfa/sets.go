package pdfa

import (
	"math/bits"
	"slices"
)

// MaxPropositions is the number of propositions that a Set can hold.
const MaxPropositions = 64

// A Set holds the propositions that are true at one step. Bit i stands for
// entry i in the list of propositions that goes with the set.
type Set uint64

// Sets says which set of propositions each symbol of an alphabet stands for.
type Sets struct {
	Propositions []string // sorted like an alphabet; at most MaxPropositions
	Of           []Set    // by symbol
}

// Names returns the propositions of a set, in the order of the list.
func (s Set) Names(propositions []string) []string {
	names := make([]string, 0, bits.OnesCount64(uint64(s)))
	for ; s != 0; s &= s - 1 {
		names = append(names, propositions[bits.TrailingZeros64(uint64(s))])
	}
	return names
}

// Project returns each symbol's set over another list of propositions. Those
// that are not in that list are struck, and those that s lacks never hold.
func (s *Sets) Project(propositions []string) []Set {
	r, projected := renumber(s.Propositions, propositions), make([]Set, len(s.Of))
	for a, set := range s.Of {
		projected[a] = r.apply(set)
	}
	return projected
}

// A renumbering carries sets from one list of propositions to another.
type renumbering struct {
	shared Set                  // the propositions of the old list that the new one has
	to     [MaxPropositions]Set // the new bit of each
}

func renumber(from, to []string) *renumbering {
	var r renumbering
	for i, name := range from {
		if j := slices.Index(to, name); j >= 0 {
			r.shared |= 1 << i
			r.to[i] = 1 << j
		}
	}
	return &r
}

func (r *renumbering) apply(old Set) (set Set) {
	for old &= r.shared; old != 0; old &= old - 1 {
		set |= r.to[bits.TrailingZeros64(uint64(old))]
	}
	return set
}
