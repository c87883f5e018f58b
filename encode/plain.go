package encode

import (
	"context"

	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
	"github.com/mcpdfa/mcpdfa/sat"
)

// Plain adds to out a formula that is satisfiable exactly when k states suffice,
// and that only restates the definitions: each entry has its own clauses, nothing
// is deduced from the sample, and no symmetry is broken but that the initial state
// is 0. It is slow to solve, and meant for checking. Of opts it takes MaxMemory.
func Plain(ctx context.Context, s *sample.Sample, k int, out sat.Adder, opts Options) (*Legend, error) {
	if err := s.Validate(); err != nil {
		return nil, err
	}
	w := newWords(ctx, s, k, out, opts)
	if w.err != nil {
		return nil, w.err
	}
	w.newRanks()
	for i := 0; i < s.Len() && w.err == nil; i++ {
		w.satisfied(i, never)
	}
	l := &Legend{kind: "plain, with nothing deduced in advance", k: w.k, sample: s, variables: w.variables}
	l.parent = make([]sample.Node, len(w.x))
	l.symbol = make([]pdfa.Symbol, len(w.x))
	for e, v := range w.child {
		l.parent[v], l.symbol[v] = e.from, e.on
	}
	return l, w.err
}

// A words formula describes an automaton of k states, and runs each raw word through it when
// an entry first needs that word. It uses neither classes nor the sample's tree.
type words struct {
	builder
	sample *sample.Sample
	child  map[edge]sample.Node
}

// An edge leads from a prefix to a longer one. They are numbered from the empty word, 0.
type edge struct {
	from sample.Node
	on   pdfa.Symbol
}

func newWords(ctx context.Context, s *sample.Sample, k int, out sat.Adder, opts Options) words {
	// No more states than prefixes are ever needed.
	prefixes := 1
	for _, w := range s.Words {
		prefixes += len(w)
	}
	w := words{builder: newBuilder(ctx, out, max(min(k, prefixes), 1), opts.MaxMemory), sample: s, child: map[edge]sample.Node{}}
	if k < 1 {
		w.add()
	}
	w.y = w.newTransitions(s, w.freeRow)
	if w.err == nil {
		w.x = [][]sat.Lit{w.fixed(0)}
	}
	return w
}

// newRanks makes the variables that rank the states.
func (w *words) newRanks() {
	if w.sample.Labelled {
		w.accepts = w.freshRow(w.k)
	} else {
		w.ge = w.newPreorder(func(_, _ pdfa.State) sat.Lit { return 0 })
	}
}

// colours returns the literals for the state that a word reaches.
func (w *words) colours(id sample.WordID) []sat.Lit {
	v := sample.Node(0)
	for _, a := range w.sample.Words[id] {
		next, ok := w.child[edge{v, a}]
		if !ok {
			if !w.reserve(float64(w.k) * float64(w.k+1)) {
				break
			}
			next = sample.Node(len(w.x))
			w.child[edge{v, a}] = next
			w.x = append(w.x, w.freshRow(w.k))
			w.add(w.x[next]...) // implied, but it lets a solver reason from a word's end
			w.follows(w.x[v], w.y[a], w.x[next])
		}
		v = next
	}
	return w.x[v]
}

// satisfied says that an entry holds unless the excuse is true. A comparison's words are related. For a label:
//
//	x[w][i] → accepts[i], or ¬accepts[i] if w is rejected
func (w *words) satisfied(entry int, excuse sat.Lit) {
	left, right := w.sample.Sides(entry)
	k := float64(w.k)
	if !w.sample.Labelled {
		w.reserve(2 * k * k)
		w.related(w.colours(left), w.sample.Comparisons[entry].Relation, w.colours(right), excuse)
		return
	}
	w.reserve(k)
	for i, x := range w.colours(left) {
		if w.sample.Labels[entry].Accepted {
			w.add(-x, w.accepts[i], excuse)
		} else {
			w.add(-x, -w.accepts[i], excuse)
		}
	}
}
