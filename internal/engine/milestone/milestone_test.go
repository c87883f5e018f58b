package milestone

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/mcpdfa/mcpdfa/generate"
	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/model/task"
	"github.com/mcpdfa/mcpdfa/internal/testkit/brute"
	"github.com/mcpdfa/mcpdfa/internal/testkit/effort"
	"github.com/mcpdfa/mcpdfa/sample"
)

// study draws noisy answers on runs of a task with goals in any order, a trap and six irrelevant propositions.
func study(t testing.TB, runs, shortest, longest int) *sample.Sample {
	t.Helper()
	m, err := generate.SetTask(generate.SetTaskShape{Goals: 3, AnyOrder: 2, Traps: 1})
	if err != nil {
		t.Fatal(err)
	}
	s, err := generate.Sample(t.Context(), m, generate.Options{
		Seed: 1, Words: runs, Comparisons: 3, Noise: 0.1, MinSteps: shortest, MaxSteps: longest, Irrelevant: 6,
	})
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// checkAgainstRules compares the accepted trial, and the cost of its tree, with a run of the rules on each word.
func checkAgainstRules(t *testing.T, s *sample.Sample, searcher *Searcher) {
	t.Helper()
	e, o, rules := searcher.evaluator, searcher.tree.objective, searcher.rules
	tree, sums := task.Task{Outcomes: searcher.tree.leaves}, make([]counts, len(searcher.tree.leaves))
	for i, w := range e.words {
		progress := rules.Run(s.Words[w], e.sets.Of)
		if got := e.progress(i, rules.Milestones()); got != progress {
			t.Fatalf("%+v: word %d ends with %b, not %b", rules, w, progress, got)
		}
		leaf := tree.OutcomeOf(progress)
		sums[leaf] = sums[leaf].plus(o.ofWord[i])
	}
	want := e.rulesBits(&rules) + unusedBits*float64(max(searcher.unused(&rules)-1, 0)) + o.unit*searcher.tree.split*float64(len(sums)-1)
	for _, sum := range sums {
		want += o.unit * o.leafCost(sum, sum.entropy())
	}
	if math.Abs(searcher.cost-want) > 1e-6 {
		t.Fatalf("%+v costs %v, not %v", rules, want, searcher.cost)
	}
}

func TestEveryMoveKeepsTheEvaluatorRight(t *testing.T) {
	samples := []*sample.Sample{study(t, 300, 1, 12)}
	for seed := range effort.Pick(20, 200) {
		samples = append(samples, brute.Tiny(seed))
	}
	accepted := 0
	for seed, s := range samples {
		d, rng := New(s), rand.New(rand.NewPCG(uint64(seed), 1))
		searcher := NewSearcher(d)
		searcher.begin(task.Rules{}, d.labels(nil, rng), prices{1, 1}, rng)
		for range min(len(d.occurring), 1) * 600 {
			if searcher.move(searcher.cost + 8*rng.ExpFloat64()) {
				checkAgainstRules(t, s, searcher)
				accepted++
			}
		}
	}
	if accepted < 1000 {
		t.Errorf("only %d moves were accepted", accepted)
	}
}

func TestAStoppedSearchStillGivesItsTask(t *testing.T) {
	s := study(t, 300, 10, 30)
	d := New(s)
	for limit := pace.Work(1); limit < 4*pace.Millisecond; limit *= 4 {
		ctx, cancel := pace.Limited(t.Context(), limit, context.Canceled)
		r, err := NewSearcher(d).Explore(ctx, Start{}, 100, 1, rand.New(rand.NewPCG(1, 2)))
		cancel()
		if !errors.Is(err, context.Canceled) {
			t.Fatalf("limit %d: %v", limit, err)
		}
		for w, word := range s.Words {
			if want := r.Task.OutcomeOf(r.Task.Run(word, d.sets.Of)); r.Outcomes[w] != want {
				t.Fatalf("limit %d: word %d has the outcome %d, not %d", limit, w, want, r.Outcomes[w])
			}
		}
	}
}

func TestTheTellingSymbolsOfManyAreKept(t *testing.T) {
	var b sample.Builder
	rng := rand.New(rand.NewPCG(1, 3))
	for range 400 {
		var word []string
		for range 60 {
			word = append(word, fmt.Sprint("s", rng.IntN(200)))
		}
		b.Label(b.Word(word...), slices.Contains(word, "s77") || slices.Contains(word, "s199"), 0)
	}
	kept := New(b.Sample()).Sets().Propositions
	if !slices.Contains(kept, "s77") || !slices.Contains(kept, "s199") {
		t.Errorf("the kept symbols are %v", kept)
	}
}

// BenchmarkCandidate reports the time for each move of whole searches, and for each of those that needed an evaluation.
func BenchmarkCandidate(b *testing.B) {
	for _, runs := range []int{200, 1000, 10_000} {
		b.Run(fmt.Sprint(runs, "x55"), func(b *testing.B) {
			searcher, rng := NewSearcher(New(study(b, runs, 30, 80))), rand.New(rand.NewPCG(1, 4))
			var work pace.Work
			ctx := pace.Metered(b.Context(), func(w pace.Work) { work += w })
			const effort = 2
			for b.Loop() {
				if _, err := searcher.Explore(ctx, Start{}, effort, 1, rng); err != nil {
					b.Fatal(err)
				}
			}
			nanoseconds := float64(b.Elapsed().Nanoseconds())
			b.ReportMetric(nanoseconds/float64(b.N)/(effort*baseMoves), "ns/move")
			b.ReportMetric(nanoseconds/float64(searcher.evaluator.trials), "ns/evaluation")
			b.ReportMetric(nanoseconds/float64(work), "ns/work")
		})
	}
}
