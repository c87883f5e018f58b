package task

import (
	"cmp"
	"slices"
)

// Canonical returns the same task without the milestones on which no outcome depends. The others are
// numbered from 0, each after those that it needs, and otherwise by their propositions. Outcomes keep their order.
func (t *Task) Canonical() *Task {
	var number [MaxMilestones]Milestone
	var numbered Progress
	renumber := func(p Progress) (renumbered Progress) {
		for m := range (p & numbered).All() {
			renumbered |= number[m].Only()
		}
		return renumbered
	}
	c := &Task{Propositions: t.Propositions}
	for i, m := range t.readingOrder() {
		number[m] = Milestone(i)
		numbered |= m.Only()
	}
	for _, term := range t.Terms {
		if numbered.Has(term.Owner) {
			term.Owner, term.Before = number[term.Owner], Condition{renumber(term.Before.Have), renumber(term.Before.Lack)}
			c.Terms = append(c.Terms, term)
		}
	}
	slices.SortFunc(c.Terms, func(a, b Term) int { return cmp.Or(cmp.Compare(a.Owner, b.Owner), compareTerms(a, b)) })
	c.Terms, c.Toggles = slices.Compact(c.Terms), renumber(t.Toggles)
	for _, o := range t.Outcomes {
		c.Outcomes = append(c.Outcomes, Condition{renumber(o.Have), renumber(o.Lack)})
	}
	return c
}

// readingOrder lists the milestones on which an outcome depends. It goes depth first from
// those that no other needs, so that the steps towards one goal stand together.
func (t *Task) readingOrder() (order []Milestone) {
	needs := t.Needs()
	terms := slices.SortedFunc(slices.Values(t.Terms), compareTerms)
	var listed Progress
	var list func(Progress)
	list = func(wanted Progress) {
		for _, term := range terms {
			if m := term.Owner; wanted.Has(m) && !listed.Has(m) {
				listed |= m.Only()
				list(needs[m])
				order = append(order, m)
			}
		}
	}
	for _, o := range t.Outcomes {
		list(o.Mentions())
	}
	var needed Progress
	for _, m := range order {
		needed |= needs[m]
	}
	goals := listed &^ needed
	listed, order = 0, nil
	list(goals)
	return order
}

// compareTerms puts losing terms last, and otherwise follows the order of the propositions.
func compareTerms(a, b Term) int {
	if a.Losing != b.Losing {
		if a.Losing {
			return 1
		}
		return -1
	}
	return cmp.Or(
		cmp.Compare(a.Step.True, b.Step.True), cmp.Compare(a.Step.False, b.Step.False),
		cmp.Compare(a.Before.Have, b.Before.Have), cmp.Compare(a.Before.Lack, b.Before.Lack),
	)
}
