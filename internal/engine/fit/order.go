package fit

import (
	"math"

	"github.com/mcpdfa/mcpdfa/internal/model/preorder"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// An order is a preorder on states. It says of any two whether one is better, they are equally good, or they are incomparable.
type order = preorder.Matrix[pdfa.Relation]

// closestOrder returns the order that breaks least, as far as a local search can tell.
func (c *Scorer) closestOrder(v votes) order {
	granted := preorder.Greedy(len(v), func(p, q pdfa.State) [relations]float64 { return v[p][q] })
	// If no answer is |, the order must be total. Open pairs then get a relation that the sample has.
	fallback := pdfa.Indifferent
	if c.given(pdfa.Better) {
		fallback = pdfa.Better
	}
	for p := range pdfa.State(len(v)) {
		for q := range p {
			if !c.given(pdfa.Incomparable) && !granted.AtLeast(p, q) && !granted.AtLeast(q, p) {
				granted.Add(q, fallback, p)
			}
		}
	}
	o := preorder.NewMatrix(len(v), granted.AtLeast)
	// A rank has almost no price here, so two ranks are joined only where that breaks nothing.
	c.improve(o, v, prices{toss: 1, rank: 2 * c.total * roundingError, given: cell(c.answers)})
	return o
}

// forcedOrder joins ranks of an order step by step, and returns the order that describes forced choices most briefly.
func (c *Scorer) forcedOrder(v votes, o order) order {
	best, shortest := o, c.read(o, v, true)
	// The cheaper a toss, the more ranks join: two stay apart only if the worse one wins less than this share of their answers.
	for _, toss := range []float64{0.45, 0.4, 0.35, 0.3, 0.2, 0.1} {
		price := prices{toss: toss, rank: 1, given: cell(c.answers)}
		price.given[pdfa.Indifferent]++
		o = preorder.NewMatrix(len(v), o.AtLeast)
		c.improve(o, v, price)
		if next := c.read(o, v, true); c.Prefers(next, shortest) {
			best, shortest = o, next
		}
	}
	return best
}

// prices rate an order, in units of a broken answer of weight 1.
type prices struct {
	toss  float64 // a strict answer within a rank
	rank  float64
	given cell // positive for the relations that may hold between different states
}

// mostMovedStates bounds the searches for a better order, which take cubic time.
const mostMovedStates = 100

// improve moves single states for as long as that lowers the price.
func (c *Scorer) improve(o order, v votes, price prices) {
	tried := preorder.Moves
	if !c.given(pdfa.Incomparable) {
		tried = preorder.Raised
	}
	costs, trial := make([]cell, len(o)), make([]pdfa.Relation, len(o))
	for improved := len(o) <= mostMovedStates; improved; {
		improved = false
		for q := range pdfa.State(len(o)) {
			for x := range costs {
				costs[x] = price.of(&v[q][x])
			}
			least := price.ofRow(o[q], q, costs)
			for p := range pdfa.State(len(o)) {
				first := o.First(p)
				if p == q || first != p && first != q { // one state stands for its rank
					continue
				}
				for how := range tried {
					o.Try(trial, q, how, p)
					if cost := price.ofRow(trial, q, costs); cost < least-c.total*roundingError {
						o.SetRow(q, trial)
						least, improved = cost, true
					}
				}
			}
		}
	}
}

// of returns the price of each relation between two states, given the answers about them.
func (price prices) of(answers *cell) (costs cell) {
	for r := range costs {
		costs[r] = answers.total() - answers[r]
		if price.given[r] == 0 {
			costs[r] = math.Inf(1)
		}
	}
	costs[pdfa.Indifferent] -= (1 - price.toss) * answers.strict()
	return costs
}

// ofRow returns the price of relating q so to the other states.
func (price prices) ofRow(row []pdfa.Relation, q pdfa.State, costs []cell) (sum float64) {
	ownRank := price.rank
	for x, r := range row {
		if x == int(q) {
			continue
		}
		sum += costs[x][r]
		if r == pdfa.Indifferent {
			ownRank = 0
		}
	}
	return sum + ownRank
}
