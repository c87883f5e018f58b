package pdfa

import (
	"errors"
	"fmt"
	"io"
	"net/url"
	"slices"
	"strings"

	"github.com/mcpdfa/mcpdfa/internal/base/dot"
	"github.com/mcpdfa/mcpdfa/internal/base/text"
)

// The DOT of a model with guards has an arrow for each edge, and none for loops.
// Attributes hold what the picture leaves out:
//
//   - The start node has pdfa_propositions and pdfa_alphabet. If the names of the symbols
//     do not say what they stand for, it also has pdfa_sets over pdfa_set_propositions.
//   - An arrow has its terms in pdfa_when.
//
// A term or a set is written as a row of a truth table, such as [1-0], with a
// place for each proposition: 1 if it holds, 0 if it does not, and - if it may do either.

// shownTerms is the most terms in a label. Many more would make a picture that Graphviz takes minutes to lay out.
const shownTerms = 8

func (t Term) tableRow(propositions int) string {
	row := []byte("[" + strings.Repeat("-", propositions) + "]")
	for i := range propositions {
		if t.True>>i&1 == 1 {
			row[i+1] = '1'
		} else if t.False>>i&1 == 1 {
			row[i+1] = '0'
		}
	}
	return string(row)
}

// parseTableRows undoes tableRow for each of the rows in a text.
func parseTableRows(rows string, propositions int) (terms []Term, ok bool) {
	for row := range strings.FieldsSeq(rows) {
		var t Term
		for i := 0; i < propositions && i+1 < len(row); i++ {
			switch row[i+1] {
			case '1':
				t.True |= 1 << i
			case '0':
				t.False |= 1 << i
			}
		}
		if t.tableRow(propositions) != row {
			return nil, false
		}
		terms = append(terms, t)
	}
	return terms, true
}

// guardAttributes returns those of the start node, each after a comma.
func (m *PDFA) guardAttributes() string {
	if m.Guards == nil {
		return ""
	}
	attributes := ", pdfa_propositions=" + exactly(m.Guards.Propositions...) + ", pdfa_alphabet=" + exactly(m.Alphabet...)
	sets := m.Guards.Sets
	if sets.namedBy(m.Alphabet) {
		return attributes
	}
	rows := make([]string, len(sets.Of))
	for a, set := range sets.Of {
		rows[a] = Term{set, ^set}.tableRow(len(sets.Propositions))
	}
	return attributes + ", pdfa_set_propositions=" + exactly(sets.Propositions...) + ", pdfa_sets=" + dotString(strings.Join(rows, " "))
}

// label returns the lines of an edge's label, one for each term. A space keeps each clear of the arrow.
func (g *Guards) label(e Edge) []string {
	lines := []string{" " + g.Format(e.When[:min(1, len(e.When))]...)}
	for i := 1; i < len(e.When); i++ {
		if i == shownTerms {
			return append(lines, fmt.Sprintf(" | … (%d terms)", len(e.When)))
		}
		lines = append(lines, " | "+g.Format(e.When[i]))
	}
	return lines
}

// drawEdges gives the thin terms of an edge an arrow of their own. It reports whether any edge is dashed.
func (f *File) drawEdges(out io.Writer, thin map[Reason]bool) (dashed bool) {
	g, unsupported := f.Model.Guards, f.UnsupportedEdges()
	for q, edges := range g.Edges {
		for i, e := range edges {
			var solidTerms, thinTerms []Term
			for j, t := range e.When {
				if thin[Reason{State(q), e.To, j}] {
					thinTerms = append(thinTerms, t)
				} else {
					solidTerms = append(solidTerms, t)
				}
			}
			if solidTerms != nil || thinTerms == nil {
				g.drawEdge(out, State(q), Edge{e.To, solidTerms}, lineStyle(unsupported[q][i], false))
			}
			if thinTerms != nil {
				g.drawEdge(out, State(q), Edge{e.To, thinTerms}, lineStyle(false, true))
			}
			dashed = dashed || unsupported[q][i]
		}
	}
	return dashed
}

