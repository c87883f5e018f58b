package format

import (
	"encoding/csv"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/internal/testkit/effort"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

var oddNames = []string{
	"a", "b", "0", "007", "ab", "left", "tie", "ε", "é", "日", "=1+1", "-", "+", "@x", "?", ">", "||", "∦", "#", ",", ";", ":", `"`, `\`, "'",
	"[", "]", "{", " ", "a b", " a", "\t", "\n", "\r", "\x00", "\x1b[2J", "\u00a0", "\ufeff", "\u0301", "🇩", "🇪", "alphabet:", `x|"y",\z`, "!",
	"\n\u0303", "\x1a\u0301", // escaped, these end in a letter that the accent could join
}

func oddSample(rng *rand.Rand) *sample.Sample {
	names := make([]string, 1+rng.IntN(3))
	for i := range names {
		names[i] = oddNames[rng.IntN(len(oddNames))]
	}
	var b sample.Builder
	b.Declare(names...)
	word := func() sample.WordID {
		w := make([]string, rng.IntN(3))
		for i := range w {
			w[i] = names[rng.IntN(len(names))]
		}
		return b.Word(w...)
	}
	labelled := rng.IntN(4) == 0
	for range rng.IntN(4) {
		if labelled {
			b.Label(word(), rng.IntN(2) == 0, 0)
		} else {
			b.Compare(word(), pdfa.Relation(rng.IntN(4)), word(), 0)
		}
	}
	return b.Sample()
}

// checkRoundTrip writes s in each format that can hold it, and reads it back.
func checkRoundTrip(t *testing.T, s *sample.Sample) {
	t.Helper()
	for _, format := range []Format{Pref, CSV, TSV, JSONLines} {
		if format == Pref && s.Ratings != nil {
			continue
		}
		var out strings.Builder
		if err := Write(&out, s, format); err != nil {
			if format != Pref || !s.Labelled {
				t.Fatalf("%s: %v", format, err)
			}
			continue
		}
		if got, _, err := read(out.String(), Options{}); err != nil || got != dump(s) {
			t.Fatalf("%s:\n%s\n got %s, %v\nwant %s", format, &out, got, err, dump(s))
		}
		if plain := strings.NewReplacer("\n", "", "\t", "").Replace(out.String()); text.Printable(plain) != plain {
			t.Fatalf("%s has control codes: %q", format, &out)
		}
	}
}

func TestRoundTrip(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range effort.Pick(500, 3000) {
		checkRoundTrip(t, oddSample(rng))
	}
}

func TestCSVHasNoFormulas(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 1000 {
		var out strings.Builder
		if err := Write(&out, oddSample(rng), CSV); err != nil {
			t.Fatal(err)
		}
		rows, err := csv.NewReader(strings.NewReader(out.String())).ReadAll()
		if err != nil {
			t.Fatalf("not a plain table: %v\n%s", err, &out)
		}
		for _, row := range rows {
			for _, cell := range row {
				if strings.IndexAny(cell, "=+-@") == 0 {
					t.Fatalf("formula %q", cell)
				}
			}
		}
	}
}

func TestAppendKeepsTheSymbols(t *testing.T) {
	for content, want := range map[string]string{
		"alphabet: a b":             `["a" "b"] a.b>b`,
		"a b > a\r\n":               `["a" "b"] a.b>a a.b>b`,
		"ab > a # no newline":       `["a" "b"] a.b>a a.b>b`,
		"go go > stop go\n":         `["go" "stop"] go.go>stop.go go.stop>stop`,
		"alphabet: \">\" \"a b\"\n": `[">" "a b"] >.a b>a b`,
	} {
		path := filepath.Join(t.TempDir(), "s.pref")
		if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
		a, err := OpenAppender(path, Options{})
		if err != nil {
			t.Fatal(err)
		}
		err = a.Append(pdfa.Word{0, 1}, pdfa.Better, pdfa.Word{1})
		// The answer must be on disk before the file is closed.
		if s, readErr := ReadFile(path, Options{}); err != nil || readErr != nil || dump(s) != want || dump(a.Sample()) != want {
			t.Errorf("%q: got %s, %v, %v; want %s", content, dump(a.Sample()), err, readErr, want)
		}
		a.Close()
	}
}
