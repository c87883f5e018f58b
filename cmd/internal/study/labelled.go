package study

import (
	"context"
	"math/rand/v2"

	"github.com/mcpdfa/mcpdfa/generate"
	"github.com/mcpdfa/mcpdfa/sample"
)

// RandomLabelled returns the n-th of a seeded series of small samples that have
// both labels. They come from DFAs of 2 to 6 states over 2 or 3 symbols.
func RandomLabelled(ctx context.Context, seed uint64, n int) (*sample.Sample, error) {
	rng := rand.New(rand.NewPCG(seed, uint64(n)))
	for {
		m, err := generate.Automaton(generate.Shape{States: 2 + rng.IntN(5), Symbols: 2 + rng.IntN(2), DFA: true}, rng.Uint64())
		if err != nil {
			return nil, err
		}
		s, err := generate.Sample(ctx, m, generate.Options{Seed: rng.Uint64(), Words: 8 + rng.IntN(40), MaxLength: 8, Labelled: true})
		if err != nil || s.HasBothLabels() {
			return s, err
		}
	}
}
