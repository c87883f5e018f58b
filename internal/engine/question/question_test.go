package question

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/mcpdfa/mcpdfa/generate"
	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/testkit/brute"
	"github.com/mcpdfa/mcpdfa/internal/testkit/effort"
	"github.com/mcpdfa/mcpdfa/internal/testkit/fixture"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
	"github.com/mcpdfa/mcpdfa/verify"
)

const ample = 1 << 30

var errStop = errors.New("stop")

// A puzzle is a sample and a PDFA of at most k states that agrees with it.
type puzzle struct {
	tree  *sample.Tree
	known *pdfa.PDFA
	k     int
}

// puzzles returns the late stages of an interview about a random automaton, in which
// alternatives are scarce, and the whole interview without each one of a few answers.
func puzzles(t *testing.T, shape generate.Shape, k, seed int) (list []puzzle) {
	t.Helper()
	if testing.Short() {
		t.Skip("slow under the race detector, and all on one goroutine")
	}
	truth, err := generate.Automaton(shape, uint64(seed))
	if err != nil {
		t.Fatal(err)
	}
	s := &sample.Sample{Alphabet: truth.Alphabet}
	for {
		list = append(list, puzzle{fixture.Tree(t, s), truth, k})
		q, err := Next(t.Context(), list[len(list)-1].tree, truth, Limits{k, ample}, nil)
		if err != nil {
			t.Fatal(err)
		}
		if q == nil {
			break
		}
		s = s.With(q.Pair[0], truth.Order().Relate(truth.RankOf(q.Pair[0]), truth.RankOf(q.Pair[1])), q.Pair[1])
	}
	list = list[max(0, len(list)-3):]
	for _, i := range rand.New(rand.NewPCG(uint64(seed), 0)).Perm(s.Len())[:min(s.Len(), 4)] {
		list = append(list, puzzle{fixture.Tree(t, s.Without([]int{i})), truth, k})
	}
	return list
}

// tinyPuzzles are within the reach of brute force.
func tinyPuzzles(t *testing.T, seeds int) (list []puzzle) {
	t.Helper()
	for seed := range seeds {
		states := 1 + seed%4
		k := min(4, states+seed/4%3)
		list = append(list, puzzles(t, generate.Shape{States: states, Ranks: min(states, 2+seed%3), Symbols: 2 - seed%5/4}, k, seed)...)
	}
	return list
}

func (p puzzle) hasAlternative() bool {
	for table, order := range brute.Models(p.tree.Sample, p.k) {
		m := pdfa.FromPreorder(p.known.Alphabet, slices.Collect(slices.Chunk(table.Next, table.Symbols)), func(p, q pdfa.State) bool {
			return order.Relate(p, q) == pdfa.Better || order.Relate(p, q) == pdfa.Indifferent
		})
		if d, _ := pdfa.Distinguish(p.known, m); d != nil {
			return true
		}
	}
	return false
}

func (p puzzle) builder(t *testing.T) *builder {
	t.Helper()
	d, err := newBuilder(t.Context(), p.tree, p.known, Limits{p.k, ample})
	if err != nil || d.basis() == nil {
		t.Fatal(err)
	}
	return d
}

func (p puzzle) findAlternative(t *testing.T) *pdfa.PDFA {
	t.Helper()
	d := p.builder(t)
	return d.findAlternative(d.diveWork())
}

func (p puzzle) checkFits(t *testing.T, m *pdfa.PDFA) {
	t.Helper()
	if err := verify.Consistent(p.tree.Sample, m); err != nil || m.States() > p.k {
		t.Fatalf("%+v does not fit in %d states: %v", m, p.k, err)
	}
}

func (p puzzle) checkAlternative(t *testing.T, alternative *pdfa.PDFA, exists bool) {
	t.Helper()
	if (alternative != nil) != exists {
		t.Fatalf("got the alternative %+v of %+v within %d states", alternative, p.known, p.k)
	}
	if exists {
		p.checkFits(t, alternative)
		if d, _ := pdfa.Distinguish(p.known, alternative); d == nil {
			t.Fatalf("the alternative %+v is equivalent", alternative)
		}
	}
}

// The committee finds most alternatives first, so each exact search is tested without it.
func TestExactSearchesAgainstBruteForce(t *testing.T) {
	count := map[bool]int{}
	for _, p := range tinyPuzzles(t, effort.Pick(10, 24)) {
		exists := p.hasAlternative()
		count[exists]++
		p.checkAlternative(t, p.findAlternative(t), exists)
		for _, budget := range []pace.Work{1, 300} { // it takes many rounds, and turns of the merge search
			p.checkAlternative(t, p.builder(t).findAlternative(budget), exists)
		}
		listed, _ := p.builder(t).listFamilies(math.MaxInt64)
		p.checkAlternative(t, listed, exists)
	}
	if count[true] < 8 || count[false] < 8 {
		t.Errorf("too one-sided: %v", count)
	}
}

