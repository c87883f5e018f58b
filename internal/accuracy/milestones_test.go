package accuracy_test

import (
	"reflect"
	"strings"
	"testing"

	"github.com/mcpdfa/mcpdfa/internal/accuracy"
	"github.com/mcpdfa/mcpdfa/internal/model/task"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// The task is c or p, then x, then o. Only one run bears out p, and only one bears out x.
func TestSupportOfMilestones(t *testing.T) {
	var b sample.Builder
	for _, word := range []string{"cxo", "ccxo", "cxxo", "ocxo", "pxo"} {
		b.Label(b.Word(strings.Split(word, "")...), true, 0)
	}
	for _, word := range []string{"co", "o", "xo", "cx"} {
		b.Label(b.Word(strings.Split(word, "")...), false, 0)
	}
	s := b.Sample()
	const c, o, p, x = 1, 2, 4, 8
	tk := &task.Task{Propositions: s.Alphabet, Outcomes: []task.Condition{{Have: 4}, {Lack: 4}}}
	tk.Terms = []task.Term{
		{Step: pdfa.Term{True: c}}, {Step: pdfa.Term{True: p}},
		{Step: pdfa.Term{True: x}, Before: task.Condition{Have: 1}, Owner: 1},
		{Step: pdfa.Term{True: o}, Before: task.Condition{Have: 2}, Owner: 2},
	}
	m := pdfa.NewDFA(s.Alphabet, 0, [][]pdfa.State{{1, 0, 1, 0}, {1, 1, 1, 2}, {2, 3, 2, 2}, {3, 3, 3, 3}}, []bool{false, false, false, true})
	milestones, ablation := accuracy.NewMilestones(s, m, tk), accuracy.NewAblation(s, m)
	got := map[accuracy.Rule]accuracy.Support{}
	rules, parts := milestones.Parts()
	for i, rule := range rules {
		got[rule] = ablation.Support(parts[i])
	}
	want := map[accuracy.Rule]accuracy.Support{
		{0, accuracy.Whole}: {7, 1, 1}, // xo
		{0, 0}:              {6, 4, 4},
		{0, 1}:              {1, 1, 1},
		{1, accuracy.Whole}: {6, 1, 1}, // co
		{2, accuracy.Whole}: {5, 1, 1}, // cx
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	edges := milestones.EdgesOf([]accuracy.Rule{{0, 1}, {1, accuracy.Whole}})
	if !reflect.DeepEqual(edges, map[pdfa.Reason]bool{{From: 0, To: 1, Index: 2}: true, {From: 1, To: 2, Index: 3}: true}) {
		t.Errorf("the edges on p and x are %v", edges)
	}
}
