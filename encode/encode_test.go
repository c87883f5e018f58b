package encode

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/testkit/brute"
	"github.com/mcpdfa/mcpdfa/internal/testkit/fixture"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
	"github.com/mcpdfa/mcpdfa/sat"
	"github.com/mcpdfa/mcpdfa/verify"
)

// A puzzle is a tiny sample with its minimum by brute force.
type puzzle struct {
	tree           *sample.Tree
	minimum, reach int
}

var puzzles []puzzle

func tinyPuzzles(t *testing.T) []puzzle {
	if puzzles == nil {
		// Random samples seldom need a chain through three states.
		samples := []*sample.Sample{fixture.Parse(t, "ε > a\nb > aa\nε | bb\nab ~ a\nba ~ aa"), fixture.Parse(t, "a > b\nc > aa\nb ~ bb\nbb ~ c\nbc | a")}
		for seed := range 400 {
			samples = append(samples, brute.Tiny(seed))
		}
		for _, s := range samples {
			if tree, err := s.Tree(); err == nil {
				puzzles = append(puzzles, puzzle{tree, brute.Minimum(s), brute.Reach(s)})
			}
		}
	}
	return puzzles
}

// right reports whether the whole formula gives the right answer for every k, with a true model.
func (p puzzle) right(t *testing.T, opts Options, omit ...family) bool {
	e, err := New(t.Context(), p.tree, opts)
	if err != nil {
		t.Fatal(err)
	}
	e.omit = omit
	for k := 1; k <= p.reach; k++ {
		solver := sat.Embedded()
		f, err := e.Encode(t.Context(), k, solver)
		if err != nil {
			t.Fatal(err)
		}
		a, satisfiable, _ := solver.Solve(t.Context())
		if satisfiable != (k >= p.minimum) {
			return false
		}
		if satisfiable {
			if m, _ := f.Refine(a); m == nil || m.States() > k || verify.Consistent(p.tree.Sample, m) != nil {
				return false
			}
		}
	}
	return true
}

func TestAgainstBruteForce(t *testing.T) {
	for i, p := range tinyPuzzles(t) {
		if !p.right(t, Options{}) || !p.right(t, Options{Breadth: true}) || !p.right(t, Options{}, "symmetry") {
			t.Fatalf("puzzle %d: %+v", i, p.tree.Sample)
		}
	}
}

func TestPlainAgainstBruteForce(t *testing.T) {
	for seed := range 200 {
		s := brute.Tiny(seed)
		for k, minimum := 0, brute.Minimum(s); k <= brute.Reach(s); k++ {
			solver := sat.Embedded()
			if _, err := Plain(t.Context(), s, k, solver, Options{}); err != nil {
				t.Fatal(err)
			}
			if _, satisfiable, err := solver.Solve(t.Context()); err != nil || satisfiable != (k >= minimum) {
				t.Fatalf("seed %d, k = %d: got %v, %v", seed, k, satisfiable, err)
			}
		}
	}
}

// legendOf returns what each name in the comments stands for.
func legendOf(t *testing.T, l *Legend) map[string]sat.Lit {
	var comments strings.Builder
	if err := l.Write(&comments); err != nil {
		t.Fatal(err)
	}
	names := map[string]sat.Lit{}
	for _, match := range regexp.MustCompile(`(?m)^c (\d+|true) (\w+\[\d.*)$`).FindAllStringSubmatch(comments.String(), -1) {
		names[match[2]] = always
		if n, err := strconv.Atoi(match[1]); err == nil {
			names[match[2]] = sat.Lit(n)
		}
	}
	return names
}

// With the comments alone, a solver's assignment can be read as a model.
func TestLegendDecodesAnAssignment(t *testing.T) {
	const k = 6
	s := fixture.Sample(t, "samples/garden-60x1.pref")
	for _, formula := range []string{"lean", "bfs", "plain"} {
		solver := sat.Embedded()
		e, _ := New(t.Context(), fixture.Tree(t, s), Options{Breadth: formula == "bfs"})
		var names map[string]sat.Lit
		if formula == "plain" {
			legend, _ := Plain(t.Context(), s, k, solver, Options{})
			names = legendOf(t, legend)
		} else {
			f, _ := e.Encode(t.Context(), k, solver)
			names = legendOf(t, f.Legend())
		}
		a, _, _ := solver.Solve(t.Context())
		isTrue := func(name string) bool { return names[name] != 0 && holds(a, names[name]) }
		next := make([][]pdfa.State, k)
		for i := range next {
			next[i] = make([]pdfa.State, len(s.Alphabet))
			for n := range k * len(s.Alphabet) {
				if isTrue(fmt.Sprintf("y[%d][%d][%d]", n/k, i, n%k)) {
					next[i][n/k] = pdfa.State(n % k)
				}
			}
		}
		m := pdfa.FromPreorder(s.Alphabet, next, func(p, q pdfa.State) bool { return isTrue(fmt.Sprintf("ge[%d][%d]", p, q)) })
		for !isTrue(fmt.Sprintf("x[0][%d]", m.Initial)) && m.Initial < k {
			m.Initial++
		}
		if err := verify.Consistent(s, m); err != nil {
			t.Errorf("%s: %v", formula, err)
		}
	}
}

func TestBreadthFirstStrikesNoColour(t *testing.T) {
	e, _ := New(t.Context(), fixture.Tree(t, fixture.Sample(t, "running-example.pref")), Options{Breadth: true})
	f, err := e.Encode(t.Context(), 3, &sat.CNF{})
	if err != nil || f.Refuted() {
		t.Fatalf("refuted in advance, or %v", err)
	}
	for v, row := range f.x[1:] {
		if slices.Contains(row, never) {
			t.Errorf("prefix %d has %v", v+1, row)
		}
	}
}

