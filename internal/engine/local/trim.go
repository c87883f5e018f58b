package local

import (
	"context"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// Trim simplifies the table where that breaks no more entries. A transition that few words decide becomes a
// loop, or goes where the state's other symbols go. States that no word reaches are dropped.
//
// A stop only cuts the simplifying short. Even then every transition that no word takes
// becomes a loop, which a model needs for the symbols that were left out of the words.
func (w *Walk) Trim(ctx context.Context) (*Walk, error) {
	stop := w.cheapenAll(ctx)
	for step, users := range w.users {
		if len(users) == 0 {
			w.next[step] = w.source(transition(step))
		}
	}
	traffic := w.traffic()
	return w.dropping(func(q pdfa.State) bool { return q != 0 && traffic[q] == 0 }), stop
}

func (w *Walk) cheapenAll(ctx context.Context) error {
	const mostRounds = 4 // a change also changes which transitions are taken, so rounds need not end
	for round, changed := 0, true; changed && round < mostRounds; round++ {
		changed = false
		for step := range transition(len(w.next)) {
			changed = w.cheapen(step) || changed
			if err := w.pause(ctx); err != nil {
				return err
			}
		}
	}
	return nil
}

// cheapen tries to give a transition a target that its state uses more often than the present one.
func (w *Walk) cheapen(step transition) bool {
	const mostTried = 3 // a task's state has few targets, and other automata gain nothing
	if len(w.users[step]) == 0 {
		return false
	}
	q := w.source(step)
	uses := map[pdfa.State]int{q: loopCount}
	targets := []pdfa.State{q}
	for other := w.from(q, 0); other < w.from(q+1, 0); other++ {
		if to := w.next[other]; other != step && len(w.users[other]) > 0 {
			if uses[to] == 0 {
				targets = append(targets, to)
			}
			uses[to]++
		}
	}
	w.work += 30 * pace.Work(w.symbols)
	slices.SortStableFunc(targets, func(a, b pdfa.State) int { return uses[b] - uses[a] })
	for _, to := range targets[:min(len(targets), mostTried)] {
		if uses[to] > uses[w.next[step]] && w.try(step, to, 0) {
			return true
		}
	}
	return false
}
