// Package task describes a preference by milestones, such as "the office, after
// coffee and mail". It turns such a task into an automaton, into plain words,
// and into formulas of past-time LTLf.
//
// A milestone is one bit of memory. It is reached at a step where one of its
// terms holds, and is kept until one of its losing terms holds. A term is a
// conjunction of propositions of that step and of milestones as they were before
// it, and any of them may be negated. The milestones that a run has at its end decide its rank.
package task

import (
	"iter"
	"math/bits"

	"github.com/mcpdfa/mcpdfa/pdfa"
)

// MaxMilestones is the number of milestones that a Progress can hold.
const MaxMilestones = 16

// A Milestone is a number below MaxMilestones.
type Milestone uint8

// A Progress is a set of milestones.
type Progress uint16

// Only returns the set that holds just m.
func (m Milestone) Only() Progress { return 1 << m }

// Has reports whether m is in the set.
func (p Progress) Has(m Milestone) bool { return p&m.Only() != 0 }

// Len returns the number of milestones in the set.
func (p Progress) Len() int { return bits.OnesCount16(uint16(p)) }

// First returns the least milestone of a set that is not empty. The remainder spares callers a check of bounds.
func (p Progress) First() Milestone {
	return Milestone(bits.TrailingZeros16(uint16(p))) % MaxMilestones
}

// All yields the milestones of the set in ascending order.
func (p Progress) All() iter.Seq[Milestone] {
	return func(yield func(Milestone) bool) {
		for rest := p; rest != 0 && yield(rest.First()); {
			rest &= rest - 1
		}
	}
}

// A Condition asks for some milestones, and for the lack of some others.
type Condition struct{ Have, Lack Progress }

// Holds reports whether the condition is true of a set of milestones.
func (c Condition) Holds(p Progress) bool { return p&c.Have == c.Have && p&c.Lack == 0 }

// Mentions returns the milestones that the condition asks about.
func (c Condition) Mentions() Progress { return c.Have | c.Lack }

// A Term is one way to reach its owner or, if it is Losing, to lose it.
type Term struct {
	Step   pdfa.Term // on the propositions of the step
	Before Condition // on the milestones before the step
	Owner  Milestone
	Losing bool
}

// Rules say how milestones are reached and lost. No milestone may depend on
// itself, directly or through others, and each needs a term that is not losing.
type Rules struct {
	Terms []Term

	// If a term and a losing term hold at once, the milestone is reached.
	// But one of these is then lost if it was held, like a switch that is pressed again.
	Toggles Progress
}

// Milestones returns the milestones that the rules define, which are those that own a term.
func (r *Rules) Milestones() (all Progress) {
	for i := range r.Terms {
		all |= r.Terms[i].Owner.Only()
	}
	return all
}

// Reads returns the propositions that some term asks about.
func (r *Rules) Reads() (all pdfa.Set) {
	for i := range r.Terms {
		all |= r.Terms[i].Step.True | r.Terms[i].Step.False
	}
	return all
}

// Next returns the milestones after a step, given those before it.
func (r *Rules) Next(before Progress, step pdfa.Set) Progress {
	var reached, lost Progress
	for i := range r.Terms {
		t := &r.Terms[i]
		switch {
		case !t.Step.Holds(step) || !t.Before.Holds(before):
		case t.Losing:
			lost |= t.Owner.Only()
		default:
			reached |= t.Owner.Only()
		}
	}
	return r.update(before, reached, lost)
}

// update returns the milestones after a step, given those for which a term holds there, and a losing term.
func (r *Rules) update(before, reached, lost Progress) Progress {
	return before&^lost | reached&^(before&r.Toggles)
}

// Needs returns for each milestone those that its terms ask about.
func (r *Rules) Needs() (needs [MaxMilestones]Progress) {
	for i := range r.Terms {
		needs[r.Terms[i].Owner%MaxMilestones] |= r.Terms[i].Before.Mentions()
	}
	return needs
}

// AppendOrder appends the milestones, each after those that it needs. It
// reports false if there is no such order, or if one that is needed has no term.
func (r *Rules) AppendOrder(order []Milestone) ([]Milestone, bool) {
	needs, all := r.Needs(), r.Milestones()
	for done := Progress(0); done != all; {
		before := done
		for rest := all &^ done; rest != 0; rest &= rest - 1 {
			if m := rest.First(); needs[m]&^before == 0 {
				order, done = append(order, m), done|m.Only()
			}
		}
		if done == before {
			return order, false
		}
	}
	return order, true
}

// A Task divides runs into outcomes by their milestones.
type Task struct {
	Rules
	Propositions []string // what the bits of a step stand for

	// Outcomes are the leaves of a decision tree, so exactly one holds of any set of milestones.
	Outcomes []Condition
}

// An Outcome is an index into the Outcomes of a Task.
type Outcome int32

// OutcomeOf returns the outcome that holds of a set of milestones.
func (t *Task) OutcomeOf(p Progress) Outcome {
	o := Outcome(0)
	for !t.Outcomes[o].Holds(p) {
		o++
	}
	return o
}

// Run returns the milestones at the end of a word, given the set that each symbol stands for.
func (r *Rules) Run(w pdfa.Word, sets []pdfa.Set) (p Progress) {
	for _, a := range w {
		p = r.Next(p, sets[a])
	}
	return p
}
