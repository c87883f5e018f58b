package accuracy_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/mcpdfa/mcpdfa/internal/accuracy"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// randomStudy returns answers at random about words over all sets of three propositions, and a random model.
func randomStudy(rng *rand.Rand) (*sample.Sample, *pdfa.PDFA) {
	names := []string{"{}", "{a}", "{b}", "{c}", "{a,b}", "{a,c}", "{b,c}", "{a,b,c}"}
	var b sample.Builder
	b.Declare(names...)
	var words []sample.WordID
	for range 25 {
		word := make([]string, rng.IntN(6))
		for i := range word {
			word[i] = names[rng.IntN(len(names))]
		}
		words = append(words, b.Word(word...))
	}
	for range 60 {
		b.Compare(words[rng.IntN(len(words))], pdfa.Relation(rng.IntN(3)), words[rng.IntN(len(words))], 0)
	}
	s := b.Sample()
	m := &pdfa.PDFA{Alphabet: s.Alphabet, Rank: []pdfa.Rank{0, 1, 2, 1}, Ranks: 3, Better: [][2]pdfa.Rank{{0, 1}, {1, 2}}}
	for range m.Rank {
		row := make([]pdfa.State, len(names))
		for a := range row {
			row[a] = pdfa.State(rng.IntN(len(m.Rank)))
		}
		m.Next = append(m.Next, row)
	}
	return s, m
}

// lacking builds the model without an edge.
func lacking(s *sample.Sample, m *pdfa.PDFA, e pdfa.Reason) *pdfa.PDFA {
	less := *m
	if m.Guards == nil {
		less.Next = m.CloneNext()
		less.Next[e.From][e.Index] = e.From
		return &less
	}
	less.Guards = &pdfa.Guards{Propositions: m.Guards.Propositions, Edges: slices.Clone(m.Guards.Edges)}
	edges := slices.Clone(m.Guards.Edges[e.From])
	i := slices.IndexFunc(edges, func(edge pdfa.Edge) bool { return edge.To == e.To })
	edges[i].When = slices.Delete(slices.Clone(edges[i].When), e.Index, e.Index+1)
	less.Guards.Edges[e.From] = edges
	return less.Over(s.Alphabet, s.Sets)
}

func TestSupportAgainstTheModelWithoutTheEdge(t *testing.T) {
	for seed := range uint64(40) {
		s, m := randomStudy(rand.New(rand.NewPCG(seed, 0)))
		if seed%2 == 0 {
			m = m.WithGuards(s.Sets, nil)
		}
		before, _ := accuracy.Judge(s, m)
		ablation := accuracy.NewAblation(s, m)
		edges, parts := accuracy.Edges(s, m)
		for i, e := range edges {
			less := lacking(s, m, e)
			after, _ := accuracy.Judge(s, less)
			answers, decisive := 0.0, map[sample.WordID]bool{}
			for row, c := range s.Comparisons {
				if before[row] != accuracy.Right || after[row] == accuracy.Right {
					continue
				}
				answers++
				for _, w := range []sample.WordID{c.Left, c.Right} {
					if m.RankOf(s.Words[w]) != less.RankOf(s.Words[w]) {
						decisive[w] = true
					}
				}
			}
			if got := ablation.Support(parts[i]); got.Answers != answers || got.Decisive != len(decisive) || got.Runs < got.Decisive {
				t.Fatalf("seed %d, %+v: got %+v, want %d runs and %v answers", seed, e, got, len(decisive), answers)
			}
			for _, word := range s.Words {
				if m.Run(parts[i].Avoid(word)) != less.Run(word) {
					t.Fatalf("seed %d, %+v: %v does not avoid the edge", seed, e, word)
				}
			}
		}
	}
}

func TestAgreementAndDisputeByBruteForce(t *testing.T) {
	for seed := range uint64(20) {
		rng := rand.New(rand.NewPCG(seed, 1))
		s, m := randomStudy(rng)
		_, other := randomStudy(rng)
		relate := func(m *pdfa.PDFA, u, v pdfa.Word) pdfa.Relation { return m.Order().Relate(m.RankOf(u), m.RankOf(v)) }
		alike, pairs := 0.0, 0.0
		for i, u := range s.Words {
			for _, v := range s.Words[:i] {
				pairs++
				if relate(m, u, v) == relate(other, u, v) {
					alike++
				}
			}
		}
		if got := accuracy.Agreement(s, m, other); fmt.Sprintf("%.9f", got) != fmt.Sprintf("%.9f", alike/pairs) {
			t.Errorf("seed %d: the agreement is %v, want %v", seed, got, alike/pairs)
		}
		d := accuracy.MostDisputed(s, m, []*pdfa.PDFA{other, m, other})
		if d == nil || d.Says != relate(m, d.Left, d.Right) || d.Votes[d.Says] != 1 || d.Votes[relate(other, d.Left, d.Right)] != 2 {
			t.Errorf("seed %d: the dispute is %+v", seed, d)
		}
		if d := accuracy.MostDisputed(s, m, []*pdfa.PDFA{m}); d != nil {
			t.Errorf("seed %d: a model differs from itself on %+v", seed, d)
		}
	}
}

// A refit that ranks the same runs alike, but for another reason, does not confirm an edge.
func TestConfirmingNeedsTheSameReason(t *testing.T) {
	var b sample.Builder
	b.Compare(b.Word("plant", "rain"), pdfa.Better, b.Word(), 0)
	s := b.Sample()
	byPlant := pdfa.NewDFA(s.Alphabet, 0, [][]pdfa.State{{1, 0}, {1, 1}}, []bool{false, true})
	byRain := pdfa.NewDFA(s.Alphabet, 0, [][]pdfa.State{{0, 1}, {1, 1}}, []bool{false, true})
	_, parts := accuracy.Edges(s, byPlant)
	if got := accuracy.Confirming(s, byPlant, parts[0], []*pdfa.PDFA{byRain, byPlant, byRain}); got != 1 {
		t.Errorf("%d refits confirm it, want 1", got)
	}
}

func TestAResampleHasAllAnswersAboutItsRuns(t *testing.T) {
	s := design(40*40, func(row int) (int, int) { return row / 40, row % 40 })
	part := accuracy.Resample(s, rand.New(rand.NewPCG(1, 0)))
	if runs := len(part.Words); runs != 33 || part.Len() != runs*runs {
		t.Errorf("%d answers about %d runs", part.Len(), runs)
	}
}
