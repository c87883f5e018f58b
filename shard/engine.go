package shard

import (
	"context"
	"fmt"

	"github.com/mcpdfa/mcpdfa/encode"
	"github.com/mcpdfa/mcpdfa/internal/base/memory"
	"github.com/mcpdfa/mcpdfa/internal/engine/cube"
	"github.com/mcpdfa/mcpdfa/internal/engine/merge"
	"github.com/mcpdfa/mcpdfa/internal/engine/proof"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
	"github.com/mcpdfa/mcpdfa/sat"
	"github.com/mcpdfa/mcpdfa/search"
)

// An engine decides the shard that a record names, and fills in the record's Nodes and Split.
// If it returns neither a model nor an error, the shard has no model.
type engine func(context.Context, *sample.Tree, *Record) (*pdfa.PDFA, error)

// bySearch returns the merge search, which records its proof in steps unless that is nil.
func bySearch(opts search.Options, steps *proof.Segment) engine {
	return func(ctx context.Context, tree *sample.Tree, r *Record) (*pdfa.PDFA, error) {
		searcher, err := merge.New(tree, merge.Options{Jobs: opts.Jobs, Memory: memory.New(opts.MaxMemory)})
		if err != nil {
			return nil, err
		}
		m, split, err := searcher.DecideShard(ctx, r.MaxStates, merge.Shard{Index: r.Shard, Count: r.Shards}, steps)
		r.Nodes = searcher.Nodes()
		if m != nil || err == nil {
			r.Split = fmt.Sprintf("%016x", split)
		}
		return m, err
	}
}

// SATOptions control SolveSAT. The shards of one question may differ in all but BreadthFirst.
type SATOptions struct {
	Jobs         int         // with one, the default, the embedded solver gives the same result every time
	MaxMemory    int64       // bytes; 0 means no limit
	Solver       sat.Factory // nil for the embedded solver
	BreadthFirst bool        // use the formula of encode.Options.Breadth
}

// SolveSAT is Solve by the SAT encoding. It divides the question in another
// way, so its records can be combined only with each other. It writes no certificate.
func SolveSAT(ctx context.Context, s *sample.Sample, k int, part search.Shard, program string, opts SATOptions) (*Record, error) {
	if part.Index < 1 || part.Index > part.Count || part.Count > search.MaxShards {
		return nil, fmt.Errorf("there is no shard %d of %d: it is I/N with 1 ≤ I ≤ N ≤ %d", part.Index, part.Count, search.MaxShards)
	}
	if opts.Solver == nil {
		opts.Solver = sat.Embedded
	}
	return solve(ctx, s, k, part, program, opts.decide)
}

func (o SATOptions) decide(ctx context.Context, tree *sample.Tree, r *Record) (*pdfa.PDFA, error) {
	ctx = memory.With(ctx, memory.New(o.MaxMemory))
	encoder, err := encode.New(ctx, tree, encode.Options{Breadth: o.BreadthFirst, MaxMemory: o.MaxMemory})
	if err != nil {
		return nil, err
	}
	start := func(ctx context.Context, out sat.Adder) (cube.Formula, error) {
		return encoder.Begin(ctx, r.MaxStates, out)
	}
	result, err := cube.Decide(ctx, start, cube.Options{Jobs: o.Jobs, Solver: o.Solver, Shard: r.Shard, Shards: r.Shards})
	r.Nodes = result.Cubes
	if err == nil {
		r.Split = fmt.Sprintf("sat-%016x", result.Split)
	}
	return result.Model, err
}
