package merge

import (
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/engine/fold"
	"github.com/mcpdfa/mcpdfa/internal/engine/proof"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// A node of the search is a step of a certificate: its blue node is an open
// transition, and its moves are the listed cases. That holds only as long as the
// search drops a move for no other reason than that the merge fails.

// A recorder spells the steps that a walker takes.
type recorder struct {
	lines   []byte
	targets []pdfa.State
}

// splitOn returns the blue node for which branch has just given these moves.
func (w *walker) splitOn(moves []move) fold.Blue {
	if len(moves) > 0 {
		return moves[0].blue
	}
	i := slices.IndexFunc(w.blues, func(b fold.Blue) bool { return w.count(b, 1) == 0 })
	return w.blues[i]
}

// viable removes the merges that would fail, which as listed cases would need a proof.
func (w *walker) viable(moves []move) []move {
	return slices.DeleteFunc(moves, func(m move) bool {
		if m.red == 0 {
			return false
		}
		_, ok := w.Try(m.blue, m.red)
		return !ok
	})
}

// step appends the step that lists the viable moves of a blue node.
func (r *recorder) step(a *fold.Automaton, blue fold.Blue, moves []move) {
	r.targets = r.targets[:0]
	for _, m := range moves {
		if m.red == 0 {
			r.targets = append(r.targets, pdfa.State(len(a.Reds())))
		} else {
			r.targets = append(r.targets, a.State(m.red))
		}
	}
	from, on := a.Transition(blue)
	r.lines = proof.AppendStep(r.lines, from, on, r.targets)
}

func (r *recorder) flush(to *proof.Segment) error {
	err := to.Add(r.lines)
	r.lines = r.lines[:0]
	return err
}
