package main

import (
	"fmt"
	"slices"

	"github.com/mcpdfa/mcpdfa"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// taskLines lists the milestones of a model, and its ranks in terms of them.
func taskLines(t *mcpdfa.Task, m *pdfa.PDFA) []string {
	if t == nil {
		return nil
	}
	list := []string{"Milestones:"}
	width := len(t.Milestones[len(t.Milestones)-1].Name)
	for _, milestone := range t.Milestones {
		list = append(list, fmt.Sprintf("  %-*s  %s", width, milestone.Name, milestone.Text))
	}
	list = append(list, "Ranks, by the milestones at the end of a run:")
	names := rankLabels(m)
	width = len(slices.MaxFunc(names, func(a, b string) int { return len(a) - len(b) }))
	for r, text := range rankTexts(t) {
		list = append(list, fmt.Sprintf("  %-*s  %s", width, names[r], text))
	}
	return append(list, "")
}

// listedTaskStates is the most states that the text lists beside milestones.
// Six goals in any order fill hundreds of lines with edges, and say nothing that the milestones do not.
const listedTaskStates = 32

// unlistedLines stands in for the states and edges of a larger model.
func unlistedLines(m *pdfa.PDFA) []string {
	list := []string{"", fmt.Sprintf("The automaton has %d states. To see them, save it with -o and use mcpdfa show.", m.States())}
	if m.Accepting == nil {
		list = append(list, orderLines(m)...)
	}
	return list
}

// rankLabels names each rank, and says which is better than all others and which is worse.
func rankLabels(m *pdfa.PDFA) (labels []string) {
	isBelow, isAbove := make([]bool, m.Ranks), make([]bool, m.Ranks)
	for _, pair := range m.Better {
		isAbove[pair[0]], isBelow[pair[1]] = true, true
	}
	onlyFalse := func(flags []bool, r pdfa.Rank) bool {
		return m.Ranks > 1 && slices.Index(flags, false) == int(r) && !slices.Contains(flags[r+1:], false)
	}
	for r := range pdfa.Rank(m.Ranks) {
		label := m.FormatRank(r)
		switch {
		case m.Accepting != nil && m.Accepting[r]:
			label = "accepted"
		case m.Accepting != nil:
			label = "rejected"
		case onlyFalse(isBelow, r):
			label += ", best"
		case onlyFalse(isAbove, r):
			label += ", worst"
		}
		labels = append(labels, label)
	}
	return labels
}

// rankTexts returns the rule of each rank. The one with most alternatives reads "any other run", which is easier to check.
func rankTexts(t *mcpdfa.Task) (texts []string) {
	longest := 0
	for r, rule := range t.Ranks {
		texts = append(texts, rule.Text)
		if len(rule.When) >= len(t.Ranks[longest].When) {
			longest = r
		}
	}
	if len(t.Ranks[longest].When) > 1 {
		texts[longest] = "any other run"
	}
	return texts
}
