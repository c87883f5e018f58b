package rpni

import (
	"context"
	"errors"
	"testing"

	"github.com/mcpdfa/mcpdfa/generate"
	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/testkit/brute"
	"github.com/mcpdfa/mcpdfa/internal/testkit/fixture"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
	"github.com/mcpdfa/mcpdfa/verify"
)

func TestACutTreeAgreesWithItsSample(t *testing.T) {
	for seed := range 300 {
		s := brute.Tiny(seed)
		if tree, err := s.Tree(); err == nil {
			if err := verify.Consistent(s, cutTree(tree, hastyBytes)); err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
		}
	}
}

// The whole prefix tree would have 12 million transitions.
func TestAStoppedLearnerHasAModelOfLongWordsOverManySymbols(t *testing.T) {
	truth, err := generate.Automaton(generate.Shape{States: 6, Ranks: 3, Symbols: 300}, 1)
	if err != nil {
		t.Fatal(err)
	}
	s, err := generate.Sample(t.Context(), truth, generate.Options{Seed: 1, Words: 200, Comparisons: 2, MinSteps: 200, MaxSteps: 200})
	if err != nil {
		t.Fatal(err)
	}
	tree := fixture.Tree(t, s)
	for _, learn := range []func(context.Context, *sample.Tree, Options) (*pdfa.PDFA, error){Learn, LearnEDSM} {
		ctx, cancel := pace.Limited(t.Context(), 0, context.Canceled)
		m, err := learn(ctx, tree, Options{MaxMemory: 1 << 30})
		cancel()
		if !errors.Is(err, context.Canceled) || m == nil || verify.Consistent(s, m) != nil {
			t.Errorf("got a model: %t, and %v", m != nil, err)
		}
	}
}
