package format

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/mcpdfa/mcpdfa/pdfa"
)

// runsFile writes a file of runs, and returns its path.
func runsFile(t *testing.T, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "runs")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestSymbolsStandForSets(t *testing.T) {
	for _, c := range []struct{ content, want string }{
		{"{a,b} {} > {c}", "{a,b}=[a b] {c}=[c] {}=[]"},
		{"{b,a} > {c}", "{b,a}=[a b] {c}=[c]"},
		{"{b,a} {a,b} > {c}", "{a,b}=[a b] {c}=[c]"},
		{"{b}{a} > {}", "{a}=[a] {b}=[b] {}=[]"},
		{"alphabet: {a,b} {}\n{b,a} > {}", "{a,b}=[a b] {}=[]"},
		{"chosen;rejected\n[{'b', 'a'}, set()];[frozenset({'c'})]", "{a,b}=[a b] {c}=[c] {}=[]"},
		{"chosen;rejected\n[['b', 'a'], []];[['c']]", "[]=[] [b,a]=[a b] [c]=[c]"},
		{`{"chosen": [["b", "a"], null], "rejected": [["c"], "c"]}`, "[b,a]=[a b] [c]=[c] ∅=[]"},
		{"id;event;label\n1;{'b', 'a'};1\n1;set();1", "set()=[] {'b', 'a'}=[a b]"},
		{"id;event;label\n1;{'b', 'a'};1\n1;{'a', 'b'};1\n1;{'c'};1", "{a,b}=[a b] {c}=[c]"},
		{"1,0;1,1\n---\n0,0\n---\nF,G\n---\nwet,dry", "0,0=[] 1,0=[wet] 1,1=[dry wet]"},
		{"1,0\n---\n0,1", "0,1=[q] 1,0=[p]"},
		{`{"positive_traces": [{"b": [1, 0], "a": [1, 0]}], "negative_traces": [], "atomic_propositions": ["a", "b"]}`, "{a,b}=[a b] {}=[]"},
		{`{"word": [["pick up"], ["a", "pick up"], ["don't go"]], "label": 1}`, "[a,pick up]=[a pick up] [don't go]=[don't go] [pick up]=[pick up]"},
		{`{"word": [{"b": true, "a": 1}, {"a": false}], "label": 1}`, "{a,b}=[a b] {}=[]"},

		{`{"word": ["[1pt]", "a"], "label": 1}`, ""},
		{"ab > b", ""},
		{"{}{} > {}", ""},
		{"[CLS] a > a", ""},
		{"(a,b) (c,d) > (a,b)", ""},
		{`{"chosen": [[3, 4], [4, 5]], "rejected": []}`, ""},
		{`{"chosen": [["a", "a"], ["b"]], "rejected": []}`, ""},
	} {
		s, err := Read(strings.NewReader(c.content), Options{Warn: func(err error) { t.Errorf("%q: %v", c.content, err) }})
		if err != nil {
			t.Fatalf("%q: %v", c.content, err)
		}
		var got []string
		for a := 0; s.Sets != nil && a < len(s.Alphabet); a++ {
			got = append(got, fmt.Sprint(s.Alphabet[a], "=", s.PropositionsOf(pdfa.Symbol(a))))
		}
		if strings.Join(got, " ") != c.want {
			t.Errorf("%q:\n got %s\nwant %s", c.content, got, c.want)
		}
		checkRoundTrip(t, s)
	}
}

func TestOptionsForSets(t *testing.T) {
	const twins = `{"chosen": [["a", "b"]], "rejected": [["b", "a"], "c"]}`
	sets := Options{Sets: true}
	checkStudies(t, []reading{
		{content: twins, want: "[a,b]>[b,a].c", warning: "differ only in order, and are read as different symbols; if they are sets, Options.Sets"},
		{content: twins, opts: sets, want: "{a,b}>{a,b}.{c}"},
		{content: "(b,a) () > (a,b)", opts: sets, want: "{a,b}.{}>{a,b}"},
		{content: `{"chosen": [["pick up"]], "rejected": [["a", "pick up"]]}`, opts: sets, want: "{pick up}>{a,pick up}"},
		{content: "ab > b", opts: sets, want: "{a}.{b}>{b}"},
		{content: "b,a c > c", opts: sets, want: "{a,b}.{c}>{c}"},
		{content: "id,event,label\n1,b|a,1\n1,,1", opts: Options{Sets: true, Separator: "|"}, want: "1:{a,b}.{}"},
		{content: "1,0;1,1\n---\n0,0\n---\nF\n---\nb,a", opts: sets, want: "1:{b}.{a,b} 0:{}"},
		{content: `{"chosen": [["a", "a"]], "rejected": []}`, opts: sets, want: "{a}>", warning: "may be a tuple"},
		{content: twins, opts: Options{Propositions: []string{"a"}}, want: "{a}>{a}.{}"},
		{content: twins, opts: Options{Propositions: []string{"d"}}, refusal: `no proposition "d": it has a, b, c`},
		{content: "1,0;1\n---\n0,0", want: "1:1,0.1 0:0,0", warning: "plain symbols"},
		{content: `{"positive": [{"a": [1, 0], "b": [1]}], "negative": []}`, refusal: "all of one length"},
		{content: `{"positive": [{"a": [2]}], "negative": []}`, refusal: "neither 0 nor 1"},
	})
}

