package format

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/mcpdfa/mcpdfa/sample"
)

const cases = "../../testdata/cases/"

// study spells a sample without its alphabet, with each entry's rater.
func study(s *sample.Sample) string {
	entries := strings.TrimPrefix(dump(s), fmt.Sprintf("%q ", []string(s.Alphabet)))
	if s.Raters != nil {
		return entries + " by " + strings.Join(s.Raters, ",")
	}
	return entries
}

// checkStudies is checkReadings for what study spells. Content without a line end is the name of a file among the cases.
func checkStudies(t *testing.T, readings []reading) {
	t.Helper()
	for _, c := range readings {
		content := []byte(c.content)
		if file, err := os.ReadFile(cases + c.content); err == nil {
			content = file
		}
		if strings.Contains(c.opts.Runs, "\n") {
			c.opts.Runs = runsFile(t, c.opts.Runs)
		}
		var got, warnings string
		c.opts.Warn = func(err error) { warnings += err.Error() + "\n" }
		s, err := Read(strings.NewReader(string(content)), c.opts)
		if err == nil {
			got = study(s)
			checkRoundTrip(t, s)
		}
		followAdvice(t, string(content), c.opts)
		switch {
		case strings.Contains(fmt.Sprint(warnings, err), " --"):
			t.Errorf("%q: the library names a flag: %s%v", c.content, warnings, err)
		case c.refusal != "":
			if err == nil || !strings.Contains(err.Error(), c.refusal) {
				t.Errorf("%.60q: got %s, %v; want an error with %q", c.content, got, err, c.refusal)
			}
		case err != nil || got != c.want || !strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "":
			t.Errorf("%q:\n got %s, %v, warnings %q\nwant %s, warning %q", c.content, got, err, warnings, c.want, c.warning)
		}
	}
}

