package mcpdfa

import (
	"context"
	"errors"
	"sync"
	"sync/atomic"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/rpni"
	"github.com/mcpdfa/mcpdfa/sample"
	"github.com/mcpdfa/mcpdfa/search"
)

// A race runs the engines on one sample. One of them, the host, owns the cores
// and lends a share of its work to guests: the learner and the beam, which lower
// the upper bound, and under Auto the SAT engine.
type race struct {
	*bounds
	tree     *sample.Tree
	searcher *search.Searcher // the latest; a large sample has one for each part
	earlier  int64            // nodes of the ones before
	learnt   atomic.Bool      // the learner is done, and the beam has its place
}

const millisecond pace.Work = 1_000_000

// A guest starts only after the host has done so much work alone, so that easy
// samples do not pay for it.
const (
	learnerDelay    = 2 * millisecond
	satLearnerDelay = 20 * millisecond
	satDelay        = 10 * millisecond // of its share
)

// Shares of the host's work.
const (
	beamDivisor = 8
	satDivisor  = 32
	satLeading  = 8 // times, while SAT has made the latest advance
)

// run returns when the question is settled, or with the reason why it is not.
func (r *race) run(ctx context.Context) error {
	if r.opts.Engine == SAT {
		return r.runSAT(ctx)
	}
	err := r.runSearch(ctx)
	if errors.Is(err, ErrMemory) && r.opts.Engine == Auto {
		return r.runSAT(ctx)
	}
	return err
}

func (r *race) runSAT(ctx context.Context) error {
	learner := pace.NewGuest(ctx, satLearnerDelay, r.learn)
	defer learner.Stop()
	return r.climb(pace.Metered(ctx, learner.Lend), SAT, r.satDecider())
}

func (r *race) runSearch(ctx context.Context) error {
	jobs, lendSAT := r.opts.Jobs, func(pace.Work) {}
	switch {
	case r.opts.Engine != Auto:
	case r.opts.Solver != nil && jobs > 1: // another process cannot take turns
		jobs--
		var stop func()
		lendSAT, stop = r.satAside(ctx)
		defer stop()
	default:
		guest := pace.NewGuest(ctx, satDelay, r.helpBySAT)
		defer guest.Stop()
		lendSAT = guest.Lend
	}
	improver := pace.NewGuest(ctx, learnerDelay, r.improve)
	defer improver.Stop()
	return r.climb(pace.Metered(ctx, func(work pace.Work) {
		if r.learnt.Load() {
			improver.Lend(work / beamDivisor)
		} else {
			improver.Lend(work)
		}
		lendSAT(r.satShare(work))
	}), Search, r.searchDecider(jobs))
}

// satShare returns the SAT engine's share of some of the search's work. SAT
// rarely wins, except where prefixes are so few that each hangs on a transition or
// two: conflicts are local then, and learnt clauses pay.
func (r *race) satShare(work pace.Work) pace.Work {
	leader, lower := r.lead()
	switch {
	case leader == SAT:
		return work * satLeading
	case r.tree.Len() <= 2*lower*len(r.sample.Alphabet):
		return 2 * work
	}
	return work / satDivisor
}

// satAside starts the SAT engine on a goroutine of its own once its delay has been lent.
func (r *race) satAside(ctx context.Context) (lend func(pace.Work), stop func()) {
	ctx, cancel := context.WithCancel(ctx)
	var running sync.WaitGroup
	starter := pace.NewGuest(ctx, satDelay, func(context.Context) { running.Go(func() { r.helpBySAT(ctx) }) })
	return starter.Lend, func() { starter.Stop(); cancel(); running.Wait() }
}

// helpBySAT runs the SAT engine beside the search, which goes on alone if the formula is too large.
func (r *race) helpBySAT(ctx context.Context) {
	if err := r.climb(ctx, SAT, r.satDecider()); err != nil && !stoppedBy(ctx, err) {
		r.fail(err)
	}
}

// learn offers the evidence-driven learner's model, which it has even if it is stopped.
func (r *race) learn(ctx context.Context) {
	if r.learnt.Load() {
		return
	}
	m, err := rpni.LearnEDSM(ctx, r.tree, rpni.Options{OnePass: true})
	switch {
	case errors.Is(err, errSettled):
	case m != nil:
		r.learnt.Store(err == nil)
		r.offer(m)
	default:
		r.fail(err)
	}
}

// beamEntryBytes is about what one place in the beam costs for each state of the model.
const beamEntryBytes = 256

// improve lowers the upper bound: first by the learner, then by ever wider beams.
func (r *race) improve(ctx context.Context) {
	if r.learn(ctx); r.isLarge() {
		return
	}
	for width := 1; ctx.Err() == nil; {
		low, high := r.open()
		// A beam that may use far too many states does not notice its mistakes.
		k := min(high, 2*low)
		if low > high || int64(width)*int64(k)*beamEntryBytes > r.opts.MaxMemory/4 {
			return
		}
		none, err := r.try(ctx, k, func(ctx context.Context, k int) (*pdfa.PDFA, error) { return r.searcher.Beam(ctx, k, width) })
		if err != nil {
			if !stoppedBy(ctx, err) {
				r.fail(err)
			}
			return
		}
		if none {
			width *= 2
		}
	}
}
