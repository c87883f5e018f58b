// Package cube decides a formula on several jobs, by cube-and-conquer.
//
// A cube is a conjunction of literals, and stands for the assignments in which they all
// hold. The work starts with the empty cube. A job has its solver assume a cube, and if
// that is not settled soon it splits the cube into smaller ones, which any job may take.
// The formula is unsatisfiable only when every cube has been refuted.
//
// All jobs solve one formula, which grows by the counterexamples that any of them finds.
// So a variable means the same to every job, and the jobs can pass each other the short
// clauses that they learn. With one job, the result is the same every time.
package cube

import (
	"context"
	"errors"
	"sync"

	"github.com/mcpdfa/mcpdfa/internal/base/memory"
	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sat"
)

// A Formula grows by counterexamples. The methods are those of encode.Formula.
type Formula interface {
	Choices() [][]sat.Lit
	RefineContext(context.Context, sat.Assignment) (*pdfa.PDFA, error)
}

// A Start adds the first clauses of a formula to out, which also receives all later ones.
type Start func(ctx context.Context, out sat.Adder) (Formula, error)

// Options say who solves which part of a formula.
type Options struct {
	Jobs   int
	Solver sat.Factory

	// BesideOthers says that other engines share the jobs. An external solver, which
	// keeps its job until it answers, then takes only half of them.
	BesideOthers bool

	// Shard, counted from 1, is the part to solve among so many Shards. With 0 shards it is the whole.
	Shard, Shards int
}

// A Result is a model, if one was found, and a measure of the work.
type Result struct {
	Model *pdfa.PDFA

	Variables, Clauses int
	Conflicts          int64 // -1 unless the solver is the embedded one
	Cubes              int64 // that were refuted
	Solvers            int   // that have held the formula at one time

	// Split identifies the formula and its division into shards. Shards belong together only if they agree on it.
	Split uint64
}

var (
	errFound = errors.New("a model has been found")
	errLost  = errors.New("a cube was neither refuted nor satisfied")
)

// Decide solves a formula. If there is neither a model nor an error, the formula, or the
// shard's part of it, is unsatisfiable. The counts in the result hold even after an error.
func Decide(ctx context.Context, start Start, opts Options) (Result, error) {
	ctx, release := memory.Scope(ctx, memory.NoLimit)
	defer release()
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	t := &team{opts: opts, crew: pace.NewGroup(ctx), cancel: cancel, memory: memory.Of(ctx), free: max(opts.Jobs, 1) - 1}
	first := t.enlist()
	if opts.BesideOthers && !first.embedded {
		t.free = max(opts.Jobs/2, 1) - 1
	}
	if err := t.begin(ctx, start, first); err != nil {
		return t.result(), err
	}
	t.run(ctx, first)
	t.crew.Wait()
	return t.result(), t.verdict(ctx)
}

// A team shares the cubes among its workers. No worker ever waits: one that finds no cube
// leaves, and is started again when there is one. So a team can run in turns with other engines.
type team struct {
	opts    Options
	crew    *pace.Group
	cancel  context.CancelCauseFunc // keeps the first reason to stop
	memory  *memory.Account
	choices [][]sat.Lit
	split   uint64

	mu      sync.Mutex
	formula Formula
	clauses clauseLog
	model   *pdfa.PDFA
	waiting []cube
	open    int   // cubes that are not refuted, whether they wait or not
	refuted int64 // cubes
	free    int   // jobs
	workers []*worker
	idle    []*worker // those that have left
}

// begin starts the formula, and offers the first cubes.
func (t *team) begin(ctx context.Context, start Start, w *worker) (err error) {
	if t.formula, err = start(ctx, &t.clauses); err != nil {
		return err
	}
	t.choices = t.formula.Choices()
	cubes := []cube{{share: 1}}
	if t.opts.Shards > 0 {
		if cubes, t.split, err = w.shard(ctx); err != nil {
			return err
		}
	}
	t.offer(w, cubes)
	return nil
}

// verdict returns nil only if there is a model, or if no cube is left open.
func (t *team) verdict(ctx context.Context) error {
	switch {
	case t.model != nil:
		return nil
	case ctx.Err() != nil:
		return context.Cause(ctx)
	case t.open != 0:
		return errLost
	}
	return nil
}

func (t *team) result() Result {
	r := Result{Model: t.model, Variables: t.clauses.variables, Clauses: t.clauses.count, Cubes: t.refuted, Solvers: len(t.workers), Split: t.split}
	for _, w := range t.workers {
		r.Conflicts += w.solver.Conflicts
	}
	if !t.workers[0].embedded {
		r.Conflicts = -1
	}
	return r
}

// refine takes a satisfying assignment of the clauses up to a place in the log. If that is a model
// of the whole sample, the error is errFound. Otherwise the log now goes beyond that place.
func (t *team) refine(ctx context.Context, a sat.Assignment, place int) (err error) {
	ctx, spend := pace.Postpone(memory.With(ctx, t.memory)) // a turn must not end while the lock is held
	defer spend()
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.model == nil && place == len(t.clauses.lits) { // or else another job has been quicker
		t.model, err = t.formula.RefineContext(ctx, a)
	}
	if t.model != nil {
		return errFound
	}
	return err
}

// A clauseLog keeps a formula's clauses for all the solvers. It only grows, so a slice of it stays valid.
type clauseLog struct {
	lits             []sat.Lit // each clause is followed by 0
	variables, count int
}

func (c *clauseLog) Add(clause ...sat.Lit) {
	for _, l := range clause {
		c.variables = max(c.variables, l.Var())
	}
	c.lits = append(append(c.lits, clause...), 0)
	c.count++
}
