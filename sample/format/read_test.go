package format

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/unicode/norm"

	"github.com/mcpdfa/mcpdfa/internal/reader/entry"
	"github.com/mcpdfa/mcpdfa/internal/reader/word"
	"github.com/mcpdfa/mcpdfa/internal/testkit/effort"
	"github.com/mcpdfa/mcpdfa/sample"
)

// dump spells a sample exactly: its alphabet, then its entries with dots between symbols.
// A score follows its word after =, and a class after @.
func dump(s *sample.Sample) string {
	word := func(w sample.WordID) string { return strings.Join(s.Alphabet.Names(s.Words[w]), ".") }
	parts := []string{fmt.Sprintf("%q", []string(s.Alphabet))}
	if r := s.Ratings; r != nil {
		sign := map[bool]string{true: "=", false: "@"}[r.Ordered]
		for _, row := range r.Rows {
			parts = append(parts, word(row.Word)+sign+r.Values[row.Value])
		}
		return strings.Join(parts, " ")
	}
	for _, c := range s.Comparisons {
		parts = append(parts, word(c.Left)+c.Relation.String()+word(c.Right))
	}
	for _, l := range s.Labels {
		parts = append(parts, digit(l.Accepted)+":"+word(l.Word))
	}
	return strings.Join(parts, " ")
}

func read(content string, opts Options) (result string, warnings string, err error) {
	opts.Warn = func(err error) { warnings += err.Error() + "\n" }
	s, err := Read(strings.NewReader(content), opts)
	if err != nil {
		return "", warnings, err
	}
	return dump(s), warnings, nil
}

// A reading is what a file must give: a sample as dump spells it, with a warning or none, or else a refusal.
type reading struct {
	content string
	opts    Options
	want    string
	warning string
	refusal string
}

func checkReadings(t *testing.T, readings []reading) {
	t.Helper()
	for _, c := range readings {
		followAdvice(t, c.content, c.opts)
		got, warnings, err := read(c.content, c.opts)
		switch {
		case c.refusal != "":
			if err == nil || !strings.Contains(err.Error(), c.refusal) {
				t.Errorf("%q: got %s, %v; want an error with %q", c.content, got, err, c.refusal)
			}
		case err != nil || got != c.want || !strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "":
			t.Errorf("%q:\n got %s, %v, warnings %q\nwant %s, warning %q", c.content, got, err, warnings, c.want, c.warning)
		}
	}
}

