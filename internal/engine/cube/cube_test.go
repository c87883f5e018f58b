package cube

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/mcpdfa/mcpdfa/encode"
	"github.com/mcpdfa/mcpdfa/internal/base/memory"
	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/engine/merge"
	"github.com/mcpdfa/mcpdfa/internal/testkit/brute"
	"github.com/mcpdfa/mcpdfa/internal/testkit/effort"
	"github.com/mcpdfa/mcpdfa/internal/testkit/fixture"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
	"github.com/mcpdfa/mcpdfa/sat"
	"github.com/mcpdfa/mcpdfa/verify"
)

func formula(t *testing.T, tree *sample.Tree, k int, opts encode.Options) Start {
	t.Helper()
	e, err := encode.New(t.Context(), tree, opts)
	if err != nil {
		t.Fatal(err)
	}
	return func(ctx context.Context, out sat.Adder) (Formula, error) { return e.Begin(ctx, k, out) }
}

// suffices decides k states, shard by shard if opts has shards, and verifies every model.
func suffices(t *testing.T, tree *sample.Tree, k int, encoding encode.Options, opts Options) (found bool) {
	t.Helper()
	splits := map[uint64]bool{}
	for opts.Shard = 1; opts.Shard <= max(opts.Shards, 1); opts.Shard++ {
		r, err := Decide(t.Context(), formula(t, tree, k, encoding), opts)
		if err != nil {
			t.Fatal(err)
		}
		if r.Model != nil && (r.Model.States() > k || verify.Consistent(tree.Sample, r.Model) != nil) {
			t.Fatalf("a wrong model for k = %d", k)
		}
		found, splits[r.Split] = found || r.Model != nil, true
	}
	if len(splits) != 1 {
		t.Fatalf("the shards have %d splits", len(splits))
	}
	return found
}

// An opaque solver is the embedded one, but not recognised as that.
type opaque struct{ sat.Solver }

func newOpaque() sat.Solver { return opaque{sat.Embedded()} }

func TestEveryAssignmentLiesInExactlyOnePart(t *testing.T) {
	const variables = 6
	rng := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		cubes := []cube{{}}
		for range 8 {
			options := make([]sat.Lit, 2+rng.IntN(3)) // they may repeat or contradict each other
			for i := range options {
				options[i] = sat.Lit((1 + rng.IntN(variables)) * (1 - 2*rng.IntN(2)))
			}
			i := rng.IntN(len(cubes))
			cubes = slices.Replace(cubes, i, i+1, cubes[i].divide(options)...)
		}
		for bits := range 1 << variables {
			fails := func(l sat.Lit) bool { return (bits>>(l.Var()-1)&1 == 1) != (l > 0) }
			holding := slices.DeleteFunc(slices.Clone(cubes), func(c cube) bool { return slices.ContainsFunc(c.lits, fails) })
			if len(holding) != 1 {
				t.Fatalf("assignment %b lies in %d of %v", bits, len(holding), cubes)
			}
		}
	}
}

func TestAgainstBruteForce(t *testing.T) {
	for seed := range effort.Pick(25, 400) {
		s := brute.Tiny(seed)
		tree, err := s.Tree()
		if err != nil {
			continue
		}
		for k, minimum := 1, brute.Minimum(s); k <= brute.Reach(s); k++ {
			for _, opts := range []Options{{Solver: sat.Embedded}, {Solver: sat.Embedded, Jobs: 3, Shards: 3}, {Solver: newOpaque, Jobs: 2, Shards: 1}} {
				if suffices(t, tree, k, encode.Options{Breadth: seed%3 == 0}, opts) != (k >= minimum) {
					t.Fatalf("seed %d, k = %d, %+v: the minimum is %d", seed, k, opts, minimum)
				}
			}
		}
	}
}

// longWords draws a sample from a random automaton. Its words are so long that Refine has to add
// most of them, with suffixes and strides. Seeds cycle through labels, all answers and strict ones, some with an idle symbol.
func longWords(t *testing.T, seed int) *sample.Tree {
	rng := rand.New(rand.NewPCG(uint64(seed), 2))
	alphabet, states := pdfa.Alphabet{"a", "b", "c"}[:2+seed%2], 3+rng.IntN(2)+1-seed%2
	next := make([]int, states*len(alphabet))
	for i := range next {
		next[i] = rng.IntN(states)
	}
	idle := seed%4 == 3
	var b sample.Builder
	b.Declare(alphabet...)
	word := func() (id sample.WordID, state int) {
		w := make(pdfa.Word, 1+rng.IntN(20))
		for i := range w {
			w[i] = pdfa.Symbol(rng.IntN(len(alphabet)))
			if !idle || w[i] > 0 {
				state = next[state*len(alphabet)+int(w[i])]
			}
		}
		return b.Word(alphabet.Names(w)...), state
	}
	for range 40 {
		left, p := word()
		right, q := word()
		switch p, q = p%3, q%3; {
		case seed%3 == 0:
			b.Label(left, p == 0, 0)
			b.Label(right, q == 0, 0)
		case p == q && seed%3 == 1:
			b.Compare(left, pdfa.Indifferent, right, 0)
		case p+q == 3 && seed%3 == 1:
			b.Compare(left, pdfa.Incomparable, right, 0)
		case p < q:
			b.Compare(left, pdfa.Better, right, 0)
		}
	}
	s := b.Sample()
	if idle {
		s, _ = s.WithIdle("a")
	}
	return fixture.Tree(t, s)
}

