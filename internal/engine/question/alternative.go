package question

import (
	"iter"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// An alternative is a consistent PDFA that is not equivalent to the hypothesis. This file
// finds one, or proves that there is none.
//
// Take words that reach each state of the hypothesis, and follow them in an alternative.
// Either two of them end in one state, or they reach a copy of each state of the hypothesis.
// Reach every further state by a shortest path from the copies, and call the state at the end of the
// same path in the hypothesis its image. If all transitions led to states of the right image, and all
// states were ordered as their images are, the two PDFAs would be equivalent. So an alternative
// has a deviation: one wrong transition or one wrong pair of the order, at the end of at most two such paths.
//
// The search adds each possible deviation to the draft in turn, and tries to complete it. Some
// deviations are far harder to decide than others, so it works in rounds with a growing budget
// (iterative deepening), and puts off a deviation that exceeds its share.

const (
	maxDoublings = 28 // keeps a budget from overflowing

	// firstTurn is the work, in first budgets, after which the merge search gets a turn. An earlier turn
	// slows down the late questions of an interview, and a later one the proofs on samples of random words.
	firstTurn = 64
)

// findAlternative returns an alternative. If it returns nil and d.err is nil, there is none.
// The draft must hold only what is forced. The budget is that for one deviation in the first round.
func (d *builder) findAlternative(budget pace.Work) *pdfa.PDFA {
	s := &deviationSearch{builder: d, ranks: d.hypothesis.Order(), leastBudget: budget / 4, begun: d.work, turn: firstTurn * budget}
	start := d.mark()
	defer d.undo(start)
	for round := 0; d.err == nil; round++ {
		s.budget = budget << min(2*round, maxDoublings)
		s.putOff = 0
		if s.search(round+1) || s.putOff == 0 {
			break
		}
		d.undo(start)
	}
	return s.alternative
}

// A deviationSearch is one call of findAlternative. Its methods report whether the search
// is over: they have found an alternative, or the merge search has shown that there is none.
type deviationSearch struct {
	*builder
	ranks       *pdfa.Order // of the hypothesis
	alternative *pdfa.PDFA

	budget      pace.Work // for the first hard deviation of this round
	leastBudget pace.Work // for any deviation, so that an easy one is never put off
	putOff      int       // deviations that this round has left undecided

	begun, turn pace.Work // the merge search's next turn comes at their sum
}

// search tries the deviations, those that need fewest further states first. Once
// it has put one off, it leaves out those that need more than reach states.
func (d *deviationSearch) search(reach int) bool {
	// Make a copy of each state of the hypothesis. The deviation here is that two copies are one state.
	for t := range d.transitions(0) {
		if slices.Contains(d.image[:d.size], d.expected(t)) {
			continue
		}
		for to := range pdfa.State(d.size) {
			if d.deviate(func() bool { return d.connect(t, to) }) {
				return true
			}
		}
		d.connect(t, d.newState())
	}
	d.propagate()
	for extra := 0; d.size+extra <= d.k && !d.stopped(); extra++ {
		if d.putOff > 0 && extra > reach {
			break
		}
		if d.firstPath(0, extra) {
			return true
		}
	}
	return false
}

// deviate looks for an alternative that has the given change.
//
// Hard deviations mostly fail for one and the same reason, so that deciding the first makes the others
// easy. Each one that a round puts off therefore lowers the budget for the next.
//
// Where the sample forces little directly, as with many random words, the merge search
// is faster. So it gets a turn each time that the work on deviations has doubled.
func (d *deviationSearch) deviate(change func() bool) (over bool) {
	budget := max(d.budget/pace.Work(1+4*d.putOff), d.leastBudget)
	found, gaveUp := d.attempt(budget, func() bool { return change() && d.solve() })
	if found {
		d.alternative = d.model()
		return true
	}
	if gaveUp {
		d.putOff++
	}
	if d.work < d.begun+d.turn || d.stopped() {
		return false
	}
	d.alternative, over = d.listFamilies(d.turn / d.mergeDivisor())
	d.turn *= 2
	return over
}

// mergeDivisor returns how many times more work the deviations get than the merge search. That is quick on
// samples with many words for each transition, but only a drag on those of an interview, which have about three.
func (d *deviationSearch) mergeDivisor() pace.Work {
	const manyWords, least, most = 16, 2, 16
	transitions := d.hypothesis.States() * d.symbols
	return pace.Work(min(max(least*manyWords*transitions/(1+len(d.tree.Node)), least), most))
}

// firstPath tries the deviations that take exactly extra more states, by adding some of them to the first path.
// That path ends in the state end. If it is empty so far, end is 0, and the path may start at any copy.
func (d *deviationSearch) firstPath(end pdfa.State, extra int) bool {
	if d.secondPath(end, d.newState(), 0, extra) {
		return true
	}
	if extra == 0 {
		return d.reorder(end)
	}
	return d.extend(end, func(q pdfa.State) bool { return d.firstPath(q, extra-1) })
}

// secondPath adds extra more states to the second path, whose end is given as for firstPath. Then it tries
// the wrong transitions from there to the end of the first path: to the states from low up to high.
func (d *deviationSearch) secondPath(low, high, end pdfa.State, extra int) bool {
	if extra > 0 {
		return d.extend(end, func(q pdfa.State) bool { return d.secondPath(low, high, q, extra-1) })
	}
	for t := range d.busiestFirst(end) {
		for to := low; to < high; to++ {
			if d.image[to] != d.expected(t) && d.redirect(t, to) {
				return true
			}
		}
	}
	return false
}

// redirect tries the deviation that a transition leads to a state. If that is refuted, the draft
// keeps the fact. Once only one target is left the transition is fixed, which helps with all later deviations.
func (d *deviationSearch) redirect(t pdfa.Transition, to pdfa.State) bool {
	if !d.open(t) {
		return d.target(t) == to && d.deviate(func() bool { return true })
	}
	putOff := d.putOff
	if d.deviate(func() bool { return d.connect(t, to) }) {
		return true
	}
	if d.putOff > putOff {
		return false
	}
	d.exclude(t, to)
	if d.size == d.k {
		if targets := d.fitting(t, 2); len(targets) == 1 {
			d.connect(t, targets[0])
		}
	}
	return false
}

// busiestFirst yields the transitions of the states from first on, each time the one at which most evidence waits.
func (d *builder) busiestFirst(first pdfa.State) iter.Seq[pdfa.Transition] {
	return func(yield func(pdfa.Transition) bool) {
		left := slices.Collect(d.transitions(first))
		for anyWait := true; len(left) > 0; left = left[1:] {
			if anyWait {
				d.spend(scanWork, len(left))
				best := 0
				for i, t := range left {
					if d.evidenceAt(t) > d.evidenceAt(left[best]) {
						best = i
					}
				}
				left[0], left[best] = left[best], left[0]
				anyWait = d.pending(left[0])
			}
			if !yield(left[0]) {
				return
			}
		}
	}
}

// extend tries a new state behind each open transition of the states from end on, and goes on from it with then.
func (d *deviationSearch) extend(end pdfa.State, then func(pdfa.State) bool) bool {
	before := d.mark()
	q := d.newState()
	for t := range d.transitions(end) {
		if d.stopped() {
			break
		}
		if !d.open(t) || !d.connect(t, q) {
			continue
		}
		feasible := d.size < d.k || d.propagate() // while there is room for a new state, propagation finds little
		if feasible && then(q) {
			return true
		}
		d.undo(before)
	}
	return false
}

// reorder tries the deviations in the order. For the end of a path, it is enough to compare it with the copy
// that has the same image: if the two are equally good, they relate alike to all other states.
func (d *deviationSearch) reorder(end pdfa.State) bool {
	if end > 0 {
		first := pdfa.State(slices.Index(d.image, d.image[end]))
		return d.flip(end, first) || d.flip(first, end)
	}
	for p := range pdfa.State(d.size) {
		for q := range pdfa.State(d.size) {
			if d.flip(p, q) {
				return true
			}
		}
	}
	return false
}

// flip tries the opposite of what the hypothesis says on whether p is at least as good as q.
func (d *deviationSearch) flip(p, q pdfa.State) bool {
	rank := d.hypothesis.Rank
	relation := d.ranks.Relate(rank[d.image[p]], rank[d.image[q]])
	atLeast := relation == pdfa.Better || relation == pdfa.Indifferent
	return d.deviate(func() bool {
		if atLeast {
			return d.order.Deny(p, q)
		}
		return d.order.Grant(p, q)
	})
}
