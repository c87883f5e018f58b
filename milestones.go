package mcpdfa

import (
	"github.com/mcpdfa/mcpdfa/internal/model/task"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// A Task describes a model by milestones. A run starts without any, gains and loses
// them step by step, and has the rank whose rule holds of those that it ends with.
//
// Formulas are in past-time LTLf, in the syntax of ltlf2dfa, and hold at the last step
// of a run. A formula is empty where there is none, which is where a toggle is involved.
type Task struct {
	Milestones []Milestone `json:"milestones"` // each after those that it mentions
	Ranks      []RankRule  `json:"rank_rules"` // by rank

	// Atoms gives the atom in the formulas of each proposition that the milestones read.
	// It is the proposition's name, unless ltlf2dfa could not read that.
	Atoms map[string]string `json:"atoms"`
}

// A Milestone is one bit of memory. It is set at a step where a term of Reached holds, and cleared
// where one of Lost does. If both hold it is set, unless it Toggles and was set before that step.
type Milestone struct {
	Name    string          `json:"name"` // m1, m2, …
	Text    string          `json:"text"` // such as "office, after m1 (coffee) and m2 (mail)"
	Reached []MilestoneTerm `json:"reached"`
	Lost    []MilestoneTerm `json:"lost,omitempty"`
	Toggles bool            `json:"toggles,omitempty"`
	Formula string          `json:"formula,omitempty"`
}

// A MilestoneTerm holds at a step where these propositions have the given values, if
// these milestones had theirs before the step. A symbol that is no set is a proposition.
type MilestoneTerm struct {
	Propositions map[string]bool `json:"propositions"`
	Milestones   map[string]bool `json:"milestones"`
}

// A RankRule says which runs have a rank: those that end with the milestones as any member of When has them.
type RankRule struct {
	Text    string            `json:"text"` // such as "m3 (office) and not m4 (plant)"
	When    []map[string]bool `json:"when"`
	Formula string            `json:"formula,omitempty"`
}

// describeTask returns the task of a product with the ranks that a model gives it.
// It returns nil if there is no product, or if the model is not one of that product.
func describeTask(p *task.Product, m *pdfa.PDFA) *Task {
	if p == nil {
		return nil
	}
	ranks, fits := p.RanksIn(m)
	if !fits {
		return nil
	}
	formulas := p.Formulas()
	t := &Task{Atoms: formulas.Atoms}
	for id := range p.Milestones().All() {
		t.Milestones = append(t.Milestones, Milestone{
			Name: id.Name(), Text: p.Words(id), Toggles: p.Toggles.Has(id), Formula: formulas.Milestone(id),
			Reached: publicTerms(p.Task, p.TermsOf(id, false)), Lost: publicTerms(p.Task, p.TermsOf(id, true)),
		})
	}
	for r := range pdfa.Rank(m.Ranks) {
		conditions := p.Conditions(ranks, r)
		rule := RankRule{Text: p.RankWords(conditions), Formula: formulas.Rank(conditions)}
		for _, c := range conditions {
			rule.When = append(rule.When, milestoneValues(c))
		}
		t.Ranks = append(t.Ranks, rule)
	}
	return t
}

func publicTerms(t *task.Task, terms []task.Term) (public []MilestoneTerm) {
	for _, term := range terms {
		values := map[string]bool{}
		for _, name := range term.Step.True.Names(t.Propositions) {
			values[name] = true
		}
		for _, name := range term.Step.False.Names(t.Propositions) {
			values[name] = false
		}
		public = append(public, MilestoneTerm{values, milestoneValues(term.Before)})
	}
	return public
}

func milestoneValues(c task.Condition) map[string]bool {
	values := map[string]bool{}
	for m := range c.Mentions().All() {
		values[m.Name()] = c.Have.Has(m)
	}
	return values
}
