package merge

import (
	"context"
	"errors"
	"sync"
	"sync/atomic"

	"github.com/mcpdfa/mcpdfa/internal/base/memory"
	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/engine/fold"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// A team shares subtrees among workers. No worker ever waits: one that finds no subtree leaves,
// and is started again when there is one. So a team can run in turns with other engines, on any number of jobs.
type team struct {
	searcher *Searcher
	k        int
	crew     *pace.Group
	cancel   context.CancelCauseFunc // keeps the first reason to stop
	hungry   atomic.Bool             // a job is free

	mu      sync.Mutex
	waiting []subtree
	free    int       // jobs
	idle    []*worker // workers that have left
	visit   func(*pdfa.PDFA) bool
}

// soloWork is how long the first worker goes alone. If it were smaller, easy searches would
// pay for the other workers' copies. If it were larger, those would start late.
const soloWork = 5 * pace.Slice

// explore visits the models in the subtrees. It returns nil only if it
// has seen them all or visit wanted no more.
func (s *Searcher) explore(ctx context.Context, k, jobs int, starts []subtree, visit func(*pdfa.PDFA) bool) error {
	if k < 1 || ctx.Err() != nil {
		return context.Cause(ctx)
	}
	shared, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	t := &team{searcher: s, k: k, crew: pace.NewGroup(shared), cancel: cancel, waiting: starts, visit: visit}
	copies := s.opts.Memory.Open(memory.NoLimit)
	defer copies.Close()
	var done pace.Work
	t.run(pace.Metered(shared, func(work pace.Work) {
		done += work
		if done >= soloWork && jobs > 1 {
			// The other workers' copies of the tree may take half of the free memory. The rest is for other engines.
			others := min(int64(jobs-1), copies.Room()/2/fold.Bytes(s.tree))
			if copies.Draw(others*fold.Bytes(s.tree)) == nil {
				t.add(int(others))
			}
			jobs = 1
		}
	}))
	t.crew.Wait()
	err := context.Cause(shared)
	latest := t.idle[0].activity
	s.activity.Store(&latest)
	for _, w := range t.idle {
		w.release(ctx)
	}
	if errors.Is(err, errEnough) {
		return nil
	}
	return err
}

// run explores subtrees until none is waiting.
func (t *team) run(ctx context.Context) {
	w := t.enlist(ctx)
	for next, ok := t.take(w); ok; next, ok = t.take(w) {
		if err := w.explore(next); err != nil {
			t.cancel(err)
		}
	}
}

func (t *team) enlist(ctx context.Context) (w *worker) {
	t.mu.Lock()
	if n := len(t.idle); n > 0 {
		w, t.idle = t.idle[n-1], t.idle[:n-1]
	}
	t.mu.Unlock()
	if w == nil {
		w = &worker{walker: t.searcher.newWalker(ctx, t.k, false), team: t}
		if earlier := t.searcher.activity.Load(); earlier != nil {
			w.activity = *earlier
		}
	}
	w.ctx = ctx
	return w
}

// take returns a subtree for w. If there is none, w becomes idle and its job is free.
func (t *team) take(w *worker) (subtree, bool) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if len(t.waiting) == 0 || w.ctx.Err() != nil {
		t.idle = append(t.idle, w)
		t.free++
		t.hungry.Store(true)
		return subtree{}, false
	}
	next := t.waiting[0]
	t.waiting = t.waiting[1:]
	return next, true
}

// add brings in more jobs or subtrees, and starts a worker for each subtree as far as jobs are free.
func (t *team) add(jobs int, subtrees ...subtree) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.free += jobs
	t.waiting = append(t.waiting, subtrees...)
	for range min(len(t.waiting), t.free) {
		t.free--
		t.crew.Go(t.run)
	}
	t.hungry.Store(t.free > 0)
}

// deliver hands a complete automaton to the visitor, and returns an error if the search should stop.
func (t *team) deliver(a partial) error {
	m, err := a.Model()
	t.mu.Lock()
	defer t.mu.Unlock()
	if err == nil && !t.visit(m) {
		err = errEnough
	}
	return err
}
