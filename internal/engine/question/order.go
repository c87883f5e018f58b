package question

import (
	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// A ruling says whether one state of a draft is at least as good as another.
// Grants are kept transitive, so the granted pairs are the draft's least order.
type ruling uint8

const (
	undecided ruling = iota
	granted
	denied
)

func (d *draft) ruling(p, q pdfa.State) *ruling {
	if q <= p {
		return &d.states[p].over[q]
	}
	return &d.states[q].under[p]
}

// relate makes "p relation q" hold. Like rule, it may leave changes to undo if it fails.
func (d *draft) relate(p pdfa.State, relation pdfa.Relation, q pdfa.State) bool {
	return d.rule(p, q, relation == pdfa.Indifferent || relation == pdfa.Better) &&
		d.rule(q, p, relation == pdfa.Indifferent || relation == pdfa.Worse)
}

// rule grants or denies that p is at least as good as q, and reports whether that is possible.
func (d *draft) rule(p, q pdfa.State, atLeast bool) bool {
	switch r := d.ruling(p, q); {
	case *r != undecided:
		return atLeast == (*r == granted)
	case !atLeast:
		d.rulingLog.set(r, denied)
		return true
	}
	for x := range pdfa.State(d.size) {
		if d.work += 3; *d.ruling(x, p) != granted {
			continue
		}
		d.work += pace.Work(3 * d.size)
		for y := range pdfa.State(d.size) {
			if *d.ruling(q, y) == granted {
				if *d.ruling(x, y) == denied {
					return false
				}
				d.rulingLog.set(d.ruling(x, y), granted)
			}
		}
	}
	return true
}
