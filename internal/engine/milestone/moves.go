package milestone

import (
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/model/task"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// maxTerms bounds the rules. Longer ones would be no description that a person can check.
const maxTerms = 40

// An editor makes random moves on rules. A move may leave them ill formed, which tidy then reports.
type editor struct {
	task.Rules
	data *Data
	rng  *rand.Rand
}

// moves lists each move with its weight. Those that add a milestone are the most
// frequent, since they must hit one of many propositions and one of many places.
var moves = []struct {
	weight int
	apply  func(*editor)
}{
	{6, (*editor).addMilestone},
	{6, (*editor).insertBefore},
	{4, (*editor).insertAfter},
	{2, (*editor).copyMilestone},
	{4, (*editor).dropMilestone},
	{1, (*editor).joinMilestones},
	{4, (*editor).replaceProposition},
	{2, (*editor).swapPropositions},
	{4, (*editor).addProposition},
	{1, (*editor).forbidEverywhere},
	{4, (*editor).addReference},
	{3, (*editor).replaceReference},
	{4, (*editor).removeLiteral},
	{3, (*editor).addTerm},
	{3, (*editor).addLosingTerm},
	{2, (*editor).removeTerm},
}

// movesByLot holds each move as often as its weight says.
var movesByLot = func() (lots []func(*editor)) {
	for _, move := range moves {
		lots = append(lots, slices.Repeat([]func(*editor){move.apply}, move.weight)...)
	}
	return lots
}()

// change makes the editor's rules a random neighbour of others, and reports whether its terms are well formed.
func (e *editor) change(from *task.Rules) bool {
	e.Terms, e.Toggles = append(e.Terms[:0], from.Terms...), from.Toggles
	if len(e.Terms) == 0 {
		e.addMilestone()
	} else {
		movesByLot[e.rng.IntN(len(movesByLot))](e)
	}
	return e.tidy()
}

// tidy clears a toggle that has no effect. It reports false if a term can never
// hold, has a literal that says nothing, or belongs to no milestone that can be reached.
func (e *editor) tidy() bool {
	var reachable, losable task.Progress
	for i := range e.Terms {
		t := &e.Terms[i]
		all := t.Step.True | t.Step.False
		redundant := e.data.exclusive && t.Step.True != 0 && all&(all-1) != 0
		if redundant || t.Step.True&t.Step.False != 0 || t.Before.Have&t.Before.Lack != 0 || t.Owner >= task.MaxMilestones {
			return false
		}
		if t.Losing {
			losable |= t.Owner.Only()
		} else {
			reachable |= t.Owner.Only()
		}
	}
	e.Toggles &= losable
	return losable&^reachable == 0 && len(e.Terms) <= maxTerms
}

// oneIn reports true once in n times.
func (e *editor) oneIn(n int) bool { return e.rng.IntN(n) == 0 }

// term returns a random term. The pointer is valid until a term is added or removed.
func (e *editor) term() *task.Term { return &e.Terms[e.rng.IntN(len(e.Terms))] }

// milestone returns a random milestone as a set.
func (e *editor) milestone() task.Progress { return e.term().Owner.Only() }

// unused returns a milestone that has no term, or MaxMilestones if there is none.
func (e *editor) unused() task.Milestone {
	return task.Milestone(bits.TrailingZeros16(uint16(^e.Milestones())))
}

// proposition returns a random proposition as a set. A third are among those
// in use, which would otherwise be hard to hit where most are irrelevant.
func (e *editor) proposition() pdfa.Set {
	if used := e.Reads(); used != 0 && e.oneIn(3) {
		return OneOf(used, e.rng)
	}
	return e.data.occurring[e.rng.IntN(len(e.data.occurring))]
}

// OneOf returns a set that holds one random member of another, or the empty set if that is empty.
func OneOf[Set pdfa.Set | task.Progress](set Set, rng *rand.Rand) Set {
	for skip := rng.IntN(max(bits.OnesCount64(uint64(set)), 1)); skip > 0; skip-- {
		set &= set - 1
	}
	return set & -set
}

// newTerm returns a term of a new milestone with one random proposition.
func (e *editor) newTerm() task.Term {
	return task.Term{Step: pdfa.Term{True: e.proposition()}, Owner: e.unused()}
}

// redirect replaces each mention of a milestone by the mention of others.
func (e *editor) redirect(from, to task.Progress) {
	for i := range e.Terms {
		before := &e.Terms[i].Before
		if before.Have&from != 0 {
			before.Have = before.Have&^from | to
		}
		if before.Lack&from != 0 {
			before.Lack = before.Lack&^from | to
		}
	}
}

// addMilestone adds one that stands alone, or comes after or before another.
func (e *editor) addMilestone() {
	t := e.newTerm()
	if len(e.Terms) > 0 && e.oneIn(2) {
		t.Before.Have = e.milestone()
	}
	if len(e.Terms) > 0 && e.oneIn(4) {
		t.Before.Lack = e.milestone()
	}
	e.Terms = append(e.Terms, t)
}

// insertBefore gives a term a new prerequisite, which takes over all, one or none of the old ones.
func (e *editor) insertBefore() {
	t, later := e.newTerm(), e.term()
	switch e.rng.IntN(3) {
	case 0:
		t.Before.Have = later.Before.Have
	case 1:
		t.Before.Have = OneOf(later.Before.Have, e.rng)
	}
	later.Before.Have = later.Before.Have&^t.Before.Have | t.Owner.Only()
	e.Terms = append(e.Terms, t)
}

// insertAfter adds a milestone that needs one or two others, and takes their place in all terms.
func (e *editor) insertAfter() {
	t := e.newTerm()
	t.Before.Have = e.milestone()
	if e.oneIn(4) {
		t.Before.Have |= e.milestone()
	}
	e.redirect(t.Before.Have, t.Owner.Only())
	e.Terms = append(e.Terms, t)
}

// copyMilestone adds a milestone whose term differs from an old term in one literal.
func (e *editor) copyMilestone() {
	t := *e.term()
	t.Owner, t.Losing = e.unused(), false
	if e.oneIn(2) {
		t.Step.True = e.proposition()
	} else {
		e.mention(&t, e.milestone())
	}
	e.Terms = append(e.Terms, t)
}

// dropMilestone removes one, and mostly hands its prerequisites on to the terms that needed it.
func (e *editor) dropMilestone() {
	t := *e.term()
	e.Terms = slices.DeleteFunc(e.Terms, func(u task.Term) bool { return u.Owner == t.Owner })
	if e.oneIn(4) {
		t.Before.Have = 0
	}
	e.redirect(t.Owner.Only(), t.Before.Have)
}

// joinMilestones gives all terms of one milestone to another.
func (e *editor) joinMilestones() {
	from, to := e.term().Owner, e.term().Owner
	for i := range e.Terms {
		if e.Terms[i].Owner == from {
			e.Terms[i].Owner = to
		}
	}
	e.redirect(from.Only(), to.Only())
}

func (e *editor) replaceProposition() {
	step := &e.term().Step
	if old := OneOf(step.True|step.False, e.rng); step.False&old != 0 {
		step.False = step.False&^old | e.proposition()
	} else {
		step.True = step.True&^old | e.proposition()
	}
}

func (e *editor) swapPropositions() {
	t, u := e.term(), e.term()
	t.Step, u.Step = u.Step, t.Step
}

// addProposition makes a term stricter, mostly by a negated proposition.
func (e *editor) addProposition() {
	if step := &e.term().Step; e.oneIn(3) {
		step.True |= e.proposition()
	} else {
		step.False |= e.proposition()
	}
}

// forbidEverywhere adds a negated proposition to all terms that lack it, as in "nothing counts
// in the rain". If some term has it already, half of the moves remove it from all instead.
func (e *editor) forbidEverywhere() {
	p := e.proposition()
	remove := slices.ContainsFunc(e.Terms, func(t task.Term) bool { return t.Step.False&p != 0 }) && e.oneIn(2)
	for i := range e.Terms {
		if step := &e.Terms[i].Step; remove {
			step.False &^= p
		} else {
			step.False |= p &^ step.True
		}
	}
}

// mention makes a term need a milestone, or its lack.
func (e *editor) mention(t *task.Term, m task.Progress) {
	if e.oneIn(2) {
		t.Before.Have |= m
	} else {
		t.Before.Lack |= m
	}
}

func (e *editor) addReference() { e.mention(e.term(), e.milestone()) }

func (e *editor) replaceReference() {
	before := &e.term().Before
	if old := OneOf(before.Mentions(), e.rng); before.Lack&old != 0 {
		before.Lack = before.Lack&^old | e.milestone()
	} else {
		before.Have = before.Have&^old | e.milestone()
	}
}

func (e *editor) removeLiteral() {
	t := e.term()
	if old := OneOf(t.Before.Mentions(), e.rng); old != 0 && (t.Step.False == 0 && !e.oneIn(4) || e.oneIn(2)) {
		t.Before = task.Condition{Have: t.Before.Have &^ old, Lack: t.Before.Lack &^ old}
		return
	}
	old := OneOf(t.Step.True|t.Step.False, e.rng)
	t.Step = pdfa.Term{True: t.Step.True &^ old, False: t.Step.False &^ old}
}

// addTerm gives a milestone another way to be reached, which mostly differs from an old one in one literal.
func (e *editor) addTerm() {
	t := *e.term()
	switch e.rng.IntN(4) {
	case 0:
		t.Step, t.Before = pdfa.Term{True: e.proposition()}, task.Condition{}
	case 1:
		t.Before = task.Condition{}
		e.mention(&t, e.milestone())
	default:
		t.Step.True = e.proposition()
	}
	e.Terms = append(e.Terms, t)
}

// addLosingTerm lets a milestone be lost: by another proposition, by its own as a toggle, or after one step.
func (e *editor) addLosingTerm() {
	old := *e.term()
	t := task.Term{Owner: old.Owner, Losing: true}
	switch e.rng.IntN(6) {
	case 0:
		t.Step = old.Step
		e.Toggles |= t.Owner.Only()
	case 1: // A term without literals holds at every step.
	default:
		t.Step.True = e.proposition()
	}
	e.Terms = append(e.Terms, t)
}

// removeTerm removes one or, if its milestone can be lost, may change whether that toggles.
func (e *editor) removeTerm() {
	i := e.rng.IntN(len(e.Terms))
	if t := e.Terms[i]; t.Losing && e.oneIn(3) {
		e.Toggles ^= t.Owner.Only()
		return
	}
	e.Terms = slices.Delete(e.Terms, i, i+1)
}
