package generate

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"

	"github.com/mcpdfa/mcpdfa/pdfa"
)

// idleName is the symbol of a step in which nothing happens.
const idleName = "idle"

const (
	maxTotalSteps = 200_000_000 // in a sample, so that it fits in memory

	// drawsPerRun bounds the search for runs of the rarer ranks. With fewer draws those ranks
	// fall short of their share more often; with more, a rank that no run has wastes more time.
	drawsPerRun = 40
)

// WithIdle returns m with one more symbol, "idle", on which every state loops:
// the model of a sample drawn with an IdleShare. If m has that symbol already,
// or has Guards, it returns m.
func WithIdle(m *pdfa.PDFA) *pdfa.PDFA {
	if slices.Contains(m.Alphabet, idleName) || m.Guards != nil {
		return m
	}
	wider := *m
	wider.Alphabet = pdfa.NewAlphabet(append(slices.Clone(m.Alphabet), idleName)...)
	wider.Next = make([][]pdfa.State, m.States())
	index := wider.Alphabet.Index()
	for q, row := range m.Next {
		wider.Next[q] = slices.Repeat([]pdfa.State{pdfa.State(q)}, len(wider.Alphabet))
		for a, to := range row {
			wider.Next[q][index[m.Alphabet[a]]] = to
		}
	}
	return &wider
}

func (o Options) drawsRuns() bool { return o.MaxSteps > 0 }

func (o Options) checkRuns(m *pdfa.PDFA) error {
	switch {
	case o.MinSteps < 0 || o.MinSteps > o.MaxSteps:
		return errors.New("the fewest steps of a run are from 0 to its most")
	case !(o.IdleShare >= 0 && o.IdleShare < 1):
		return errors.New("the share of idle steps is from 0 to below 1")
	case !o.drawsRuns() && o.IdleShare > 0:
		return errors.New("only runs have idle steps: give their number of steps")
	case !o.drawsRuns():
		return nil
	case o.Stop != 0 || o.MaxLength != 0:
		return errors.New("a run has a number of steps, and no probability of stopping or other limit")
	case o.Words > maxTotalSteps/o.MaxSteps:
		return fmt.Errorf("the runs may have up to %d steps in all", maxTotalSteps)
	case m.Guards != nil:
		return nil
	case len(m.Alphabet) == 0:
		return errors.New("a run needs a model with a symbol")
	}
	idle := slices.Index(m.Alphabet, idleName)
	for q, row := range m.Next {
		if o.IdleShare > 0 && row[idle] != pdfa.State(q) {
			return fmt.Errorf("the model's own symbol %q changes its state, so it cannot stand for idle steps", idleName)
		}
	}
	return nil
}

// drawRuns adds the sample's words.
func (g *generator) drawRuns(ctx context.Context) error {
	runs, err := pickRuns(ctx, g, func() ([]pdfa.Symbol, pdfa.Rank) {
		run := g.drawRun()
		return run, g.model.RankOf(run)
	})
	for _, run := range runs {
		g.add(g.model.Alphabet.Names(run.steps), run.rank)
	}
	return err
}

// A step of a run is a symbol or a set of propositions.
type step interface{ pdfa.Symbol | pdfa.Set }

type rankedRun[S step] struct {
	steps []S
	rank  pdfa.Rank
}

// pickRuns returns the runs of the sample in random order. It takes a run of each
// rank in turn, for as long as that rank has any.
func pickRuns[S step](ctx context.Context, g *generator, draw func() ([]S, pdfa.Rank)) ([]rankedRun[S], error) {
	byRank := runsByRank(ctx, g, draw)
	var runs []rankedRun[S]
	for i := range g.Words {
		for rank, group := range byRank {
			if i < len(group) && len(runs) < g.Words {
				runs = append(runs, rankedRun[S]{group[i], pdfa.Rank(rank)})
			}
		}
	}
	if len(runs) < g.Words && ctx.Err() == nil {
		return nil, fmt.Errorf("found only %d distinct runs of %d to %d steps", len(runs), g.MinSteps, g.MaxSteps)
	}
	shuffled := make([]rankedRun[S], len(runs))
	for to, from := range g.rng.Perm(len(runs)) {
		shuffled[to] = runs[from]
	}
	return shuffled, nil
}

// runsByRank draws distinct runs until each rank has an equal share of the sample, or the draws are used up.
func runsByRank[S step](ctx context.Context, g *generator, draw func() ([]S, pdfa.Rank)) [][][]S {
	byRank := make([][][]S, g.model.Ranks)
	share := (g.Words + g.model.Ranks - 1) / g.model.Ranks
	lacking := g.model.Ranks
	seen := map[string]bool{}
	var key []byte
	for range drawsPerRun*g.Words + patience {
		if lacking == 0 || ctx.Err() != nil {
			break
		}
		run, rank := draw()
		if len(byRank[rank]) == g.Words {
			continue
		}
		key = key[:0]
		for _, s := range run {
			key = binary.AppendUvarint(key, uint64(s))
		}
		if seen[string(key)] {
			continue
		}
		seen[string(key)] = true
		byRank[rank] = append(byRank[rank], run)
		if len(byRank[rank]) == share {
			lacking--
		}
	}
	return byRank
}

func (g *generator) drawStepCount() int { return g.MinSteps + g.rng.IntN(g.MaxSteps-g.MinSteps+1) }

func (g *generator) drawRun() pdfa.Word {
	habits := g.drawHabits()
	run := make(pdfa.Word, g.drawStepCount())
	for i := range run {
		symbol, _ := slices.BinarySearch(habits, g.rng.Float64()*habits[len(habits)-1])
		run[i] = pdfa.Symbol(symbol)
	}
	return run
}

// drawHabits draws the weights with which one run picks its symbols, and returns their
// running totals. Each weight is the square of an exponential variable. With more even
// weights nearly every long run would have every symbol, and so would fall into a trap.
func (g *generator) drawHabits() []float64 {
	weights := make([]float64, len(g.model.Alphabet))
	for a := range weights {
		x := g.rng.ExpFloat64()
		weights[a] = x * x
	}
	if g.IdleShare > 0 && len(weights) > 1 {
		idle := slices.Index(g.model.Alphabet, idleName)
		weights[idle] = 0
		events := 0.0
		for _, w := range weights {
			events += w
		}
		weights[idle] = events * g.IdleShare / (1 - g.IdleShare)
	}
	for a := 1; a < len(weights); a++ {
		weights[a] += weights[a-1]
	}
	return weights
}
