package portfolio

import (
	"context"
	"errors"

	"github.com/mcpdfa/mcpdfa/internal/base/memory"
	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/engine/subset"
	"github.com/mcpdfa/mcpdfa/sample"
)

// A partEngine runs an exact engine on a part of the sample, while another runs on the whole.
// What refutes the part refutes the whole. The part grows by the entries that its model breaks.
type partEngine struct {
	*Problem
	build  func(*sample.Tree) engine
	cost   func(*sample.Tree) int64 // grows with the time that the engine needs for a step on the tree
	part   *subset.Part
	inner  engine          // nil once the part is no longer much cheaper than the whole
	memory *memory.Account // the inner engine's
}

const (
	firstWords            = 100     // the size of the first part: with fewer it refutes too little, and with more it is slow
	entryWork, prefixWork = 20, 100 // to choose a part, and to build its tree
)

func (p *Problem) onPart(build func(*sample.Tree) engine, cost func(*sample.Tree) int64) engine {
	return &partEngine{Problem: p, build: build, cost: cost}
}

func (e *partEngine) aim(open bounds) (goal, bool) {
	if e.inner == nil {
		return goal{}, e.part == nil
	}
	return e.inner.aim(open)
}

func (e *partEngine) attempt(ctx context.Context, g goal) (finding, error) {
	if e.part == nil {
		e.part = subset.New(e.Tree, firstWords)
		return finding{}, e.restart(ctx)
	}
	f, err := e.inner.attempt(memory.With(ctx, e.memory), g)
	if f.model == nil {
		return f, err
	}
	f.model, err = e.part.Extend(ctx, f.model) // even if it came with a stop, which the next attempt will see
	if f.model == nil {
		err = errors.Join(err, e.restart(ctx))
	}
	return f, err
}

func (e *partEngine) restart(ctx context.Context) error {
	e.inner = nil
	e.memory.Close()
	e.memory = memory.Of(ctx).Open(memory.NoLimit)
	if e.cost(e.part.Tree) <= e.cost(e.Tree)/2 {
		e.inner = e.build(e.part.Tree)
	}
	return pace.Spend(ctx, pace.Work(entryWork*e.Sample.Len()+prefixWork*e.part.Tree.Len()))
}
