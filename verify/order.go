package verify

import (
	"errors"

	"github.com/bits-and-blooms/bitset"

	"github.com/mcpdfa/mcpdfa/pdfa"
)

// A model may have so many ranks that a table of all pairs would not fit in memory. So the ranks
// are sorted topologically and cut into blocks of 64. One pass up the order finds, as the bits
// of a word, which ranks of a block lie below each rank. A pair is answered in the block of its lower rank.

// A sortedOrder gives each rank a place, which is higher than that of every worse rank.
type sortedOrder struct {
	place []int32   // by rank
	above [][]int32 // by place: the places directly above

	// These describe the current block.
	atLeast []uint64       // by place: those in the block that it is at least as good as
	touched *bitset.BitSet // the places at which atLeast is not empty
}

// relate returns how m's order relates each of n pairs of ranks.
func relate(m *pdfa.PDFA, n int, pair func(i int) (left, right pdfa.Rank)) ([]pdfa.Relation, error) {
	o, err := sortOrder(m)
	if err != nil {
		return nil, err
	}
	relations, asked := make([]pdfa.Relation, n), make([][]int32, m.Ranks/64+1)
	ends := make([]int32, len(asked))
	asked[0] = make([]int32, 0, n) // usually the only block
	for i := range n {
		if left, right := pair(i); left != right {
			block := min(o.place[left], o.place[right]) / 64
			asked[block] = append(asked[block], int32(i))
			ends[block] = max(ends[block], o.place[left], o.place[right])
		}
	}
	for block, questions := range asked {
		o.propagate(block, ends[block])
		for _, i := range questions {
			left, right := pair(int(i))
			switch p, q := o.place[left], o.place[right]; {
			case p > q && o.atLeast[p]>>(q%64)&1 == 1:
				relations[i] = pdfa.Better
			case q > p && o.atLeast[q]>>(p%64)&1 == 1:
				relations[i] = pdfa.Worse
			default:
				relations[i] = pdfa.Incomparable
			}
		}
	}
	return relations, nil
}

// propagate sets atLeast for a block, at the places up to end.
func (o *sortedOrder) propagate(block int, end int32) {
	for p := range o.touched.EachSet() {
		o.atLeast[p] = 0
	}
	o.touched.ClearAll()
	for p := 64 * block; p < min(64*block+64, len(o.place)); p++ {
		o.atLeast[p] = 1 << (p % 64)
		o.touched.Set(uint(p))
	}
	for p, ok := o.touched.NextSet(0); ok && p < uint(end); p, ok = o.touched.NextSet(p + 1) {
		for _, better := range o.above[p] {
			o.atLeast[better] |= o.atLeast[p]
			o.touched.Set(uint(better))
		}
	}
}

func sortOrder(m *pdfa.PDFA) (*sortedOrder, error) {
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
	o := &sortedOrder{place: make([]int32, m.Ranks), above: make([][]int32, m.Ranks)}
	o.atLeast, o.touched = make([]uint64, m.Ranks), bitset.New(uint(m.Ranks))
	for p := range int32(m.Ranks) {
		if len(ready) == 0 {
			return nil, errors.New("the rank order has a cycle")
		}
		r := ready[len(ready)-1]
		ready, o.place[r] = ready[:len(ready)-1], p
		for _, better := range above[r] {
			unplaced[better]--
			if unplaced[better] == 0 {
				ready = append(ready, better)
			}
		}
	}
	for _, pair := range m.Better {
		o.above[o.place[pair[1]]] = append(o.above[o.place[pair[1]]], o.place[pair[0]])
	}
	return o, nil
}
