package portfolio

import (
	"context"

	"github.com/mcpdfa/mcpdfa/encode"
	"github.com/mcpdfa/mcpdfa/internal/base/memory"
	"github.com/mcpdfa/mcpdfa/internal/base/pace"
)

// A satEngine decides sizes upwards by the SAT encoding.
type satEngine struct {
	*Problem
	encoder *encode.Encoder
}

func (p *Problem) satDelay() pace.Work {
	const headStart = 90 * millisecond // in which the search settles most easy samples
	if p.Search {
		return headStart
	}
	return 0
}

func (e *satEngine) aim(open bounds) (goal, bool) { return open.low, true }

func (e *satEngine) attempt(ctx context.Context, g goal) (finding, error) {
	if e.encoder == nil {
		return e.prepare(ctx)
	}
	ctx, release := memory.Scope(ctx, memory.NoLimit)
	defer release()
	solver := &countingSolver{Solver: e.Solver()}
	formula, err := e.encoder.Begin(ctx, g.states, solver)
	if err != nil {
		return finding{}, err
	}
	m, err := encode.Solve(ctx, formula, solver)
	f, err := decision(g, m, err)
	f.counts = solver.counts()
	return f, err
}

// prepare analyses the sample, which gives a first lower bound.
func (e *satEngine) prepare(ctx context.Context) (finding, error) {
	n := int64(e.Tree.Classes.Count)
	if err := memory.Of(ctx).Hold(3 * n * n / 8); err != nil { // it keeps three bits for each pair of classes
		return finding{}, err
	}
	encoder, err := encode.New(ctx, e.Tree, encode.Options{Breadth: e.BreadthFirst})
	if err != nil {
		return finding{}, err
	}
	e.encoder = encoder
	return finding{refuted: goal{states: encoder.LowerBound() - 1}, by: "a clique of conflicts"}, nil
}
