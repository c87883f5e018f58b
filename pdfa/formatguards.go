package pdfa

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
)

// Format spells a condition for a person, as in "coffee & !plant | mail".
func (g *Guards) Format(when ...Term) string {
	if len(when) == 0 {
		return "false"
	}
	names, terms := quotedNames(g.Propositions), make([]string, len(when))
	for i, t := range when {
		terms[i] = t.format(names)
	}
	return strings.Join(terms, " | ")
}

// format gives the propositions that must hold, and then those that must not.
func (t Term) format(names []string) string {
	literals := t.True.Names(names)
	for _, name := range t.False.Names(names) {
		literals = append(literals, "!"+name)
	}
	if len(literals) == 0 {
		return "true"
	}
	return strings.Join(literals, " & ")
}

// emptyStep stands in a path for a step at which no proposition holds.
const emptyStep = "nothing"

// quotedNames quotes each name that could be taken for a part of a formula.
func quotedNames(propositions []string) []string {
	odd := func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("_.-", r)
	}
	names := make([]string, len(propositions))
	for i, name := range propositions {
		names[i] = name
		if strings.ContainsFunc(name, odd) || name == "true" || name == "false" || name == "ε" || name == emptyStep {
			names[i] = text.Quote(name)
		}
	}
	return names
}

// FormatPaths spells for each state a run with the fewest steps that leads there from
// the initial one, as in "coffee, mail & office". Each step names the propositions that
// hold at it. A run of more than maxSteps is cut short, and a state that none reaches has "".
func (g *Guards) FormatPaths(initial State, maxSteps int) []string {
	names := quotedNames(g.Propositions)
	paths, lengths := make([]string, len(g.Edges)), make([]int, len(g.Edges))
	paths[initial] = "ε"
	for queue := []State{initial}; len(queue) > 0; queue = queue[1:] {
		from := queue[0]
		for _, e := range g.Edges[from] {
			if paths[e.To] != "" || len(e.When) == 0 {
				continue
			}
			step := emptyStep
			if holding := e.When[0].True; holding != 0 {
				step = Term{True: holding}.format(names)
			}
			switch {
			case from == initial:
				paths[e.To] = step
			case lengths[from] < maxSteps:
				paths[e.To] = paths[from] + ", " + step
			default:
				paths[e.To] = paths[from]
			}
			lengths[e.To] = lengths[from] + 1
			queue = append(queue, e.To)
		}
	}
	for q, length := range lengths {
		if length > maxSteps {
			paths[q] += fmt.Sprintf(", … (%d steps)", length)
		}
	}
	return paths
}

// UnsupportedEdges says, by state and edge of a model with Guards, whether the result
// marks every transition along that edge as unsupported.
func (f *File) UnsupportedEdges() [][]bool {
	m := f.Model
	open, _ := f.Unsupported()
	unsupported := make([][]bool, m.States())
	for q, edges := range m.Guards.Edges {
		taken := map[State]bool{}
		for a, to := range m.Next[q] {
			if !open[q][a] {
				taken[to] = true
			}
		}
		for _, e := range edges {
			unsupported[q] = append(unsupported[q], f.HasGaps() && !taken[e.To])
		}
	}
	return unsupported
}
