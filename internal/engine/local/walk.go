package local

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/model/constraint"
	"github.com/mcpdfa/mcpdfa/internal/model/preorder"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// A Walk is the state of a local search on the number of broken entries: a table, its ranks, and the entries that they break.
// A cell is the pair of states in which two compared words end, or the state of a labelled word.
type Walk struct {
	*paths
	states int
	rng    *rand.Rand

	columns int                     // the cells of each state: one for each state, or just one
	counts  []int                   // by cell and answer: the weight of the entries
	says    []answer                // by cell: what the model answers
	order   preorder.Matrix[answer] // the same as a preorder on the states, if the entries are comparisons
	trial   []answer                // a new row of says for one state
	weights []int                   // by entry
	ends    []pdfa.State            // by word

	broken       []int32 // entries
	place        []int32 // by entry: one more than its index among the broken, or 0
	brokenWeight int
	spent        pace.Work
}

// Bytes estimates the memory that a walk of so many states takes, with its data,
// on a sample of so many prefixes.
func Bytes(s *sample.Sample, prefixes, states int) int64 {
	k := int64(states)
	cells := int64(constraint.Answers(s))
	if constraint.Paired(s) {
		cells *= k
	}
	return 150*int64(prefixes+s.Len()) + k*(64+40*int64(len(s.Alphabet))+32*cells)
}

// Bytes is the function Bytes for this sample.
func (d *Data) Bytes(states int) int64 { return Bytes(d.sample, len(d.nodes), states) }

// Walk starts from a table, with the ranks that suit it best as far as a greedy search can tell.
func (d *Data) Walk(t Table, rng *rand.Rand) *Walk {
	w := d.unranked(t, rng)
	if d.paired {
		w.setOrder(w.greedyOrder().AtLeast)
	}
	w.settle()
	w.checkAll()
	return w
}

// From starts from a model whose initial state is 0.
func (d *Data) From(m *pdfa.PDFA, rng *rand.Rand) *Walk {
	if !d.paired {
		return d.Walk(m.Next, rng)
	}
	w, order := d.unranked(m.Next, rng), m.Order()
	w.setOrder(func(p, q pdfa.State) bool {
		return m.Rank[p] == m.Rank[q] || order.Relate(m.Rank[p], m.Rank[q]) == pdfa.Better
	})
	w.checkAll()
	return w
}

// unranked returns a walk that has yet to be given its ranks, and then to be checked.
func (d *Data) unranked(t Table, rng *rand.Rand) *Walk {
	w := &Walk{paths: newPaths(d, slices.Concat(t...)), states: len(t), rng: rng, columns: 1}
	if d.paired {
		w.columns = w.states
	}
	w.counts = make([]int, w.states*w.columns*d.answers)
	w.says, w.trial = make([]answer, w.states*w.columns), make([]answer, w.columns)
	if d.paired {
		w.order = preorder.Over(w.says, w.states)
	}
	w.weights, w.place = make([]int, len(d.entries)), make([]int32, len(d.entries))
	w.ends = make([]pdfa.State, d.anchor()+1)
	for _, n := range w.nodes {
		if n.word != noWord {
			w.ends[n.word] = n.state
		}
	}
	for i, e := range d.entries {
		w.reweigh(i, e.weight)
	}
	w.work += pace.Work(20*len(d.entries) + len(w.counts) + len(w.ends))
	return w
}

func (w *Walk) checkAll() {
	for i := range w.entries {
		w.check(int32(i))
	}
	w.work += pace.Work(5 * len(w.entries))
}

// check brings the list of broken entries up to date for one.
func (w *Walk) check(i int32) {
	at := w.place[i]
	switch {
	case w.breaks(w.entries[i]) == (at != 0):
	case at == 0:
		w.broken = append(w.broken, i)
		w.place[i] = int32(len(w.broken))
		w.brokenWeight += w.weights[i]
	default:
		last := w.broken[len(w.broken)-1]
		w.broken[at-1] = last
		w.place[last] = at
		w.broken = w.broken[:len(w.broken)-1]
		w.place[i] = 0
		w.brokenWeight -= w.weights[i]
	}
}

// States returns the size of the table, of which some states may be out of reach.
func (w *Walk) States() int { return w.states }

// Table returns a copy of the transitions.
func (w *Walk) Table() Table {
	t := make(Table, w.states)
	for q := range t {
		t[q] = slices.Clone(w.next[q*w.symbols:][:w.symbols])
	}
	return t
}

// pause reports the work done, once there is enough of it, and says whether to stop.
func (w *Walk) pause(ctx context.Context) error {
	if w.work < pace.Slice/4 {
		return nil
	}
	w.spent += w.work
	return w.work.Flush(ctx)
}

// other returns a random state that is not q. There must be one.
func (w *Walk) other(q pdfa.State) pdfa.State {
	p := pdfa.State(w.rng.IntN(w.states - 1))
	if p >= q {
		p++
	}
	return p
}

// Model returns the automaton. It may have states that are out of reach.
func (w *Walk) Model() *pdfa.PDFA {
	if w.paired {
		return pdfa.FromPreorder(w.sample.Alphabet, w.Table(), w.order.AtLeast)
	}
	return constraint.Model(w.sample, w.sample.Alphabet, w.Table(), w.says)
}