// "conflicting" is left out throughout, since it repeats consequences of "better" and "apart".
func TestEveryFamilyIsNeeded(t *testing.T) {
	for _, omit := range []family{"coloured", "follows", "complete", "ends", "alike", "better", "apart", "transitive"} {
		needed := false
		for _, p := range tinyPuzzles(t) {
			needed = needed || !p.right(t, Options{}, omit, "conflicting") || !p.right(t, Options{Breadth: true}, omit)
		}
		if !needed {
			t.Errorf("every answer is right without %q", omit)
		}
	}
}

func TestStatingConflictsSavesWork(t *testing.T) {
	work := func(omit ...family) (total pace.Work) {
		ctx := pace.Metered(t.Context(), func(w pace.Work) { total += w })
		e, _ := New(ctx, fixture.Tree(t, fixture.Sample(t, "samples/poset-2.pref")), Options{})
		e.omit = omit
		solver := sat.Embedded()
		f, err := e.Begin(ctx, 15, solver)
		if err != nil {
			t.Fatal(err)
		}
		if m, err := Solve(ctx, f, solver); m != nil || err != nil {
			t.Fatalf("not refuted: %v", err)
		}
		return total
	}
	if with, without := work(), work("conflicting"); with >= without {
		t.Errorf("%d units of work against %d", with, without)
	}
}

// There are 12, 216 and 5248 connected automata of 2, 3 and 4 states over two
// symbols, up to renaming. Breaking symmetry must leave each exactly once.
func TestBreadthFirstNumberingIsUnique(t *testing.T) {
	count := func(k int, omit ...family) (n int) {
		solver := sat.Embedded()
		b := newBuilder(t.Context(), solver, k, 0)
		b.omit = omit
		y := b.newTransitions(&sample.Sample{Alphabet: pdfa.Alphabet{"a", "b"}}, b.freeRow)
		b.breadthFirst(y)
		for ; ; n++ {
			a, ok, _ := solver.Solve(t.Context())
			if !ok {
				return n
			}
			var another []sat.Lit
			for l := sat.Lit(1); int(l) <= 2*k*k; l++ {
				if another = append(another, l); a.Holds(l) {
					another[l-1] = -l
				}
			}
			solver.Add(another...)
		}
	}
	if got := [3]int{count(2), count(3), count(4)}; got != [3]int{12, 216, 5248} {
		t.Errorf("got %v", got)
	}
	if count(2, "deterministic") == 12 || count(2, "symmetry") == 12 {
		t.Error("a family that breaks symmetry makes no difference")
	}
}

// Every table, reachable or not, must keep some numbering that leaves the first states as they are.
func TestOrderOfUseKeepsEveryAutomaton(t *testing.T) {
	const k, symbols = 4, 2
	rng := rand.New(rand.NewPCG(1, 1))
	excluded := 0
	for trial := range 150 {
		first, next := trial%3, make([]int, k*symbols)
		for i := range next {
			next[i] = rng.IntN(k)
		}
		allowed := func(name []int) bool {
			solver := sat.Embedded()
			b := newBuilder(t.Context(), solver, k, 0)
			y := b.newTransitions(&sample.Sample{Alphabet: pdfa.Alphabet{"a", "b"}}, b.freeRow)
			b.inOrderOfUse(first, [][]sat.Lit{b.fixed(pdfa.State(name[trial%k]))}, y)
			for i, to := range next {
				b.add(y[i%symbols][name[i/symbols]][name[to]])
			}
			_, ok, _ := solver.Solve(t.Context())
			return ok
		}
		kept := false
		for n := range k * k * k * k {
			name := []int{n % k, n / k % k, n / k / k % k, n / k / k / k}
			sorted := slices.Sorted(slices.Values(name))
			if !slices.Equal(sorted, []int{0, 1, 2, 3}) || !slices.Equal(name[:first], sorted[:first]) {
				continue
			}
			if allowed(name) {
				kept = true
			} else {
				excluded++
			}
		}
		if !kept {
			t.Fatalf("no numbering of %v is left, with %d states fixed", next, first)
		}
	}
	if excluded == 0 {
		t.Error("no symmetry is broken")
	}
}

func TestLeanFormulaIsSmaller(t *testing.T) {
	tree := fixture.Tree(t, fixture.Sample(t, "samples/garden-100x33.pref"))
	var clauses [2]int
	for i, opts := range []Options{{}, {Breadth: true}} {
		var cnf sat.CNF
		e, _ := New(t.Context(), tree, opts)
		if _, err := e.Encode(t.Context(), 6, &cnf); err != nil {
			t.Fatal(err)
		}
		_, clauses[i] = cnf.Size()
	}
	if 10*clauses[0] > clauses[1] {
		t.Errorf("%d clauses against %d", clauses[0], clauses[1])
	}
}

func TestLimits(t *testing.T) {
	tree := fixture.Tree(t, fixture.Sample(t, "frontier/dense-1.txt"))
	e, err := New(t.Context(), tree, Options{MaxMemory: 100 << 20})
	if err != nil {
		t.Fatal(err)
	}
	var cnf sat.CNF
	_, err = e.Encode(t.Context(), 64, &cnf)
	if _, clauses := cnf.Size(); !errors.Is(err, ErrTooLarge) || clauses > 0 {
		t.Errorf("built %d clauses: %v", clauses, err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := e.Begin(ctx, 64, &cnf); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
