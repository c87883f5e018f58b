package mcpdfa

import (
	"context"
	"math/rand/v2"

	"golang.org/x/sync/errgroup"

	"github.com/mcpdfa/mcpdfa/internal/accuracy"
	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/engine/fit"
	"github.com/mcpdfa/mcpdfa/internal/engine/pool"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// The size of a committee, and the work of its slower fits. All of it together takes a few seconds on one
// core. With far fewer members, the rivals of the best model would often be missing.
const (
	taskMembers  = 32
	soberMembers = 11 // the refits that are not bold, and so count towards the disagreement
	tableMembers = 8
	bestWork     = 1500 * pace.Millisecond
	tableWork    = 400 * pace.Millisecond
)

// fitCommittee begins with the best model of all answers. The other members are fitted to resamples: mostly
// as milestones, which is quick, but if the best model is a table, then some of them by all the means of Fit.
func fitCommittee(ctx context.Context, s *sample.Sample, opts FitOptions, rng *rand.Rand) (*Batch, *pool.Committee, error) {
	limits, err := Options{MaxStates: opts.MaxStates, Jobs: opts.Jobs, MaxMemory: opts.MaxMemory}.admit(s)
	if err == nil {
		limits.Jobs, err = fit.Jobs(s, limits.Jobs, limits.MaxMemory)
	}
	if err != nil {
		return nil, nil, err
	}
	opts.MaxMemory = limits.MaxMemory / int64(limits.Jobs)
	best, err := fitWithin(ctx, bestWork, s, opts)
	if err != nil {
		return nil, nil, err
	}
	forced := s.Len() > 0 && (best.Ties == TiesForced || best.Ties == TiesLeftOut)
	tables, members := 0, make([]pool.Member, taskMembers)
	if best.Task == nil && !best.Trivial {
		tables, members = tableMembers, members[:2*tableMembers]
	}
	var group errgroup.Group
	group.SetLimit(limits.Jobs)
	members[0] = memberOf(best.Model, s.Runs)
	for i := 1; i < len(members); i++ {
		own := rand.New(rand.NewPCG(rng.Uint64(), rng.Uint64())) // so that the number of cores changes nothing
		group.Go(func() error {
			if i > tables {
				members[i] = pool.TaskMember(ctx, s, i > soberMembers, own)
				return nil
			}
			refit, err := fitWithin(ctx, tableWork, accuracy.Resample(s, own), opts)
			if err == nil {
				members[i] = memberOf(refit.Model, s.Runs)
			}
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return nil, nil, err
	}
	committee := &pool.Committee{Members: members, Forced: forced, Trivial: best.Trivial}
	return &Batch{Members: len(members), Disagreement: committee.Disagreement(), Trivial: best.Trivial, Cause: context.Cause(ctx)}, committee, nil
}

// fitWithin is Fit on one core with limited work, so that it gives the same model every time.
func fitWithin(ctx context.Context, work pace.Work, s *sample.Sample, opts FitOptions) (*Fitted, error) {
	limited, cancel := pace.Limited(ctx, work, pace.ErrUnwanted)
	defer cancel()
	opts.Jobs, opts.Progress = 1, nil
	return Fit(limited, s, opts)
}

func memberOf(m *pdfa.PDFA, runs []sample.Run) pool.Member {
	ranks := make([]pdfa.Rank, len(runs))
	for i, run := range runs {
		ranks[i] = m.RankOf(run.Word)
	}
	return pool.NewMember(ranks, m.Order())
}