func TestLogsOfPropositions(t *testing.T) {
	const want = "1:{a}.{a,t} 0:{}.{t}"
	const log = "episode,step,t,a,label\n0,0,0,1,1\n0,1,1,1,1\n1,0,0,0,0\n1,1,1,0,0"
	checkStudies(t, []reading{
		{content: log, want: want},
		{content: "run;a;t;label\nx;True;False;\nx;True;True;1\ny;;;\ny;;1.0;0\nz;0;1;\nz;0;0;0", want: want + " 0:{t}.{}"},
		{content: "rollout,n,a,t,label\n7,1,1,0,1\n7,2,1,1,1\n8,1,0,0,0\n8,2,0,1,0", want: want},
		{content: "id,step,a,b,count,label\n1,0,1,0,1,1\n1,1,0,1,0,1", want: "1:{a,count}.{b}"},
		{content: `{"id":1,"step":0,"a":true,"label":1} {"id":1,"step":1,"a":false,"label":1}`, want: "1:{a}.{}"},
		{content: log, opts: Options{Columns: "propositions=a"}, want: "1:{a}.{a} 0:{}.{}"},
		{content: log, opts: Options{Propositions: []string{"t"}}, want: "1:{}.{t} 0:{}.{t}"},
		{content: log, opts: Options{Propositions: []string{"b"}}, refusal: "it has a, t"},
		{content: "id,event,wet,label\n1,go,1,1\n1,stop,0,1", opts: Options{Propositions: []string{"wet", "stop"}}, want: "1:{wet}.{stop}"},
		{content: "chosen,rejected\n0,1", opts: Options{Runs: log}, want: "{a}.{a,t}>{}.{t}"},
		{content: log + strings.Repeat("\n2,0,0,0,0", 2000) + "\n3,0,0,7,0", refusal: `line 2006: "7" in the column "a" is neither 0 nor 1`},
		{content: "id,a,b,label\n1,1,NA,1\n1,0,1,1", refusal: `"NA" in the column "b" is neither 0 nor 1`},
		{content: "id,event,label\n１,a,１\n1,b,1", want: "1:a.b"},
		{content: "id,seen,accepted,rejected\n1,0,ab,b\n1,1,a,ba", want: "1:a.b 0:b 1:a 0:b.a"},
		{content: "trace,valid,label\nab,1,1\nab,0,1\nb,1,0", want: "1:a.b 1:a.b 0:b", warning: `"valid" could be the label`},
	})
}

func TestRunsKeepTheirIDs(t *testing.T) {
	runs := runsFile(t, "id,word\n1,a b\n2,b\n3,c")
	s, err := Read(strings.NewReader("chosen,rejected\n2.0,1"), Options{Runs: runs})
	if err != nil || !slices.Equal(s.IDs, [][2]string{{"2", "1"}}) || s.Runs != nil || len(s.Alphabet) != 2 {
		t.Errorf("got %+v, %v", s, err)
	}
	for _, answers := range []string{"", "left,right", "left,right,relation\n", "chosen,rejected\n", "left,right,choice\n1,2,\n"} {
		s, err := Read(strings.NewReader(answers), Options{Runs: runs, AllRuns: true, Sets: true, Warn: func(err error) { t.Error(err) }})
		if err != nil || s.Len() != 0 || s.Labelled || len(s.Runs) != 3 || s.Runs[2].ID != "3" || s.Alphabet[s.Runs[2].Word[0]] != "{c}" {
			t.Errorf("%q: got %+v, %v", answers, s, err)
		}
	}
}

func TestParseSteps(t *testing.T) {
	for _, word := range []string{"{b,x} {}", "{b, x} {}", "[['b', 'x'], []]", "[{'b', 'x'}, set()]", "{b,x}{}"} {
		steps, err := Options{}.ParseSteps(pdfa.Alphabet{"{a}", "{b}"}, word)
		if err != nil || fmt.Sprint(steps) != "[[b x] []]" {
			t.Errorf("%s: got %q, %v", word, steps, err)
		}
	}
}
