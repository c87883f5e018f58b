package sample

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/mcpdfa/mcpdfa/internal/base/braces"
	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// An assumption narrows the models to those that loop on some symbols, or that
// read only some propositions. Either is a map on symbols that is applied to the
// words before an engine sees them, and the sample records what was assumed.

// WithIdle returns the sample in which the named symbols are Idle too: they are
// removed from every word. Entries keep their order, lines, weights and raters.
//
// A model of the result that loops on those symbols is a model of s. A lower
// bound for the result holds only among such models.
func (s *Sample) WithIdle(names ...string) (*Sample, error) {
	if err := s.Validate(); err != nil {
		return nil, err
	}
	short := s.Blank()
	short.Idle = slices.Clone(s.Idle)
	for _, name := range names {
		a, ok := s.Symbol(name)
		if !ok {
			return nil, fmt.Errorf("the idle symbol %q is not in the sample's alphabet", name)
		}
		short.Idle = append(short.Idle, a)
	}
	s.mapInto(short, func(a pdfa.Symbol) pdfa.Symbol { return a })
	return short, nil
}

// Symbol finds a symbol by its name or, in a sample of sets, by its set as {a,b} or a.
func (s *Sample) Symbol(name string) (pdfa.Symbol, bool) {
	a := slices.Index(s.Alphabet, name)
	if a < 0 && s.Sets != nil {
		items, isSet := braces.Parse(name)
		if !isSet {
			items = []string{name}
		}
		if set, all := setOf(items, pdfa.Alphabet(s.Sets.Propositions).Index()); all {
			a = slices.Index(s.Sets.Of, set)
		}
	}
	return pdfa.Symbol(a), a >= 0
}

// setOf returns the set of those names that have a bit, and whether all have one.
func setOf(names []string, bits map[string]pdfa.Symbol) (set pdfa.Set, all bool) {
	all = true
	for _, name := range names {
		if bit, ok := bits[name]; ok {
			set |= 1 << bit
		} else {
			all = false
		}
	}
	return set, all
}

// WithPropositions returns the Projected sample in which only the named
// propositions count: the others are removed from every step. Its symbols are the
// sets that remain, spelt as {a,b} and {}. A symbol that is no set stands for
// itself. Entries keep their order, lines, weights and raters.
//
// A model of the result is, by its guards, a model of s. A lower bound for the
// result holds only among models that read no other proposition.
func (s *Sample) WithPropositions(names ...string) (*Sample, error) {
	if err := s.Validate(); err != nil {
		return nil, err
	}
	chosen := pdfa.NewAlphabet(names...)
	if err := s.checkChosen(chosen); err != nil {
		return nil, err
	}
	cut := s.project(chosen)
	var b Builder
	b.Propositions(chosen...)
	symbols := map[pdfa.Set]pdfa.Symbol{}
	for _, set := range cut {
		if _, seen := symbols[set]; !seen {
			items := set.Names(chosen)
			symbols[set] = b.define(braces.Format(items), items)
		}
	}
	projected := b.Sample()
	projected.Projected = true
	for a, set := range projected.Sets.Of {
		symbols[set] = pdfa.Symbol(a) // as sorted
	}
	for _, a := range s.Idle {
		projected.Idle = append(projected.Idle, symbols[cut[a]])
	}
	s.mapInto(projected, func(a pdfa.Symbol) pdfa.Symbol { return symbols[cut[a]] })
	return projected, nil
}

// ErrNoProposition is the error of WithPropositions for a name that the sample lacks.
var ErrNoProposition = errors.New("the sample has no proposition")

// maxListed is the most propositions that an error names. A sample of sets has
// no more, but one of plain symbols may have thousands.
const maxListed = pdfa.MaxPropositions

