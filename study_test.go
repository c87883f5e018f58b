package mcpdfa_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/mcpdfa/mcpdfa"
	"github.com/mcpdfa/mcpdfa/generate"
	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/testkit/effort"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// Every run has a rank at random, which all its answers follow. A model can learn those ranks by heart, but nothing about new runs.
func TestCrossValidationIsNotFooledByRunsLearntByHeart(t *testing.T) {
	const runs = 24
	var b sample.Builder
	rng := rand.New(rand.NewPCG(1, 0))
	good := rng.Perm(runs)[:runs/2]
	for left := range runs {
		for right := range runs {
			if slices.Contains(good, left) && !slices.Contains(good, right) {
				b.Compare(b.Word(fmt.Sprint(left)), pdfa.Better, b.Word(fmt.Sprint(right)), 0)
			}
		}
	}
	s := b.Sample()
	a, err := mcpdfa.CrossValidate(t.Context(), s, 3, mcpdfa.FitOptions{Jobs: 1})
	if f := fitted(t.Context(), t, s, mcpdfa.FitOptions{Jobs: 1}); err != nil || f.Noise > 0 || a.Total == 0 || a.Right > a.Total/2 {
		t.Errorf("the fit breaks the share %v, and the folds give %+v, %v", f.Noise, a, err)
	}
}

// coffeeLabels returns labels for runs in which coffee and then the office count, each given five times. Of
// the runs that reach the office without coffee, the two that step on a plant are accepted by mistake.
func coffeeLabels() *sample.Sample {
	var b sample.Builder
	rng := rand.New(rand.NewPCG(1, 0))
	label := func(events string, accepted bool) {
		var word []string
		for event := range strings.FieldsSeq(events) {
			for range 3 + rng.IntN(6) {
				word = append(word, []string{"{}", "{rain}", "{wall}"}[rng.IntN(3)])
			}
			word = append(word, "{"+event+"}")
		}
		for range 5 {
			b.Label(b.Word(word...), accepted, 0)
		}
	}
	for range 10 {
		label("coffee office", true)
		label("coffee office coffee", true)
		label("office coffee coffee office office", true)
		label("office coffee", false)
		label("coffee coffee", false)
		label("office office", false)
		label("office", false)
	}
	label("plant office", true)
	label("plant office", true)
	return b.Sample()
}

func TestAnEdgeThatRestsOnTwoRunsIsThinAndRefitsDoubtIt(t *testing.T) {
	refits := effort.Pick(4, 12)
	f := fitted(t.Context(), t, coffeeLabels(), mcpdfa.FitOptions{Jobs: 1})
	evidence, err := f.Evidence(t.Context())
	if err != nil || len(evidence.Edges) != 3 {
		t.Fatalf("got %+v, %v", evidence, err)
	}
	stability, err := f.Resample(t.Context(), refits, mcpdfa.FitOptions{Jobs: 1, Seed: 1})
	if err != nil || len(stability.Refits) != refits || stability.Equivalent == refits || stability.Dispute == nil {
		t.Fatalf("got %+v, %v", stability, err)
	}
	want := map[string]mcpdfa.Support{
		"plant":  {Runs: 2, Decisive: 2, Answers: 10, Thin: true},
		"coffee": {Runs: 50, Decisive: 30, Answers: 150},
		"office": {Runs: 32, Decisive: 32, Answers: 160},
	}
	for i, e := range evidence.Edges {
		if on := f.Model.FormatReason(e.Reason); e.Support != want[on] || (stability.Edges[i] < refits) != e.Thin {
			t.Errorf("%s: got %+v in %d refits, want %+v", on, e.Support, stability.Edges[i], want[on])
		}
	}
	d := stability.Dispute
	if pair := f.Model.Alphabet.Format(slices.Concat(d.Left, d.Right)); !strings.Contains(pair, "{plant}") || len(d.Left)+len(d.Right) > 3 {
		t.Errorf("the disputed words are %s", pair)
	}
}

func TestAStudyInRoundsFindsTheTask(t *testing.T) {
	effort.Slow(t)
	truth, _ := generate.SetTask(generate.SetTaskShape{Goals: 3, AnyOrder: 2})
	drawn := ask(t, truth, generate.Options{Words: 500, Comparisons: 2, MinSteps: 15, MaxSteps: 30, Irrelevant: 4})
	oracle := truth.Over(drawn.Alphabet, drawn.Sets)
	s, rng := drawn.Blank(), rand.New(rand.NewPCG(1, 0))
	var runs []sample.Run
	for i, word := range drawn.Words {
		if oracle.RankOf(word) != 0 || i%12 == 0 { // success is rare
			runs = append(runs, sample.Run{ID: fmt.Sprint(i), Word: word})
		}
	}
	var batch *mcpdfa.Batch
	for round := range 4 {
		var err error
		s.Runs = runs
		batch, err = mcpdfa.SuggestRuns(t.Context(), s, 30, mcpdfa.FitOptions{Seed: 1})
		if err != nil || len(batch.Pairs) != 30 || round == 0 && !batch.Trivial {
			t.Fatalf("round %d: got %+v, %v", round, batch, err)
		}
		for _, p := range batch.Pairs {
			relation := oracle.Order().Relate(oracle.RankOf(p.Left.Word), oracle.RankOf(p.Right.Word))
			if rng.Float64() < 0.05 {
				relation = (relation + 1) % 3
			}
			ids := append(slices.Clip(s.IDs), [2]string{p.Left.ID, p.Right.ID})
			s = s.With(p.Left.Word, relation, p.Right.Word)
			s.IDs = ids
		}
	}
	a, err := fitted(t.Context(), t, s, mcpdfa.FitOptions{Jobs: 1}).Test(drawn)
	if err != nil || a.Right < 0.95*a.Total || batch.Trivial || batch.Disagreement > 0.2 {
		t.Errorf("got %+v, %v, with the disagreement %v", a, err, batch.Disagreement)
	}
}

func TestSuggestRunsGivesTheSamePairsOnAnyCoresAndSomeAtAnyStop(t *testing.T) {
	s := coffeeLabels().Filter(func(i int) bool { return i%10 == 0 })
	for i, word := range s.Words {
		s.Runs = append(s.Runs, sample.Run{ID: fmt.Sprint(i), Word: word})
	}
	for _, work := range []pace.Work{0, pace.Millisecond, 30 * pace.Millisecond} {
		ctx, cancel := pace.Limited(t.Context(), work, context.Canceled)
		batch, err := mcpdfa.SuggestRuns(ctx, s, 5, mcpdfa.FitOptions{Jobs: 1})
		cancel()
		if err != nil || len(batch.Pairs) != 5 || !errors.Is(batch.Cause, context.Canceled) || math.IsNaN(batch.Disagreement) {
			t.Fatalf("after the work %d: got %+v, %v", work, batch, err)
		}
	}
	if !effort.Full() {
		return
	}
	one, err := mcpdfa.SuggestRuns(t.Context(), s, 5, mcpdfa.FitOptions{Jobs: 1})
	if two, _ := mcpdfa.SuggestRuns(t.Context(), s, 5, mcpdfa.FitOptions{Jobs: 2}); err != nil || !reflect.DeepEqual(one, two) {
		t.Errorf("got %+v and %+v, %v", one, two, err)
	}
}
