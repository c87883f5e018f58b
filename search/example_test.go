package search_test

import (
	"context"
	"fmt"
	"log"

	"github.com/mcpdfa/mcpdfa/generate"
	"github.com/mcpdfa/mcpdfa/search"
)

func ExampleSearcher_Decide() {
	tree, _ := generate.Characteristic(generate.Garden()).Tree()
	searcher, err := search.New(tree, search.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for k := 5; k <= 6; k++ {
		m, err := searcher.Decide(context.Background(), k)
		fmt.Println(k, m != nil, err)
	}
	// Output:
	// 5 false <nil>
	// 6 true <nil>
}
