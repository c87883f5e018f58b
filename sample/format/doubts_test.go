package format

import (
	"encoding/csv"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/mcpdfa/mcpdfa/internal/testkit/effort"
)

func TestRivalsAreNamed(t *testing.T) {
	const agents = "model_a,model_b,events_a,events_b,winner\nppo,dqn,go stop,stop,model_a\ndqn,sac,go,go stop,model_b"
	const people = "participant,episode,event,label\np,1,a,1\np,1,b,1\nq,1,b,1\nq,1,a,1\nq,2,a,0"
	late := "who,episode,event,label\n"
	for row := range 3000 {
		late += fmt.Sprintf("%d,%d,a,1\n", row/1500, row%1500/100)
	}
	_, warnings, _ := read(late, Options{})
	if !strings.Contains(warnings, "id=who+episode") {
		t.Errorf("a second participant after 1,500 rows gives the warnings %q", warnings)
	}
	checkStudies(t, []reading{
		{content: agents, want: "p.p.o>d.q.n d.q.n<s.a.c", warning: "Options.Columns=left=events_a,right=events_b,relation=winner reads it so"},
		{content: agents, opts: Options{Columns: "left=events_a,right=events_b,relation=winner"}, want: "go.stop>stop go<go.stop"},
		{content: people, want: "1:a.b.b.a 0:a by p,q", warning: "Options.Columns=id=participant+episode"},
		{content: people, opts: Options{Columns: "id=participant+episode"}, want: "1:a.b 1:b.a 0:a"},
		{content: "trace,type,ok\na,train,True\nb,test,False", want: "a@train b@test", warning: "Options.Columns=label=ok"},
		{content: "trace,reward,mean_reward\na,1,0.8\nb,0,0.1", want: "a=1 b=0", warning: "Options.Columns=score=mean_reward"},
		{content: "run,action,what,label\n0,2,go,1\n0,1,stop,1\n1,3,go,0", want: "1:2.1 0:3", warning: "Options.Columns=event=what"},
		{content: "run,n,event,label\n1,2,b,1\n1,1,a,1", want: "1:b.a", warning: "Options.Columns=time=n"},
		{content: "run,event,wet,label\n1,a,1,1\n1,b,0,1\n1,b,1,1", want: "1:a.b.b", warning: "Options.Columns=propositions=wet"},
		{content: "run,event,done,label\n1,a,0,1\n1,b,0,1\n1,b,1,1", want: "1:a.b.b"},
		{content: "chosen,rejected,both\na,b,no\na,c,yes", want: "a>b a>c", warning: "Options.Columns=tie=both"},
		{content: "who,Trace,Other trace,score\nx,a b,b a,1\ny,b,a a,2", opts: Options{Columns: "rater=who"}, want: "a.b=1 b=2 by x,y", warning: "Options.Columns=word=othertrace,rater=who reads"},
	})
}

func TestShapesAreDoubted(t *testing.T) {
	checkStudies(t, []reading{
		{content: "episode,step,events,return\n0,0,s,1\n0,1,r,1\n1,0,d,0\n1,1,w,0", want: "s=1 r=1 d=0 w=0", warning: "Options.Columns=id=episode,event=events"},
		{content: "episode,n,did,label\n0,0,s,1\n0,1,r,1\n1,0,d,0\n1,1,w,0", want: "1:0 1:0 0:1 0:1", warning: "Options.Columns=id=episode,event=did"},
		{content: "user,trial,word,label\nu,1,ab,1\nu,2,b,0\nv,1,ba,0\nv,2,a,1", want: "1:a.b 0:b 0:b.a 1:a"},
		{content: "id,event,count,label\n1,a,3,1\n1,b,1,1", want: "1:a.b", warning: `"count" varies within the id "1"`},
		{content: "prompt,chosen,rejected\nWhich one?,a b,b\nWhich one?,b,a", want: "Which.one?.a.b>Which.one?.b Which.one?.b>Which.one?.a", warning: "the same sentence in every row"},
		{content: `{"better": ["a b", "b"], "worse": ["b a", "c"]}`, want: "a b.b>b a.c", warning: "may be columns"},
		{content: `{"left": ["a", "b"], "right": ["b", "c"], "relation": [">", "<"]}`, refusal: "an object for each row"},
		{content: `{"pos": ["a;b|b"], "neg": ["b|a"]}`, refusal: "infinite"},
		{content: "word,label\na,x\nab,xy\nabb,xyy", want: "a@x a.b@xy a.b.b@xyy", warning: "Mealy"},
		{content: "a,1\nb,0\naa,10\nabb,111", refusal: "Mealy"},
		{content: "++\nab\n--\nb", refusal: "positive: and negative:"},
		{content: "label,trace\nTRUE,\"c(\"\"go\"\", \"\"stop\"\")\"\nFALSE,go", want: "1:go.stop 0:go"},
	})
}

