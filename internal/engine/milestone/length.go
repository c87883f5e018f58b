package milestone

import (
	"math"
	"math/bits"

	"github.com/mcpdfa/mcpdfa/internal/model/task"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// The bits that announce each part of a description. A part that occurs with the probability
// p takes -log p, so they say what tasks are expected to look like: mostly one term for each
// milestone, with one proposition, and few negations. A cheaper part is more often fitted to
// noise, and a dearer one needs more answers. That negations cost more also picks, of two
// equivalent descriptions, the one that is easier to read.
const (
	milestoneBits = 1.5 // with its first term
	termBits      = 3   // each further term
	losingBits    = 4   // each losing term
	toggleBits    = 2
	unusualBits   = 3 // a negated proposition, a second one in a term, or the lack of any
	haveBits      = 1
	lackBits      = 2
	branchBits    = 2 // a split of the tree: one bit each for its two new nodes
)

// log2s holds the logarithms of the numbers up to that of the propositions, with 0 for that of 0.
var log2s = func() (logs [pdfa.MaxPropositions + 1]float64) {
	for n := 1; n < len(logs); n++ {
		logs[n] = math.Log2(float64(n))
	}
	return logs
}()

// NamingBits returns the bits that pick so many of the propositions, in some order.
func (d *Data) NamingBits(chosen int) float64 {
	return float64(chosen) * log2s[len(d.occurring)]
}

// rulesBits returns the length of the rules. The first mention of a proposition picks
// it among all, and a later one among those in use. The terms come in an order in which
// a milestone is only mentioned after its own terms, so on average among half of the others.
func (d *Data) rulesBits(r *task.Rules) float64 {
	var sum float64
	var mentions, references int
	for i := range r.Terms {
		t := &r.Terms[i]
		positive, negative := bits.OnesCount64(uint64(t.Step.True)), bits.OnesCount64(uint64(t.Step.False))
		mentions += positive + negative
		references += t.Before.Mentions().Len()
		sum += unusualBits * float64(negative+max(positive-1, 1-positive))
		sum += haveBits*float64(t.Before.Have.Len()) + lackBits*float64(t.Before.Lack.Len())
		if t.Losing {
			sum += losingBits
		} else {
			sum += termBits
		}
	}
	milestones, used := r.Milestones().Len(), bits.OnesCount64(uint64(r.Reads()))
	sum += (milestoneBits-termBits)*float64(milestones) + toggleBits*float64(r.Toggles.Len())
	sum += d.NamingBits(used) + float64(mentions-used)*log2s[used]
	return sum + float64(references)*max(log2s[milestones]-1, 0)
}

// splitBits returns the length of one split of the tree, without the rank of the leaf that it adds.
func splitBits(milestones int) float64 { return branchBits + log2s[milestones] }
