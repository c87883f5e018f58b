package local

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/mcpdfa/mcpdfa/generate"
	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/base/vector"
	"github.com/mcpdfa/mcpdfa/internal/testkit/brute"
	"github.com/mcpdfa/mcpdfa/internal/testkit/fixture"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
	"github.com/mcpdfa/mcpdfa/verify"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// judge checks all that a walk keeps up to date against the verifier and a walk made afresh.
func judge(t *testing.T, s *sample.Sample, w *Walk) {
	t.Helper()
	weight := 0
	for _, i := range w.broken {
		weight += w.entries[i].weight
	}
	if broken := must(verify.Broken(s, w.Model())); len(broken) != weight {
		t.Fatalf("it breaks %v, but counts %d", broken, weight)
	}
	fresh := w.Walk(w.Table(), w.rng)
	for step := range w.users {
		if len(w.users[step]) != len(fresh.users[step]) {
			t.Fatalf("transition %d has the users %v, but afresh %v", step, w.users[step], fresh.users[step])
		}
	}
}

func TestEveryMoveKeepsTheCountsRight(t *testing.T) {
	ctx := t.Context()
	for seed := range 300 {
		s, rng := brute.Tiny(seed), rand.New(rand.NewPCG(uint64(seed), 1))
		w := New(s).Walk(RandomTable(3+seed%4, len(s.Alphabet), rng), rng)
		for range 12 {
			var err error
			switch move := rng.IntN(7); {
			case move <= 1:
				_, err = w.repair(ctx, pace.Slice/4)
			case move == 2:
				err = w.Polish(ctx)
			case move == 3 && w.States() > 1:
				w, err = w.remove(ctx, w.lightState())
			case move == 4 && w.States() > 1:
				w, err = w.Prune(ctx)
			case move == 5:
				w, err = w.Trim(ctx)
			default:
				w = w.Grow()
			}
			if err != nil {
				t.Fatal(err)
			}
			judge(t, s, w)
		}
	}
}

func TestLongWordsAreFollowedInLinearSpace(t *testing.T) {
	rng, swept := rand.New(rand.NewPCG(1, 1)), 0
	word := func() string {
		symbols := make([]byte, 2000)
		for i := range symbols {
			symbols[i] = "ab"[rng.IntN(2)]
		}
		return string(symbols)
	}
	s := fixture.Parse(t, word()+" > "+word())
	w := New(s).Walk(RandomTable(3, 2, rng), rng)
	for range 200 {
		step := transition(rng.IntN(len(w.next)))
		w.try(step, w.other(w.next[step]), 2*rng.IntN(2)-1)
		if w.swept {
			swept++
		}
		judge(t, s, w)
		if len(w.trail) > 3*len(w.nodes) {
			t.Fatalf("%d changes to %d prefixes", len(w.trail), len(w.nodes))
		}
	}
	if swept == 0 {
		t.Error("no change needed a sweep")
	}
}

// laneEntropy runs each labelled word through one lane's table, from the definitions.
func laneEntropy(s *sample.Sample, a *annealer, lane int) (entropy float64) {
	var accepted, all [MaxAnnealed]float64
	for _, label := range s.Labels {
		q := a.ends[0][lane]
		for _, symbol := range s.Words[label.Word] {
			c := &a.Columns[slices.Index(a.symbols, symbol)]
			if c.Changed[lane] == q {
				q = a.Target[lane]
			} else {
				q = c.Next[q]
			}
		}
		all[q]++
		if label.Accepted {
			accepted[q]++
		}
	}
	for q, n := range all {
		for _, part := range []float64{accepted[q], n - accepted[q]} {
			if part > 0 {
				entropy += part * math.Log(n/part)
			}
		}
	}
	return entropy
}

func TestEachLaneRatesItsOwnTable(t *testing.T) {
	for seed := range uint64(MaxAnnealed - 1) {
		rng, symbols := rand.New(rand.NewPCG(seed, 1)), 2+int(seed%3)
		hidden := must(generate.Automaton(generate.Shape{States: 5, Symbols: symbols, DFA: true}, seed))
		s := must(generate.Sample(t.Context(), hidden, generate.Options{Seed: seed, Words: 200, Labelled: true}))
		o := New(s).observed()
		a := newAnnealer(o, RandomTable(2+int(seed), symbols, rng), TaskPrice, rng)
		for range 3 {
			a.propose(&a.ends[0])
			a.rate()
			for lane, got := range a.entropy {
				if want := laneEntropy(s, a, lane); math.Abs(float64(got)-want) > 0.01 {
					t.Fatalf("seed %d, lane %d: got %v, want %v", seed, lane, got, want)
				}
			}
			lane := rng.IntN(vector.Lanes)
			a.move(lane, a.ends[0][lane])
		}
	}
}

