package local

import (
	"context"
	"math"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// try makes a change if it adds at most limit to the broken weight.
func (w *Walk) try(step transition, to pdfa.State, limit int) bool {
	if w.addedBy(step, to, limit) > limit {
		w.undo()
		return false
	}
	w.keep()
	w.book(w.shifts)
	for _, s := range w.shifts {
		for _, side := range w.sides[s.word] {
			w.check(side.entry)
		}
		w.work += pace.Work(8 * len(w.sides[s.word]))
	}
	return true
}

// addedBy makes a change for a trial, and returns how much it adds to the broken weight. Most changes are
// bad, and the first few words show it. So it gives up, and returns math.MaxInt, once the sum is far over the limit.
func (w *Walk) addedBy(step transition, to pdfa.State, limit int) (delta int) {
	const batch = 4         // prefixes that are followed between two looks at the limit
	const likelyMended = 12 // entries that the rest of a change may still mend: with fewer, good changes are missed, and with more, bad ones take longer
	mendable := min(w.brokenWeight, likelyMended*w.weight/max(len(w.entries), 1))
	defer func() { w.rewind(w.shifts) }()
	for users := range slices.Chunk(w.redirect(step, to), batch) {
		for _, s := range w.follow(users) {
			delta += w.addedByShift(s)
			w.ends[s.word] = s.to
		}
		if delta-mendable > limit {
			return math.MaxInt
		}
	}
	return delta
}

func (w *Walk) addedByShift(s shift) (delta int) {
	before, after := w.answersOf(s.from), w.answersOf(s.to)
	for _, side := range w.sides[s.word] {
		switch q := w.ends[side.other]; {
		case before[q] == after[q]:
		case before[q] == side.answer:
			delta += w.weights[side.entry]
		case after[q] == side.answer:
			delta -= w.weights[side.entry]
		}
	}
	w.work += pace.Work(8 + 4*len(w.sides[s.word]))
	return delta
}

// bestTarget returns the target for a transition that adds least to the broken weight, and how much it adds.
// It never returns avoid. If no target adds less than limit, it returns a random one, and limit.
func (w *Walk) bestTarget(step transition, avoid pdfa.State, limit int) (pdfa.State, int) {
	best := w.other(avoid)
	if len(w.users[step]) == 0 {
		return best, min(0, limit)
	}
	first := int(best)
	for i := range w.states {
		to := pdfa.State((first + i) % w.states)
		if to == avoid {
			continue
		}
		if delta := w.addedBy(step, to, limit); delta < limit {
			best, limit = to, delta
		}
		w.undo()
	}
	return best, limit
}

// Polish changes transitions and ranks for as long as that breaks less.
func (w *Walk) Polish(ctx context.Context) error {
	for before := math.MaxInt; w.brokenWeight < before && w.brokenWeight > 0 && w.states > 1; {
		before = w.brokenWeight
		for step := range transition(len(w.next)) {
			if to, delta := w.bestTarget(step, w.next[step], 0); delta < 0 {
				w.try(step, to, 0)
			}
			if err := w.pause(ctx); err != nil {
				return err
			}
		}
		w.settle()
		w.checkAll()
	}
	return nil
}
