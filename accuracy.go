package mcpdfa

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/mcpdfa/mcpdfa/internal/accuracy"
	"github.com/mcpdfa/mcpdfa/internal/model/constraint"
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

// CrossValidate estimates the accuracy of Fit on answers about new runs. It deals the runs of s
// into folds. For each, it fits a model to the answers that name none of those runs, and tests
// it on the answers that name no others. So not every answer is tested, and with very few runs
// none is. A run is known by its id if s has IDs, and otherwise by its word.
//
// The folds share the time until the deadline of ctx, if it has one. If any is stopped,
// the error is the cause, and the accuracy is that of the folds that were begun.
func CrossValidate(ctx context.Context, s *sample.Sample, folds int, opts FitOptions) (sum Accuracy, stop error) {
	if err := s.Validate(); err != nil {
		return sum, err
	}
	if folds < 2 || folds > constraint.Rows(s) {
		return sum, errors.New("the number of folds is from 2 to that of the answers")
	}
	dealt := accuracy.Folds(s, folds, opts.Seed)
	for i := 0; i < len(dealt) && ctx.Err() == nil; i++ {
		f, err := fitInShare(ctx, len(dealt)-i, accuracy.Filter(s, dealt[i].Trains), opts)
		if err != nil {
			return Accuracy{}, err
		}
		a, err := f.Test(accuracy.Filter(s, dealt[i].Tests))
		if err != nil {
			return Accuracy{}, err
		}
		sum = Accuracy{sum.Total + a.Total, sum.Right + a.Right, sum.Commonest + a.Commonest, sum.Tied + a.Tied}
		stop = cmp.Or(stop, f.Cause)
	}
	return sum, cmp.Or(context.Cause(ctx), stop)
}

// fitInShare is Fit with one of so many equal shares of the time until the deadline of ctx, if it has one.
func fitInShare(ctx context.Context, shares int, s *sample.Sample, opts FitOptions) (*Fitted, error) {
	if deadline, ok := ctx.Deadline(); ok {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, time.Until(deadline)/time.Duration(shares))
		defer cancel()
	}
	return Fit(ctx, s, opts)
}
