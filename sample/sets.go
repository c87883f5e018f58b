package sample

import (
	"encoding/binary"
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/mcpdfa/mcpdfa/pdfa"
)

// A setTable records which propositions each symbol of a Builder stands for.
// Propositions are numbered as they come, and a set is keyed by its numbers in
// ascending order, so that every spelling of it has the same key.
type setTable struct {
	declared bool // some symbol is a set, or some proposition was declared
	names    []string
	numbers  map[string]int
	keys     []string // by symbol
	symbols  map[string]pdfa.Symbol

	members []int // scratch space for key
	buffer  []byte
}

func (t *setTable) number(proposition string) int {
	n, ok := t.numbers[proposition]
	if !ok {
		if t.numbers == nil {
			t.numbers = map[string]int{}
		}
		n, proposition = len(t.names), strings.Clone(proposition)
		t.numbers[proposition] = n
		t.names = append(t.names, proposition)
	}
	return n
}

// key returns the key of a set. It is valid until the next call.
func (t *setTable) key(propositions []string) []byte {
	t.members, t.buffer = t.members[:0], t.buffer[:0]
	for _, p := range propositions {
		t.members = append(t.members, t.number(p))
	}
	slices.Sort(t.members)
	for _, n := range slices.Compact(t.members) {
		t.buffer = binary.AppendUvarint(t.buffer, uint64(n))
	}
	return t.buffer
}

// symbol returns the symbol of a set, which is the next free one if the set is new.
func (t *setTable) symbol(propositions []string) (a pdfa.Symbol, isNew bool) {
	key := t.key(propositions)
	a, known := t.symbols[string(key)]
	if !known {
		if t.symbols == nil {
			t.symbols = map[string]pdfa.Symbol{}
		}
		a = pdfa.Symbol(len(t.keys))
		t.keys = append(t.keys, string(key))
		t.symbols[t.keys[a]] = a
	}
	return a, !known
}

// propositions yields the numbers of the propositions of symbol a.
func (t *setTable) propositions(a int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for key := []byte(t.keys[a]); len(key) > 0; {
			n, size := binary.Uvarint(key)
			if !yield(int(n)) {
				return
			}
			key = key[size:]
		}
	}
}

// describe tells s what its symbols stand for. The builder's symbol a is renamed[a] in s.
func (t *setTable) describe(s *Sample, renamed []pdfa.Symbol) {
	if !t.declared {
		return
	}
	sorted := pdfa.NewAlphabet(t.names...)
	if len(sorted) > pdfa.MaxPropositions {
		s.wide = &wideSets{sorted, make([][]string, len(renamed))}
		for a, to := range renamed {
			for n := range t.propositions(a) {
				s.wide.of[to] = append(s.wide.of[to], t.names[n])
			}
		}
		return
	}
	bit := make([]pdfa.Set, len(sorted))
	for i, name := range sorted {
		bit[t.numbers[name]] = 1 << i
	}
	s.Sets = &pdfa.Sets{Propositions: sorted, Of: make([]pdfa.Set, len(renamed))}
	for a, to := range renamed {
		for n := range t.propositions(a) {
			s.Sets.Of[to] |= bit[n]
		}
	}
}

// wideSets stands in for Sets when there are too many propositions for a
// pdfa.Set, so that WithPropositions can still choose among them.
type wideSets struct {
	propositions []string
	of           [][]string // by symbol
}

// Set declares that the symbol with the given name stands for a set of
// propositions, and adds it to the alphabet. All spellings of a set are one
// symbol, and Set returns the name of that symbol: the first spelling.
//
// Declare a name before any other use of it. Without a declaration, a name such
// as {a,b} stands for its items, and any other name for itself alone.
func (b *Builder) Set(name string, propositions ...string) string {
	b.sets.declared = true
	a, known := b.symbols[name]
	if !known {
		a = b.define(name, propositions)
	} else if b.sets.keys[a] != string(b.sets.key(propositions)) {
		b.sample.misuse = fmt.Errorf("the symbol %q stands for two sets of propositions: call Set before any other use of a name", name)
	}
	return b.sample.Alphabet[a]
}

// Propositions makes the sample one of sets, and declares propositions whether or not they ever hold.
func (b *Builder) Propositions(names ...string) {
	b.sets.declared = true
	for _, name := range names {
		b.sets.number(name)
	}
}

// Propositions returns the names that WithPropositions accepts: the propositions
// of a sample of sets, and otherwise the symbols.
func (s *Sample) Propositions() []string {
	switch {
	case s.Sets != nil:
		return s.Sets.Propositions
	case s.wide != nil:
		return s.wide.propositions
	}
	return s.Alphabet
}

// PropositionsOf returns the propositions that a symbol stands for.
func (s *Sample) PropositionsOf(a pdfa.Symbol) []string {
	switch {
	case s.Sets != nil:
		return s.Sets.Of[a].Names(s.Sets.Propositions)
	case s.wide != nil:
		return s.wide.of[a]
	}
	return s.Alphabet[a : a+1 : a+1]
}

func (s *Sample) checkSets() error {
	switch {
	case s.misuse != nil:
		return s.misuse
	case s.Sets == nil && s.Projected:
		return errors.New("the sample is Projected, but has no Sets: use WithPropositions")
	case s.Sets == nil:
		return nil
	}
	names := s.Sets.Propositions
	if len(names) > pdfa.MaxPropositions || slices.Contains(names, "") || !slices.Equal(names, pdfa.NewAlphabet(names...)) {
		return fmt.Errorf("the sample's propositions must be named, distinct, sorted, and at most %d", pdfa.MaxPropositions)
	}
	if len(s.Sets.Of) != len(s.Alphabet) {
		return fmt.Errorf("the sample has %d sets for %d symbols", len(s.Sets.Of), len(s.Alphabet))
	}
	if a := slices.IndexFunc(s.Sets.Of, func(set pdfa.Set) bool { return set>>len(names) != 0 }); a >= 0 {
		return fmt.Errorf("the set of the symbol %q has a proposition that the sample lacks", s.Alphabet[a])
	}
	return nil
}
