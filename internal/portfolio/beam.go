package portfolio

import (
	"context"

	"github.com/mcpdfa/mcpdfa/internal/base/memory"
	"github.com/mcpdfa/mcpdfa/internal/engine/merge"
)

// A beam lowers the upper bound by beam search: the merge search, keeping only the partial
// automata with most evidence. After each failure it keeps more of them.
type beam struct {
	*Problem
	searcher *merge.Searcher
	width    int
	failures int
}

// statePrices are what a new state costs a beam, counted in words of evidence. A sample with much
// evidence needs a high price, and one with little needs a low price, so the attempts use them in turn.
var statePrices = [...]float32{64, 0, 8}

func (b *beam) price() float32 { return statePrices[b.failures%len(statePrices)] }

// candidateBytes is about what one partial automaton in the beam takes for each state of the model.
const candidateBytes = 128

func (b *beam) aim(open bounds) (goal, bool) {
	k := open.high.states
	if open.best == nil || b.price() == 0 { // with many states to spare, a beam would use one for each bad merge and not turn back
		k = min(k, 2*open.low.states)
	}
	return goal{states: k}, true
}

func (b *beam) attempt(ctx context.Context, g goal) (_ finding, err error) {
	if b.searcher == nil {
		if b.searcher, err = merge.New(b.Tree, merge.Options{Memory: memory.Of(ctx)}); err != nil {
			return finding{}, err
		}
	}
	places := memory.Of(ctx).Open(memory.NoLimit)
	defer places.Close()
	if err := places.Draw(int64(b.width) * int64(g.states) * candidateBytes); err != nil {
		return finding{}, err
	}
	before := b.searcher.Nodes()
	m, err := b.searcher.Beam(ctx, g.states, b.width, b.price())
	b.nodes.Add(b.searcher.Nodes() - before)
	if m == nil && err == nil {
		b.width += max(b.width*3/5, 1) // so that each price has a beam four times as wide at its next turn
		b.failures++
	}
	return finding{model: m}, err
}
