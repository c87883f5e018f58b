package portfolio

import (
	"context"

	"github.com/mcpdfa/mcpdfa/encode"
	"github.com/mcpdfa/mcpdfa/internal/base/memory"
	"github.com/mcpdfa/mcpdfa/internal/engine/cores"
	"github.com/mcpdfa/mcpdfa/internal/engine/merge"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// aimTolerant is the goal of the exact engines that tolerate errors. They go up
// through the sizes one by one, and through the errors in growing steps.
func (p *Problem) aimTolerant(open bounds) goal {
	if !p.FewestErrors { // allow all errors at once, since the smallest size usually needs them
		return goal{open.low.states, open.high.errors}
	}
	step := open.low.errors / 4 // with smaller steps there are many goals, and with larger ones they overshoot
	return goal{open.low.states, min(open.low.errors+step, open.high.errors)}
}

// A tolerantSAT decides goals by the formula that counts errors.
type tolerantSAT struct{ *Problem }

func (e *tolerantSAT) aim(open bounds) (goal, bool) { return e.aimTolerant(open), true }

func (e *tolerantSAT) attempt(ctx context.Context, g goal) (finding, error) {
	ctx, release := memory.Scope(ctx, memory.NoLimit)
	defer release()
	solver := &countingSolver{Solver: e.Solver()}
	formula, err := encode.NewTolerant(ctx, e.Sample, g.states, g.errors, solver, encode.Options{Breadth: e.BreadthFirst})
	if err != nil {
		return finding{}, err
	}
	m, err := encode.Solve(ctx, formula, solver)
	f, err := decision(g, m, err)
	f.counts = solver.counts()
	if m == nil {
		f.model = formula.Best
	}
	return f, err
}

// A coreEngine decides goals by unsatisfiable cores: it drops an entry from each set of
// entries that has no model, until the merge search finds a model of the rest.
type coreEngine struct {
	*Problem
	dropper  *cores.Dropper // its cores hold for one size, whatever the number of errors
	k        int
	accepted *pdfa.PDFA
}

func (e *coreEngine) aim(open bounds) (goal, bool) { return e.aimTolerant(open), true }

func (e *coreEngine) attempt(ctx context.Context, g goal) (finding, error) {
	if e.k != g.states {
		e.k = g.states
		e.dropper = cores.New(e.Sample, e.accepts)
	}
	rest, err := e.dropper.Drop(ctx, g.errors)
	if rest == nil {
		return decision(g, nil, err)
	}
	return finding{model: e.accepted}, nil // the last call of accepts was for rest
}

func (e *coreEngine) accepts(ctx context.Context, t *sample.Tree) (bool, error) {
	ctx, release := memory.Scope(ctx, memory.NoLimit)
	defer release()
	searcher, err := merge.New(t, merge.Options{Memory: memory.Of(ctx)})
	if err != nil {
		return false, err
	}
	e.accepted, err = searcher.Decide(ctx, e.k)
	e.nodes.Add(searcher.Nodes())
	return e.accepted != nil, err
}
