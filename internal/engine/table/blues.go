package table

import (
	"math"
	"math/bits"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/base/vector"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// A Blue is an open transition that some word has come to.
type Blue struct {
	Weight float32 // measures the words that wait at it
	Fits   int32   // how many of the present states it may lead to
	On     pdfa.Symbol
	ID     uint32 // tells it from the others, and stays the same from move to move
}

// Blues returns the open transitions that words wait at. The slice, and the indices
// into it that other methods take, are valid until the next move.
//
// It rules out a target if a word would run from there to a place whose class clashes
// with its own. Some moves that it leaves will still fail: when two words that wait at the
// transition clash, when a word takes the transition again, or when a clash needs several joins.
func (t *Table) Blues() []Blue {
	blues, targets, o := t.blues, t.targets, t.order
	for _, b := range blues {
		targets[b.ID] = math.MaxUint32 >> (MaxStates - t.states)
	}
	t.sweeps++
	vector.Sweep(t.known, t.placed, t.next, t.suffixes, t.width)
	for b := 0; b*64 < o.rows; b++ {
		vector.RuleOut(targets, t.known, t.waiters, o.relations[b*o.rows:], class(b*64))
		t.Work += pace.Work(waiterWork * len(t.waiters))
	}
	for i := range blues {
		b := &blues[i]
		b.Weight, b.Fits = t.weights[b.ID], int32(bits.OnesCount32(targets[b.ID]))
	}
	t.Work += pace.Work(bluesWork + len(t.suffixes))
	return blues
}

// AppendMoves appends the moves of the i-th blue transition to present states, and returns it too.
func (t *Table) AppendMoves(moves []Move, i int) ([]Move, Transition) {
	b := t.blues[i]
	blue := Transition{pdfa.State(b.ID - uint32(b.On)*t.width), b.On}
	for set := t.targets[b.ID]; set != 0; set &= set - 1 {
		moves = append(moves, Move{blue, pdfa.State(bits.TrailingZeros32(set))})
	}
	return moves, blue
}
