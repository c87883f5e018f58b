package mcpdfa_test

import (
	"context"
	"fmt"
	"log"

	"github.com/mcpdfa/mcpdfa"
	"github.com/mcpdfa/mcpdfa/generate"
	"github.com/mcpdfa/mcpdfa/sample/format"
)

func ExampleSolve() {
	s, err := format.ReadFile("testdata/running-example.pref", format.Options{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := mcpdfa.Solve(context.Background(), s, mcpdfa.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Model.States(), "states; minimal:", result.Outcome == mcpdfa.Minimal)
	// Output: 4 states; minimal: true
}

func ExampleFit() {
	ctx := context.Background()
	s, err := generate.Sample(ctx, generate.Garden(), generate.Options{Words: 200, Comparisons: 5, Noise: 0.1})
	if err != nil {
		log.Fatal(err)
	}
	fitted, err := mcpdfa.Fit(ctx, s, mcpdfa.FitOptions{Jobs: 1})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d states; about %.1f of the answers are wrong\n", fitted.Model.States(), fitted.Noise)
	// Output: 6 states; about 0.1 of the answers are wrong
}
