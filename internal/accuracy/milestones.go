package accuracy

import (
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/model/task"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// A Rule is a milestone, or one term of a milestone that has several.
type Rule struct {
	Milestone task.Milestone
	Term      int // an index into the task's Terms, or Whole
}

// Whole stands for all terms of a milestone.
const Whole = -1

// Milestones divides a model that a task describes into parts.
type Milestones struct {
	task   *task.Task
	sample *sample.Sample
	model  *pdfa.PDFA
	sets   []pdfa.Set  // by symbol
	ranks  []pdfa.Rank // by outcome
}

// NewMilestones takes a model that has the alphabet of s, and follows the task.
func NewMilestones(s *sample.Sample, m *pdfa.PDFA, t *task.Task) *Milestones {
	ms := &Milestones{task: t, sample: s, model: m, sets: steps(s, t.Propositions), ranks: make([]pdfa.Rank, len(t.Outcomes))}
	for _, word := range s.Words { // every outcome has one
		ms.ranks[t.OutcomeOf(t.Run(word, ms.sets))] = m.RankOf(word)
	}
	return ms
}

// Parts returns each milestone, followed by its terms if it has several.
func (ms *Milestones) Parts() (rules []Rule, parts []Part) {
	for m := range ms.task.Milestones().All() {
		rules = append(rules, Rule{m, Whole})
		several := len(ms.task.TermsOf(m, false))+len(ms.task.TermsOf(m, true)) > 1
		for i, term := range ms.task.Terms {
			if several && term.Owner == m {
				rules = append(rules, Rule{m, i})
			}
		}
	}
	for _, r := range rules {
		parts = append(parts, ms.part(r))
	}
	return rules, parts
}

// without returns the task's rules less some.
func (ms *Milestones) without(dropped ...Rule) *task.Rules {
	less := &task.Rules{Toggles: ms.task.Toggles}
	for i, term := range ms.task.Terms {
		if !slices.Contains(dropped, Rule{term.Owner, i}) && !slices.Contains(dropped, Rule{term.Owner, Whole}) {
			less.Terms = append(less.Terms, term)
		}
	}
	return less
}

func (ms *Milestones) rankOf(p task.Progress) pdfa.Rank { return ms.ranks[ms.task.OutcomeOf(p)] }

// part gives a milestone two removals: it is never reached, or it comes free with its prerequisites. The first
// alone would credit a needless prerequisite with all the answers about the goals that follow it.
func (ms *Milestones) part(r Rule) Part {
	less := ms.without(r)
	p := Part{Avoid: func(word pdfa.Word) pdfa.Word { return ms.avoid(less, word) }}
	all := make([]sample.WordID, len(ms.sample.Words))
	for id, word := range ms.sample.Words {
		all[id] = sample.WordID(id)
		if len(p.Avoid(word)) < len(word) {
			p.Words = append(p.Words, all[id])
		}
	}
	p.Removals = []Removal{{p.Words, func(word pdfa.Word) pdfa.Rank { return ms.rankOf(less.Run(word, ms.sets)) }}}
	if r.Term == Whole {
		terms := ms.task.TermsOf(r.Milestone, false)
		p.Removals = append(p.Removals, Removal{all, func(word pdfa.Word) pdfa.Rank {
			progress := grant(terms, 0)
			for _, a := range word {
				progress = grant(terms, less.Next(progress, ms.sets[a]))
			}
			return ms.rankOf(progress)
		}})
	}
	return p
}

// grant adds the owner of some terms if the milestones are as one of them asks, whatever the step.
func grant(terms []task.Term, p task.Progress) task.Progress {
	for _, term := range terms {
		if term.Before.Holds(p) {
			return p | term.Owner.Only()
		}
	}
	return p
}

// avoid returns a word less the steps at which fewer rules would do something else than the task.
func (ms *Milestones) avoid(less *task.Rules, word pdfa.Word) (kept pdfa.Word) {
	var progress task.Progress
	for _, a := range word {
		if next := ms.task.Next(progress, ms.sets[a]); next == less.Next(progress, ms.sets[a]) {
			progress, kept = next, append(kept, a)
		}
	}
	return kept
}

// EdgesOf returns the edges that some word takes at a step where only the given rules do anything.
func (ms *Milestones) EdgesOf(rules []Rule) map[pdfa.Reason]bool {
	edges, less, w := map[pdfa.Reason]bool{}, ms.without(rules...), newWalker(ms.sample, ms.model)
	for _, word := range ms.sample.Words {
		q, progress := ms.model.Initial, task.Progress(0)
		for _, a := range word {
			if less.Next(progress, ms.sets[a]) == progress {
				for _, e := range w.edges(nil, q, a) {
					edges[e] = true
				}
			}
			q, progress = ms.model.Next[q][a], ms.task.Next(progress, ms.sets[a])
		}
	}
	return edges
}
