package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/mcpdfa/mcpdfa"
	"github.com/mcpdfa/mcpdfa/internal/base/braces"
	"github.com/mcpdfa/mcpdfa/internal/base/lazy"
	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// addSteps ranks a word by the model's guards, so that its sets need not be in the alphabet.
func (c *rankCommand) addSteps(spelling string) error {
	if truthRows().MatchString(spelling) {
		return c.addTruthRows(strings.Fields(strings.NewReplacer(";", " ", `"`, " ").Replace(spelling)))
	}
	steps, err := c.in.ParseSteps(nil, spelling)
	if err != nil {
		return err
	}
	ranked := rankedWord{Word: []string{}, State: c.model.Initial}
	for _, step := range steps {
		if slices.ContainsFunc(step, func(name string) bool { return strings.Count(name, "{") != strings.Count(name, "}") }) {
			return errors.New("its braces do not match")
		}
		if chosen := c.in.Propositions; chosen != nil {
			step = slices.DeleteFunc(step, func(name string) bool { return !slices.Contains(chosen, name) })
		}
		c.warnIfUnknown(step)
		ranked.Word = append(ranked.Word, braces.Format(pdfa.NewAlphabet(step...)))
		if ranked.State, err = c.model.Step(ranked.State, step...); err != nil {
			return err
		}
	}
	c.addEnded(ranked)
	return nil
}

// truthRows matches a word as Scarlet writes it, such as 1,0;0,1, or with spaces and quotes as mcpdfa does.
var truthRows = lazy.Regexp(`^[\s;"]*([01](,[01])+[\s;"]*)+$`)

func (c *rankCommand) addTruthRows(rows []string) error {
	reader, word := c.model.Translate(rows, nil)
	if c.model.Guards.Sets == nil || slices.Contains(word, pdfa.NoSymbol) {
		return errors.New("the model does not show which place is which proposition: write the steps as sets, such as {p,q}")
	}
	c.addEnded(rankedWord{Word: rows, State: reader.Run(word)})
	return nil
}

// warnIfUnknown names the first proposition that the model has never met, since it may be misspelt.
func (c *rankCommand) warnIfUnknown(step []string) {
	if c.knownPropositions == nil {
		c.knownPropositions = propositionsOf(c.model)
	}
	i := slices.IndexFunc(step, func(name string) bool { return !c.knownPropositions[name] })
	if i >= 0 && !c.warnedOfUnknown {
		c.warnedOfUnknown = true
		c.warn(fmt.Errorf("the model does not know the proposition %s; such propositions change nothing", text.Excerpt(step[i])))
	}
}

// propositionsOf returns those that a guarded model asks about, or that are in one of its symbols.
func propositionsOf(m *pdfa.PDFA) map[string]bool {
	names := slices.Clone(m.Guards.Propositions)
	if m.Guards.Sets != nil {
		names = append(names, m.Guards.Sets.Propositions...)
	}
	for _, symbol := range m.Alphabet {
		items, _ := braces.Parse(symbol)
		names = append(append(names, symbol), items...)
	}
	known := map[string]bool{}
	for _, name := range names {
		known[name] = true
	}
	return known
}

// forcedBySets is mcpdfa.Forced for a model with guards. The sample forces nothing about a set that
// it lacks, even if the guards treat that set like one that it has. So the words get symbols afresh:
// those of the sample, and then a new one for each other set, with transitions that no word takes.
func (c *rankCommand) forcedBySets(s *sample.Sample) (func(left, right pdfa.Word) bool, error) {
	table := c.model.Over(slices.Clip(s.Alphabet), s.Sets)
	table.Guards = nil
	index := s.Alphabet.Index()
	symbol := func(name string) pdfa.Symbol {
		a, known := index[name]
		if !known {
			a, known = s.Symbol(name)
		}
		if !known {
			a = pdfa.Symbol(len(table.Alphabet))
			table.Alphabet = append(table.Alphabet, name)
			for q := range table.Next {
				table.Next[q] = append(table.Next[q], pdfa.State(q))
			}
		}
		index[name] = a
		return a
	}
	for i, r := range c.Words {
		c.Words[i].symbols = each(r.Word, symbol)
	}
	return mcpdfa.Forced(s, table)
}
