package pdfa_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/mcpdfa/mcpdfa/pdfa"
)

// numbered repeats a format with the numbers from 0 and from 1.
func numbered(format string, times int) string {
	var out strings.Builder
	for i := range times {
		fmt.Fprintf(&out, format, i, i+1)
	}
	return out.String()
}

func TestASmallDOTFileCannotStandForAHugeModel(t *testing.T) {
	const n = 4000
	attributes, nodes, chain := numbered("k%[1]d=1 ", n), numbered("n%[1]d ", n), numbered("n%d->n%d;", n)
	list, long := numbered("n%[1]d,", n)+"n", strings.Repeat("x", 20*n)
	for name, body := range map[string]string{
		"defaults of nodes":      "node[" + attributes + "]" + nodes,
		"defaults in a subgraph": "node[" + attributes + "]{node[a=1]" + nodes + "}",
		"defaults one by one":    numbered("node[k%[1]d=1]", n),
		"attributes of a list":   list + "[" + attributes + "]",
		"one edge again":         numbered("a->b[key=1 k%[1]d=1]", n),
		"a label for all":        `edge[label="` + numbered("s%[1]d,", n) + `"]` + chain,
		"a long name":            long + "->{" + nodes + "}",
		"all pairs":              "{" + nodes + "}->{" + nodes + "}",
		"missing transitions":    numbered("n%d->n%d[label=s%[1]d];", n),
	} {
		_, err := pdfa.Read(strings.NewReader("digraph{__start0->n0;n0[shape=doublecircle];"+body+"}"), nil)
		if err == nil || !strings.Contains(err.Error(), "too large") && !strings.Contains(err.Error(), "over the limit") {
			t.Errorf("%s: got %v", name, err)
		}
	}
	styled := "digraph{node[shape=circle style=filled fontname=Helvetica fontsize=9];edge[label=a color=gray];__start0->n0;n0[shape=doublecircle];"
	if file, err := pdfa.Read(strings.NewReader(styled+chain+"}"), nil); err != nil || file.Model.States() != n+2 {
		t.Errorf("ordinary defaults: got %v", err)
	}
}

func TestAPictureNamesStatesByTheirShortestWords(t *testing.T) {
	comb := "digraph{__start0->n0;n0[shape=doublecircle];" + numbered("n%d->n%d[label=b];n%[1]d->leaf%[1]d[label=a];", 30) + "}"
	file, err := pdfa.Read(strings.NewReader(comb), nil)
	if err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	if err := file.WriteDOT(&out); err != nil {
		t.Fatal(err)
	}
	for q, word := range file.Model.ShortestWords() {
		spelt := file.Model.Alphabet.Format(word)
		if named := strings.Contains(out.String(), fmt.Sprintf(`"%d: %s`, q, spelt)); named != (len(spelt) <= 20) {
			t.Errorf("state %d, reached by %s: named is %t", q, spelt, named)
		}
	}
}
