package fit

import (
	"context"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// A candidate's model is over the symbols of its view or, if it is a task over sets, has only guards.
// This file carries it over to other symbols, by way of its guards.

// tableOf returns a candidate's model as a table over a view's symbols, or nil if it has too many states for that.
// A proposition that the view lacks is taken never to hold.
func (f *Fitter) tableOf(ctx context.Context, c Candidate, v *view) (*pdfa.PDFA, error) {
	if c.States > v.room {
		return nil, nil
	}
	m := c.Model
	if m.Guards == nil && c.cut == v.cut {
		return m, nil
	}
	if m.Guards == nil {
		own, err := f.view(ctx, c.cut)
		if err != nil {
			return nil, err
		}
		m = own.sample.Guarded(m)
	}
	table := m.Over(v.sample.Alphabet, v.sample.Sets)
	table.Guards = nil
	return table, pace.Spend(ctx, v.scorer.Work(1))
}

// Lift returns a candidate's model over the sample's alphabet, numbered canonically. If the sample is one of sets, it has guards.
func (f *Fitter) Lift(c Candidate) (*pdfa.PDFA, error) {
	s := f.sample
	switch {
	case c.Model.Guards != nil:
		return minimized(c.Model.Over(s.Alphabet, s.Sets)), nil
	case c.cut == whole:
		return s.Guarded(minimized(c.Model)), nil
	}
	cut, err := s.WithPropositions(c.cut.Names(s.Sets.Propositions)...)
	if err != nil {
		return nil, err
	}
	return cut.Guarded(minimized(c.Model)).Over(s.Alphabet, s.Sets), nil
}

// minimized is like Minimize, but keeps the order of the symbols, in which the sample's words are spelt.
func minimized(m *pdfa.PDFA) *pdfa.PDFA {
	renamed := *m
	renamed.Alphabet = pdfa.NewAlphabet(m.Alphabet...)
	minimal := renamed.Minimize()
	minimal.Alphabet = m.Alphabet
	return minimal
}
