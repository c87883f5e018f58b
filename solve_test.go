package mcpdfa_test

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"strconv"
	"strings"
	"testing"

	"go.uber.org/goleak"

	"github.com/mcpdfa/mcpdfa"
	"github.com/mcpdfa/mcpdfa/generate"
	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/portfolio"
	"github.com/mcpdfa/mcpdfa/internal/testkit/brute"
	"github.com/mcpdfa/mcpdfa/internal/testkit/effort"
	"github.com/mcpdfa/mcpdfa/internal/testkit/fixture"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/rpni"
	"github.com/mcpdfa/mcpdfa/sample"
	"github.com/mcpdfa/mcpdfa/sample/format"
	"github.com/mcpdfa/mcpdfa/sat"
	"github.com/mcpdfa/mcpdfa/verify"
)

func TestMain(m *testing.M) {
	portfolio.Strict = true
	goleak.VerifyTestMain(m)
}

var engines = []mcpdfa.Engine{mcpdfa.Auto, mcpdfa.SAT, mcpdfa.Search}

// seeds returns how many of n seeds to try in this run.
func seeds(n int) int { return effort.Pick(n/5, n) }

// minimum solves a sample, and checks all that can be checked without knowing the answer.
func minimum(t testing.TB, s *sample.Sample, opts mcpdfa.Options) *pdfa.PDFA {
	t.Helper()
	r, err := mcpdfa.Solve(t.Context(), s, opts)
	if err != nil || r.Outcome != mcpdfa.Minimal || r.LowerBound != r.Model.States() || verify.Consistent(s, r.Model) != nil {
		t.Fatalf("%s: got %+v, %v", opts.Engine, r, err)
	}
	return r.Model
}

