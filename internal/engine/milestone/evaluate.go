package milestone

import (
	"math/bits"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/base/vector"
	"github.com/mcpdfa/mcpdfa/internal/model/task"
)

// A wordSet has a bit for each word, and so a row for each block.
type wordSet []vector.Row

// has reports whether the set holds the i-th word.
func (s wordSet) has(i int) bool {
	return s[i/vector.RowBits][i%vector.RowBits/64]>>(i%64)&1 == 1
}

// A history is what one milestone does on all words.
type history struct {
	key    key
	before plane   // whether it is held before each step
	atEnd  wordSet // the words that end with it
}

// An evaluator runs rules on all words. It keeps two histories for each milestone: that of the
// current rules and that of the last trial. So a trial runs only the milestones that a move has changed, and those that need them.
type evaluator struct {
	*Data
	current, spare [task.MaxMilestones]*history
	trial          [task.MaxMilestones]*history // each is the current or the spare one

	set, reset plane // scratch space for the terms of one milestone
	literals   []vector.Literal
	work       pace.Work // not yet reported
	trials     int
}

func newEvaluator(d *Data) *evaluator {
	e := &evaluator{Data: d, set: make(plane, len(d.begun)), reset: make(plane, len(d.begun))}
	for m := range e.current {
		e.current[m], e.spare[m] = &history{}, &history{}
	}
	return e
}

// try runs rules, given their keys and an order in which each milestone follows those that it needs.
func (e *evaluator) try(r *task.Rules, k *keys, order []task.Milestone) {
	e.trials++
	e.trial = e.current
	for _, m := range order {
		if e.current[m].key == k[m] {
			continue
		}
		e.trial[m] = e.spare[m]
		if e.spare[m].key != k[m] {
			e.spare[m].key = k[m]
			e.run(r, m)
		}
	}
}

// accept makes the rules of the last trial the current ones.
func (e *evaluator) accept() {
	for m, h := range e.trial {
		if h != e.current[m] {
			e.current[m], e.spare[m] = h, e.current[m]
		}
	}
}

// run computes the trial history of one milestone.
func (e *evaluator) run(r *task.Rules, m task.Milestone) {
	h := e.trial[m]
	if h.atEnd == nil {
		h.before, h.atEnd = make(plane, len(e.begun)), make(wordSet, len(e.blocks))
	}
	set, reset := e.anyTerm(e.set, r, m, false), e.anyTerm(e.reset, r, m, true)
	for i, b := range e.blocks {
		var resets plane
		if reset != nil {
			resets = reset[b.start:]
		}
		vector.Latch(&h.atEnd[i], h.before[b.start:b.end], set[b.start:], resets, r.Toggles.Has(m))
	}
	e.work += pace.Work(2 * len(e.begun) / rowsPerWork)
}

// rowsPerWork scales the counted work to about a nanosecond. BenchmarkCandidate shows the two side by side.
const rowsPerWork = 3

// anyTerm returns the steps at which a term of m holds, or a losing term, or nil if m has no such term.
func (e *evaluator) anyTerm(scratch plane, r *task.Rules, m task.Milestone, losing bool) (holds plane) {
	for i := range r.Terms {
		if t := &r.Terms[i]; t.Owner == m && t.Losing == losing {
			e.listLiterals(t)
			vector.Conjoin(scratch, e.literals, holds != nil)
			holds = scratch
			e.work += pace.Work(len(e.literals) * len(e.begun) / rowsPerWork)
		}
	}
	return holds
}

func (e *evaluator) listLiterals(t *task.Term) {
	e.literals = e.literals[:0]
	if t.Step.True == 0 && t.Before.Have == 0 { // it would otherwise hold before a word has begun
		e.addLiteral(e.begun, true)
	}
	for rest := t.Step.True | t.Step.False; rest != 0; rest &= rest - 1 {
		p := bits.TrailingZeros64(uint64(rest))
		e.addLiteral(e.holds[p], t.Step.True>>p&1 == 1)
	}
	for rest := t.Before.Mentions(); rest != 0; rest &= rest - 1 {
		e.addLiteral(e.trial[rest.First()].before, t.Before.Have.Has(rest.First()))
	}
}

func (e *evaluator) addLiteral(p plane, positive bool) {
	flip := vector.Negated
	if positive {
		flip = vector.Plain
	}
	e.literals = append(e.literals, vector.Literal{Rows: p, Flip: flip})
}

// progress returns the milestones with which the i-th word ends in the last trial, among those that it had.
func (e *evaluator) progress(i int, among task.Progress) (p task.Progress) {
	for m := range among.All() {
		if e.trial[m].atEnd.has(i) {
			p |= m.Only()
		}
	}
	return p
}
