package portfolio

import (
	"context"
	"math"
	"sync/atomic"

	"github.com/mcpdfa/mcpdfa/internal/base/memory"
	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/engine/merge"
	"github.com/mcpdfa/mcpdfa/sample"
)

// A searchEngine decides sizes upwards by the exact merge search.
type searchEngine struct {
	*Problem
	tree             *sample.Tree
	searcher         *merge.Searcher
	last, beforeLast effort
}

func (p *Problem) newSearch(t *sample.Tree) engine { return &searchEngine{Problem: p, tree: t} }

// orderWork is about what it takes to set up the order on a tree's classes and make a few merges, or 0 if that is too little to matter.
func orderWork(t *sample.Tree) pace.Work {
	n := float64(t.Classes.Count)
	if work := n * n * n / 64; work > float64(millisecond) {
		return pace.Work(min(work, math.MaxInt64/4))
	}
	return 0
}

// An effort is what it took to rule out a size.
type effort struct {
	k    int
	work pace.Work
}

func (e *searchEngine) aim(open bounds) (goal, bool) {
	return goal{states: nextSize(open.low.states, open.high.states, e.beforeLast, e.last)}, true
}

// firstBoundLimit caps the search's first lower bound. With a higher cap, its quadratic cost would hold up the search.
const firstBoundLimit = 1024

func (e *searchEngine) attempt(ctx context.Context, g goal) (finding, error) {
	if e.searcher == nil {
		return e.prepare(ctx)
	}
	var work atomic.Int64
	before := e.searcher.Nodes()
	m, err := e.decide(pace.Metered(ctx, func(w pace.Work) { work.Add(int64(w)) }), e.searcher, g.states)
	e.nodes.Add(e.searcher.Nodes() - before)
	if m == nil && err == nil {
		e.beforeLast, e.last = e.last, effort{g.states, pace.Work(work.Load())}
	}
	return decision(g, m, err)
}

// prepare sets up the search, and finds a first lower bound.
func (e *searchEngine) prepare(ctx context.Context) (_ finding, err error) {
	if e.searcher, err = merge.New(e.tree, merge.Options{Jobs: e.Jobs, Memory: memory.Of(ctx)}); err != nil {
		return finding{}, err
	}
	lower := e.searcher.LowerBound(ctx, firstBoundLimit)
	e.nodes.Add(e.searcher.Nodes())
	return finding{refuted: goal{states: lower - 1}}, nil
}

// skipGrowth is how many times the work of the last size the next should take. If it were smaller, the
// sizes before the final one would add much to the total. If it were larger, the search would overshoot the minimum.
const skipGrowth = 5

// A step from one size to the next is at most maxStep, and at most one for each statesPerStep states. With longer
// steps a small sample overshoots, since the work for its first sizes grows slowly and for its later ones fast.
const maxStep, statesPerStep = 4, 8

// nextSize returns the next size to try. It skips some if each size takes little more work than
// the one before. It does so only if the best model is near enough to be the minimum,
// since the search can take longer to find a model above the minimum than at it.
func nextSize(low, high int, earlier, later effort) int {
	if earlier.work < millisecond || later.work <= earlier.work || high > low+low/3 {
		return low
	}
	perSize := math.Log(float64(later.work)/float64(earlier.work)) / float64(later.k-earlier.k)
	longest := min(maxStep, low/statesPerStep)
	step := max(int(min(math.Log(skipGrowth)/perSize, float64(longest))), 1)
	if k := low + step - 1; k+step/2 < high {
		return k
	}
	return high
}
