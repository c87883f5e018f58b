package pdfa_test

import (
	"fmt"
	"log"

	"github.com/mcpdfa/mcpdfa/pdfa"
)

func Example() {
	// An odd number of a's is better than an even one, counted in a roundabout way.
	m := &pdfa.PDFA{
		Alphabet: pdfa.Alphabet{"a"},
		Next:     [][]pdfa.State{{1}, {2}, {3}, {0}},
		Rank:     []pdfa.Rank{1, 0, 1, 0},
		Ranks:    2,
		Better:   [][2]pdfa.Rank{{0, 1}},
	}
	relation, err := m.Relate([]string{"a"}, []string{"a", "a"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("a", relation, "aa")
	fmt.Println(m.Minimize().States(), "states suffice")
	// Output:
	// a > aa
	// 2 states suffice
}

func ExamplePDFA_WithGuards() {
	alphabet := pdfa.Alphabet{"{}", "{rain}", "{coffee,rain}", "{coffee,plant}"}
	table := pdfa.NewDFA(alphabet, 0, [][]pdfa.State{{0, 0, 1, 0}, {1, 1, 1, 1}}, []bool{false, true})
	m := table.WithGuards(alphabet.Sets([]string{"coffee", "plant", "rain"}), nil)
	fmt.Println(m.Guards.Format(m.Guards.Edges[0][0].When...))
	fmt.Println(m.Step(m.Initial, "coffee", "wall")) // a set that the alphabet lacks
	// Output:
	// coffee & !plant
	// 1 <nil>
}
