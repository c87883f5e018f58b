package mcpdfa_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/mcpdfa/mcpdfa"
	"github.com/mcpdfa/mcpdfa/generate"
	"github.com/mcpdfa/mcpdfa/internal/base/braces"
	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/testkit/effort"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
	"github.com/mcpdfa/mcpdfa/verify"
)

// briefly returns a context that ends after so many milliseconds of counted work.
func briefly(t testing.TB, milliseconds pace.Work) context.Context {
	ctx, cancel := pace.Limited(t.Context(), milliseconds*pace.Millisecond, context.Canceled)
	t.Cleanup(cancel)
	return ctx
}

// officeStudy draws answers on runs of "two goals in any order, then a third, and never the trap", with six irrelevant propositions.
func officeStudy(t testing.TB, opts generate.Options) (*sample.Sample, *pdfa.PDFA) {
	t.Helper()
	truth, err := generate.SetTask(generate.SetTaskShape{Goals: 3, AnyOrder: 2, Traps: 1})
	if err != nil {
		t.Fatal(err)
	}
	opts.Words, opts.Comparisons, opts.MinSteps, opts.MaxSteps, opts.Irrelevant = 400, 3, 10, 30, 6
	return ask(t, truth, opts), truth
}

// A run lists the propositions that hold at each step.
type run [][]string

// randomRuns draws runs of up to 20 steps, in which each proposition holds one time in eight. If plain, exactly one holds at each step.
func randomRuns(count int, propositions []string, plain bool, rng *rand.Rand) (runs []run) {
	for range count {
		r := make(run, 1+rng.IntN(20))
		for i := range r {
			r[i] = slices.DeleteFunc(slices.Clone(propositions), func(string) bool { return rng.IntN(8) > 0 })
			if plain {
				r[i] = []string{propositions[rng.IntN(len(propositions))]}
			}
		}
		runs = append(runs, r)
	}
	return runs
}

func (r run) spelt(plain bool) (names []string) {
	for _, step := range r {
		if plain {
			names = append(names, step[0])
		} else {
			names = append(names, braces.Format(step))
		}
	}
	return names
}

func (r run) count(proposition string) (n int) {
	for _, step := range r {
		if slices.Contains(step, proposition) {
			n++
		}
	}
	return n
}

// ranksByTask follows the exported description of a task from its definition, and returns the ranks whose rule holds.
func ranksByTask(task *mcpdfa.Task, r run) (ranks []pdfa.Rank) {
	held := map[string]bool{}
	agree := func(values map[string]bool, is func(string) bool) bool {
		for name, value := range values {
			if is(name) != value {
				return false
			}
		}
		return true
	}
	isHeld := func(name string) bool { return held[name] }
	for _, step := range r {
		holds := func(term mcpdfa.MilestoneTerm) bool {
			return agree(term.Milestones, isHeld) && agree(term.Propositions, func(p string) bool { return slices.Contains(step, p) })
		}
		next := map[string]bool{}
		for _, m := range task.Milestones {
			reached := slices.ContainsFunc(m.Reached, holds) && (!m.Toggles || !held[m.Name])
			next[m.Name] = reached || held[m.Name] && !slices.ContainsFunc(m.Lost, holds)
		}
		held = next
	}
	for rank, rule := range task.Ranks {
		if slices.ContainsFunc(rule.When, func(values map[string]bool) bool { return agree(values, isHeld) }) {
			ranks = append(ranks, pdfa.Rank(rank))
		}
	}
	return ranks
}

// checkTask compares the task of a fitted model with its automaton on random runs.
func checkTask(t *testing.T, f *mcpdfa.Fitted, propositions []string, plain bool) {
	t.Helper()
	if f.Task == nil {
		t.Fatalf("no milestones describe %+v", f.Model)
	}
	for _, r := range randomRuns(300, propositions, plain, rand.New(rand.NewPCG(7, 7))) {
		reader, word := f.Model.Translate(r.spelt(plain), nil)
		if got, want := ranksByTask(f.Task, r), reader.RankOf(word); !slices.Equal(got, []pdfa.Rank{want}) {
			t.Fatalf("%+v gives %v the ranks %v, and the automaton %d", f.Task, r, got, want)
		}
	}
}

