package merge

import (
	"cmp"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/engine/proof"
)

// A subtree is named by the path to its root.
type subtree struct {
	path  []move
	proof *proof.Segment // takes its steps; nil if they are not wanted
}

// A frame is a node on the current path, with its moves.
type frame struct {
	place
	next, end int // moves[next:end] are still to be made; moves[next-1] is being explored
}

// A worker explores subtrees depth first.
type worker struct {
	*walker
	team *team
	subtree
	recorder
	frames []frame
	moves  []move
	scored []scoredMove
}

type scoredMove struct {
	move
	score float32
}

// explore searches all of a subtree, but for what it gives away.
func (w *worker) explore(start subtree) error {
	defer w.back(w.here())
	w.subtree, w.frames, w.moves = start, w.frames[:0], w.moves[:0]
	for _, m := range start.path {
		if !w.play(m) {
			return nil
		}
	}
	for more := true; more; more = w.advance() {
		if err := w.expand(); err != nil {
			return err
		}
		if w.pause(); w.team.hungry.Load() {
			w.share()
		}
	}
	return w.flush(w.proof)
}

// expand makes a frame for the present place.
func (w *worker) expand() (err error) {
	first := len(w.moves)
	var open bool
	if w.moves, open = w.branch(w.moves); w.err != nil {
		return w.err
	}
	if w.slack() > 0 && len(w.moves)-first > 2 {
		w.sortByEvidence(w.moves[first : len(w.moves)-1])
	}
	if !open {
		err = w.team.deliver(w.Automaton)
	} else if w.proof != nil {
		blue := w.splitOn(w.moves[first:])
		w.moves = w.moves[:first+len(w.viable(w.moves[first:]))]
		if w.step(w.Automaton, blue, w.moves[first:]); len(w.lines) >= proof.ChunkSize {
			err = w.flush(w.proof)
		}
	}
	w.frames = append(w.frames, frame{w.here(), first, len(w.moves)})
	return err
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
// The move is the last that this worker would have made, so its steps follow all of this worker's.
func (w *worker) share() {
	for depth := range len(w.frames) - 1 {
		if f := &w.frames[depth]; f.next < f.end {
			path := slices.Clone(w.path)
			for _, above := range w.frames[:depth] {
				path = append(path, w.moves[above.next-1])
			}
			f.end--
			w.team.offer(subtree{append(path, w.moves[f.end]), w.proof.Next()})
			return
		}
	}
}
