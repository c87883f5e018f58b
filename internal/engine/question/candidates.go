// Package question chooses the comparison to ask for next: it draws PDFAs that
// agree with a sample, and finds the pair of words on which they differ most.
package question

import (
	"context"
	"errors"
	"math/rand/v2"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
	"github.com/mcpdfa/mcpdfa/search"
)

// The effort that goes into a good question, once there is any.
const (
	wanted    = 96
	diveNodes = 2000
	drawWork  = 1000 * pace.Slice
)

var errDrawn = errors.New("enough work spent on candidates")

// Candidates returns PDFAs of at most k states that agree with the comparisons
// of a sample, given one of them. If it returns only one, all are equivalent.
// Otherwise the first two are not.
func Candidates(ctx context.Context, t *sample.Tree, known *pdfa.PDFA, k int, opts search.Options) ([]*pdfa.PDFA, error) {
	searcher, err := search.New(t, opts)
	if err != nil {
		return nil, err
	}
	families := []*family{newFamily(t, known, k)}
	candidates := families[0].extremes()
	if len(candidates) == 1 {
		// Every consistent PDFA is in the family of some model that the search lists.
		err := searcher.Each(ctx, k, func(m *pdfa.PDFA) bool {
			f := newFamily(t, m, k)
			for _, member := range f.extremes() {
				if d, _ := pdfa.Distinguish(candidates[0], member); d != nil {
					candidates, families = append(candidates, member), append(families, f)
					return false
				}
			}
			return true
		})
		if err != nil || len(candidates) == 1 {
			return candidates, err
		}
	}
	rng := rand.New(rand.NewPCG(uint64(t.Sample.Len()), 0))
	families = append(families, draw(ctx, searcher, t, k, rng)...)
	for i := range wanted {
		candidates = append(candidates, families[i%len(families)].random(rng))
	}
	return candidates, context.Cause(ctx)
}

// draw returns the families that random searches find within a fixed amount of work.
func draw(ctx context.Context, searcher *search.Searcher, t *sample.Tree, k int, rng *rand.Rand) (families []*family) {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	var spent pace.Work
	metered := pace.Metered(ctx, func(work pace.Work) {
		if spent += work; spent > drawWork {
			cancel(errDrawn)
		}
	})
	for range wanted {
		m, err := searcher.Random(metered, k, rng, diveNodes)
		if err != nil {
			break
		}
		if m != nil {
			families = append(families, newFamily(t, m, k))
		}
	}
	return families
}
