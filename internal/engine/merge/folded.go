package merge

import (
	"math/bits"

	"github.com/mcpdfa/mcpdfa/internal/engine/fold"
	"github.com/mcpdfa/mcpdfa/internal/engine/table"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// A folded tree is the form of a partial automaton that suits any sample and any number of
// states. Testing a merge is slow in it, so it tests as few as it can and remembers the results.
type folded struct {
	*fold.Automaton
	memo
	walker *walker
	before []checkpoint // each move made
	merges int          // among those moves
	nodes  []fold.Blue
	blues  []table.Blue
}

// A checkpoint is a point to which a folded tree can return.
type checkpoint struct {
	mark         fold.Mark
	memo, merges int
}

func (f *folded) States() int { return len(f.Reds()) }

// Bytes leaves out the tree, which is drawn before a walker starts.
func (f *folded) Bytes() int64 { return f.UndoBytes() + 8*int64(cap(f.words)+cap(f.trail)) }

func (f *folded) blue(m move) fold.Blue { return f.Follow(f.Reds()[m.From], m.On) }

func (f *folded) Play(m move) bool {
	here := checkpoint{f.Mark(), len(f.trail), f.merges}
	if int(m.To) == f.States() {
		f.Promote(f.blue(m).Node)
	} else if _, ok := f.Merge(f.blue(m), f.Reds()[m.To]); ok {
		f.merges++
	} else {
		return false
	}
	f.before = append(f.before, here)
	return true
}

func (f *folded) Back(depth int) {
	if depth < len(f.before) {
		p := f.before[depth]
		f.Undo(p.mark)
		f.forget(p.memo)
		f.merges, f.before = p.merges, f.before[:depth]
	}
}

// joinDiscount is how much less a meeting of two words counts if they are of different classes. At 0 a merge
// would be rewarded for what it only assumes. At 1, samples with few ties would give no evidence at all.
const joinDiscount = 0.5

func (f *folded) Try(m move) (float32, bool) {
	evidence, ok := f.Automaton.Try(f.blue(m), f.Reds()[m.To])
	return evidence.Score(joinDiscount), ok
}

func (f *folded) Blues() []table.Blue {
	f.nodes, f.blues = f.Automaton.Blues(f.nodes), f.blues[:0]
	for _, blue := range f.nodes {
		on := f.walker.owner.tree.Symbol[blue.Node.Prefix()]
		f.blues = append(f.blues, table.Blue{Weight: blue.Weight, Fits: -1, On: on, ID: uint32(blue.Node)})
	}
	return f.blues
}

// count returns the number of states that the i-th blue transition may lead to.
// It stops counting once that is at least 1 and at least enough.
//
// It never tries a merge that has failed nearer the root, since merging only adds constraints.
// A merge that fits is not tried again after a promotion, since a promotion folds nothing.
func (f *folded) count(i int, enough float32) int {
	blue, reds := f.nodes[i], f.Reds()
	tried, fits := f.progress(blue.Node, f.merges)
	if tried == len(reds) || fits > 0 && float32(fits) >= enough {
		return fits
	}
	f.revise(blue.Node)
	failed := f.failed(blue.Node)
	for ; tried < len(reds) && (fits == 0 || float32(fits) < enough) && f.walker.err == nil; tried++ {
		if failed[tried>>6]>>(tried&63)&1 != 0 {
			continue
		}
		if f.MayFit(blue, reds[tried]) {
			fits++
		} else {
			failed[tried>>6] |= 1 << (tried & 63)
		}
		f.walker.pause()
	}
	f.setProgress(blue.Node, f.merges, tried, fits)
	return fits
}

func (f *folded) AppendMoves(moves []move, i int) ([]move, table.Transition) {
	var blue table.Transition
	blue.From, blue.On = f.Transition(f.nodes[i])
	for word, failed := range f.failed(f.nodes[i].Node) {
		for open := ^failed; open != 0; open &= open - 1 {
			q := word*64 + bits.TrailingZeros64(open)
			if q >= f.States() {
				break
			}
			moves = append(moves, move{Transition: blue, To: pdfa.State(q)})
		}
	}
	return moves, blue
}
