package entry

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/internal/reader/cell"
	"github.com/mcpdfa/mcpdfa/internal/reader/rows"
	"github.com/mcpdfa/mcpdfa/internal/reader/word"
)

// A symbol may stand for a set of propositions. A sample.Builder sees that for itself in
// names such as {a,b}. The other ways to write a set show only when all the symbols are known:
// [a,b] is a set unless [b,a] occurs too, and Scarlet names its propositions on the last line.
// So the names are collected first, and findSets then says what they stand for.

// A set is what a symbol of the file stands for, and the name that it has in the sample.
type set struct {
	name         string
	propositions []string
}

// findSets returns the set of each name, or nil if the names are plain symbols.
func (c *Collector) findSets(names []string) []set {
	steps, sets := make([]word.Step, len(names)), make([]set, len(names))
	for i, name := range names {
		steps[i] = c.step(name)
		sets[i] = set{word.SetName(steps[i].Items), steps[i].Items}
	}
	switch {
	case c.Format == rows.Trace || c.Sets && areValuations(steps) && slices.ContainsFunc(steps, word.Step.Repeats):
		return c.valuations(names, steps)
	case c.Sets:
		if i := slices.IndexFunc(steps, word.Step.Repeats); i >= 0 {
			c.Warn(fmt.Errorf("%s repeats an item, so it may be a tuple, but is read as a set", text.Excerpt(names[i])))
		}
	case !c.listsAreSets(names, steps, sets):
		for i, step := range steps {
			if step.Open != '{' && names[i] != word.NoEvent {
				steps[i], sets[i] = word.Step{}, set{word.SetName(names[i : i+1]), names[i : i+1]}
			}
		}
	}
	if !c.Sets && !slices.ContainsFunc(steps, func(s word.Step) bool { return s.Open != 0 }) {
		return nil
	}
	if !c.Sets {
		keepNames(sets, names, steps)
	}
	return sets
}

// needsDeclaration reports whether a name may be a set that the builder does not recognise, or one that is to be spelt otherwise.
func (c *Collector) needsDeclaration(name string) bool {
	switch {
	case c.Format == rows.Trace:
		return true
	case c.Sets:
		return !word.IsPlainSet(name) || !c.spelt && !word.IsSorted(name)
	}
	return name == word.NoEvent || len(name) > 1 && strings.ContainsAny(name[len(name)-1:], "])}") && !word.IsPlainSet(name)
}

// step returns the items of a symbol. Where symbols are known to be sets, their items need no brackets around them.
func (c *Collector) step(name string) word.Step {
	step := word.ParseStep(name)
	if len(step.Items) != 1 || step.Open != 0 || !c.Sets && c.Format != rows.Trace {
		return step
	}
	separator := cmp.Or(c.Separator, word.SeparatorIn([]string{name}, ",", ";", "+"))
	if items, err := (word.Options{Separator: separator}).Separated().Divide(nil, name); separator != "" && err == nil && len(items) > 1 {
		step.Items = items
	}
	return step
}

// keepNames gives the sets the names that the file gives them. But if it spells one set in two ways, all braces stay sorted.
func keepNames(sets []set, names []string, steps []word.Step) {
	isRespelt := false
	if slices.ContainsFunc(steps, func(s word.Step) bool { return s.Open == '{' }) {
		distinct := make(map[string]bool, len(sets))
		for _, s := range sets {
			distinct[s.name] = true
		}
		isRespelt = len(distinct) < len(sets)
	}
	for i, step := range steps {
		if !isRespelt || step.Open != '{' {
			sets[i].name = names[i]
		}
	}
}

// listsAreSets reports whether symbols such as [a,b] are sets, and not tuples or names with brackets. It warns if that is open.
func (c *Collector) listsAreSets(names []string, steps []word.Step, sets []set) bool {
	var lists []word.Step
	var twins []string                        // two lists that differ only in order
	first := make(map[string]int, len(names)) // list with each set
	bare := 0
	for i, step := range steps {
		switch {
		case step.Open == 0:
			bare += len(step.Items)
		case step.Open == '{':
		case step.Repeats():
			return false
		default:
			lists = append(lists, step)
			other, seen := first[sets[i].name]
			if !seen {
				first[sets[i].name] = i
			} else if twins == nil && !slices.Equal(steps[other].Items, step.Items) {
				twins = []string{names[other], names[i]}
			}
		}
	}
	return c.judgeLists(lists, twins, bare)
}

// judgeLists decides about lists that repeat no item, given two that differ only in order, if any, and the number of symbols without brackets.
func (c *Collector) judgeLists(lists []word.Step, twins []string, bare int) bool {
	some := func(holds func(word.Step) bool) bool { return slices.ContainsFunc(lists, holds) }
	hasNames := some(func(s word.Step) bool { return !cell.All(s.Items, cell.IsNumber) })
	hasTuples := some(func(s word.Step) bool { return s.Open == '(' })
	mayBeSets := hasNames || !hasTuples && !areValuations(lists)
	if twins != nil && mayBeSets && c.Symbols == "" && len(c.Alphabet) == 0 {
		c.Warn(fmt.Errorf("%s and %s differ only in order, and are read as different symbols; if they are sets, Options.Sets makes them one",
			text.Excerpt(twins[0]), text.Excerpt(twins[1])))
	}
	areVectors := !hasNames && !some(func(s word.Step) bool { return len(s.Items) != len(lists[0].Items) })
	// R writes a set of one item bare. But among mostly bare names, [x] is more likely a name too.
	areNested := (c.Notation.Listed || len(c.wordIndex[array]) > 0) && bare <= len(lists) && some(func(s word.Step) bool { return len(s.Items) > 1 })
	return twins == nil && !hasTuples && !areVectors && (bare == 0 || areNested)
}

// areValuations reports whether all steps are lists of 0 and 1 with one length.
func areValuations(steps []word.Step) bool {
	isBit := func(item string) bool { return item == "0" || item == "1" }
	return !slices.ContainsFunc(steps, func(s word.Step) bool {
		return len(s.Items) != len(steps[0].Items) || !cell.All(s.Items, isBit)
	})
}

// valuations returns the sets of steps such as 1,0,1, which have a place for each proposition.
func (c *Collector) valuations(names []string, steps []word.Step) []set {
	if !areValuations(steps) {
		c.Warn(fmt.Errorf("the steps do not all have a 0 or a 1 for each of %d propositions, so they are read as plain symbols", len(steps[0].Items)))
		return nil
	}
	if len(c.Propositions) != len(steps[0].Items) {
		c.Propositions = rows.DefaultPropositions(len(steps[0].Items))
	}
	sets := make([]set, len(names))
	for i, step := range steps {
		sets[i].name = names[i]
		for place, bit := range step.Items {
			if bit == "1" {
				sets[i].propositions = append(sets[i].propositions, c.Propositions[place])
			}
		}
		if c.Sets {
			sets[i].name = word.SetName(sets[i].propositions)
		}
	}
	return sets
}
