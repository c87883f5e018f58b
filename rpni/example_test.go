package rpni_test

import (
	"context"
	"fmt"
	"log"

	"github.com/mcpdfa/mcpdfa/generate"
	"github.com/mcpdfa/mcpdfa/rpni"
)

func ExampleLearn() {
	tree, err := generate.Characteristic(generate.Garden()).Tree()
	if err != nil {
		log.Fatal(err)
	}
	m, err := rpni.Learn(context.Background(), tree, rpni.Options{})
	fmt.Println(m.States(), "states,", m.Ranks, "ranks", err)
	// Output: 6 states, 4 ranks <nil>
}
