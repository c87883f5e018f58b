package sat_test

import (
	"context"
	"fmt"

	"github.com/mcpdfa/mcpdfa/sat"
)

func ExampleEmbedded() {
	solver := sat.Embedded()
	solver.Add(1, 2)
	solver.Add(-1)
	assignment, satisfiable, err := solver.Solve(context.Background())
	fmt.Println(satisfiable, assignment.Holds(2), err)
	// Output: true true <nil>
}
