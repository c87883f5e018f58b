package milestone

import (
	"math/bits"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/base/vector"
	"github.com/mcpdfa/mcpdfa/internal/model/task"
)

// A history is what one milestone does on all words.
type history struct {
	before plane        // whether it is held before each step
	atEnd  []vector.Row // by block
}

// A cell is the words that end with the same milestones.
type cell struct {
	counts   counts
	progress task.Progress
	words    int32
}

// An evaluator runs rules on all words. It keeps the histories of the current rules, so that a
// trial runs only the milestones that differ, and moves only the words that end differently.
type evaluator struct {
	*Data
	objective *objective

	keys     keys
	current  [task.MaxMilestones]history // all clear for a milestone that does not exist
	progress []task.Progress             // by word, at its end
	cells    []cell
	cellOf   []uint16 // by progress: where its cell is, if that cell has this progress

	trialKeys  keys
	changed    task.Progress // the milestones whose history is in trial
	trial      [task.MaxMilestones]history
	trialCells []cell

	set, reset plane // scratch space for the terms of one milestone
	literals   []vector.Literal
	work       pace.Work // not yet reported
}

func newEvaluator(d *Data) *evaluator {
	e := &evaluator{Data: d, progress: make([]task.Progress, len(d.words)), cellOf: make([]uint16, 1<<task.MaxMilestones)}
	e.set, e.reset = make(plane, len(d.begun)), make(plane, len(d.begun))
	for m := range e.current {
		e.current[m].atEnd = make([]vector.Row, len(d.blocks))
		e.trial[m].atEnd = make([]vector.Row, len(d.blocks))
	}
	return e
}

// restart makes the rules without any milestone the current ones, under a new objective.
func (e *evaluator) restart(o *objective) {
	e.objective, e.keys = o, keys{}
	for m := range e.current {
		clear(e.current[m].atEnd)
	}
	clear(e.progress)
	e.cells = append(e.cells[:0], cell{counts: o.total, words: int32(len(e.words))})
	e.cellOf[0] = 0
}

// try runs rules, given their keys and an order in which each milestone follows those that it needs.
// It leaves their cells in trialCells, some of which may be empty.
func (e *evaluator) try(r *task.Rules, k *keys, order []task.Milestone) {
	e.trialKeys, e.changed = *k, 0
	for m := range task.Milestone(task.MaxMilestones) {
		if k[m] == noKey && e.keys[m] != noKey {
			clear(e.trial[m].atEnd)
			e.changed |= m.Only()
		}
	}
	for _, m := range order {
		if k[m] != e.keys[m] {
			e.run(r, m)
			e.changed |= m.Only()
		}
	}
	e.trialCells = append(e.trialCells[:0], e.cells...)
	e.forMovedWords(e.moveWord)
}

// run computes the trial history of one milestone.
func (e *evaluator) run(r *task.Rules, m task.Milestone) {
	h := &e.trial[m]
	if h.before == nil {
		h.before = make(plane, len(e.begun))
	}
	set, reset := e.anyTerm(e.set, r, m, false), e.anyTerm(e.reset, r, m, true)
	for i, b := range e.blocks {
		var resets plane
		if reset != nil {
			resets = reset[b.start:]
		}
		vector.Latch(&h.atEnd[i], h.before[b.start:b.end], set[b.start:], resets, r.Toggles.Has(m))
	}
	e.work += pace.Work(len(e.begun)) / rowsPerWork
}

// anyTerm returns the steps at which a term of m holds, or a losing term, or nil if m has no such term.
func (e *evaluator) anyTerm(scratch plane, r *task.Rules, m task.Milestone, losing bool) (holds plane) {
	for i := range r.Terms {
		if t := &r.Terms[i]; t.Owner == m && t.Losing == losing {
			e.listLiterals(t)
			vector.Conjoin(scratch, e.literals, holds != nil)
			holds = scratch
			e.work += pace.Work(len(e.literals)*len(e.begun)) / rowsPerWork
		}
	}
	return holds
}

func (e *evaluator) listLiterals(t *task.Term) {
	e.literals = e.literals[:0]
	if t.Step.True == 0 && t.Before.Have == 0 {
		e.addLiteral(e.begun, true)
	}
	for rest := t.Step.True | t.Step.False; rest != 0; rest &= rest - 1 {
		p := bits.TrailingZeros64(uint64(rest))
		e.addLiteral(e.holds[p], t.Step.True>>p&1 == 1)
	}
	for rest := t.Before.Mentions(); rest != 0; rest &= rest - 1 {
		m := rest.First()
		h := &e.current[m]
		if e.changed.Has(m) {
			h = &e.trial[m]
		}
		e.addLiteral(h.before, t.Before.Have.Has(m))
	}
}

func (e *evaluator) addLiteral(p plane, positive bool) {
	flip := vector.Negated
	if positive {
		flip = vector.Plain
	}
	e.literals = append(e.literals, vector.Literal{Rows: p, Flip: flip})
}

// forMovedWords visits the words that end with other milestones in the trial, and gives those.
func (e *evaluator) forMovedWords(visit func(word int, to task.Progress)) {
	const wordsPerRow = len(vector.Row{})
	var flips [64]task.Progress
	for group := range wordsPerRow * len(e.blocks) {
		b, at := group/wordsPerRow, group%wordsPerRow
		var moved uint64
		for rest := e.changed; rest != 0; rest &= rest - 1 {
			m := rest.First()
			differs := e.current[m].atEnd[b][at] ^ e.trial[m].atEnd[b][at]
			moved |= differs
			for ; differs != 0; differs &= differs - 1 {
				flips[bits.TrailingZeros64(differs)%64] |= m.Only()
			}
		}
		e.work += pace.Work(workPerMove * bits.OnesCount64(moved))
		for ; moved != 0; moved &= moved - 1 {
			bit := bits.TrailingZeros64(moved) % 64
			word := 64*group + bit
			visit(word, e.progress[word]^flips[bit])
			flips[bit] = 0
		}
	}
}

// moveWord takes a word from its current cell to another among the trial's.
func (e *evaluator) moveWord(word int, to task.Progress) {
	at := int(e.cellOf[to])
	if at >= len(e.trialCells) || e.trialCells[at].progress != to {
		at = len(e.trialCells)
		e.cellOf[to] = uint16(at)
		e.trialCells = append(e.trialCells, cell{progress: to})
	}
	source, target, its := &e.trialCells[e.cellOf[e.progress[word]]], &e.trialCells[at], e.objective.ofWord[word]
	source.counts, source.words = source.counts.minus(its), source.words-1
	target.counts, target.words = target.counts.plus(its), target.words+1
}

// accept makes the rules of the last trial the current ones.
func (e *evaluator) accept() {
	e.forMovedWords(func(word int, to task.Progress) { e.progress[word] = to })
	for m := range e.changed.All() {
		e.current[m], e.trial[m] = e.trial[m], e.current[m]
	}
	e.keys, e.changed, e.cells = e.trialKeys, 0, e.cells[:0]
	for _, c := range e.trialCells {
		if c.words > 0 {
			e.cellOf[c.progress] = uint16(len(e.cells))
			e.cells = append(e.cells, c)
		}
	}
}

// These scale the counted work to about a nanosecond; BenchmarkCandidate shows both.
const (
	rowsPerWork = 3
	workPerMove = 3
)
