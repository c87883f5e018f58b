package portfolio

import (
	"context"
	"errors"

	"github.com/mcpdfa/mcpdfa/encode"
	"github.com/mcpdfa/mcpdfa/internal/base/memory"
	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/engine/cube"
	"github.com/mcpdfa/mcpdfa/sat"
)

// A satEngine decides sizes upwards by the SAT encoding, which it solves by cube-and-conquer.
type satEngine struct {
	*Problem
	encoder *encode.Encoder
	jobs    int
}

func (p *Problem) newSAT() *satEngine { return &satEngine{Problem: p, jobs: p.Jobs} }

func (p *Problem) satDelay() pace.Work {
	const headStart = 90 * millisecond // with less, easy samples pay for a formula; with more, SAT starts late where it wins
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
	start := func(ctx context.Context, out sat.Adder) (cube.Formula, error) {
		return e.encoder.Begin(ctx, g.states, out)
	}
	r, err := cube.Decide(ctx, start, cube.Options{Jobs: e.jobs, Solver: e.Solver, BesideOthers: e.Search})
	f, err := decision(g, r.Model, err)
	f.counts = SATCounts{r.Variables, r.Clauses, r.Conflicts}
	if errors.Is(err, pace.ErrMemory) && r.Solvers > 1 { // a single copy of the formula may still fit
		e.jobs = 1
		return e.attempt(ctx, g)
	}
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
