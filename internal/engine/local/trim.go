package local

import (
	"context"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// Trim lowers the price of the transitions where that breaks no more, and drops the states that no
// word reaches. So what few words decide becomes a loop, or goes where the state's other symbols do.
//
// A stop only cuts the lowering short. The walk that comes with it has loops on all transitions
// that no word takes, like any other: a model needs those where symbols were struck from the words.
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

// cheapen tries the targets that the transition's state has more use for than the present one.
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
