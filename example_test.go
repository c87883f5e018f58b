package mcpdfa_test

import (
	"context"
	"fmt"
	"log"

	"github.com/mcpdfa/mcpdfa"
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
