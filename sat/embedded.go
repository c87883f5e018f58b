package sat

import (
	"context"

	"github.com/mcpdfa/mcpdfa/internal/base/cdcl"
)

// Embedded returns a solver that runs in this process, in pure Go.
func Embedded() Solver { return &embedded{} }

type embedded struct {
	core   cdcl.Solver
	clause []cdcl.Lit
}

func (e *embedded) Add(clause ...Lit) {
	e.clause = e.clause[:0]
	for _, l := range clause {
		e.clause = append(e.clause, cdcl.Var(l.Var()-1).Lit(l > 0))
	}
	e.core.Add(e.clause...)
}

// Conflicts returns how many conflicts the solver has met.
func (e *embedded) Conflicts() int64 { return e.core.Conflicts }

func (e *embedded) Solve(ctx context.Context) (Assignment, bool, error) {
	if ctx.Err() != nil {
		return nil, false, context.Cause(ctx)
	}
	if satisfiable, err := e.core.Solve(ctx); !satisfiable {
		return nil, false, err
	}
	a := make(Assignment, e.core.Vars()+1)
	for v := range e.core.Vars() {
		a[v+1] = e.core.Holds(v)
	}
	return a, true, nil
}
