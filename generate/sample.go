package generate

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

const maxEntries = 20_000_000

// Options describe a random sample.
type Options struct {
	Seed        uint64
	Words       int // distinct
	Comparisons int // partners that each word draws

	// A word grows by a uniform symbol until it stops, with probability Stop at
	// each step, or has MaxLength symbols. Zero values mean that stopping is as
	// likely as each symbol, and no limit.
	Stop      float64
	MaxLength int

	StrictOnly bool // keep only >
	Labelled   bool // label the words by a DFA instead of comparing them

	// Noise below 1 is the probability that an answer is wrong. From 1 up it is
	// the number of wrong answers.
	Noise float64
}

// Sample draws distinct words and has m compare or label them. Each word draws
// its partners with replacement, passing over any that has already drawn it.
func Sample(ctx context.Context, m *pdfa.PDFA, opts Options) (*sample.Sample, error) {
	if err := opts.check(m); err != nil {
		return nil, err
	}
	g := &generator{Options: opts, model: m, rng: rand.New(rand.NewPCG(opts.Seed, 2))}
	g.builder.Declare(m.Alphabet...)
	for len(g.ranks) < opts.Words && ctx.Err() == nil {
		g.drawWord()
	}
	if opts.Labelled {
		for w, r := range g.ranks {
			g.builder.Label(sample.WordID(w), r == acceptingRank(m), 0)
		}
	} else {
		g.compare(ctx)
	}
	if ctx.Err() != nil {
		return nil, context.Cause(ctx)
	}
	s := g.builder.Sample()
	s.Labelled = opts.Labelled
	return s, g.addNoise(s)
}

func (o Options) check(m *pdfa.PDFA) error {
	switch {
	case min(o.Words, o.Comparisons, o.MaxLength) < 0 || o.Words > maxEntries/max(o.Comparisons, 1):
		return fmt.Errorf("counts must not be negative, and a sample may have up to %d entries", maxEntries)
	case o.Stop != 0 && !(o.Stop >= 1e-6 && o.Stop <= 1):
		return errors.New("the probability of stopping is from 0.000001 to 1")
	case !(o.Noise >= 0) || o.Noise > 1 && o.Noise != math.Floor(o.Noise):
		return errors.New("noise is a probability below 1, or a whole number of wrong answers")
	case o.Labelled && m.Accepting == nil && (m.Ranks != 2 || len(m.Better) == 0):
		return errors.New("labelled words need a DFA, or a model with one rank above another and no more")
	case float64(o.Words) > wordsUpTo(o.MaxLength, len(m.Alphabet)):
		return fmt.Errorf("there are not %d distinct words of that length over %d symbols", o.Words, len(m.Alphabet))
	}
	return nil
}

func wordsUpTo(length, symbols int) float64 {
	switch {
	case symbols == 0:
		return 1
	case length == 0:
		return math.Inf(1)
	case symbols == 1:
		return float64(length) + 1
	}
	return (math.Pow(float64(symbols), float64(length)+1) - 1) / float64(symbols-1)
}

func acceptingRank(m *pdfa.PDFA) pdfa.Rank {
	if m.Accepting != nil {
		return pdfa.Rank(slices.Index(m.Accepting, true))
	}
	return m.Better[0][0]
}

type generator struct {
	Options
	model   *pdfa.PDFA
	rng     *rand.Rand
	builder sample.Builder
	ranks   []pdfa.Rank // by word
}

// patience is how many repeats in a row show that the likely words are used up.
const patience = 200

// drawWord adds a new word. Once the likely words are used up it draws lengths
// uniformly from a widening range, where waiting for luck could take for ever.
func (g *generator) drawWord() {
	symbols, stop := len(g.model.Alphabet), g.Stop
	if stop == 0 {
		stop = 1 / float64(symbols+1)
	}
	for try := 0; ; try++ {
		length := 0
		for symbols > 0 && g.rng.Float64() >= stop && (length < g.MaxLength || g.MaxLength == 0) {
			length++
		}
		if try > patience {
			if length = g.rng.IntN(try - patience + 1); g.MaxLength > 0 {
				length %= g.MaxLength + 1
			}
		}
		w := make(pdfa.Word, length)
		for i := range w {
			w[i] = pdfa.Symbol(g.rng.IntN(symbols))
		}
		if int(g.builder.Word(g.model.Alphabet.Names(w)...)) == len(g.ranks) {
			g.ranks = append(g.ranks, g.model.RankOf(w))
			return
		}
	}
}

func (g *generator) compare(ctx context.Context) {
	n, order := len(g.ranks), g.model.Order()
	drawnBy := make([][]sample.WordID, n) // ascending and distinct
	for w := range sample.WordID(n) {
		for drawn := 0; drawn < g.Comparisons && len(drawnBy[w]) < n-1 && ctx.Err() == nil; {
			partner := sample.WordID(g.rng.IntN(n))
			if _, passed := slices.BinarySearch(drawnBy[w], partner); passed || partner == w {
				continue
			}
			if by := drawnBy[partner]; len(by) == 0 || by[len(by)-1] != w {
				drawnBy[partner] = append(by, w)
			}
			drawn++
			switch relation := order.Relate(g.ranks[w], g.ranks[partner]); {
			case relation == pdfa.Worse:
				g.builder.Compare(partner, pdfa.Better, w, 0)
			case relation == pdfa.Better || !g.StrictOnly:
				g.builder.Compare(w, relation, partner, 0)
			}
		}
	}
}

func (g *generator) addNoise(s *sample.Sample) error {
	if g.Noise >= 1 && g.Noise > float64(s.Len()) {
		return fmt.Errorf("a sample of %d answers cannot have %.0f wrong ones", s.Len(), g.Noise)
	}
	if g.Noise == 0 {
		return nil
	}
	for n, i := range g.rng.Perm(s.Len()) {
		switch {
		case g.Noise >= 1 && n >= int(g.Noise), g.Noise < 1 && g.rng.Float64() >= g.Noise:
		case s.Labelled:
			s.Labels[i].Accepted = !s.Labels[i].Accepted
		case g.StrictOnly:
			s.Comparisons[i].Left, s.Comparisons[i].Right = s.Comparisons[i].Right, s.Comparisons[i].Left
		default: // any of the three other relations
			s.Comparisons[i].Relation = (s.Comparisons[i].Relation + 1 + pdfa.Relation(g.rng.IntN(3))) % 4
		}
	}
	return nil
}
