package merge

import (
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/engine/proof"
)

// A subtree is named by the path to its root.
type subtree struct {
	path  []move
	share float64        // of the whole search, as a guess
	proof *proof.Segment // takes its steps; nil if they are not wanted
}

// A frame is a node on the current path.
type frame struct {
	moves  []move
	made   int     // how many of those; the last is being explored
	share  float64 // of each merge
	states int
}

// A worker explores subtrees depth first.
type worker struct {
	*walker
	team *team
	subtree
	frames []frame // by depth in the subtree
	lines  []byte  // steps that are not in the proof yet
}

// explore searches all of a subtree, but for what it gives away.
func (w *worker) explore(start subtree) error {
	w.subtree = start
	w.Back(0)
	for _, m := range start.path {
		if !w.Play(m) {
			w.done += start.share
			return nil
		}
	}
	if err := w.search(0, start.share); err != nil {
		return err
	}
	return w.flush()
}

// search explores the present node, which lies at the given depth in the subtree.
func (w *worker) search(depth int, share float64) error {
	if depth == len(w.frames) {
		w.frames = append(w.frames, frame{})
	}
	moves, blue, open := w.branch(w.frames[depth].moves[:0])
	w.pause()
	if w.err != nil {
		return w.err
	}
	if !open {
		return w.team.deliver(w.partial)
	}
	if w.proof != nil || w.slack() >= sortSlack {
		moves = w.viable(moves)
	}
	if w.proof != nil {
		w.lines = w.appendStep(w.lines, blue, moves)
	}
	if len(w.lines) >= proof.ChunkSize {
		if err := w.flush(); err != nil {
			return err
		}
	}
	if w.team.hungry.Load() {
		w.giveAway(depth)
	}
	if len(moves) == 0 {
		w.done += share
	}
	share /= w.totalWeight(moves)
	states := w.States()
	w.frames[depth] = frame{moves: moves, share: share, states: states}
	for w.frames[depth].made < len(w.frames[depth].moves) { // giveAway may take the last ones
		m := moves[w.frames[depth].made]
		w.frames[depth].made++
		weight := weightOf(m, states)
		if !w.Play(m) {
			w.done += float64(share * weight)
			continue
		}
		if err := w.search(depth+1, share*weight); err != nil {
			return err
		}
		w.Back(len(w.path) + depth)
	}
	return nil
}

// promotionWeight is how many times the subtree below a new state is guessed to exceed one below a merge. If it
// were smaller, the search would seem nearly done long before its end. If it were larger, it would seem stuck.
const promotionWeight = 2.5

// weightOf returns the guessed size of the subtree below a move from a node with so many states.
func weightOf(m move, states int) float64 {
	if int(m.To) == states {
		return promotionWeight
	}
	return 1
}

// totalWeight returns the sum of those for the moves of the present node, of which only the last can be a promotion.
func (w *worker) totalWeight(moves []move) float64 {
	if len(moves) == 0 {
		return 1
	}
	return float64(len(moves)-1) + weightOf(moves[len(moves)-1], w.States())
}

func (w *worker) flush() error {
	err := w.proof.Add(w.lines)
	w.lines = w.lines[:0]
	return err
}

// giveAway gives an idle worker the open move nearest the root, which has the largest subtree.
// The move is the last that this worker would have made, so its steps follow all of this worker's.
func (w *worker) giveAway(depth int) {
	nearest := slices.IndexFunc(w.frames[:depth], func(f frame) bool { return f.made < len(f.moves) })
	if nearest < 0 {
		return
	}
	path := slices.Clone(w.path)
	for _, above := range w.frames[:nearest] {
		path = append(path, above.moves[above.made-1])
	}
	f := &w.frames[nearest]
	last := len(f.moves) - 1
	w.team.add(0, subtree{append(path, f.moves[last]), f.share * weightOf(f.moves[last], f.states), w.proof.Next()})
	f.moves = f.moves[:last]
}
