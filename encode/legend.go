package encode

import (
	"bufio"
	"fmt"
	"io"
	"strconv"

	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
	"github.com/mcpdfa/mcpdfa/sat"
)

// A Legend says what the variables of a formula mean.
type Legend struct {
	kind   string
	k      int
	sample *sample.Sample

	parent []sample.Node // by prefix, like the next two
	symbol []pdfa.Symbol
	class  []sample.Class // nil if the formula has no classes
	variables
}

// Legend returns the legend of the formula as it is now.
func (f *Formula) Legend() *Legend {
	if f.x == nil {
		return &Legend{kind: "a bare contradiction, since the analysis of the sample has decided the question", k: f.k, sample: f.tree.Sample}
	}
	t, kind := f.tree, "lean, and relies on an analysis of the sample"
	if f.encoder.opts.Breadth {
		kind = "bfs: it has the sample's classes and covering pairs, and numbers the states breadth first"
	}
	return &Legend{kind, f.k, t.Sample, t.Parent, t.Symbol, t.Class, f.variables}
}

// Model returns the PDFA that an assignment stands for. The assignment must satisfy the whole formula.
func (l *Legend) Model(a sat.Assignment) *pdfa.PDFA { return l.decode(a, l.sample, l.k) }

func (v *variables) decode(a sat.Assignment, s *sample.Sample, k int) *pdfa.PDFA {
	initial, next := chosen(a, v.x[0]), v.y.table(a, k)
	if v.accepts == nil {
		m := pdfa.FromPreorder(s.Alphabet, next, func(p, q pdfa.State) bool { return holds(a, v.ge[p][q]) })
		m.Initial = initial
		return m
	}
	accepting := make([]bool, k)
	for i, l := range v.accepts {
		accepting[i] = holds(a, l)
	}
	return pdfa.NewDFA(s.Alphabet, initial, next, accepting)
}

const notation = `c A line "c N NAME" gives the meaning of variable N, and "c true NAME" a fact that needs no variable.
c A name that is not listed is false or not needed. A variable that is not listed only breaks symmetry.
`

// Write writes the legend as DIMACS comments.
func (l *Legend) Write(w io.Writer) error {
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, "c Does a PDFA of at most k = %d states agree with the sample?\nc This formula is %s.\n", l.k, l.kind)
	if l.sample.Assumption() != "" {
		fmt.Fprintf(out, "c It assumes that %s.\n", l.sample.Assumption())
	}
	if l.x == nil {
		return out.Flush()
	}
	fmt.Fprint(out, notation)
	for a, name := range l.sample.Alphabet {
		fmt.Fprintf(out, "c symbol %d is %s\n", a, strconv.Quote(name))
	}
	l.writePrefixes(out)
	fmt.Fprintln(out, "c y[a][i][j]: on symbol a, state i goes to state j")
	for a, rows := range l.y {
		writeRows(out, fmt.Sprintf("y[%d]", a), rows, "")
	}
	writeRows(out, "x", l.x, "c x[v][i]: prefix v reaches state i\n")
	writeRows(out, "z", l.z, "c z[c][i]: a word of class c may end in state i\n")
	writeRows(out, "ge", l.ge, "c ge[i][j]: state i ranks at least as high as state j\n")
	if l.accepts != nil {
		fmt.Fprintln(out, "c accepts[i]: state i accepts")
		writeRow(out, "accepts", l.accepts)
	}
	return out.Flush()
}

func (l *Legend) writePrefixes(out io.Writer) {
	for v := range l.x {
		if v == 0 {
			fmt.Fprint(out, "c prefix 0 is the empty word")
		} else {
			fmt.Fprintf(out, "c prefix %d is prefix %d and then symbol %d", v, l.parent[v], l.symbol[v])
		}
		if l.class != nil && l.class[v] != sample.NoClass {
			fmt.Fprintf(out, ", a word of class %d", l.class[v])
		}
		fmt.Fprintln(out)
	}
}

func writeRows(out io.Writer, name string, rows [][]sat.Lit, heading string) {
	if len(rows) > 0 {
		fmt.Fprint(out, heading)
	}
	for i, row := range rows {
		writeRow(out, fmt.Sprintf("%s[%d]", name, i), row)
	}
}

func writeRow(out io.Writer, name string, row []sat.Lit) {
	for i, l := range row {
		if l == always {
			fmt.Fprintf(out, "c true %s[%d]\n", name, i)
		} else if l != never {
			fmt.Fprintf(out, "c %d %s[%d]\n", l, name, i)
		}
	}
}
