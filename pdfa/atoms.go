package pdfa

import (
	"fmt"
	"slices"
	"strings"

	"github.com/mcpdfa/mcpdfa/internal/base/lazy"
)

// For prefltlf2pdfa a symbol is a set of atoms. Here such a set is named {a,b}
// or, if every set has exactly one atom, by that atom.

// An atomSet is sorted and has no repeats.
type atomSet []string

func newAtomSet(atoms []string) atomSet { return slices.Compact(slices.Sorted(slices.Values(atoms))) }

func (s atomSet) String() string { return "{" + strings.Join(s, ",") + "}" }

func (s atomSet) has(atom string) bool {
	_, found := slices.BinarySearch(s, atom)
	return found
}

func singletons(sets []atomSet) bool {
	return !slices.ContainsFunc(sets, func(s atomSet) bool { return len(s) != 1 })
}

func nameSets(sets []atomSet) Alphabet {
	names, bare := make(Alphabet, len(sets)), singletons(sets)
	for a, set := range sets {
		names[a] = set.String()
		if bare {
			names[a] = set[0]
		}
	}
	return names
}

func subsets(atoms atomSet) []atomSet {
	sets := []atomSet{nil}
	for _, atom := range atoms {
		for _, set := range sets {
			sets = append(sets, append(slices.Clip(set), atom))
		}
	}
	return sets
}

var (
	atomName = lazy.Regexp(`^[a-z][a-z0-9_]*$`)
	// Guards are parsed as LTLf, and by SymPy as Python.
	reserved = strings.Fields(`true false last xor and as assert async await break class continue def del elif else except
		finally for from global if import in is lambda nonlocal not or pass raise return try while with yield`)
)

func isNoAtom(name string) bool {
	return !atomName().MatchString(name) || slices.Contains(reserved, name)
}

// atomSets undoes nameSets. If some name is neither an atom nor a set of atoms, or two
// name the same set, the symbols become the atoms s0, s1 and so on instead.
func (a Alphabet) atomSets() []atomSet {
	sets, distinct := make([]atomSet, len(a)), map[string]bool{}
	for i, name := range a {
		atoms := []string{name}
		if strings.HasPrefix(name, "{") && strings.HasSuffix(name, "}") {
			atoms = strings.FieldsFunc(name[1:len(name)-1], func(r rune) bool { return r == ',' || r == ' ' })
		}
		sets[i] = newAtomSet(atoms)
		if !slices.ContainsFunc(atoms, isNoAtom) {
			distinct[sets[i].String()] = true
		}
	}
	for i := 0; len(distinct) < len(a) && i < len(a); i++ {
		sets[i] = atomSet{fmt.Sprint("s", i)}
	}
	return sets
}
