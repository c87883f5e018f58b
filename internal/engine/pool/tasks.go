package pool

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/mcpdfa/mcpdfa/internal/accuracy"
	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/engine/fit"
	"github.com/mcpdfa/mcpdfa/internal/model/constraint"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

const (
	// The price is a factor on the length of a member's description. A resample has only
	// two thirds of the answers, so at the full price it would often lose a rule that is right.
	usualPrice = 0.8

	// A committee should also hold the rules that the answers only hint at, or nobody would ask about them again.
	// So a bold member draws a price from here up to the usual one. Below this it has a rule for nearly every answer.
	boldestPrice = 0.3

	// The first search starts from nothing, and the second adds to its result. More would make the members alike.
	searches = 2

	// memberWork is several times what those take on a few thousand answers. It bounds the time on larger studies.
	memberWork = 150 * pace.Millisecond
)

// TaskMember fits milestones to a resample of the answers. If it is stopped, the member has the best task so far.
func TaskMember(ctx context.Context, s *sample.Sample, bold bool, rng *rand.Rand) Member {
	price := usualPrice
	if bold {
		price *= math.Pow(boldestPrice/usualPrice, rng.Float64())
	}
	ctx, cancel := pace.Limited(ctx, memberWork, pace.ErrUnwanted)
	defer cancel()
	part := accuracy.Resample(s, rng)
	finder := fit.NewTaskFinder(part)
	best, least := finder.Best().Task, finder.Best().Bits
	for search := 0; search < searches && ctx.Err() == nil && constraint.Rows(part) > 0; search++ {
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
	member := NewMember(ranks, best.Ranking.Order())
	member.bold = bold
	return member
}
