package mcpdfa

import (
	"cmp"
	"context"
	"errors"
	"math/rand/v2"

	"github.com/mcpdfa/mcpdfa/internal/accuracy"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// Stability says how far a fitted model depends on which runs happened to be in the study.
type Stability struct {
	Refits     []*pdfa.PDFA
	Equivalent int       // the refits that relate all words as the model does
	Agreement  []float64 // by refit: the share of all pairs of the sample's runs that it relates as the model does

	// Milestones and Edges count for each part of the Evidence the refits that have it. A refit has a part if, for
	// most runs whose rank depends on it, leaving out the steps that take it has the same effect as in the model.
	// The count is -1 if there is no such run.
	Milestones, Edges []int

	// Dispute is nil if no difference was found on words over the sample's alphabet.
	Dispute *Dispute
}

// A Dispute is a short pair of words on which as many refits as possible differ from the model.
type Dispute struct {
	Left, Right pdfa.Word
	Says        pdfa.Relation // the model's answer
	Votes       [4]int        // the refits' answers, by relation
}

// Resample fits n models, each without the answers about a random part of the runs, and
// compares them with Model. Each refit has about two thirds of the answers.
//
// The refits share the time until the deadline of ctx, if it has one. If any is stopped,
// the error is the cause, and the result is that of the refits that were begun.
func (f *Fitted) Resample(ctx context.Context, n int, opts FitOptions) (_ *Stability, stop error) {
	if n < 1 {
		return nil, errors.New("the number of resamples must be positive")
	}
	var refits []*pdfa.PDFA
	rng := rand.New(rand.NewPCG(opts.Seed, 3))
	for len(refits) < n && ctx.Err() == nil {
		opts.Seed = rng.Uint64() // another search might have ended elsewhere too
		refit, err := fitInShare(ctx, n-len(refits), accuracy.Resample(f.sample, rng), opts)
		if err != nil {
			return nil, err
		}
		refits, stop = append(refits, refit.Model), cmp.Or(stop, refit.Cause)
	}
	stability, err := f.compare(refits)
	return stability, cmp.Or(err, context.Cause(ctx), stop)
}

func (f *Fitted) compare(refits []*pdfa.PDFA) (*Stability, error) {
	s, m := f.sample, f.Model
	stability := &Stability{Refits: refits, Dispute: (*Dispute)(accuracy.MostDisputed(s, m, refits))}
	for _, refit := range refits {
		difference, err := pdfa.Distinguish(m, refit)
		if err != nil {
			return nil, err
		}
		if difference == nil {
			stability.Equivalent++
		}
		stability.Agreement = append(stability.Agreement, accuracy.Agreement(s, m, refit))
	}
	if f.Task != nil {
		_, milestones := accuracy.NewMilestones(s, m, f.product.Task).Parts()
		for _, part := range milestones {
			stability.Milestones = append(stability.Milestones, accuracy.Confirming(s, m, part, refits))
		}
	}
	_, edges := accuracy.Edges(s, m)
	for _, part := range edges {
		stability.Edges = append(stability.Edges, accuracy.Confirming(s, m, part, refits))
	}
	return stability, nil
}
