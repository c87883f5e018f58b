package portfolio

import (
	"cmp"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
)

// The policy decides whose turn is next. It goes to the engine that has worked least, for its
// weight, since it last moved a bound. So an engine that gains is given more work at once, and
// engines that gain nothing share the jobs by their weights. Two rules change those shares.
//
// The exact engines all work on the same size, and only the first to finish is of use. So
// the one with the least work left, by its forecast, gets nearly all of their share.
//
// Each size takes several times the work of all before it. So after a refutation the exact
// engines are "on schedule" for a multiple of the work so far, and the heuristics get little.

const millisecond = pace.Millisecond

// schedules is that multiple. If it were smaller, the heuristics would slow a proof that is
// going well. If it were larger, they would wait too long while a size is out of reach.
const schedules = 24

// sizeGrowth is how many times the work of one size the next is guessed to take. If it were
// larger, forecasts would be slow to follow the facts. If it were smaller, they would start as equal.
const sizeGrowth = 6

// maxHandicap bounds by how much a bad forecast divides an engine's share. If it were larger, an engine
// could not correct a wrong forecast. If it were smaller, the best engine would lose more to the others.
const maxHandicap = 64

// A standing is what the policy knows of an engine.
type standing struct {
	delay  pace.Work // it starts once the others have done so much, so that easy samples do not pay for it
	weight pace.Work // its share among engines that gain nothing
	lead   pace.Work // multiplies its share while it is on schedule; 0 if it never is

	// doubt is how many times slower it is guessed to be than another engine that has
	// refuted the last size. It is 0 for an engine that makes no forecast.
	doubt    float64
	forecast forecast

	credit  pace.Work // how much more work is on schedule
	spent   pace.Work
	earlier pace.Work // what it had spent at the last refutation
	stalled pace.Work // its work since it last moved a bound, scaled by the rules above
}

// need multiplies the heuristics' shares once a run is well under way. It grows if the
// best model is still far above the lower bound, and shrinks if only one goal is open.
func need(open bounds, spent pace.Work) float64 {
	const (
		underWay = 1000 * millisecond // before that, the bounds of an easy sample are far apart too
		far      = 1.5                // a nearer model may well be the minimum
		most     = 16                 // the exact engines keep a share, since the bound is wanted too
		least    = 0.15               // a model so near the bound is mostly the minimum, and only the proof is missing
	)
	ratio := float64(open.high.states+1) / float64(open.low.states)
	switch {
	case spent < underWay:
		return 1
	case open.low == open.high && open.best != nil:
		return least
	case ratio < far:
		return 1
	}
	return min(ratio*ratio*ratio, most)
}

// charge books a turn of e.
func charge(runners []*runner, e *runner, work pace.Work, need float64) {
	onSchedule := e.credit > 0
	e.credit = max(e.credit-work, 0)
	e.spent += work
	e.forecast.spend(work)
	if !onSchedule { // having refuted the last size no longer speaks for it
		e.forecast.slower = e.doubt
	}
	scaled := float64(work) / portion(runners, e)
	switch {
	case onSchedule:
		scaled /= float64(e.lead)
	case e.kind == heuristic:
		scaled /= need
	}
	e.stalled += pace.Work(scaled)
}

// portion returns the part of its weight that e can use. The engines that make forecasts divide one whole between
// them, by the inverse square of their remaining work. So of two engines, one with twice as much left gets a fifth.
func portion(runners []*runner, e *runner) float64 {
	if !e.forecasts() {
		return 1
	}
	own, sum := e.forecast.remaining(), 0.0
	for _, other := range runners {
		if other.forecasts() {
			ratio := own / other.forecast.remaining()
			sum += float64(ratio * ratio)
		}
	}
	return 1 / min(max(sum, 1), maxHandicap)
}

// forecasts reports whether e is at work, and has a forecast.
func (e *runner) forecasts() bool { return e.doubt > 0 && e.spent > 0 && !e.crowded }

// allow extends the schedule of an engine whose goal skips sizes. It grows with the
// square of their number, since each size takes longer than the one before.
func (a *standing) allow(g goal, open bounds) {
	sizes := pace.Work(g.states - open.low.states + 1)
	if a.credit > 0 && sizes > 1 {
		a.credit = max(a.credit, sizes*sizes*schedules*a.earlier-(a.spent-a.earlier))
	}
}

// reward notes that e has moved a bound.
func reward(runners []*runner, e *runner, g gain) {
	e.stalled = 0
	if g != refutation || e.kind != exact || e.lead == 0 {
		return
	}
	// If this size came late, the next will come later still.
	punctual := e.credit > 0 || e.earlier == 0 || e.spent <= schedules*max(e.earlier, millisecond)
	guess := sizeGrowth * max(e.spent-e.earlier, pace.Slice)
	for _, other := range runners {
		if other.kind != exact || other.lead == 0 {
			continue
		}
		other.credit, other.earlier = 0, other.spent
		other.forecast = forecast{guess: guess, slower: other.doubt}
		if punctual {
			other.credit = schedules * max(e.spent, millisecond)
		}
	}
	e.forecast.slower = 1
}

// rank puts first the engine that should run next.
func rank(runners []*runner) {
	slices.SortStableFunc(runners, func(e, f *runner) int { return cmp.Compare(e.stalled/e.weight, f.stalled/f.weight) })
}

// turnLength grows with the run. With shorter turns, each change of engine would
// lose more of what is in the cache. With longer ones, the engines would wait too long.
func turnLength(spent pace.Work) pace.Work {
	const turns, longest = 64, 10 * millisecond // a turn is at most this part of the work so far, and this long
	return min(max(spent/turns, pace.Slice), longest)
}
