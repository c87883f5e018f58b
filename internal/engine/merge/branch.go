package merge

import (
	"cmp"
	"math"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/engine/proof"
	"github.com/mcpdfa/mcpdfa/internal/engine/table"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// branch appends the moves of one blue transition, and returns that too. It
// reports false if none is left, which means that the automaton is complete.
//
// Any PDFA that extends this partial one sends the transition either to a present
// state or to another. So the moves cover all of them, each once, whichever
// transition is taken: the choice affects only speed.
func (w *walker) branch(moves []move) (_ []move, blue table.Transition, open bool) {
	best, fits, open := w.pick()
	if !open {
		return moves, blue, false
	}
	if fits > 0 && w.slack() >= lookAheadSlack && w.folded != nil && !w.heuristic {
		chosen := w.lookAhead(best, fits)
		return append(moves, chosen...), chosen[0].Transition, true
	}
	moves, blue = w.appendMoves(moves, best)
	return moves, blue, true
}

// pick chooses the blue transition to branch on, and returns its index and the number of states that
// it fits. It takes the one with the fewest moves for its weight, or at once one that fits no state.
// Even a transition of little weight is looked at, since it too may fit no state.
func (w *walker) pick() (best, bestFits int, open bool) {
	w.nodes++
	w.blues = w.Blues()
	promotion, bestCost := float32(min(w.slack(), 1)), float32(math.Inf(1))
	for i, blue := range w.blues {
		weight := w.activity.weight(blue)
		// With this many fits, the transition would be no better than the best so far.
		// The conversion forbids a fused multiply and subtract, which only some processors have.
		enough := float32(bestCost*weight) - promotion
		fits := int(blue.Fits)
		if fits < 0 {
			fits = w.folded.count(i, enough)
		}
		if fits == 0 || w.err != nil {
			if !w.heuristic && len(w.owner.tree.Sample.Alphabet) >= minActiveSymbols {
				w.activity.bump(blue)
			}
			return i, 0, true
		}
		if float32(fits) < enough {
			best, bestFits, bestCost = i, fits, (float32(fits)+promotion)/weight
		}
	}
	return best, bestFits, len(w.blues) > 0
}

// appendMoves appends each merge of the i-th blue transition that is not known
// to fail, and then the promotion unless that would make more than k states.
func (w *walker) appendMoves(moves []move, i int) ([]move, table.Transition) {
	moves, blue := w.AppendMoves(moves, i)
	if states := w.States(); states < w.k {
		moves = append(moves, move{Transition: blue, To: pdfa.State(states)})
	}
	return moves, blue
}

// promoteForced makes new states for as long as some blue transition fits none of the present
// ones. It reports false if that would take more than k.
func (w *walker) promoteForced() bool {
	for {
		i, fits, open := w.pick()
		if !open || fits > 0 || w.err != nil {
			return true
		}
		if w.slack() <= 0 {
			return false
		}
		_, blue := w.AppendMoves(nil, i)
		w.Play(move{Transition: blue, To: pdfa.State(w.States())})
	}
}

// sortSlack is how many states must be to spare before the moves are sorted. If it were smaller,
// sorting the moves of small subtrees would slow refutations. If it were larger, models would come later.
const sortSlack = 2

type scoredMove struct {
	move
	score float32
}

// viable removes the moves that would fail. Where it matters it puts the likeliest
// merges first, which finds a model sooner.
func (w *walker) viable(moves []move) []move {
	w.scored = w.scored[:0]
	for _, m := range moves {
		if w.promotes(m) {
			w.scored = append(w.scored, scoredMove{m, -1})
		} else if evidence, ok := w.Try(m); ok {
			w.scored = append(w.scored, scoredMove{m, evidence})
		}
	}
	if w.slack() >= sortSlack {
		slices.SortStableFunc(w.scored, func(a, b scoredMove) int { return cmp.Compare(b.score, a.score) })
	}
	for i, s := range w.scored {
		moves[i] = s.move
	}
	return moves[:len(w.scored)]
}

// appendStep writes a node of the search as a step of a certificate, whose cases are the viable moves. The
// checker must be able to refute each other move. So the search may drop a move only if it contradicts the sample.
func (w *walker) appendStep(lines []byte, blue table.Transition, moves []move) []byte {
	w.targets = w.targets[:0]
	for _, m := range moves {
		w.targets = append(w.targets, m.To)
	}
	return proof.AppendStep(lines, blue.From, blue.On, w.targets)
}
