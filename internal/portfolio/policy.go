package portfolio

import (
	"cmp"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
)

// The policy: the next turn goes to the engine that has been stalled least, for
// its weight. So work follows gains, and engines that are all stalled share it.
//
// Refuting is different in that each size costs several times all before it. So
// the engine that refuted last is the leader. Within a multiple of its earlier
// work it is on schedule, and gets nearly everything.

const millisecond = pace.Millisecond

const (
	schedules = 24 // how many times its earlier work the leader may take for a size
	late      = 2  // the leader's share is multiplied by this once it has taken longer
	trailing  = 4  // until then, the other exact engines' shares are divided by this
)

// An account is what the policy knows of an engine.
type account struct {
	delay  pace.Work // it starts once the others have done so much, so that easy samples do not pay for it
	weight pace.Work // its share among stalled engines
	lead   pace.Work // multiplies its share while it is on schedule; 0 if it never leads

	leads   bool
	credit  pace.Work // how much more work is on schedule
	spent   pace.Work
	earlier pace.Work // what it had spent at the last refutation
	stalled pace.Work // its work since it last moved a bound, discounted by those factors
}

// need multiplies the hopeful engines' shares. It grows once a run is well under
// way, and its best model is still far above the lower bound.
func need(open bounds, spent pace.Work) pace.Work {
	ratio := float64(open.high.states+1) / float64(open.low.states)
	if spent < 1000*millisecond || ratio < 1.5 {
		return 1
	}
	return pace.Work(min(ratio*ratio*ratio, 16))
}

// charge books a turn of e.
func charge(entries []*entry, e *entry, work, need pace.Work) {
	onSchedule := e.credit > 0
	e.credit, e.spent = max(e.credit-work, 0), e.spent+work
	switch {
	case onSchedule:
		work /= e.lead
	case e.leads:
		work /= late
	case e.kind == hopeful:
		work /= need
	case slices.ContainsFunc(entries, func(f *entry) bool { return f.leads && f.credit > 0 }):
		work *= trailing
	}
	e.stalled += work
}

// allow gives an engine that skips sizes the time for each of them.
func (a *account) allow(g goal, open bounds) {
	if sizes := pace.Work(g.states - open.low.states + 1); a.credit > 0 && sizes > 1 {
		a.credit = max(a.credit, sizes*schedules*a.earlier-(a.spent-a.earlier))
	}
}

// reward notes that e has moved a bound.
func reward(entries []*entry, e *entry, g gain) {
	if e.stalled = 0; g != refutation || e.kind != exact || e.lead == 0 {
		return
	}
	// If this size came late, the next will come later still.
	punctual := e.credit > 0 || e.earlier == 0 || e.spent <= schedules*max(e.earlier, millisecond)
	for _, other := range entries {
		if other.kind == exact {
			other.leads, other.credit, other.earlier = false, 0, other.spent
		}
	}
	if e.leads = true; punctual {
		e.credit = schedules * max(e.spent, millisecond)
	}
}

// rank puts first the engine that should run next.
func rank(entries []*entry) {
	slices.SortStableFunc(entries, func(e, f *entry) int { return cmp.Compare(e.stalled/e.weight, f.stalled/f.weight) })
}

// turnLength grows with the run, since changing engines costs what is in the cache.
func turnLength(spent pace.Work) pace.Work { return min(max(spent/64, pace.Slice), 10*millisecond) }
