package merge

import (
	"math"

	"github.com/mcpdfa/mcpdfa/internal/engine/fold"
)

// Near the root a better choice is worth trying out. Further down it costs more than it saves.
const (
	lookAheadSlack  = 5
	lookAheadRivals = 16
)

// lookAhead returns, of the heaviest blue nodes that fit no more red ones than
// the first choice does, the one whose moves force most promotions.
func (w *walker) lookAhead(first fold.Blue, fits int) fold.Blue {
	w.rivals = append(w.rivals[:0], first)
	for _, blue := range w.blues {
		if len(w.rivals) < lookAheadRivals && blue != first && w.count(blue, float32(fits+1)) <= fits {
			w.rivals = append(w.rivals, blue)
		}
	}
	best, least := first, math.Inf(1)
	for i := 0; i < len(w.rivals) && len(w.rivals) > 1 && w.err == nil; i++ {
		w.probes = w.appendMoves(w.probes[:0], w.rivals[i])
		size := 0.0
		for j := len(w.probes) - 1; j >= 0 && size < least; j-- {
			size += w.estimate(w.probes[j])
		}
		if size < least {
			best, least = w.rivals[i], size
		}
	}
	return best
}

// estimate guesses the share of the present subtree that lies below a move: it
// halves with each state that the move uses up.
func (w *walker) estimate(m move) float64 {
	defer w.back(w.here())
	before := w.slack()
	for ok := w.play(m); ok && w.err == nil; {
		blue, fits, open := w.pick()
		if fits > 0 {
			return math.Ldexp(1, w.slack()-before)
		}
		if ok = open && w.slack() > 0; ok {
			w.Promote(blue.Node)
		}
	}
	return 0
}
