package mcpdfa_test

import (
	"context"
	"slices"
	"testing"

	"github.com/mcpdfa/mcpdfa"
	"github.com/mcpdfa/mcpdfa/generate"
	"github.com/mcpdfa/mcpdfa/internal/testkit/brute"
	"github.com/mcpdfa/mcpdfa/internal/testkit/effort"
	"github.com/mcpdfa/mcpdfa/sample"
	"github.com/mcpdfa/mcpdfa/verify"
)

// tolerant solves with errors, and checks that the broken entries are the judge's.
func tolerant(ctx context.Context, t *testing.T, s *sample.Sample, opts mcpdfa.Options) *mcpdfa.Result {
	t.Helper()
	r, err := mcpdfa.Solve(ctx, s, opts)
	if err != nil {
		t.Fatal(err)
	}
	if r.Model != nil {
		if broken, err := verify.Broken(s, r.Model); err != nil || !slices.Equal(broken, r.Broken) {
			t.Fatalf("it breaks %v, not %v: %v", broken, r.Broken, err)
		}
	}
	return r
}

func TestErrorsAgainstBruteForce(t *testing.T) {
	const reach = 3
	for seed := range effort.Pick(18, 200) {
		s := brute.Tiny(seed)
		if s.Len() > 0 && seed%2 == 0 { // a repeated line counts each time
			s.Comparisons, s.Labels = append(s.Comparisons, s.Comparisons[:len(s.Comparisons)/3]...), append(s.Labels, s.Labels[:len(s.Labels)/3]...)
		}
		var fewest []int // for 1, 2, … states
		for k := 1; k <= reach; k++ {
			fewest = append(fewest, brute.FewestErrors(s, k))
		}
		statesFor := func(errors int) int { return 1 + slices.IndexFunc(fewest, func(n int) bool { return n <= errors }) }
		for _, engine := range engines {
			k, errors, jobs := 1+seed%reach, 1+seed/3%3, 1+seed%2
			r := tolerant(t.Context(), t, s, mcpdfa.Options{Engine: engine, Jobs: jobs, MaxStates: k, FewestErrors: true})
			if r.Outcome != mcpdfa.Minimal || len(r.Broken) != fewest[k-1] || r.Model.States() != statesFor(fewest[k-1]) {
				t.Fatalf("seed %d, %s, k = %d: got %+v; fewest are %v", seed, engine, k, r, fewest)
			}
			r = tolerant(t.Context(), t, s, mcpdfa.Options{Engine: engine, Jobs: jobs, MaxStates: reach, MaxErrors: errors})
			if want := statesFor(errors); want == 0 && r.Outcome != mcpdfa.Impossible ||
				want > 0 && (r.Outcome != mcpdfa.Minimal || r.Model.States() != want || len(r.Broken) != fewest[want-1]) {
				t.Fatalf("seed %d, %s, %d errors: got %+v; fewest are %v", seed, engine, errors, r, fewest)
			}
		}
	}
}

func noisyGarden(t *testing.T, seed int, noise float64) *sample.Sample {
	t.Helper()
	s, err := generate.Sample(t.Context(), generate.Garden(), generate.Options{Seed: uint64(seed), Words: 100, Comparisons: 5, Noise: noise})
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestGardenSurvivesWrongAnswers(t *testing.T) {
	for seed := range seeds(5) {
		s := noisyGarden(t, seed, 3)
		wrong, _ := verify.Broken(s, generate.Garden())
		r := tolerant(t.Context(), t, s, mcpdfa.Options{MaxErrors: 3, Jobs: 1})
		if r.Outcome != mcpdfa.Minimal || r.Model.States() != 6 || len(r.Broken) > len(wrong) {
			t.Errorf("seed %d: got %+v; the wrong answers are %v", seed, r, wrong)
		}
	}
}

func TestErrorsKeepBounds(t *testing.T) {
	s := noisyGarden(t, 1, 40)
	if r := tolerant(t.Context(), t, s, mcpdfa.Options{MaxErrors: 2}); r.Outcome != mcpdfa.Impossible || r.LowerBound != 0 {
		t.Errorf("with 2 errors: got %+v", r)
	}
	for _, opts := range []mcpdfa.Options{{MaxErrors: 45}, {MaxStates: 6, FewestErrors: true}} {
		ctx, cancel := context.WithCancel(t.Context())
		opts.Progress = func(mcpdfa.Progress) { cancel() }
		r := tolerant(ctx, t, s, opts)
		if r.Outcome != mcpdfa.Stopped || r.LowerBound > 6 || r.FewestErrors < 1 || r.FewestErrors > 40 || opts.FewestErrors && r.Model.States() > 6 {
			t.Errorf("%+v: got %+v", opts, r)
		}
	}
	// A stop by memory, unlike one by the clock, leaves the fallback all the time that it needs.
	if r := tolerant(t.Context(), t, s, mcpdfa.Options{MaxErrors: 45, MaxMemory: 100, Jobs: 1}); r.Outcome != mcpdfa.Stopped || len(r.Broken) > 45 {
		t.Errorf("without memory: got %+v", r)
	}
}
