package encode_test

import (
	"context"
	"fmt"
	"log"

	"github.com/mcpdfa/mcpdfa/encode"
	"github.com/mcpdfa/mcpdfa/generate"
	"github.com/mcpdfa/mcpdfa/sat"
)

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
