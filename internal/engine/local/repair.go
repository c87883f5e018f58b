package local

import (
	"context"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/model/preorder"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// tries is how many transitions are proposed for a broken entry before it gets heavier, and how many targets for each.
// With fewer, weights rise although a cheap mend exists; with more, each step is slow.
const tries = 8

// repair mends broken entries until there are none, which it reports, or until it
// has done so much work.
//
// The method is clause weighting, as in local search for SAT. An entry that cannot be mended without breaking more
// gets heavier, until it outweighs the others. So the walk leaves local minima, and may also end worse than it began.
func (w *Walk) repair(ctx context.Context, work pace.Work) (bool, error) {
	end, added := w.spent+w.work+work, 0
	for len(w.broken) > 0 && w.spent < end {
		i := w.broken[w.rng.IntN(len(w.broken))]
		if !w.mend(w.entries[i]) {
			w.reweigh(int(i), w.weights[i]+1)
			w.brokenWeight++
			added++
		}
		if added > len(w.entries) {
			added = 0
			w.halveAddedWeights()
		}
		if err := w.pause(ctx); err != nil {
			return false, err
		}
	}
	return len(w.broken) == 0, nil
}

func (w *Walk) halveAddedWeights() {
	w.brokenWeight = 0
	for i, e := range w.entries {
		w.reweigh(i, (e.weight+w.weights[i])/2)
		if w.place[i] != 0 {
			w.brokenWeight += w.weights[i]
		}
	}
	w.work += pace.Work(10 * len(w.entries))
}

// mend tries some changes that satisfy a broken entry, and makes the first that breaks no more weight than it mends.
func (w *Walk) mend(e entry) bool {
	if w.paired && w.rng.IntN(2) == 0 {
		e = e.flipped()
	}
	w.work += 50
	if w.rerank(e) {
		return true
	}
	path := w.pathOf(e.left)
	for n := 0; n < tries && len(path) > 0 && w.states > 1; n++ {
		step, to := w.propose(e, path)
		if to != pdfa.NoState && w.try(step, to, 0) {
			return true
		}
	}
	return false
}

// moveTo gives the least move that brings about each relation.
var moveTo = [...]preorder.Move{tie: preorder.Level, better: preorder.Raised, worse: preorder.Lowered, apart: preorder.Detached}

// rerank mends an entry by the rank of its left word's state, if that pays.
func (w *Walk) rerank(e entry) bool {
	q, p, delta := w.ends[e.left], w.ends[e.right], 0
	if !w.paired {
		delta = w.tryLabel(q, e.answer)
	} else if p != q {
		delta = w.tryMove(q, moveTo[e.answer], p)
	}
	if delta < 0 {
		w.adopt(q)
		w.checkAll()
	}
	return delta < 0
}

// pathOf returns the transitions that a word takes. The next call overwrites them.
func (w *Walk) pathOf(word sample.WordID) []transition {
	w.path = w.path[:0]
	q := pdfa.State(0)
	for _, a := range w.word(word) {
		step := w.from(q, a)
		w.path = append(w.path, step)
		q = w.next[step]
	}
	w.work += pace.Work(3 * len(w.path))
	return w.path
}

// propose picks a transition on the left word's path, and prefers one that few other words take.
// It returns that with a target that mends the entry, or with NoState.
func (w *Walk) propose(e entry, path []transition) (transition, pdfa.State) {
	step, rival := path[w.rng.IntN(len(path))], path[w.rng.IntN(len(path))]
	if len(w.users[rival]) < len(w.users[step]) {
		step = rival
	}
	rest, old := w.word(e.left)[slices.Index(path, step)+1:], w.next[step]
	defer func() { w.next[step] = old }()
	for range min(w.states-1, tries) {
		to := w.other(old)
		w.next[step] = to
		if w.answersOf(w.run(to, rest))[w.ends[e.right]] == e.answer {
			return step, to
		}
	}
	return step, pdfa.NoState
}