func TestLogs(t *testing.T) {
	const sorted, seeds = "coffee.office=1 plant=0", "1:coffee.office 1:office.coffee 0:plant"
	sum := Options{Labels: "sum"}
	checkStudies(t, []reading{
		{content: "log-position.csv", want: "1:right.left.pick 0:left", warning: `Options.Columns=time=position gives their reading`},
		{content: "episode,x,y,action,label\n1,5,0,a,1\n1,1,0,b,1\n2,0,0,a,0", want: "1:a.b 0:a"},
		{content: "log-frame.csv", want: sorted, warning: `Options.Columns=time= gives their reading`},
		{content: "log-clock.csv", want: sorted, warning: `Options.Columns=time= gives their reading`},
		{content: "run,clock,event,score\n1,1:05 pm,office,1\n1,9:30 AM,coffee,1\n2,10:00,plant,0", want: sorted, warning: `Options.Columns=time= gives their reading`},
		{content: "run,date,time,event,score\n1,2024-01-02,00:01,office,1\n1,2024-01-01,23:59,coffee,1\n2,2024-01-01,10:00,plant,0", want: sorted, warning: `Options.Columns=time= gives their reading`},
		{content: "run,time,event,score\n1,23:59:58,coffee,1\n1,00:00:01.5,office,1\n2,10:00,plant,0", want: sorted, warning: "midnight"},
		{content: "run,time,event,score\n1,7.5,office,1\n1,0.2,coffee,1\n2,3,plant,0", want: sorted, warning: "do not ascend"},
		{content: "run,time,event,score\n1,7.5,office,1\n1,0.2,coffee,1\n2,3,plant,0", opts: Options{Columns: "time=time"}, want: sorted},
		{content: "run,time,event,score\n1,7.5,coffee,1\n1,0.2,office,1\n2,3,plant,0", opts: Options{Columns: "time="}, want: sorted},
		{content: "run,step,e,score\n1,2,coffee,1\n1,1,office,1\n2,3,plant,0", opts: Options{Columns: "id=run,event=e,score=score"}, want: sorted, warning: "keep the order"},
		{content: "run,step,event,score\n1,0,coffee,1\n1,0,office,1\n2,0,plant,0", want: sorted, warning: `"step" repeat`},

		{content: "log-seeds.csv", want: seeds, warning: `Options.Columns=id=episode gives their reading`},
		{content: "log-seeds.csv", opts: Options{Columns: "id=seed+episode,event=event,label=label"}, want: seeds},
		{content: "env,episode,step,event,label\n0,1,0,a,1\n0,1,1,b,1\n1,1,0,b,1\n1,1,1,a,1", want: "1:a.b.b.a", warning: `"env" could be a part of the id`},
		{content: "env,episode,event,label\n0,1,a,1\n0,1,b,1\n0,2,a,0\n0,2,a,0\n1,1,b,1\n1,1,a,1", want: "1:a.b.b.a 0:a.a", warning: "id=env+episode"},
		{content: "trial,episode,event,label\n0,1,a,1\n0,1,b,1\n1,1,b,1\n1,1,a,1", want: "1:a.b.b.a", warning: "id=trial+episode"},
		{content: "room,episode,event,label\n0,1,a,1\n0,1,b,1\n1,1,b,1\n1,1,a,1", want: "1:a.b.b.a", warning: `id=room+episode`},
		{content: "env,episode,event,label\n0,1,a,1\n0,1,b,1\n1,1,b,0", opts: Options{Columns: "id=env+episode"}, want: "1:a.b 0:b"},
		{content: "id,verb,object,label\n1,take,key,1\n1,wait,,1\n2,,,0\n2,take,cup,0", opts: Options{Columns: "event=verb+object"}, want: "1:take+key.wait 0:∅.take+cup"},

		{content: "log-stepcost.csv", want: "coffee.office.office=-1 office=-1", warning: "may be for each step; Options.Labels=sum"},
		{content: "log-stepcost.csv", opts: sum, want: "coffee.office.office=-3 office=-1"},
		{content: "log-steprewards.csv", opts: sum, want: "coffee.office=1 plant=-1"},
		{content: "log-steprewards.csv", refusal: "Options.Labels=sum"},
		{content: "id,event,reward\n1,a,5\n1,b,5\n2,a,3\n2,a,3", want: "a.b=5 a.a=3"},
		{content: "id,event,reward\n1,a,0.1\n1,b,0.2\n2,a,0.3\n2,a,", opts: sum, want: "a.b=0.3 a.a=0.3"},
		{content: "id,event,mood\n1,a,good\n1,b,good\n2,a,poor", opts: Options{Columns: "score=mood", Labels: "sum,good=4,poor=1"}, want: "a.b=8 a=1"},
		{content: "id,event,reward\n1,a,inf\n1,b,1", opts: sum, refusal: "cannot be added up"},
		{content: "word,score\nab,1", opts: sum, refusal: "is for a log"},

		{content: "log-emptyevent.csv", want: "∅.coffee.∅=1 ∅.plant=0"},
		{content: "id,event,label\n1,a,1\n1,NA,1\n2,,0", want: "1:a.∅ 0:∅"},
		{content: "id,event,label\n1,a,1\n1,b,1\n2,,0", want: "1:a.b 0:"},
		{content: `{"id":1,"event":null,"label":1} {"id":1,"event":["p","q"],"label":1}`, want: "1:∅.[p,q]"},
		{content: `{"id":1,"p":[0],"q":[1],"label":1}`, opts: Options{Columns: "event=p+q"}, want: "1:[0]+[1]"},
		{content: `{"p":[0],"q":[1],"label":1}`, opts: Options{Columns: "word=p+q"}, refusal: "cannot tell the words"},
		{content: "empty-events.csv", want: "∅.coffee.∅.office>∅.coffee office.∅>plant"},
		{content: "null-events.jsonl", want: "∅.coffee.∅.office>∅.coffee"},
		{content: "chosen,rejected\n\"[None, 'go', 'None']\",[nan 'go']", want: "∅.go.None>∅.go"},
	})
}

