package local

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// A Walk is a table of transitions that is being improved. State 0 is the initial one.
type Walk struct {
	*table
	*tally
	states int
	rng    *rand.Rand
	ranks  *ranks // nil while annealing has left them behind
	spent  pace.Work
}

// Bytes estimates the memory that a walk of so many states takes, with its data,
// on a sample of so many prefixes.
func Bytes(s *sample.Sample, prefixes, states int) int64 {
	k, cells := int64(states), int64(2)
	if s.Ratings != nil {
		cells = int64(len(s.Ratings.Values))
	} else if !s.Labelled {
		cells = 4 * k
	}
	return 100*int64(prefixes+s.Len()) + k*(64+40*int64(len(s.Alphabet))+32*cells)
}

// Bytes is the function Bytes for this sample.
func (d *Data) Bytes(states int) int64 { return Bytes(d.sample, len(d.nodes), states) }

// Random starts a walk from a random table.
func (d *Data) Random(states int, rng *rand.Rand) *Walk {
	next := make([]pdfa.State, states*len(d.sample.Alphabet))
	for i := range next {
		next[i] = pdfa.State(rng.IntN(states))
	}
	return d.start(states, next, rng)
}

// From starts a walk from the transitions of a model whose initial state is 0.
func (d *Data) From(m *pdfa.PDFA, rng *rand.Rand) *Walk {
	w := d.start(m.States(), slices.Concat(m.Next...), rng)
	if d.paired {
		w.ranks = ranksOf(w.tally, m)
	}
	return w
}

func (d *Data) start(states int, next []pdfa.State, rng *rand.Rand) *Walk {
	t := newTable(d, next)
	return &Walk{table: t, tally: newTally(d, states, t), states: states, rng: rng}
}

// On returns a walk from the same table on other entries of the sample.
func (w *Walk) On(d *Data) *Walk { return d.start(w.states, slices.Clone(w.next), w.rng) }

// States returns the size of the table, of which some states may be out of reach.
func (w *Walk) States() int { return w.states }

// pause reports the work done, once there is enough of it, and says whether to stop.
func (w *Walk) pause(ctx context.Context) error {
	work := w.table.work
	if work < pace.Slice/4 {
		return nil
	}
	w.table.work, w.spent = 0, w.spent+work
	return pace.Spend(ctx, work)
}

// Spent returns the work done so far.
func (w *Walk) Spent() pace.Work { return w.spent + w.table.work }

// other returns a random state that is not q. There must be one.
func (w *Walk) other(q pdfa.State) pdfa.State {
	p := pdfa.State(w.rng.IntN(w.states - 1))
	if p >= q {
		p++
	}
	return p
}

// breaksFrom runs an entry's words from a state, and reports whether the ranks then break it.
func (w *Walk) breaksFrom(q pdfa.State, e entry) bool {
	right := pdfa.State(0)
	if w.paired {
		right = w.run(q, w.word(e.right))
	}
	return w.ranks.of(w.run(q, w.word(e.left)))[right] != e.answer
}

// Model returns the automaton, with the ranks that suit it best as far as a greedy search can tell.
// It may have states that are out of reach.
func (w *Walk) Model() *pdfa.PDFA {
	s, r, next := w.sample, w.ranked(), make([][]pdfa.State, w.states)
	for q := range next {
		next[q] = slices.Clone(w.next[q*w.symbols:][:w.symbols])
	}
	switch {
	case w.paired:
		return pdfa.FromPreorder(s.Alphabet, next, r.atLeast)
	case s.Labelled:
		accepts := make([]bool, w.states)
		for q := range accepts {
			accepts[q] = r.says[q] == 1
		}
		return pdfa.NewDFA(s.Alphabet, 0, next, accepts)
	}
	ordered := !s.Ratings.Incomparable()
	return pdfa.FromPreorder(s.Alphabet, next, func(p, q pdfa.State) bool { return r.says[p] == r.says[q] || ordered && r.says[p] < r.says[q] })
}

func (w *Walk) ranked() *ranks {
	if w.ranks == nil {
		w.ranks = fitRanks(w.tally, w.states)
	}
	return w.ranks
}
