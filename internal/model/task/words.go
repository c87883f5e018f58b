package task

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/mcpdfa/mcpdfa/pdfa"
)

// This file puts a task into words. Their grammar is regular, so that each sentence has one meaning:
//
//	milestone = terms [("; otherwise lost at " | "; once held, lost at ") terms]
//	terms     = term {"; or " term}
//	term      = ("any step" | NAME {" with " NAME}) [" without " NAME {" or " NAME}] {", " condition}
//	condition = "after " REF {" and " REF} | "not after " REF {" or " REF} | "holding " REF {" and " REF} | "not holding " REF {" or " REF}
//	rank      = "always" | literals {"; or " literals}
//	literals  = ["not "] REF {" and " ["not "] REF}
//
// A REF is a milestone's name, followed by the propositions that reach it, as in "m1 (coffee)".
// "Holding" takes the place of "after" for a milestone that can be lost.

// Name returns the name of a milestone: m1 for the first.
func (m Milestone) Name() string { return fmt.Sprintf("m%d", m+1) }

// TermsOf returns the terms of a milestone, or its losing terms.
func (r *Rules) TermsOf(m Milestone, losing bool) []Term {
	return slices.DeleteFunc(slices.Clone(r.Terms), func(t Term) bool { return t.Owner != m || t.Losing != losing })
}

// Words says how a milestone is reached and lost, as in "office, after m1 (coffee) and m2 (mail)".
func (t *Task) Words(m Milestone) string {
	reached, lost := t.termsWords(t.TermsOf(m, false)), t.termsWords(t.TermsOf(m, true))
	switch {
	case lost == "":
		return reached
	case t.Toggles.Has(m):
		return reached + "; once held, lost at " + lost
	}
	return reached + "; otherwise lost at " + lost
}

// TermWords is like Words, for one term.
func (t *Task) TermWords(term Term) string {
	if term.Losing {
		return "lost at " + t.termsWords([]Term{term})
	}
	return t.termsWords([]Term{term})
}

func (t *Task) termsWords(terms []Term) string {
	var losable Progress
	for _, term := range t.Terms {
		if term.Losing {
			losable |= term.Owner.Only()
		}
	}
	var all []string
	for _, term := range terms {
		words := "any step"
		if term.Step.True != 0 {
			words = strings.Join(t.names(term.Step.True), " with ")
		}
		words += clause(" without ", t.names(term.Step.False), " or ")
		words += clause(", after ", t.references(term.Before.Have&^losable), " and ")
		words += clause(", holding ", t.references(term.Before.Have&losable), " and ")
		words += clause(", not after ", t.references(term.Before.Lack&^losable), " or ")
		words += clause(", not holding ", t.references(term.Before.Lack&losable), " or ")
		all = append(all, words)
	}
	return strings.Join(all, "; or ")
}

// clause returns the joined items behind an opening, or nothing if there is no item.
func clause(opening string, items []string, separator string) string {
	if len(items) == 0 {
		return ""
	}
	return opening + strings.Join(items, separator)
}

// names returns the names of some propositions, in quotes unless they are a single plain word.
func (t *Task) names(set pdfa.Set) []string {
	names := set.Names(t.Propositions)
	for i, name := range names {
		if strings.ContainsFunc(name, needsQuotes) {
			names[i] = fmt.Sprintf("%q", name)
		}
	}
	return names
}

func needsQuotes(r rune) bool {
	return !unicode.IsGraphic(r) || unicode.IsSpace(r) || strings.ContainsRune(`,;()"`, r)
}

// references returns the names of some milestones, each with the propositions that reach it as a reminder.
func (t *Task) references(p Progress) (references []string) {
	for m := range p.All() {
		var reaching pdfa.Set
		for _, term := range t.TermsOf(m, false) {
			reaching |= term.Step.True
		}
		reference := m.Name()
		if reaching != 0 {
			reference += " (" + strings.Join(t.names(reaching), "/") + ")"
		}
		references = append(references, reference)
	}
	return references
}

// RankWords says that one of some conditions holds, as in "m3 (office) and not m4 (plant)".
func (t *Task) RankWords(conditions []Condition) string {
	var all []string
	for _, c := range conditions {
		literals := t.references(c.Have)
		for _, reference := range t.references(c.Lack) {
			literals = append(literals, "not "+reference)
		}
		if len(literals) == 0 {
			return "always"
		}
		all = append(all, strings.Join(literals, " and "))
	}
	return strings.Join(all, "; or ")
}