func TestRead(t *testing.T) {
	const plain = `["a" "b"] a.b>a b~ a|b.b`
	checkReadings(t, []reading{
		{content: "ab > a\nb ~ ε\na | bb\n", want: plain},
		{content: "# title\n\nab>a # why, who,>\n\tb=\na||bb", want: plain},
		{content: "a b ≻ a\nb ∼ ϵ\na ∦ b\u00a0 b\n", want: plain},
		{content: "ab\t>\ta\n# aligned\nb\t~\t\na | bb\n", want: plain},
		{content: "a b > a\nb ~\na | bb\n", opts: Options{Symbols: Chars}, want: plain},
		{content: "Alphabet : b a # two\na b > a\nb ~\na | bb\n", want: plain},
		{content: "a ≺ b\nb ⊥ a", want: `["a" "b"] a<b b|a`},
		{content: "alphabet: c a\na > aa", want: `["a" "c"] a>a.a`},
		{content: "alphabet: go stop\ngo > stop", want: `["go" "stop"] go>stop`},
		{content: "go > stop", opts: Options{Symbols: Words}, want: `["go" "stop"] go>stop`},
		{content: "10 9 > 2 b\n-1 2 > 1.5 9", want: `["-1" "1.5" "2" "9" "10" "b"] 10.9>2.b -1.2>1.5.9`},
		{content: `"a>b" c > "#" "ε"`, want: `["#" "a>b" "c" "ε"] a>b.c>#.ε`},
		{content: "[] > [[]]", want: `["[" "]"] [.]>[.[.].]`},
		{content: "+ > -", want: `["+" "-"] +>-`},
		{content: "q\u0323a > a", want: "[\"a\" \"q\u0323\"] q\u0323.a>a"},
		{content: "tulip > daisy\ntulip daisy > rose", want: `["daisy" "rose" "tulip"] tulip>daisy tulip.daisy>rose`},
		{content: "abc > def\ngh i > abc", want: `["abc" "def" "gh" "i"] abc>def gh.i>abc`, warning: "line 2: few words"},
		{content: "a b > a a\nb b > ab", want: `["a" "ab" "b"] a.b>a.a b.b>ab`, warning: `line 2: "ab" is read as one symbol`},
		{content: "ab > Ab", want: `["A" "a" "b"] a.b>A.b`, warning: `"A" and "a" are read as different symbols`},
		{content: "alphabet: a A\na > A", want: `["A" "a"] a>A`},
		{content: "ab > b.", want: `["." "a" "b"] a.b>b..`, warning: `"." is read as a symbol`},
		{content: "id,left,right,relation\n1,a,b,>\n2,,,\n", want: `["a" "b"] a>b`, warning: "line 3: 1 of 2 rows has no word"},
		{content: "", want: `[]`, warning: "empty"},

		{content: "left,right,relation\nab,a,>\nb,,~\na,bb,|\n", want: plain},
		{content: "ab,a,left\nb,,Tie\na,bb,INCOMPARABLE\n", want: plain},
		{content: "ab;>;a\nb;~;\na;|;bb\n", want: plain},
		{content: "sep=;\nab;a;>\nb;;~\na;bb;|\n", want: plain},
		{content: "My study,,\nab,a,>\nb,,~\na,bb,|\n", want: plain, warning: "taken for a title"},
		{content: "Title\n\nid\tPreference\tTrace B\tTrace A\n1\tA\ta\tab\n\t\t\t\n2\tequal\t\tb\n3\t∦\tbb\ta\n", want: plain},
		{content: "w,w',b\nab,a,1\nb,,0\na,bb,⊥\n", want: plain},
		{content: "left,right,relation\nab,a,>\nleft,right,relation\nb,,~\na,bb,|\n", want: plain},
		{content: "left;right;label\nab;a;0,0\nb;;0,5\na;bb;-1\n", opts: Options{Labels: "0=left,0.5=tie,-1=incomparable"}, want: plain},
		{content: "p,q,r,note\nab,a,>,x\nb,,~,y\na,bb,|,z\n", opts: Options{Columns: "p,q,r"}, want: plain},
		{content: "p,q,r\n>,a,ab\n~,,b\n|,bb,a\n", opts: Options{Columns: "relation=1,left=3,right=2"}, want: plain},
		{content: "left,right,relation\n\"['a', 'b']\",['a'],>\n['b'],[],~\n['a'],\"['b', 'b']\",|\n", want: plain},
		{content: "x,y,label\na,b,0\n", opts: Options{Labels: "paper"}, want: `["a" "b"] a~b`},
		{content: "Rejected,Chosen\na,b\n", want: `["a" "b"] b>a`},
		{content: "a,b\n", opts: Options{Columns: "2,1"}, want: `["a" "b"] b>a`},
		{content: "left,right,relation\n0,00,>\n", want: `["0"] 0>0.0`},
		{content: "word,label\nab,1\n,0\n", want: `["a" "b"] 1:a.b 0:`},

		{content: `{"left":"ab","right":"a","relation":">"}` + "\n\n" + `{"Left":"b","Right":"","Relation":"tie"}` + "\n" + `["a","bb","|"]`, want: plain},
		{content: "[\u00a0" + `{"left":["a","b"],"right":["a"],"label":1},` + "\n" + `{"left":["b"],"right":[],"label":0},[["a"],["b","b"],"⊥"]]`, want: plain},
		{content: `{"chosen":[10,2],"rejected":[2],"id":7}`, want: `["2" "10"] 10.2>2`},
		{content: `{"good":["x y"],"bad":["e\u0301"]}`, opts: Options{Columns: "good,bad"}, want: `["x y" "é"] x y>é`},
		{content: `{"chosen":["a "],"rejected":["a"]}`, want: `["a" "a "] a >a`, warning: "different symbols"},
		{content: `{"alphabet":["0","1","2"],"accepting":["","11"],"rejecting":["1"]}`, want: `["0" "1" "2"] 1: 1:1.1 0:1`},

		{content: "3 2\n1 0\n0 2 1 0 \n-1 1 0", want: `["0" "1"] 1: 0:1.0`, warning: "line 4: 1 of 3 rows has no label"},
		{content: "2:a 2:b,c\n1:7 1:0 x:3/d\n0 1 y", want: `["x" "y"] 1:x 0:y`},
		{content: "5 3\n1 1 0", want: `["0" "1" "2"] 1:0`, warning: "line 1: the header promises 5 words"},
		{content: "99999999999999999999999 4000000000\n1 1 0", want: `["0"] 1:0`, warning: "promises 4000000000 symbols"},
		{content: "+\n-\t0\t10\n? 1\n", want: `["0" "1" "10"] 1: 0:0.10`, warning: "line 3: 1 of 3 rows has no label"},
	})
}

