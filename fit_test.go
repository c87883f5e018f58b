package mcpdfa_test

import (
	"context"
	"errors"
	"maps"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/mcpdfa/mcpdfa"
	"github.com/mcpdfa/mcpdfa/generate"
	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/testkit/brute"
	"github.com/mcpdfa/mcpdfa/internal/testkit/effort"
	"github.com/mcpdfa/mcpdfa/internal/testkit/fixture"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
	"github.com/mcpdfa/mcpdfa/verify"
)

func ask(t testing.TB, m *pdfa.PDFA, opts generate.Options) *sample.Sample {
	t.Helper()
	s, err := generate.Sample(t.Context(), m, opts)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// fitted fits a sample, and checks what it reports against the verifier.
func fitted(ctx context.Context, t testing.TB, s *sample.Sample, opts mcpdfa.FitOptions) *mcpdfa.Fitted {
	t.Helper()
	f, err := mcpdfa.Fit(ctx, s, opts)
	if err != nil {
		t.Fatal(err)
	}
	broken, err := verify.Broken(s, f.Model)
	if err != nil || !slices.Equal(broken, f.Mistakes) || s.Weights == nil && math.Abs(f.Noise*float64(s.Len())-float64(len(broken))) > 1e-6 {
		t.Fatalf("it breaks %v, but got %+v, %v", broken, f, err)
	}
	return f
}

// A noisyKind is a hidden automaton and a way to ask it.
type noisyKind struct {
	shape generate.Shape // zero for the garden
	opts  generate.Options
}

var noisyKinds = map[string]noisyKind{
	"garden-10%": {opts: generate.Options{Words: 200, Comparisons: 5, Noise: 0.1}},
	"garden-20%": {opts: generate.Options{Words: 200, Comparisons: 5, Noise: 0.2}},
	"strict":     {opts: generate.Options{Words: 300, Comparisons: 5, Noise: 0.1, StrictOnly: true}},
	"pdfa-12":    {generate.Shape{States: 12, Ranks: 5, Symbols: 2}, generate.Options{Words: 500, Comparisons: 5, Noise: 0.1}},
	"dfa-10":     {generate.Shape{States: 10, Symbols: 2, DFA: true}, generate.Options{Words: 2000, Labelled: true, Noise: 0.1}},
	"dfa-20":     {generate.Shape{States: 20, Symbols: 2, DFA: true}, generate.Options{Words: 5000, Labelled: true, Noise: 0.1}},
	"dfa-30":     {generate.Shape{States: 30, Symbols: 2, DFA: true}, generate.Options{Words: 5000, Labelled: true, Noise: 0.1}},
	"dfa-50":     {generate.Shape{States: 50, Symbols: 2, DFA: true}, generate.Options{Words: 5000, Labelled: true, Noise: 0.1}},
}

// draw returns noisy answers, and fresh clean ones.
func (k noisyKind) draw(t testing.TB, seed uint64) (train, test *sample.Sample) {
	t.Helper()
	hidden, err := generate.Garden(), error(nil)
	if k.shape.States > 0 {
		if hidden, err = generate.Automaton(k.shape, seed); err != nil {
			t.Fatal(err)
		}
	}
	k.opts.Seed = seed
	train = ask(t, hidden, k.opts)
	k.opts.Seed, k.opts.Noise, k.opts.Words = seed+1000, 0, 5000
	return train, ask(t, hidden, k.opts)
}

func TestFitSeesThroughNoise(t *testing.T) {
	if testing.Short() {
		t.Skip("too slow under the race detector")
	}
	for _, name := range effort.Pick([]string{"garden-20%"}, []string{"garden-20%", "strict", "pdfa-12", "dfa-10"}) {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			train, test := noisyKinds[name].draw(t, 1)
			f := fitted(t.Context(), t, train, mcpdfa.FitOptions{Jobs: 1})
			a, err := f.Test(test)
			if err != nil || f.Trivial || f.Cause != nil || a.Right < 0.98*a.Total || math.Abs(f.Noise-noisyKinds[name].opts.Noise) > 0.03 {
				t.Errorf("%+v of %+v, %v", a, f, err)
			}
			if name == "strict" && (f.Model.Ranks != f.Model.States() || len(f.Model.Better) != f.Model.Ranks-1) {
				t.Errorf("the order is no chain: %+v", f.Model)
			}
		})
	}
}