func TestNothingIsAWordByDefault(t *testing.T) {
	checkStudies(t, []reading{
		{content: "kind,word,score\nwelcome,,0\nrate,a,2\nrate,b,1", want: "a=2 b=1", warning: "line 2: 1 of 3 rows has no word"},
		{content: "word,score\n,0\na,2\n,1", want: "=0 a=2 =1", warning: "line 2: the empty cells"},
		{content: "length,word,score\n0,,0\n1,a,2\n1,b,1", opts: Options{Columns: "word,score"}, want: "=0 a=2 b=1"},
		{content: "left,right,choice\n,,Next\na,,left", want: "a>", warning: "line 2: 1 of 2 rows has no word"},
		{content: `{"rt": 3} {"left": null, "right": null, "choice": 0} {"left": "a", "right": [], "choice": ">"}`, want: "a>", warning: "2 of 3 rows have no word"},
		{content: `{"word": "a", "label": true} {"word": "b"}`, want: "1:a", warning: "1 of 2 rows has no label"},
		{content: `{"chosen": "a", "rejected": "b"} {"chosen": "a"}`, refusal: "only one of the keys"},
		{content: "word,label,freq\na,0,3\na,1,0\nb,1,2", want: "0:a 1:b", warning: `line 3: 1 of 3 rows has the weight 0 in "freq"`},
		{content: "word,category,n\na,x,3\na,y,0\nb,z,2", opts: Options{Columns: "weight=n"}, want: "a@x b@z"},
		{content: "word,label,count\na,0,0\nb,1,0", want: "0:a 1:b", warning: "is 0 in every row"},
	})
}

// These are the kinds of table on which the releases differ.
func TestWhatEarlyReleasesRead(t *testing.T) {
	const fails = "since the first guess at its columns fails"
	checkStudies(t, []reading{
		{content: "chosen,rejected,context\nab,b,lab\nba,aa,at home\nbb,aab,lab", want: "a.b>b b.a>a.a b.b>a.a.b", warning: fails},
		{content: "chosen,rejected,tie\na,b,blue", want: "a>b", warning: fails},
		{content: "left,right,choice,choice.1\na,b,left,blue", want: "a>b", warning: fails},
		{content: "chosen,rejected,run_a,run_b,label\na,b,x,y,z", want: "a>b", warning: fails},
		{content: "id,event,label,seed\n1,a,1,7\n1,b,1,8", want: "1:a.b", warning: fails},
		{content: "id,event,label,step\n0,x,0,1\n0,y,0,2\n0,x,0,1", want: "0:x.x.y", warning: fails},
		{content: "id,event,label,frame\n0,x,0,1\n0,y,0,2\n0,x,0,1", want: "0:x.y.x", warning: fails},
		{content: "id,event,outcome,outputs\n1,a,1,x\n1,b,1,y", want: "1:a.b", warning: fails},
		{content: `{"chosen": "a", "rejected": "b"} {"chosen": "a", "rejected": "c", "draw": "blue"}`, want: "a>b a>c", warning: fails},
		{content: `{"trace": "ab", "event": "x", "label": 1} {"trace": "ab", "event": "y", "label": 0}`, want: "1:a.b 0:a.b", warning: fails},
		{content: "b, a, a;yes\nb, b, a, a;no", want: "1:b.a.a 0:b.b.a.a"},
		{content: "b, a, a;yes\nb, b, a;no", want: "1:b.a.a 0:b.b.a"},
		{content: "word,rank,round\na,1,1\nb,2,1\naa,2,2\nbb,3,2", want: "a>b a.a>b.b", warning: "Options.Columns=question= leaves"},
		{content: "word,rank,round\na,1,1\nb,2,1\naa,2,2\nbb,3,2", opts: Options{Columns: "question="}, want: "a=1 b=2 a.a=2 b.b=3"},
		{content: "word,label,run_a,run_b,relation\na,1,x,y,left", want: "x>y", warning: "Options.Columns=word=word,label=label gives their reading"},
		{content: "trace,event,label\na b,x,1\na b,y,1\nb a,x,0", want: "1:x.y 0:x", warning: "Options.Columns=word=trace,label=label"},
		{content: "seed,episode,event,label\n1,1,a,1\n1,1,b,1\n2,1,a,0", want: "1:a.b 0:a"},
		{content: "chosen,rejected,tie\na,b,no", want: "a>b"},
	})
}

