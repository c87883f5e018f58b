package format

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// fuzz checks that a reader never panics, and that whatever it accepts can be written and read back.
func fuzz(f *testing.F, format Format, seeds string, more ...string) {
	inputs, _ := filepath.Glob("../../testdata/inputs/" + seeds)
	studies, _ := filepath.Glob(cases + seeds)
	for _, path := range append(inputs, studies...) {
		content, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(string(content), "", "", "")
		f.Add(string(content), "id=1+2,event=3,score=4", "sum,good=4", "")
		f.Add(zipped(string(content)), "1,2,3", "0=left,1=right,0.5=tie", "-")
	}
	for _, content := range more {
		f.Add(content, "", "", "")
		f.Add(content, "1,2", "scores", "")
	}
	f.Fuzz(func(t *testing.T, content, columns, labels, separator string) {
		opts := Options{Format: format, Columns: columns, Labels: labels, Separator: separator}
		if s, err := Read(strings.NewReader(content), opts); err == nil {
			checkRoundTrip(t, s)
		}
	})
}

var (
	printedSeeds = []string{
		"('a', 'b') > ('b',) ~ ()", "[[0 1] [1 0]] > [[0. 1.]]", "array([1, 2]) < [{'a'}, set()]", "go -> stop > go, on",
		"1: a > b\n2: Any[1, 2] > [{'x': 1}]", "{b,a} {} > {a,b}{c} ~ {'a'}",
	}
	tableSeeds = []string{
		"word,score,count\nab,2.5,2\na,-1,", "word,label\na,x\nb,y\n,z", "ab,+\n,-", "left,right,winner\nab,b,ab\na,b,skip",
		"id,event,time,label\n1,a,2,1\n1,b,1,\n2,a,2024-01-01,0", "positive,negative\na,b\nab,",
		"episode,step,a,b,x,label\n0,0,1,0,u,1\n0,1,0,,v,1\n1,0,0,1,u,0", "who,run,n,event,ok,label\np,1,2,{a},no,1\nq,1,1,[b],yes,1",
		"kind,model_a,model_b,a,b,choice,count\nx,,,,,,\ny,p,q,a b,b,model_a,0\ny,q,p,b a,a,tie,1",
	}
	jsonSeeds = []string{`{"pos": [[[0, 1]]], "neg": ["a"]}`, `{"word": "a", "score": 1e3, "weight": 2}`, `[["a", 1], ["b", 0]]`, `{"data": [{"word": "a", "cost": "inf"}]}`,
		`{"0": {"word": "a", "label": NaN}, "1": {"word": [null], "label": 1}}`, `{"word": ["a", "b"], "rank": [1, 1], "question": [1, 2]}`,
		`{"positive_traces": [{"a": [1, 0]}], "negative_traces": [[["a", "b"], {"a": true}]]}`, `{"rt": 1} {"id": 1, "t": 0, "a": 1, "label": 1} {"id": 1, "t": 1, "b": 1}`}
	listsSeed  = "positive:\na b\n[negative]\nε"
	tracesSeed = "1,0;0,1\n---\n0,0\n---\nG,F\n---\np,q"
)

func FuzzDetect(f *testing.F) {
	fuzz(f, "", "*", slices.Concat(printedSeeds, tableSeeds, jsonSeeds, []string{listsSeed, tracesSeed})...)
}
func FuzzPref(f *testing.F)      { fuzz(f, Pref, "*.pref", printedSeeds...) }
func FuzzTable(f *testing.F)     { fuzz(f, CSV, "*.csv", tableSeeds...) }
func FuzzJSON(f *testing.F)      { fuzz(f, JSON, "*.json*", jsonSeeds...) }
func FuzzAbbadingo(f *testing.F) { fuzz(f, Abbadingo, "*.txt", "3 2 1\n0 1 a/x\n1 1 a/y\n2 0") }
func FuzzStaMinA(f *testing.F)   { fuzz(f, StaMinA, "stamina.txt") }
func FuzzLists(f *testing.F)     { fuzz(f, Lists, "stamina.txt", listsSeed) }
func FuzzTrace(f *testing.F)     { fuzz(f, Trace, "stamina.txt", tracesSeed) }

func FuzzRuns(f *testing.F) {
	for _, runs := range []string{"id,trace\n1,a b\n2,b", "seed,run,time,event\n0,1,10:00,a\n0,1,09:00,\n0,2,10:00,b", `{"id": 1, "word": ["a"]}`} {
		f.Add("left,right,winner\n1,2,2", runs, "")
		f.Add(`{"id": 1, "score": 2}`, runs, "id=1,word=2")
	}
	path := filepath.Join(f.TempDir(), "runs")
	f.Fuzz(func(t *testing.T, content, runs, columns string) {
		if err := os.WriteFile(path, []byte(runs), 0o600); err != nil {
			t.Fatal(err)
		}
		if s, err := Read(strings.NewReader(content), Options{Runs: path, Columns: columns}); err == nil {
			checkRoundTrip(t, s)
		}
	})
}

// FuzzWorkbook changes the XML inside the archive, which changes to its bytes would seldom reach.
func FuzzWorkbook(f *testing.F) {
	f.Add(`<row r="1">`+sharedCells+`</row>`, sharedStrings)
	f.Add(`<row r="2"><c r="A2" t="inlineStr"><is><t>ab</t></is></c><c r="B2" t="b"><v>1</v></c></row>`, "")
	f.Fuzz(func(t *testing.T, sheet, shared string) {
		if s, err := Read(strings.NewReader(workbook(shared, sheet)), Options{}); err == nil {
			checkRoundTrip(t, s)
		}
	})
}
