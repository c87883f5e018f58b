package mcpdfa

import (
	"context"
	"errors"
	"sync"

	"github.com/mcpdfa/mcpdfa/encode"
	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/engine/cores"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
	"github.com/mcpdfa/mcpdfa/search"
)

// decide returns a model of at most k states and so many errors, or nil if there
// is none. Either engine can be far quicker here, so Auto gives them equal shares.
func (n *noisy) decide(ctx context.Context, k, maxErrors int) (*pdfa.PDFA, error) {
	switch n.opts.Engine {
	case SAT:
		return n.bySAT(ctx, k, maxErrors)
	case Search:
		return n.bySearch(ctx, k, maxErrors)
	}
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	var first sync.Once
	m, err := (*pdfa.PDFA)(nil), ErrMemory // unless one of them gets further
	enter := func(engine func(context.Context, int, int) (*pdfa.PDFA, error)) func(context.Context) {
		return func(ctx context.Context) {
			if model, failure := engine(ctx, k, maxErrors); !errors.Is(failure, ErrMemory) {
				first.Do(func() { m, err = model, failure })
				cancel(errSettled)
			}
		}
	}
	together(ctx, n.opts.Jobs, enter(n.bySearch), enter(n.bySAT))
	return m, err
}

// together runs two tasks to their ends: side by side, or on one job in turns.
func together(ctx context.Context, jobs int, first, second func(context.Context)) {
	if jobs > 1 {
		var other sync.WaitGroup
		other.Go(func() { second(ctx) })
		first(ctx)
		other.Wait()
		return
	}
	guest := pace.NewGuest(ctx, learnerDelay, second)
	first(pace.Metered(ctx, guest.Lend))
	guest.Finish()
}

func (n *noisy) bySAT(ctx context.Context, k, errors int) (*pdfa.PDFA, error) {
	solver := n.opts.newSolver()
	formula, err := encode.NewTolerant(ctx, n.sample, k, errors, solver, n.opts.encoding())
	if err != nil {
		return nil, err
	}
	m, err := encode.Solve(ctx, formula, solver)
	if m == nil && formula.Best != nil {
		if err := n.offer(formula.Best); err != nil {
			return nil, err
		}
	}
	return m, err
}

func (n *noisy) bySearch(ctx context.Context, k, errors int) (*pdfa.PDFA, error) {
	if n.dropperK != k {
		n.dropperK, n.dropper = k, cores.New(n.sample, func(ctx context.Context, t *sample.Tree) (bool, error) {
			searcher, err := search.New(t, search.Options{MaxMemory: n.opts.MaxMemory})
			if err != nil {
				return false, err
			}
			n.accepted, err = searcher.Decide(ctx, k)
			n.Nodes += searcher.Nodes()
			return n.accepted != nil, err
		})
	}
	rest, err := n.dropper.Drop(ctx, errors)
	if rest == nil {
		return nil, err
	}
	return n.accepted, nil // the oracle's last word was on rest
}
