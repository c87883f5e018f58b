package pdfa_test

import (
	"fmt"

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
	fmt.Println("a", m.Order().Relate(m.RankOf(pdfa.Word{0}), m.RankOf(pdfa.Word{0, 0})), "aa")
	fmt.Println(m.Minimize().States(), "states suffice")
	// Output:
	// a > aa
	// 2 states suffice
}
