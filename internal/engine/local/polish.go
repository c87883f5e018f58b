package local

import (
	"context"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// Polish changes transitions and ranks for as long as that breaks less.
func (w *Walk) Polish(ctx context.Context) error {
	r := newRepair(w)
	for before := r.burden + 1; r.burden < before && r.burden > 0 && w.states > 1; {
		before = r.burden
		for step := range transition(len(w.next)) {
			if to, delta := r.bestTarget(step, w.next[step], 0); delta < 0 {
				r.tryErrors(step, to, 0)
			}
			if err := w.pause(ctx); err != nil {
				return err
			}
		}
		r.ranks.settle()
		r.checkAll()
	}
	return nil
}

// Grow returns a walk that answers alike with one state more: a copy of a random
// state, which takes over one of the transitions into it.
func (w *Walk) Grow() *Walk {
	step := w.seats[w.rng.IntN(len(w.seats))].transition // a busy one is likelier to hide two states
	if w.rng.IntN(2) == 0 {
		step = transition(w.rng.IntN(len(w.next)))
	}
	q := w.next[step]
	next := slices.Concat(w.next, w.next[int(q)*w.symbols:][:w.symbols])
	next[step] = pdfa.State(w.states)
	larger := w.start(w.states+1, next, w.rng)
	larger.table.work += w.table.work
	return larger
}

// A Measure is what it takes to describe a walk's model, and the answers given the model.
type Measure struct {
	States, Ranks int
	Transitions   int  // that some word takes
	Partial       bool // ranks may be incomparable

	Wrong float64 // the weight of the broken entries

	// If no entry says ~: the weight of those whose words share a state, and what
	// that would be if words were paired at random.
	Tied, TiedByChance float64
}

// Measure sizes up the walk as it stands.
func (w *Walk) Measure() Measure {
	r := w.ranked()
	m := Measure{States: w.states, Ranks: r.count(), Partial: w.paired && w.allowed[apart]}
	for _, users := range w.users {
		m.Transitions += min(len(users), 1)
	}
	for _, e := range w.entries {
		if r.breaks(e) {
			m.Wrong += float64(e.weight) * w.unit
		}
	}
	if w.table.work += pace.Work(8 * len(w.entries)); w.paired && !w.allowed[tie] {
		m.Tied, m.TiedByChance = w.ties()
	}
	return m
}

func (w *Walk) ties() (found, byChance float64) {
	sides := make([]float64, w.states)
	for _, e := range w.entries {
		p, q, weight := w.ends[e.left], w.ends[e.right], float64(e.weight)*w.unit
		sides[p] += weight / 2
		if sides[q] += weight / 2; p == q {
			found += weight
		}
	}
	for _, weight := range sides {
		byChance += weight * weight / w.Weight()
	}
	return found, byChance
}

// Trim makes a loop of each transition that no word takes, and drops the states that none reaches.
func (w *Walk) Trim() *Walk {
	w.ranked()
	for step, users := range w.users {
		if len(users) == 0 {
			w.next[step] = pdfa.State(step / w.symbols)
		}
	}
	for q, n := range slices.Backward(w.traffic()) {
		if n == 0 && q > 0 {
			w = w.without(pdfa.State(q))
		}
	}
	return w
}
