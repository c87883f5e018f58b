package encode_test

import (
	"context"
	"fmt"
	"log"

	"github.com/mcpdfa/mcpdfa/encode"
	"github.com/mcpdfa/mcpdfa/generate"
	"github.com/mcpdfa/mcpdfa/sat"
	"github.com/mcpdfa/mcpdfa/verify"
)

// This is the loop over k. A SAT solver decides whether 1 state suffices, then 2,
// and so on. The first size with a model is the minimum, since every smaller one
// was refuted. The engines of mcpdfa.Solve share this work, and skip some sizes.
func Example_loopOverK() {
	ctx, s := context.Background(), generate.Characteristic(generate.Garden())
	for k := 1; ; k++ {
		solver := sat.Embedded()
		legend, err := encode.Plain(ctx, s, k, solver, encode.Options{})
		if err != nil {
			log.Fatal(err)
		}
		assignment, satisfiable, err := solver.Solve(ctx)
		if err != nil {
			log.Fatal(err)
		}
		if satisfiable {
			fmt.Println("minimum:", k, "states; verified:", verify.Consistent(s, legend.Model(assignment)) == nil)
			break
		}
	}
	// Output: minimum: 6 states; verified: true
}

// An Encoder analyses the sample once, and then writes a smaller formula for any k.
func Example() {
	ctx, solver := context.Background(), sat.Embedded()
	tree, _ := generate.Characteristic(generate.Garden()).Tree()
	encoder, err := encode.New(ctx, tree, encode.Options{})
	if err != nil {
		log.Fatal(err)
	}
	formula, err := encoder.Begin(ctx, 6, solver)
	if err != nil {
		log.Fatal(err)
	}
	m, err := encode.Solve(ctx, formula, solver)
	fmt.Println("at least", encoder.LowerBound(), "states; found", m.States(), err)
	// Output: at least 6 states; found 6 <nil>
}
