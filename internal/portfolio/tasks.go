package portfolio

import (
	"cmp"
	"context"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/memory"
	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/engine/fit"
	"github.com/mcpdfa/mcpdfa/internal/engine/local"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// A taskEngine lowers the upper bound with models that have a short description: milestones, and
// for a sample of sets also tables on a few propositions. It makes the runs that Fit would, and
// repairs a model that is nearly right. The other engines see every set as an unrelated symbol.
type taskEngine struct {
	*Problem
	fitter    *fit.Fitter
	bytes     int64
	runs      int
	exhausted bool       // the fitter has long found nothing
	offered   *pdfa.PDFA // the fitter's model that was last posted
	posted    *pdfa.PDFA // its quotient, which is slow to make over a huge alphabet
}

// taskEngines returns the row of the roster for the taskEngine.
func taskEngines(p *Problem) []option {
	const preparation = 8 // times the work of reading the sample once
	weight := seldom
	if p.Sample.Sets != nil {
		weight = often
	} else if local.LongWords(p.Sample, p.Tree.Len()) {
		weight = sometimes
	}
	p.tasks = &taskEngine{Problem: p}
	return []option{{p.Search, "milestones", p.tasks, heuristic, standing{delay: later/2 + preparation*sampleWork(p.Sample), weight: weight}}}
}

func (e *taskEngine) aim(bounds) (goal, bool) { return goal{}, !e.exhausted }

func (e *taskEngine) attempt(ctx context.Context, _ goal) (f finding, err error) {
	if e.bytes == 0 { // the estimate sorts all words, so it is made only once
		e.bytes = fit.Bytes(e.Sample)
	}
	if err := memory.Of(ctx).Hold(e.bytes); err != nil {
		return f, err
	}
	if e.fitter == nil {
		unweighted := *e.Sample
		unweighted.Weights = nil
		e.fitter = fit.New(&unweighted, fit.Options{MaxStates: anySize, MaxMemory: e.bytes, ForSolving: true})
		return f, pace.Spend(ctx, 4*sampleWork(e.Sample))
	}
	stop := e.run(ctx)
	sizes := e.fitter.Sizes()
	if i := slices.IndexFunc(sizes, func(c fit.Candidate) bool { return c.Wrong == 0 }); i >= 0 && sizes[i].Model != e.offered {
		f.model, err = e.quotient(sizes[i])
		e.offered, e.posted = sizes[i].Model, f.model
	}
	return f, cmp.Or(err, stop, pace.Spend(ctx, pace.Slice))
}

// run makes one run. While the best model breaks a few entries, every other run adds states to mend them.
func (e *taskEngine) run(ctx context.Context) error {
	const nearlyRight = 20 // it breaks at most one entry in so many; with more, a repair only memorises them
	e.runs++
	best := e.fitter.Best()
	mendable := best.Wrong > 0 && best.Wrong*nearlyRight <= float64(e.Sample.Len()) && e.offered == nil
	if mendable && e.runs%2 == 0 {
		return e.fitter.RunAt(ctx, best.States+pace.Luby(e.runs/2))
	}
	ran, err := e.fitter.Run(ctx)
	e.exhausted = !ran
	return err
}

// quotient returns a consistent candidate in the form that Solve promises: with the least order, and without
// states that no word reaches. If it has none of those, it keeps its guards, which decide unseen sets best.
func (e *taskEngine) quotient(c fit.Candidate) (*pdfa.PDFA, error) {
	if c.Model == e.offered && e.posted != nil {
		return e.posted, nil
	}
	m, err := e.fitter.Lift(c)
	if err != nil {
		return nil, err
	}
	states := e.Tree.States(m)
	least, err := e.Tree.Quotient(states)
	if err != nil || m.Guards == nil || least.States() < m.States() {
		return least, err
	}
	guarded := *least
	guarded.Next, guarded.Guards, guarded.Rank = m.Next, m.Guards, make([]pdfa.Rank, m.States())
	for node, q := range e.Tree.States(least) {
		guarded.Rank[states[node]] = least.Rank[q]
	}
	return &guarded, nil
}

// muchShorter is the bits by which a description must be shorter to be worth a remark.
// Twenty make a model a million times as likely; a few can come from the choice of the code.
const muchShorter = 20

// concludeTasks adds to a result what the taskEngine has seen, once that has ended. Its shortest
// consistent model replaces a result of the same size, and is otherwise reported if it is much shorter.
func concludeTasks(b *board) {
	e := b.tasks
	if e == nil || e.fitter == nil || b.Model == nil || b.failure != nil {
		return
	}
	b.Relevant = e.fitter.Relevant()
	c, found := e.fitter.ShortestConsistent()
	if !found || c.Model == e.offered && b.Model == e.posted {
		return
	}
	m, err := e.quotient(c)
	if err == nil {
		m, _, err = b.judge(m)
	}
	switch {
	case err != nil:
		b.fail(b.doWithout("milestones", err))
	case m.States() == b.Model.States() && (m.Guards != nil || c.Bits-c.AnswerBits < e.fitter.TableBits(b.Model)):
		b.Model = m
	case m.States() > b.Model.States() && c.Bits-c.AnswerBits+muchShorter <= e.fitter.TableBits(b.Model):
		b.Simpler = m
	}
}