// minimum returns that of the merge search.
func minimum(t *testing.T, tree *sample.Tree) int {
	searcher, _ := merge.New(tree, merge.Options{})
	for k := 1; ; k++ {
		if m, _ := searcher.Decide(t.Context(), k); m != nil {
			return k
		}
	}
}

func TestAgainstTheSearch(t *testing.T) {
	for seed := range effort.Pick(12, 60) {
		tree := longWords(t, seed)
		k := minimum(t, tree)
		for _, opts := range []Options{{Solver: sat.Embedded, Jobs: 3}, {Solver: sat.Embedded, Shards: 2}} {
			if suffices(t, tree, k-1, encode.Options{}, opts) || !suffices(t, tree, k, encode.Options{}, opts) {
				t.Fatalf("seed %d, %+v: the minimum is %d", seed, opts, k)
			}
		}
	}
}

// CaDiCaL gets the plain formula, so it shares neither the solver nor any deduction with the cubes.
func TestAgainstCaDiCaL(t *testing.T) {
	fixture.Need(t, "cadical")
	cadical, _ := sat.External("cadical")
	for seed := range effort.Pick(1, 12) {
		tree := longWords(t, seed)
		for k := 1; k <= 4; k++ {
			solver := cadical()
			if _, err := encode.Plain(t.Context(), tree.Sample, k, solver, encode.Options{}); err != nil {
				t.Fatal(err)
			}
			_, want, err := solver.Solve(t.Context())
			if err != nil || suffices(t, tree, k, encode.Options{}, Options{Solver: sat.Embedded, Jobs: 2}) != want {
				t.Fatalf("seed %d, k = %d: CaDiCaL says %v, %v", seed, k, want, err)
			}
		}
	}
}

// split is a refutation that takes several splits.
func split(t *testing.T) Start {
	return formula(t, fixture.Tree(t, fixture.Sample(t, "samples/sparse-1.txt")), 7, encode.Options{})
}

func TestOneJobRepeatsItselfAndItsSharesAddUp(t *testing.T) {
	var done float64
	first, _ := Decide(t.Context(), split(t), Options{Solver: sat.Embedded})
	second, err := Decide(pace.Watched(t.Context(), func(share float64) { done += share }), split(t), Options{Solver: sat.Embedded})
	if err != nil || first != second || first.Cubes < 5 || done < 0.999 || done > 1.001 {
		t.Errorf("got %+v and %+v, %v, with shares of %v", first, second, err, done)
	}
}

func TestAStopIsNoRefutation(t *testing.T) {
	tree := fixture.Tree(t, fixture.Sample(t, "samples/sparse-1.txt"))
	const k = 9 // far more work than any limit here
	for i := range effort.Pick(12, 60) {
		opts := Options{Solver: []sat.Factory{sat.Embedded, newOpaque}[i%2], Jobs: 1 + i%3, Shard: 1, Shards: i / 2 % 2}
		ctx, cancel := pace.Limited(t.Context(), pace.Work(i*i)*pace.Slice/4, context.Canceled)
		_, stop := Decide(ctx, formula(t, tree, k, encode.Options{}), opts)
		cancel()
		_, short := Decide(memory.With(t.Context(), memory.New(int64(1+i)<<14)), formula(t, tree, k, encode.Options{}), opts)
		if !errors.Is(stop, context.Canceled) || !errors.Is(short, pace.ErrMemory) {
			t.Fatalf("%d: got %v and %v", i, stop, short)
		}
	}
}

// A scripted solver ignores its clauses, but for counting the unit clauses that come first: those of its cube.
type scripted struct {
	cube, clauses int
	answer        func(ctx context.Context, cube int) error
}

func (s *scripted) Add(clause ...sat.Lit) {
	if len(clause) == 1 && s.cube == s.clauses {
		s.cube++
	}
	s.clauses++
}

func (s *scripted) Solve(ctx context.Context) (sat.Assignment, bool, error) {
	return nil, false, s.answer(ctx, s.cube)
}

// The solver never settles the whole formula, so the idle job has to split it. It refutes every cube but perhaps one.
func TestAnExternalSolverGetsCubesAndMustRefuteEveryOne(t *testing.T) {
	crash := errors.New("the solver crashed")
	for _, want := range []error{nil, crash} {
		var calls atomic.Int64
		answer := func(ctx context.Context, cube int) error {
			if cube == 0 {
				<-ctx.Done()
				return ctx.Err()
			}
			if calls.Add(1) == partsPerJob {
				return want
			}
			return nil
		}
		r, err := Decide(t.Context(), split(t), Options{Jobs: 2, Solver: func() sat.Solver { return &scripted{answer: answer} }})
		if !errors.Is(err, want) || r.Solvers != 2 || want == nil && (r.Cubes != calls.Load() || r.Cubes < 2*partsPerJob) {
			t.Errorf("got %+v, %v, after %d calls", r, err, calls.Load())
		}
	}
}

func TestALostCubeIsNoRefutation(t *testing.T) {
	team := &team{opts: Options{Solver: sat.Embedded}}
	w := team.enlist()
	team.offer(w, []cube{{lits: []sat.Lit{1}}, {lits: []sat.Lit{-1}}})
	team.clauses.Add() // so that every cube that is tried is refuted
	team.waiting = team.waiting[1:]
	team.run(t.Context(), w)
	if err := team.verdict(t.Context()); !errors.Is(err, errLost) || team.refuted != 1 {
		t.Errorf("got %v, after %d refutations", err, team.refuted)
	}
}