func longRuns(t testing.TB, opts generate.Options) (*sample.Sample, *pdfa.PDFA) {
	t.Helper()
	task := must(generate.Task(generate.TaskShape{Symbols: 8, Goals: 4, Traps: 1}, 7))
	opts.Comparisons, opts.MinSteps, opts.MaxSteps, opts.IdleShare = 3, 30, 80, 0.8
	return must(generate.Sample(t.Context(), task, opts)), generate.WithIdle(task)
}

func TestLabelsAreMostlyTheTrueRanks(t *testing.T) {
	s, truth := longRuns(t, generate.Options{Words: 400, Noise: 0.1})
	labels := must(New(s).Labels(t.Context()))
	var counts [maxBlocks][3]int
	for _, e := range labels.entries {
		counts[e.answer][truth.RankOf(s.Words[e.left])]++
	}
	right := 0
	for _, block := range counts {
		right += slices.Max(block[:])
	}
	if right < 90*len(s.Words)/100 {
		t.Errorf("blocks against ranks: %v", counts)
	}
}

func TestSeekerFindsATaskWithItsLoops(t *testing.T) {
	s, truth := longRuns(t, generate.Options{Words: 400})
	seeker := NewSeeker(New(s), 1)
	var m *pdfa.PDFA
	for runs := 0; m == nil && runs < 100; runs++ {
		m = must(seeker.Task(t.Context(), truth.States()))
	}
	if m == nil || verify.Consistent(s, m) != nil {
		t.Fatalf("got %+v", m)
	}
	if got, want := Table(m.Next).moves(), Table(truth.Next).moves(); got > want {
		t.Errorf("%d transitions are not loops, but in the task only %d", got, want)
	}
}

// The words are long, so the seeker starts on a part and has to add to it.
func TestSeekerFindsPlantedModels(t *testing.T) {
	for seed := range uint64(6) {
		shape := generate.Shape{States: 4, Ranks: 3, Symbols: 3}
		if seed%2 == 0 {
			shape = generate.Shape{States: 4, Symbols: 3, DFA: true}
		}
		opts := generate.Options{Seed: seed, Words: 800, Comparisons: int(seed % 2), Labelled: shape.DFA, Stop: 0.07}
		s := must(generate.Sample(t.Context(), must(generate.Automaton(shape, seed)), opts))
		seeker := NewSeeker(New(s), seed)
		var best *pdfa.PDFA
		for runs := 0; best == nil || best.States() > 4; runs++ {
			var m *pdfa.PDFA
			if best != nil {
				m = must(seeker.Shrink(t.Context(), best))
			} else {
				m = must(seeker.Anneal(t.Context(), 4, 6))
			}
			if runs > 200 || m != nil && verify.Consistent(s, m) != nil {
				t.Fatalf("seed %d, run %d: got %+v", seed, runs, m)
			}
			if m != nil {
				best = m
			}
		}
	}
}

// BenchmarkNeighbour gives the time to rate one random change of the true table: by
// the vector pass on estimated ranks, and by a walk, which gives up on a bad change early.
func BenchmarkNeighbour(b *testing.B) {
	s, truth := longRuns(b, generate.Options{Words: 1000})
	d := must(New(s).IdleIn(b.Context(), truth.Next))
	rng := rand.New(rand.NewPCG(1, 1))
	for name, table := range map[string]Table{"true": truth.Next, "random": RandomTable(14, d.Symbols(), rng)} {
		b.Run(name+"/vector", func(b *testing.B) {
			a := newAnnealer(must(d.Labels(b.Context())).observed(), table, TaskPrice, rng)
			for b.Loop() {
				a.propose(&a.ends[0])
				a.rate()
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*(vector.Lanes-1)), "ns/op")
		})
		b.Run(name+"/walk", func(b *testing.B) {
			w := d.Walk(table, rng)
			for b.Loop() {
				step := transition(rng.IntN(len(w.next)))
				w.addedBy(step, w.other(w.next[step]), 0)
				w.undo()
			}
		})
	}
}
