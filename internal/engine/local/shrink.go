package local

import (
	"context"
	"iter"
	"math"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// Shrink returns a walk with one state fewer, of which there must be two. It gives
// up a random state, rather one that few prefixes reach. The old walk is used up.
func (w *Walk) Shrink(ctx context.Context) (*Walk, error) {
	return newRepair(w).remove(ctx, w.lightState())
}

// into yields the transitions from other states to q.
func (w *Walk) into(q pdfa.State) iter.Seq[transition] {
	return func(yield func(transition) bool) {
		w.table.work += pace.Work(len(w.next))
		for step := range transition(len(w.next)) {
			if w.next[step] == q && int(step)/w.symbols != int(q) && !yield(step) {
				return
			}
		}
	}
}

// remove sends each transition into a state wherever it then breaks least, and drops the state.
func (r *repair) remove(ctx context.Context, victim pdfa.State) (*Walk, error) {
	for step := range r.into(victim) {
		to, _ := r.bestTarget(step, victim, math.MaxInt)
		r.tryErrors(step, to, math.MaxInt)
		if err := r.pause(ctx); err != nil {
			return nil, err
		}
	}
	return r.without(victim), nil
}

// traffic returns how many prefixes reach each state.
func (w *Walk) traffic() []int {
	traffic := make([]int, w.states)
	for step, users := range w.users {
		traffic[w.next[step]] += len(users)
	}
	return traffic
}

func (w *Walk) lightState() pdfa.State {
	traffic, lightest := w.traffic(), w.other(0)
	for range w.states / 4 {
		if q := w.other(0); traffic[q] < traffic[lightest] {
			lightest = q
		}
	}
	if unused := slices.Index(traffic[1:], 0); unused >= 0 {
		return pdfa.State(unused + 1)
	}
	return lightest
}

// bestTarget returns the state, other than one to avoid, to which a transition had
// best lead, and the weight that this adds. If none adds less than limit, it returns any and limit.
func (r *repair) bestTarget(step transition, avoid pdfa.State, limit int) (pdfa.State, int) {
	best := r.other(avoid)
	if len(r.users[step]) == 0 {
		return best, min(0, limit)
	}
	for i, first := 0, int(best); i < r.states; i++ {
		if to := pdfa.State((first + i) % r.states); to != avoid {
			if delta := r.errorsAfter(step, to, limit); delta < limit {
				best, limit = to, delta
			}
			r.undo()
		}
	}
	return best, limit
}

// without returns the walk less a state that no other leads to.
func (w *Walk) without(victim pdfa.State) *Walk {
	return w.renumbered(slices.Delete(w.allStates(), int(victim), int(victim)+1))
}

func (w *Walk) allStates() []pdfa.State {
	states := make([]pdfa.State, w.states)
	for q := range states {
		states[q] = pdfa.State(q)
	}
	return states
}

// renumbered returns the walk of the listed states, in that order. They must lead to no others.
func (w *Walk) renumbered(kept []pdfa.State) *Walk {
	number := make([]pdfa.State, w.states)
	for q, old := range kept {
		number[old] = pdfa.State(q)
	}
	var next []pdfa.State
	var says []answer
	for _, p := range kept {
		for _, q := range w.next[int(p)*w.symbols:][:w.symbols] {
			next = append(next, number[q])
		}
		if !w.paired {
			says = append(says, w.ranks.says[p])
			continue
		}
		for _, q := range kept {
			says = append(says, w.ranks.of(p)[q])
		}
	}
	other := w.start(len(kept), next, w.rng)
	other.ranks, other.table.work = newRanks(other.tally, other.states), other.table.work+w.table.work
	other.ranks.says = says
	return other
}
