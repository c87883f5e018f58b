package cube

import (
	"context"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/cdcl"
	"github.com/mcpdfa/mcpdfa/internal/base/memory"
	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/sat"
)

// A worker is what one job needs to settle cubes.
type worker struct {
	team     *team
	solver   *cdcl.Solver
	embedded bool       // or else solver only serves to split, and each cube gets a solver from the factory
	unused   sat.Solver // from the factory, for the next cube
	place    int        // solver has the team's clauses up to here

	copy, learnt *memory.Account // for solver's clauses; the formula has drawn for the first worker's copy

	inbox, outbox []sat.Lit // learnt clauses, each followed by 0; the team's lock guards the inbox
	scratch       []cdcl.Lit
}

func newWorker(t *team) *worker {
	w := &worker{team: t, learnt: t.memory.Open(memory.NoLimit), unused: t.opts.Solver()}
	if len(t.workers) > 0 {
		w.copy = t.memory.Open(memory.NoLimit)
	}
	w.solver = cdcl.Behind(w.unused)
	w.embedded = w.solver != nil
	if !w.embedded {
		w.solver = new(cdcl.Solver)
	}
	if t.opts.Jobs > 1 {
		w.solver.Share = w.post
	}
	return w
}

// conflictsPerCube is how long the embedded solver tries a cube before it splits it. With fewer
// conflicts, the fixed order of the choices overrides the solver's own better judgement.
// With more, other jobs wait longer for work, and one job is slower too.
const conflictsPerCube = 400

// conquer refutes a cube and returns nothing, or returns parts that are to be solved in its place.
func (w *worker) conquer(ctx context.Context, c cube) ([]cube, error) {
	ctx = memory.With(ctx, w.learnt)
	if !w.embedded {
		return w.conquerExternally(ctx, c)
	}
	for {
		if err := w.catchUp(ctx); err != nil {
			return nil, err
		}
		verdict, err := w.solver.Search(ctx, w.internal(c.lits), conflictsPerCube)
		switch {
		case err != nil:
			return nil, err
		case verdict == cdcl.Unsatisfiable:
			return nil, nil
		case verdict == cdcl.Undecided:
			return w.split(c), nil
		}
		if err := w.team.refine(ctx, w.solver.Assignment(), w.place); err != nil {
			return nil, err
		}
	}
}

// internal returns literals in the embedded solver's form. The slice is valid until the next call.
func (w *worker) internal(lits []sat.Lit) []cdcl.Lit {
	w.scratch = w.scratch[:0]
	for _, l := range lits {
		w.scratch = append(w.scratch, cdcl.FromDIMACS(int32(l)))
	}
	return w.scratch
}

// post keeps a learnt clause for the other workers.
func (w *worker) post(learnt []cdcl.Lit) {
	for _, l := range learnt {
		w.outbox = append(w.outbox, sat.Lit(l.DIMACS()))
	}
	w.outbox = append(w.outbox, 0)
}

// maxInbox is how many literals may wait for a worker. It bounds the memory of one that has no
// work, and with very many jobs the time that each spends on the clauses of the others.
const maxInbox = 1 << 13

// catchUp sends the learnt clauses of w to the other workers, and gives its solver all that is new.
func (w *worker) catchUp(ctx context.Context) error {
	t := w.team
	t.mu.Lock()
	for _, other := range t.workers {
		if other != w && len(other.inbox) < maxInbox {
			other.inbox = append(other.inbox, w.outbox...)
		}
	}
	given, learnt := t.clauses.lits[w.place:], w.inbox
	w.place, w.inbox, w.outbox = len(t.clauses.lits), nil, w.outbox[:0]
	t.mu.Unlock()
	if err := w.copy.Hold(copyBytes(w.place)); err != nil {
		return err
	}
	if err := replay(ctx, given, func(clause ...sat.Lit) { w.solver.Add(w.internal(clause)...) }); err != nil {
		return err
	}
	return replay(ctx, learnt, func(clause ...sat.Lit) { w.solver.AddLearnt(w.internal(clause)...) })
}

// copyBytes is about what a solver takes for so many literals of the log.
func copyBytes(lits int) int64 { return 20 * int64(lits) }

// replay calls add with each clause of a list in which each is followed by 0.
func replay(ctx context.Context, lits []sat.Lit, add func(...sat.Lit)) error {
	const clauseWork = 200
	var work pace.Work
	for len(lits) > 0 {
		end := slices.Index(lits, 0)
		add(lits[:end:end]...)
		lits = lits[end+1:]
		work += clauseWork
		if work >= pace.Slice || len(lits) == 0 {
			if err := pace.Spend(ctx, work); err != nil {
				return err
			}
			work = 0
		}
	}
	return nil
}
