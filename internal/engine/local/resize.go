package local

import (
	"context"
	"math"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// Grow returns a walk with one state more: a copy of a random state, which
// takes over one of the transitions into it.
func (w *Walk) Grow() *Walk {
	step := w.positions[w.rng.IntN(len(w.positions))].transition // a transition that many words take is likelier to hide two states
	if w.rng.IntN(2) == 0 {
		step = transition(w.rng.IntN(len(w.next)))
	}
	t := w.Table()
	t = append(t, slices.Clone(t[w.next[step]]))
	t[w.source(step)][int(step)%w.symbols] = pdfa.State(w.states)
	return w.successor(t, append(w.allStates(), w.next[step]))
}

// Prune returns a walk without the state whose loss breaks least. There must be two states. The old walk must not be used again.
func (w *Walk) Prune(ctx context.Context) (*Walk, error) {
	traffic, states := w.traffic(), w.allStates()[1:]
	slices.SortStableFunc(states, func(p, q pdfa.State) int { return traffic[p] - traffic[q] })
	victim, least := states[0], w.weight
	for _, q := range states {
		if loss := w.loss(q, least); loss < least {
			victim, least = q, loss
		}
		if err := w.pause(ctx); err != nil {
			return nil, err
		}
	}
	return w.remove(ctx, victim)
}

// loss estimates the weight that would break without a state, but stops at limit.
func (w *Walk) loss(q pdfa.State, limit int) (loss int) {
	for _, step := range w.into(q) {
		_, delta := w.bestTarget(step, q, limit-loss)
		loss += delta
		if loss >= limit {
			break
		}
	}
	return loss
}

// lightState returns a random state other than 0, and prefers one that few prefixes reach.
func (w *Walk) lightState() pdfa.State {
	traffic, lightest := w.traffic(), w.other(0)
	for range w.states / 4 {
		if q := w.other(0); traffic[q] < traffic[lightest] {
			lightest = q
		}
	}
	return lightest
}

// remove sends each transition into a state wherever it then breaks least, and drops the state.
func (w *Walk) remove(ctx context.Context, victim pdfa.State) (*Walk, error) {
	for _, step := range w.into(victim) {
		to, _ := w.bestTarget(step, victim, math.MaxInt)
		w.try(step, to, math.MaxInt)
		if err := w.pause(ctx); err != nil {
			return nil, err
		}
	}
	return w.dropping(func(q pdfa.State) bool { return q == victim }), nil
}

// into returns the transitions from other states to q.
func (w *Walk) into(q pdfa.State) (steps []transition) {
	w.work += pace.Work(len(w.next))
	for step := range transition(len(w.next)) {
		if w.next[step] == q && w.source(step) != q {
			steps = append(steps, step)
		}
	}
	return steps
}

// traffic returns how many prefixes reach each state.
func (w *Walk) traffic() []int {
	traffic := make([]int, w.states)
	for step, users := range w.users {
		traffic[w.next[step]] += len(users)
	}
	return traffic
}

func (w *Walk) allStates() []pdfa.State {
	states := make([]pdfa.State, w.states)
	for q := range states {
		states[q] = pdfa.State(q)
	}
	return states
}

// dropping returns the walk without some states, to which the others must not lead.
func (w *Walk) dropping(drop func(pdfa.State) bool) *Walk {
	kept := slices.DeleteFunc(w.allStates(), drop)
	if len(kept) == w.states {
		return w
	}
	t := make(Table, len(kept))
	for i, q := range kept {
		for _, to := range w.next[w.from(q, 0):][:w.symbols] {
			number, _ := slices.BinarySearch(kept, to)
			t[i] = append(t[i], pdfa.State(number))
		}
	}
	return w.successor(t, kept)
}

// successor returns a walk from another table, each of whose states has the rank of an old one.
func (w *Walk) successor(t Table, old []pdfa.State) *Walk {
	next := w.unranked(t, w.rng)
	next.work += w.work
	if w.paired {
		next.setOrder(func(p, q pdfa.State) bool { return w.order.AtLeast(old[p], old[q]) })
	} else {
		for q := range old {
			next.says[q] = w.says[old[q]]
		}
	}
	next.checkAll()
	return next
}
