package search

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
type team struct {
	hungry atomic.Bool // a worker waits, and no path does

	mu      sync.Mutex
	changed sync.Cond
	paths   [][]move
	busy    int
	idle    int
	err     error // the first reason to stop
	visit   func(*pdfa.PDFA) bool
	cancel  context.CancelFunc
}

// soloWork is how long one worker goes alone, so that easy searches do not pay for more.
const soloWork = 5 * pace.Slice

// explore visits the models below the starting paths. It returns nil only if it
// has seen them all or visit wanted no more.
func (s *Searcher) explore(ctx context.Context, k, jobs int, starts [][]move, visit func(*pdfa.PDFA) bool) error {
	if k < 1 || ctx.Err() != nil {
		return context.Cause(ctx)
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	t := &team{paths: starts, visit: visit, cancel: cancel}
	t.changed.L = &t.mu
	var helpers sync.WaitGroup
	var done pace.Work
	t.run(s.newWalker(pace.Metered(ctx, func(work pace.Work) {
		if done += work; done >= soloWork {
			for ; jobs > 1; jobs-- {
				helpers.Go(func() { t.run(s.newWalker(ctx, k)) })
			}
		}
	}), k))
	if helpers.Wait(); errors.Is(t.err, errEnough) {
		return nil
	}
	return t.err
}

func (t *team) run(walker *walker) {
	w := &worker{walker: walker, team: t}
	defer w.release()
	for path, ok := t.take(); ok; path, ok = t.take() {
		t.finish(w.explore(path))
	}
}

// take waits for a subtree, and reports false once the search is over.
func (t *team) take() ([]move, bool) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.idle++
	for len(t.paths) == 0 && t.busy > 0 && t.err == nil {
		t.hungry.Store(true)
		t.changed.Wait()
	}
	if t.idle--; len(t.paths) == 0 || t.err != nil {
		return nil, false
	}
	path := t.paths[0]
	t.paths, t.busy = t.paths[1:], t.busy+1
	t.hungry.Store(t.idle > len(t.paths))
	return path, true
}

func (t *team) offer(path []move) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.paths = append(t.paths, path)
	t.hungry.Store(t.idle > len(t.paths))
	t.changed.Signal()
}

func (t *team) finish(err error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.busy--; err != nil && t.err == nil {
		t.err = err
		t.cancel()
	}
	if t.busy == 0 || t.err != nil {
		t.changed.Broadcast()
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
