package mcpdfa

import (
	"context"
	"math/rand/v2"

	"github.com/mcpdfa/mcpdfa/internal/accuracy"
	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/engine/pool"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// fitCommittee fits the answers, and then resamples of them, each with limited work.
func fitCommittee(ctx context.Context, s *sample.Sample, opts FitOptions, rng *rand.Rand) (*Batch, *pool.Committee, error) {
	const members, work = 12, 300 * pace.Millisecond
	batch, committee := &Batch{}, &pool.Committee{}
	for part := s; len(committee.Members) < members && batch.Cause == nil; part = accuracy.Resample(s, rng) {
		limited, cancel := pace.Limited(ctx, work, pace.ErrUnwanted)
		f, err := Fit(limited, part, opts)
		cancel()
		if err != nil {
			return nil, nil, err
		}
		if part == s {
			batch.Trivial, committee.Forced = f.Trivial, f.Ties == TiesForced || f.Ties == TiesLeftOut
		}
		committee.Members = append(committee.Members, memberOf(f.Model, s.Runs))
		batch.Cause = context.Cause(ctx)
	}
	batch.Members, batch.Disagreement = len(committee.Members), committee.Disagreement()
	return batch, committee, nil
}

func memberOf(m *pdfa.PDFA, runs []sample.Run) pool.Member {
	ranks := make([]pdfa.Rank, len(runs))
	for i, run := range runs {
		ranks[i] = m.RankOf(run.Word)
	}
	return pool.NewMember(ranks, m.Order())
}