func TestRefusals(t *testing.T) {
	for content, want := range map[string]string{
		"a > b\nab ba\n":                        "line 2: \"ab ba\": expected LEFT RELATION RIGHT",
		"a > > c":                               "line 1: \"a > > c\": more than one relation",
		"a >= b":                                "at least as good",
		"a -> b":                                "-> is not a relation",
		"a != b":                                "!= is not a relation",
		"a >\u0338 b":                           "not a relation",
		"aεb > a":                               "line 1: ε is the empty word",
		`"ab" > "ba"`:                           "Options.Symbols=words",
		`a > "b c`:                              "not closed",
		`a "" > b`:                              "empty name",
		"ab > ba\nbb > a ab\naab ~ b":           "line 2: the space in \"a ab\"",
		"alphabet: a\na > b":                    "line 2: symbol \"b\" is not in the alphabet",
		"alphabet: a, b":                        "not commas",
		"left,right,relation\na,b,\n":           "line 2: the relation is empty",
		"a,b,>\nb,,\n":                          "line 2: the relation is empty",
		"left,right,relation\na,b,maybe\n":      "line 2: unknown relation",
		"left,right,relation\na,b\n":            "line 2: the row has 2 of the 3",
		"left,right,relation\na,b,>,c\n":        "line 2: 4 cells",
		"left,right,relation\na,b,>\n\"a,b,>\n": "line 3:",
		"left,left,right,relation\na,a,b,>\n":   "two columns",
		"left,right,label\na,b,1\nb,a,0\n":      "line 2: numeric labels",
		"left,right,label\na,b,⊥\nb,a,2\n":      "line 3: numeric labels",
		"a,b,1\n":                               "Options.Labels",
		"p,q,r\na,b,>\n":                        "Options.Columns",
		"a,b\n":                                 "Options.Columns",
		"{\"chosen\":\"a\",\"rejected\":\"b\"}\n{x":            "line 2: not valid JSON",
		"[\n{\"chosen\":\"a\",\n":                              "line 2: the JSON is cut short",
		`{"chosen":null,"rejected":"b"}`:                       "expected a string or an array",
		`{"chosen":[{"a":"b"}],"rejected":"b"}`:                "a symbol is a string, a number, an array",
		`{"left":"a","right":"b"}`:                             "Options.Columns",
		`{"left":"a","right":"b","label":""}`:                  "the relation is empty",
		`{"":["a"]}`:                                           "cannot tell the words",
		`{"accepting":["a"]}`:                                  "must both be present",
		`{"states":[],"ranks":1}`:                              "a model, not a sample",
		`{"chosen":"a","rejected":"b"}]`:                       "closes nothing",
		`{"chosen":"a","rejected":"b"} {"word":"a","label":1}`: "mix comparisons and labelled words",
		"2 2\n1 1 0\n0 3 1 0":                                  "line 3: the row promises 3 symbols and has 2",
		"1 2\n1 99999999999999 0":                              "line 2: the row promises",
		"1 2\n0.5 1 0":                                         "line 2: numbers such as",
		"+ a\n* b":                                             "line 2: a StaMinA row",
		"a > b\n\x00\x01\x02 > a b c d e f g h":                "line 2: a NUL byte",
		"é > b\n\xe9 > a":                                      "line 2: byte 0xe9 is not UTF-8",
		"\xff\xfea\x00>\x00b":                                  "not valid utf-16le",
		"\x1f\x8b\x08":                                         "damaged gzip",
		"PK\x03\x04":                                           "save the sheet as CSV",
	} {
		if got, _, err := read(content, Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %s, %v; want an error with %q", content, got, err, want)
		}
	}
}

