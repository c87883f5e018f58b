package pool

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/mcpdfa/mcpdfa/internal/accuracy"
	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/engine/fit"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

const (
	// A committee should hold the rules that the answers hint at, and not only those that they pay for already.
	// So each member draws a factor on the length of its description. Below this range it has a rule for nearly every
	// answer. At the full price, all members miss a goal that only a few answers show, and nobody asks about it again.
	lowestPrice, highestPrice = 0.3, 0.9

	// A forced choice between equals looks like any other answer, so the hints are weaker and the price must be lower.
	forcedDiscount = 0.7

	// The first search starts from nothing, and the second adds to its result. More would make the members alike.
	searches = 2

	// memberWork is several times what those take on a few thousand answers. It bounds the time on larger studies.
	memberWork = 150 * pace.Millisecond
)

// TaskMember fits milestones to a resample of the answers. If it is stopped, the member has the best task so far.
func TaskMember(ctx context.Context, s *sample.Sample, forced bool, rng *rand.Rand) Member {
	price := lowestPrice * math.Pow(highestPrice/lowestPrice, rng.Float64())
	if forced {
		price *= forcedDiscount
	}
	ctx, cancel := pace.Limited(ctx, memberWork, pace.ErrUnwanted)
	defer cancel()
	part := accuracy.Resample(s, rng)
	finder := fit.NewTaskFinder(part)
	best, least := finder.Best().Task, math.Inf(1)
	for search := 0; search < searches && ctx.Err() == nil && accuracy.Rows(part) > 0; search++ {
		byReading, _ := finder.Search(ctx, best, 1, price, rng) // its only error is that it was stopped
		for _, c := range byReading {
			if bits := c.Bits + (price-1)*c.Task.TaskBits; bits < least {
				best, least = c.Task, bits
			}
		}
	}
	ranks, sets := make([]pdfa.Rank, len(s.Runs)), finder.Sets().Of
	for i, run := range s.Runs {
		ranks[i] = best.Ranking.Rank[best.OutcomeOf(best.Run(run.Word, sets))]
	}
	return NewMember(ranks, best.Ranking.Order())
}
