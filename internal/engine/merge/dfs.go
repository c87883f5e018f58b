package merge

import (
	"cmp"
	"slices"
)

// A frame is a node on the current path, with its moves.
type frame struct {
	place
	next, end int // moves[next:end] are still to be made; moves[next-1] is being explored
}

// A worker explores subtrees depth first.
type worker struct {
	*walker
	team   *team
	start  []move // the way to the subtree's root
	frames []frame
	moves  []move
	scored []scoredMove
}

type scoredMove struct {
	move
	score float32
}

// explore searches all below the given path, but for what it gives away.
func (w *worker) explore(start []move) error {
	defer w.back(w.here())
	w.start, w.frames, w.moves = start, w.frames[:0], w.moves[:0]
	for _, m := range start {
		if !w.play(m) {
			return nil
		}
	}
	for more := true; more; more = w.advance() {
		first := len(w.moves)
		var open bool
		if w.moves, open = w.branch(w.moves); w.err != nil {
			return w.err
		}
		if !open {
			if err := w.team.deliver(w.Automaton); err != nil {
				return err
			}
		}
		if w.slack() > 0 && len(w.moves)-first > 2 {
			w.sortByEvidence(w.moves[first : len(w.moves)-1])
		}
		w.frames = append(w.frames, frame{w.here(), first, len(w.moves)})
		if w.pause(); w.team.hungry.Load() {
			w.share()
		}
	}
	return nil
}

// advance backs up to the nearest frame that has a move left, and makes it.
func (w *worker) advance() bool {
	for len(w.frames) > 0 {
		f := &w.frames[len(w.frames)-1]
		if f.next == f.end {
			w.frames = w.frames[:len(w.frames)-1]
			continue
		}
		w.back(f.place)
		w.moves = w.moves[:f.end]
		if f.next++; w.play(w.moves[f.next-1]) {
			return true
		}
	}
	return false
}

// doubt is how much less a meeting of words counts if it joins two classes.
const doubt = 0.5

// sortByEvidence puts the likeliest merges first, which finds a model sooner.
func (w *worker) sortByEvidence(merges []move) {
	w.scored = w.scored[:0]
	for _, m := range merges {
		evidence, _ := w.Try(m.blue, m.red)
		w.scored = append(w.scored, scoredMove{m, evidence.Score(doubt)})
	}
	slices.SortStableFunc(w.scored, func(a, b scoredMove) int { return cmp.Compare(b.score, a.score) })
	for i, s := range w.scored {
		merges[i] = s.move
	}
}

// share gives an idle worker the open move nearest the root, which has the
// largest subtree. The newest frame is left alone, so that some work stays.
func (w *worker) share() {
	for depth := range len(w.frames) - 1 {
		if f := &w.frames[depth]; f.next < f.end {
			path := slices.Clone(w.start)
			for _, above := range w.frames[:depth] {
				path = append(path, w.moves[above.next-1])
			}
			f.end--
			w.team.offer(append(path, w.moves[f.end]))
			return
		}
	}
}
