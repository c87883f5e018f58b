package format

import (
	"slices"
	"strings"
	"testing"
)

func TestLabelledWords(t *testing.T) {
	const want = `["a" "b"] 1:a.b 0:b`
	checkReadings(t, []reading{
		{content: "word,label\nab,1\nb,0", opts: Options{Columns: "word,label"}, want: want},
		{content: "id,seq,ok\n1,ab,yes\n2,b,no", opts: Options{Columns: "seq,ok"}, want: want},
		{content: "1,ab,1\n2,b,0", opts: Options{Columns: "word=2,label=3"}, want: want},
		{content: "word,label\nab,good\nb,bad", opts: Options{Labels: "good=accept,bad=reject"}, want: want},
		{content: "word,label\nab,1\nb,-1", want: want},
		{content: "ab,+\nb,-", want: want},
		{content: "+,ab\n-,b", want: want},
		{content: "ab\tTRUE\nb\tFALSE", want: want},
		{content: "\t-\n1\t+", want: `["1"] 0: 1:1`},
		{content: "+\ta b\n-\tb", want: want},
		{content: "id,event,label\n1,a,1\n1,b,1\nTotal,,2", want: `["a" "b"] a.b@1 @2`, warning: `line 4: the row "Total" is read as data`},
		{content: "Case ID,Activity,Complete Timestamp,label\n1,b,2020/01/02 10:00:00.000,1\n1,a,2020/01/01 10:00:00.000,1\n2,b,2020/01/01,0", want: want},
		{content: "word,is_valid\nab,1\nb,0", want: want},
		{content: "x,y\nab,1\nb,0", want: want, warning: "taken for a header"},
		{content: `{"version": 1, "data": [{"word": "ab", "label": 1}, {"word": "b", "label": 0}]}`, want: want},
		{content: `{"pos": ["ab"], "neg": ["b"], "test": ["a"]}`, want: want, warning: `but not "test"`},
		{content: "+ a b\n- b", opts: Options{Columns: "1,2"}, want: want, warning: "Options.Columns is not used"},
		{content: "1,ab,1\n2,b,0", refusal: "Options.Columns=2,3"},
		{content: "ab 1\nb 0", refusal: "put a comma or a tab"},
		{content: "id,action,label\n1,a b,1\n2,b,0", refusal: `no id in "id" has two`},
		{content: "positive,negative\nab,b", want: want},
		{content: "[positive]\nab\n[negative]\nb", want: want},
		{content: `{"pos": [["a", "b"]], "neg": ["b"]}`, want: want},
		{content: "id,symb,type\n1,a,1\n2,b,0\n1,b,1", want: want},
		{content: "case_id,activity,timestamp,label\n1,b,2024-01-02,1\n1,a,2024-01-01,\n2,b,2024-01-01,0", want: want},
		{content: "user,did,ok\nu,a,1\nu,b,1\nv,b,0", opts: Options{Columns: "id=user,event=did,label=ok"}, want: want},
		{content: "1,0;0,1\n---\n0,1\n", want: `["0,1" "1,0"] 1:1,0.0,1 0:0,1`},

		{content: "word,label\nab,1\na,\nb,0", want: want, warning: "line 3: 1 of 3 rows has no label"},
		{content: "word,label,score\nab,1,3\nb,0,2", want: want, warning: `line 1: "score" could be the label or score, but the choice is "label"`},
		{content: "2 2\n1 2 a/x b\n0 1 b/y", want: want, warning: "symbols are cut at /"},
		{content: "2 2\n1 1 a/x\n0 1 a/y", want: `["a/x" "a/y"] 1:a/x 0:a/y`},
		{content: "word,label\na,?\nb,", refusal: "no word has a label"},
		{content: "case,event\n1,a\n1,b", refusal: "the events have no labels"},
		{content: "id,event,label\n1,a,1\n1,b,0", refusal: `line 3: the id "1" has both`},
		{content: "1,0;0,1::0\n---\n0,1\n", refusal: "infinite"},
		{content: `{"positive": ["a"]}`, refusal: "without its opposite"},
	})
}

func TestAnswers(t *testing.T) {
	const want = `["a" "b"] a.b>b.a a<b`
	checkReadings(t, []reading{
		{content: "left,right,winner\nab,ba,ab\na,b,b", want: want},
		{content: `{"left": ["a", "b"], "right": ["b", "a"], "winner": ["a", "b"]} {"left": ["a"], "right": ["b"], "winner": ["b"]}`, want: want},
		{content: "left,right,winner\nab,ba,ab\nb,a,skip\na,b,b", want: want, warning: "line 3: 1 of 3 rows has no answer"},
		{content: "left,right,answer\nab,ba,>\nb,a,N/A\na,a,don't know\na,b,<", want: want, warning: "2 of 4 rows have no answer"},
		{content: "left,right,winner\nab,ba,ab\nb,a,\na,b,b", opts: Options{Labels: "blank=skip"}, want: want, warning: "1 of 3 rows"},
		{content: "left,right,winner\nab,ba,ab\nb,a,\na,b,b", refusal: "line 3: the answer is empty; Options.Labels=blank=skip"},
		{content: "left,right,winner\nab,ba,ab\na,b,bb", refusal: "line 3: the answer \"bb\" is neither"},
		{content: "a,b,winner\nb,a,a", refusal: "Options.Labels=words"},
		{content: "left,right,relation\na,b,skip", refusal: "every answer is skipped"},
		{content: "left,right,relation\na,b,>=", refusal: "at least as good"},
		{content: `["ab", "ba", ">"] {"left": "a", "right": "a", "winner": null} ["a", "b", "<"]`, want: want, warning: "1 of 3 rows"},
		{content: "a > b ~ c < ε", want: `["a" "b" "c"] a>b b~c c<`},
		{content: "a | b | c", refusal: "does not chain"},
	})
}