func TestWordsByID(t *testing.T) {
	const table, want = "id,trace\nr1,a b\nr2,b\nr3,c", "a.b>b"
	checkStudies(t, []reading{
		{content: "answers-by-id.csv", opts: Options{Runs: cases + "runs.csv"}, want: "coffee.office>plant.office coffee.mail<coffee.office office.plant~plant.office"},
		{content: "answers-by-id.csv", want: "1.2>7 1.0.3<1.2 4.5~7", warning: "may be the ids of runs"},
		{content: "chosen,rejected\nt1,t2\nt3,t1", want: "t.1>t.2 t.3>t.1", warning: "Options.Runs"},
		{content: "chosen,rejected\n1,11\n12,2\n212,1", want: "1>1.1 1.2>2 2.1.2>1"},
		{content: "chosen,rejected\n001,017\n003,017", want: "0.0.1>0.1.7 0.0.3>0.1.7", warning: "Options.Runs"},
		{content: "ids-and-words.csv", want: "coffee.office>coffee plant<coffee.office", warning: `passes over "left" and "right"`},
		{content: "trace,events,score\n17,a b,1\n4,b,0", want: "a.b=1 b=0", warning: `passes over "trace"`},
		{content: "r1 > r2", opts: Options{Runs: table}, want: want},
		{content: "left_id,right_id,winner\nr1,r2,r1", opts: Options{Runs: table}, want: want},
		{content: "id,score\nr1,2\nr2,1", opts: Options{Runs: table}, want: "a.b=2 b=1"},
		{content: `{"chosen": 1, "rejected": 2.0}`, opts: Options{Runs: "1,ab\n2,b"}, want: want},
		{content: "winner,loser\n1,2", opts: Options{Runs: "episode,step,event,reward\n1,1,b,0\n1,0,a,1\n2,0,b,0"}, want: want},
		{content: "winner,loser\n1,2", opts: Options{Runs: "{\"id\": 1, \"events\": [\"a\", \"b\"]}\n{\"id\": 2, \"events\": [\"b\"]}"}, want: want},
		{content: "p,q\n0+1,1+1", opts: Options{Runs: "s,n,did\n0,1,a\n0,1,b\n1,1,b", Columns: "chosen=p,rejected=q,id=s+n,event=did"}, want: want},
		{content: "chosen,rejected\nr1,r2\nr1,r9", opts: Options{Runs: table}, refusal: `line 3: no run in Options.Runs has the id "r9"`},
		{content: "chosen,rejected\nr1,r2", opts: Options{Runs: table + "\nr1,c"}, refusal: `runs: line 5: the id "r1" has two different words`},
	})
}

