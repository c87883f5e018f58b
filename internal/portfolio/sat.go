package portfolio

import (
	"context"

	"github.com/mcpdfa/mcpdfa/encode"
	"github.com/mcpdfa/mcpdfa/internal/engine/subset"
)

// A satEngine decides sizes upwards by the SAT encoding.
type satEngine struct {
	*Problem
	part    *subset.Part // nil if it works on the whole sample
	encoder *encode.Encoder
}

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
	if m == nil || e.part == nil {
		return decision(g, m, err)
	}
	e.encoder = nil
	m, err = e.part.Extend(ctx, m)
	return finding{model: m}, err
}

// prepare analyses the sample or its part, which gives a first lower bound.
func (e *satEngine) prepare(ctx context.Context) (finding, error) {
	tree := e.Tree
	if e.part == nil && tree.Classes.Count > subset.MaxClasses {
		e.part = subset.New(tree)
	}
	if e.part != nil {
		tree = e.part.Tree
	}
	encoder, err := encode.New(ctx, tree, e.Encoding)
	if err != nil {
		return finding{}, err
	}
	e.encoder = encoder
	return finding{refuted: goal{states: encoder.LowerBound() - 1}, by: "a clique of conflicts"}, nil
}
