package portfolio

import (
	"context"

	"github.com/mcpdfa/mcpdfa/internal/engine/merge"
)

// A beam lowers the upper bound by ever wider beam searches.
type beam struct {
	*Problem
	searcher *merge.Searcher
	width    int
}

// beamEntryBytes is about what one place in the beam costs for each state of the model.
const beamEntryBytes = 128

func (b *beam) aim(open bounds) (goal, bool) {
	// A beam that may use far too many states does not notice its mistakes.
	k := min(open.high.states, 2*open.low.states)
	return goal{states: k}, int64(b.width)*int64(k)*beamEntryBytes <= b.hopefulMemory()
}

func (b *beam) attempt(ctx context.Context, g goal) (_ finding, err error) {
	if b.searcher == nil {
		if b.searcher, err = merge.New(b.Tree, merge.Options{MaxMemory: b.hopefulMemory()}); err != nil {
			return finding{}, err
		}
	}
	before := b.searcher.Nodes()
	m, err := b.searcher.Beam(ctx, g.states, b.width)
	if b.nodes.Add(b.searcher.Nodes() - before); m == nil && err == nil {
		b.width *= 2
	}
	return finding{model: m}, err
}
