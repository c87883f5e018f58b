package local

import (
	"context"
	"math"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// A repair keeps track of the broken entries while a walk tries to mend them.
type repair struct {
	*Walk
	broken []int32 // entries
	index  []int32 // by entry: one more than its place among the broken, or 0
	burden int     // their weight in the search
	path   []transition
}

func newRepair(w *Walk) *repair {
	r := &repair{Walk: w, index: make([]int32, len(w.entries))}
	w.ranked()
	r.checkAll()
	return r
}

// tries is how many changes are proposed for a broken entry before it gets heavier.
const tries = 8

// Repair mends broken entries until there are none, which it reports, or until it
// has done so much work.
//
// An entry that cannot be mended at a profit gets heavier, until the walk gives
// up others for it. That is how it leaves a local minimum, so it may also end
// worse than it began.
func (w *Walk) Repair(ctx context.Context, work pace.Work) (bool, error) {
	r, end := newRepair(w), w.Spent()+work
	defer r.lighten(0)
	for added := 0; len(r.broken) > 0 && w.Spent() < end; {
		i := r.broken[w.rng.IntN(len(r.broken))]
		if !r.mend(w.entries[i]) {
			r.burden++
			w.reweigh(int(i), w.weights[i]+1)
			if added++; added > len(w.entries) {
				added = 0
				r.lighten(1)
			}
		}
		if err := w.pause(ctx); err != nil {
			return false, err
		}
	}
	return len(r.broken) == 0, nil
}

// lighten takes back the added weight, but for so many halves of it.
func (r *repair) lighten(halves int) {
	r.burden = 0
	for i, e := range r.entries {
		if r.reweigh(i, e.weight+(r.weights[i]-e.weight)*halves/2); r.index[i] != 0 {
			r.burden += r.weights[i]
		}
	}
	r.table.work += pace.Work(10 * len(r.entries))
}

func (r *repair) checkAll() {
	for i := range r.entries {
		r.check(int32(i))
	}
	r.table.work += pace.Work(5 * len(r.entries))
}

// check brings the list of broken entries up to date for one.
func (r *repair) check(i int32) {
	switch e, at := r.entries[i], r.index[i]; {
	case r.ranks.breaks(e) == (at != 0):
	case at == 0:
		r.broken = append(r.broken, i)
		r.index[i], r.burden = int32(len(r.broken)), r.burden+r.weights[i]
	default:
		last := r.broken[len(r.broken)-1]
		r.broken[at-1], r.index[last], r.broken = last, at, r.broken[:len(r.broken)-1]
		r.index[i], r.burden = 0, r.burden-r.weights[i]
	}
}

// mend tries some moves that satisfy a broken entry, and makes the first that breaks less weight than it mends.
func (r *repair) mend(e entry) bool {
	if r.rng.IntN(2) == 0 && r.paired {
		e.left, e.right, e.answer = e.right, e.left, reversed[e.answer]
	}
	r.table.work += 50
	if r.rerank(e) {
		return true
	}
	r.trace(e.left)
	for n := 0; n < tries && len(r.path) > 0 && r.states > 1; n++ {
		if step, to := r.propose(e); to != pdfa.NoState && r.tryErrors(step, to, 0) {
			return true
		}
	}
	return false
}

// rerank mends an entry by the rank of its left word's state, if that pays.
func (r *repair) rerank(e entry) bool {
	q, p, delta, ok := r.ends[e.left], r.ends[e.right], 0, !r.paired
	switch {
	case !r.paired:
		r.ranks.trial[0], delta = e.answer, r.row(q)[r.ranks.says[q]]-r.row(q)[e.answer]
	case p != q:
		delta, ok = r.ranks.place(q, [4]placing{tie: level, better: raised, worse: lowered, apart: detached}[e.answer], p)
	}
	if delta < 0 && ok {
		r.ranks.adopt(q)
		r.checkAll()
	}
	return delta < 0 && ok
}

func (r *repair) trace(word sample.WordID) {
	r.path = r.path[:0]
	q := pdfa.State(0)
	for _, a := range r.word(word) {
		r.path = append(r.path, r.from(q, a))
		q = r.next[r.from(q, a)]
	}
	r.table.work += pace.Work(3 * len(r.path))
}

// propose picks a transition on the left word's path, rather one that few others
// take, and a target that mends the entry, or NoState.
func (r *repair) propose(e entry) (transition, pdfa.State) {
	at := r.rng.IntN(len(r.path))
	if rival := r.rng.IntN(len(r.path)); len(r.users[r.path[rival]]) < len(r.users[r.path[at]]) {
		at = rival
	}
	step := r.path[at]
	rest, old := r.word(e.left)[slices.Index(r.path, step)+1:], r.next[step]
	defer func() { r.next[step] = old }()
	for range min(r.states-1, 8) {
		to := r.other(old)
		if r.next[step] = to; r.ranks.of(r.run(to, rest))[r.ends[e.right]] == e.answer {
			return step, to
		}
	}
	return step, pdfa.NoState
}

// tryErrors makes a change if it adds at most limit to the broken weight.
func (r *repair) tryErrors(step transition, to pdfa.State, limit int) bool {
	if r.errorsAfter(step, to, limit) > limit {
		r.undo()
		return false
	}
	r.commit()
	return true
}

// mendable returns the most weight that the rest of a change can be expected to mend.
func (r *repair) mendable() int {
	const entries = 12
	return min(r.burden, entries*r.weight/max(len(r.entries), 1))
}

// errorsAfter puts a change on trial and returns the weight that it adds. It gives
// up once that is hopelessly far over the limit.
func (r *repair) errorsAfter(step transition, to pdfa.State, limit int) (delta int) {
	defer func() { r.rewind(r.shifts) }()
	mendable := r.mendable()
	for users := r.redirect(step, to); len(users) > 0; users = users[min(4, len(users)):] {
		for _, s := range r.follow(users[:min(4, len(users))]) {
			before, after := r.ranks.of(s.from), r.ranks.of(s.to)
			for _, side := range r.sides[s.word] {
				if q := r.ends[side.other]; before[q] == after[q] {
					continue
				} else if before[q] == side.answer {
					delta += r.weights[side.entry]
				} else if after[q] == side.answer {
					delta -= r.weights[side.entry]
				}
			}
			r.ends[s.word] = s.to
			r.table.work += pace.Work(8 + 4*len(r.sides[s.word]))
		}
		if delta-mendable > limit {
			return math.MaxInt
		}
	}
	return delta
}

func (r *repair) commit() {
	r.keep()
	r.book(r.shifts)
	for _, s := range r.shifts {
		for _, side := range r.sides[s.word] {
			r.check(side.entry)
		}
		r.table.work += pace.Work(8 * len(r.sides[s.word]))
	}
}
