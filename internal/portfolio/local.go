package portfolio

import (
	"context"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/engine/local"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// A localEngine lowers the upper bound by local search: from random tables, or
// from the best model with a state removed.
type localEngine struct {
	*Problem
	data      func() *local.Data
	shrinking bool
	seeker    *local.Seeker
	from      *pdfa.PDFA // nil for a random table
	low       int
}

func (e *localEngine) fits(states int) bool {
	return local.Bytes(e.Sample, e.Tree.Len(), states) <= e.hopefulMemory()
}

func (e *localEngine) aim(open bounds) (goal, bool) {
	if e.from, e.low = nil, open.low.states; e.shrinking && open.best != nil && e.fits(open.best.States()) {
		e.from = open.best
		return goal{states: open.best.States() - 1}, true
	}
	k := min(open.high.states, 4*e.low+2)
	return goal{states: k}, e.fits(k)
}

func (e *localEngine) attempt(ctx context.Context, g goal) (f finding, err error) {
	switch {
	case e.seeker == nil:
		e.seeker = local.NewSeeker(e.data(), map[bool]uint64{true: 1}[e.shrinking])
		return f, pace.Spend(ctx, sampleWork(e.Sample))
	case e.from != nil:
		f.model, err = e.seeker.Smaller(ctx, e.from)
	default:
		f.model, err = e.seeker.Fresh(ctx, e.low, g.states)
	}
	if f.model != nil {
		f.model, err = e.Tree.Quotient(e.Tree.States(f.model))
	}
	return f, err
}
