package task

import (
	"regexp"
	"slices"
	"strings"
)

// Formulas spells a task in past-time LTLf, in the syntax of ltlf2dfa. A formula holds at the last step of a run.
// A milestone is O(terms), or (!(losing terms) S (terms)) if it can be lost, and a term looks at other milestones through Y.
// A toggle counts modulo two, which no such formula can, so neither it nor anything that needs it has one.
type Formulas struct {
	// Atoms holds the atom of each proposition that the task reads.
	Atoms map[string]string

	task       *Task
	milestones [MaxMilestones]string
	spelt      Progress // the milestones that have a formula
}

// maxFormula is the most bytes of a milestone's formula. Each repeats those that
// it needs, so a tangle of milestones could double the length many times over.
const maxFormula = 1 << 16

// Formulas returns the formulas of a task.
func (t *Task) Formulas() *Formulas {
	f := &Formulas{Atoms: atoms(t.Reads().Names(t.Propositions)), task: t}
	order, _ := t.AppendOrder(nil)
	needs := t.Needs()
	for _, m := range order {
		if t.Toggles.Has(m) || needs[m]&^f.spelt != 0 {
			continue
		}
		formula := "O(" + f.anyTerm(t.TermsOf(m, false)) + ")"
		if losing := t.TermsOf(m, true); len(losing) > 0 {
			formula = "(!(" + f.anyTerm(losing) + ") S (" + f.anyTerm(t.TermsOf(m, false)) + "))"
		}
		if len(formula) <= maxFormula {
			f.milestones[m], f.spelt = formula, f.spelt|m.Only()
		}
	}
	return f
}

// Milestone returns the formula that says that m is held, or nothing if there is none.
func (f *Formulas) Milestone(m Milestone) string { return f.milestones[m] }

// Rank returns the formula that says that one of some conditions holds, or nothing if there is none.
func (f *Formulas) Rank(conditions []Condition) string {
	var terms [][]string
	for _, c := range conditions {
		if c.Mentions()&^f.spelt != 0 {
			return ""
		}
		terms = append(terms, f.literals(c, "", ""))
	}
	return disjunction(terms)
}

func (f *Formulas) anyTerm(terms []Term) string {
	var all [][]string
	for _, t := range terms {
		var literals []string
		for _, name := range t.Step.True.Names(f.task.Propositions) {
			literals = append(literals, f.Atoms[name])
		}
		for _, name := range t.Step.False.Names(f.task.Propositions) {
			literals = append(literals, "!"+f.Atoms[name])
		}
		all = append(all, append(literals, f.literals(t.Before, "Y(", ")")...))
	}
	return disjunction(all)
}

// literals returns the formulas of a condition's milestones, each between two pieces of text, and negated if it must be lacking.
func (f *Formulas) literals(c Condition, before, after string) (literals []string) {
	for m := range c.Have.All() {
		literals = append(literals, before+f.milestones[m]+after)
	}
	for m := range c.Lack.All() {
		literals = append(literals, "!"+before+f.milestones[m]+after)
	}
	return literals
}

func disjunction(terms [][]string) string {
	var all []string
	for _, literals := range terms {
		conjunction := strings.Join(literals, " & ")
		switch {
		case len(literals) == 0:
			conjunction = "true"
		case len(literals) > 1 && len(terms) > 1:
			conjunction = "(" + conjunction + ")"
		}
		all = append(all, conjunction)
	}
	return strings.Join(all, " | ")
}

var (
	notInAtom = regexp.MustCompile(`[^a-z0-9_]+`)

	// An atom starts with a letter. The parser of ltlf2dfa would split one that starts with a keyword.
	badStart = regexp.MustCompile(`^([^a-z]|true|false|start|last)`)
)

// atoms gives each name an atom of its own, which is the name itself if ltlf2dfa can read it.
func atoms(names []string) map[string]string {
	byName, taken := map[string]string{}, slices.Clone(names)
	for _, name := range names {
		atom := notInAtom.ReplaceAllString(strings.ToLower(name), "_")
		if badStart.MatchString(atom) {
			atom = "p_" + atom
		}
		for atom != name && slices.Contains(taken, atom) {
			atom += "_"
		}
		byName[name], taken = atom, append(taken, atom)
	}
	return byName
}