func (s *Sample) checkChosen(chosen []string) error {
	switch {
	case len(chosen) == 0:
		return errors.New("name at least one proposition")
	case len(chosen) > pdfa.MaxPropositions:
		return fmt.Errorf("%d propositions are too many: the limit is %d", len(chosen), pdfa.MaxPropositions)
	}
	known := s.Propositions()
	i := slices.IndexFunc(chosen, func(name string) bool { return !slices.Contains(known, name) })
	if i < 0 {
		return nil
	}
	list := cmp.Or(strings.Join(known[:min(len(known), maxListed)], ", "), "none")
	if len(known) > maxListed {
		list += fmt.Sprintf(" and %d more", len(known)-maxListed)
	}
	return fmt.Errorf("%w %q: it has %s", ErrNoProposition, chosen[i], text.Printable(list))
}

// project returns for each symbol the set of the chosen propositions that it has.
func (s *Sample) project(chosen pdfa.Alphabet) []pdfa.Set {
	if s.Sets != nil {
		return s.Sets.Project(chosen)
	}
	cut, bits := make([]pdfa.Set, len(s.Alphabet)), chosen.Index()
	for a := range cut {
		cut[a], _ = setOf(s.PropositionsOf(pdfa.Symbol(a)), bits)
	}
	return cut
}

// mapInto gives the entries of s to a blank sample. Each symbol becomes its
// image, and is removed if that is idle. Words that become equal are joined.
func (s *Sample) mapInto(to *Sample, image func(pdfa.Symbol) pdfa.Symbol) {
	const removed = -1
	slices.Sort(to.Idle)
	to.Idle = slices.Compact(to.Idle)
	to.Labelled, to.original = s.Labelled, cmp.Or(s.original, s)
	images := make([]pdfa.Symbol, len(s.Alphabet))
	for a := range images {
		images[a] = image(pdfa.Symbol(a))
		if to.IsIdle(images[a]) {
			images[a] = removed
		}
	}
	to.Runs = mapRuns(s.Runs, images)
	var key []byte
	known := map[string]WordID{}
	ids := make([]WordID, len(s.Words))
	for old, long := range s.Words {
		word := pdfa.Word{}
		key = key[:0]
		for _, a := range long {
			if images[a] != removed {
				word = append(word, images[a])
				key = binary.AppendUvarint(key, uint64(images[a]))
			}
		}
		id, seen := known[string(key)]
		if !seen {
			id = WordID(len(to.Words))
			known[string(key)] = id
			to.Words = append(to.Words, word)
		}
		ids[old] = id
	}
	to.Comparisons = slices.Grow(to.Comparisons, len(s.Comparisons))
	s.copyEntries(to, func(int) bool { return true }, func(w WordID) WordID { return ids[w] })
}

// IsIdle reports whether a is assumed to change no state.
func (s *Sample) IsIdle(a pdfa.Symbol) bool {
	_, found := slices.BinarySearch(s.Idle, a)
	return found
}

// IdleNames returns the names of the Idle symbols, or nil if there are none.
func (s *Sample) IdleNames() []string {
	if len(s.Idle) == 0 {
		return nil
	}
	return s.Alphabet.Names(s.Idle)
}

// AssumedPropositions returns the propositions that alone count, or nil if s is not Projected.
func (s *Sample) AssumedPropositions() []string {
	if !s.Projected {
		return nil
	}
	return s.Sets.Propositions
}

// Assumption says for a person what is assumed, as in "wait changes no state" or
// "only coffee and mail matter". It is empty if nothing is.
func (s *Sample) Assumption() string {
	return pdfa.Assumption(s.IdleNames(), s.AssumedPropositions())
}

// Loops returns the symbols that occur in the words of s and on which no state of m
// moves: those that may be idle. The model must have the sample's alphabet.
func (s *Sample) Loops(m *pdfa.PDFA) (symbols []pdfa.Symbol) {
	loops := make([]bool, len(m.Alphabet))
	for _, w := range s.Words {
		for _, a := range w {
			loops[a] = true
		}
	}
	for q, row := range m.Next {
		for a, to := range row {
			loops[a] = loops[a] && int(to) == q
		}
	}
	for a, everywhere := range loops {
		if everywhere {
			symbols = append(symbols, pdfa.Symbol(a))
		}
	}
	return symbols
}
