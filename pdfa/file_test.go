package pdfa_test

import (
	"bytes"
	"html"
	"io"
	"os"
	"os/exec"
	"reflect"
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
	m.Alphabet = oddAlphabet
	gaps := pdfa.Gaps{Transitions: []pdfa.Transition{{From: 1, On: 2}}, Ranks: []pdfa.State{3}}
	return &pdfa.File{Model: m, Result: &pdfa.Result{Status: pdfa.Consistent, LowerBound: 1, Unsupported: gaps}}
}

func TestFilesReadBack(t *testing.T) {
	for seed := range uint64(20) {
		file := oddModel(t, seed%2 == 0, seed)
		writers := []func(io.Writer) error{file.WriteJSON, file.WriteDOT}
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

const aalpy = `digraph even {
s0 [label="s0", shape=doublecircle];
s1 [label=s1];
s0 -> s1 [label="a"];
s0 -> s0 [label=b];
s1 -> s0 [label="a"];
s1 -> s1 [label="b"];
__start0 [shape=none, label=""];
__start0 -> s0 [label=""];
}`

func TestAALpy(t *testing.T) {
	file, err := pdfa.Read(strings.NewReader(aalpy), nil)
	if want := pdfa.NewDFA(pdfa.Alphabet{"a", "b"}, 0, [][]pdfa.State{{1, 0}, {0, 1}}, []bool{true, false}); err != nil || !reflect.DeepEqual(file.Model, want) {
		t.Fatalf("got %+v, %v", file, err)
	}
	var warning error
	file, err = pdfa.Read(strings.NewReader(strings.Replace(aalpy, `s1 -> s1 [label="b"];`, "", 1)), func(err error) { warning = err })
	if err != nil || warning == nil || file.Model.Accepts(file.Model.Run(pdfa.Word{0, 1, 0})) {
		t.Errorf("an incomplete DFA: %+v, %v, warning %v", file, err, warning)
	}
	for _, c := range [][3]string{
		{"label=b", "label=a", "another transition"},
		{"__start0 -> s0", "s1 -> s1", "initial state"},
		{"label=s1", "shape=record", "Moore"},
		{"s1 -> s0", "s1 -> -> s0", "line 6"},
	} {
		if _, err := pdfa.Read(strings.NewReader(strings.Replace(aalpy, c[0], c[1], 1)), nil); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%s for %s: got %v, want %q", c[1], c[0], err, c[2])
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
		for _, write := range []func(io.Writer) error{file.WriteJSON, file.WriteDOT} {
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
	fuzzModel(f)
}

func FuzzDOT(f *testing.F) {
	f.Add(aalpy)
	f.Add(written(f, (&pdfa.File{Model: generate.Garden()}).WriteDOT))
	fuzzModel(f)
}
