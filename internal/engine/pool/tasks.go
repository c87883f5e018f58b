package pool

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"

	"github.com/mcpdfa/mcpdfa/internal/accuracy"
	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/engine/fit"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// TaskMember fits milestones to a resample of the answers. The price of a description is lowered, since
// a committee should hold the rules that the answers hint at, and not only those that they already pay for.
// If it is stopped, the member has the best task so far.
func TaskMember(ctx context.Context, s *sample.Sample, rng *rand.Rand) Member {
	low, high := tune("low", 0.5), tune("high", 1)
	price := low * math.Pow(high/low, rng.Float64())
	part := s
	if rng.Float64() < tune("resample", 1) {
		part = accuracy.Resample(s, rng)
	}
	finder := fit.NewTaskFinder(part)
	priced := func(c fit.Candidate) float64 { return c.Bits + (price-1)*c.Task.TaskBits }
	best := finder.Best()
	limited, cancel := pace.Limited(ctx, 300*pace.Millisecond, pace.ErrUnwanted)
	defer cancel()
	for search := 0; search < int(tune("searches", 2)) && limited.Err() == nil && accuracy.Rows(part) > 0; search++ {
		found, _ := finder.Search(limited, best.Task, tune("effort", 1), price, rng) // its only error is that it was stopped
		for _, c := range found {
			if cmp.Less(priced(c), priced(best)) {
				best = c
			}
		}
	}
	ranks, sets := make([]pdfa.Rank, len(s.Runs)), finder.Sets().Of
	for i, run := range s.Runs {
		ranks[i] = best.Task.Ranking.Rank[best.Task.OutcomeOf(best.Task.Run(run.Word, sets))]
	}
	return NewMember(ranks, best.Task.Ranking.Order())
}
