package portfolio

import (
	"cmp"
	"context"
	"sync"

	"github.com/mcpdfa/mcpdfa/internal/base/memory"
	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/engine/fit"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// A fitEngine finds models where errors are tolerated. It makes the runs that Fit
// would, and between them runs at the size that is in question.
type fitEngine struct {
	*Problem
	fitter  func() *fit.Fitter // shared
	bytes   int64              // the most that a run may take
	runs    int
	offered *pdfa.PDFA
}

func (p *Problem) fitEngines() (engines []engine) {
	const most = 64
	room := p.engineMemory() / 3                           // of the heuristics' half, the rest is the learner's
	jobs, _ := fit.Jobs(p.Sample, min(p.Jobs, most), room) // without room there are none
	fitter := sync.OnceValue(func() *fit.Fitter {
		unweighted := *p.Sample
		unweighted.Weights = nil
		return fit.New(&unweighted, fit.Options{MaxStates: cmp.Or(p.MaxStates, anySize), MaxMemory: room / int64(jobs)})
	})
	for range jobs {
		engines = append(engines, &fitEngine{Problem: p, fitter: fitter, bytes: room / int64(jobs)})
	}
	return engines
}

// runsInTurn is how many runs come to one at the size in question. Fit's own runs find most models.
const runsInTurn = 4

func (e *fitEngine) aim(bounds) (goal, bool) { return goal{}, true }

func (e *fitEngine) attempt(ctx context.Context, _ goal) (f finding, err error) {
	if err := memory.Of(ctx).Hold(e.bytes); err != nil {
		return f, err
	}
	fitter, ran := e.fitter(), false
	e.runs++
	if e.runs%runsInTurn != 0 {
		ran, err = fitter.Run(ctx)
	}
	if !ran {
		err = fitter.RunAt(ctx, e.wantedSize(e.choose(fitter.Sizes())))
	}
	if c := e.choose(fitter.Sizes()); c.Model != e.offered {
		var failure error
		e.offered = c.Model
		if f.model, failure = fitter.Lift(c); failure != nil {
			return f, failure
		}
	}
	return f, cmp.Or(err, pace.Spend(ctx, pace.Slice))
}

// choose returns the smallest candidate within the limit on errors, or else the one with fewest.
func (e *fitEngine) choose(ascending []fit.Candidate) fit.Candidate {
	best := ascending[0]
	for _, c := range ascending {
		if best.Wrong > float64(e.MaxErrors) && c.Wrong < best.Wrong {
			best = c
		}
	}
	return best
}

// wantedSize returns the size at which the next gain is to be had.
func (e *fitEngine) wantedSize(c fit.Candidate) int {
	if c.Wrong > float64(e.MaxErrors) {
		return c.States + 1 + c.States/4
	}
	return c.States - e.runs/runsInTurn%2 // in turn for fewer errors, and for fewer states
}
