package sat

import (
	"context"

	"github.com/mcpdfa/mcpdfa/internal/base/cdcl"
)

// Embedded returns a solver that runs in this process, in pure Go.
func Embedded() Solver { return &embedded{} }

type embedded struct {
	solver cdcl.Solver
	clause []cdcl.Lit
}

func (e *embedded) Add(clause ...Lit) {
	e.clause = e.clause[:0]
	for _, l := range clause {
		e.clause = append(e.clause, cdcl.FromDIMACS(int32(l)))
	}
	e.solver.Add(e.clause...)
}

func (e *embedded) Solve(ctx context.Context) (Assignment, bool, error) {
	if ctx.Err() != nil {
		return nil, false, context.Cause(ctx)
	}
	if satisfiable, err := e.solver.Solve(ctx); !satisfiable {
		return nil, false, err
	}
	return e.solver.Assignment(), true, nil
}

// CDCL gives the engines what the Solver interface lacks: assumptions, learnt clauses and counts.
func (e *embedded) CDCL() *cdcl.Solver { return &e.solver }
