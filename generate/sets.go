package generate

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/braces"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// A run of a model with guards has a set of propositions at each step. Each
// proposition holds in spells, as a sensor's reading does, and independently of
// the others: it is a Markov chain with the two states true and false.

// A chain gives the probabilities that a false proposition turns true, and that a true one turns false.
type chain struct{ start, end float64 }

const (
	// A proposition of the model starts at this rate on average, and each run draws a rate
	// of its own. With a higher rate few runs avoid a trap; with a lower one few meet every goal.
	meanEventRate = 0.06
	maxEventRate  = 0.5
	eventEnd      = 0.7 // so that an event seldom lasts more than two steps

	// An irrelevant proposition has one chain in all runs, drawn from these
	// ranges. It then holds at between 3% and 40% of the steps.
	minIrrelevantRate, maxIrrelevantRate = 0.02, 0.12
	minIrrelevantEnd, maxIrrelevantEnd   = 0.2, 0.7
)

func (o Options) drawsSets(m *pdfa.PDFA) bool { return o.drawsRuns() && m.Guards != nil }

func (o Options) checkSets(m *pdfa.PDFA) error {
	switch {
	case !o.drawsSets(m) && o.Irrelevant != 0:
		return errors.New("only the runs of a model with guards have irrelevant propositions")
	case m.Guards != nil && o.IdleShare != 0:
		return errors.New("a model with guards has no idle symbol: its steps are sets, and may be empty")
	case !o.drawsSets(m):
		return nil
	case o.Irrelevant < 0 || o.Irrelevant > pdfa.MaxPropositions-len(m.Guards.Propositions):
		return fmt.Errorf("the model has %d propositions, so from 0 to %d more can be irrelevant",
			len(m.Guards.Propositions), pdfa.MaxPropositions-len(m.Guards.Propositions))
	}
	return nil
}

// drawSetRuns adds the sample's words. In a step, the model's propositions have the low bits.
func (g *generator) drawSetRuns(ctx context.Context) error {
	guards := g.model.Guards
	names, chains := slices.Clone(guards.Propositions), make([]chain, len(guards.Propositions))
	for n := 1; len(names) < len(guards.Propositions)+g.Irrelevant; n++ {
		if name := fmt.Sprint("x", n); !slices.Contains(names, name) {
			names = append(names, name)
			chains = append(chains, chain{g.between(minIrrelevantRate, maxIrrelevantRate), g.between(minIrrelevantEnd, maxIrrelevantEnd)})
		}
	}
	draw := func() ([]pdfa.Set, pdfa.Rank) {
		for p := range guards.Propositions {
			chains[p] = chain{min(meanEventRate*g.rng.ExpFloat64(), maxEventRate), eventEnd}
		}
		run, q := g.drawSteps(chains), g.model.Initial
		for _, step := range run {
			q = guards.Next(q, step)
		}
		return run, g.model.Rank[q]
	}
	runs, err := pickRuns(ctx, g, draw)
	if err != nil {
		return err
	}
	g.builder.Propositions(names...)
	spelt := map[pdfa.Set]string{}
	for _, run := range runs {
		word := make([]string, len(run.steps))
		for i, step := range run.steps {
			if spelt[step] == "" {
				items := pdfa.NewAlphabet(step.Names(names)...)
				spelt[step] = g.builder.Set(braces.Format(items), items...)
			}
			word[i] = spelt[step]
		}
		g.add(word, run.rank)
	}
	return nil
}

func (g *generator) between(low, high float64) float64 { return low + (high-low)*g.rng.Float64() }

// drawSteps returns a run in which each proposition is false before the first step, and then follows its chain.
func (g *generator) drawSteps(chains []chain) []pdfa.Set {
	run := make([]pdfa.Set, g.drawStepCount())
	for p, c := range chains {
		for start := g.failures(c.start); start < len(run); {
			end := min(start+1+g.failures(c.end), len(run))
			for i := start; i < end; i++ {
				run[i] |= 1 << p
			}
			start = end + 1 + g.failures(c.start)
		}
	}
	return run
}

// failures draws how many trials fail before the first succeeds, up to the length of the longest run.
func (g *generator) failures(success float64) int {
	return int(min(g.rng.ExpFloat64()/-math.Log1p(-success), float64(g.MaxSteps)))
}