func draw(t testing.TB, shape generate.Shape, opts generate.Options) *sample.Sample {
	t.Helper()
	m, err := generate.Automaton(shape, opts.Seed)
	if err != nil {
		t.Fatal(err)
	}
	s, err := generate.Sample(t.Context(), m, opts)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestAgainstBruteForce(t *testing.T) {
	kinds := map[string]int{}
	for seed := range seeds(800) {
		s := brute.Tiny(seed)
		want, reach := brute.Minimum(s), brute.Reach(s)
		if _, err := mcpdfa.Solve(t.Context(), s, mcpdfa.Options{}); errors.As(err, new(*sample.Contradiction)) {
			if kinds["contradictory"]++; want <= reach {
				t.Fatalf("seed %d has a model of %d states, but: %v", seed, want, err)
			}
			continue
		}
		kinds[fmt.Sprint("minimum ", want)]++
		kinds[fmt.Sprint("symbols ", len(s.Alphabet))]++
		kinds[fmt.Sprint("entries ", s.Len())]++
		for _, engine := range engines {
			if got := minimum(t, s, mcpdfa.Options{Engine: engine}).States(); min(got, reach+1) != want {
				t.Fatalf("seed %d, %s: %d states, want %d", seed, engine, got, want)
			}
			k := 1 + seed%reach
			r, err := mcpdfa.Solve(t.Context(), s, mcpdfa.Options{Engine: engine, MaxStates: k})
			if err != nil || (r.Outcome == mcpdfa.Impossible) != (k < want) || k >= want && r.Model.States() > k {
				t.Fatalf("seed %d, %s, k = %d: got %+v, %v; the minimum is %d", seed, engine, k, r, err, want)
			}
		}
	}
	for _, kind := range []string{"contradictory", "minimum 1", "minimum 4", "symbols 1", "symbols 3", "entries 0"} {
		if kinds[kind] == 0 {
			t.Errorf("no sample of the kind %q", kind)
		}
	}
}

func TestEnginesAgreeOnEveryFamily(t *testing.T) {
	for name, family := range map[string]struct {
		shape generate.Shape
		opts  generate.Options
	}{
		"dense":  {generate.Shape{States: 10, Symbols: 2, DFA: true}, generate.Options{Words: 400, Labelled: true}},
		"sparse": {generate.Shape{States: 8, Symbols: 2, DFA: true}, generate.Options{Words: 22, Labelled: true}},
		"poset":  {generate.Shape{States: 9, Ranks: 5, Symbols: 2}, generate.Options{Words: 60, Comparisons: 5}},
		"wide":   {generate.Shape{States: 6, Ranks: 4, Symbols: 5}, generate.Options{Words: 100, Comparisons: 6}},
		"few":    {generate.Shape{States: 8, Ranks: 4, Symbols: 2}, generate.Options{Words: 18, Comparisons: 1}},
		"strict": {generate.Shape{States: 5, Ranks: 4, Symbols: 2}, generate.Options{Words: 70, Comparisons: 2, StrictOnly: true}},
	} {
		for seed := range seeds(20) {
			family.opts.Seed, family.opts.Stop, family.opts.MaxLength = uint64(seed), 0.2, 9
			s := draw(t, family.shape, family.opts)
			bySearch, bySAT := minimum(t, s, mcpdfa.Options{Engine: mcpdfa.Search}), minimum(t, s, mcpdfa.Options{Engine: mcpdfa.SAT})
			if bySearch.States() != bySAT.States() || bySAT.States() > family.shape.States {
				t.Errorf("%s, seed %d: %d states by search, %d by SAT", name, seed, bySearch.States(), bySAT.States())
			}
		}
	}
}

func TestKnownMinima(t *testing.T) {
	for _, known := range fixture.Minima(t) {
		garden, s := strings.Contains(known.Name, "garden"), fixture.Sample(t, known.Name)
		for _, engine := range engines {
			if (garden || engine == mcpdfa.Auto && effort.Full()) && minimum(t, s, mcpdfa.Options{Engine: engine}).States() != known.Minimum {
				t.Errorf("%s, %s: not %d states", known.Name, engine, known.Minimum)
			}
		}
	}
}

func TestExternalSolvers(t *testing.T) {
	for _, name := range []string{"cadical", "picosat"} {
		t.Run(name, func(t *testing.T) {
			fixture.Need(t, name)
			solver, err := sat.External(name)
			if err != nil {
				t.Fatal(err)
			}
			for file, want := range map[string]int{"running-example.pref": 4, "samples/garden-60x1.pref": 6, "samples/poset-3.pref": 16} {
				if got := minimum(t, fixture.Sample(t, file), mcpdfa.Options{Engine: mcpdfa.SAT, Solver: solver}).States(); got != want {
					t.Errorf("%s: %d states, want %d", file, got, want)
				}
			}
		})
	}
}

// A fakeSolver always fails.
type fakeSolver struct{ err error }

func (fakeSolver) Add(...sat.Lit) {}

func (f fakeSolver) Solve(context.Context) (sat.Assignment, bool, error) { return nil, false, f.err }

func TestAFailingSolverIsAnError(t *testing.T) {
	broken := errors.New("broken")
	for _, opts := range []mcpdfa.Options{{Engine: mcpdfa.SAT}, {Jobs: 1}, {Jobs: 2}} {
		opts.Solver = func() sat.Solver { return fakeSolver{broken} }
		if r, err := mcpdfa.Solve(t.Context(), fixture.Sample(t, "frontier/sparse-1.txt"), opts); !errors.Is(err, broken) {
			t.Errorf("%+v: got %+v, %v", opts, r, err)
		}
	}
}

func TestAutoBuildsNoNeedlessFormula(t *testing.T) {
	minimum(t, fixture.Sample(t, "samples/garden-200x1.pref"), mcpdfa.Options{Solver: func() sat.Solver {
		t.Error("a solver was made")
		return sat.Embedded()
	}})
}

func TestOneJobIsRepeatable(t *testing.T) {
	s := fixture.Sample(t, "samples/sparse-5.txt")
	solve := func() *mcpdfa.Result {
		r, err := mcpdfa.Solve(t.Context(), s, mcpdfa.Options{Jobs: 1})
		if err != nil {
			t.Fatal(err)
		}
		for i := range r.Attempts {
			r.Attempts[i].Time = 0
		}
		return r
	}
	if first, again := solve(), solve(); !reflect.DeepEqual(first, again) {
		t.Errorf("got %+v, then %+v", first, again)
	}
}

func TestStoppingGivesBounds(t *testing.T) {
	s := fixture.Sample(t, "frontier/sparse-2.txt")
	for _, engine := range engines {
		for _, at := range []int{0, 6} { // before the start, and in the midst
			ctx, cancel := context.WithCancel(t.Context())
			r, err := mcpdfa.Solve(ctx, s, mcpdfa.Options{Engine: engine, Progress: func(p mcpdfa.Progress) {
				if p.K >= at {
					cancel()
				}
			}})
			if err != nil || r.Outcome != mcpdfa.Stopped || !errors.Is(r.Cause, context.Canceled) || r.LowerBound < at ||
				r.LowerBound >= r.Model.States() || verify.Consistent(s, r.Model) != nil {
				t.Errorf("%s at %d: got %+v, %v", engine, at, r, err)
			}
		}
		r, err := mcpdfa.Solve(t.Context(), s, mcpdfa.Options{Engine: engine, MaxMemory: 1000})
		if err != nil || r.Outcome != mcpdfa.Stopped || !errors.Is(r.Cause, mcpdfa.ErrMemory) || verify.Consistent(s, r.Model) != nil {
			t.Errorf("%s without memory: got %+v, %v", engine, r, err)
		}
	}
}

// The paper's main theorem, and its counterpart for the exact solver.
func TestCharacteristicSamplesIdentify(t *testing.T) {
	for seed := range seeds(150) {
		states := 1 + seed%12
		m, err := generate.Automaton(generate.Shape{States: states, Ranks: min(states, 2+seed%5), Symbols: 1 + seed/12%3}, uint64(seed))
		if err != nil {
			t.Fatal(err)
		}
		s := generate.Characteristic(m)
		if conditions, err := verify.Characteristic(t.Context(), s, m); err != nil || !conditions.Hold() {
			t.Fatalf("seed %d: not characteristic: %+v, %v", seed, conditions, err)
		}
		learnt, _ := rpni.Learn(t.Context(), fixture.Tree(t, s), rpni.Options{})
		for _, got := range []*pdfa.PDFA{learnt, minimum(t, s, mcpdfa.Options{}), minimum(t, s, mcpdfa.Options{Engine: mcpdfa.SAT})} {
			if d, err := pdfa.Distinguish(m, got); d != nil || err != nil || got.States() != states {
				t.Fatalf("seed %d: %d states, differing on %+v, %v", seed, got.States(), d, err)
			}
		}
	}
}

func TestManyClasses(t *testing.T) {
	// Binary numerals, each divisible by three better than the next: 6000 classes.
	var b sample.Builder
	word := func(n int64) sample.WordID { return b.Word(strings.Split(strconv.FormatInt(n, 2), "")...) }
	for n := range int64(3000) {
		b.Compare(word(3*n), pdfa.Better, word(3*n+1+n/5%2), 0)
	}
	s := b.Sample()
	for _, engine := range effort.Pick(engines[:1], engines) {
		if got := minimum(t, s, mcpdfa.Options{Engine: engine}).States(); got != 3 {
			t.Errorf("%s: %d states", engine, got)
		}
	}
}

// The chain gives the bound at once, and only the learner can cope with so many classes.
func TestALongChainNeedsNoSearch(t *testing.T) {
	const length = 10_000
	var lines strings.Builder
	for i := range length {
		fmt.Fprintf(&lines, "%d > %d\n", i, i+1)
	}
	ctx, cancel := pace.Limited(t.Context(), 3000*pace.Millisecond, context.Canceled)
	defer cancel()
	r, err := mcpdfa.Solve(ctx, fixture.Parse(t, lines.String()), mcpdfa.Options{Jobs: 1})
	if err != nil || ctx.Err() != nil || r.Outcome != mcpdfa.Minimal || r.LowerBound != length+1 {
		t.Errorf("stopped: %v; error: %v", ctx.Err(), err)
	}
}

func TestAMillionSymbols(t *testing.T) {
	effort.Slow(t)
	s := fixture.Parse(t, strings.Repeat("a", 1_000_000)+" > ε")
	if m, err := rpni.Learn(t.Context(), fixture.Tree(t, s), rpni.Options{}); err != nil || m.States() != 2 {
		t.Errorf("learnt %+v, %v", m, err)
	}
	if got := minimum(t, s, mcpdfa.Options{}).States(); got != 2 {
		t.Errorf("%d states", got)
	}
}

func TestAllMinimaMatchBruteForce(t *testing.T) {
	for seed := range seeds(150) {
		s := brute.Tiny(seed)
		if k := brute.Minimum(s); k <= brute.Reach(s) {
			all, err := mcpdfa.SolveAll(t.Context(), s, 0, mcpdfa.Options{})
			if want := brute.Partitions(s, k); err != nil || !all.Complete || len(all.Models) != want {
				t.Fatalf("seed %d: got %+v, %v; want %d", seed, all, err, want)
			}
			if two, _ := mcpdfa.SolveAll(t.Context(), s, 2, mcpdfa.Options{}); len(two.Models) != min(len(all.Models), 2) || two.Complete != (len(all.Models) <= 2) {
				t.Fatalf("seed %d: with a limit of 2, got %+v", seed, two)
			}
		}
	}
}

func TestTheorem1(t *testing.T) {
	for seed := 4; seed < seeds(400); seed += 5 {
		s := brute.Tiny(seed)
		check, err := mcpdfa.CheckReduction(t.Context(), s, seed%2 == 0, mcpdfa.Options{})
		if !s.HasBothLabels() && errors.Is(err, mcpdfa.ErrOneLabel) {
			continue
		}
		if err != nil || !check.Holds() || check.DFA != nil && min(check.DFA.States(), brute.Reach(s)+1) != brute.Minimum(s) {
			t.Fatalf("seed %d: got %+v, %v", seed, check, err)
		}
	}
}

func BenchmarkLargeGarden(b *testing.B) {
	s, _ := generate.Sample(b.Context(), generate.Garden(), generate.Options{Words: 700, Comparisons: 350})
	var file strings.Builder
	if err := format.Write(&file, s, format.Pref); err != nil {
		b.Fatal(err)
	}
	for b.ReportAllocs(); b.Loop(); {
		minimum(b, fixture.Parse(b, file.String()), mcpdfa.Options{})
	}
}
