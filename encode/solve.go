package encode

import (
	"context"

	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sat"
)

// A Refiner is a formula that grows by counterexamples.
type Refiner interface {
	// Refine returns the model that a satisfying assignment stands for, or adds
	// clauses that the assignment breaks and returns nil.
	Refine(sat.Assignment) (*pdfa.PDFA, error)
}

// batch returns how many counterexamples to add to a formula that has n. Growing
// by a quarter keeps the rounds few, which matters for a solver that starts afresh each time.
func batch(n int) int { return max(4, n/4) }

// Solve alternates between a formula and the solver that receives its clauses.
// If it returns neither a model nor an error, the formula is unsatisfiable.
func Solve(ctx context.Context, f Refiner, solver sat.Solver) (*pdfa.PDFA, error) {
	for {
		a, satisfiable, err := solver.Solve(ctx)
		if err != nil || !satisfiable {
			return nil, err
		}
		if m, err := f.Refine(a); m != nil || err != nil {
			return m, err
		}
	}
}
