package sample_test

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
	"github.com/mcpdfa/mcpdfa/verify"
)

// rated gives the word of i a's the value values[i], named by its number.
func rated(ordered bool, values ...sample.Value) *sample.Sample {
	var b sample.Builder
	r := sample.Ratings{Ordered: ordered}
	for v := range slices.Max(values) + 1 {
		r.Values = append(r.Values, strconv.Itoa(int(v)))
	}
	for i, v := range values {
		r.Rows = append(r.Rows, sample.Rating{Word: b.Word(slices.Repeat([]string{"a"}, i)...), Value: v})
	}
	b.Rate(r)
	return b.Sample()
}

func TestRatingsImplyEveryPair(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for round := range 400 {
		values := make([]sample.Value, 1+rng.IntN(9))
		for i := range values {
			values[i] = sample.Value(rng.IntN(6))
		}
		s := rated(round%2 == 0, values...).FilterRatings(func(int) bool { return rng.IntN(5) > 0 })
		if _, err := s.Classes(); err != nil {
			t.Fatal(err)
		}
		closure := verify.NewClosure(s)
		for _, u := range s.Ratings.Rows {
			for _, w := range s.Ratings.Rows {
				want := pdfa.Incomparable
				switch {
				case u.Value == w.Value:
					want = pdfa.Indifferent
				case s.Ratings.Ordered && u.Value < w.Value:
					want = pdfa.Better
				case s.Ratings.Ordered:
					want = pdfa.Worse
				}
				if u != w && !closure.Has(u.Word, want, w.Word) {
					t.Fatalf("%v: lines %d %v %d does not follow", values, u.Line, want, w.Line)
				}
			}
		}
	}
}

func TestManyClassesStayLinear(t *testing.T) {
	values := make([]sample.Value, 600)
	for i := range values {
		values[i] = sample.Value(i / 2)
	}
	s := rated(false, values...)
	classes, err := s.Classes()
	if err != nil || s.Len() != 600 || s.Ratings.Incomparable() || classes.Height() != 300 {
		t.Errorf("%d comparisons, %v", s.Len(), err)
	}
}

func TestRankNamesAreTheCommonest(t *testing.T) {
	parity := &pdfa.PDFA{Alphabet: pdfa.Alphabet{"a"}, Next: [][]pdfa.State{{1}, {0}, {2}}, Rank: []pdfa.Rank{1, 0, 2}, Ranks: 3}
	s := rated(false, 2, 1, 0, 1, 0)
	if got := s.RankNames(parity); !slices.Equal(got, []string{"1", "0", ""}) {
		t.Errorf("got %q", got)
	}
	s.Weights = []float64{3, 1, 1, 1, 1, 1}
	if got := s.Filter(func(int) bool { return true }).RankNames(parity); !slices.Equal(got, []string{"1", "2", ""}) {
		t.Errorf("with weights: got %q", got)
	}
	if got := s.Without([]int{0}).RankNames(parity); got != nil {
		t.Errorf("some of the comparisons still stand for %q", got)
	}
}

func TestContradictoryRatingsNameTheRows(t *testing.T) {
	var b sample.Builder
	x, y := b.Word("x"), b.Word("y")
	b.Rate(sample.Ratings{Rows: []sample.Rating{{Word: y}, {Word: x}, {Word: x, Value: 1}}, Values: []string{"9", "0.5"}, Ordered: true})
	const want = "it:\n  line 2: x has the score 9\n  line 3: x has the score 0.5"
	if _, err := b.Sample().Tree(); err == nil || !strings.HasSuffix(err.Error(), want) {
		t.Errorf("got %v", err)
	}
}

func TestOutvotedRows(t *testing.T) {
	var r sample.Ratings
	for _, row := range [][2]int32{{0, 1}, {1, 2}, {0, 0}, {1, 0}, {0, 0}, {2, 1}} {
		r.Rows = append(r.Rows, sample.Rating{Word: sample.WordID(row[0]), Value: sample.Value(row[1])})
	}
	if got := r.Outvoted(); !slices.Equal(got, []int{0, 3}) {
		t.Errorf("got rows %v, want 0 and 3", got)
	}
}
