package fit

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/engine/local"
)

// A budget shares the work among the starts, and knows when the last gain was.
type budget struct {
	runs     [starts]int
	work     [starts]pace.Work
	total    pace.Work
	lastGain pace.Work
}

// noiseBits is a gain that does not count as one, since a bit or two can always be had from the noise.
const noiseBits = 2

// gain notes a shorter description.
func (b *budget) gain(bits float64) {
	if bits > noiseBits {
		b.lastGain = b.total
	}
}

// charge books a run's work, and reports whether that is far past the end of patience.
func (f *Fitter) charge(s start, work pace.Work) (overdue bool) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.budget.work[s] += work
	f.budget.total += work
	return f.budget.total-f.budget.lastGain > f.patience()*3/2
}

// patience is the work without a gain after which the search ends. It grows with
// the sample, and steeply with the share of it that is still unexplained.
func (f *Fitter) patience() pace.Work {
	const (
		perItem             = 3e5 // a prefix or an entry, with half of the sample unexplained
		fewest, most        = 100, 30_000
		mostPerEntry        = 6  // the prefixes of longer words tell no more
		unexplainedMultiple = 32 // from none of it to all
	)
	items := min(f.size, mostPerEntry*f.sample.Len(), most) + fewest
	unexplained := min(f.best.AnswerBits/f.Baseline(), 1)
	return f.budget.lastGain + pace.Work(perItem*float64(items)*math.Pow(unexplainedMultiple, unexplained-0.5))
}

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
	longest := f.leader()
	if longest.Model != nil { // it was kept
		return nil
	}
	// Any price up to the whole saving may be the one that leaves a task of the right size.
	price := math.Pow(max((f.Baseline()-longest.AnswerBits)/max(longest.Task.TaskBits, 1), 2), rng.Float64())
	byReading, stop = tasks.Search(ctx, longest.Task, 1, price, rng)
	return cmp.Or(f.recordTasks(ctx, f.nearBest(byReading)), stop)
}

// leader returns the best model, or a task that is shorter but has too many states to be kept.
func (f *Fitter) leader() Candidate {
	best := f.Best()
	if tasks := f.tasks(); tasks != nil && tasks.Best().Bits < best.Bits-noiseBits {
		return tasks.Best()
	}
	return best
}

// nearBest leaves out the candidates that are too long to be worth an automaton.
func (f *Fitter) nearBest(byReading []Candidate) []Candidate {
	best := f.Best()
	return slices.DeleteFunc(byReading, func(c Candidate) bool { return c.Forced == best.Forced && c.Bits > best.Bits+slack })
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
	const briefest = 1.0 / 16 // most gains at a fixed size are near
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

// nextStart returns the start that has had the least of its share of the work. It reports false if the search should end.
func (f *Fitter) nextStart() (next start, more bool) {
	if f.views.whole.room == 1 && wholeIsViewed(f.sample) || f.opts.MaxStates == 1 {
		return next, false
	}
	shares := f.shares(f.Best())
	f.mu.Lock()
	defer f.mu.Unlock()
	least := math.Inf(1)
	for s, share := range shares {
		if used := float64(f.budget.work[s]) / share; share > 0 && used < least {
			next, least = start(s), used
		}
	}
	perfect := f.best.States == 1 && f.best.Wrong == 0
	return next, shares[next] > 0 && !perfect && f.budget.total-f.budget.lastGain <= f.patience()
}

// shares returns the relative work that each start is to have.
func (f *Fitter) shares(best Candidate) (shares [starts]float64) {
	if f.opts.ForSolving && (f.sample.Sets == nil || isOneHot(f.sample)) {
		if f.tasks() != nil && f.milestoneShare(f.leader()) > leastMilestoneShare {
			shares[fromMilestones] = 1
		}
		return shares
	}
	const odds = 5 // that long words come from a task, and that short ones do not
	shares[fromTask] = 1.0 / odds
	if local.LongWords(f.sample, f.size-f.sample.Len()) {
		shares[fromTask] = odds
	}
	if !wholeIsViewed(f.sample) || f.views.whole.data().Mergeable() {
		shares[fromMerges] = 1
	}
	if best.States < local.MaxAnnealed || best.Task != nil {
		shares[fromRandom] = 1
	}
	if best.States > 1 {
		shares[fromModel] = 1
	}
	var tables float64
	for _, share := range shares {
		tables += share
	}
	shares[fromMilestones] = tables * f.milestoneShare(f.leader())
	return shares
}

// leastMilestoneShare is what milestoneShare fades to. With more, fits that only a table can explain get noticeably slower.
const leastMilestoneShare = 0.04

// milestoneShare returns the work for milestones, relative to that for tables. It fades as runs bring no gain: slowly if
// the best model is a task that explains much, and otherwise fast. It also falls with the length of the best task,
// since a long one is a sign that milestones are the wrong form.
func (f *Fitter) milestoneShare(best Candidate) float64 {
	const (
		slowFade, fastFade = 100, 2 // the runs after which the share is halved
		much               = 0.95   // the part of the baseline above which a task may be no more than chance
		usualBits          = 70     // about eight goals
	)
	tasks := f.tasks()
	if tasks == nil {
		return 0
	}
	halfLife := float64(fastFade)
	switch {
	case best.Task != nil && best.Bits < much*f.Baseline() || !wholeIsViewed(f.sample) && best.cut == whole:
		halfLife = slowFade
	case best.Task == nil && best.States > 1:
		return leastMilestoneShare
	}
	brevity := usualBits / max(tasks.Best().Task.TaskBits, usualBits)
	return max(brevity*brevity*halfLife/(halfLife+float64(tasks.RunsSinceGain())), leastMilestoneShare)
}

// size returns how many states the n-th run of its kind begins with, given the best model's.
func size(s start, best, n int, rng *rand.Rand) int {
	switch s {
	case fromMerges:
		const step = 64 // only a limit: merging stops where the evidence does
		return 2*best + step*n
	case fromModel:
		return best + 1 + rng.IntN(2+best/3)
	}
	// A small best model may be the truth, or only the part of a far larger automaton
	// that is easy to find. So the sizes that are tried grow with the number of runs.
	reach := max(1.5, math.Sqrt(float64(n))*4/float64(best+2))
	return int(float64(best+2) * math.Pow(reach, rng.Float64()))
}
