package pdfa

import (
	"bufio"
	"fmt"
	"slices"
	"strings"
)

// A model with guards is written for prefltlf2pdfa with its propositions as the
// atoms, and its edges as the formulas. The keys "propositions", "sets" and "edges"
// repeat them as the model file has them, so that the guards are read back.

// symbolPropositions returns for each symbol of a guarded model the propositions that it stands for.
func (m *PDFA) symbolPropositions() [][]string {
	lists := make([][]string, len(m.Alphabet))
	for a, name := range m.Alphabet {
		if sets := m.Guards.Sets; sets != nil {
			lists[a] = sets.Of[a].Names(sets.Propositions)
		} else {
			lists[a] = propositionsOf(name)
		}
	}
	return lists
}

// atomsFor gives each proposition the name of an atom. That is its own name if
// it can be, or else the name in lower case with _ for other signs, made unique.
func atomsFor(propositions []string) map[string]string {
	atoms, used := map[string]string{}, map[string]bool{}
	for _, name := range propositions {
		used[name] = true
	}
	for _, name := range propositions {
		atom := name
		if isNoAtom(name) {
			atom = strings.Map(atomRune, strings.ToLower(name))
			if isNoAtom(atom) {
				atom = "p_" + atom
			}
			for used[atom] {
				atom += "_"
			}
		}
		atoms[name], used[atom] = atom, true
	}
	return atoms
}

func atomRune(r rune) rune {
	if 'a' <= r && r <= 'z' || '0' <= r && r <= '9' {
		return r
	}
	return '_'
}

// guardedAtoms returns the atoms of each symbol, and the atom of each proposition of the guards.
func (m *PDFA) guardedAtoms() (sets []atomSet, asked []string) {
	lists := m.symbolPropositions()
	atomOf := atomsFor(newAtomSet(append(slices.Concat(lists...), m.Guards.Propositions...)))
	rename := func(names []string) (atoms []string) {
		for _, name := range names {
			atoms = append(atoms, atomOf[name])
		}
		return atoms
	}
	for _, list := range lists {
		sets = append(sets, newAtomSet(rename(list)))
	}
	return sets, rename(m.Guards.Propositions)
}

// writeFormulas writes the transitions of each state: a formula for each of its edges, and one for its loop.
func (g *Guards) writeFormulas(out *bufio.Writer, atoms []string) {
	for q, edges := range g.Edges {
		var moves []string
		fmt.Fprintf(out, "%s\n    \"%d\": {", comma(q), q)
		for _, e := range edges {
			if len(e.When) == 0 {
				continue
			}
			terms := make([]string, len(e.When))
			for i, t := range e.When {
				terms[i] = t.format(atoms)
			}
			moves = append(moves, strings.Join(terms, " | "))
			fmt.Fprintf(out, "\"%s\": %d, ", moves[len(moves)-1], e.To)
		}
		loop := "true"
		if moves != nil {
			loop = "!(" + strings.Join(moves, " | ") + ")"
		}
		fmt.Fprintf(out, "\"%s\": %d}", loop, q)
	}
}

// writeOwnGuards writes the keys from which the guards are read back, each after a comma.
func (m *PDFA) writeOwnGuards(out *bufio.Writer) {
	fmt.Fprint(out, ",\n  ")
	m.writePropositions(out)
	fmt.Fprint(out, `"edges": [`)
	for q, edges := range m.Guards.Edges {
		writeList(out, comma(q)+"\n    ", edges, m.Guards.appendEdge)
	}
	fmt.Fprint(out, "\n  ]")
}

// readGuards gives m the guards in those keys, if there are any. Validate checks them against the formulas.
func (p *prefLTLf) readGuards(m *PDFA) (err error) {
	if p.Propositions == nil || p.Edges == nil {
		return nil
	}
	file := fileJSON{Alphabet: &m.Alphabet, Propositions: p.Propositions}
	for _, edges := range p.Edges {
		file.States = append(file.States, stateJSON{Edges: edges})
	}
	if p.Sets != nil {
		if len(p.Sets) != len(p.names) {
			return errSetsLength
		}
		for _, a := range p.names.find(m.Alphabet) { // m.Alphabet is sorted
			file.Sets = append(file.Sets, p.Sets[a])
		}
	}
	m.Guards, err = file.guards()
	return err
}
