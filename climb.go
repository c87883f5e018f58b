package mcpdfa

import (
	"context"
	"math"
	"sync/atomic"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
)

// climb decides sizes upwards from the lower bound, until none is open.
func (r *race) climb(ctx context.Context, engine Engine, decide decider) error {
	var work atomic.Int64
	ctx = pace.Metered(ctx, func(w pace.Work) { work.Add(int64(w)) })
	var last, beforeLast refutation
	for low, high := r.open(); low <= high; low, high = r.open() {
		if err := context.Cause(ctx); err != nil {
			return err
		}
		k := low
		if engine == Search && r.learnt.Load() {
			k = stride(low, high, beforeLast, last)
		}
		r.update(func() { r.k = k })
		refuted, err := r.try(ctx, k, decide)
		if err != nil {
			return err
		}
		if spent := pace.Work(work.Swap(0)); refuted {
			beforeLast, last = last, refutation{k, spent}
			r.raise(k+1, engine)
		}
	}
	return nil
}

// A refutation is what it took to rule out a size.
type refutation struct {
	k    int
	work pace.Work
}

// strideGrowth is how much dearer than the last the next size should be. Then
// all the sizes before the last add little to it.
const strideGrowth = 10

// stride returns the next size to try. Where each size costs little more than
// the one before it skips some, but only if the best model is near enough to be
// the minimum: above the minimum, a model can take longer to find than at it.
func stride(low, high int, earlier, later refutation) int {
	if earlier.work < millisecond || later.work <= earlier.work || high > low+low/3 {
		return low
	}
	perSize := math.Log(float64(later.work)/float64(earlier.work)) / float64(later.k-earlier.k)
	step := max(int(min(math.Log(strideGrowth)/perSize, 4)), 1)
	if k := low + step - 1; k+step/2 < high {
		return k
	}
	return high
}
