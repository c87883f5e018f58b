package main

import (
	"strings"
	"testing"

	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// The model counts a's up to two, and the sample's words are those of no, one, two and three a's.
func TestRatingsAreJudgedByRow(t *testing.T) {
	chain, reversed := [][2]pdfa.Rank{{0, 1}, {1, 2}}, [][2]pdfa.Rank{{1, 0}, {2, 1}}
	for name, c := range map[string]struct {
		values  string
		ordered bool
		rows    []sample.Value
		better  [][2]pdfa.Rank
		want    string
	}{
		"scores spelt otherwise": {"3.0 2 1e0", true, []sample.Value{0, 1, 2, 2}, chain, "Verified: the model agrees with the sample (4 scores)"},
		"a wrong first row":      {"3 2 1", true, []sample.Value{2, 1, 2, 2}, chain, "ε has the score 1, but the model says ε has the score 3\nAccuracy: 3 of 4"},
		"a wrong order":          {"3 2 1", true, []sample.Value{0, 1, 2, 2}, reversed, "Inconsistent"},
		"classes exchanged":      {"2 3 1", false, []sample.Value{0, 1, 2, 2}, nil, "breaks 2 of 4 labels"},
		"an unknown symbol":      {"3 2 1", false, []sample.Value{0, 1, 2, 2, 0}, nil, "Accuracy: 4 of 5 (80.00%), counting as wrong 1 label"},
	} {
		var b sample.Builder
		ratings := sample.Ratings{Values: strings.Fields(c.values), Ordered: c.ordered}
		for i, value := range c.rows {
			word := []string{"", "a", "a a", "a a a", "b"}[i]
			ratings.Rows = append(ratings.Rows, sample.Rating{Word: b.Word(strings.Fields(word)...), Value: value})
		}
		b.Rate(ratings)
		s := b.Sample()
		r, err := (&verifyCommand{countUnknown: true}).judge(s, &pdfa.PDFA{
			Alphabet: pdfa.Alphabet{"a"}, Next: [][]pdfa.State{{1}, {2}, {2}},
			Rank: []pdfa.Rank{0, 1, 2}, Ranks: 3, Better: c.better, RankNames: []string{"3", "2", "1"},
		})
		if err != nil {
			t.Fatal(name, err)
		}
		if got := strings.Join(append(r.list(), r.verdict(0)...), "\n"); !strings.Contains(got, c.want) {
			t.Errorf("%s: got\n%s", name, got)
		}
	}
}
