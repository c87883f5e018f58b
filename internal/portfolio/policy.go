package portfolio

import (
	"cmp"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
)

const millisecond pace.Work = 1_000_000

// An account is what the policy knows of an engine.
type account struct {
	delay   pace.Work // what it takes the engine to get going
	doubt   pace.Work
	stalled pace.Work // its work since it last moved a bound
}

func (a *account) charge(work pace.Work) { a.stalled += work }

func (a *account) gain() { a.stalled = 0 }

// outlook guesses how much more work the engine needs to move a bound.
func (a *account) outlook() pace.Work { return a.delay + a.doubt*a.stalled }

// rank puts first the engine with the best outlook.
func rank(entries []*entry) {
	slices.SortStableFunc(entries, func(e, f *entry) int { return cmp.Compare(e.outlook(), f.outlook()) })
}

// turnLength grows with the run, since changing engines costs what is in the cache.
func turnLength(spent pace.Work) pace.Work { return min(max(spent/32, pace.Slice), 10*millisecond) }
