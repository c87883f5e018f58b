package portfolio

import (
	"context"

	"github.com/mcpdfa/mcpdfa/internal/engine/merge"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// decide is how every search of the portfolio settles a size.
func (p *Problem) decide(ctx context.Context, s *merge.Searcher, k int) (*pdfa.PDFA, error) {
	return s.Decide(ctx, k)
}
