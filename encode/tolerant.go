package encode

import (
	"context"
	"errors"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/engine/cores"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
	"github.com/mcpdfa/mcpdfa/sat"
)

// A Tolerant formula asks for a PDFA of at most k states that breaks at most so
// many entries of a sample, which may contradict itself. Any ~ may be among the
// broken ones, so each comparison is stated by itself, with a variable that
// excuses it, and a counter limits the excuses. For labelled words it asks for a
// DFA, with a variable for each state that says whether it accepts.
//
// It starts without entries, and adds those that a solution breaks.
type Tolerant struct {
	words
	errors int
	over   []sat.Lit // over[n]: the excuses so far weigh more than n
	groups [][]int   // repeats of one entry, shortest words first
	stated []bool    // by group
	count  int       // of stated groups

	// Best is the solution so far that broke fewest entries, and BestErrors their
	// number. It may be more than is allowed.
	Best       *pdfa.PDFA
	BestErrors int
}

// entryWork is what it takes to try a model on an entry.
const entryWork = 100

// NewTolerant starts the formula in out.
func NewTolerant(ctx context.Context, s *sample.Sample, k, maxErrors int, out sat.Adder, opts Options) (*Tolerant, error) {
	t := &Tolerant{words: newWords(ctx, s, k, out, opts), errors: min(maxErrors, s.Len())}
	if t.err != nil {
		return nil, t.err
	}
	t.breadthFirst(t.y)
	t.newRanks()
	t.over = slices.Repeat([]sat.Lit{never}, t.errors)
	contradictions := cores.New(s, nil)
	t.groups = contradictions.Groups
	t.stated = make([]bool, len(t.groups))
	if t.errors > 0 && t.err == nil {
		_, t.err = contradictions.Floor(ctx, t.errors)
	}
	// For each of some disjoint contradictions: ⋁ excuse.
	// That follows anyway, but a solver would rediscover it for every colouring.
	for _, core := range contradictions.Cores {
		var excuses []sat.Lit
		for _, g := range core {
			excuses = append(excuses, t.state(g))
		}
		t.add(excuses...)
	}
	return t, t.err
}

// DFA starts in out the direct formula for a DFA of at most k states that
// agrees with a labelled sample. It does not pass through the reduction.
func DFA(ctx context.Context, s *sample.Sample, k int, out sat.Adder, opts Options) (Refiner, error) {
	if !s.Labelled {
		return nil, errors.New("the sample has comparisons, not labelled words")
	}
	return NewTolerant(ctx, s, k, 0, out, opts)
}

// excuse returns a literal that costs weight errors if it is true, by a sequential counter:
//
//	over[n] → over'[n]     excuse ∧ over[n-weight] → over'[n]     ¬(excuse ∧ over[errors-weight])
func (t *Tolerant) excuse(weight int) sat.Lit {
	if weight > t.errors || !t.reserve(2*float64(t.errors)) {
		return never
	}
	excuse, next := t.fresh(), t.freshRow(t.errors)
	before := func(n int) sat.Lit {
		if n < 0 {
			return always
		}
		return t.over[n]
	}
	for n := range next {
		t.add(-before(n), next[n])
		t.add(-excuse, -before(n-weight), next[n])
	}
	t.add(-excuse, -before(t.errors-weight))
	t.over = next
	return excuse
}

// state adds the clauses for a group of entries, and returns its excuse.
func (t *Tolerant) state(g int) sat.Lit {
	excuse := t.excuse(len(t.groups[g]))
	t.stated[g] = true
	t.count++
	t.satisfied(t.groups[g][0], excuse)
	return excuse
}

// Refine returns the model that a satisfying assignment stands for if it breaks
// few enough entries. Otherwise it states some that it breaks, and returns nil.
func (t *Tolerant) Refine(a sat.Assignment) (*pdfa.PDFA, error) {
	m := t.decode(a, t.sample, t.k)
	order, broken, missing := m.Order(), 0, []int{}
	for g, group := range t.groups {
		if t.sample.Breaks(m, order, group[0]) {
			broken += len(group)
			if !t.stated[g] {
				missing = append(missing, g)
			}
		}
		t.spend(entryWork)
	}
	if t.Best == nil || broken < t.BestErrors {
		t.Best, t.BestErrors = m, broken
	}
	switch {
	case broken <= t.errors:
		return m, nil
	case len(missing) == 0:
		return nil, errAssignment
	}
	for _, g := range missing[:min(len(missing), batch(t.count)+t.errors)] {
		t.state(g)
	}
	return nil, t.err
}
