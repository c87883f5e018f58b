package pdfa_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"html"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/mcpdfa/mcpdfa/generate"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

func written(t testing.TB, write func(io.Writer) error) string {
	t.Helper()
	var out strings.Builder
	if err := write(&out); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func gardenJSON(t testing.TB) string {
	content, err := os.ReadFile("../testdata/models/garden.json")
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func TestVersion1File(t *testing.T) {
	file, err := pdfa.Read(strings.NewReader(gardenJSON(t)), nil)
	if err != nil || !reflect.DeepEqual(file.Model, generate.Garden()) {
		t.Fatalf("got %+v, %v", file, err)
	}
	if got := written(t, file.WriteJSON); got != gardenJSON(t) {
		t.Errorf("written differently:\n%s", got)
	}
	extended := strings.Replace(gardenJSON(t), `"initial"`, `"note": {"x": [1]}, "initial"`, 1)
	if _, err := pdfa.Read(strings.NewReader(extended), nil); err != nil {
		t.Errorf("an unknown key is refused: %v", err)
	}
}

func TestDamagedFiles(t *testing.T) {
	for _, c := range [][3]string{
		{`"version": 1`, `"version": 2, "states": 5`, "upgrade"},
		{`"pdfa"`, `"dfa"`, "not a model"},
		{`"initial": 0,`, ``, "needs"},
		{`"initial": 0`, `"initial": 6`, "out of range"},
		{`"initial": 0`, `"initial": "0"`, "line 5: unexpected string"},
		{`"initial": 0,`, `"initial": 0`, "line 6: not valid JSON"},
		{`[1, 2, 3]`, `[1, 2]`, "2 transitions for 3 symbols"},
		{`[1, 2, 3]`, `[1, 2, -1]`, "out of range"},
		{`[1, 2, 3]`, `[1, null, 3]`, "each place"},
		{`"rank": 2, `, ``, `needs a "rank"`},
		{`"rank": 2`, `"rank": 1`, "rank 2 has no state"},
		{`"ranks": 4`, `"ranks": 2000000000`, "every rank needs a state"},
		{`[2, 3]]`, `[2, 3], [3, 0]]`, "cycle"},
		{`[2, 3]]`, `[2, 3, 1]]`, "not a pair"},
		{`[2, 3]]`, `[2, 4]]`, "out of range"},
		{`"o"`, `"d"`, "twice"},
		{`"ranks"`, `"rank_names": ["x"], "ranks"`, "4 ranks have 1 names"},
		{`"ranks"`, `"accepting": [0], "ranks"`, "states of one rank"},
		{`"ranks"`, `"accepting": [5], "ranks"`, "a DFA has"},
	} {
		_, err := pdfa.Read(strings.NewReader(strings.Replace(gardenJSON(t), c[0], c[1], 1)), nil)
		if err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%s for %s: got %v, want %q", c[1], c[0], err, c[2])
		}
	}
}

var oddAlphabet = pdfa.NewAlphabet(`x|"y",\z`, "<Esc>", "a&amp;b", `\N`, "\x1b[0m", "a b")

func oddModel(t testing.TB, dfa bool, seed uint64) *pdfa.File {
	m, err := generate.Automaton(generate.Shape{States: 4, Ranks: 3, Symbols: len(oddAlphabet), DFA: dfa}, seed)
	if err != nil {
		t.Fatal(err)
	}
	if m.Alphabet = oddAlphabet; !dfa && seed%3 == 0 {
		m.RankNames = []string{`"good" & <bad>\`, "", "reject"}
	}
	gaps := pdfa.Gaps{Transitions: []pdfa.Transition{{From: 1, On: 2}}, Ranks: []pdfa.State{3}}
	return &pdfa.File{Model: m, Result: &pdfa.Result{Status: pdfa.Consistent, LowerBound: 1, Unsupported: gaps}}
}

func TestFilesReadBack(t *testing.T) {
	for seed := range uint64(20) {
		file := oddModel(t, seed%2 == 0, seed)
		writers := []func(io.Writer) error{file.WriteJSON, file.WriteDOT, func(w io.Writer) error { return json.NewEncoder(w).Encode(file) }}
		if file.Model.Accepting != nil {
			writers = append(writers, file.WriteAALpy)
		}
		for _, write := range writers {
			content := written(t, write)
			if got, err := pdfa.Read(strings.NewReader(content), nil); err != nil || !reflect.DeepEqual(got, file) {
				t.Fatalf("%s\ngot %+v, %v", content, got, err)
			}
		}
	}
}

// marshalled is what json.Marshal has always made of a PDFA.
const marshalled = `{"Alphabet":["a"],"Initial":1,"Next":[[1],[0]],"Rank":[0,1],"Ranks":2,"Better":[[0,1]],"Accepting":[true,false]}`

func TestMarshalledModel(t *testing.T) {
	m := pdfa.NewDFA(pdfa.Alphabet{"a"}, 1, [][]pdfa.State{{1}, {0}}, []bool{true, false})
	if content, err := json.Marshal(m); err != nil || string(content) != marshalled {
		t.Errorf("marshalled as %s, %v", content, err)
	}
	if file, err := pdfa.Read(strings.NewReader(marshalled), nil); err != nil || !reflect.DeepEqual(file.Model, m) {
		t.Errorf("read as %+v, %v", file, err)
	}
	for _, c := range [][2]string{{`"Initial":1,`, ""}, {"[[1]", "[[null]"}, {"[[0,1]]", "[[0,1,1]]"}, {"true", "false"}, {"[0,1],", "[0],"}} {
		if _, err := pdfa.Read(strings.NewReader(strings.Replace(marshalled, c[0], c[1], 1)), nil); err == nil {
			t.Errorf("%s for %s is accepted", c[1], c[0])
		}
	}
}

func TestGraphvizShowsSymbolsAsTyped(t *testing.T) {
	if _, err := exec.LookPath("dot"); err != nil {
		t.Skip("Graphviz is not installed")
	}
	file := oddModel(t, true, 1)
	for _, write := range []func(io.Writer) error{file.WriteDOT, file.WriteAALpy} {
		dot := exec.Command("dot", "-Tsvg")
		dot.Stdin = strings.NewReader(written(t, write))
		svg, err := dot.Output()
		if err != nil || !bytes.Contains(svg, []byte("stroke-dasharray")) {
			t.Fatalf("no picture with dashes: %v", err)
		}
		for _, name := range []string{`x|"y",\z`, "<Esc>", "a&amp;b", `\N`, `\x1b[0m`} {
			if !strings.Contains(html.UnescapeString(string(svg)), name) {
				t.Errorf("the picture lacks %s", name)
			}
		}
	}
}

// fuzzModel checks that Read never panics, and that what it accepts survives every writer.
func fuzzModel(f *testing.F) {
	f.Fuzz(func(t *testing.T, content string) {
		file, err := pdfa.Read(strings.NewReader(content), nil)
		if err != nil {
			return
		}
		writers := []func(io.Writer) error{file.WriteJSON, file.WriteDOT}
		if file.Model.Accepting != nil {
			writers = append(writers, file.WriteAALpy)
		}
		if len(file.Model.Alphabet) > 0 {
			writers = append(writers, file.WritePrefLTLf)
		}
		for _, write := range writers {
			again, err := pdfa.Read(strings.NewReader(written(t, write)), nil)
			if err != nil {
				t.Fatalf("%v in\n%s", err, written(t, write))
			}
			if d, err := pdfa.Distinguish(file.Model, again.Model); d != nil || err != nil {
				t.Fatalf("read back differently: %+v, %v", d, err)
			}
		}
	})
}

func FuzzJSON(f *testing.F) {
	f.Add(gardenJSON(f))
	f.Add(written(f, oddModel(f, true, 1).WriteJSON))
	f.Add(marshalled)
	f.Add(specification)
	guarded := &pdfa.File{Model: randomGuarded(rand.New(rand.NewPCG(1, 2)))}
	guarded.Model.Alphabet[0] = "other"
	f.Add(written(f, guarded.WriteJSON))
	f.Add(written(f, guarded.WritePrefLTLf))
	fuzzModel(f)
}

func FuzzDOT(f *testing.F) {
	f.Add(aalpy)
	f.Add(written(f, (&pdfa.File{Model: randomGuarded(rand.New(rand.NewPCG(1, 2)))}).WriteDOT))
	f.Add(`strict digraph { i -> p; p, q [peripheries=2]; subgraph s { p q } -> q [label="a" + "&amp;\l"] /* c */ }`)
	f.Add(written(f, oddModel(f, false, 3).WriteDOT))
	f.Add(`digraph { i [shape=point]; i -> p; q [peripheries=2]; p -> q [label="a, b"]; q -> q [label=<a>] }`)
	f.Add(written(f, (&pdfa.File{Model: generate.Garden()}).WriteDOT))
	fuzzModel(f)
}

// wideFile has a million transitions, nearly all of them unsupported.
func wideFile() *pdfa.File {
	const n = 1000
	var names []string
	next, accepts, result := make([][]pdfa.State, n), make([]bool, n), &pdfa.Result{}
	for q := range pdfa.State(n) {
		names, next[q], accepts[q] = append(names, fmt.Sprint("s", q)), slices.Repeat([]pdfa.State{q}, n), q%2 == 0
		next[q][0] = (q + 1) % n
		for a := range pdfa.Symbol(n - 1) {
			result.Unsupported.Transitions = append(result.Unsupported.Transitions, pdfa.Transition{From: q, On: a + 1})
		}
	}
	return &pdfa.File{Model: pdfa.NewDFA(names, 0, next, accepts), Result: result}
}

func BenchmarkWrite(b *testing.B) {
	file := wideFile()
	for name, write := range map[string]func(io.Writer) error{
		"json": file.WriteJSON, "dot": file.WriteDOT, "aalpy": file.WriteAALpy, "prefltlf": file.WritePrefLTLf,
	} {
		b.Run(name, func(b *testing.B) {
			for b.ReportAllocs(); b.Loop(); {
				if err := write(io.Discard); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
