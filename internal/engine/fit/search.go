package fit

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
)

// Run makes one run. It reports false, and makes none, once runs have long brought nothing.
func (f *Fitter) Run(ctx context.Context) (bool, error) {
	s, more := f.nextStart()
	if !more {
		return false, nil
	}
	return true, f.runFrom(ctx, s)
}

// Glance makes a few runs for milestones in so many jobs. They find most tasks, and take little time beside any other search.
func (f *Fitter) Glance(ctx context.Context, jobs int) error {
	const (
		patience = 4                      // runs without a gain; after fewer, a task of several goals may be half found
		mostWork = 150 * pace.Millisecond // enough for those on a thousand runs; more would delay the search for tables
	)
	limited, cancel := pace.Limited(ctx, mostWork, pace.ErrUnwanted)
	defer cancel()
	inJobs(limited, jobs, func(ctx context.Context) bool {
		if _, more := f.nextStart(); !more || f.tasks() == nil || f.tasks().RunsSinceGain() >= patience {
			return false
		}
		return f.runFrom(ctx, fromMilestones) == nil && f.leader().Task != nil
	})
	return context.Cause(ctx)
}

// runFrom makes a run and books its work. It cuts the run short if that goes far past the end of patience.
func (f *Fitter) runFrom(ctx context.Context, s start) error {
	running, cancel := context.WithCancel(ctx)
	defer cancel()
	metered := pace.Metered(running, func(work pace.Work) {
		if f.charge(s, work) {
			cancel()
		}
	})
	// A run fails only by being stopped, and the cause tells whether that was from outside.
	if s == fromMilestones {
		_ = f.runForTask(metered)
	} else {
		_ = f.runForTable(metered, s)
	}
	return context.Cause(ctx)
}

// runForTask makes a run for milestones. If the best task has too many states, it also looks for a simpler one.
func (f *Fitter) runForTask(ctx context.Context) error {
	tasks, rng := f.tasks(), f.newRand()
	byReading, stop := tasks.Run(ctx, rng)
	if err := cmp.Or(f.recordTasks(ctx, f.nearBest(byReading)), stop); err != nil {
		return err
	}
	leader := f.leader()
	if leader.Model != nil { // it is within the limit on states, so no simpler one is needed
		return nil
	}
	// A higher price for the description gives a smaller task. The right price is not known, so it is
	// drawn at random, up to the one at which the task would cost all the bits that it saves.
	price := math.Pow(max((f.Baseline()-leader.AnswerBits)/max(leader.Task.TaskBits, 1), 2), rng.Float64())
	byReading, stop = tasks.Search(ctx, leader.Task, 1, price, rng)
	return cmp.Or(f.recordTasks(ctx, f.nearBest(byReading)), stop)
}

// leader returns the best model, or a task that is shorter but has too many states to be kept.
func (f *Fitter) leader() Candidate {
	best := f.Best()
	if tasks := f.tasks(); tasks != nil && lead(tasks.Best(), best) > noiseBits {
		return tasks.Best()
	}
	return best
}

// nearBest leaves out the candidates that are too long to be worth an automaton.
func (f *Fitter) nearBest(byReading []Candidate) []Candidate {
	best := f.Best()
	return slices.DeleteFunc(byReading, func(c Candidate) bool { return c.Forced == best.Forced && min(lead(best, c), c.Bits-best.Bits) > slack })
}

// runForTable chooses the view, the size and the length of a run for a table, and makes it.
func (f *Fitter) runForTable(ctx context.Context, s start) (err error) {
	p := plan{start: s, down: f.opts.MaxStates, rng: f.newRand()}
	p.best = f.startingModel(p.rng)
	if p.view, err = f.view(ctx, f.guessCut(f.leader(), s != fromModel, p.rng)); err != nil {
		return err
	}
	if s == fromModel || s == fromTask {
		if p.table, err = f.tableOf(ctx, p.best, p.view); err != nil {
			return err
		}
	}
	if p.view.room == 1 || s == fromModel && p.table == nil || s == fromMerges && !p.view.data().Mergeable() {
		return pace.Spend(ctx, pace.Millisecond) // so that another start is next
	}
	n := f.countRun(s)
	p.effort = float64(pace.Luby(n))
	p.states = min(size(s, p.best.States, n, p.rng), p.view.room)
	return f.run(ctx, p)
}

func (f *Fitter) countRun(s start) int {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.budget.runs[s]++
	return f.budget.runs[s]
}

// RunAt makes one run for fewer errors with so many states, whatever the length.
func (f *Fitter) RunAt(ctx context.Context, states int) (err error) {
	const briefest = 1.0 / 16 // of the usual effort: at a fixed size most gains take few moves
	states = max(min(states, f.opts.MaxStates, f.views.whole.room), 1)
	p := plan{start: fromModel, down: states, rng: f.newRand()}
	p.states = min(states+p.rng.IntN(beyond+1), f.views.whole.room)
	p.effort = math.Pow(briefest, p.rng.Float64())
	for _, c := range f.Sizes() {
		if p.best.Model == nil || c.States <= p.states && c.Wrong < p.best.Wrong {
			p.best = c
		}
	}
	if p.view, err = f.view(ctx, f.cutForFewerErrors(p.best, p.rng)); err != nil {
		return err
	}
	if p.table, err = f.tableOf(ctx, p.best, p.view); p.table == nil || err != nil {
		return err
	}
	return f.run(ctx, p)
}
