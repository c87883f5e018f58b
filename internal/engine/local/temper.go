package local

import (
	"context"
	"slices"

	"github.com/mcpdfa/mcpdfa/pdfa"
)

// Temper is annealing on the broken entries themselves, with moves of ranks among
// those of transitions. Temperatures are in entries. It suits samples that have too few
// comparisons for each pair of states to give Anneal a signal.
func (w *Walk) Temper(ctx context.Context, c Cooling) error {
	r := newRepair(w)
	steps, temperature, decay := w.schedule(c)
	for ; steps > 0 && len(r.broken) > 0; steps-- {
		limit := int(temperature * w.rng.ExpFloat64())
		if step := transition(w.rng.IntN(len(w.next))); steps%4 != 0 {
			r.tryErrors(step, w.other(w.next[step]), limit)
		} else {
			r.tryRank(pdfa.State(w.rng.IntN(w.states)), limit)
		}
		if err := w.pause(ctx); err != nil {
			return err
		}
		temperature *= decay
	}
	return nil
}

// tryRank gives a state a random other rank if that adds at most limit to the broken weight.
func (r *repair) tryRank(q pdfa.State, limit int) {
	delta, ok := 0, true
	if r.paired {
		delta, ok = r.ranks.place(q, placing(r.rng.IntN(int(placings))), r.other(q))
	} else {
		r.ranks.trial[0] = answer(r.rng.IntN(r.answers))
		delta = r.row(q)[r.ranks.says[q]] - r.row(q)[r.ranks.trial[0]]
	}
	if ok && delta <= limit && !slices.Equal(r.ranks.trial, r.ranks.of(q)) {
		r.ranks.adopt(q)
		r.checkAll()
	}
}