func TestFitReadsATaskOffNoisyAnswers(t *testing.T) {
	for seed := range effort.Pick[uint64](2, 8) {
		s, truth := officeStudy(t, generate.Options{Seed: seed + 1, Noise: 0.1, Forced: seed%2 == 1})
		f := fitted(briefly(t, 150), t, s, mcpdfa.FitOptions{Jobs: 1})
		checkTask(t, f, s.Sets.Propositions, false)
		test, _ := officeStudy(t, generate.Options{Seed: 99})
		a, err := f.Test(test)
		if err != nil || a.Right < 0.97*a.Total || !slices.Equal(f.Model.Guards.Propositions, truth.Guards.Propositions) {
			t.Errorf("seed %d: %+v gives %+v, %v", seed, f.Task, a, err)
		}
	}
}

func TestATaskFollowsItsModelToOtherRanks(t *testing.T) {
	s, _ := officeStudy(t, generate.Options{Seed: 1, StrictOnly: true})
	f := fitted(briefly(t, 100), t, s, mcpdfa.FitOptions{Jobs: 1})
	reversed := *f.Model
	reversed.Rank, reversed.Better = nil, nil
	for _, r := range f.Model.Rank {
		reversed.Rank = append(reversed.Rank, pdfa.Rank(f.Model.Ranks-1)-r)
	}
	if err := f.SetModel(&reversed); err != nil {
		t.Fatal(err)
	}
	checkTask(t, f, s.Sets.Propositions, false)
}

var eightNames = []string{"a", "b", "c", "d", "e", "f", "g", "h"}

// scored gives each run a score, of which the lowest is the best.
func scored(runs []run, plain bool, values int, score func(run) int) *sample.Sample {
	var b sample.Builder
	ratings := sample.Ratings{Ordered: true}
	for v := range values {
		ratings.Values = append(ratings.Values, fmt.Sprint(values-v))
	}
	for _, r := range runs {
		ratings.Rows = append(ratings.Rows, sample.Rating{Word: b.Word(r.spelt(plain)...), Value: sample.Value(score(r))})
	}
	b.Rate(ratings)
	return b.Sample()
}

func TestFitFindsGoalsInAnyOrderAmongPlainSymbols(t *testing.T) {
	var b sample.Builder
	for _, r := range randomRuns(600, eightNames, true, rand.New(rand.NewPCG(1, 1))) {
		b.Label(b.Word(r.spelt(true)...), !slices.ContainsFunc(eightNames[:5], func(goal string) bool { return r.count(goal) == 0 }), 0)
	}
	f := fitted(briefly(t, 100), t, b.Sample(), mcpdfa.FitOptions{Jobs: 1})
	if checkTask(t, f, eightNames, true); f.Model.States() != 32 || len(f.Mistakes) > 0 || f.Model.Guards != nil {
		t.Errorf("%+v has %d states and breaks %v", f.Task, f.Model.States(), f.Mistakes)
	}
}

func TestFitFindsMoreScoresThanTheSearchHasLanes(t *testing.T) {
	missed := func(r run) (worth int) {
		for i, goal := range eightNames[:4] {
			worth += (1 - min(r.count(goal), 1)) << i
		}
		return worth
	}
	s := scored(randomRuns(800, eightNames, false, rand.New(rand.NewPCG(1, 2))), false, 16, missed)
	f, err := mcpdfa.Fit(briefly(t, 150), s, mcpdfa.FitOptions{Jobs: 1})
	if err != nil {
		t.Fatal(err)
	}
	if checkTask(t, f, eightNames, false); f.Model.Ranks != 16 || len(f.Mistakes) > 0 {
		t.Errorf("the model has %d ranks and breaks %v: %+v", f.Model.Ranks, f.Mistakes, f.Task)
	}
}

