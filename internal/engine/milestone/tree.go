package milestone

import (
	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/model/task"
)

// A treeBuilder divides cells by a decision tree on their milestones. As in CART, each node
// takes the split that lowers the entropy most, and subtrees that do not pay are pruned afterwards.
type treeBuilder struct {
	objective *objective
	split     float64 // the price of a split, in the objective's units

	cells  []cell
	leaves []task.Condition
	work   pace.Work
}

// cost returns the cost of the tree for some cells in bits, given the price of a split. It leaves the tree in leaves.
func (b *treeBuilder) cost(cells []cell, o *objective, splitBits float64) float64 {
	b.objective, b.split = o, splitBits/o.unit
	b.cells, b.leaves = b.cells[:0], b.leaves[:0]
	for i := range cells {
		if cells[i].words > 0 {
			b.cells = append(b.cells, cells[i])
		}
	}
	return o.unit * b.grow(b.cells, task.Condition{}, o.total, o.total.entropy())
}

// grow returns the cost of the subtree for the cells that meet a condition, given their sum and its entropy.
func (b *treeBuilder) grow(cells []cell, path task.Condition, sum counts, entropy float64) float64 {
	// A split that gains less than this share of its price seldom leads to others that make up for it.
	const leastGain = 0.5
	asLeaf, known := b.objective.leafCost(sum, entropy), len(b.leaves)
	if s := b.bestSplit(cells, sum); len(cells) > 1 && entropy-s.entropyWith-s.entropyWithout > leastGain*b.split {
		n := partition(cells, s.milestone)
		with, without := path, path
		with.Have |= s.milestone.Only()
		without.Lack |= s.milestone.Only()
		cost := b.split + b.grow(cells[:n], with, s.with, s.entropyWith)
		cost += b.grow(cells[n:], without, sum.minus(s.with), s.entropyWithout)
		if cost < asLeaf {
			return cost
		}
	}
	b.leaves = append(b.leaves[:known], path)
	return asLeaf
}

// A split divides cells into those with a milestone and those without it.
type split struct {
	milestone                   task.Milestone
	with                        counts
	entropyWith, entropyWithout float64
}

// bestSplit returns the split that leaves the least entropy. It means nothing for a single cell.
func (b *treeBuilder) bestSplit(cells []cell, sum counts) (best split) {
	const perCell, perSplit = 1, 8 // work
	var varying task.Progress
	for i := 1; i < len(cells); i++ {
		varying |= cells[i].progress ^ cells[0].progress
	}
	b.work += pace.Work(varying.Len() * (perCell*len(cells) + perSplit))
	for rest := varying; rest != 0; rest &= rest - 1 {
		m := rest.First()
		with := sumWith(cells, m)
		entropyWith, entropyWithout := with.entropy(), sum.minus(with).entropy()
		if rest == varying || entropyWith+entropyWithout < best.entropyWith+best.entropyWithout {
			best = split{m, with, entropyWith, entropyWithout}
		}
	}
	return best
}

// sumWith adds up the cells that have a milestone. It uses a mask, since a branch would be unpredictable.
func sumWith(cells []cell, m task.Milestone) (sum counts) {
	for i := range cells {
		c := &cells[i]
		mask := -(uint64(c.progress) >> (m % task.MaxMilestones) & 1)
		sum = sum.plus(counts{c.counts.a & mask, c.counts.b & mask, c.counts.c & mask, c.counts.d & mask})
	}
	return sum
}

// partition moves the cells that have a milestone to the front, and returns their number.
func partition(cells []cell, m task.Milestone) (n int) {
	for i := range cells {
		has := int(cells[i].progress >> m & 1)
		cells[i], cells[n] = cells[n], cells[i]
		n += has
	}
	return n
}
