package portfolio

import (
	"context"

	"github.com/mcpdfa/mcpdfa/encode"
	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/sample"
)

// A satEngine decides sizes upwards by the SAT encoding.
type satEngine struct {
	*Problem
	tree    *sample.Tree
	encoder *encode.Encoder
}

func (p *Problem) newSAT(t *sample.Tree) engine { return &satEngine{Problem: p, tree: t} }

func (p *Problem) satDelay() pace.Work {
	if p.Search {
		return 90 * millisecond
	}
	return 0
}

// classes is what a formula pays for at once. Prefixes it takes in only as it needs them.
func classes(t *sample.Tree) int64 { return int64(t.Classes.Count) + 64 }

func (e *satEngine) aim(open bounds) (goal, bool) { return open.low, true }

func (e *satEngine) attempt(ctx context.Context, g goal) (finding, error) {
	if e.encoder == nil {
		return e.prepare(ctx)
	}
	solver := e.Solver()
	formula, err := e.encoder.Begin(ctx, g.states, solver)
	if err != nil {
		return finding{}, err
	}
	m, err := encode.Solve(ctx, formula, solver)
	return decision(g, m, err)
}

// prepare analyses the sample, which gives a first lower bound.
func (e *satEngine) prepare(ctx context.Context) (finding, error) {
	encoder, err := encode.New(ctx, e.tree, e.encoding(e.tree != e.Tree))
	if err != nil {
		return finding{}, err
	}
	e.encoder = encoder
	return finding{refuted: goal{states: encoder.LowerBound() - 1}, by: "a clique of conflicts"}, nil
}