func (g *Guards) drawEdge(out io.Writer, from State, e Edge, style string) {
	rows := make([]string, len(e.When))
	for i, t := range e.When {
		rows[i] = t.tableRow(len(g.Propositions))
	}
	fmt.Fprintf(out, "    s%d -> s%d [label=%s, pdfa_when=%s%s];\n", from, e.To, dotString(g.label(e)...), dotString(strings.Join(rows, " ")), style)
}

func (r *dotReader) hasGuards() bool {
	_, listed := r.Nodes[startNode]["pdfa_propositions"]
	return listed && len(r.ranks) > 0
}

// readGuards is readTransitions for a model with guards.
func (r *dotReader) readGuards() error {
	g := &Guards{Edges: make([][]Edge, len(r.states))}
	alphabet, err := r.readStartNode(g)
	if err != nil {
		return fmt.Errorf("node %s: %w", startNode, err)
	}
	if err := r.checkSize(len(alphabet)); err != nil {
		return err
	}
	dashed := map[[2]State]bool{}
	for _, arrow := range r.transitions {
		e, err := g.readEdge(arrow, r.states[arrow.To])
		if err != nil {
			return err
		}
		from := r.states[arrow.From]
		r.addEdge(g, from, e, arrow.Styled("dotted"))
		dashed[[2]State{from, e.To}] = arrow.Styled("dashed")
	}
	r.model.Guards = g
	r.model = r.model.Over(alphabet, g.Sets)
	for q, row := range r.model.Next {
		for a, to := range row {
			if int(to) != q && dashed[[2]State{State(q), to}] {
				r.gaps.Transitions = append(r.gaps.Transitions, Transition{State(q), Symbol(a)})
			}
		}
	}
	return nil
}

// addEdge joins the arrows between two states into one edge.
func (r *dotReader) addEdge(g *Guards, from State, e Edge, thin bool) {
	i := slices.IndexFunc(g.Edges[from], func(other Edge) bool { return other.To == e.To })
	if i < 0 {
		i = len(g.Edges[from])
		g.Edges[from] = append(g.Edges[from], Edge{To: e.To})
	}
	joined := &g.Edges[from][i]
	for _, t := range e.When {
		if thin {
			r.thin = append(r.thin, Reason{from, e.To, len(joined.When)})
		}
		joined.When = append(joined.When, t)
	}
}

// readStartNode gives g its propositions and sets, and returns the alphabet.
func (r *dotReader) readStartNode(g *Guards) (Alphabet, error) {
	node := r.Nodes[startNode]
	propositions, okPropositions := unescaped(node.Get("pdfa_propositions"))
	alphabet, okAlphabet := unescaped(node.Get("pdfa_alphabet"))
	inSets, okInSets := unescaped(node.Get("pdfa_set_propositions"))
	rows, okRows := parseTableRows(node.Get("pdfa_sets"), len(inSets))
	if !okPropositions || !okAlphabet || !okInSets || !okRows {
		return nil, errors.New("its propositions, alphabet or sets are damaged")
	}
	g.Propositions = composed(propositions)
	if rows != nil {
		g.Sets = &Sets{Propositions: composed(inSets)}
		for _, row := range rows {
			g.Sets.Of = append(g.Sets.Of, row.True)
		}
	}
	return alphabet, errors.Join(validatePropositions(g.Propositions), g.Sets.validate(len(alphabet)))
}

func (g *Guards) readEdge(arrow dot.Edge, to State) (Edge, error) {
	_, listed := arrow.Attributes["pdfa_when"]
	when, ok := parseTableRows(arrow.Get("pdfa_when"), len(g.Propositions))
	if !listed || !ok {
		return Edge{}, arrow.Fault("its pdfa_when attribute is missing or damaged")
	}
	e := Edge{to, when}
	if text.Compose(arrow.Get("label")) != strings.Join(g.label(e), `\n`) {
		return Edge{}, arrow.Fault("its label and its pdfa_when attribute disagree")
	}
	return e, nil
}

// unescaped undoes exactly.
func unescaped(attribute string) (names []string, ok bool) {
	names = strings.Fields(attribute)
	for i, escaped := range names {
		name, err := url.QueryUnescape(escaped)
		if err != nil {
			return nil, false
		}
		names[i] = name
	}
	return names, true
}
