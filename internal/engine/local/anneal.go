package local

import (
	"context"
	"math"

	"github.com/mcpdfa/mcpdfa/pdfa"
)

// A Cooling is a run of simulated annealing. Temperatures are in nats.
type Cooling struct {
	Sweeps    float64 // how often each change of one transition is tried, on average
	Hot, Cold float64
}

// schedule returns the number of steps, the first temperature, and what each step multiplies it by.
func (w *Walk) schedule(c Cooling) (steps int, temperature, decay float64) {
	steps = int(c.Sweeps * float64(len(w.next)*(w.states-1)))
	return steps, c.Hot / w.unit, math.Pow(c.Cold/c.Hot, 1/float64(steps))
}

// pure is an entropy that can only be rounding.
const pure = 1e-3

// Anneal changes random transitions so as to lower the entropy of the answers
// in each state, or pair of states.
func (w *Walk) Anneal(ctx context.Context, c Cooling) error {
	w.ranks = nil
	h := newEntropy(w.tally, w.states)
	steps, temperature, decay := w.schedule(c)
	for ; steps > 0 && h.total > pure; steps-- {
		step := transition(w.rng.IntN(len(w.next)))
		w.tryEntropy(h, step, w.other(w.next[step]), temperature*w.rng.ExpFloat64())
		if err := w.pause(ctx); err != nil {
			return err
		}
		temperature *= decay
	}
	return nil
}

// A change is first tried on this fraction of the prefixes that it moves, and is
// given up if it is then so many nats over its limit.
const glance, margin = 8, 1.0

// tryEntropy makes a change if it adds at most limit. Most changes are bad, and
// the first few of the words that they shift show it.
func (w *Walk) tryEntropy(h *entropy, step transition, to pdfa.State, limit float64) {
	users, delta := w.redirect(step, to), 0.0
	for done, n := 0, 0; n < len(users) || n == 0; done = n {
		n = min(max(4*n, len(users)/glance, 8), len(users))
		h.try(w.follow(users[done:n]))
		if delta = h.change(); delta > limit+margin/w.unit || n == len(users) {
			break
		}
	}
	if delta <= limit {
		h.keep(delta)
		w.keep()
	} else {
		h.undo(w.shifts)
		w.undo()
	}
}
