package local

import (
	"context"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// A Seeker looks for models that break no entry. Each of its methods makes one run, which may find no model.
// Runs get longer as they fail. They work on a part of the sample, and add the entries that their
// model breaks, as in counterexample-guided synthesis. A model that is returned with a stop is consistent too.
type Seeker struct {
	data *Data
	part *Data // the entries that runs work on
	rng  *rand.Rand
	runs int // since the last model

	closest     Table // the best that Task has met
	closestCost int
}

// NewSeeker returns a seeker whose runs are the same every time for the same seed.
func NewSeeker(d *Data, seed uint64) *Seeker {
	return &Seeker{data: d, rng: rand.New(rand.NewPCG(1, seed))}
}

// randomStart begins a run with a table of between low and high states, and returns the run's relative length.
func (s *Seeker) randomStart(low, high int) (Table, float64) {
	const (
		leastSymbols, perTransition = 6000, 100 // steps in the part: fewer cannot decide a transition, and more slow each pass
		renewal                     = 16        // runs between two fresh parts; a part keeps growing by counterexamples to failed models
	)
	s.runs++
	// States to spare make a model much easier to find, so the size rises slowly from the lower bound.
	top := min(high, low+2+low*bits.Len(uint(s.runs))/4)
	states := top - s.rng.IntN(max(top-low, 0)/2+1)
	if s.part == nil || s.part.sample != s.data.sample || s.runs%renewal == 0 {
		s.part = s.data.Shortest(max(leastSymbols, perTransition*states*s.data.Symbols()))
	}
	return RandomTable(states, s.data.Symbols(), s.rng), float64(pace.Luby(s.runs))
}

// shortRun is the sweeps of most runs. Shorter ones end before a shape has formed, and longer ones find less than a fresh start.
const shortRun = 15

// Anneal lowers the entropy of a random table of between low and high states, and repairs what is left.
func (s *Seeker) Anneal(ctx context.Context, low, high int) (*pdfa.PDFA, error) {
	start, length := s.randomStart(low, high)
	labels, err := s.part.Labels(ctx)
	if err != nil {
		return nil, err
	}
	var spent pace.Work
	metered := pace.Metered(ctx, func(work pace.Work) { spent += work })
	t, err := labels.Anneal(metered, start, Schedule{Sweeps: shortRun * length, Heat: 1}, s.rng)
	if err != nil {
		return nil, err
	}
	return s.complete(ctx, s.data, s.part.Walk(t.Padded(len(start), s.data.Symbols()), s.rng), spent/2)
}

// Shrink takes a state from a model that has two or more, and repairs the damage.
func (s *Seeker) Shrink(ctx context.Context, m *pdfa.PDFA) (*pdfa.PDFA, error) {
	const partSymbols = 100_000 // a run from a model makes few moves, so it can afford many words
	s.runs++
	d, err := s.data.IdleIn(ctx, m.Next)
	if err != nil {
		return nil, err
	}
	if s.part == nil || s.part.sample != d.sample {
		s.part = d.Shortest(partSymbols)
	}
	w, length := s.part.From(m, s.rng), pace.Luby(s.runs)
	w, err = w.remove(ctx, w.lightState())
	if err != nil {
		return nil, err
	}
	return s.complete(ctx, d, w, 10*pace.Millisecond*pace.Work(length))
}

// complete repairs a walk on the part. Each time that succeeds, the part gains entries of the whole sample that
// the model breaks, until there are none. Package subset does the same for the exact engines, but builds a tree of classes each time.
func (s *Seeker) complete(ctx context.Context, whole *Data, w *Walk, work pace.Work) (*pdfa.PDFA, error) {
	for {
		repaired, err := w.repair(ctx, work)
		if !repaired {
			return nil, err
		}
		more := s.counterexamples(whole, w)
		if len(more) == 0 {
			s.runs = 0
			w, err = whole.From(w.Model(), s.rng).Trim(ctx)
			return w.Model(), err
		}
		s.part = whole.with(slices.Concat(s.part.entries, more))
		t := w.Table()
		if !whole.paired {
			t, err = s.part.Anneal(ctx, t, Schedule{Sweeps: shortRun, Heat: 0.5}, s.rng) // cool, to keep the shape
			if err != nil {
				return nil, err
			}
		}
		unpaid := w.work + pace.Work(50*s.part.Size())
		w = s.part.Walk(t.Padded(w.states, whole.Symbols()), s.rng)
		w.work += unpaid
	}
}

// counterexamples returns the shortest entries that a walk breaks, enough to add an eighth to the part.
func (s *Seeker) counterexamples(whole *Data, w *Walk) (broken []entry) {
	room := len(s.part.nodes) / 8
	for _, e := range whole.entries {
		if s.part == whole || room < 0 {
			break
		}
		if w.answersOf(w.run(0, w.word(e.left)))[w.run(0, w.word(e.right))] != e.answer {
			broken = append(broken, e)
			room -= w.length(e)
		}
	}
	return broken
}
