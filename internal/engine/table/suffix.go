package table

import (
	"math"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/vector"
	"github.com/mcpdfa/mcpdfa/sample"
)

// numberSuffixes returns the distinct suffixes, shortest first, and the row of each whole
// word. It stops once there are more than limit. The empty suffix has a symbol past
// the alphabet, whose transitions stay open, so that every word stops there.
//
// The sooner a word ends, the sooner it can meet another and rule out a target. So its
// weight decays with each symbol that it has left, and faster where there are more symbols:
// it is then likelier to come to another open transition first.
func numberSuffixes(s *sample.Sample, width uint32, limit int) (suffixes []vector.Suffix, whole []uint32) {
	const fullLength = 3                                        // a word with less left has ruled out most of what it can, and weighs less
	const minWeight = 1e-9                                      // since a transition with no weight is taken to have no waiter
	decay := min(0.42+1/float32(max(len(s.Alphabet), 1)), 0.85) // if lower, a few short words decide; if higher, words that cannot meet yet do
	suffixes = []vector.Suffix{{Symbol: uint32(len(s.Alphabet)) * width}}
	whole = make([]uint32, len(s.Words))
	rows := map[[2]uint32]uint32{}
	for length, decayed := 1, float32(1); (length == 1 || len(rows) > 0) && len(suffixes) <= limit; length++ {
		clear(rows)
		weight := decayed * float32(min(length, fullLength))
		for w, word := range s.Words {
			if len(word) < length {
				continue
			}
			symbol := uint32(word[len(word)-length]) * width
			key := [2]uint32{symbol, whole[w]}
			if rows[key] == 0 {
				rows[key] = uint32(len(suffixes)) * width
				suffixes = append(suffixes, vector.Suffix{Row: rows[key], Rest: whole[w], Symbol: symbol, Weight: weight})
			}
			whole[w] = rows[key]
		}
		decayed = max(decayed*decay, minWeight)
	}
	return suffixes, whole
}

// Deep in the search, the words have fewer than half of the suffixes left. A level drops the others once
// its subtree has taken so many sweeps. Sooner, dropping would cost more than it saves. Later, the sweeps would stay long.
const sweepsBeforeDropping = 16

// dropSuffixes leaves the present level only the suffixes that its waiters need.
func (t *Table) dropSuffixes() {
	needed := t.needed
	for _, w := range t.waiters {
		needed[w.Rest()/vector.Narrow] = 1
	}
	first := len(t.suffixes)
	kept := slices.Grow(t.ownSuffixes[:0], first)[:first]
	for _, s := range slices.Backward(t.suffixes) {
		need := needed[s.Row/vector.Narrow]
		needed[s.Rest/vector.Narrow] |= need
		needed[s.Row/vector.Narrow] = 0
		kept[first-1] = s
		first -= int(need)
	}
	t.ownSuffixes, t.suffixes, t.dropAt = kept, kept[first:], math.MaxInt
}
