package local

import (
	"context"
	"math/rand/v2"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// AnnealTask makes one run of annealing that expects a task behind long words: most transitions are loops, and some symbols are idle.
// It starts from loops alone, and charges a price for each other transition. Half of the runs go on from a good table instead, if there is one.
// Milestones find most tasks sooner, but not those in which many symbols stand for the same event.
func (d *Data) AnnealTask(ctx context.Context, good Table, rng *rand.Rand) (Table, error) {
	const (
		states      = 14     // enough for a usual task with some to spare; above 16 each step takes two shuffles
		spare       = 4      // the most states that are added to a good table
		discount    = 0.6    // the most that is then taken off the price: with less, rare details are never added, and with more, noise is
		partSymbols = 60_000 // about a thousand long runs; more would slow each pass and tell little more
	)
	short, err := d.guessIdle(ctx, good, rng)
	if err != nil {
		return nil, err
	}
	labels, err := short.Labels(ctx)
	if err != nil {
		return nil, err
	}
	start := Table{}.Padded(states, d.Symbols())
	schedule := Schedule{Sweeps: 2 * shortRun, Heat: 1, Price: TaskPrice}
	if len(good) > 1 && len(good) < MaxAnnealed && rng.IntN(2) == 0 {
		grown := min(len(good)+1+rng.IntN(spare), MaxAnnealed)
		start = good.Padded(max(states, grown), d.Symbols())
		schedule.Price *= 1 - discount*rng.Float64()
	}
	return labels.Shortest(partSymbols).Anneal(ctx, start, schedule, rng)
}

// Task anneals a task, and repairs it to a model of at most high states if it is nearly right.
func (s *Seeker) Task(ctx context.Context, high int) (*pdfa.PDFA, error) {
	const (
		movePrice   = 3  // the entries that a transition must mend to be better than a loop; with fewer, noise is kept
		nearlyRight = 20 // a table that breaks more than one entry in so many is not worth repairing
		spare       = 4  // the most states that are taken away before the repair, or added in a short run
	)
	var spent pace.Work
	t, err := s.data.AnnealTask(pace.Metered(ctx, func(work pace.Work) { spent += work }), s.closest, s.rng)
	if err != nil {
		return nil, err
	}
	s.part, err = s.data.IdleIn(ctx, t)
	if err != nil {
		return nil, err
	}
	w := s.part.Walk(t, s.rng)
	if cost := w.brokenWeight + movePrice*t.moves(); s.closest == nil || cost <= s.closestCost {
		s.closest, s.closestCost = t, cost
	}
	if w.brokenWeight*nearlyRight > w.weight || w.states > high+spare {
		return nil, w.pause(ctx)
	}
	// Entries that no small task explains need states of their own, so runs get larger as they fail.
	s.runs++
	length := pace.Luby(s.runs)
	states := min(w.states+s.rng.IntN(spare*length), high)
	for w.states < states {
		w = w.Grow()
	}
	for err == nil && w.states > states {
		w, err = w.Prune(ctx)
	}
	if err != nil {
		return nil, err
	}
	return s.complete(ctx, s.part, w, spent/2*pace.Work(length))
}
