package sat

import (
	"math/rand/v2"
	"testing"

	"github.com/mcpdfa/mcpdfa/internal/testkit/effort"
)

func randomClause(rng *rand.Rand, vars int) (clause []Lit) {
	for range 3 {
		clause = append(clause, Lit((1+rng.IntN(vars))*(1-2*rng.IntN(2))))
	}
	return clause
}

// Near 4.26 clauses a variable, random formulas are hard and half of them are
// satisfiable. The larger ones take enough conflicts for restarts and reductions.
func TestEmbeddedAgreesWithPicosatOnHardFormulas(t *testing.T) {
	rng, answers := rand.New(rand.NewPCG(2, 2)), map[bool]int{}
	for vars := 20; vars <= effort.Pick(140, 190); vars += 5 {
		ours, theirs, copied := Embedded(), named(t, "picosat")(), &CNF{}
		for _, clauses := range []int{4 * vars, vars / 4, vars / 4} {
			for range clauses {
				clause := randomClause(rng, vars)
				for _, out := range []Adder{ours, theirs, copied} {
					out.Add(clause...)
				}
			}
			_, want, err := theirs.Solve(t.Context())
			if err != nil {
				t.Fatal(err)
			}
			a, got, err := ours.Solve(t.Context())
			if err != nil || got != want || got && copied.check(a) != nil {
				t.Fatalf("%d variables, %d clauses: got %v, %v; want %v", vars, copied.clauses, got, err, want)
			}
			answers[got]++
		}
	}
	if answers[true] < 20 || answers[false] < 20 {
		t.Errorf("the formulas are too much alike: %v", answers)
	}
}

func TestEmbeddedRefutesPigeonholes(t *testing.T) {
	for holes := range Lit(8) {
		if _, satisfiable, err := pigeonhole(Embedded(), holes).Solve(t.Context()); satisfiable || err != nil {
			t.Errorf("%d holes: got %v, %v", holes, satisfiable, err)
		}
	}
}
