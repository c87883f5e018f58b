package question

import (
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// findRival returns a consistent PDFA that is not equivalent to the guide. If it
// returns nil and d.err is nil, there is none. The draft must hold only what is forced.
//
// Follow a rival along words that reach each state of the guide. Either two of
// them meet, or they reach a copy of each state. Give every further state the role
// to which the guide leads a shortest path from the copies. Then the rival either
// orders two states otherwise than their roles, or has a transition to a state of
// the wrong role. Such a deviation involves two of those paths at most.
//
// Each deviation is tried, those that need fewest states first. One that is hard
// to decide with the given patience is put off to a more patient round, since
// another may be easy.
func (d *drafter) findRival(patience pace.Work) *pdfa.PDFA {
	r := &rivalry{drafter: d, order: d.guide.Order(), begun: d.work, turn: firstTurn * patience}
	start := d.mark()
	defer d.undo(start)
	for round := 0; d.err == nil; round++ {
		r.patience, r.unsure = patience<<min(2*round, maxDoublings), false
		if r.search(round+1) || !r.unsure {
			break
		}
		d.undo(start)
	}
	return r.rival
}

const (
	maxDoublings = 28 // keeps patience from overflowing
	firstTurn    = 64 // times the first patience: the work after which the merge search gets a turn
)

// A rivalry is a run of findRival. Its searches report whether the matter is settled.
type rivalry struct {
	*drafter
	order    *pdfa.Order // the guide's
	patience pace.Work   // for one deviation
	unsure   bool        // a deviation was put off in this round
	rival    *pdfa.PDFA

	begun, turn pace.Work // the merge search's next turn comes at their sum
}

// search tries the deviations. Once it is unsure, it leaves out those that need
// more than so many extra states.
func (d *rivalry) search(reach int) bool {
	for t := range d.transitions(0) {
		if slices.Contains(d.role[:d.size], d.expected(t)) {
			continue
		}
		for to := range pdfa.State(d.size) {
			if d.deviate(func() bool { return d.connect(t, to) }) {
				return true
			}
		}
		d.connect(t, pdfa.State(d.size))
	}
	d.propagate()
	for extra := 0; d.size+extra <= d.k && !d.stopped() && (extra <= reach || !d.unsure); extra++ {
		if d.firstPath(0, extra) {
			return true
		}
	}
	return false
}

// deviate looks for a rival with the given change. Where the sample forces little
// directly, as with long random words, deviations are slow to refute; so the merge
// search gets a turn each time that the work on them has doubled.
func (d *rivalry) deviate(change func() bool) bool {
	found, gaveUp := d.attempt(d.patience, func() bool { return change() && d.propagate() && d.complete() })
	if found {
		d.rival = d.model()
		return true
	}
	if d.unsure = d.unsure || gaveUp; d.work < d.begun+d.turn || d.stopped() {
		return false
	}
	var sure bool
	d.rival, sure = d.listFamilies(d.turn / 2)
	d.turn *= 2
	return sure
}

// firstPath looks for a deviation that takes exactly so many more states. The
// states from end on are the end of the first path, or the copies if that is empty.
func (d *rivalry) firstPath(end pdfa.State, extra int) bool {
	if d.secondPath(end, pdfa.State(d.size), 0, extra) {
		return true
	}
	if extra == 0 {
		return d.reorder(end)
	}
	return d.extend(end, func(q pdfa.State) bool { return d.firstPath(q, extra-1) })
}

// secondPath adds a path of so many states that starts at a state from end on. Then it
// sends a transition from the last state wrongly to a state from low up to high.
func (d *rivalry) secondPath(low, high, end pdfa.State, extra int) bool {
	if extra > 0 {
		return d.extend(end, func(q pdfa.State) bool { return d.secondPath(low, high, q, extra-1) })
	}
	for t := range d.transitions(end) {
		for to := low; to < high; to++ {
			if d.role[to] == d.expected(t) || d.target(t) != pdfa.NoState && d.target(t) != to {
				continue
			}
			if d.deviate(func() bool { return d.target(t) == to || d.connect(t, to) }) {
				return true
			}
		}
	}
	return false
}

// extend tries a new state behind each open transition of the states from end on.
func (d *rivalry) extend(end pdfa.State, then func(pdfa.State) bool) bool {
	before, q := d.mark(), pdfa.State(d.size)
	for t := range d.transitions(end) {
		if d.stopped() {
			break
		}
		if d.target(t) == pdfa.NoState && d.connect(t, q) {
			if (d.size < d.k || d.propagate()) && then(q) {
				return true
			}
			d.undo(before)
		}
	}
	return false
}

// reorder tries to relate a state from end on to a copy as the guide does not.
// That is enough: a state that is as good as the copy of its role is related alike to all.
func (d *rivalry) reorder(end pdfa.State) bool {
	flip := func(p, q pdfa.State) bool {
		relation := d.order.Relate(d.guide.Rank[d.role[p]], d.guide.Rank[d.role[q]])
		return d.deviate(func() bool { return d.rule(p, q, relation == pdfa.Worse || relation == pdfa.Incomparable) })
	}
	if end > 0 {
		twin := pdfa.State(slices.Index(d.role, d.role[end]))
		return flip(end, twin) || flip(twin, end)
	}
	for p := range pdfa.State(d.size) {
		for q := range pdfa.State(d.size) {
			if flip(p, q) {
				return true
			}
		}
	}
	return false
}
