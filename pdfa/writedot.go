package pdfa

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"net/url"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/mcpdfa/mcpdfa/internal/base/aalpy"
	"github.com/mcpdfa/mcpdfa/internal/base/text"
)

// palette is Okabe and Ito's, which people with any common colour blindness can
// tell apart, lightened so that black text shows. Ranks are labelled as well.
var palette = [...]string{"#9ad2f3", "#f0c566", "#66c5ab", "#f6ef8e", "#e0afca", "#e69e66", "#66aad1", "#cccccc"}

const (
	startNode     = "__start0"
	symbolsInLine = 6
	shownLength   = 12 // of a state's shortest word
)

// dotString quotes lines of text so that Graphviz shows them as they are.
func dotString(lines ...string) string {
	out, run := []byte{'"'}, 0
	for i, line := range lines {
		if i > 0 {
			out = append(out, `\n`...)
		}
		for _, r := range text.Printable(line) {
			if run++; run%2000 == 0 { // Graphviz refuses longer runs
				out = append(out, "\\\n"...)
			}
			switch r {
			case '\\', '"':
				out = append(out, '\\', byte(r))
			case '&':
				out = append(out, "&amp;"...)
			default:
				out = utf8.AppendRune(out, r)
			}
		}
	}
	return string(append(out, '"'))
}

// exactly holds names as they are, which a label cannot always.
func exactly(names ...string) string {
	escaped := make([]string, len(names))
	for i, name := range names {
		escaped[i] = url.QueryEscape(name)
	}
	return dotString(strings.Join(escaped, " "))
}

func edgeLabel(names []string) string {
	if slices.ContainsFunc(names, func(name string) bool { return strings.ContainsAny(name, ", ") }) {
		return dotString(names...)
	}
	var lines []string
	for line := range slices.Chunk(names, symbolsInLine) {
		lines = append(lines, strings.Join(line, ", "))
	}
	return dotString(lines...)
}

func (m *PDFA) rankName(r Rank) string {
	switch {
	case m.Accepting == nil:
		return m.FormatRank(r)
	case m.Accepting[r]:
		return "accept"
	}
	return "reject"
}

func (m *PDFA) stateStyle(q State, unsupported bool) string {
	style := fmt.Sprintf(`fillcolor="%s"`, palette[int(m.Rank[q])%len(palette)])
	if unsupported {
		return style + `, style="filled,dashed"`
	}
	return style + ", style=filled"
}

// WriteDOT draws the automaton, its states coloured and labelled by rank, beside
// the Hasse diagram of the ranks, best on top. What no word of the sample
// supports is dashed. Read reads it back.
func (f *File) WriteDOT(w io.Writer) error {
	m, out := f.Model, bufio.NewWriter(w)
	openTransitions, openRanks := f.Unsupported()
	fmt.Fprint(out, "digraph pdfa {\n  fontname=Helvetica; nodesep=0.4; ranksep=0.4;\n",
		"  node [fontname=Helvetica, fontsize=12];\n  edge [fontname=Helvetica, fontsize=12];\n")
	title := "Automaton"
	if f.HasGaps() {
		title += " (dashed: not supported by the sample)"
	}
	fmt.Fprintf(out, "  subgraph cluster_automaton {\n    label=%s; color=gray80; margin=16;\n", dotString(title))
	fmt.Fprintf(out, "    %s [shape=point, label=\"\"];\n", startNode)
	for q, word := range m.ShortestWords() {
		name, style := fmt.Sprint(q), m.stateStyle(State(q), openRanks[State(q)])
		if word != nil && len(word) <= shownLength {
			name += ": " + m.Alphabet.Format(word)
		}
		if m.Accepts(State(q)) {
			style += ", peripheries=2"
		}
		fmt.Fprintf(out, "    s%d [label=%s, %s, pdfa_rank=%d];\n", q, dotString(name, m.rankName(m.Rank[q])), style, m.Rank[q])
	}
	fmt.Fprintf(out, "    %s -> s%d;\n", startNode, m.Initial)
	for q := range State(m.States()) {
		m.writeEdges(out, q, openTransitions[q])
	}
	fmt.Fprint(out, "  }\n  subgraph cluster_ranks {\n    label=\"Ranks, best on top\"; color=gray80; margin=16;\n")
	for r := range Rank(m.Ranks) {
		fmt.Fprintf(out, "    r%d [label=%s, shape=box, style=\"filled,rounded\", fillcolor=\"%s\", pdfa_order=%d",
			r, dotString(m.rankName(r)), palette[int(r)%len(palette)], r)
		if m.RankNames != nil {
			fmt.Fprint(out, ", pdfa_name=", exactly(m.RankNames[r]))
		}
		fmt.Fprint(out, "];\n")
	}
	for _, pair := range m.Better {
		fmt.Fprintf(out, "    r%d -> r%d [arrowhead=none];\n", pair[0], pair[1])
	}
	fmt.Fprint(out, "  }\n}\n")
	return out.Flush()
}

// writeEdges merges the transitions from q that have the same target and support.
func (m *PDFA) writeEdges(out io.Writer, q State, open []bool) {
	type edge struct {
		to     State
		dashed bool
	}
	var edges []edge
	names := map[edge][]string{}
	for a, to := range m.Next[q] {
		e := edge{to, open[a]}
		if names[e] == nil {
			edges = append(edges, e)
		}
		names[e] = append(names[e], m.Alphabet[a])
	}
	for _, e := range edges {
		fmt.Fprintf(out, "    s%d -> s%d [label=%s, symbols=%s%s];\n", q, e.to, edgeLabel(names[e]), exactly(names[e]...), dashes(e.dashed))
	}
}

func dashes(dashed bool) string {
	if dashed {
		return ", style=dashed"
	}
	return ""
}

// WriteAALpy writes a DFA in the DOT that AALpy loads: a line for each state and
// each transition, and accepting states as double circles. Read reads it back.
func (f *File) WriteAALpy(w io.Writer) error {
	m, out := f.Model, bufio.NewWriter(w)
	if m.Accepting == nil {
		return errors.New("AALpy's DOT holds only DFAs")
	}
	openTransitions, openRanks := f.Unsupported()
	fmt.Fprintln(out, "digraph dfa {")
	for q := range State(m.States()) {
		shape := "circle"
		if m.Accepts(q) {
			shape = "doublecircle"
		}
		fmt.Fprintf(out, "s%d [label=\"s%d\", shape=%s, %s];\n", q, q, shape, m.stateStyle(q, openRanks[q]))
	}
	labels := make([]string, len(m.Alphabet))
	for a, name := range m.Alphabet {
		if labels[a] = ` [label="` + name + `"`; !aalpy.Verbatim(name) {
			labels[a] = " [label=" + dotString(name) + ", symbols=" + exactly(name)
		}
	}
	for q, row := range m.Next {
		from := fmt.Sprintf("s%d -> s", q)
		for a, to := range row {
			line := appendNumber(append(out.AvailableBuffer(), from...), to)
			line = append(append(append(line, labels[a]...), dashes(openTransitions[q][a])...), "];\n"...)
			_, _ = out.Write(line) // Flush reports the error
		}
	}
	fmt.Fprintf(out, "%s [shape=none, label=\"\"];\n%[1]s -> s%d [label=\"\"];\n}\n", startNode, m.Initial)
	return out.Flush()
}
