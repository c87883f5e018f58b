package mcpdfa_test

import (
	"slices"
	"testing"

	"github.com/mcpdfa/mcpdfa"
	"github.com/mcpdfa/mcpdfa/generate"
	"github.com/mcpdfa/mcpdfa/internal/testkit/brute"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// answers returns the relations that the consistent PDFAs of k states give a pair of words.
func answers(s *sample.Sample, k int, u, v pdfa.Word) map[pdfa.Relation]bool {
	seen := map[pdfa.Relation]bool{}
	for table, order := range brute.Models(s, k) {
		seen[order.Relate(table.Run(u), table.Run(v))] = true
	}
	return seen
}

// allEquivalent reports whether every consistent PDFA of k states is equivalent to m.
func allEquivalent(s *sample.Sample, k int, m *pdfa.PDFA) bool {
	for table, order := range brute.Models(s, k) {
		other := pdfa.FromPreorder(s.Alphabet, slices.Collect(slices.Chunk(table.Next, table.Symbols)), func(p, q pdfa.State) bool {
			return order.Relate(p, q) == pdfa.Better || order.Relate(p, q) == pdfa.Indifferent
		})
		if d, _ := pdfa.Distinguish(m, other); d != nil {
			return false
		}
	}
	return true
}

// identify answers questions from a model until there are none, and returns their number.
func identify(t *testing.T, truth *pdfa.PDFA, k int, check func(*sample.Sample, *mcpdfa.Suggestion)) int {
	t.Helper()
	for s := (&sample.Sample{Alphabet: truth.Alphabet}); ; {
		q, err := mcpdfa.Suggest(t.Context(), s, mcpdfa.Options{MaxStates: k, Jobs: 1})
		if err != nil {
			t.Fatal(err)
		}
		if check(s, q); !q.Ask {
			if d, err := pdfa.Distinguish(truth, q.Model); d != nil || err != nil {
				t.Fatalf("identified %+v for %+v", q.Model, truth)
			}
			return s.Len()
		}
		s = s.With(q.Left, truth.Order().Relate(truth.RankOf(q.Left), truth.RankOf(q.Right)), q.Right)
	}
}

func TestQuestionsAgainstBruteForce(t *testing.T) {
	for seed := range seeds(30) {
		states, k := 1+seed%3, max(1+seed%3, 1+seed/3%3)
		truth, err := generate.Automaton(generate.Shape{States: states, Ranks: min(states, 2+seed%2), Symbols: 1 + seed/2%2}, uint64(seed))
		if err != nil {
			t.Fatal(err)
		}
		identify(t, truth, k, func(s *sample.Sample, q *mcpdfa.Suggestion) {
			if q.Ask && len(answers(s, k, q.Left, q.Right)) < 2 {
				t.Fatalf("seed %d: all models agree on %+v", seed, q)
			}
			if !q.Ask && !allEquivalent(s, k, q.Model) {
				t.Fatalf("seed %d: stopped asking too soon", seed)
			}
		})
	}
}

func TestGardenInFewQuestions(t *testing.T) {
	if n := identify(t, generate.Garden(), 6, func(*sample.Sample, *mcpdfa.Suggestion) {}); n > 150 {
		t.Errorf("%d questions", n)
	}
}
