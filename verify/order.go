package verify

import (
	"errors"
	"math/bits"

	"github.com/mcpdfa/mcpdfa/pdfa"
)

// A ladder is a rank order with each rank placed after all that are worse.
type ladder struct {
	place []int32   // by rank
	above [][]int32 // by place: the places directly above

	// For one block of 64 places at a time, so that no table of all pairs is needed.
	atLeast []uint64 // by place: those in the block that it is at least as good as
	touched []uint64 // the places at which atLeast is not empty
}

// relate returns how m's order relates each of n pairs of ranks.
func relate(m *pdfa.PDFA, n int, pair func(i int) (left, right pdfa.Rank)) ([]pdfa.Relation, error) {
	l, err := newLadder(m)
	if err != nil {
		return nil, err
	}
	relations, asked := make([]pdfa.Relation, n), make([][]int32, len(l.touched))
	ends := make([]int32, len(asked))
	if len(asked) == 1 {
		asked[0] = make([]int32, 0, n) // the usual case, which is spared the copying as it grows
	}
	for i := range n {
		if left, right := pair(i); left != right {
			block := min(l.place[left], l.place[right]) / 64
			asked[block], ends[block] = append(asked[block], int32(i)), max(ends[block], l.place[left], l.place[right])
		}
	}
	for block, questions := range asked {
		l.climb(block, ends[block])
		for _, i := range questions {
			left, right := pair(int(i))
			switch p, q := l.place[left], l.place[right]; {
			case p > q && l.atLeast[p]>>(q%64)&1 == 1:
				relations[i] = pdfa.Better
			case q > p && l.atLeast[q]>>(p%64)&1 == 1:
				relations[i] = pdfa.Worse
			default:
				relations[i] = pdfa.Incomparable
			}
		}
	}
	return relations, nil
}

// climb sets atLeast for a block, at the places up to end.
func (l *ladder) climb(block int, end int32) {
	for i, word := range l.touched {
		for l.touched[i] = 0; word != 0; word &= word - 1 {
			l.atLeast[64*i+bits.TrailingZeros64(word)] = 0
		}
	}
	for p := 64 * block; p < min(64*block+64, len(l.place)); p++ {
		l.atLeast[p] = 1 << (p % 64)
		l.touched[block] |= l.atLeast[p]
	}
	for i := block; i <= int(end/64); i++ {
		for done := uint64(0); l.touched[i] != done; {
			bit := bits.TrailingZeros64(l.touched[i] &^ done)
			done |= 1 << bit
			for _, better := range l.above[64*i+bit] {
				l.atLeast[better] |= l.atLeast[64*i+bit]
				l.touched[better/64] |= 1 << (better % 64)
			}
		}
	}
}

func newLadder(m *pdfa.PDFA) (*ladder, error) {
	above, unplaced := make([][]pdfa.Rank, m.Ranks), make([]int, m.Ranks)
	for _, pair := range m.Better {
		above[pair[1]] = append(above[pair[1]], pair[0])
		unplaced[pair[0]]++
	}
	var ready []pdfa.Rank
	for r, n := range unplaced {
		if n == 0 {
			ready = append(ready, pdfa.Rank(r))
		}
	}
	l := &ladder{place: make([]int32, m.Ranks), above: make([][]int32, m.Ranks), atLeast: make([]uint64, m.Ranks), touched: make([]uint64, m.Ranks/64+1)}
	for p := range int32(m.Ranks) {
		if len(ready) == 0 {
			return nil, errors.New("the rank order has a cycle")
		}
		r := ready[len(ready)-1]
		ready, l.place[r] = ready[:len(ready)-1], p
		for _, better := range above[r] {
			if unplaced[better]--; unplaced[better] == 0 {
				ready = append(ready, better)
			}
		}
	}
	for _, pair := range m.Better {
		l.above[l.place[pair[1]]] = append(l.above[l.place[pair[1]]], l.place[pair[0]])
	}
	return l, nil
}
