package fit

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/engine/local"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// A run for a table builds one with states to spare, since that is easier to find than the smallest.
// Then it takes states away one at a time, and scores each table on the way.

// A start is a way to build that first table.
type start uint8

const (
	fromMilestones start = iota // searches for milestones, and not for a table
	fromTask                    // anneals with a price on transitions that are not loops
	fromMerges                  // merges prefixes by their evidence
	fromRandom                  // anneals a random table
	fromModel                   // gives a model more states, and anneals it again
	starts
)

// A plan says what a run for a table is to do.
type plan struct {
	start  start
	view   *view
	states int
	down   int     // a size that it must come down to
	effort float64 // relative to the usual
	best   Candidate
	table  *pdfa.PDFA // the best model over the view's symbols, or nil if it has no such form
	rng    *rand.Rand
}

// slack is how many bits longer than the best a description may be, and still be worth working on.
// With less, a run gives up before a bad state is gone; with more, it wastes time on tiny tables.
const slack = 20

// run carries out a plan.
func (f *Fitter) run(ctx context.Context, p plan) error {
	if p.start == fromModel && p.view.cut != p.best.cut { // in another view the same model may already be shorter
		if _, err := f.score(ctx, p.view, p.table.Next); err != nil {
			return err
		}
	}
	table, err := f.build(ctx, p)
	if err != nil {
		return err
	}
	// If choices were forced, polishing fits their coin tosses too. So the table is also scored before that.
	c, err := f.score(ctx, p.view, table)
	const polishGain = 1.05 // polishing shortens a task's answers by less than this factor, and is slow on long words
	hopeless := p.start == fromTask && c.AnswerBits > p.best.AnswerBits*polishGain+slack
	if err != nil || hopeless {
		return err
	}
	d, err := p.view.data().IdleIn(ctx, table)
	if err != nil {
		return err
	}
	return f.descend(ctx, p.view, d.Walk(table, p.rng), p.down)
}

// score records a table, and pays for that.
func (f *Fitter) score(ctx context.Context, v *view, table local.Table) (Candidate, error) {
	return f.record(v, table), pace.Spend(ctx, v.scorer.Work(len(table)))
}

// sweeps is the length of a run of the usual effort from a random table. One from a model needs half.
const sweeps = 20

// cool is the heat of a run from a good table. A hotter run forgets that table, and a colder one cannot leave it.
const cool = 0.4

func (f *Fitter) build(ctx context.Context, p plan) (local.Table, error) {
	data := p.view.data()
	switch p.start {
	case fromTask:
		var good local.Table
		if p.table != nil {
			good = p.table.Next
		}
		return data.AnnealTask(ctx, good, p.rng)
	case fromMerges:
		table, err := data.Merged(ctx, p.states, p.rng)
		if err != nil {
			return nil, err
		}
		const brief = 3 // sweeps: only a few transitions are wrong
		return anneal(ctx, data, table, local.Schedule{Sweeps: brief, Heat: cool}, p.rng)
	case fromRandom:
		return annealRandom(ctx, data, p)
	}
	d, err := data.IdleIn(ctx, p.table.Next)
	if err != nil {
		return nil, err
	}
	w := d.From(p.table, p.rng)
	for w.States() < p.states {
		w = w.Grow()
	}
	return anneal(ctx, d, w.Table(), local.Schedule{Sweeps: sweeps / 2 * p.effort, Heat: cool + (1-cool)*p.rng.Float64()}, p.rng)
}

func annealRandom(ctx context.Context, data *local.Data, p plan) (local.Table, error) {
	const perTransition = 400 // steps of the sample: fewer cannot decide a transition, and more make each pass slower
	labels, err := data.Labels(ctx)
	if err != nil {
		return nil, err
	}
	states, symbols := min(p.states, local.MaxAnnealed), data.Symbols()
	part := labels.Shortest(int(perTransition*math.Sqrt(p.effort)) * states * symbols)
	return part.Anneal(ctx, local.RandomTable(states, symbols, p.rng), local.Schedule{Sweeps: sweeps * p.effort, Heat: 1}, p.rng)
}

// anneal lowers the entropy of a table's states. One that is too large for that stays as it is.
func anneal(ctx context.Context, d *local.Data, table local.Table, s local.Schedule, rng *rand.Rand) (local.Table, error) {
	if len(table) > local.MaxAnnealed {
		return table, nil
	}
	labels, err := d.Labels(ctx)
	if err != nil {
		return nil, err
	}
	return labels.Anneal(ctx, table, s, rng)
}

// descend polishes a walk, scores it and takes a state from it, again and again. It goes on until the walk has at
// most so many states, and then for as long as its description stays near the shortest that it has had.
func (f *Fitter) descend(ctx context.Context, v *view, w *local.Walk, down int) error {
	shortest := Candidate{Bits: math.Inf(1)}
	for {
		// If these two are stopped, score still records their progress, and then returns the cause.
		_ = w.Polish(ctx)
		w, _ = w.Trim(ctx)
		c, err := f.score(ctx, v, w.Table())
		if err != nil {
			return err
		}
		if c.Bits < shortest.Bits {
			shortest = c
		}
		if w.States() == 1 || w.States() <= down && c.Bits > shortest.Bits+slack {
			return nil
		}
		w, err = w.Prune(ctx)
		if err != nil {
			return err
		}
	}
}