func zipped(content string) string {
	var out bytes.Buffer
	w, _ := gzip.NewWriterLevel(&out, gzip.BestSpeed)
	_, _ = io.WriteString(w, content)
	w.Close()
	return out.String()
}

func encoded(enc encoding.Encoding) func(string) string {
	return func(s string) string {
		out, _ := enc.NewEncoder().String(s)
		return out
	}
}

// Every way of saving a file must work for every format.
func TestDecoding(t *testing.T) {
	replace := func(old, by string) func(string) string {
		return func(s string) string { return strings.ReplaceAll(s, old, by) }
	}
	for _, clean := range []string{
		"é a > a\na ~ é é\n",
		"left,right,relation\né a,a,>\n",
		"{\"left\": [\"é\"], \"right\": [], \"relation\": \">\"}\n",
		"{\"accepting\": [\"é\"],\n \"rejecting\": [\"a\"]}\n",
		"2 2\n1 1 é\n0 1 a\n",
		"+ é a\n- a\n",
	} {
		want, _, err := read(clean, Options{})
		if err != nil || !strings.Contains(want, `"é"`) {
			t.Fatalf("%q: %s, %v", clean, want, err)
		}
		for name, save := range map[string]func(string) string{
			"BOM": encoded(unicode.UTF8BOM), "Windows-1252": encoded(charmap.Windows1252),
			"UTF-16LE": encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)), "UTF-16BE": encoded(unicode.UTF16(unicode.BigEndian, unicode.UseBOM)),
			"unmarked UTF-16": encoded(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)), "UTF-32": encoded(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)),
			"CRLF": replace("\n", "\r\n"), "CR": replace("\n", "\r"), "blank lines": replace("\n", "\n \n"), "trailing spaces": replace("\n", " \n"),
			"non-breaking spaces": replace(" ", "\u00a0"), "decomposed": norm.NFD.String, "gzip": zipped,
		} {
			if got, _, err := read(save(clean), Options{}); err != nil || got != want {
				t.Errorf("%s of %q: got %s, %v; want %s", name, clean, got, err, want)
			}
		}
	}
	if got, _, err := read(encoded(charmap.Windows1250)("ř > a"), Options{Encoding: "cp1250"}); err != nil || got != `["a" "ř"] ř>a` {
		t.Errorf("named encoding: %s, %v", got, err)
	}
}

func TestLinesAreTheFilesOwn(t *testing.T) {
	for content, want := range map[string][]int{
		"# c\n\na > b\r\n\rb > a":                                             {3, 5},
		"title\nleft,right,relation,note\na,b,>,\"x\ny\"\n\nb,a,>,\n":         {3, 6},
		"[\n{\"chosen\":\"a\",\n\"rejected\":\"b\"},\n\n[\"a\",\"b\",\">\"]]": {2, 5},
		"{\"rejecting\":\n[\"a\"],\n\"accepting\":[\n\"b\"]}":                 {4, 2},
	} {
		s, err := Read(strings.NewReader(content), Options{})
		if err != nil || !slices.Equal([]int{s.Line(0), s.Line(1)}, want) {
			t.Errorf("%q: got %+v, %v; want lines %v", content, s, err, want)
		}
	}
}

func TestLimits(t *testing.T) {
	effort.Slow(t)
	if testing.Short() {
		t.Skip("reads hundreds of megabytes")
	}
	var wide strings.Builder
	for i := range MaxSymbols + 1 {
		fmt.Fprintf(&wide, "s%d ", i)
	}
	for name, c := range map[string]struct {
		content string
		want    error
	}{
		"long word":      {strings.Repeat("a", MaxWordLength+1) + " > b", word.ErrLong},
		"long row":       {"+ " + strings.Repeat("a ", MaxWordLength+1), word.ErrLong},
		"large alphabet": {"+ " + wide.String(), entry.ErrAlphabet},
	} {
		if _, _, err := read(c.content, Options{}); !errors.Is(err, c.want) {
			t.Errorf("%s: got %v", name, err)
		}
	}
	bomb := strings.Repeat(zipped(strings.Repeat("\n", 1<<20)), MaxBytes>>20+1)
	if _, _, err := read(bomb, Options{}); err == nil || !strings.Contains(err.Error(), "after unzipping") {
		t.Errorf("gzip bomb: got %v", err)
	}
}
