package portfolio

import (
	"context"

	"github.com/mcpdfa/mcpdfa/encode"
	"github.com/mcpdfa/mcpdfa/internal/base/memory"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sat"
)

// A plainEngine is the textbook method. For each size from 1 upwards it gives one
// solver the whole formula that states only the definitions.
type plainEngine struct{ *Problem }

func (e *plainEngine) aim(open bounds) (goal, bool) { return open.low, true }

func (e *plainEngine) attempt(ctx context.Context, g goal) (finding, error) {
	solver := &countingSolver{Solver: e.Solver()}
	m, err := e.decide(ctx, g.states, solver)
	f, err := decision(g, m, err)
	f.counts = solver.counts()
	return f, err
}

func (e *plainEngine) decide(ctx context.Context, k int, solver sat.Solver) (*pdfa.PDFA, error) {
	ctx, release := memory.Scope(ctx, memory.NoLimit)
	defer release()
	legend, err := encode.Plain(ctx, e.Sample, k, solver, encode.Options{})
	if err != nil {
		return nil, err
	}
	assignment, satisfiable, err := solver.Solve(ctx)
	if err != nil || !satisfiable {
		return nil, err
	}
	return e.Tree.Quotient(e.Tree.States(legend.Model(assignment))) // which has the least order, as every result does
}
