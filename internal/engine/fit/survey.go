package fit

import (
	"context"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
)

// beyond is how many sizes above the best are of interest.
const beyond = 2

// Survey fills in the sizes around the best, so that one can see why it was chosen.
// It follows Search, and takes at most about as long.
func (f *Fitter) Survey(ctx context.Context) error {
	const leastWork = 1000 * pace.Slice
	limited, cancel := pace.Limited(ctx, f.budget.total+leastWork, pace.ErrUnwanted)
	defer cancel()
	survey := f.surveyTables
	if f.Best().Task != nil {
		survey = f.surveyTasks
	}
	if survey(limited, f.Best()) == nil {
		return nil
	}
	return context.Cause(ctx)
}

// surveyTables adds states to a table one at a time, and then takes them from it.
func (f *Fitter) surveyTables(ctx context.Context, best Candidate) error {
	const attempts = 8 // a new state may be left unused, so more are added than sizes are wanted
	v, err := f.view(ctx, best.cut)
	if err != nil || best.States > v.room {
		return err
	}
	d, err := v.data().IdleIn(ctx, best.Model.Next)
	if err != nil {
		return err
	}
	w := d.From(best.Model, f.newRand())
	for n := 0; n < attempts && best.Wrong > 0 && w.States() < min(best.States+beyond, f.opts.MaxStates, v.room); n++ {
		w = w.Grow()
		if err := w.Polish(ctx); err != nil {
			return err
		}
		if _, err := f.score(ctx, v, w.Table()); err != nil {
			return err
		}
	}
	return f.descend(ctx, v, d.From(best.Model, f.newRand()), 1)
}

// surveyTasks doubles the price of a description until no milestone is left, which gives ever simpler tasks.
func (f *Fitter) surveyTasks(ctx context.Context, best Candidate) error {
	const effort = 0.25 // it takes few moves to drop a milestone
	for from, price := best.Task, 2.0; len(from.Terms) > 0 && price < f.Baseline(); price *= 2 {
		byReading, err := f.tasks().Simplify(ctx, from, effort, price, f.newRand())
		if err != nil {
			return err
		}
		if err := f.recordTasks(ctx, byReading); err != nil {
			return err
		}
		from = f.scorer.choose(byReading).Task
	}
	return nil
}
