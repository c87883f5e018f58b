package merge

import (
	"context"
	"errors"
	"sync"
	"sync/atomic"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/engine/fold"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// A team shares subtrees among workers. A subtree is named by the path to it.
// No worker ever waits: one that finds no path leaves, and the next path that
// is offered brings it back. So a team can run in turns, on however few cores.
type team struct {
	searcher *Searcher
	k        int
	crew     *pace.Group
	cancel   context.CancelFunc
	hungry   atomic.Bool // a job is free

	mu    sync.Mutex
	paths [][]move
	free  int       // jobs
	idle  []*worker // that have left
	err   error     // the first reason to stop
	visit func(*pdfa.PDFA) bool
}

// soloWork is how long one worker goes alone, so that easy searches do not pay for more.
const soloWork = 5 * pace.Slice

// explore visits the models below the starting paths. It returns nil only if it
// has seen them all or visit wanted no more.
func (s *Searcher) explore(ctx context.Context, k, jobs int, starts [][]move, visit func(*pdfa.PDFA) bool) error {
	if k < 1 || ctx.Err() != nil {
		return context.Cause(ctx)
	}
	shared, cancel := context.WithCancel(ctx)
	defer cancel()
	t := &team{searcher: s, k: k, crew: pace.NewGroup(shared), cancel: cancel, paths: starts, visit: visit}
	var done pace.Work
	t.run(pace.Metered(shared, func(work pace.Work) {
		if done += work; done >= soloWork && jobs > 1 {
			t.hire(jobs - 1)
			jobs = 1
		}
	}))
	t.crew.Wait()
	for _, w := range t.idle {
		w.release()
	}
	if errors.Is(t.err, errEnough) {
		return nil
	}
	return t.err
}

// run explores subtrees until none is waiting.
func (t *team) run(ctx context.Context) {
	w := t.enlist(ctx)
	for path, ok := t.take(w); ok; path, ok = t.take(w) {
		if err := w.explore(path); err != nil {
			t.fail(err)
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
		w = &worker{walker: t.searcher.newWalker(ctx, t.k), team: t}
	}
	w.ctx = ctx
	return w
}

// take returns a subtree for w, or else lets w go.
func (t *team) take(w *worker) ([]move, bool) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if len(t.paths) == 0 || t.err != nil {
		t.idle, t.free = append(t.idle, w), t.free+1
		t.hungry.Store(true)
		return nil, false
	}
	path := t.paths[0]
	t.paths = t.paths[1:]
	return path, true
}

func (t *team) hire(jobs int) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.free += jobs
	t.assign(len(t.paths))
}

func (t *team) offer(path []move) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.paths = append(t.paths, path)
	t.assign(1)
}

// assign starts a worker for each of so many paths, as far as jobs are free.
func (t *team) assign(paths int) {
	for range min(paths, t.free) {
		t.free--
		t.crew.Go(t.run)
	}
	t.hungry.Store(t.free > 0)
}

func (t *team) fail(err error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.err == nil {
		t.err = err
		t.cancel()
	}
}

// deliver hands a complete automaton to the visitor, and returns an error if the search should stop.
func (t *team) deliver(a *fold.Automaton) error {
	m, err := a.Model()
	t.mu.Lock()
	defer t.mu.Unlock()
	if err == nil && !t.visit(m) {
		err = errEnough
	}
	return err
}
