package local

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/vector"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// TaskPrice is the Schedule's Price that suits tasks: automata in which most transitions are loops.
// At a lower price the table fills with random transitions, and at a higher one it never leaves its loops.
const TaskPrice = 1.2

// The price of a state's row is its length under an adaptive code, which starts with
// these counts for a loop and for each other target. So loops are cheap, and so is a
// target that the row has already: a task often has several events for one step.
const loopCount, otherCount = 2.0, 0.1

// The first lanes hold the table as it is, and with another initial state.
const (
	unchanged = iota
	restarted
	firstRedirected
)

// One proposal in groupOdds redirects all symbols that share a target, since one of them alone may show no gain.
const groupOdds = 6

// A neighbourhood is a table, and in each lane a random change of it.
type neighbourhood struct {
	vector.Neighbours
	initial        vector.State
	fanOut         [vector.MaxStates][vector.MaxStates]int32 // how many symbols lead from one state to another
	reached, spare []vector.State

	priced              bool
	loopCost, otherCost []float32 // of so many transitions to one target
	prices              [vector.Lanes]float32
	rng                 *rand.Rand
}

func newNeighbourhood(start Table, symbols []pdfa.Symbol, price float64, rng *rand.Rand) *neighbourhood {
	n := &neighbourhood{
		Neighbours: vector.Neighbours{Columns: make([]vector.Column, len(symbols)), States: len(start)},
		priced:     price > 0,
		loopCost:   repeatCosts(len(symbols), loopCount, price),
		otherCost:  repeatCosts(len(symbols), otherCount, price),
		rng:        rng,
	}
	for q, row := range start {
		for c, symbol := range symbols {
			n.Columns[c].Next[q] = vector.State(row[symbol])
			n.fanOut[q][row[symbol]]++
		}
	}
	n.findReached()
	return n
}

// repeatCosts returns the price of 0 to most uses of a target, less a term that all rows share.
func repeatCosts(most int, firstCount, price float64) []float32 {
	costs := make([]float32, most+1)
	for n := range most {
		costs[n+1] = costs[n] - float32(price*math.Log(float64(n)+firstCount))
	}
	return costs
}

// findReached sorts the states into those that the initial one leads to, itself first, and the spare ones.
func (n *neighbourhood) findReached() {
	var seen [vector.MaxStates]bool
	seen[n.initial] = true
	n.reached = append(n.reached[:0], n.initial)
	for i := 0; i < len(n.reached); i++ {
		for to, symbols := range n.fanOut[n.reached[i]][:n.States] {
			if symbols > 0 && !seen[to] {
				seen[to] = true
				n.reached = append(n.reached, vector.State(to))
			}
		}
	}
	n.spare = n.spare[:0]
	for q := range vector.State(n.States) {
		if !seen[q] {
			n.spare = append(n.spare, q)
		}
	}
}

func (n *neighbourhood) pick(states []vector.State) vector.State {
	return states[n.rng.IntN(len(states))]
}

func (n *neighbourhood) set(q vector.State, c column, to vector.State) {
	n.fanOut[q][n.Columns[c].Next[q]]--
	n.fanOut[q][to]++
	n.Columns[c].Next[q] = to
}

var noChange = vector.States(slices.Repeat([]vector.State{vector.NoState}, vector.Lanes))

// propose draws a change for each lane, and gives each lane's initial state.
func (n *neighbourhood) propose(initial *vector.States) {
	if len(n.spare) > 0 {
		n.renew(n.pick(n.spare))
	}
	for c := range n.Columns {
		n.Columns[c].Changed = noChange
	}
	for lane := range initial {
		initial[lane] = n.initial
	}
	initial[restarted] = vector.State(n.rng.IntN(n.States))
	for lane := firstRedirected; lane < vector.Lanes; lane++ {
		n.redirect(lane)
	}
}

// renew makes a spare state a sink or a copy of another, so that one change can put it to use.
func (n *neighbourhood) renew(q vector.State) {
	original := n.pick(n.reached)
	sink := n.rng.IntN(2) == 0
	for c := range column(len(n.Columns)) {
		to := n.Columns[c].Next[original]
		if sink || to == original {
			to = q
		}
		n.set(q, c, to)
	}
}

// redirect gives a lane another target for one transition, or for a group, and prices that.
func (n *neighbourhood) redirect(lane int) {
	q := n.pick(n.reached)
	chosen := &n.Columns[n.rng.IntN(len(n.Columns))]
	old := chosen.Next[q]
	to := vector.State(n.rng.IntN(n.States - 1))
	if to >= old {
		to++
	}
	n.Target[lane] = to
	chosen.Changed[lane] = q
	moved := int32(1)
	if n.priced && n.rng.IntN(groupOdds) == 0 {
		moved = n.fanOut[q][old]
		for c := range n.Columns {
			if n.Columns[c].Next[q] == old {
				n.Columns[c].Changed[lane] = q
			}
		}
	}
	n.prices[lane] = n.priceChange(q, old, -moved) + n.priceChange(q, to, moved)
}

// priceChange returns what it costs to have so many more transitions from one state to another.
func (n *neighbourhood) priceChange(from, to vector.State, more int32) float32 {
	costs := n.otherCost
	if from == to {
		costs = n.loopCost
	}
	return costs[n.fanOut[from][to]+more] - costs[n.fanOut[from][to]]
}

// move applies a lane's change to the table.
func (n *neighbourhood) move(lane int, initial vector.State) {
	if lane == unchanged {
		return
	}
	n.initial = initial
	for c := range column(len(n.Columns)) {
		if q := n.Columns[c].Changed[lane]; q != vector.NoState {
			n.set(q, c, n.Target[lane])
		}
	}
	n.findReached()
}

// table returns the states within reach. Symbols of the alphabet that have no column are loops.
func (n *neighbourhood) table(symbols []pdfa.Symbol, alphabet int) Table {
	t := Table{}.Padded(len(n.reached), alphabet)
	for i, q := range n.reached {
		for c, symbol := range symbols {
			t[i][symbol] = pdfa.State(slices.Index(n.reached, n.Columns[c].Next[q]))
		}
	}
	return t
}