func TestStudies(t *testing.T) {
	const drawn, three = "coffee.office>plant.coffee office.coffee~mail.coffee", "coffee.office>coffee coffee~office plant<office"
	checkStudies(t, []reading{
		{content: "chosen-tie.csv", want: drawn, warning: `makes this row a tie`},
		{content: "winner-loser-draw.csv", want: drawn, warning: `makes this row a tie`},
		{content: `{"winner":"a","loser":"b","is_draw":true} {"winner":"a","loser":"c","is_draw":null}`, want: "a~b a>c", warning: `makes this row a tie`},
		{content: "left,right,choice,tie\na,b,,1\na,c,right,0", want: "a~b a<c", warning: `makes this row a tie`},
		{content: "chosen,rejected,tie\na,b,perhaps", want: "a>b", warning: "neither true nor false"},
		{content: "winner,loser,how\na,b,win\na,c,draw", want: "a>b a>c", warning: `"how" could be the answer`},

		{content: "rank-groups.csv", want: "coffee.office>office.coffee plant.mail>plant.plant", warning: `Options.Columns=question= leaves`},
		{content: "prompt,word,rank\np,a,2\nq,a,1\np,b,1\nq,b,1\np,c,3", want: "p.b>p.a p.a>p.c q.a~q.b", warning: `Options.Columns=question= leaves`},
		{content: "judge,word,rank\nx,a,1\nx,b,2\ny,b,1\ny,a,2", want: "a>b b>a by x,y", warning: `Options.Columns=question= leaves`},
		{content: "group,word,rank\n1,a,1\n1,b,3\n2,c,2", want: "a=1 b=3 c=2"},
		{content: "screen,word,score\n1,a,1\n1,b,2\n2,c,1\n2,d,0", opts: Options{Columns: "question=screen"}, want: "b>a c>d"},

		{content: "repeated-choice.csv", want: "coffee.office>plant.coffee coffee.office<plant.coffee coffee.office<plant.coffee by choice,choice.1,choice.2", warning: `relation=choice gives their reading`},
		{content: "multi-rater.csv", want: "coffee.office>coffee coffee.office>coffee coffee.office~coffee plant<office plant>office plant<office by " +
			"rater1,rater2,rater3,rater1,rater2,rater3"},
		{content: "trace_a,trace_b,ann,bob,note\nc,d,A,,hm\nc,e,tie,B,", want: "c>d c~e c<e by ann,ann,bob"},
		{content: "left,right,rater_1,rater_2\na,b,0,1", opts: Options{Labels: "0=left,1=right"}, want: "a>b a<b by rater_1,rater_2"},
		{content: "winner,loser,result\na,b,1-0\na,c,1/2-1/2", want: "a>b a~c", warning: `makes this row a tie`},
		{content: "left,right,ann,bob\na,b,left,left\na,c,left,lfet", refusal: `line 3: unknown relation "lfet"`},
		{content: "question,word,rank\n1,a,1\n1,b,2\n2,c,1", want: "a>b", warning: "line 4: the question \"2\" has only one word"},
		{content: "word,p,q\na,1,2", opts: Options{Columns: "score=p+q"}, want: "a=1 a=2 by p,q"},
		{content: "annotator,left,right,choice\nann,a,b,skip\nbob,a,b,left", want: "a>b by bob", warning: "1 of 2 rows"},
		{content: "who,chosen,rejected\n=x,a,b", opts: Options{Columns: "rater=who"}, want: "a>b by =x"},
		{content: "left,right,choice,retest\na,b,left,right", want: "a>b", warning: `"retest" could be the answer`},

		{content: "prompt-chosen-rejected.jsonl", want: "rain.umbrella.walk>rain.hat.walk sun.hat.walk>sun.umbrella.walk", warning: `Options.Columns=prefix= leaves`},
		{content: `{"prompt":["x"],"chosen":["a"],"rejected":[]}`, want: "x.a>x", warning: `Options.Columns=prefix= leaves`},
		{content: "prompt,chosen,rejected\nx,a,b", opts: Options{Columns: "prefix="}, want: "a>b"},
		{content: "sky,chosen,rejected\nr,a,b\ns,b,a", want: "a>b b>a", warning: "prefix=sky"},
		{content: "sky,chosen,rejected\nr,a,b\ns,b,a", opts: Options{Columns: "prefix=sky"}, want: "r.a>r.b s.b>s.a"},
		{content: "id,chosen,rejected,seconds\n1,a,b,2.5\n2,b,a,3.1", want: "a>b b>a"},

		{content: "likert-single.csv", opts: Options{Labels: "Very good=5,Neutral=3,Very bad=1"}, want: "coffee.office=5 coffee=3 plant=1"},
		{content: "word,label\na,1\nb,0", opts: Options{Labels: "paper"}, want: "1:a 0:b"},
		{content: "likert-single.csv", refusal: "Options.Labels='good=4,poor=1'"},
		{content: "likert-num.csv", opts: Options{Labels: "1=left,2=left,3=tie,4=right,5=right"}, want: three},
		{content: "likert-num.csv", refusal: "numeric labels"},
		{content: "option_a,option_b,answer\nc,d,A is much better\nc,e,Neutral", opts: Options{Labels: "A is much better=left"}, want: "c>d c~e"},
		{content: "one-hot.jsonl", want: "coffee.office>coffee office~coffee"},
		{content: "left,right,label\na,b,[0. 1.]", want: "a<b"},
		{content: `{"left":[0,1],"right":[1,0],"winner":[0,1]}`, want: "0.1>1.0"},
	})
}

func TestExports(t *testing.T) {
	const three = "coffee.office>coffee coffee~office plant<office.coffee"
	checkStudies(t, []reading{
		{content: "pd.xlsx", want: three},
		{content: "pd-default.json", want: three},
		{content: "pd-split.json", want: three},
		{content: "pd-pipe.csv", want: three},
		{content: `{"0":{"word":"a","label":1},"1":{"word":"b","label":0}}`, want: "1:a 0:b"},
		{content: `{"schema":{"fields":[]},"data":[{"index":0,"chosen":"a","rejected":"b"}]}`, want: "a>b"},
		{content: `{"word":{"0":"a","1":"b"},"score":{"0":2}}`, refusal: "have different rows"},
		{content: `{"word":["a","b"],"label":[1,0]}`, refusal: "an object for each row"},
		{content: "nan.jsonl", want: "coffee.office=1.0 plant=0", warning: "line 2: 1 of 3 rows has no score"},
		{content: `{"word":"NaN","score":-Infinity} {"word":"a","score":1}`, opts: Options{Symbols: Words}, want: "NaN=-Infinity a=1"},
		{content: "r-write.csv", want: "coffee.office>office.coffee", warning: "line 3: 1 of 2 rows has no word (NA)"},
		{content: "chosen,rejected\nNA,AN", want: "N.A>A.N"},
		{content: "r-table-tab.tsv", want: "coffee.office>coffee coffee~office"},
		{content: "\"left\" \"right\" \"choice\"\n\"1\" \"a b\" \"b\" \"left\"\n", want: "a.b>b"},
		{content: "two-headers.csv", want: "coffee.office>coffee office>plant", warning: "line 2"},
		{content: "Q1,Q2,Q3\nFirst,Second,Best\n\"{\"\"ImportId\"\":1}\",x,y\na,b,left", opts: Options{Columns: "Q1,Q2,Q3"}, want: "a>b", warning: "line 3"},
		{content: "comma-symbol.pref", want: "a.,.b>a.b a.,.a~b.,.b", warning: `"," is read as a symbol`},
	})
}

