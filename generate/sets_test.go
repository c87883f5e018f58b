package generate_test

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/mcpdfa/mcpdfa/generate"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
	"github.com/mcpdfa/mcpdfa/sample/format"
	"github.com/mcpdfa/mcpdfa/verify"
)

// errandRank ranks a run from the words of the task: goal1 and goal2 in any order, then goal3, and no trap1 until then.
func errandRank(s *sample.Sample, run pdfa.Word) pdfa.Rank {
	first := func(name string, from int) int {
		for i := from; i < len(run); i++ {
			if slices.Contains(s.PropositionsOf(run[i]), name) {
				return i
			}
		}
		return len(run)
	}
	finish, trap := first("goal3", max(first("goal1", 0), first("goal2", 0))+1), first("trap1", 0)
	switch {
	case finish < trap:
		return 0
	case trap < len(run):
		return 2
	}
	return 1
}

func TestStudyOfSetsFollowsItsTaskAndReadsBackFromItsLog(t *testing.T) {
	task, err := generate.SetTask(generate.SetTaskShape{Goals: 3, AnyOrder: 2, Traps: 1})
	if err != nil || task.States() != 6 {
		t.Fatalf("got %v and %v, want 6 states", task, err)
	}
	drawn, err := generate.Sample(t.Context(), task, generate.Options{Seed: 1, Words: 90, Comparisons: 3, MinSteps: 10, MaxSteps: 30, Irrelevant: 5})
	if err != nil {
		t.Fatal(err)
	}
	var log, answers bytes.Buffer
	path := filepath.Join(t.TempDir(), "log.csv")
	for _, err := range []error{generate.WriteLog(&log, drawn), generate.WriteAnswers(&answers, drawn), os.WriteFile(path, log.Bytes(), 0o600)} {
		if err != nil {
			t.Fatal(err)
		}
	}
	s, err := format.Read(&answers, format.Options{Runs: path})
	if err != nil || s.Len() != drawn.Len() || !slices.Equal(s.Alphabet, drawn.Alphabet) {
		t.Fatalf("the study does not read back: %v", err)
	}
	if got := strings.Join(s.Propositions(), " "); got != "goal1 goal2 goal3 trap1 x1 x2 x3 x4 x5" {
		t.Errorf("the propositions are %s", got)
	}
	var counts [3]int
	for _, run := range s.Words {
		counts[errandRank(s, run)]++
	}
	if counts != [3]int{30, 30, 30} {
		t.Errorf("the ranks have %v runs", counts)
	}
	for i, c := range s.Comparisons {
		if want := task.Order().Relate(errandRank(s, s.Words[c.Left]), errandRank(s, s.Words[c.Right])); c.Relation != want {
			t.Fatalf("%s, but the task says %v", s.Format(i), want)
		}
	}
	if err := verify.Consistent(s, task); err != nil {
		t.Error(err)
	}
}

func TestNoiseInAStudyOfSets(t *testing.T) {
	task, _ := generate.SetTask(generate.SetTaskShape{Goals: 2, Traps: 1})
	s, err := generate.Sample(t.Context(), task, generate.Options{Words: 60, Comparisons: 3, MinSteps: 20, MaxSteps: 20, Irrelevant: 61, Forced: true, Noise: 7})
	if err != nil {
		t.Fatal(err)
	}
	broken, err := verify.Check(s, task)
	wrong := slices.DeleteFunc(broken, func(v verify.Violation) bool { return v.Got == pdfa.Indifferent })
	if err != nil || len(wrong) != 7 {
		t.Errorf("%d answers are wrong, want 7: %v", len(wrong), err)
	}
}
