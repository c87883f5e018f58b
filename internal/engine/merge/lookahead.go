package merge

import "math"

// Near the root, where lookAheadSlack states or more are to spare, a folded tree tries out up to
// lookAheadRivals transitions before it branches. Deeper down, or with more rivals, or on a table, that
// costs more than it saves. With less of it, samples with much evidence take up to twice as long.
const (
	lookAheadSlack  = 5
	lookAheadRivals = 16
)

// lookAhead returns the moves of one of the heaviest blue transitions that fit no more
// states than the first choice does: the one whose moves force most promotions.
func (w *walker) lookAhead(first, fits int) []move {
	best, _ := w.appendMoves(nil, first)
	rivals := append(make([][]move, 0, lookAheadRivals), best)
	for i := range w.blues {
		if len(rivals) < lookAheadRivals && i != first && w.folded.count(i, float32(fits+1)) <= fits {
			moves, _ := w.appendMoves(make([]move, 0, fits+1), i)
			rivals = append(rivals, moves)
		}
	}
	least := math.Inf(1)
	for i := 0; i < len(rivals) && len(rivals) > 1 && w.err == nil; i++ {
		size := 0.0
		for j := len(rivals[i]) - 1; j >= 0 && size < least; j-- {
			size += w.estimate(rivals[i][j])
		}
		if size < least {
			best, least = rivals[i], size
		}
	}
	return best
}

// estimate guesses the share of the present subtree that lies below a move: it
// halves with each state that the move uses up.
func (w *walker) estimate(m move) float64 {
	defer w.Back(len(w.folded.before))
	before := w.slack()
	if !w.Play(m) || !w.promoteForced() {
		return 0
	}
	return math.Ldexp(1, w.slack()-before)
}