// A table holds its columns, each with the name first.
type table [][]string

func (t table) String() string {
	var out strings.Builder
	w := csv.NewWriter(&out)
	for row := range t[0] {
		var cells []string
		for _, column := range t {
			cells = append(cells, column[row])
		}
		_ = w.Write(cells) // to memory
	}
	w.Flush()
	return out.String()
}

// A drawer makes columns for tables with three rows to each run.
type drawer struct{ *rand.Rand }

const drawnRows, runLength = 24, 3

func (d drawer) column(name string, cell func(row int) string) []string {
	cells := []string{name}
	for row := range drawnRows {
		cells = append(cells, cell(row))
	}
	return cells
}

func (d drawer) oneOf(values ...string) func(int) string {
	return func(int) string { return values[d.IntN(len(values))] }
}

func (d drawer) word(int) string {
	names := make([]string, 1+d.IntN(4))
	for i := range names {
		names[i] = d.oneOf("go", "stop", "wait")(i)
	}
	return strings.Join(names, " ")
}

func byRun(cell func(run int) string) func(int) string {
	return func(row int) string { return cell(row / runLength) }
}

func (d drawer) cleanTables() map[string]table {
	id, step := d.column("episode", byRun(strconv.Itoa)), d.column("step", func(row int) string { return strconv.Itoa(row % runLength) })
	label := d.column("label", byRun(func(run int) string { return strconv.Itoa(run % 2) }))
	events := d.column("event", d.oneOf("go", "stop", "wait"))
	return map[string]table{
		"answers":      {d.column("left", d.word), d.column("right", d.word), d.column("choice", d.oneOf("left", "right", "tie"))},
		"winners":      {d.column("chosen", d.word), d.column("rejected", d.word)},
		"labels":       {d.column("trace", d.word), d.column("label", d.oneOf("0", "1"))},
		"scores":       {d.column("sequence", d.word), d.column("rating", d.oneOf("1", "2", "3", "4"))},
		"log":          {id, events, label},
		"timed log":    {id, step, events, label},
		"propositions": {id, step, d.column("wet", d.oneOf("0", "1")), d.column("hot", d.oneOf("0", "1")), label},
	}
}

// contents returns a way to fill a column for each kind of content.
func (d drawer) contents() map[string]func(int) string {
	return map[string]func(int) string{
		"words":           d.word,
		"answers":         d.oneOf("left", "right", "tie"),
		"truths":          d.oneOf("True", "False"),
		"labels of runs":  byRun(func(run int) string { return strconv.FormatBool(run%3 == 0) }),
		"events":          d.oneOf("up", "down", "go"),
		"order":           func(row int) string { return strconv.Itoa(runLength - row%runLength) },
		"part of id":      func(row int) string { return fmt.Sprint("p", (row+1)/(2*runLength)) },
		"row numbers":     strconv.Itoa,
		"constant":        d.oneOf("lab"),
		"milliseconds":    func(int) string { return strconv.Itoa(300 + d.IntN(5000)) },
		"seconds":         func(int) string { return fmt.Sprintf("%.3f", 0.3+5*d.Float64()) },
		"comments":        d.oneOf("", "", "hard to say", "ok", "Too fast!", "not sure about this one"),
		"filled comments": d.oneOf("hard to say", "ok", "too fast", "not sure about this one", "easy"),
	}
}