// A coarse model of few answers can pass the pairs that it fails to tell apart off as coin tosses.
func TestFitTellsTiesLeftOutFromForcedChoices(t *testing.T) {
	for want, opts := range map[mcpdfa.Ties]generate.Options{mcpdfa.TiesLeftOut: {StrictOnly: true}, mcpdfa.TiesForced: {Forced: true}} {
		for seed := range effort.Pick[uint64](1, 3) {
			opts.Seed, opts.Words, opts.Comparisons, opts.Noise = seed+1, 60, 4, 0.1
			ctx, cancel := pace.Limited(t.Context(), 300*pace.Millisecond, context.Canceled)
			f := fitted(ctx, t, ask(t, generate.Garden(), opts), mcpdfa.FitOptions{Jobs: 1})
			cancel()
			if f.Ties != want || (len(f.Tosses) > 0) != opts.Forced {
				t.Errorf("%s, seed %d: got %+v", want, opts.Seed, f)
			}
		}
	}
}

func TestFitAgreesWithSolveOnCleanSamples(t *testing.T) {
	garden := generate.Garden()
	for _, s := range []*sample.Sample{generate.Characteristic(garden), ask(t, garden, generate.Options{Words: 100, Comparisons: 20})} {
		f := fitted(t.Context(), t, s, mcpdfa.FitOptions{})
		if d, err := pdfa.Distinguish(f.Model, minimum(t, s, mcpdfa.Options{})); d != nil || err != nil {
			t.Errorf("they differ on %+v, %v", d, err)
		}
	}
}

func TestFitFindsNothingInRandomAnswers(t *testing.T) {
	s, rng := ask(t, generate.Garden(), generate.Options{Words: 40, Comparisons: 5}), rand.New(rand.NewPCG(1, 1))
	for i := range s.Comparisons {
		s.Comparisons[i].Relation = pdfa.Relation(rng.IntN(4))
	}
	if f := fitted(t.Context(), t, s, mcpdfa.FitOptions{}); !f.Trivial || f.Model.States() != 1 {
		t.Errorf("got %+v", f)
	}
}

func TestFitHonoursWeights(t *testing.T) {
	s := fixture.Parse(t, "a > b\nb > a\nb > a\nb > a")
	for want, weights := range map[pdfa.Relation][]float64{pdfa.Better: {5, 1, 0, 0}, pdfa.Worse: {1, 30, 30, 0}} {
		s.Weights = weights
		if got, err := fitted(t.Context(), t, s, mcpdfa.FitOptions{}).Model.Relate([]string{"a"}, []string{"b"}); got != want || err != nil {
			t.Errorf("with the weights %v: a %v b, %v", weights, got, err)
		}
	}
}

func TestFitKeepsTheOrderOfTheAlphabet(t *testing.T) {
	s := ask(t, generate.Garden(), generate.Options{Words: 100, Comparisons: 5})
	s.Alphabet = pdfa.Alphabet{"z", "y", "x"}
	if f := fitted(t.Context(), t, s, mcpdfa.FitOptions{Jobs: 1}); len(f.Mistakes) > 0 || !slices.Equal(f.Model.Alphabet, s.Alphabet) {
		t.Errorf("got %+v", f)
	}
}

func TestFitIsRepeatableAndKeepsItsLimit(t *testing.T) {
	s, opts := noisyGarden(t, 1, 0.1), mcpdfa.FitOptions{Jobs: 1, Seed: 7, MaxStates: 4}
	if first, again := fitted(t.Context(), t, s, opts), fitted(t.Context(), t, s, opts); !reflect.DeepEqual(first, again) || first.Model.States() > 4 {
		t.Errorf("got %+v, then %+v", first, again)
	}
}

