package milestone

import (
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/base/vector"
	"github.com/mcpdfa/mcpdfa/internal/model/task"
)

// A treeBuilder divides the words by a decision tree on the milestones that they end with. As in CART, each
// node takes the split that lowers the entropy most, and subtrees that do not pay are pruned afterwards.
type treeBuilder struct {
	objective  *objective
	histories  *[task.MaxMilestones]*history
	milestones task.Progress
	split      float64 // the price of a split, in the objective's units

	nodes  [task.MaxMilestones + 1]node // those on the path from the root, by depth
	splits []split
	leaves []task.Condition
	work   pace.Work // not yet reported
}

// A node holds the words that meet a condition.
type node struct {
	path    task.Condition
	key     key // of the histories on that path
	words   wordSet
	sum     counts
	entropy float64                    // of sum
	with    [task.MaxMilestones]counts // for each milestone that the path leaves open: the sum of the words that have it
}

// A split divides the words of a node into those with some milestone and those without it.
type split struct {
	key                         key    // of the node and the milestone's history
	with                        counts // the sum of the first part
	entropyWith, entropyWithout float64
}

// cachedSplits is how many splits are remembered. A move changes few milestones, so most splits are those of
// the tree before. This is enough for several trees, and a larger cache would push the rows out of the processor's.
const cachedSplits = 1 << 9

func newTreeBuilder(e *evaluator) *treeBuilder {
	b := &treeBuilder{histories: &e.trial, splits: make([]split, cachedSplits)}
	everyWord := vector.Row{vector.Negated, vector.Negated, vector.Negated, vector.Negated} // a bit that has no word has no weight
	for depth := range b.nodes {
		b.nodes[depth].words = slices.Repeat(wordSet{everyWord}, len(e.blocks))
	}
	return b
}

func (b *treeBuilder) setObjective(o *objective) {
	b.objective = o
	b.nodes[0].sum, b.nodes[0].entropy = o.total, o.total.entropy()
	clear(b.splits)
}

// cost returns the cost in bits of the tree for the evaluator's last trial, given its
// milestones and the price of a split. It leaves the tree in leaves.
func (b *treeBuilder) cost(milestones task.Progress, splitBits float64) float64 {
	b.milestones, b.split, b.leaves = milestones, splitBits/b.objective.unit, b.leaves[:0]
	return b.objective.unit * b.grow(0, false)
}

// grow returns the cost of the subtree of the node at some depth. If it is
// the second child of its parent, it still holds the sums of the first.
func (b *treeBuilder) grow(depth int, second bool) float64 {
	// A split that gains less than this share of its price seldom leads to others that make up for it.
	const leastGain = 0.5
	n := &b.nodes[depth]
	asLeaf, known := b.objective.leafCost(n.sum, n.entropy), len(b.leaves)
	if m, s := b.bestSplit(depth, second); n.entropy-s.entropyWith-s.entropyWithout > leastGain*b.split {
		child := &b.nodes[depth+1]
		child.descend(n, m, b.histories[m], vector.Plain)
		child.sum, child.entropy = s.with, s.entropyWith
		cost := b.split + b.grow(depth+1, false)
		child.descend(n, m, b.histories[m], vector.Negated)
		child.sum, child.entropy = n.sum.minus(s.with), s.entropyWithout
		if cost += b.grow(depth+1, true); cost < asLeaf {
			return cost
		}
	}
	b.leaves = append(b.leaves[:known], n.path)
	return asLeaf
}

// bestSplit fills in a node's sums, and returns the split that leaves the least entropy. If none lowers it, the result gains nothing.
// The words of a second child need no weighing, since it has what the first one left of the parent's sums.
func (b *treeBuilder) bestSplit(depth int, second bool) (best task.Milestone, _ split) {
	const perLookup, perEntropies = 4, 12 // work
	n := &b.nodes[depth]
	least := split{entropyWith: n.entropy}
	for open := b.milestones &^ n.path.Mentions(); open != 0; open &= open - 1 {
		m := open.First()
		k := mix(n.key, b.histories[m].key)
		s := &b.splits[k%cachedSplits]
		if s.key != k {
			if second {
				s.with = b.nodes[depth-1].with[m].minus(n.with[m])
			} else {
				s.with = b.objective.weigh(n.words, b.histories[m].atEnd)
				b.work += b.objective.weighingWork()
			}
			s.key, s.entropyWith, s.entropyWithout = k, s.with.entropy(), n.sum.minus(s.with).entropy()
			b.work += perEntropies
		}
		n.with[m] = s.with
		if s.entropyWith+s.entropyWithout < least.entropyWith+least.entropyWithout {
			best, least = m, *s
		}
		b.work += perLookup
	}
	return best, least
}

// descend makes n the child of a node that has milestone m or, if flip is Negated, the one that lacks it.
func (n *node) descend(parent *node, m task.Milestone, h *history, flip uint64) {
	n.path, n.key = parent.path, parent.key+mix(h.key, key(flip))
	if flip == vector.Plain {
		n.path.Have |= m.Only()
	} else {
		n.path.Lack |= m.Only()
	}
	for i := range n.words {
		x, y, to := &parent.words[i], &h.atEnd[i], &n.words[i]
		to[0], to[1], to[2], to[3] = x[0]&(y[0]^flip), x[1]&(y[1]^flip), x[2]&(y[2]^flip), x[3]&(y[3]^flip)
	}
}
