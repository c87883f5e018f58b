package portfolio

import (
	"context"

	"github.com/mcpdfa/mcpdfa/internal/engine/cores"
	"github.com/mcpdfa/mcpdfa/rpni"
)

// contradictions finds out how many errors even a model of any size must make. It works in stages.
// It counts disjoint contradictions, each of which costs an error. It learns a model from the
// sample without its conflicts. If that model breaks too many entries, it searches exactly for entries to drop.
type contradictions struct {
	*Problem
	dropper *cores.Dropper
	stage   stage
	limit   int // no more errors are of interest
}

type stage uint8

const (
	findingOne stage = iota // first, so that even a run that stops early knows whether there is a contradiction
	counting
	learning
	dropping
)

func (c *contradictions) aim(open bounds) (goal, bool) {
	c.limit = c.MaxErrors
	if c.FewestErrors {
		c.limit = open.high.errors
	}
	if c.stage < dropping {
		return goal{}, true
	}
	return goal{anySize, c.MaxErrors}, c.stage == dropping && !c.FewestErrors
}

func (c *contradictions) attempt(ctx context.Context, g goal) (finding, error) {
	defer func() { c.stage++ }()
	rest := c.Sample
	switch c.stage {
	case findingOne:
		return c.count(ctx, 0)
	case counting:
		return c.count(ctx, min(c.limit, c.Sample.Len()))
	case dropping:
		var err error
		if rest, err = c.dropper.Drop(ctx, g.errors); rest == nil {
			return decision(g, nil, err)
		}
	}
	conflicts, err := rest.Conflicts(ctx)
	if err != nil { // if its heuristic has given up there is no model, and no error
		return finding{}, context.Cause(ctx)
	}
	tree, err := rest.Without(conflicts).Tree()
	if err != nil {
		return finding{}, err
	}
	m, err := rpni.LearnEDSM(ctx, tree, rpni.Options{OnePass: true})
	return finding{model: m, by: "the learner"}, err
}

func (c *contradictions) count(ctx context.Context, limit int) (finding, error) {
	c.dropper = cores.New(c.Sample, nil)
	floor, err := c.dropper.Floor(ctx, limit)
	if floor == 0 {
		return finding{}, err
	}
	return finding{refuted: goal{anySize, floor - 1}}, err
}
