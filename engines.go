package mcpdfa

import (
	"context"

	"github.com/mcpdfa/mcpdfa/encode"
	"github.com/mcpdfa/mcpdfa/internal/engine/subset"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
	"github.com/mcpdfa/mcpdfa/search"
)

// A preparer analyses a sample, and returns its engine and a first lower bound.
type preparer func(ctx context.Context, t *sample.Tree) (decider, int, error)

func (r *race) isLarge() bool { return r.tree.Classes.Count > subset.MaxClasses }

// firstBoundLimit caps the search's first lower bound, whose cost is quadratic.
const firstBoundLimit = 1024

func (r *race) searchDecider(jobs int) decider {
	return r.lazily(Search, func(ctx context.Context, t *sample.Tree) (decider, int, error) {
		s, err := search.New(t, search.Options{Jobs: jobs, MaxMemory: r.opts.MaxMemory})
		if err != nil {
			return nil, 0, err
		}
		r.earlier, r.searcher = r.nodes(), s
		return s.Decide, s.LowerBound(ctx, firstBoundLimit), nil
	})
}

func (r *race) nodes() int64 {
	if r.searcher == nil {
		return 0
	}
	return r.earlier + r.searcher.Nodes()
}

func (r *race) satDecider() decider {
	return r.lazily(SAT, func(ctx context.Context, t *sample.Tree) (decider, int, error) {
		encoder, err := encode.New(ctx, t, r.opts.encoding())
		if err != nil {
			return nil, 0, err
		}
		return func(ctx context.Context, k int) (*pdfa.PDFA, error) {
			solver := r.opts.newSolver()
			formula, err := encoder.Begin(ctx, k, solver)
			if err != nil {
				return nil, err
			}
			return encode.Solve(ctx, formula, solver)
		}, encoder.LowerBound(), nil
	})
}

// lazily prepares an engine when it is first needed. On a sample with very many
// classes it works on a part, and starts afresh whenever the part has to grow.
func (r *race) lazily(engine Engine, prepare preparer) decider {
	var decide decider
	var part *subset.Part
	tree := r.tree
	return func(ctx context.Context, k int) (*pdfa.PDFA, error) {
		if part == nil && r.isLarge() {
			part = subset.New(r.tree)
			tree = part.Tree
		}
		for {
			if decide == nil {
				prepared, lower, err := prepare(ctx, tree)
				if err != nil {
					return nil, err
				}
				decide = prepared
				if r.raise(lower, engine); lower > k {
					return nil, nil
				}
			}
			m, err := decide(ctx, k)
			if m == nil || part == nil {
				return m, err
			}
			m, err = part.Extend(ctx, m)
			if decide, tree = nil, part.Tree; m != nil || err != nil {
				return m, err
			}
		}
	}
}
