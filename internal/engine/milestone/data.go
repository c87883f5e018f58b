// Package milestone searches for the milestones behind a sample by simulated annealing.
//
// A table of transitions is hard to find for a task such as "coffee and mail in any
// order, then the office": its states multiply with every goal, and no single change
// of it shows a gain. As milestones the same task is three rules, each of which shows
// a gain by itself. So a move changes one rule, and a candidate is rated in three steps.
//
//  1. The rules are run on all words at once, with one bit for each word (evaluate.go).
//     The cost does not depend on the number of distinct sets of propositions.
//  2. A greedy decision tree divides the words by the milestones at their ends (tree.go).
//  3. The cost is the length of the rules and of the tree (length.go), plus what the
//     answers cost in the leaves (objective.go).
//
// That cost only guides the search. Package fit ranks the leaves, and judges the result on the answers themselves.
package milestone

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/vector"
	"github.com/mcpdfa/mcpdfa/internal/model/constraint"
	"github.com/mcpdfa/mcpdfa/internal/model/task"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// A plane holds one fact about every step of every word, with a row for each step of each block.
type plane []vector.Row

// A block is the rows of up to 256 words of similar length. The words end
// together in its last row, and no proposition holds in the rows before a word begins.
type block struct{ start, end int }

// Data is a sample prepared for the search. Searches may share it.
type Data struct {
	constraints constraint.List
	ordered     bool // the answers are scores

	sets      *pdfa.Sets
	occurring []pdfa.Set // the propositions that hold at some step, each as a set of its own
	exclusive bool       // no step has two propositions

	words  []sample.WordID // in the order of their bits
	place  []int32         // by WordID: its index in words
	blocks []block
	holds  [pdfa.MaxPropositions]plane // nil for a proposition that never holds
	begun  plane                       // whether the word has begun
}

// New prepares a sample, which may contradict itself. It honours weights.
func New(s *sample.Sample) *Data {
	prepareLogs()
	d := &Data{constraints: constraint.Of(s), ordered: s.Ratings != nil && s.Ratings.Ordered, exclusive: true}
	d.constraints.All = slices.DeleteFunc(d.constraints.All, func(c constraint.Constraint) bool { return c.Weight == 0 })
	d.words, d.blocks = layout(s)
	d.place = make([]int32, len(d.words))
	for i, w := range d.words {
		d.place[w] = int32(i)
	}
	d.sets = d.chooseSets(s)
	d.begun = make(plane, rows(d.blocks))
	for i, w := range d.words {
		d.addWord(i, s.Words[w])
	}
	for p, holds := range d.holds {
		if holds != nil {
			d.occurring = append(d.occurring, 1<<p)
		}
	}
	return d
}

// layout sorts the words by length, so that few bits are wasted, and cuts them into blocks.
func layout(s *sample.Sample) (words []sample.WordID, blocks []block) {
	for w := range s.Words {
		words = append(words, sample.WordID(w))
	}
	slices.SortStableFunc(words, func(u, v sample.WordID) int { return cmp.Compare(len(s.Words[v]), len(s.Words[u])) })
	end := 0
	for group := range slices.Chunk(words, vector.RowBits) {
		start := end
		end += len(s.Words[group[0]])
		blocks = append(blocks, block{start, end})
	}
	return words, blocks
}

// rows returns the length of a plane.
func rows(blocks []block) int {
	if len(blocks) == 0 {
		return 0
	}
	return (blocks[len(blocks)-1].end + vector.RowGroup - 1) / vector.RowGroup * vector.RowGroup
}

// addWord sets the bits of the i-th word.
func (d *Data) addWord(i int, word pdfa.Word) {
	row := d.blocks[i/vector.RowBits].end - len(word)
	at, bit := i%vector.RowBits/64, uint64(1)<<(i%64)
	for _, a := range word {
		step := d.sets.Of[a]
		d.exclusive = d.exclusive && step&(step-1) == 0
		d.begun[row][at] |= bit
		for ; step != 0; step &= step - 1 {
			p := bits.TrailingZeros64(uint64(step))
			if d.holds[p] == nil {
				d.holds[p] = make(plane, len(d.begun))
			}
			d.holds[p][row][at] |= bit
		}
		row++
	}
}

// Sets returns the propositions that the search may use, and the set that each symbol of the sample stands for.
func (d *Data) Sets() *pdfa.Sets { return d.sets }

// Bytes returns the memory that the data of a sample take together with one search.
func Bytes(s *sample.Sample) int64 {
	const (
		bytesPerRow = vector.RowBits / 8
		perWord     = 150     // its counts
		perEntry    = 32      // its constraint
		tables      = 1 << 18 // the memo and the cached sums
	)
	_, blocks := layout(s)
	planes := min(len(s.Propositions()), pdfa.MaxPropositions) + 2*task.MaxMilestones + 3
	return int64(planes)*int64(rows(blocks))*bytesPerRow + perWord*int64(len(s.Words)) + perEntry*int64(s.Len()) + tables
}
