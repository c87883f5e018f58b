package entry

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/internal/reader/cell"
	"github.com/mcpdfa/mcpdfa/internal/reader/rows"
	"github.com/mcpdfa/mcpdfa/internal/reader/word"
	"github.com/mcpdfa/mcpdfa/sample"
)

// A symbol may stand for a set of propositions. A sample.Builder sees that for itself in
// names such as {a,b}. The other ways to write a set show only when all the symbols are known:
// [a,b] is a set unless [b,a] occurs too, and Scarlet names its propositions on the last line.
// So the words are first read with the names that the file gives. If findSets then has anything
// to say about those names, they are read once more.

// A set is what a symbol of the file stands for, and the name that it has in the sample.
type set struct {
	name         string
	propositions []string
}

// findSets returns the set of each name, or nil if the builder needs to be told nothing. It has made that many symbols of the names.
func (c *Collector) findSets(names []string, symbols int) []set {
	if symbols == len(names) && cell.All(names, c.needsNoDeclaration) {
		return nil
	}
	steps := make([]word.Step, len(names))
	for i, name := range names {
		steps[i] = c.step(name)
	}
	switch {
	case c.Format == rows.Trace || c.Sets && areValuations(steps) && slices.ContainsFunc(steps, word.Step.Repeats):
		return c.valuations(names, steps)
	case c.Sets:
		if i := slices.IndexFunc(steps, word.Step.Repeats); i >= 0 {
			c.Warn(fmt.Errorf("%s repeats an item, so it may be a tuple, but is read as a set", text.Excerpt(names[i])))
		}
	case !c.listsAreSets(names, steps):
		for i, step := range steps {
			if step.Open != '{' && names[i] != word.NoEvent {
				steps[i] = word.Step{Items: names[i : i+1]}
			}
		}
	}
	if !c.Sets && !slices.ContainsFunc(steps, func(s word.Step) bool { return s.Open != 0 }) {
		return nil
	}
	return c.named(names, steps)
}

// needsNoDeclaration reports whether the builder understands a name, and the name stays as it is.
func (c *Collector) needsNoDeclaration(name string) bool {
	switch {
	case c.Format == rows.Trace:
		return false
	case c.Sets:
		return word.IsPlainSet(name) && (c.spelt || word.SetName(word.ParseStep(name).Items) == name)
	}
	return word.IsPlainSet(name) || name != word.NoEvent && !strings.ContainsAny(name, "])}")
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

// named gives each set its name. That is the file's own, unless the user asks for sets or the file spells one set in two ways.
func (c *Collector) named(names []string, steps []word.Step) []set {
	sets := make([]set, len(names))
	distinct := map[string]bool{}
	for i, step := range steps {
		sets[i] = set{word.SetName(step.Items), step.Items}
		distinct[sets[i].name] = true
	}
	for i, step := range steps {
		if !c.Sets && (len(distinct) == len(names) || step.Open != '{') {
			sets[i].name = names[i]
		}
	}
	return sets
}

// listsAreSets reports whether symbols such as [a,b] are sets, and not tuples or names with brackets. It warns if that is open.
func (c *Collector) listsAreSets(names []string, steps []word.Step) bool {
	spelling := map[string]string{} // of each set
	var twins []string
	lengths := map[int]bool{}
	onlyNumbers, onlySquare, plain := true, true, 0
	for i, step := range steps {
		if step.Open != '[' && step.Open != '(' {
			if step.Open == 0 {
				plain += len(step.Items)
			}
			continue
		}
		if step.Repeats() {
			return false
		}
		key := string(step.Open) + word.SetName(step.Items)
		if other, ok := spelling[key]; ok && twins == nil && !slices.Equal(word.ParseStep(other).Items, step.Items) {
			twins = []string{other, names[i]}
		}
		spelling[key] = names[i]
		lengths[len(step.Items)] = true
		onlyNumbers = onlyNumbers && cell.All(step.Items, cell.IsNumber)
		onlySquare = onlySquare && step.Open == '['
	}
	areBits := onlyNumbers && areValuations(steps)
	if twins != nil && !areBits && (onlySquare || !onlyNumbers) && c.Symbols == "" && len(c.Alphabet) == 0 {
		c.Warn(fmt.Errorf("%s and %s differ only in order, and are read as different symbols; if they are sets, Options.Sets makes them one",
			text.Excerpt(twins[0]), text.Excerpt(twins[1])))
	}
	areVectors := onlyNumbers && len(lengths) == 1
	// R writes a set of one item bare. Among other bare names, [x] is more likely a name too.
	areNested := (c.Notation.Listed || len(c.wordIndex[array]) > 0) && plain <= len(spelling) && slices.Max(slices.AppendSeq([]int{0}, maps.Keys(lengths))) > 1
	return twins == nil && onlySquare && !areVectors && (areNested || plain == 0)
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

// declare tells a new builder the sets, and returns what each name of the file is called there.
func declare(b *sample.Builder, names []string, sets []set) map[string]string {
	renamed := make(map[string]string, len(names))
	for i, s := range sets {
		renamed[names[i]] = b.Set(s.name, s.propositions...)
	}
	return renamed
}