func TestFitGivesItsBestAtAnyStop(t *testing.T) {
	s := noisyGarden(t, 1, 0.1)
	for work := range stops(200 * pace.Slice) {
		ctx, cancel := pace.Limited(t.Context(), work, context.Canceled)
		if f := fitted(ctx, t, s, mcpdfa.FitOptions{}); !errors.Is(f.Cause, context.Canceled) {
			t.Errorf("at %d: got %+v", work, f)
		}
		cancel()
	}
	if f, err := mcpdfa.Fit(t.Context(), s, mcpdfa.FitOptions{MaxMemory: 100}); !errors.Is(err, mcpdfa.ErrMemory) {
		t.Errorf("without memory: got %+v, %v", f, err)
	}
}

func TestFitNeverBeatsBruteForce(t *testing.T) {
	for seed := range seeds(10) {
		s := brute.Tiny(seed)
		for _, size := range fitted(t.Context(), t, s, mcpdfa.FitOptions{MaxStates: 2}).Sizes {
			if fewest := brute.FewestErrors(s, size.States); size.Wrong < float64(fewest) {
				t.Errorf("seed %d: %+v, but %d are the fewest", seed, size, fewest)
			}
		}
	}
}

func TestSolveKeepsUpWithFit(t *testing.T) {
	effort.Slow(t)
	s, _ := noisyKinds["strict"].draw(t, 1)
	var work pace.Work
	f := fitted(pace.Metered(t.Context(), func(w pace.Work) { work += w }), t, s, mcpdfa.FitOptions{Jobs: 1})
	for _, opts := range []mcpdfa.Options{{MaxErrors: len(f.Mistakes)}, {MaxStates: 10, FewestErrors: true}} {
		ctx, cancel := pace.Limited(t.Context(), work, context.Canceled)
		opts.Jobs = 1
		if r := tolerant(ctx, t, s, opts); len(r.Broken) > len(f.Mistakes) || !opts.FewestErrors && r.Model.States() > f.Model.States() {
			t.Errorf("%+v: %d states break %d, but fit's %d break %d", opts, r.Model.States(), len(r.Broken), f.Model.States(), len(f.Mistakes))
		}
		cancel()
	}
}

func TestCrossValidationTestsAnswersWithinFolds(t *testing.T) {
	effort.Slow(t)
	s := ask(t, generate.Garden(), generate.Options{Words: 150, Comparisons: 5, Noise: 0.1, StrictOnly: true})
	for i, c := range s.Comparisons { // as chosen and rejected, where "always >" would be no fair rival
		if c.Relation == pdfa.Worse {
			s.Comparisons[i] = sample.Comparison{Left: c.Right, Right: c.Left, Relation: pdfa.Better, Line: c.Line}
		}
	}
	a, err := mcpdfa.CrossValidate(t.Context(), s, 3, mcpdfa.FitOptions{Jobs: 1})
	if err != nil || a.Total < float64(s.Len())/3 || a.Total > float64(s.Len())/2 || a.Commonest != a.Total/2 || a.Right < 0.8*a.Total || a.Right > 0.95*a.Total {
		t.Errorf("got %+v, %v", a, err)
	}
}

// BenchmarkFit fits a fresh seed each time, so run it with -benchtime 10x.
func BenchmarkFit(b *testing.B) {
	for _, name := range slices.Sorted(maps.Keys(noisyKinds)) {
		b.Run(name, func(b *testing.B) {
			var accuracies, seconds []float64
			for seed := uint64(101); b.Loop(); seed++ {
				train, test := noisyKinds[name].draw(b, seed)
				start := time.Now()
				f := fitted(b.Context(), b, train, mcpdfa.FitOptions{})
				seconds = append(seconds, time.Since(start).Seconds())
				a, _ := f.Test(test)
				accuracies = append(accuracies, 100*a.Right/a.Total)
			}
			slices.Sort(accuracies)
			slices.Sort(seconds)
			b.ReportMetric(accuracies[0], "%worst")
			b.ReportMetric(accuracies[len(accuracies)/10], "%in-9-of-10")
			b.ReportMetric(seconds[len(seconds)-1-len(seconds)/10], "s-in-9-of-10")
			b.ReportMetric(slices.Max(seconds), "s-longest")
		})
	}
}
