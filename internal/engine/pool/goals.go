package pool

import (
	"context"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// This file looks for goals that no model has. It makes up a few thousand goals at random, such
// as "a and then b, and also c, all before any d". A pair tests a goal if just one of its runs
// meets it. The goals that most runs meet are soon tested by any pairs, so the weight moves to
// the rare ones, and thus to the runs in which much happens. The goals are never fitted or shown.

// A proposition is an index into the Propositions of a sample.
type proposition int32

const noTrap proposition = -1

// A goal is met if each of its chains of events occurs in order, and the trap does not hold before the last of them.
type goal struct {
	chains [2][]proposition
	trap   proposition
}

// goalWords is the number of goals, in 64s. More take longer, and fewer leave most short goals out.
const goalWords = 32

// goals is the criterion that prefers pairs which test many goals that few pairs have tested.
type goals struct {
	met     [][goalWords]uint64 // by run, with a bit for each goal
	weights [64 * goalWords]float64
}

const (
	// The factor on a goal's weight for each pair that tests it. If it is lower, a goal is given up before a fit
	// has enough answers to pay for it. If it is higher, all pairs test the same goals.
	testedFactor = 0.7

	// The factor for each answer that calls two runs equal although the goal tells them apart. It is
	// far above the rate of wrong answers, since a goal that is only a part of the true one is still a good guide.
	refutedFactor = 0.5

	// mostEvents is the size of the largest goals. With fewer, none is as rare as the success
	// in a hard task. With many more, the runs that meet them are merely the longest.
	mostEvents = 5

	// trapShare is the share of the goals that have a trap. Without any, all runs that are picked might fall into one.
	trapShare = 1.0 / 3
)

// newGoals makes up goals, and finds which of them the candidates and the answered runs meet.
func newGoals(ctx context.Context, s *sample.Sample, c *Committee, answers []answer, candidates []Run, rng *rand.Rand) (*goals, error) {
	g, events := &goals{met: make([][goalWords]uint64, len(s.Runs))}, newTimeline(s)
	if len(candidates) == 0 {
		return g, nil
	}
	var all []goal
	for range g.weights {
		events.read(s.Runs[candidates[rng.IntN(len(candidates))]].Word)
		all = append(all, events.randomGoal(rng))
	}
	needed := slices.Clone(candidates)
	for _, a := range answers {
		needed = append(needed, a.left, a.right)
	}
	slices.Sort(needed)
	for _, run := range slices.Compact(needed) {
		if err := context.Cause(ctx); err != nil {
			return nil, err
		}
		events.read(s.Runs[run].Word)
		for i := range all {
			if events.meets(&all[i]) {
				g.met[run][i/64] |= 1 << (i % 64)
			}
		}
	}
	g.weigh(c, answers)
	return g, nil
}

// weigh lowers the weights of the goals that earlier answers have tested, where the best model sees a tie.
func (g *goals) weigh(c *Committee, answers []answer) {
	for i := range g.weights {
		g.weights[i] = 1
	}
	for _, a := range answers {
		if c.Members[0].relate(a.left, a.right) != pdfa.Indifferent {
			continue
		}
		switch {
		case c.Forced:
			g.scale(a.left, a.right, testedFactor)
		case a.relation == pdfa.Indifferent:
			g.scale(a.left, a.right, refutedFactor)
		}
	}
}

// scale multiplies the weights of the goals that a pair tests.
func (g *goals) scale(left, right Run, factor float64) {
	const least = 1e-100 // a weight of 0 would make all pairs look useless
	for w := range goalWords {
		for tested := g.met[left][w] ^ g.met[right][w]; tested != 0; tested &= tested - 1 {
			weight := &g.weights[64*w+bits.TrailingZeros64(tested)]
			*weight = max(*weight*factor, least)
		}
	}
}

func (g *goals) discount(left, right Run) { g.scale(left, right, testedFactor) }

func (g *goals) gain(left, right Run) (gain float64) {
	for w := range goalWords {
		for tested := g.met[left][w] ^ g.met[right][w]; tested != 0; tested &= tested - 1 {
			gain += g.weights[64*w+bits.TrailingZeros64(tested)]
		}
	}
	return gain
}

// A timeline lists the steps of one run at which each proposition holds.
type timeline struct {
	holding   [][]proposition // by symbol
	steps     [][]int32       // by proposition, ascending
	occurring []proposition   // those that have any
}

func newTimeline(s *sample.Sample) *timeline {
	index := pdfa.Alphabet(s.Propositions()).Index()
	t := &timeline{holding: make([][]proposition, len(s.Alphabet)), steps: make([][]int32, len(index))}
	for a := range t.holding {
		for _, name := range s.PropositionsOf(pdfa.Symbol(a)) {
			t.holding[a] = append(t.holding[a], proposition(index[name]))
		}
	}
	return t
}

// read makes it the timeline of a word.
func (t *timeline) read(word pdfa.Word) {
	for _, p := range t.occurring {
		t.steps[p] = t.steps[p][:0]
	}
	t.occurring = t.occurring[:0]
	for step, a := range word {
		for _, p := range t.holding[a] {
			if len(t.steps[p]) == 0 {
				t.occurring = append(t.occurring, p)
			}
			t.steps[p] = append(t.steps[p], int32(step))
		}
	}
}

// randomGoal makes a goal of the propositions of this run, so that even over a large alphabet some run is likely to meet it.
func (t *timeline) randomGoal(rng *rand.Rand) goal {
	g := goal{trap: noTrap}
	if len(t.occurring) == 0 {
		return g
	}
	events := make([]proposition, 1+rng.IntN(mostEvents))
	for i := range events {
		events[i] = t.occurring[rng.IntN(len(t.occurring))]
	}
	cut := rng.IntN(len(events))
	g.chains = [2][]proposition{events[:cut], events[cut:]}
	if rng.Float64() < trapShare {
		g.trap = t.occurring[rng.IntN(len(t.occurring))]
	}
	return g
}

func (t *timeline) meets(g *goal) bool {
	var end int32 // the step after the last event
	for _, chain := range g.chains {
		var next int32
		for _, p := range chain {
			i, _ := slices.BinarySearch(t.steps[p], next)
			if i == len(t.steps[p]) {
				return false
			}
			next = t.steps[p][i] + 1
		}
		end = max(end, next)
	}
	return g.trap == noTrap || len(t.steps[g.trap]) == 0 || t.steps[g.trap][0] >= end
}
