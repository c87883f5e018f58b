package portfolio

import (
	"cmp"
	"context"

	"github.com/mcpdfa/mcpdfa/internal/base/memory"
	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/engine/local"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// A localMethod is one of a local.Seeker's.
type localMethod uint8

const (
	annealing localMethod = iota
	shrinking
	taskAnnealing
)

// A localEngine lowers the upper bound by local search.
type localEngine struct {
	*Problem
	method localMethod
	data   func() *local.Data // shared
	seeker *local.Seeker
	open   bounds
}

func (e *localEngine) aim(open bounds) (goal, bool) {
	const reach = 4 // a random table of more than so many times the lower bound hardly ever leads to a model
	e.open = open
	switch {
	case e.method == taskAnnealing:
		return goal{states: min(open.high.states, 2*local.MaxAnnealed)}, open.low.states <= local.MaxAnnealed
	case e.shrinks():
		return goal{states: open.best.States() - 1}, true
	case e.method == annealing:
		return goal{states: min(open.high.states, reach*open.low.states+2, local.MaxAnnealed)}, open.low.states <= local.MaxAnnealed
	}
	return goal{states: min(open.high.states, reach*open.low.states+2)}, true
}

// shrinks reports whether the next run starts from the best model, rather than from a random table.
func (e *localEngine) shrinks() bool {
	const mostRanks = 256 // with more, setting up their order takes longer than a run from nothing
	return e.method == shrinking && e.open.best != nil && e.open.best.Ranks <= mostRanks
}

func (e *localEngine) attempt(ctx context.Context, g goal) (f finding, err error) {
	if err := memory.Of(ctx).Hold(local.Bytes(e.Sample, e.Tree.Len(), g.states+1)); err != nil {
		return f, err
	}
	if e.seeker == nil {
		e.seeker = local.NewSeeker(e.data(), uint64(e.method))
		return f, pace.Spend(ctx, sampleWork(e.Sample))
	}
	m, stop := e.seek(ctx, g)
	if m != nil {
		f.model, err = e.Tree.Quotient(e.Tree.States(m))
	}
	return f, cmp.Or(err, stop)
}

func (e *localEngine) seek(ctx context.Context, g goal) (*pdfa.PDFA, error) {
	switch {
	case e.method == taskAnnealing:
		return e.seeker.Task(ctx, g.states+1) // one as large as the best may have more loops
	case e.shrinks():
		return e.seeker.Shrink(ctx, e.open.best)
	}
	return e.seeker.Anneal(ctx, e.open.low.states, g.states)
}

// preferLoops tidies the final model of a sample with idle symbols, which is likely a task.
// An exact engine leaves whatever it tried first on the transitions that few words decide.
func preferLoops(ctx context.Context, b *board) {
	if len(b.Sample.Idle) == 0 || b.tolerant() || b.Model == nil || local.Bytes(b.Sample, b.Tree.Len(), b.Model.States()) > b.modelMemory() {
		return
	}
	w, _ := local.New(b.Sample).From(b.Model, nil).Trim(ctx) // after a stop it is still a model
	if _, err := b.post(finding{model: w.Model(), by: b.FoundBy}); err != nil {
		b.fail(b.doWithout("the tidying of loops", err))
	}
}
