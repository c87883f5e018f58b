package pdfa

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
)

// WritePrefLTLf writes the model as the JSON that prefltlf2pdfa loads with
// PrefAutomaton.deserialize(jsonpickle.decode(text)). A symbol such as {a,b} is
// that set of atoms, and any other is an atom of its own. If the model has
// Guards, the atoms are its propositions. Read reads it back.
func (f *File) WritePrefLTLf(w io.Writer) error {
	m, out := f.Model, bufio.NewWriter(w)
	if len(m.Alphabet) == 0 {
		return errors.New("prefltlf2pdfa's JSON cannot hold an empty alphabet")
	}
	var sets []atomSet
	var asked []string
	if m.Guards != nil {
		sets, asked = m.guardedAtoms()
	} else {
		sets = m.Alphabet.atomSets()
	}
	atoms := newAtomSet(append(slices.Concat(sets...), asked...))
	fmt.Fprint(out, "{\n  \"states\": {")
	for q, r := range m.Rank {
		fmt.Fprintf(out, "%s\n    \"%d\": {\"name\": {\"py/tuple\": [%[2]d]}, \"partition\": %d}", comma(q), q, r)
	}
	fmt.Fprintf(out, "\n  },\n  \"atoms\": %s,\n  ", appendAtoms(nil, atoms))
	writeList(out, `"alphabet": `, sets, appendAtoms)
	if !slices.Equal(nameSets(sets), m.Alphabet) {
		fmt.Fprint(out, ",\n  \"symbols\": ", text.JSONList(m.Alphabet))
	}
	fmt.Fprint(out, ",\n  \"transitions\": {")
	if m.Guards != nil {
		m.Guards.writeFormulas(out, asked)
	} else {
		m.writeTable(out, exactFormulas(sets, atoms))
	}
	fmt.Fprintf(out, "\n  },\n  \"init_state\": %d", m.Initial)
	if m.Guards != nil {
		m.writeOwnGuards(out)
	}
	m.writeNames(out) // the name of a node cannot say whether it is the rank's own
	m.writePrefGraph(out)
	return out.Flush()
}

// writeTable writes a transition for each state and symbol, given the formula of each symbol.
func (m *PDFA) writeTable(out *bufio.Writer, formulas []string) {
	for q, row := range m.Next {
		line := fmt.Appendf(nil, "%s\n    \"%d\": {", comma(q), q)
		for a, to := range row {
			line = append(append(line, '"'), formulas[a]...)
			line = appendNumber(append(line, `": `...), to)
			line = append(line, ", "...)
		}
		_, _ = out.Write(append(line[:len(line)-len(", ")], '}')) // Flush reports the error
	}
}

func appendAtoms(b []byte, set atomSet) []byte {
	return fmt.Appendf(b, `{"py/set": %s}`, text.JSONList(set))
}

// exactFormulas returns for each set a formula that holds for no other.
func exactFormulas(sets []atomSet, atoms atomSet) []string {
	if len(atoms) == 0 {
		return []string{"true"}
	}
	if len(atoms) > maxFreeAtoms && singletons(sets) { // to deny every other atom would take quadratic space
		return nameSets(sets)
	}
	formulas, literals := make([]string, len(sets)), make([]string, len(atoms))
	for a, set := range sets {
		for i, atom := range atoms {
			literals[i] = atom
			if !set.has(atom) {
				literals[i] = "!" + atom
			}
		}
		formulas[a] = strings.Join(literals, " & ")
	}
	return formulas
}

// writePrefGraph gives each rank an edge to itself and to every better rank, as prefltlf2pdfa does.
func (m *PDFA) writePrefGraph(out *bufio.Writer) {
	states := make([][]State, m.Ranks)
	for q, r := range m.Rank {
		states[r] = append(states[r], State(q))
	}
	fmt.Fprint(out, ",\n  \"pref_graph\": {\n    \"nodes\": {")
	for r := range m.Ranks {
		name := m.rankName(Rank(r))
		if m.RankNames != nil && m.RankNames[r] != "" {
			name = m.RankNames[r]
		}
		fmt.Fprintf(out, "%s\n      \"%d\": {\"name\": %s, ", comma(r), r, jsonString(name))
		writeList(out, `"partition": {"py/set": `, states[r], appendNumber)
		fmt.Fprint(out, "}}")
	}
	fmt.Fprint(out, "\n    },\n    \"edges\": {")
	reversed := &PDFA{Ranks: m.Ranks}
	for _, pair := range m.Better {
		reversed.Better = append(reversed.Better, [2]Rank{pair[1], pair[0]})
	}
	upwards := reversed.Order()
	for r := range Rank(m.Ranks) {
		var heads []Rank
		for s, better := range upwards.ranksBelow(r) {
			if better || Rank(s) == r {
				heads = append(heads, Rank(s))
			}
		}
		writeList(out, fmt.Sprintf("%s\n      \"%d\": ", comma(int(r)), r), heads, appendNumber)
	}
	fmt.Fprint(out, "\n    }\n  }\n}\n")
}
