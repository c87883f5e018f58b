package accuracy_test

import (
	"strings"
	"testing"

	"github.com/mcpdfa/mcpdfa/internal/accuracy"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
	"github.com/mcpdfa/mcpdfa/sample/format"
)

func TestScoresAreComparedWithEveryDigit(t *testing.T) {
	read := func(rows string) *sample.Sample {
		s, err := format.Read(strings.NewReader("word,score\n"+rows), format.Options{})
		if err != nil {
			t.Fatal(err)
		}
		return s
	}
	train := read("a,0.5\naa,0.5\nb,0.25\n")
	m := &pdfa.PDFA{Alphabet: train.Alphabet, Next: [][]pdfa.State{{0, 0}}, Rank: []pdfa.Rank{0}, Ranks: 1, RankNames: []string{"0.5"}}
	for rows, want := range map[string]float64{"a,50%\nb,1%\n": 1, "a,0.50000000000000000001\nb,1\n": 0} {
		if score, err := accuracy.Test(train, m, read(rows)); err != nil || score.Right != want || score.Commonest != want {
			t.Errorf("%q: got %+v, %v", rows, score, err)
		}
	}
}
