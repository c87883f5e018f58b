package generate

import (
	"cmp"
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

	// If MaxSteps is positive the words are runs instead, as a robot's log has
	// them. Each has from MinSteps to MaxSteps steps and favours symbols of its
	// own. They are picked so that the ranks are about equally common.
	//
	// If the model has Guards, each step of a run is a set of propositions, and
	// need not be in the model's alphabet.
	MinSteps, MaxSteps int

	// Irrelevant adds so many propositions to such runs, called x1, x2, …, that the model never asks about.
	Irrelevant int

	// IdleShare is the share of a run's steps in which nothing happens. They
	// have the symbol "idle"; WithIdle adds it to the model.
	IdleShare float64

	StrictOnly bool // keep only >
	Labelled   bool // label the words by a DFA instead of comparing them

	// Forced answers are all >. Between words that are equally good or
	// incomparable, a coin decides.
	Forced bool

	// BradleyTerry, if positive, makes answers forced and fallible. Of two words
	// whose ranks lie d levels apart, the better wins with the log-odds
	// d × BradleyTerry. A rank's level is the length of the longest chain below it.
	BradleyTerry float64

	// Noise below 1 is the probability that an answer is wrong. From 1 up it is
	// the number of wrong answers. An answer that a coin decided is never changed.
	Noise float64
}

// Sample draws distinct words and has m compare or label them. Each word draws
// its partners with replacement, passing over any that has already drawn it.
func Sample(ctx context.Context, m *pdfa.PDFA, opts Options) (*sample.Sample, error) {
	if opts.IdleShare > 0 {
		m = WithIdle(m)
	}
	if err := cmp.Or(opts.checkSets(m), opts.check(m), opts.checkRuns(m)); err != nil {
		return nil, err
	}
	g := &generator{Options: opts, model: m, order: m.Order(), levels: levels(m)}
	g.rng = rand.New(rand.NewPCG(opts.Seed, 2))
	if !opts.drawsSets(m) {
		declare(&g.builder, m)
	}
	if err := g.drawWords(ctx); err != nil {
		return nil, err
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
	case !(o.BradleyTerry >= 0) || math.IsInf(o.BradleyTerry, 1):
		return errors.New("the Bradley-Terry gap between neighbouring ranks is a positive number")
	case o.forced() && (o.Labelled || o.StrictOnly):
		return errors.New("forced choices are comparisons, and none of them is left out")
	case o.Labelled && m.Accepting == nil && (m.Ranks != 2 || len(m.Better) == 0):
		return errors.New("labelled words need a DFA, or a model with one rank above another and no more")
	case !o.drawsSets(m) && float64(o.Words) > wordsUpTo(o.MaxLength, len(m.Alphabet)):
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
	order   *pdfa.Order
	levels  []int // by rank
	rng     *rand.Rand
	builder sample.Builder
	ranks   []pdfa.Rank // by word
}

// declare gives a builder the symbols of m, and the sets that they stand for.
func declare(b *sample.Builder, m *pdfa.PDFA) {
	if m.Guards != nil && m.Guards.Sets != nil {
		for a, set := range m.Guards.Sets.Of {
			b.Set(m.Alphabet[a], set.Names(m.Guards.Sets.Propositions)...)
		}
	}
	b.Declare(m.Alphabet...)
}

// add adds a word to the sample, and reports whether it is new.
func (g *generator) add(names []string, rank pdfa.Rank) bool {
	id := g.builder.Word(names...)
	if int(id) < len(g.ranks) {
		return false
	}
	g.ranks = append(g.ranks, rank)
	return true
}

func (g *generator) drawWords(ctx context.Context) error {
	if g.drawsSets(g.model) {
		return g.drawSetRuns(ctx)
	}
	if g.drawsRuns() {
		return g.drawRuns(ctx)
	}
	for repeats := 0; len(g.ranks) < g.Words && ctx.Err() == nil; {
		w := make(pdfa.Word, g.drawLength(repeats))
		for i := range w {
			w[i] = pdfa.Symbol(g.rng.IntN(len(g.model.Alphabet)))
		}
		repeats++
		if g.add(g.model.Alphabet.Names(w), g.model.RankOf(w)) {
			repeats = 0
		}
	}
	return nil
}

// patience is how many repeats in a row are taken to show that the likely words are used up.
// With fewer, chance would distort the lengths; with more, the last words would be slow to come.
const patience = 200

// drawLength returns the length of the next word. Once the likely words are used
// up it draws uniformly from a widening range, where waiting for luck could take
// for ever.
func (g *generator) drawLength(repeats int) int {
	symbols := len(g.model.Alphabet)
	stop := cmp.Or(g.Stop, 1/float64(symbols+1))
	length := 0
	for symbols > 0 && g.rng.Float64() >= stop && (length < g.MaxLength || g.MaxLength == 0) {
		length++
	}
	if repeats <= patience {
		return length
	}
	length = g.rng.IntN(repeats - patience + 1)
	if g.MaxLength > 0 {
		length %= g.MaxLength + 1
	}
	return length
}
