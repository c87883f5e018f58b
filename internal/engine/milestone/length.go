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
// noise, and a more costly one needs more answers. That negations cost more also picks, of two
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

// tieBits, times the square of a term's literals, decides between descriptions that are otherwise equally long.
// Two short terms read better than a long one and a bare one. It is too small to outweigh any evidence.
const tieBits = 0.01

// log2s holds the logarithms of the numbers up to that of the propositions, with 0 for that of 0.
var log2s = func() (logs [pdfa.MaxPropositions + 1]float64) {
	for n := 1; n < len(logs); n++ {
		logs[n] = math.Log2(float64(n))
	}
	return logs
}()

// A description starts with the tree, and defines each milestone where it is first mentioned. So
// only a later mention has to name a milestone, and a chain of goals is cheap. Likewise the first
// mention of a proposition picks it among those that are still unused, and a later one among those in use.

// rulesBits returns the length of the rules, if every milestone that they mention is defined within them.
func (d *Data) rulesBits(r *task.Rules) float64 {
	var sum float64
	var mentions, references int
	var all, mentioned task.Progress
	var reads pdfa.Set
	for i := range r.Terms {
		t := &r.Terms[i]
		sum += kindBits(t)
		mentions += bits.OnesCount64(uint64(t.Step.True | t.Step.False))
		references += t.Before.Mentions().Len()
		all, mentioned, reads = all|t.Owner.Only(), mentioned|t.Before.Mentions(), reads|t.Step.True|t.Step.False
	}
	used := bits.OnesCount64(uint64(reads))
	for earlier := range used {
		sum += log2s[len(d.occurring)-earlier]
	}
	sum += float64(mentions-used)*log2s[used] + float64(references-mentioned.Len())*log2s[all.Len()]
	return sum + (milestoneBits-termBits)*float64(all.Len()) + toggleBits*float64(r.Toggles.Len())
}

// kindBits returns the bits that announce a term and the kinds of its literals.
func kindBits(t *task.Term) float64 {
	positive, negative := bits.OnesCount64(uint64(t.Step.True)), bits.OnesCount64(uint64(t.Step.False))
	sum := unusualBits * float64(negative+max(positive-1, 1-positive))
	sum += haveBits*float64(t.Before.Have.Len()) + lackBits*float64(t.Before.Lack.Len())
	literals := float64(positive + negative + t.Before.Mentions().Len())
	sum += tieBits * literals * literals
	if t.Losing {
		return sum + losingBits
	}
	return sum + termBits
}

// taskBits returns the length of a canonical task, without the ranks of its outcomes.
func (d *Data) taskBits(t *task.Task) float64 {
	all, splits := t.Milestones(), len(t.Outcomes)-1
	definedInTree := all
	for _, needed := range t.Needs() {
		definedInTree &^= needed
	}
	return d.rulesBits(&t.Rules) + branchBits*float64(splits) + float64(splits-definedInTree.Len())*log2s[all.Len()]
}

// splitBits returns what the search charges for a split of the tree, without the rank of the leaf that it
// adds. The price must be the same for all splits, so it takes half of them to define their milestone.
func splitBits(milestones int) float64 { return branchBits + log2s[milestones]/2 }
