package local

import (
	"context"
	"slices"

	"github.com/mcpdfa/mcpdfa/pdfa"
)

// Prune is like Shrink, but gives up the state that is missed least.
func (w *Walk) Prune(ctx context.Context) (*Walk, error) {
	r, traffic, states := newRepair(w), w.traffic(), w.allStates()[1:]
	slices.SortStableFunc(states, func(p, q pdfa.State) int { return traffic[p] - traffic[q] })
	victim, least := states[0], w.weight
	for _, q := range states {
		if loss := r.loss(q, least); loss < least {
			victim, least = q, loss
		}
		if err := w.pause(ctx); err != nil {
			return nil, err
		}
	}
	if heir, loss := r.heir(least); loss < least && loss+r.loss(0, least-loss) < least {
		r, victim = newRepair(w.startingAt(heir)), heir
	}
	return r.remove(ctx, victim)
}

// loss estimates the weight that would break without a state, but stops at limit.
func (r *repair) loss(q pdfa.State, limit int) (loss int) {
	for step := range r.into(q) {
		_, delta := r.bestTarget(step, q, limit-loss)
		if loss += delta; loss >= limit {
			break
		}
	}
	return loss
}

// heir returns the state that had best be the initial one instead of 0, and the
// weight that this adds. If none adds less than limit, it returns limit.
func (r *repair) heir(limit int) (best pdfa.State, _ int) {
	for q := pdfa.State(1); int(q) < r.states; q++ {
		delta := 0
		for i := 0; i < len(r.entries) && delta-r.mendable() < limit; i++ {
			if r.index[i] != 0 {
				delta -= r.weights[i]
			}
			if r.breaksFrom(q, r.entries[i]) {
				delta += r.weights[i]
			}
		}
		if delta < limit {
			best, limit = q, delta
		}
	}
	return best, limit
}

// startingAt returns the walk with q and 0 exchanged.
func (w *Walk) startingAt(q pdfa.State) *Walk {
	order := w.allStates()
	order[0], order[q] = q, 0
	return w.renumbered(order)
}