func TestExactSearchesAgreeBeyondBruteForce(t *testing.T) {
	for seed := range effort.Pick(6, 24) {
		shape := generate.Shape{States: 3 + seed%4, Ranks: 2 + seed%2, Symbols: 2}
		for _, p := range puzzles(t, shape, shape.States+seed/4%3, seed) {
			if listed, sure := p.builder(t).listFamilies(100 * pace.Slice); sure {
				p.checkAlternative(t, p.findAlternative(t), listed != nil)
			}
		}
	}
}

func TestSearchesAreUnsureWhenOutOfBudget(t *testing.T) {
	for _, p := range tinyPuzzles(t, 12) {
		exists := p.findAlternative(t) != nil
		for budget := pace.Work(0); budget < 1e5; budget = 3*budget + 10 {
			if alternative, sure := p.builder(t).listFamilies(budget); sure {
				p.checkAlternative(t, alternative, exists)
			}
			d := p.builder(t)
			r := &deviationSearch{builder: d, ranks: d.hypothesis.Order(), budget: budget, turn: math.MaxInt64 / 2}
			if r.search(0) || r.putOff == 0 {
				p.checkAlternative(t, r.alternative, exists)
			}
		}
	}
}

// stopAfter returns a context that ends once so much work has been reported.
func stopAfter(t *testing.T, budget pace.Work) context.Context {
	t.Helper()
	ctx, cancel := context.WithCancelCause(t.Context())
	t.Cleanup(func() { cancel(nil) })
	return pace.Metered(ctx, func(work pace.Work) {
		budget -= work
		if budget < 0 {
			cancel(errStop)
		}
	})
}

func (p puzzle) checkNext(t *testing.T, q *Question, exists bool) {
	t.Helper()
	if (q != nil) != exists {
		t.Fatalf("got the question %+v about %+v within %d states", q, p.known, p.k)
	}
	if !exists {
		return
	}
	var answers [2]pdfa.Relation
	for i, m := range q.Witnesses {
		p.checkFits(t, m)
		answers[i] = m.Order().Relate(m.RankOf(q.Pair[0]), m.RankOf(q.Pair[1]))
	}
	if answers[0] == answers[1] {
		t.Fatalf("the witnesses agree on %v", q.Pair)
	}
}

func TestALimitIsNeverAProof(t *testing.T) {
	var stops, shortages int
	for _, p := range tinyPuzzles(t, 12) {
		exists := p.hasAlternative()
		for budget := pace.Work(0); ; budget += budget/2 + reportWork {
			q, err := Next(stopAfter(t, budget), p.tree, p.known, Limits{p.k, ample}, nil)
			if !errors.Is(err, errStop) {
				p.checkNext(t, q, exists)
				break
			}
			stops++
		}
		for states := range p.k + 1 { // the memory runs out as each state is added
			q, err := Next(t.Context(), p.tree, p.known, Limits{p.k, draftBytes(p.tree, states)}, nil)
			if errors.Is(err, pace.ErrMemory) {
				shortages++
			} else {
				p.checkNext(t, q, exists)
			}
		}
	}
	if stops < 300 || shortages < 100 {
		t.Errorf("only %d stops and %d shortages", stops, shortages)
	}
}

// With little budget the merge search takes part, and a stop may fall in its turn.
func TestAStoppedSearchForAnAlternativeSaysSo(t *testing.T) {
	var stops int
	for _, p := range tinyPuzzles(t, 12) {
		exists := p.findAlternative(t) != nil
		for budget := pace.Work(0); budget < 20*reportWork; budget += reportWork {
			d := p.builder(t)
			d.ctx = stopAfter(t, budget)
			if alternative := d.findAlternative(1); d.err == nil {
				p.checkAlternative(t, alternative, exists)
			} else {
				stops++
			}
		}
	}
	if stops < 100 {
		t.Errorf("only %d stops", stops)
	}
}

func TestAStoppedMergeSearchIsUnsure(t *testing.T) {
	for _, p := range tinyPuzzles(t, 12) {
		exists := p.findAlternative(t) != nil
		for limit := int64(0); limit < 1e5; limit = 3*limit + 10 {
			stopped, short := p.builder(t), p.builder(t)
			stopped.ctx, short.maxMemory = stopAfter(t, pace.Work(limit)), draftBytes(p.tree, len(short.states))+limit
			for _, d := range []*builder{stopped, short} {
				if alternative, sure := d.listFamilies(math.MaxInt64); sure {
					p.checkAlternative(t, alternative, exists)
				}
			}
		}
	}
}

func TestGuessesAgainstBruteForce(t *testing.T) {
	for seed := range 150 {
		s := brute.Tiny(seed)
		tree, err := s.Tree()
		if err != nil || s.Labelled {
			continue
		}
		minimum, k := brute.Minimum(s), brute.Reach(s)
		m := Guess(t.Context(), tree, Limits{k, ample})
		if (m == nil) != (minimum > k) || m != nil && m.States() != minimum {
			t.Fatalf("seed %d: guessed %+v, but the minimum is %d", seed, m, minimum)
		}
		if m != nil {
			p := puzzle{tree, m, min(minimum+seed%2, k)}
			p.checkFits(t, m)
			p.checkAlternative(t, p.findAlternative(t), p.hasAlternative())
		}
	}
}
