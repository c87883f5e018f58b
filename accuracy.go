package mcpdfa

import (
	"cmp"
	"context"
	"errors"
	"math/rand/v2"
	"time"

	"github.com/mcpdfa/mcpdfa/internal/accuracy"
	"github.com/mcpdfa/mcpdfa/sample"
)

// An Accuracy is how a model does on answers that it was not fitted to, by weight.
type Accuracy struct {
	Total     float64
	Right     float64 // an answer with a symbol that the model lacks is wrong
	Commonest float64 // what always giving the sample's commonest answer gets right
	Tied      float64 // strict answers that the model calls a tie; they are not Right, but a coin would get half
}

// Test tries the model on other answers of the same kind.
func (f *Fitted) Test(s *sample.Sample) (Accuracy, error) {
	if err := s.Validate(); err != nil {
		return Accuracy{}, err
	}
	score, err := accuracy.Test(f.sample, f.Model, s)
	return Accuracy(score), err
}

// CrossValidate deals the answers of s into folds, and tests on each a model that
// is fitted to the others. The folds share the time until the deadline of ctx, if it
// has one. If any is stopped, the error is the cause, and the accuracy is that of the folds that were begun.
func CrossValidate(ctx context.Context, s *sample.Sample, folds int, opts FitOptions) (sum Accuracy, stop error) {
	if err := s.Validate(); err != nil {
		return sum, err
	}
	if folds < 2 || folds > accuracy.Rows(s) {
		return sum, errors.New("the number of folds is from 2 to that of the answers")
	}
	deal := rand.New(rand.NewPCG(opts.Seed, 2)).Perm(accuracy.Rows(s))
	for fold := 0; fold < folds && ctx.Err() == nil; fold++ {
		limited, cancel := ctx, func() {}
		if deadline, ok := ctx.Deadline(); ok {
			limited, cancel = context.WithTimeout(ctx, time.Until(deadline)/time.Duration(folds-fold))
		}
		f, err := Fit(limited, accuracy.Filter(s, func(i int) bool { return deal[i]%folds != fold }), opts)
		cancel()
		if err != nil {
			return Accuracy{}, err
		}
		a, err := f.Test(accuracy.Filter(s, func(i int) bool { return deal[i]%folds == fold }))
		if err != nil {
			return Accuracy{}, err
		}
		sum = Accuracy{sum.Total + a.Total, sum.Right + a.Right, sum.Commonest + a.Commonest, sum.Tied + a.Tied}
		stop = cmp.Or(stop, f.Cause)
	}
	return sum, cmp.Or(context.Cause(ctx), stop)
}
