package fit

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/engine/local"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// A start is where a run begins.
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
const slack = 20

// run builds a table with states to spare, since that is easier, and then takes them away.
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
	// Where people had to choose, polishing chases their coin tosses. So the table also counts as it is.
	c, err := f.score(ctx, p.view, table)
	const polishGain = 1.05 // a task's table gains little from it, and on long words it is slow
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

// cool is the heat at which a table keeps its shape.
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
	const perTransition = 400 // symbols: with more, annealing is slow and as good as cold
	labels, err := data.Labels(ctx)
	if err != nil {
		return nil, err
	}
	states, symbols := min(p.states, local.MaxAnnealed), data.Symbols()
	part := labels.Shortest(int(perTransition*math.Sqrt(p.effort)) * states * symbols)
	return part.Anneal(ctx, local.RandomTable(states, symbols, p.rng), local.Schedule{Sweeps: sweeps * p.effort, Heat: 1}, p.rng)
}

// anneal lowers a table's entropy if it can. On comparisons, half of the runs lower
// the broken weight instead, since ranks are estimated poorly where answers are few.
func anneal(ctx context.Context, d *local.Data, table local.Table, s local.Schedule, rng *rand.Rand) (local.Table, error) {
	labels, err := d.Labels(ctx)
	if err != nil {
		return nil, err
	}
	if len(table) <= local.MaxAnnealed && (labels == d || rng.IntN(2) == 0) {
		return labels.Anneal(ctx, table, s, rng)
	}
	w := d.Walk(table, rng)
	const usualHeat = 1.5 // entries
	err = w.Temper(ctx, s.Sweeps, usualHeat*s.Heat)
	return w.Table(), err
}

// descend polishes a walk and takes states from it: down to a size, and further
// while its length stays near the least on the way.
func (f *Fitter) descend(ctx context.Context, v *view, w *local.Walk, down int) error {
	shortest := Candidate{Bits: math.Inf(1)}
	for {
		// A stop shows again in score, which still records how far these came.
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
