package generate_test

import (
	"context"
	"fmt"

	"github.com/mcpdfa/mcpdfa/generate"
)

func ExampleSample() {
	s, err := generate.Sample(context.Background(), generate.Garden(), generate.Options{Seed: 1, Words: 50, Comparisons: 4})
	fmt.Println(len(s.Words), "words,", s.Len(), "comparisons", err)
	// Output: 50 words, 200 comparisons <nil>
}
