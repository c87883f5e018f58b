package verify

import (
	"errors"

	"github.com/mcpdfa/mcpdfa/pdfa"
)

// relate returns how m's order relates each of n pairs of ranks. It works out
// what is above 64 ranks at a time, so it needs no table of all pairs.
func relate(m *pdfa.PDFA, n int, pair func(i int) (left, right pdfa.Rank)) ([]pdfa.Relation, error) {
	place, edges, err := worstFirst(m)
	if err != nil {
		return nil, err
	}
	relations, asked := make([]pdfa.Relation, n), make([][]int32, m.Ranks/64+1)
	for i := range n {
		if left, right := pair(i); left != right {
			relations[i] = pdfa.Incomparable
			low := min(place[left], place[right])
			asked[low/64] = append(asked[low/64], int32(i))
		}
	}
	atLeast := make([]uint64, m.Ranks) // by place: the places in this block that it is at least as good as
	for block, questions := range asked {
		end := 0
		for _, i := range questions {
			left, right := pair(int(i))
			end = max(end, int(place[left])+1, int(place[right])+1)
		}
		fill(atLeast[:end], edges, block*64)
		for _, i := range questions {
			left, right := pair(int(i))
			if l, r := place[left], place[right]; l > r && atLeast[l]>>(r%64)&1 == 1 {
				relations[i] = pdfa.Better
			} else if r > l && atLeast[r]>>(l%64)&1 == 1 {
				relations[i] = pdfa.Worse
			}
		}
	}
	return relations, nil
}

func fill(atLeast []uint64, edges [][]int32, start int) {
	for p := start; p < len(atLeast); p++ {
		atLeast[p] = uint64(1) << (p - start) // zero beyond the block
		for _, worse := range edges[p] {
			if int(worse) >= start {
				atLeast[p] |= atLeast[worse]
			}
		}
	}
}

// worstFirst places each rank after all that are worse, and lists for each
// place those directly below it.
func worstFirst(m *pdfa.PDFA) (place []int32, edges [][]int32, err error) {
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
	place, edges = make([]int32, m.Ranks), make([][]int32, m.Ranks)
	for p := range int32(m.Ranks) {
		if len(ready) == 0 {
			return nil, nil, errors.New("the rank order has a cycle")
		}
		r := ready[len(ready)-1]
		ready, place[r] = ready[:len(ready)-1], p
		for _, better := range above[r] {
			if unplaced[better]--; unplaced[better] == 0 {
				ready = append(ready, better)
			}
		}
	}
	for _, pair := range m.Better {
		edges[place[pair[0]]] = append(edges[place[pair[0]]], place[pair[1]])
	}
	return place, edges, nil
}
