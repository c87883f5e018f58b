package question

import (
	"math"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/sample"
)

// The cost of each kind of step, in about nanoseconds.
const (
	scanWork    pace.Work = 2    // looking at a transition or a state
	orderWork   pace.Work = 3    // looking at a pair of the order
	stepWork    pace.Work = 5    // following a transition or a comparison
	copyWork    pace.Work = 10   // copying or queueing a transition
	connectWork pace.Work = 20   // trying a target
	mergeWork   pace.Work = 40   // merging a node into another, or into a state
	visitWork   pace.Work = 100  // visiting one place in a search that keeps a hash table
	sampleWork  pace.Work = 200  // the most that one dive spends on a prefix or a comparison
	modelWork   pace.Work = 2000 // allocating a PDFA
)

// reportWork is how much work is done between two checks for a stop. It is less than a
// pace.Slice, because a whole question may take only a few of those.
const reportWork = pace.Slice / 32

func (d *draft) spend(each pace.Work, count int) { d.work += each * pace.Work(count) }

// diveWork returns an amount of work that is enough for one dive through this sample.
// Budgets are given as multiples of it, so that they grow with the sample.
func (d *builder) diveWork() pace.Work {
	return max(2*pace.Slice, sampleWork*pace.Work(d.tree.Len()+d.tree.Sample.Len()))
}

// stopped reports whether to give up: because the context has ended or memory is short,
// which also sets d.err, or because the present attempt has used up its budget.
func (d *builder) stopped() bool {
	if d.err == nil {
		unreported := d.work - d.reported
		d.err = unreported.Report(d.ctx, reportWork)
		d.reported = d.work - unreported
	}
	if d.err == nil && draftBytes(d.tree, len(d.states)) > d.maxMemory {
		d.err = pace.ErrMemory
	}
	return d.err != nil || d.work > d.deadline
}

// attempt runs a search for at most so much work, and takes back its changes if it fails.
// A failure proves that there is nothing to find, unless gaveUp is true.
func (d *builder) attempt(budget pace.Work, search func() bool) (found, gaveUp bool) {
	before := d.mark()
	d.deadline = d.work + budget
	found = !d.stopped() && search()
	if !found {
		gaveUp = d.stopped()
		d.undo(before)
	}
	d.deadline = math.MaxInt64
	return found, gaveUp
}

// Bytes of a draft with its undo logs, and of the committee's copies of it.
const (
	nodeBytes       = 200
	comparisonBytes = 40
	transitionBytes = 40 + 4*members
	pairBytes       = 20 + members
)

// draftBytes estimates the memory of a draft with so many states, and of the models drawn from it.
func draftBytes(t *sample.Tree, states int) int64 {
	n := int64(states)
	transitions := n * int64(len(t.Sample.Alphabet))
	forSample := nodeBytes*int64(t.Len()) + comparisonBytes*int64(t.Sample.Len())
	return forSample + transitionBytes*transitions + pairBytes*n*n
}
