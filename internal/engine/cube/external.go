package cube

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/mcpdfa/mcpdfa/sat"
)

// Any solver but the embedded one takes no assumptions, and cannot stop and go on. So each cube gets
// a new solver, with the cube's literals as unit clauses. A split then throws away that solver's
// work. It happens only when a job is idle, and it makes enough parts to last for a while.

const (
	// patience is how long a call runs before it may be given up for a split. If it were shorter, easy formulas
	// would pay for starting many programs. If it were longer, the other jobs would wait longer.
	patience = 300 * time.Millisecond

	// partsPerJob is how finely a cube is split. With fewer parts, jobs soon fall
	// idle again. With more, the solvers spend their time on learning the same things.
	partsPerJob = 12
)

var errIdleJob = errors.New("another job has no work")

// conquerExternally is conquer for such a solver.
func (w *worker) conquerExternally(ctx context.Context, c cube) ([]cube, error) {
	t, solver := w.team, w.newSolver()
	for _, l := range c.lits {
		solver.Add(l)
	}
	for place := 0; ; {
		t.mu.Lock()
		fresh := t.clauses.lits[place:]
		t.mu.Unlock()
		place += len(fresh)
		if err := w.copy.Hold(copyBytes(place)); err != nil {
			return nil, err
		}
		if err := replay(ctx, slices.Clone(fresh), solver.Add); err != nil { // a copy, since the solver may reorder a clause
			return nil, err
		}
		a, satisfiable, err := w.solveUnlessHungry(ctx, solver, c)
		if errors.Is(err, errIdleJob) {
			return w.splitInto(ctx, c, partsPerJob*t.opts.Jobs)
		}
		if err != nil || !satisfiable {
			return nil, err
		}
		if err := t.refine(ctx, a, place); err != nil {
			return nil, err
		}
	}
}

// newSolver returns a solver without clauses. The factory is called by one job at a time.
func (w *worker) newSolver() (solver sat.Solver) {
	if w.unused != nil {
		solver, w.unused = w.unused, nil
		return solver
	}
	w.team.mu.Lock()
	defer w.team.mu.Unlock()
	return w.team.opts.Solver()
}

// solveUnlessHungry calls the solver, but gives up with errIdleJob if another job has no work. It looks
// each time that the call's age has doubled, so the more work a split would lose, the later it comes.
func (w *worker) solveUnlessHungry(ctx context.Context, solver sat.Solver, c cube) (sat.Assignment, bool, error) {
	if c.whole {
		return solver.Solve(ctx)
	}
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	go func() {
		for age, wait := patience, patience; ctx.Err() == nil; age, wait = 2*age, age {
			select {
			case <-ctx.Done():
			case <-time.After(wait):
				if w.team.hungry() {
					cancel(errIdleJob)
				}
			}
		}
	}()
	a, satisfiable, err := solver.Solve(ctx)
	if err != nil && ctx.Err() != nil {
		err = context.Cause(ctx)
	}
	return a, satisfiable, err
}