func TestScoresAreExact(t *testing.T) {
	checkStudies(t, []reading{
		{content: "close-scores.csv", want: "a=9007199254740993 b=9007199254740992 a.a=9007199254740992"},
		{content: "word,score\na,1e-400\nb,0\nc,0.0", want: "a=1e-400 b=0 c=0"},
		{content: "word,score\na,7%\nb,0.07", want: "a=7% b=7%"},
		{content: "float-noise.csv", want: "coffee.office=0.30000000000000004 office.coffee=0.3 plant=0", warning: "only by rounding"},
		{content: "word,score\na,5.55e-17\nb,0\nc,1", want: "a=5.55e-17 b=0 c=1", warning: "only by rounding"},
		{content: "thousands-de.csv", want: "coffee.office=1250 office.coffee=980 plant.coffee=12.5"},
		{content: "thousands-en.csv", want: "coffee.office=1250.50 coffee=980.00 plant=-2000.00"},
		{content: "word;score\na;1.250.000\nb;1.250\nc;1 250,5", want: "a=1250000 b=1250 c=1250.5"},
		{content: "word,score\na,1.250\nb,980", want: "a=1.250 b=980"},
		{content: "word;score\na;1.250\nb;980", want: "a=1.250 b=980", warning: "may mark thousands"},
		{content: "word,score\na,\"1,250\"\nb,980", refusal: "decimals or thousands"},
	})
}

func TestOtherKindsAreRefusedByName(t *testing.T) {
	checkStudies(t, []reading{
		{content: "no-answer.csv", refusal: "no column of answers"},
		{content: "trace_a,trace_b\nab,b", refusal: "no column of answers"},
		{content: "labels-and-preferences.json", refusal: "cannot be honoured"},
		{content: "left,right,relation\na,b,at least as good", refusal: "weak preferences"},
		{content: "mealy-log.csv", refusal: "Mealy"},
		{content: "mealy-columns.csv", refusal: "Mealy"},
		{content: "mealy-slash.dat", refusal: "Mealy"},
		{content: "input,output\naab,xyx\nb,y", refusal: "Mealy"},
		{content: "id,action,output\n1,a,x\n1,b,y", refusal: "Mealy"},
		{content: `{"inputs":["a","b"],"outputs":["x","y"]} {"inputs":["a"],"outputs":["x"]}`, refusal: "Mealy"},
		{content: `{"inputs":["a","b"],"outputs":["x","y"]}`, refusal: "Mealy"},
		{content: "+ a/x b/y\n+ a/y", refusal: "Mealy"},
		{content: "state,input,output\np,a,x\np,b,y", refusal: "Mealy"},
		{content: "input,output\naab,x\nb,y", want: "a.a.b@x b@y"},
		{content: "three-valued.txt", refusal: "the formats that are read are pref, csv"},
		{content: "partial.kiss2", refusal: "KISS2"},
		{content: "outcomes.xes", refusal: "XML, perhaps an XES log, which is not read: export the log as CSV"},
	})
}

func TestExplain(t *testing.T) {
	for name, want := range map[string]string{
		"log-seeds.csv":     "csv with id=seed+episode, event, label, time=step",
		"log-position.csv":  "csv with id=episode, event=action, label (not used: position)",
		"chosen-tie.csv":    "csv with chosen, rejected, tie; symbols stand between spaces",
		"pd.xlsx":           `xlsx, sheet "Sheet1", with left, right, relation=choice; symbols stand between spaces`,
		"only-accepted.dat": "abbadingo",
	} {
		var got string
		if _, err := ReadFile(cases+name, Options{Explain: func(how string) { got = how }}); err != nil || got != want {
			t.Errorf("%s: got %q, %v; want %q", name, got, err, want)
		}
	}
}
