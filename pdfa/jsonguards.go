package pdfa

import (
	"bufio"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
)

type edgeJSON struct {
	To   *State             `json:"to"`
	When []map[string]*bool `json:"when"`
}

var errSetsLength = errors.New(`"sets" must have a list of propositions for each symbol of "alphabet"`)

// guards returns the guards of a model file, or nil if it has none.
func (f *fileJSON) guards() (*Guards, error) {
	if f.Propositions == nil {
		if slices.ContainsFunc(f.States, func(s stateJSON) bool { return s.Edges != nil }) {
			return nil, errors.New(`a model with "edges" needs "propositions"`)
		}
		return nil, nil
	}
	g := &Guards{Propositions: NewAlphabet(composed(f.Propositions)...), Edges: make([][]Edge, len(f.States))}
	if err := validatePropositions(g.Propositions); err != nil {
		return nil, err
	}
	for q, state := range f.States {
		for _, written := range state.Edges {
			e, err := written.edge(g.Propositions)
			if err != nil {
				return nil, fmt.Errorf("state %d: %w", q, err)
			}
			g.Edges[q] = append(g.Edges[q], e)
		}
	}
	if f.Sets == nil {
		return g, nil
	}
	if len(f.Sets) != len(*f.Alphabet) {
		return nil, errSetsLength
	}
	var err error
	g.Sets, err = newSets(f.Sets)
	return g, err
}

func (e edgeJSON) edge(propositions []string) (Edge, error) {
	if e.To == nil || e.When == nil {
		return Edge{}, errors.New(`an edge needs "to" and "when"`)
	}
	edge := Edge{To: *e.To}
	for _, literals := range e.When {
		if literals == nil {
			return Edge{}, errors.New(`a term of "when" is null`)
		}
		var t Term
		for _, name := range slices.Sorted(maps.Keys(literals)) {
			bit := slices.Index(propositions, text.Compose(name))
			switch value := literals[name]; {
			case bit < 0:
				return Edge{}, fmt.Errorf(`an edge asks about %s, which is not in "propositions"`, text.Excerpt(name))
			case value == nil:
				return Edge{}, fmt.Errorf("in an edge, %s must be true or false", text.Excerpt(name))
			case *value:
				t.True |= 1 << bit
			default:
				t.False |= 1 << bit
			}
		}
		edge.When = append(edge.When, t)
	}
	return edge, nil
}

// writePropositions writes the keys that go with the alphabet of a guarded model, each before a comma.
func (m *PDFA) writePropositions(out *bufio.Writer) {
	if m.Guards == nil {
		return
	}
	if sets := m.Guards.Sets; !sets.namedBy(m.Alphabet) {
		writeList(out, `"sets": `, sets.Of, func(b []byte, set Set) []byte {
			return append(b, text.JSONList(set.Names(sets.Propositions))...)
		})
		fmt.Fprint(out, ",\n  ")
	}
	fmt.Fprintf(out, "\"propositions\": %s,\n  ", text.JSONList(m.Guards.Propositions))
}

// writeEdges writes the edges of a state after a comma, unless there are no guards.
func (g *Guards) writeEdges(out *bufio.Writer, q int) {
	if g == nil {
		return
	}
	writeList(out, `, "edges": `, g.Edges[q], g.appendEdge)
}

func (g *Guards) appendEdge(b []byte, e Edge) []byte {
	b = append(appendNumber(append(b, `{"to": `...), e.To), `, "when": [`...)
	for i, t := range e.When {
		if i > 0 {
			b = append(b, ", "...)
		}
		b = g.appendTerm(b, t)
	}
	return append(b, "]}"...)
}

func (g *Guards) appendTerm(b []byte, t Term) []byte {
	b = append(b, '{')
	separator := ""
	for i, name := range g.Propositions {
		if (t.True|t.False)>>i&1 == 1 {
			b = fmt.Appendf(b, "%s%s: %t", separator, jsonString(name), t.True>>i&1 == 1)
			separator = ", "
		}
	}
	return append(b, '}')
}
