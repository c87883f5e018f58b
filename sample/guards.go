package sample

import "github.com/mcpdfa/mcpdfa/pdfa"

// Guarded returns a model over the alphabet of s with short guards. Transitions
// that a word of s takes stay as they are, and so do the loops on Idle symbols;
// the others follow the guards. It returns m itself if that is nil or has guards
// already, or if s has no Sets.
func (s *Sample) Guarded(m *pdfa.PDFA) *pdfa.PDFA {
	if m == nil || m.Guards != nil || s.Sets == nil {
		return m
	}
	taken := make([][]bool, m.States())
	for q := range taken {
		taken[q] = make([]bool, len(m.Alphabet))
		for _, a := range s.Idle {
			taken[q][a] = true
		}
	}
	for _, w := range s.Words {
		q := m.Initial
		for _, a := range w {
			taken[q][a] = true
			q = m.Next[q][a]
		}
	}
	return m.WithGuards(s.Sets, taken)
}

// Translate returns a model that reads the words of s as m does, and the number
// there of each symbol of s. See [pdfa.PDFA.Translate].
func (s *Sample) Translate(m *pdfa.PDFA) (*pdfa.PDFA, []pdfa.Symbol) {
	sets := s.Sets
	if s.wide != nil && m.Guards != nil {
		sets = &pdfa.Sets{Propositions: m.Guards.Propositions, Of: s.project(m.Guards.Propositions)}
	}
	return m.Translate(s.Alphabet, sets)
}
