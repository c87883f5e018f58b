package sample_test

import (
	"errors"
	"fmt"

	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

func Example() {
	var b sample.Builder
	tea, coffee, both := b.Word("tea"), b.Word("coffee"), b.Word("tea", "coffee")
	b.Compare(tea, pdfa.Better, coffee, 1)
	b.Compare(coffee, pdfa.Indifferent, both, 2)
	b.Compare(both, pdfa.Incomparable, tea, 3)
	_, err := b.Sample().Tree()
	if chain, ok := errors.AsType[*sample.Contradiction](err); ok {
		for _, i := range chain.Entries {
			fmt.Println(chain.Sample.Format(i))
		}
	}
	// Output:
	// tea > coffee
	// coffee ~ tea coffee
	// tea coffee | tea
}
