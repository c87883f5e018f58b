package local

import (
	"math/rand/v2"
	"testing"

	"github.com/mcpdfa/mcpdfa/generate"
	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/testkit/brute"
	"github.com/mcpdfa/mcpdfa/internal/testkit/fixture"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
	"github.com/mcpdfa/mcpdfa/verify"
)

// judge checks all that a walk keeps up to date against the verifier and a walk made afresh.
func judge(t *testing.T, s *sample.Sample, w *Walk) {
	t.Helper()
	m := w.Model()
	broken, err := verify.Broken(s, m)
	if err != nil || float64(len(broken)) != w.Measure().Wrong || m.Ranks != w.Measure().Ranks && w.paired {
		t.Fatalf("it breaks %v with %d ranks, but measures %+v: %v", broken, m.Ranks, w.Measure(), err)
	}
	fresh := w.On(w.Data)
	if got, want := newEntropy(w.tally, w.states).total, newEntropy(fresh.tally, w.states).total; got-want > 1e-6 || want-got > 1e-6 {
		t.Fatalf("the entropy is %v, but afresh %v", got, want)
	}
	for step := range w.users {
		if len(w.users[step]) != len(fresh.users[step]) {
			t.Fatalf("transition %d has the users %v, but afresh %v", step, w.users[step], fresh.users[step])
		}
	}
}

func TestEveryMoveKeepsTheCountsRight(t *testing.T) {
	ctx, cooling := t.Context(), Cooling{5, 2, 0.5}
	for seed := range 300 {
		s, rng := brute.Tiny(seed), rand.New(rand.NewPCG(uint64(seed), 1))
		d := map[bool]*Data{true: New(s), false: NewWeighted(s)}[seed%2 == 0]
		w := d.Random(3+seed%4, rng)
		for range 12 {
			var err error
			switch move := rng.IntN(8); {
			case move == 0:
				err = w.Anneal(ctx, cooling)
			case move == 1:
				err = w.Temper(ctx, cooling)
			case move == 2:
				_, err = w.Repair(ctx, pace.Slice/4)
			case move == 3:
				err = w.Polish(ctx)
			case move == 4 && w.States() > 1:
				w, err = w.Shrink(ctx)
			case move == 5 && w.States() > 1:
				w, err = w.Prune(ctx)
			case move == 6:
				w = w.Trim()
			default:
				w = w.Grow()
			}
			if judge(t, s, w); err != nil {
				t.Fatal(err)
			}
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
	w := New(s).Random(3, rng)
	r := newRepair(w)
	for range 200 {
		step := transition(rng.IntN(len(w.next)))
		if r.tryErrors(step, w.other(w.next[step]), 2*rng.IntN(2)-1); w.swept {
			swept++
		}
		if judge(t, s, w); len(w.trail) > 3*len(w.nodes) {
			t.Fatalf("%d changes to %d prefixes", len(w.trail), len(w.nodes))
		}
	}
	if swept == 0 {
		t.Error("no change needed a sweep")
	}
}

func TestOnlyGivenKindsOfAnswerAreUsed(t *testing.T) {
	s, err := generate.Sample(t.Context(), generate.Garden(), generate.Options{Words: 40, Comparisons: 2, StrictOnly: true, Noise: 0.2})
	if err != nil {
		t.Fatal(err)
	}
	for seed := range uint64(20) {
		w := NewWeighted(s).Random(7, rand.New(rand.NewPCG(seed, 1)))
		if err := w.Temper(t.Context(), Cooling{5, 2, 0.5}); err != nil {
			t.Fatal(err)
		}
		if m := w.Model(); m.Ranks != 7 || len(m.Better) != 6 || m.Order().Relate(m.Rank[0], m.Rank[1]) == pdfa.Incomparable {
			t.Fatalf("seed %d: not a chain: %+v", seed, m)
		}
	}
}

// The words are long, so the seeker starts on a part and has to add to it.
func TestSeekerFindsPlantedModels(t *testing.T) {
	for seed := range uint64(6) {
		shape := generate.Shape{States: 4, Ranks: 3, Symbols: 3, DFA: seed%2 == 0}
		if shape.DFA {
			shape.Ranks = 0
		}
		hidden, err := generate.Automaton(shape, seed)
		if err != nil {
			t.Fatal(err)
		}
		s, err := generate.Sample(t.Context(), hidden, generate.Options{Seed: seed, Words: 800, Comparisons: int(seed % 2), Labelled: shape.DFA, Stop: 0.07})
		if err != nil {
			t.Fatal(err)
		}
		seeker, m := NewSeeker(New(s), seed), (*pdfa.PDFA)(nil)
		for runs := 0; m == nil || m.States() > 4; runs++ {
			var found *pdfa.PDFA
			if m == nil {
				found, err = seeker.Fresh(t.Context(), 4, 6)
			} else {
				found, err = seeker.Smaller(t.Context(), m)
			}
			if err != nil || runs > 200 || found != nil && verify.Consistent(s, found) != nil {
				t.Fatalf("seed %d, run %d: got %+v, %v", seed, runs, found, err)
			} else if found != nil {
				m = found
			}
		}
	}
}
