package milestone

import (
	"cmp"
	"maps"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/model/constraint"
	"github.com/mcpdfa/mcpdfa/internal/model/task"
)

// A Result is the best task that a search has met.
type Result struct {
	Task     *task.Task
	Outcomes []task.Outcome // by WordID
	Bits     float64        // the length of the rules and of the tree, without the ranks of its leaves
}

// result returns the task that has some rules and their tree, less the milestones that decide nothing.
func (s *Searcher) result(r task.Rules) Result {
	e := s.evaluator
	s.adopt(r)
	t := &task.Task{Rules: r, Propositions: e.sets.Propositions, Outcomes: slices.Clone(s.tree.leaves)}
	progress := make([]task.Progress, len(e.words)) // by WordID
	for i, w := range e.words {
		progress[w] = e.progress(i, r.Milestones())
	}
	if e.constraints.Answers > lanes {
		t.Outcomes = s.splitFurther(t.Outcomes, progress)
	}
	outcomes := make([]task.Outcome, len(progress))
	for w, p := range progress {
		outcomes[w] = t.OutcomeOf(p)
	}
	e.work += pace.Work(len(progress) * (len(s.order) + len(t.Outcomes)))
	t = t.Canonical()
	return Result{t, outcomes, e.taskBits(t)}
}

// splitFurther grows a tree within each leaf. Scores or classes that had to share
// a lane may have stayed together, but those of a single leaf are few enough to have a lane each.
func (s *Searcher) splitFurther(leaves []task.Condition, progress []task.Progress) (finer []task.Condition) {
	for _, leaf := range leaves {
		within := slices.DeleteFunc(slices.Clone(s.evaluator.constraints.All), func(c constraint.Constraint) bool { return !leaf.Holds(progress[c.Left]) })
		s.tree.setObjective(s.evaluator.labelsOf(within, lanesByWeight(within, s.evaluator.constraints.Answers), nil))
		s.tree.cost(s.rules.Milestones(), s.splitPrice())
		for _, part := range s.tree.leaves {
			finer = append(finer, task.Condition{Have: leaf.Have | part.Have, Lack: leaf.Lack | part.Lack})
		}
		s.evaluator.work += s.evaluator.objectiveWork()
	}
	return finer
}

// lanesByWeight gives the commonest answers a lane each. The rest share the last one.
func lanesByWeight(constraints []constraint.Constraint, answers int) []lane {
	weights := map[constraint.Answer]float64{}
	for _, c := range constraints {
		weights[c.Answer] += c.Weight
	}
	heavier := func(a, b constraint.Answer) int {
		return cmp.Or(cmp.Compare(weights[b], weights[a]), cmp.Compare(a, b))
	}
	laneOf := make([]lane, answers)
	for i, a := range slices.SortedFunc(maps.Keys(weights), heavier) {
		laneOf[a] = lane(min(i, lanes-1))
	}
	return laneOf
}
