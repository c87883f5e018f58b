package portfolio

import (
	"cmp"
	"context"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/engine/fit"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/verify"
)

// What Fit spends on solving exactly: first, and again if it has found no structure.
const firstSolve, secondSolve = 1000 * millisecond, 10_000 * millisecond

// Fit runs a fitter to its end, or until ctx ends. The sample may have no wrong
// answer at all, and then the exact engines need far fewer answers, so they get a try.
// Only the first runs for milestones come before that, since they take so little time.
func Fit(ctx context.Context, p *Problem, fitter *fit.Fitter) error {
	if err := fitter.Glance(ctx, p.Jobs); err != nil {
		return err
	}
	p.Tree, _ = p.Sample.Tree() // there is none if it contradicts itself
	exact, err := p.minimumWithin(ctx, firstSolve)
	if exact != nil {
		fitter.Offer(exact)
	}
	if err = cmp.Or(err, fitter.Search(ctx, p.Jobs)); err == nil && exact == nil && fitter.Trivial() {
		exact, err = p.minimumWithin(ctx, secondSolve)
	}
	// A few well-chosen answers fix an automaton, although they cannot pay for its description.
	if exact != nil && (fitter.Trivial() || fitter.Best().Wrong > 0 && p.fixes(ctx, exact)) {
		fitter.Adopt(exact)
	}
	return cmp.Or(err, fitter.Survey(ctx))
}

func (p *Problem) fixes(ctx context.Context, m *pdfa.PDFA) bool {
	conditions, err := verify.Characteristic(ctx, p.Sample, m)
	return err == nil && conditions.Hold()
}

// minimumWithin returns the smallest consistent model, if so much work proves one.
func (p *Problem) minimumWithin(ctx context.Context, work pace.Work) (*pdfa.PDFA, error) {
	if p.tolerant() {
		return nil, nil
	}
	limited, cancel := pace.Limited(ctx, work, pace.ErrUnwanted)
	defer cancel()
	b := run(limited, p, roster(p))
	if b.failure != nil { // Fit claims no bound, so here the exact engines too only look for models
		return nil, cmp.Or(p.doWithout("exact solving", b.failure), context.Cause(ctx))
	}
	if _, open := b.bounds(); open {
		return nil, context.Cause(ctx)
	}
	return b.Model, nil
}
