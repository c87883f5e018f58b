package sat

import (
	"cmp"
	"context"
	"errors"

	"github.com/booleworks/logicng-go/formula"
	logicng "github.com/booleworks/logicng-go/sat"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
)

// Embedded returns a solver that runs in this process: LogicNG's, in pure Go.
func Embedded() Solver {
	e := &embedded{}
	config := logicng.DefaultConfig()
	config.LowLevelConfig.FactorK = 0.5 // fewer restarts, which suits refutations
	e.core = logicng.NewCoreSolver(config, counted(logicng.UncheckedEnqueue, &e.work))
	return e
}

type embedded struct {
	core *logicng.CoreSolver
	work pace.Work
}

// assignmentWork is the measured cost of assigning and propagating a variable.
const assignmentWork = 700

// counted wraps the solver's hook for assignments, whose last type is not exported.
func counted[Reason any](enqueue func(*logicng.CoreSolver, int32, Reason), work *pace.Work) func(*logicng.CoreSolver, int32, Reason) {
	return func(core *logicng.CoreSolver, lit int32, reason Reason) {
		*work += assignmentWork
		enqueue(core, lit, reason)
	}
}

func (e *embedded) Add(clause ...Lit) {
	lits := make([]int32, len(clause)) // the solver keeps it
	for i, l := range clause {
		for int(e.core.NVars()) < l.Var() {
			e.core.NewVar(true, true)
		}
		lits[i] = logicng.MkLit(int32(l.Var()-1), l < 0)
	}
	e.core.AddClause(lits, nil)
}

func (e *embedded) Solve(ctx context.Context) (Assignment, bool, error) {
	h := &handler{ctx: ctx, work: &e.work}
	if !h.report() {
		return nil, false, h.err
	}
	result, finished := e.core.Solve(h)
	switch {
	case !finished: // the result is then "false", which is not a refutation
		return nil, false, cmp.Or(h.err, errStopped)
	case result != formula.TristateTrue:
		return nil, false, nil
	}
	return append(Assignment{false}, e.core.Model()...), true, nil
}

var errStopped = errors.New("the solver was stopped")

// A handler stops the solver, at a conflict, once its context is done.
type handler struct {
	ctx  context.Context
	work *pace.Work
	err  error
}

func (h *handler) report() bool {
	h.err, *h.work = pace.Spend(h.ctx, *h.work), 0
	return h.err == nil
}

func (h *handler) DetectedConflict() bool { return *h.work < pace.Slice || h.report() }
func (h *handler) Aborted() bool          { return h.err != nil }
func (*handler) Started()                 {}
func (*handler) FinishedSolving()         {}