func TestOtherFilesAreNotTakenForPref(t *testing.T) {
	checkReadings(t, []reading{
		{content: "u1,ab,ba,>\nu2,a,b,~", refusal: "Options.Columns"},
		{content: "1\tab\t>\tba\n2\ta\t~\tb", refusal: "Options.Columns=2,4,3"},
		{content: "u1,ab,ba,>\nu2,a,b,~", opts: Options{Columns: "2,3,4"}, want: `["a" "b"] a.b>b.a a~b`},
		{content: "u1,ab > ba\nu2,a ~ b", refusal: `"u1" looks like a column`},
		{content: "1\t0 > 1\n2\t00 > 1\n3\t1 ~ 10\n4\t0 > 11", refusal: `"1" looks like a column`},
		{content: "ab > ba,5\na ~ b,2", refusal: `"5" looks like a column`},
		{content: "1: a > b\n2: b > c", want: `["1:" "2:" "a" "b" "c"] 1:.a>b 2:.b>c`, warning: "each line has such a mark"},
		{content: "s1, a > s2\ns2, a > s1", want: `["a" "s1" "s2"] s1.a>s2 s2.a>s1`},
		{content: "x = 1\ny = 2", refusal: "source code"},
		{content: "pos = ['ab']", refusal: "source code"},
		{content: "a = b", want: `["a" "b"] a~b`, warning: "read as a tie"},
		{content: "word,label" + strings.Repeat(",", 1<<16), refusal: "over the limit"},
	})
}

func TestScoresAndClasses(t *testing.T) {
	const scored, classed = `["a" "b"] a=2.5 b=3 =2.5`, `["a" "b"] a@1 b@2 @3`
	checkReadings(t, []reading{
		{content: "word,score\na,2.5\nb,3\n,2.50", want: scored},
		{content: "trace;reward\na;2,5\nb;3\nε;2,5", want: scored},
		{content: `{"word": "a", "score": 2.5} {"word": "b", "score": 3} {"word": [], "score": 2.5}`, want: scored},
		{content: "a,2.5\nb,3\n,2.5", opts: Options{Labels: "scores"}, want: scored},
		{content: "word,score\na,2.5\nb,3\nab,NaN\n,2.5", want: scored, warning: "line 4: 1 of 4 rows has no score"},
		{content: "word,label\na,1\nb,2\n,3", want: classed},
		{content: "word,score\na,1\nb,2\n,3", opts: Options{Labels: "classes"}, want: classed},
		{content: "3 2\n1 1 a\n2 1 b\n3 0", want: classed},
		{content: "word,total_reward\na,-inf\nb,5%", want: `["a" "b"] a=-inf b=5%`},
		{content: "word,grade\na,X\nb,Y", opts: Options{Labels: "classes"}, want: `["a" "b"] a@X b@Y`},
		{content: "a,X\nb,Y", opts: Options{Labels: "classes"}, want: `["a" "b"] a@X b@Y`, warning: "if this row is a header"},
		{content: "w,r\n01,0.5\n1,0.1", opts: Options{Columns: "w,r"}, refusal: "Options.Labels=scores"},
		{content: "word,label\na,0.5\nb,2", refusal: "scores or classes"},
		{content: "a,3\nb,2", refusal: "scores or classes"},
		{content: "word,label\na,1\nb,0\nab,-1", refusal: "-1=skip"},
		{content: "word,score\na,high", refusal: "not a number"},
	})
	for content, want := range map[string][]string{"word,score\na,9\nb,10": {"10", "9"}, "word,cost\nb,inf\na,9\nc,50%": {"50%", "9", "inf"}} {
		s, err := Read(strings.NewReader(content), Options{})
		if err != nil || !slices.Equal(s.Ratings.Values, want) {
			t.Fatalf("%q: got %+v, %v; want %v, best first", content, s, err, want)
		}
		checkRoundTrip(t, s)
	}
}

func TestWeights(t *testing.T) {
	for content, want := range map[string][]float64{
		"left,right,relation,weight\na,b,>,5\na,c,skip,7\nb,c,>,\nc,a,<,0.5":            {5, 1, 0.5},
		"word,count,label\na,3,1\nb,9,?\nc,2,0":                                         {3, 2},
		"id,event,label,weight\n1,a,1,4\n1,b,1,4\n2,a,0,2":                              {4, 2},
		`{"chosen": "a", "rejected": "b"} {"chosen": "a", "rejected": "c", "count": 2}`: {1, 2},
		"chosen,rejected,weight\na,b,2\na,c,heavy":                                      nil,
	} {
		s, err := Read(strings.NewReader(content), Options{})
		if err != nil || !slices.Equal(s.Weights, want) {
			t.Fatalf("%q: got %+v, %v; want %v", content, s, err, want)
		}
		for _, format := range []Format{CSV, JSONLines} {
			var out strings.Builder
			if err := Write(&out, s, format); err != nil {
				t.Fatal(err)
			}
			if back, err := Read(strings.NewReader(out.String()), Options{}); err != nil || !slices.Equal(back.Weights, want) {
				t.Errorf("%s: got %+v, %v; want %v", &out, back, err, want)
			}
		}
	}
}
