package mcpdfa_test

import (
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/mcpdfa/mcpdfa/internal/testkit/fixture"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample/format"
	"github.com/mcpdfa/mcpdfa/shard"
)

// The files in testdata/released were written by version 0.1.0. They must open
// whole and without a warning for good, so they are never written afresh.

var (
	oddNames   = pdfa.Alphabet{"=sum", "a>b", "in/out", "p&q", "pick up", `say "hi"`, "unused", "x,y", "é"}
	labelNames = pdfa.Alphabet{"in/out", "p&q"}
	plainModel = &pdfa.PDFA{
		Alphabet: pdfa.Alphabet{"a", "b"}, Next: [][]pdfa.State{{1, 2}, {0, 3}, {3, 0}, {2, 1}},
		Rank: []pdfa.Rank{0, 2, 2, 1}, Ranks: 3, Better: [][2]pdfa.Rank{{0, 2}, {1, 2}},
	}
)

func TestReleasedSamples(t *testing.T) {
	for _, c := range []struct {
		files    string
		alphabet pdfa.Alphabet
		entries  string
	}{
		{"plain.pref plain.csv plain.tsv plain.jsonl", plainModel.Alphabet,
			"ba > a; a ~ abb; ba ~ abbb; bb > abb; abb ~ aba; abb ~ bbb; bb ~ aa; aa | abaa; aa ~ aabb; aba ~ baa; abbb ~ abaa"},
		{"odd.pref odd.csv odd.tsv odd.jsonl", oddNames, `"pick up" a>b > ε; =sum < é p&q; in/out | x,y; "say \"hi\"" ~ "pick up" a>b`},
		{"labels.csv labels.tsv labels.jsonl", labelNames, "ε is rejected; p&q is accepted; in/out is rejected; p&q p&q is rejected"},
		{"labels.pref", labelNames, "ε ~ in/out; ε ~ p&q p&q; p&q > ε"},
		{"numbers.txt", pdfa.Alphabet{"0", "1"}, "ε is rejected; 01 is accepted; 1 is rejected"},
	} {
		for name := range strings.FieldsSeq(c.files) {
			s, err := format.ReadFile(fixture.Path(t, "released/"+name), format.Options{Warn: func(err error) { t.Error(err) }})
			if err != nil {
				t.Error(err)
				continue
			}
			var entries []string
			for i := range s.Len() {
				entries = append(entries, s.Format(i))
			}
			if got := strings.Join(entries, "; "); got != c.entries || !slices.Equal(s.Alphabet, c.alphabet) {
				t.Errorf("%s holds %s over %q", name, got, s.Alphabet)
			}
		}
	}
}

func TestReleasedModels(t *testing.T) {
	odd := &pdfa.PDFA{
		Alphabet: oddNames, Rank: []pdfa.Rank{2, 0, 1}, Ranks: 3, Better: [][2]pdfa.Rank{{0, 2}},
		Next: [][]pdfa.State{{0, 1, 0, 1, 0, 1, 0, 2, 0}, slices.Repeat([]pdfa.State{1}, 9), slices.Repeat([]pdfa.State{2}, 9)},
	}
	oddGaps := pdfa.Gaps{Transitions: []pdfa.Transition{{From: 0, On: 6}}}
	for i := range 18 {
		oddGaps.Transitions = append(oddGaps.Transitions, pdfa.Transition{From: pdfa.State(1 + i/9), On: pdfa.Symbol(i % 9)})
	}
	labels := pdfa.NewDFA(labelNames, 0, [][]pdfa.State{{0, 1}, {1, 0}}, []bool{false, true})
	labelGaps := pdfa.Gaps{Transitions: []pdfa.Transition{{From: 1, On: 0}}}
	noisy := &pdfa.PDFA{
		Alphabet: plainModel.Alphabet, Next: [][]pdfa.State{{1, 0}, {2, 1}, {2, 2}},
		Rank: []pdfa.Rank{1, 0, 2}, Ranks: 3, Better: [][2]pdfa.Rank{{0, 1}, {1, 2}},
	}
	noisyGaps := pdfa.Gaps{Transitions: []pdfa.Transition{{From: 2, On: 0}, {From: 2, On: 1}}}
	for name, want := range map[string]pdfa.File{
		"plain-model.json":  {Model: plainModel, Result: &pdfa.Result{Status: pdfa.Minimal, LowerBound: 4}},
		"plain-model.dot":   {Model: plainModel},
		"odd-model.json":    {Model: odd, Result: &pdfa.Result{Status: pdfa.Minimal, LowerBound: 3, Unsupported: oddGaps}},
		"odd-model.dot":     {Model: odd, Result: &pdfa.Result{Status: pdfa.Consistent, LowerBound: 1, Unsupported: oddGaps}},
		"labels-model.json": {Model: labels, Result: &pdfa.Result{Status: pdfa.Minimal, LowerBound: 2, Unsupported: labelGaps}},
		"labels-model.dot":  {Model: labels, Result: &pdfa.Result{Status: pdfa.Consistent, LowerBound: 1, Unsupported: labelGaps}},
		"noisy-model.json":  {Model: noisy, Result: &pdfa.Result{Status: pdfa.Minimal, LowerBound: 3, BrokenLines: []int{5}, Unsupported: noisyGaps}},
	} {
		got, err := pdfa.ReadFile(fixture.Path(t, "released/"+name), func(err error) { t.Error(err) })
		if err != nil {
			t.Error(err)
		} else if !reflect.DeepEqual(*got, want) {
			t.Errorf("%s holds %+v and %+v", name, got.Model, got.Result)
		}
	}
}

func combineReleased(t *testing.T, names ...string) *shard.Verdict {
	t.Helper()
	var records []*shard.Record
	for _, name := range names {
		content, err := os.ReadFile(fixture.Path(t, "released/"+name))
		if err != nil {
			t.Fatal(err)
		}
		record, err := shard.Read(strings.NewReader(string(content)))
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		records = append(records, record)
	}
	verdict, err := shard.Combine(records)
	if err != nil {
		t.Fatal(err)
	}
	return verdict
}

func TestReleasedShards(t *testing.T) {
	if v := combineReleased(t, "none-1.json", "none-2.json"); v.Outcome != shard.None || v.MaxStates != 3 || v.Shards != 2 || v.Nodes == 0 {
		t.Errorf("both shards give %+v", v)
	}
	if v := combineReleased(t, "none-1.json"); v.Outcome != shard.Open || !slices.Equal(v.Rerun, []int{2}) {
		t.Errorf("one shard of two gives %+v", v)
	}
	v := combineReleased(t, "found.json")
	if v.Outcome != shard.Found {
		t.Fatalf("a record with a model gives %+v", v)
	}
	if file, err := v.Winner.Model(); err != nil || !reflect.DeepEqual(file.Model, plainModel) {
		t.Errorf("its model is %+v, %v", file, err)
	}
}
