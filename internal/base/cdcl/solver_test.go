package cdcl

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/mcpdfa/mcpdfa/internal/base/memory"
	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/testkit/effort"
)

type formula [][]Lit

// random returns clauses of a given width, as many as make half of such formulas satisfiable.
func random(seed uint64, vars, width int) (f formula) {
	threshold := []float64{3: 4.26, 4: 9.93, 5: 21.1}
	rng := rand.New(rand.NewPCG(seed, 1))
	for range int(threshold[width] * float64(vars)) {
		var c []Lit
		for range width {
			c = append(c, Var(rng.IntN(vars)).Lit(rng.IntN(2) == 0))
		}
		f = append(f, c)
	}
	return f
}

// pigeons says that so many sit in the holes, no two in one.
func pigeons(count, holes int) (f formula) {
	for p := range count {
		var somewhere []Lit
		for h := range holes {
			somewhere = append(somewhere, Var(p*holes+h).Lit(true))
			for q := range p {
				f = append(f, []Lit{Var(p*holes + h).Lit(false), Var(q*holes + h).Lit(false)})
			}
		}
		f = append(f, somewhere)
	}
	return f
}

func (f formula) addTo(s *Solver) *Solver {
	for _, c := range f {
		s.Add(c...)
	}
	return s
}

func (f formula) holds(value func(Var) bool) bool {
	isTrue := func(l Lit) bool { return l.variable().Lit(value(l.variable())) == l }
	return !slices.ContainsFunc(f, func(c []Lit) bool { return !slices.ContainsFunc(c, isTrue) })
}

// check solves, and holds the answer against the right one and any assignment against the clauses.
func (f formula) check(ctx context.Context, t *testing.T, s *Solver, want bool) {
	t.Helper()
	got, err := s.Solve(ctx)
	if err != nil || got != want {
		t.Fatalf("%d clauses: got %v, %v; want %v", len(f), got, err, want)
	}
	if got && !f.holds(s.Holds) {
		t.Fatalf("%d clauses: the assignment breaks one", len(f))
	}
}

func (f formula) byCaDiCaL(t *testing.T, vars int) bool {
	t.Helper()
	var dimacs strings.Builder
	fmt.Fprintln(&dimacs, "p cnf", vars, len(f))
	for _, c := range f {
		for _, l := range c {
			fmt.Fprint(&dimacs, int(l.variable()+1)*(1-2*int(l&1)), " ")
		}
		fmt.Fprintln(&dimacs, 0)
	}
	cmd := exec.CommandContext(t.Context(), "cadical", "-q", "-n")
	cmd.Stdin = strings.NewReader(dimacs.String())
	output, err := cmd.Output()
	if !strings.HasSuffix(string(output), "SATISFIABLE\n") {
		t.Fatalf("CaDiCaL printed %q: %v", output, err)
	}
	return !strings.Contains(string(output), "UNSAT")
}

func TestAgainstEveryAssignment(t *testing.T) {
	const vars = 9
	for seed := range uint64(300) {
		f, want := random(seed, vars, 3+int(seed%2)), false
		for values := range 1 << vars {
			want = want || f.holds(func(v Var) bool { return values>>v&1 == 1 })
		}
		f.check(t.Context(), t, f.addTo(new(Solver)), want)
	}
}

// Clauses of three literals have lists of their own, and longer ones are watched.
// The last few come only after a first answer, when some clauses are learnt and some deleted.
func TestAgainstCaDiCaLPastRestartsAndReductions(t *testing.T) {
	effort.Slow(t)
	if _, err := exec.LookPath("cadical"); err != nil {
		t.Skip("cadical is not installed")
	}
	for _, shape := range []struct{ vars, width int }{{185, 3}, {68, 4}, {42, 5}} {
		afterReduction := map[bool]int{}
		for seed := range uint64(8) {
			whole, s := random(seed, shape.vars, shape.width), new(Solver)
			cut := len(whole) * 97 / 100
			whole[:cut].check(t.Context(), t, whole[:cut].addTo(s), whole[:cut].byCaDiCaL(t, shape.vars))
			want := whole.byCaDiCaL(t, shape.vars)
			whole.check(t.Context(), t, whole[cut:].addTo(s), want)
			if s.reductions > 0 { // which follows several restarts
				afterReduction[want]++
			}
		}
		if afterReduction[true] == 0 || afterReduction[false] == 0 {
			t.Errorf("%v: the answers that came after a reduction were %v", shape, afterReduction)
		}
	}
}

func TestItGoesOnAfterAStop(t *testing.T) {
	f := pigeons(9, 8)
	s, stops := f.addTo(new(Solver)), 0
	for {
		ctx, cancel := pace.Limited(t.Context(), 2*pace.Millisecond, context.Canceled)
		satisfiable, err := s.Solve(ctx)
		cancel()
		if satisfiable {
			t.Fatal("nine pigeons have eight holes")
		}
		if err == nil {
			break
		}
		stops++
	}
	if stops == 0 || s.reductions == 0 {
		t.Errorf("%d stops and %d reductions", stops, s.reductions)
	}
}

func TestLearntClausesKeepWithinTheAccount(t *testing.T) {
	f := pigeons(8, 7)
	free, tight := f.addTo(new(Solver)), f.addTo(new(Solver))
	f.check(t.Context(), t, free, false)
	limit := free.learntBytes() / 2
	account := memory.New(limit)
	f.check(memory.With(t.Context(), account), t, tight, false)
	if tight.reductions <= free.reductions || account.Room() != limit {
		t.Errorf("%d reductions against %d, and %d of %d bytes are back", tight.reductions, free.reductions, account.Room(), limit)
	}
	_, err := f.addTo(new(Solver)).Solve(memory.With(t.Context(), memory.New(100)))
	if !errors.Is(err, pace.ErrMemory) {
		t.Errorf("with 100 bytes: got %v", err)
	}
}
