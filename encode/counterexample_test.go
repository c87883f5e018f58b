package encode

import (
	"math/rand/v2"
	"testing"

	"github.com/mcpdfa/mcpdfa/internal/testkit/fixture"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
	"github.com/mcpdfa/mcpdfa/sat"
)

// counted returns words over a and b, ranked by their number of a's modulo 3. Every symbol of
// a word then matters. With labels, only the remainder 0 is told from the others.
func counted(seed uint64, labelled bool) *sample.Sample {
	rng, alphabet := rand.New(rand.NewPCG(seed, 1)), pdfa.Alphabet{"a", "b"}
	var b sample.Builder
	var last [3][]sample.WordID
	for n := range 60 {
		w, rank := make(pdfa.Word, n/2), 0
		for i := range w {
			w[i] = pdfa.Symbol(rng.IntN(2))
			rank = (rank + 1 - int(w[i])) % 3
		}
		id := b.Word(alphabet.Names(w)...)
		if labelled {
			b.Label(id, rank == 0, 0)
			continue
		}
		for other, words := range last {
			if len(words) > 0 && other == rank {
				b.Compare(id, pdfa.Indifferent, words[0], 0)
			} else if len(words) > 0 && other > rank {
				b.Compare(id, pdfa.Better, words[0], 0)
			}
		}
		last[rank] = append(last[rank], id)
	}
	return b.Sample()
}

// With every word added by suffixes and strides, the formula must still have a solution, and that must need no refinement.
func TestSuffixesAndStridesStateTheWordsExactly(t *testing.T) {
	for seed := range uint64(8) {
		tree, solver := fixture.Tree(t, counted(seed, seed%2 == 0)), sat.Embedded()
		e, _ := New(t.Context(), tree, Options{})
		f, err := e.Begin(t.Context(), 3, solver)
		if err != nil {
			t.Fatal(err)
		}
		for _, v := range tree.Node {
			if f.x[v] == nil {
				f.addWord(v)
			}
		}
		if branchOf(&branchOf(&f.strides, 0).longer, 1).y == nil || len(f.emptySuffix.longer) == 0 {
			t.Fatalf("seed %d: the formula has no stride or no suffix", seed)
		}
		a, satisfiable, err := solver.Solve(t.Context())
		if !satisfiable {
			t.Fatalf("seed %d: 3 states are refuted, or %v", seed, err)
		}
		if m, err := f.Refine(a); m == nil {
			t.Fatalf("seed %d: the solution breaks a word, or %v", seed, err)
		}
	}
}
