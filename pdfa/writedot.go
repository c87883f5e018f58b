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
	"github.com/mcpdfa/mcpdfa/internal/base/dag"
	"github.com/mcpdfa/mcpdfa/internal/base/text"
)

const (
	startNode   = "__start0"
	longestRun  = 2000 // characters in quotes without a line break; Graphviz refuses many more
	lineWidth   = 20   // characters of an edge's label, so that it stays narrower than two states
	shownLength = 20   // characters of a state's shortest word

	// The labels that stand for the symbols on no other edge of a state.
	otherwise = "otherwise"
	anySymbol = "any symbol"

	// Over an alphabet of up to this size every transition is drawn with its symbols, since "otherwise" would be no shorter.
	smallAlphabet = 3
)

// dotString quotes lines of text so that Graphviz shows them as they are.
func dotString(lines ...string) string {
	out, run := []byte{'"'}, 0
	for i, line := range lines {
		if i > 0 {
			out = append(out, `\n`...)
		}
		for _, r := range text.Printable(line) {
			run++
			if run%longestRun == 0 {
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

// exactly escapes names for an attribute, so that they read back unchanged. A label cannot hold every name.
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
	lines := []string{names[0]}
	for _, name := range names[1:] {
		if longer := lines[len(lines)-1] + ", " + name; utf8.RuneCountInString(longer) <= lineWidth {
			lines[len(lines)-1] = longer
		} else {
			lines = append(lines, name)
		}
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

func fill(colour string, unsupported bool) string {
	if unsupported {
		return `fillcolor="` + colour + `", style="filled,dashed"`
	}
	return `fillcolor="` + colour + `", style=filled`
}

// An arrow is the transitions from a state that have the same target and support.
type arrow struct {
	to     State
	dashed bool
	thin   bool
	names  []string
	label  string // if set, it stands for the names
}

// arrows returns what to draw from q. Over a larger alphabet it abbreviates the arrow with the most
// symbols. If that is the supported loop, it is left out and its symbols are returned. Otherwise it reads "otherwise".
func (m *PDFA) arrows(q State, open []bool, thin map[Reason]bool) (drawn []arrow, loops []string) {
	type key struct {
		to           State
		dashed, thin bool
	}
	index := map[key]int{}
	for a, to := range m.Next[q] {
		k := key{to, open[a], thin[Reason{q, to, a}]}
		i, known := index[k]
		if !known {
			i = len(drawn)
			index[k] = i
			drawn = append(drawn, arrow{to: to, dashed: k.dashed, thin: k.thin})
		}
		drawn[i].names = append(drawn[i].names, m.Alphabet[a])
	}
	if len(m.Alphabet) <= smallAlphabet {
		return drawn, nil
	}
	commonest := &drawn[0]
	for i := range drawn {
		if len(drawn[i].names) > len(commonest.names) {
			commonest = &drawn[i]
		}
	}
	loop, hasLoop := index[key{to: q}]
	if hasLoop {
		loops = drawn[loop].names
	}
	ambiguous := slices.Contains(m.Alphabet, otherwise) || slices.Contains(m.Alphabet, anySymbol)
	switch {
	case len(commonest.names) > max(len(loops), 2) && !ambiguous: // two symbols take no more room than "otherwise"
		commonest.label = otherwise
		if len(drawn) == 1 {
			commonest.label = anySymbol
		}
		return drawn, nil
	case hasLoop:
		return slices.Delete(drawn, loop, loop+1), loops
	}
	return drawn, nil
}

// WriteDOT draws the automaton, its states coloured and labelled by rank, beside
// the Hasse diagram of the ranks, best on top. What no word of the sample
// supports is dashed, and what is Thin is dotted. Over more than three symbols, a state's commonest edge
// reads "otherwise", or its loop is left out. A model with Guards shows those, and
// no loops. Read reads it back.
func (f *File) WriteDOT(w io.Writer) error {
	out, colours := bufio.NewWriter(w), f.Model.rankColours()
	fmt.Fprint(out, "digraph pdfa {\n  fontname=Helvetica; fontsize=12; margin=0; nodesep=0.4; ranksep=0.4;\n",
		"  node [fontname=Helvetica, fontsize=12];\n  edge [fontname=Helvetica, fontsize=12];\n")
	f.drawAutomaton(out, colours)
	f.Model.drawRanks(out, colours)
	fmt.Fprint(out, "}\n")
	return out.Flush()
}

func (f *File) drawAutomaton(out io.Writer, colours []string) {
	m := f.Model
	openTransitions, openRanks := f.Unsupported()
	thin := f.thin()
	fmt.Fprint(out, "  subgraph cluster_automaton {\n    peripheries=0; margin=16;\n")
	fmt.Fprintf(out, "    %s [shape=point, label=\"\"%s];\n", startNode, m.guardAttributes())
	arrows, loopsLeftOut := make([][]arrow, m.States()), false
	for q, name := range m.stateNames() {
		style := fill(colours[m.Rank[q]], openRanks[q])
		if m.Accepts(State(q)) {
			style += ", peripheries=2"
		}
		var loops []string
		if m.Guards == nil {
			arrows[q], loops = m.arrows(State(q), openTransitions[q], thin)
		}
		if loops != nil {
			style += ", pdfa_loops=" + exactly(loops...)
			loopsLeftOut = true
		}
		fmt.Fprintf(out, "    s%d [label=%s, %s, pdfa_rank=%d];\n", q, dotString(name, m.rankName(m.Rank[q])), style, m.Rank[q])
	}
	fmt.Fprintf(out, "    %s -> s%d;\n", startNode, m.Initial)
	for q := range arrows {
		drawArrows(out, State(q), arrows[q])
	}
	title, dashed := []string{"Automaton"}, f.HasGaps()
	if m.Guards != nil {
		dashed = f.drawEdges(out, thin) || slices.Contains(openRanks, true)
		title = append(title, "A step that meets no edge is a loop")
	}
	if loopsLeftOut {
		title = append(title, "A symbol with no edge is a loop")
	}
	if dashed {
		title = append(title, "Dashed: not supported by the sample")
	}
	if len(thin) > 0 {
		title = append(title, "Dotted: thin, since it rests on few runs")
	}
	fmt.Fprintf(out, "    label=%s;\n  }\n", dotString(title...))
}

// stateNames returns the number of each state, with a shortest way to reach it if that is short.
func (m *PDFA) stateNames() []string {
	names := make([]string, m.States())
	if m.Guards != nil {
		names = m.Guards.FormatPaths(m.Initial, shownLength)
	} else {
		for q, head := range dag.Heads[Symbol](m.Next, m.Initial, shownLength) {
			if head.Labels != nil && head.Length <= shownLength {
				names[q] = m.Alphabet.Format(head.Labels)
			}
		}
	}
	for q, path := range names {
		names[q] = fmt.Sprint(q)
		if path != "" && utf8.RuneCountInString(path) <= shownLength {
			names[q] += ": " + path
		}
	}
	return names
}

func drawArrows(out io.Writer, q State, arrows []arrow) {
	for _, a := range arrows {
		label, style := edgeLabel(a.names), lineStyle(a.dashed, a.thin)
		if a.label != "" {
			label = dotString(a.label)
			style += `, fontname="Helvetica-Oblique"`
		}
		fmt.Fprintf(out, "    s%d -> s%d [label=%s, symbols=%s%s];\n", q, a.to, label, exactly(a.names...), style)
	}
}

func (m *PDFA) drawRanks(out io.Writer, colours []string) {
	fmt.Fprint(out, "  subgraph cluster_ranks {\n    label=\"Ranks, best on top\"; color=gray80; margin=16;\n")
	for r := range Rank(m.Ranks) {
		fmt.Fprintf(out, "    r%d [label=%s, shape=box, style=\"filled,rounded\", fillcolor=\"%s\", pdfa_order=%d", r, dotString(m.rankName(r)), colours[r], r)
		if m.RankNames != nil {
			fmt.Fprint(out, ", pdfa_name=", exactly(m.RankNames[r]))
		}
		fmt.Fprint(out, "];\n")
	}
	for _, pair := range m.Better {
		fmt.Fprintf(out, "    r%d -> r%d [arrowhead=none];\n", pair[0], pair[1])
	}
	fmt.Fprint(out, "  }\n")
}

// lineStyle returns the attributes of an arrow, each after a comma.
func lineStyle(dashed, thin bool) string {
	switch {
	case dashed:
		return ", style=dashed"
	case thin:
		return `, style=dotted, color="#b85400", fontcolor="#b85400"`
	}
	return ""
}

// WriteAALpy writes a DFA in the DOT that AALpy loads: a line for each state and
// each transition, and accepting states as double circles. Read reads it back, but without Guards.
func (f *File) WriteAALpy(w io.Writer) error {
	m, out := f.Model, bufio.NewWriter(w)
	if m.Accepting == nil {
		return errors.New("AALpy's DOT holds only DFAs")
	}
	openTransitions, openRanks := f.Unsupported()
	thin := f.thin()
	fmt.Fprintln(out, "digraph dfa {")
	for q := range State(m.States()) {
		shape := "circle"
		if m.Accepts(q) {
			shape = "doublecircle"
		}
		fmt.Fprintf(out, "s%d [label=\"s%d\", shape=%s, %s];\n", q, q, shape, fill(palette[m.Rank[q]], openRanks[q]))
	}
	labels := make([]string, len(m.Alphabet))
	for a, name := range m.Alphabet {
		labels[a] = ` [label="` + name + `"`
		if !aalpy.Verbatim(name) {
			labels[a] = " [label=" + dotString(name) + ", symbols=" + exactly(name)
		}
	}
	for q, row := range m.Next {
		from := fmt.Sprintf("s%d -> s", q)
		for a, to := range row {
			line := appendNumber(append(out.AvailableBuffer(), from...), to)
			style := lineStyle(openTransitions[q][a], m.Guards == nil && thin[Reason{State(q), to, a}])
			line = append(append(append(line, labels[a]...), style...), "];\n"...)
			_, _ = out.Write(line) // Flush reports the error
		}
	}
	fmt.Fprintf(out, "%s [shape=none, label=\"\"];\n%[1]s -> s%d [label=\"\"];\n}\n", startNode, m.Initial)
	return out.Flush()
}
