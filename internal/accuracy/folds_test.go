package accuracy_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/mcpdfa/mcpdfa/internal/accuracy"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// design returns a sample of so many answers, each about the two runs that pair gives.
func design(answers int, pair func(row int) (left, right int)) *sample.Sample {
	var b sample.Builder
	for row := range answers {
		left, right := pair(row)
		b.Compare(b.Word(fmt.Sprint(left)), pdfa.Better, b.Word(fmt.Sprint(right)), 0)
	}
	return b.Sample()
}

func tested(folds []accuracy.Fold) (rows int) {
	for _, f := range folds {
		rows += len(f.Test)
	}
	return rows
}

func TestNoRunIsInBothTrainingAndTest(t *testing.T) {
	for seed := range uint64(50) {
		rng := rand.New(rand.NewPCG(seed, 0))
		runs, n := 20+rng.IntN(60), 2+rng.IntN(5)
		s := design(30+rng.IntN(300), func(int) (int, int) { return rng.IntN(runs), rng.IntN(runs) })
		folds, timesTested := accuracy.Folds(s, n, seed), make([]int, s.Len())
		if len(folds) != n {
			t.Fatalf("seed %d: %d folds of %d", seed, len(folds), n)
		}
		for _, f := range folds {
			trained := map[sample.WordID]bool{}
			for row, c := range s.Comparisons {
				if f.Trains(row) {
					trained[c.Left], trained[c.Right] = true, true
				}
			}
			for _, row := range f.Test {
				timesTested[row]++
				if c := s.Comparisons[row]; trained[c.Left] || trained[c.Right] || timesTested[row] > 1 {
					t.Fatalf("seed %d: row %d is not new", seed, row)
				}
			}
		}
	}
}

func TestFoldsOfUsualDesigns(t *testing.T) {
	sameWord := design(100, func(int) (int, int) { return 0, 1 })
	for row := range sameWord.Len() {
		sameWord.IDs = append(sameWord.IDs, [2]string{fmt.Sprint("left", row), fmt.Sprint("right", row)})
	}
	for name, c := range map[string]struct {
		sample *sample.Sample
		tested int
	}{
		"separate pairs":      {design(100, func(row int) (int, int) { return 2 * row, 2*row + 1 }), 100},
		"triples":             {design(99, func(row int) (int, int) { return row, row/3*3 + (row+1)%3 }), 99},
		"two reference runs":  {design(100, func(row int) (int, int) { return -1 - row%2, row / 2 }), 100},
		"one pair":            {design(100, func(int) (int, int) { return 0, 1 }), 0},
		"ids of equal words":  {sameWord, 100},
		"no answers whatever": {design(0, nil), 0},
	} {
		if got := tested(accuracy.Folds(c.sample, 5, 1)); got != c.tested {
			t.Errorf("%s: %d answers are tested, want %d", name, got, c.tested)
		}
	}
}
