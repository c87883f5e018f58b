package local

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// In a robot's log most steps change nothing. Leaving those symbols out makes the words far shorter and each pass faster,
// and a table for the shortened words is one for the sample if it loops on them. Which symbols are idle is
// only a guess, so it serves to find models and never to refute a size.

func (d *Data) usedSymbols() (symbols []pdfa.Symbol) {
	for a, count := range d.symbolCounts {
		if count > 0 {
			symbols = append(symbols, pdfa.Symbol(a))
		}
	}
	return symbols
}

// guessIdle returns the data for one run. Most runs leave out the symbols that are far commoner than the rest. Since that may be
// wrong, a few keep all. Some others also leave out the symbols on which a good table loops everywhere.
func (d *Data) guessIdle(ctx context.Context, good Table, rng *rand.Rand) (*Data, error) {
	// Of every twelve runs, one keeps all symbols. It takes several times as long as another, so more would be costly.
	// Three follow the good table. With more, a symbol that this table has overlooked would seldom get a chance.
	const runs, keepAll, followTable = 12, 1, 3
	const common = 2 // times an even share of the steps: with less, a goal may be left out, and with more, an idle symbol stays
	draw, used := rng.IntN(runs), len(d.usedSymbols())
	if draw < keepAll {
		return d, nil
	}
	return d.without(ctx, func(a pdfa.Symbol) bool {
		return d.symbolCounts[a]*used > common*len(d.nodes) || draw < keepAll+followTable && good.loopsOn(a)
	})
}

// IdleIn returns the data without the symbols on which a table loops everywhere.
func (d *Data) IdleIn(ctx context.Context, t Table) (*Data, error) { return d.without(ctx, t.loopsOn) }

// without leaves symbols out of the words, unless they are too rare to be worth a copy of the sample.
func (d *Data) without(ctx context.Context, idle func(pdfa.Symbol) bool) (*Data, error) {
	const leastShare = 3 // they must make up one step in so many, or the copy costs more than it saves
	var names []string
	steps := 0
	for _, a := range d.usedSymbols() {
		if idle(a) {
			names = append(names, d.sample.Alphabet[a])
			steps += d.symbolCounts[a]
		}
	}
	if steps*leastShare < len(d.nodes) {
		return d, nil
	}
	for _, short := range []*Data{d.cache.firstShortened.Load(), d.cache.lastShortened.Load()} {
		if short != nil && slices.Equal(short.omitted, names) {
			return short, nil
		}
	}
	s, err := d.sample.WithIdle(names...)
	if err != nil {
		return nil, err
	}
	short := prepare(s, d.weighted)
	short.omitted = names
	d.cache.firstShortened.CompareAndSwap(nil, short)
	d.cache.lastShortened.Store(short)
	return short, pace.Spend(ctx, pace.Work(20*d.Size()+100*short.Size()))
}