// knownColumnNames returns the names in the docs' table, which another test keeps equal to the readers' own.
func knownColumnNames(t *testing.T) (names []string) {
	docs, err := os.ReadFile("../../docs/formats.md")
	if err != nil {
		t.Fatal(err)
	}
	_, known, _ := strings.Cut(string(docs), "## Known names")
	known, _, _ = strings.Cut(known, "| answers:")
	for _, list := range regexp.MustCompile("`([^`]*)` \\|").FindAllStringSubmatch(known, -1) {
		names = append(names, strings.Fields(strings.ReplaceAll(list[1], "/", " "))...)
	}
	return names
}

// rivalContents are those that could play a role in each kind of table, so that even an unknown name must be reported.
var rivalContents = map[string][]string{
	"answers": {"words", "answers", "truths"}, "winners": {"words", "answers", "truths"}, "labels": {"words", "truths"}, "scores": {"words", "truths"},
	"log": {"events", "order", "part of id", "labels of runs", "truths"}, "timed log": {"events", "order", "labels of runs"}, "propositions": {"events", "order"},
}

func TestDecoysChangeNothingInSilence(t *testing.T) {
	known := knownColumnNames(t)
	for seed := range uint64(effort.Pick(1, 12)) {
		d := drawer{rand.New(rand.NewPCG(seed, 1))}
		tables, contents := d.cleanTables(), d.contents()
		for _, kind := range slices.Sorted(maps.Keys(tables)) {
			clean := tables[kind]
			want, warnings, err := read(clean.String(), Options{})
			if err != nil || warnings != "" {
				t.Fatalf("%s: %s%v", clean, warnings, err)
			}
			for _, content := range slices.Sorted(maps.Keys(contents)) {
				for _, name := range []string{"extra", d.oneOf(known...)(0), d.oneOf(known...)(0)} {
					if !slices.ContainsFunc(clean, func(column []string) bool { return column[0] == name }) {
						decoyed := slices.Insert(slices.Clone(clean), d.IntN(len(clean)+1), d.column(name, contents[content]))
						checkDecoy(t, decoyed.String(), want, kind, content, name)
					}
				}
			}
		}
	}
}

// isCleanToo reports whether a decoy makes another ordinary table, in which it has a role that nothing else had.
func isCleanToo(kind, content, name string) bool {
	return kind == "propositions" && content == "truths" || kind == "log" && content == "order" || kind == "winners" && name == "relation"
}

func checkDecoy(t *testing.T, decoyed, want, kind, content, name string) {
	t.Helper()
	got, warnings, err := read(decoyed, Options{})
	messages := fmt.Sprint(warnings, err)
	isNamed := strings.Contains(messages, strconv.Quote(name)) || err != nil && strings.Contains(messages, name)
	isHarmless := slices.Contains([]string{"row numbers", "constant", "milliseconds", "seconds", "comments", "filled comments"}, content)
	switch {
	case got != want && !isNamed && !isCleanToo(kind, content, name):
		t.Errorf("%s with %s in %q is read otherwise in silence: %s\n%.200s", kind, content, name, messages, decoyed)
	case name == "extra" && slices.Contains(rivalContents[kind], content) && !isNamed:
		t.Errorf("%s with %s: no warning names the column: %s\n%.200s", kind, content, messages, decoyed)
	case name == "extra" && isHarmless && (warnings != "" || err != nil):
		t.Errorf("%s with %s: %s\n%.200s", kind, content, messages, decoyed)
	}
	if err == nil && warnings != "" {
		followAdvice(t, decoyed, Options{})
	}
}