func TestFitFindsACountModuloThreeAsATable(t *testing.T) {
	effort.Slow(t)
	s := scored(randomRuns(600, eightNames, false, rand.New(rand.NewPCG(1, 3))), false, 3, func(r run) int { return r.count("c") % 3 })
	f, err := mcpdfa.Fit(t.Context(), s, mcpdfa.FitOptions{Jobs: 1})
	if err != nil || f.Task != nil || f.Model.States() != 3 || len(f.Mistakes) > 0 || !slices.Equal(f.Model.Guards.Propositions, []string{"c"}) {
		t.Errorf("got %+v with %+v, %v", f, f.Model.Guards, err)
	}
}

func TestFitSimplifiesATaskThatIsOverTheLimit(t *testing.T) {
	s, _ := officeStudy(t, generate.Options{Seed: 1, Noise: 0.1})
	if f := fitted(briefly(t, 300), t, s, mcpdfa.FitOptions{Jobs: 1, MaxStates: 4}); f.Model.States() > 4 || f.Trivial || f.Noise > 0.4 {
		t.Errorf("got %+v", f)
	}
}

func TestFitOfSetsGivesAGuardedModelAtAnyStop(t *testing.T) {
	s, _ := officeStudy(t, generate.Options{Seed: 1, Noise: 0.1})
	for work := pace.Work(1); work < effort.Pick[pace.Work](100, 1000)*pace.Millisecond; work = 3*work + pace.Slice {
		ctx, cancel := pace.Limited(t.Context(), work, context.Canceled)
		f := fitted(ctx, t, s, mcpdfa.FitOptions{Jobs: 2})
		cancel()
		if !errors.Is(f.Cause, context.Canceled) || f.Model.Guards == nil || f.Model.Validate() != nil {
			t.Fatalf("work %d: got %+v", work, f)
		}
	}
}

func TestSolveTakesModelsFromMilestones(t *testing.T) {
	s, truth := officeStudy(t, generate.Options{Seed: 1})
	r, err := mcpdfa.Solve(briefly(t, 400), s, mcpdfa.Options{Jobs: 1})
	if err != nil || r.Model.States() > truth.States() || !slices.Equal(r.Relevant, truth.Guards.Propositions) {
		t.Fatalf("got %+v, %v", r, err)
	}
	likeliest := r.Model
	if r.Simpler != nil {
		likeliest = r.Simpler
	}
	if err := verify.Consistent(s, likeliest); err != nil || !slices.Equal(likeliest.Guards.Propositions, truth.Guards.Propositions) {
		t.Errorf("the likeliest model asks about %v, %v", likeliest.Guards.Propositions, err)
	}
}

// With few labels and many symbols, a small automaton can fit them by chance.
func TestSolveReportsALargerModelThatIsSimpler(t *testing.T) {
	var b sample.Builder
	for _, r := range randomRuns(150, eightNames, true, rand.New(rand.NewPCG(1, 4))) {
		b.Label(b.Word(r.spelt(true)...), !slices.ContainsFunc(eightNames[:5], func(goal string) bool { return r.count(goal) == 0 }), 0)
	}
	s := b.Sample()
	r, err := mcpdfa.Solve(briefly(t, 400), s, mcpdfa.Options{Jobs: 1})
	if err != nil || r.Simpler == nil || r.Simpler.States() <= r.Model.States() || verify.Consistent(s, r.Simpler) != nil {
		t.Errorf("got %+v, %v", r, err)
	}
}

func ExampleTask() {
	truth, _ := generate.SetTask(generate.SetTaskShape{Goals: 2, Traps: 1})
	s, _ := generate.Sample(context.Background(), truth, generate.Options{
		Seed: 1, Words: 200, Comparisons: 2, MinSteps: 10, MaxSteps: 20, Irrelevant: 4, Noise: 0.05,
	})
	f, _ := mcpdfa.Fit(context.Background(), s, mcpdfa.FitOptions{Jobs: 1})
	for _, m := range f.Task.Milestones {
		fmt.Println(m.Name, "=", m.Text)
	}
	fmt.Println("worst:", f.Task.Ranks[2].Formula)
	// Output:
	// m1 = goal1
	// m2 = goal2, after m1 (goal1)
	// m3 = trap1, not after m2 (goal2)
	// worst: O(trap1 & !Y(O(goal2 & Y(O(goal1)))))
}
