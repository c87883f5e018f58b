package merge

import (
	"math"
	"math/bits"

	"github.com/mcpdfa/mcpdfa/internal/engine/fold"
)

// branch appends the moves of one blue node, and reports false if none is left,
// which means that the automaton is complete.
//
// Any PDFA that extends this partial one sends the blue node either to the state
// of a red node or to a state of its own. So the moves cover all of them, each
// once, whichever node is taken: the choice affects only speed.
func (w *walker) branch(moves []move) ([]move, bool) {
	blue, fits, open := w.pick()
	if !open {
		return moves, false
	}
	if fits > 0 && w.slack() >= lookAheadSlack && !w.hasty {
		blue = w.lookAhead(blue, fits)
	}
	return w.appendMoves(moves, blue), true
}

// pick returns the blue node with the fewest moves for its weight, or at once
// one that fits no red node, and the number that it fits.
func (w *walker) pick() (best fold.Blue, bestFits int, open bool) {
	w.nodes++
	w.blues = w.Blues(w.blues)
	promotion, bestCost := float32(min(w.slack(), 1)), float32(math.Inf(1))
	for _, blue := range w.blues {
		enough := float32(bestCost*blue.Weight) - promotion
		fits := w.count(blue, enough)
		if float32(fits) < enough || fits == 0 {
			best, bestFits, bestCost = blue, fits, (float32(fits)+promotion)/blue.Weight
		}
		if fits == 0 || w.err != nil {
			break
		}
	}
	return best, bestFits, len(w.blues) > 0
}

// appendMoves appends each merge that is not known to fail, and then the
// promotion unless that would make more than k states.
func (w *walker) appendMoves(moves []move, blue fold.Blue) []move {
	reds := w.Reds()
	for i, failed := range w.failed(blue.Node) {
		for open := ^failed; open != 0; open &= open - 1 {
			q := i*64 + bits.TrailingZeros64(open)
			if q >= len(reds) {
				break
			}
			moves = append(moves, move{blue, reds[q]})
		}
	}
	if w.slack() > 0 {
		moves = append(moves, move{blue: blue})
	}
	return moves
}

// count returns the number of red nodes that a blue one may fit, but stops once it
// has found one, and enough.
//
// A merge that fails is never tried again further down, since merging only adds
// constraints. One that succeeds is not tried again before the next merge, since
// a promotion changes no fold.
func (w *walker) count(blue fold.Blue, enough float32) int {
	tried, fits := w.progress(blue.Node, w.merges)
	reds := w.Reds()
	if tried == len(reds) || fits > 0 && float32(fits) >= enough {
		return fits
	}
	w.revise(blue.Node)
	failed := w.failed(blue.Node)
	for ; tried < len(reds) && (fits == 0 || float32(fits) < enough) && w.err == nil; tried++ {
		if failed[tried>>6]>>(tried&63)&1 != 0 {
			continue
		}
		if w.MayFit(blue, reds[tried]) {
			fits++
		} else {
			failed[tried>>6] |= 1 << (tried & 63)
		}
		w.pause()
	}
	w.setProgress(blue.Node, w.merges, tried, fits)
	return fits
}
