package pdfa

import (
	"errors"
	"fmt"
	"math/bits"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/braces"
	"github.com/mcpdfa/mcpdfa/internal/base/text"
)

// MaxPropositions is the number of propositions that a Set can hold.
const MaxPropositions = 64

// A Set holds the propositions that are true at one step. Bit i stands for
// proposition i of the list that goes with the set.
type Set uint64

// Sets says which set of propositions each symbol of an alphabet stands for.
type Sets struct {
	Propositions []string // sorted like an alphabet; at most MaxPropositions
	Of           []Set    // by symbol
}

// Names returns the propositions of a set, in the order of the list.
func (s Set) Names(propositions []string) []string {
	names := make([]string, 0, bits.OnesCount64(uint64(s)))
	for ; s != 0; s &= s - 1 {
		names = append(names, propositions[bits.TrailingZeros64(uint64(s))])
	}
	return names
}

// Project returns each symbol's set over another list of propositions. Those
// that are not in that list are left out, and those that s lacks never hold.
func (s *Sets) Project(propositions []string) []Set {
	r, projected := renumber(s.Propositions, propositions), make([]Set, len(s.Of))
	for a, set := range s.Of {
		projected[a] = r.apply(set)
	}
	return projected
}

// Sets returns which of the propositions each symbol stands for, by its name. A
// name such as {a,b} stands for its items, and any other name for itself alone.
func (a Alphabet) Sets(propositions []string) *Sets {
	sets := &Sets{propositions, make([]Set, len(a))}
	for symbol, name := range a {
		sets.Of[symbol] = setOf(propositionsOf(name), propositions)
	}
	return sets
}

// propositionsOf returns the propositions that a symbol stands for, by its name.
func propositionsOf(name string) []string {
	if items, isSet := braces.Parse(name); isSet {
		return items
	}
	return []string{name}
}

// setOf returns the set of those names that are among the propositions.
func setOf(names, propositions []string) (set Set) {
	for _, name := range names {
		bit := slices.Index(propositions, name)
		if bit < 0 {
			bit = slices.Index(propositions, text.Compose(name)) // as Read spells it
		}
		if bit >= 0 {
			set |= 1 << bit
		}
	}
	return set
}

// newSets returns the sets of a file, which lists the propositions of each symbol.
func newSets(lists [][]string) (*Sets, error) {
	sets := &Sets{NewAlphabet(composed(slices.Concat(lists...))...), make([]Set, len(lists))}
	if err := validatePropositions(sets.Propositions); err != nil {
		return nil, err
	}
	for a, names := range lists {
		sets.Of[a] = setOf(names, sets.Propositions)
	}
	return sets, nil
}

// composed returns the names in the one Unicode form in which files are read.
func composed(names []string) []string {
	for i, name := range names {
		names[i] = text.Compose(name)
	}
	return names
}

// pick returns the sets of some symbols, or nil if s is nil.
func (s *Sets) pick(symbols []Symbol) *Sets {
	if s == nil {
		return nil
	}
	picked := &Sets{s.Propositions, make([]Set, len(symbols))}
	for i, a := range symbols {
		picked.Of[i] = s.Of[a]
	}
	return picked
}

// namedBy reports whether the names of the symbols say all that s does.
func (s *Sets) namedBy(alphabet Alphabet) bool {
	return s == nil || slices.Equal(s.Of, alphabet.Sets(s.Propositions).Of)
}

func (s *Sets) validate(symbols int) error {
	switch {
	case s == nil:
		return nil
	case len(s.Of) != symbols:
		return fmt.Errorf("%d symbols have %d sets", symbols, len(s.Of))
	case slices.ContainsFunc(s.Of, func(set Set) bool { return set>>len(s.Propositions) != 0 }):
		return errors.New("the set of a symbol has a proposition that is not listed")
	}
	return validatePropositions(s.Propositions)
}

func validatePropositions(names []string) error {
	switch {
	case len(names) > MaxPropositions:
		return fmt.Errorf("%d propositions are too many: the limit is %d", len(names), MaxPropositions)
	case slices.Contains(names, "") || len(Alphabet(names).Index()) < len(names):
		return errors.New("the propositions must have names, and no two the same")
	}
	return nil
}

// A renumbering carries sets from one list of propositions to another.
type renumbering struct {
	shared Set                  // the propositions of the old list that the new one has
	to     [MaxPropositions]Set // the new bit of each
}

func renumber(from, to []string) *renumbering {
	var r renumbering
	for i, name := range from {
		if j := slices.Index(to, name); j >= 0 {
			r.shared |= 1 << i
			r.to[i] = 1 << j
		}
	}
	return &r
}

func (r *renumbering) apply(old Set) (set Set) {
	for old &= r.shared; old != 0; old &= old - 1 {
		set |= r.to[bits.TrailingZeros64(uint64(old))]
	}
	return set
}
