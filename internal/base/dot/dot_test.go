package dot_test

import (
	"fmt"
	"math/rand/v2"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/mcpdfa/mcpdfa/internal/base/dot"
)

// brief lists the nodes with their shapes in order, and then the edges with their labels, sorted.
func brief(content string) string {
	g, err := dot.Parse(content)
	if err != nil {
		return err.Error()
	}
	var nodes, edges []string
	for _, name := range g.Names {
		nodes = append(nodes, name+"("+g.Nodes[name]["shape"].Text+")")
	}
	for _, e := range g.Edges {
		edges = append(edges, e.From+">"+e.To+"("+e.Attributes["label"].Text+")")
	}
	slices.Sort(edges)
	return strings.Join(append(nodes, edges...), " ")
}

func TestGrammar(t *testing.T) {
	for content, want := range map[string]string{
		`digraph { p, q [shape=x]; p -> q [label="a" + "b"] }`:                  "p(x) q(x) p>q(ab)",
		`DiGraph "g" { NODE [shape=x] p:n -> q:port:s, r; size=1 }`:             "p(x) q(x) r(x) p>q() p>r()",
		`strict digraph { edge [label=a] p -> q; p -> q [label=b]; p -> q }`:    "p() q() p>q(b)",
		`digraph { subgraph s { node [shape=x] p } q; subgraph s { r } -> q }`:  "p(x) q() r(x) p>q() r>q()",
		"# 1\ndigraph { /* } */ -1.5 -> é // }\n [label=<a<b/>>; x=y,] [z=w] }": "-1.5() é() -1.5>é(a<b/>)",
		"digraph { \"a\\\"\\\nb\\\\\" }":                                        `a"b\\()`,
		"digraph {\n p -- q }":                                                  "line 2: not valid DOT: expected a name before --",
		"digraph { p + q }":                                                     "line 1: not valid DOT: expected a name before +",
		"digraph { p [label] }":                                                 "line 1: not valid DOT: expected = before ]",
		"digraph { p":                                                           "line 1: not valid DOT: expected } before the end of the file",
		"digraph {\n\"p }":                                                      "line 2: not valid DOT: a quote is not closed",
		"digraph { /* }":                                                        "line 1: not valid DOT: a comment is not closed",
		"digraph { p? }":                                                        `line 1: not valid DOT: unexpected "?"`,
		"graph { }":                                                             "line 1: expected a digraph, not a graph without directions",
		"digraph { } digraph { }":                                               "line 1: expected exactly one digraph, and nothing after it",
		"digraph " + strings.Repeat("{", 1<<20):                                 "line 1: subgraphs are nested too deeply",
		"digraph {" + strings.Repeat("p,", 3000) + "p -> " + strings.Repeat("q,", 3000) + "q }": "line 1: the graph is too large once its defaults, lists and subgraphs are written out",
	} {
		if got := brief(content); got != want {
			t.Errorf("%.100s\n got %s\nwant %s", content, got, want)
		}
	}
}

// An author writes random graphs that use all of the grammar.
type author struct{ *rand.Rand }

func (a author) pick(choices ...string) string { return choices[a.IntN(len(choices))] }

func (a author) value() string {
	return a.pick("a", "b", `"c"`, `"a" + "b"`, "<d>", "-.5", `""`, `"x\"y"`, `"e" + /* + */ "f" + "g"`, `"\\"`)
}

func (a author) endpoint(depth int) string {
	node := func() string { return a.pick("p", "q", `"p"`, "r", "s", "1", `"t" + "u"`, "<q>") }
	switch n := a.IntN(6); {
	case n == 0:
		return node() + ", " + node()
	case n <= 2 && depth < 3:
		return a.pick("", "subgraph ", "subgraph one ", "SubGraph one ", `subgraph "two" `) + a.body(depth+1)
	}
	return node() + a.pick("", "", "", ":n", ":port:e")
}

func (a author) body(depth int) string {
	statements := "{"
	for range a.IntN(7 - 2*depth) {
		switch a.IntN(8) {
		case 0:
			statements += "node [shape=" + a.value() + "]"
		case 1:
			statements += "Edge [label=" + a.value() + "]"
		case 2:
			statements += a.pick("rank=same", "graph [label=x]")
		case 3, 4:
			statements += a.endpoint(depth) + a.pick("", "[shape="+a.value()+"]", "[][x=y; shape="+a.value()+",]")
		default:
			statements += a.endpoint(depth) + "->" + a.endpoint(depth) + a.pick("", "", " -> p") + a.pick("", "[label="+a.value()+"]")
		}
		statements += a.pick(";", "\n", " // }\n", "\n# }\n")
	}
	return statements + "}"
}

func TestAgainstGraphviz(t *testing.T) {
	if _, err := exec.LookPath("gvpr"); err != nil {
		t.Skip("Graphviz is not installed")
	}
	a := author{rand.New(rand.NewPCG(1, 2))}
	var graphs []string
	for i := range 2000 {
		graphs = append(graphs, fmt.Sprint(a.pick("", "strict "), "digraph g", i, a.body(0)))
	}
	gvpr := exec.Command("gvpr", "-q", `N { printf("%s(%s) ", $.name, aget($, "shape")) }
		E { printf("%s>%s(%s) ", $.tail.name, $.head.name, aget($, "label")) } END_G { printf("\n") }`)
	gvpr.Stdin = strings.NewReader(strings.Join(graphs, "\n"))
	output, err := gvpr.Output()
	lines := strings.Split(string(output), "\n")
	if err != nil || len(lines) != len(graphs)+1 {
		t.Fatalf("%d lines, %v", len(lines), err)
	}
	for i, content := range graphs {
		var nodes, edges []string
		for _, item := range strings.Fields(lines[i]) {
			if strings.Contains(item, ">") {
				edges = append(edges, item)
			} else {
				nodes = append(nodes, item)
			}
		}
		slices.Sort(edges)
		if got, want := brief(content), strings.Join(append(nodes, edges...), " "); got != want {
			t.Errorf("%s\n got %s\nwant %s", content, got, want)
		}
	}
}
