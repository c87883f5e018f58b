package merge

import (
	"context"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/engine/fold"
)

// A move merges a blue node into a red one or, if red is 0, promotes it.
type move struct {
	blue fold.Blue
	red  fold.Node
}

// A walker moves up and down the tree of partial automata with at most k states.
type walker struct {
	*fold.Automaton
	memo
	k      int
	merges int // on the way here
	nodes  int64
	blues  []fold.Blue
	hasty  bool // it is not out to refute, so looking ahead does not pay
	rivals []fold.Blue
	probes []move

	owner *Searcher
	ctx   context.Context
	err   error // why to stop; once it is set, results mean nothing
}

// A place is a point to which a walker can return.
type place struct {
	mark         fold.Mark
	memo, merges int
}

func (w *walker) here() place { return place{w.Mark(), len(w.trail), w.merges} }

func (w *walker) back(p place) {
	w.Undo(p.mark)
	w.forget(p.memo)
	w.merges = p.merges
}

func (w *walker) play(m move) bool {
	if m.red == 0 {
		w.Promote(m.blue.Node)
		return true
	}
	w.merges++
	_, ok := w.Merge(m.blue, m.red)
	return ok
}

// pause reports the work done and learns whether to stop.
func (w *walker) pause() {
	if w.Work >= pace.Slice && w.err == nil {
		w.report()
	}
}

func (w *walker) report() {
	w.owner.nodes.Add(w.nodes)
	w.err = pace.Spend(w.ctx, w.Work)
	if w.Work, w.nodes = 0, 0; w.err == nil && w.owner.overdrawn(w.bytes()) {
		w.err = pace.ErrMemory
	}
}

// slack returns how many more states there may be.
func (w *walker) slack() int { return w.k - len(w.Reds()) }
