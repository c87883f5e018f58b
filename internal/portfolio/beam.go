package portfolio

import (
	"context"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
)

// A beam lowers the upper bound by ever wider beam searches.
type beam struct {
	search *searchEngine
	width  int
}

// beamEntryBytes is about what one place in the beam costs for each state of the model.
const beamEntryBytes = 256

func (b *beam) aim(open bounds) (goal, bool) {
	// A beam that may use far too many states does not notice its mistakes.
	k := min(open.high.states, 2*open.low.states)
	return goal{states: k}, int64(b.width)*int64(k)*beamEntryBytes <= b.search.MaxMemory/4
}

func (b *beam) attempt(ctx context.Context, g goal) (finding, error) {
	searcher := b.search.whole.Load()
	if searcher == nil {
		return finding{}, pace.Spend(ctx, millisecond)
	}
	m, err := searcher.Beam(ctx, g.states, b.width)
	if m == nil && err == nil {
		b.width *= 2
	}
	return finding{model: m}, err
}
