package mcpdfa

import (
	"context"
	"errors"
	"math/rand/v2"
	"time"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/engine/pool"
	"github.com/mcpdfa/mcpdfa/sample"
)

// A Batch is the next round of a study on recorded runs.
type Batch struct {
	Pairs []RunPair

	Members int // of the committee

	// Disagreement is the share of pairs of runs that the median refit in the committee relates otherwise than the best
	// model, if all ranks are equally common. It means nothing while Trivial says that no model explains the answers yet.
	Disagreement float64
	Trivial      bool

	Cause error // why fitting the committee was stopped, or nil
}

// A RunPair is a question about two recorded runs.
type RunPair struct {
	Left, Right sample.Run
	Explores    bool   // it looks for a goal that no member has; otherwise the members disagree on it
	Votes       [4]int // the members' answers, by relation
}

// SuggestRuns picks count pairs of s.Runs to ask about next, or all that are left if there are fewer.
// No answer of s names any of them. The answers may be noisy or forced, and there may be none yet.
//
// It fits a committee of models, and picks mostly pairs on which they disagree. The others compare runs
// that no member tells apart, to find goals that no answer has shown. If ctx ends, the pairs
// are picked by the members that there are so far; if that too takes seconds, the error is the cause.
func SuggestRuns(ctx context.Context, s *sample.Sample, count int, opts FitOptions) (*Batch, error) {
	if err := s.Validate(); err != nil {
		return nil, err
	}
	switch {
	case count < 1:
		return nil, errors.New("the number of pairs must be positive")
	case len(s.Runs) < 2:
		return nil, errors.New("there must be at least two recorded runs to choose from")
	}
	rng := rand.New(rand.NewPCG(opts.Seed, uint64(s.Len()))) // each round makes up other goals
	batch, committee, err := fitCommittee(ctx, s, opts, rng)
	if err != nil {
		return nil, err
	}
	const grace = 2 * time.Second // several times what 40 pairs take
	late, cancel := pace.WithGrace(ctx, grace)
	defer cancel()
	pairs, err := pool.Choose(late, s, committee, count, rng)
	if err != nil {
		return nil, err
	}
	for _, p := range pairs {
		batch.Pairs = append(batch.Pairs, RunPair{s.Runs[p.Left], s.Runs[p.Right], p.Explores, p.Votes})
	}
	return batch, nil
}
