package portfolio

import (
	"cmp"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
)

// The policy: the next turn goes to the engine that has been stalled least. So
// work follows gains, and engines that are all stalled share it.
//
// Refuting is different in that each size costs several times all before it. The
// engine that refuted last therefore has the lead: within a multiple of its
// earlier work it is on schedule, and that work hardly counts as a stall.

const millisecond = pace.Millisecond

// schedules is how many times its earlier work the leader may take for the next size.
const schedules = 24

// An account is what the policy knows of an engine.
type account struct {
	delay   pace.Work // it starts once the others have done so much, so that easy samples do not pay for it
	weight  pace.Work // its share among stalled engines
	lead    pace.Work // if positive, how many times that share it gets while it is on schedule
	credit  pace.Work // how much more work is on schedule
	spent   pace.Work
	stalled pace.Work // its work since it last moved a bound, less what was on schedule
}

func (a *account) charge(work pace.Work) {
	onSchedule := min(work, a.credit)
	a.credit, a.spent = a.credit-onSchedule, a.spent+work
	a.stalled += work - onSchedule + onSchedule/max(a.lead, 1)
}

// reward notes that e has moved a bound.
func reward(entries []*entry, e *entry, g gain) {
	if e.stalled = 0; g != refutation || e.lead == 0 {
		return
	}
	for _, other := range entries {
		if other.kind == exact && other != e {
			other.credit = 0
		}
	}
	e.credit = max(e.credit, schedules*e.spent)
}

// rank puts first the engine that should run next.
func rank(entries []*entry) {
	slices.SortStableFunc(entries, func(e, f *entry) int { return cmp.Compare(e.stalled/e.weight, f.stalled/f.weight) })
}

// turnLength grows with the run, since changing engines costs what is in the cache.
func turnLength(spent pace.Work) pace.Work { return min(max(spent/64, pace.Slice), 10*millisecond) }
