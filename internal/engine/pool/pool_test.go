package pool

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// recorded returns a sample without answers, with n random runs over the symbols a to f. Most of their steps are f.
func recorded(n int, rng *rand.Rand) *sample.Sample {
	s := &sample.Sample{Alphabet: pdfa.NewAlphabet(strings.Split("abcdef", "")...)}
	for i := range n {
		word := make(pdfa.Word, 10+rng.IntN(15))
		for step := range word {
			word[step] = pdfa.Symbol(min(rng.IntN(25), 5))
		}
		s.Runs = append(s.Runs, sample.Run{ID: fmt.Sprint("run", i), Word: word})
	}
	return s
}

// has reports whether the events occur in a word in this order.
func has(word pdfa.Word, events string) bool {
	for _, a := range word {
		if events != "" && events[0] == 'a'+byte(a) {
			events = events[1:]
		}
	}
	return events == ""
}

// committeeFor has a member for each goal, to which a run is better if it has the goal's events.
func committeeFor(s *sample.Sample, goals ...string) *Committee {
	order, c := (&pdfa.PDFA{Ranks: 2, Better: [][2]pdfa.Rank{{0, 1}}}).Order(), &Committee{}
	for _, events := range goals {
		ranks := make([]pdfa.Rank, len(s.Runs))
		for i, run := range s.Runs {
			if !has(run.Word, events) {
				ranks[i] = 1
			}
		}
		c.Members = append(c.Members, NewMember(ranks, order))
	}
	return c
}

func TestRoundsAskEveryPairOnce(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	s := recorded(9, rng)
	s.Runs[1].Word = s.Runs[0].Word
	c, asked := committeeFor(s, "a", "b", "ab"), map[[2]Run]bool{}
	for _, want := range []int{10, 10, 10, 6, 0} {
		pairs, err := Choose(t.Context(), s, c, 10, rng)
		if err != nil || len(pairs) != want {
			t.Fatalf("got %d pairs, want %d: %v", len(pairs), want, err)
		}
		for _, p := range pairs {
			key := [2]Run{min(p.Left, p.Right), max(p.Left, p.Right)}
			if asked[key] || p.Left == p.Right || key == [2]Run{0, 1} && want == 10 {
				t.Fatalf("%v is repeated, or has equal words while better pairs are left", p)
			}
			asked[key] = true
			s.Comparisons = append(s.Comparisons, sample.Comparison{})
			s.IDs = append(s.IDs, [2]string{s.Runs[p.Left].ID, s.Runs[p.Right].ID})
		}
	}
}

func TestABatchTestsEveryDisputeAndExplores(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 0))
	s := recorded(500, rng)
	c := committeeFor(s, "ab", "ab", "ab", "ba", "abc", "b")
	pairs, err := Choose(t.Context(), s, c, 20, rng)
	if err != nil {
		t.Fatal(err)
	}
	runs, exploring := map[Run]bool{}, 0
	for _, p := range pairs {
		runs[p.Left], runs[p.Right] = true, true
		if unanimous := p.Votes[pdfa.Indifferent] == len(c.Members); p.Explores != unanimous {
			t.Errorf("%+v has the wrong kind", p)
		} else if unanimous {
			exploring++
		}
	}
	if len(runs) < 36 || exploring != 5 {
		t.Errorf("%d runs, and %d exploring pairs", len(runs), exploring)
	}
	for i := 2; i < len(c.Members); i++ {
		for j := 2; j < i; j++ {
			if !slices.ContainsFunc(pairs, func(p Pair) bool { return c.Members[i].relate(p.Left, p.Right) != c.Members[j].relate(p.Left, p.Right) }) {
				t.Errorf("no pair tells members %d and %d apart", i, j)
			}
		}
	}
}

func TestExploringMeetsARareGoalMoreOftenThanChance(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 0))
	s := recorded(1000, rng)
	pairs, err := Choose(t.Context(), s, committeeFor(s, ""), 40, rng)
	if err != nil {
		t.Fatal(err)
	}
	var shown, byChance float64
	for _, events := range []string{"abc", "cde", "eba", "dac", "bed"} {
		for _, p := range pairs {
			if has(s.Runs[p.Left].Word, events) != has(s.Runs[p.Right].Word, events) {
				shown++
			}
		}
		for _, run := range s.Runs {
			if has(run.Word, events) {
				byChance += 2 * 40.0 / 1000
			}
		}
	}
	if shown < 2*byChance {
		t.Errorf("%v pairs show a goal, and %v would by chance", shown, byChance)
	}
}

func TestDisagreementByItsDefinition(t *testing.T) {
	s := recorded(60, rand.New(rand.NewPCG(4, 0)))
	c := committeeFor(s, "a", "a", "ab", "cde") // the median one is ab
	var want float64
	for _, two := range [][2]Member{{c.Members[0], c.Members[2]}, {c.Members[2], c.Members[0]}} {
		m, other := two[0], two[1]
		var sizes [2]float64
		for _, rank := range m.ranks {
			sizes[rank]++
		}
		for pair := range Run(60 * 60) {
			if left, right := pair/60, pair%60; m.relate(left, right) != other.relate(left, right) {
				want += 1 / (2 * sizes[m.ranks[left]]) / (2 * sizes[m.ranks[right]]) / 2
			}
		}
	}
	if got := c.Disagreement(); math.Abs(got-want) > 1e-9 || got == 0 {
		t.Errorf("got %v, want %v", got, want)
	}
}
