package local

import (
	"context"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// Sizes of the first part, in symbols: at least so many, and so many for each
// transition. A run from a model can afford more, as it makes few moves.
const leastPart, partPerTransition, partForShrinking = 6000, 100, 100_000

// A Seeker looks for models that break no entry, in runs of varying length.
type Seeker struct {
	whole, part *Data
	rng         *rand.Rand
	gaits       [2]gait // the usual one, and tempering
}

// A gait is a way to make a run, and what it has cost since it last found a model.
type gait struct {
	tempering bool
	runs      int
	work      pace.Work
}

// NewSeeker returns a seeker whose runs are the same every time for the same seed.
func NewSeeker(d *Data, seed uint64) *Seeker {
	return &Seeker{whole: d, rng: rand.New(rand.NewPCG(1, seed)), gaits: [2]gait{1: {tempering: true}}}
}

// run makes a run in the gait that has failed least. Tempering is dearer, so it gets half as much.
func (s *Seeker) run(ctx context.Context, f func(context.Context, gait) (*pdfa.PDFA, error)) (*pdfa.PDFA, error) {
	g := &s.gaits[0]
	if 2*(s.gaits[1].work+1) < g.work {
		g = &s.gaits[1]
	}
	g.runs++
	m, err := f(pace.Metered(ctx, func(work pace.Work) { g.work += work }), *g)
	if m != nil {
		g.runs, g.work = 0, 0
	}
	return m, err
}

// Fresh makes one run from a random table of between low and high states. It may find no model.
func (s *Seeker) Fresh(ctx context.Context, low, high int) (*pdfa.PDFA, error) {
	return s.run(ctx, func(ctx context.Context, g gait) (_ *pdfa.PDFA, err error) {
		// States to spare make a model much easier to find, so the size creeps up from the lower bound.
		top := min(high, low+2+low*bits.Len(uint(g.runs))/4)
		k := top - s.rng.IntN((top-low)/2+1)
		if s.part == nil || g.runs%16 == 0 { // the part has grown for models that led nowhere
			s.part = s.whole.Shortest(max(leastPart, partPerTransition*k*s.whole.Symbols()))
		}
		w, sweeps := s.part.Random(k, s.rng), 15*float64(pace.Luby(g.runs))
		if g.tempering {
			err = w.Temper(ctx, Cooling{4 * sweeps, 0.6, 0.15})
		} else {
			err = w.Anneal(ctx, Cooling{sweeps, 3, 0.7})
		}
		if err != nil {
			return nil, err
		}
		return s.complete(ctx, w, w.Spent()/2)
	})
}

// Smaller makes one run from a model with a state removed. It may find no model.
func (s *Seeker) Smaller(ctx context.Context, m *pdfa.PDFA) (*pdfa.PDFA, error) {
	return s.run(ctx, func(ctx context.Context, g gait) (*pdfa.PDFA, error) {
		if s.part == nil {
			s.part = s.whole.Shortest(partForShrinking)
		}
		w, err := s.part.From(m, s.rng).Shrink(ctx)
		length := pace.Luby(g.runs)
		if err == nil && g.tempering {
			err = w.Temper(ctx, Cooling{20 * float64(length), 0.3, 0.12})
		}
		if err != nil {
			return nil, err
		}
		return s.complete(ctx, w, 10*pace.Millisecond*pace.Work(length))
	})
}

// complete repairs a walk on the part. Each time that succeeds, the part gains
// entries that the model breaks, until there are none.
func (s *Seeker) complete(ctx context.Context, w *Walk, work pace.Work) (*pdfa.PDFA, error) {
	for {
		if ok, err := w.Repair(ctx, work); !ok {
			return nil, err
		}
		more := s.counterexamples(w)
		if err := w.pause(ctx); err != nil {
			return nil, err
		}
		if len(more) == 0 {
			return w.Model(), nil
		}
		s.part = s.whole.with(slices.Concat(s.part.entries, more))
		w = w.On(s.part)
		w.table.work += pace.Work(50*len(s.part.nodes) + 10*len(s.part.sides))
		if err := w.Anneal(ctx, Cooling{3, 1.5, 0.7}); err != nil {
			return nil, err
		}
	}
}

// counterexamples returns the shortest entries that a walk breaks, enough to add an eighth to the part.
func (s *Seeker) counterexamples(w *Walk) (broken []entry) {
	room := len(s.part.nodes) / 8
	for _, e := range s.whole.entries {
		if s.part == s.whole || room < 0 {
			break
		}
		if w.breaksFrom(0, e) {
			broken, room = append(broken, e), room-w.length(e)
		}
	}
	return broken
}
