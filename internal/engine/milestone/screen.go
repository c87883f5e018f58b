package milestone

import (
	"cmp"
	"slices"

	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// chooseSets returns what the symbols stand for. A plain symbol is a proposition of its own.
// If there are more than a set can hold, only those are kept that tell most about the answers.
func (d *Data) chooseSets(s *sample.Sample) *pdfa.Sets {
	if s.Sets != nil {
		return s.Sets
	}
	names := s.Propositions()
	if len(names) > pdfa.MaxPropositions {
		names = d.mostTelling(s)
	}
	sets := &pdfa.Sets{Propositions: pdfa.NewAlphabet(names...), Of: make([]pdfa.Set, len(s.Alphabet))}
	bit := pdfa.Alphabet(sets.Propositions).Index()
	for a := range sets.Of {
		for _, name := range s.PropositionsOf(pdfa.Symbol(a)) {
			if p, kept := bit[name]; kept {
				sets.Of[a] |= 1 << p
			}
		}
	}
	return sets
}

// mostTelling returns the propositions with the greatest information gain,
// if the words are divided into those that have the proposition and those that do not.
func (d *Data) mostTelling(s *sample.Sample) []string {
	type evidence struct {
		with     counts // of the words that have it
		lastWord int    // the last of those, counted from 1
		entropy  float64
	}
	names := slices.Clone(s.Propositions())
	byName := map[string]*evidence{}
	for _, name := range names {
		byName[name] = &evidence{}
	}
	bySymbol := make([][]*evidence, len(s.Alphabet))
	for a := range bySymbol {
		for _, name := range s.PropositionsOf(pdfa.Symbol(a)) {
			bySymbol[a] = append(bySymbol[a], byName[name])
		}
	}
	labels := d.labels(nil, nil)
	for i, w := range d.words {
		for _, a := range s.Words[w] {
			for _, e := range bySymbol[a] {
				if e.lastWord <= i {
					e.with, e.lastWord = e.with.plus(labels.ofWord[i]), i+1
				}
			}
		}
	}
	for _, e := range byName {
		e.entropy = e.with.entropy() + labels.total.minus(e.with).entropy()
	}
	slices.SortStableFunc(names, func(p, q string) int { return cmp.Compare(byName[p].entropy, byName[q].entropy) })
	return names[:pdfa.MaxPropositions]
}
