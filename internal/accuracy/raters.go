package accuracy

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/model/constraint"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// A group counts some answers by rater.
type group map[string]count

type count struct{ answers, wrong float64 }

// RatersAlike returns the p-value of the hypothesis that those whom s names answer alike, Tied answers
// apart. It joins two tests: for how often they disagree with m, and for the ranks about which they do.
func RatersAlike(s *sample.Sample, m *pdfa.PDFA, outcomes []Outcome) float64 {
	overall := permutationTest(s, outcomes, func(int) int { return 0 })
	byRanks := permutationTest(s, outcomes, func(row int) int {
		c := constraint.At(s, row)
		a, b := int(m.RankOf(s.Words[c.Left])), int(m.RankOf(s.Words[c.Right]))
		return min(a, b)*m.Ranks + max(a, b)
	})
	return min(2*min(overall, byRanks), 1) // Bonferroni
}

// deals is how often the test deals the wrong answers afresh, which makes its least p-value 0.001.
const deals = 999

// permutationTest returns how often the wrong answers fall on the raters as unevenly as they
// did, if within each group of rows they are dealt at random. It holds however few answers a rater gave.
func permutationTest(s *sample.Sample, outcomes []Outcome, groupOf func(row int) int) float64 {
	groups, total := map[int]group{}, 0.0
	for row, outcome := range outcomes {
		if s.Raters == nil || s.Raters[row] == "" || outcome == Tied {
			continue
		}
		key := groupOf(row)
		if groups[key] == nil {
			groups[key] = group{}
		}
		c := groups[key][s.Raters[row]]
		c.answers += s.Weight(row)
		if outcome == Wrong {
			c.wrong += s.Weight(row)
		}
		groups[key][s.Raters[row]] = c
		total += s.Weight(row)
	}
	// Large weights are counted in larger units, so that the time goes by the rows.
	const fewAnswers, roundingError = 10_000, 1e-6
	unit := max(total/float64(max(len(outcomes), fewAnswers)), 1)
	rng, sums := rand.New(rand.NewPCG(1, 1)), make([]float64, 1+deals)
	for _, key := range slices.Sorted(maps.Keys(groups)) {
		groups[key].addChiSquared(sums, unit, rng)
	}
	observed := sums[0]
	asUneven := slices.DeleteFunc(sums, func(sum float64) bool { return sum < observed-roundingError })
	return float64(len(asUneven)) / (1 + deals)
}

// addChiSquared adds Pearson's statistic for the raters having one rate of errors: to the first
// sum as they answered, and to each other one after a deal.
func (g group) addChiSquared(sums []float64, unit float64, rng *rand.Rand) {
	var raters []count
	var owners []int // by answer: an index into raters
	wrong := 0
	for _, name := range slices.Sorted(maps.Keys(g)) {
		c := count{math.Round(g[name].answers / unit), math.Round(g[name].wrong / unit)}
		if c.answers > 0 {
			owners = append(owners, slices.Repeat([]int{len(raters)}, int(c.answers))...)
			raters = append(raters, c)
			wrong += int(c.wrong)
		}
	}
	rate := float64(wrong) / float64(len(owners))
	for n := 0; n < len(sums) && 0 < wrong && wrong < len(owners); n++ {
		for i, c := range raters {
			excess := c.wrong - rate*c.answers
			sums[n] += excess * excess / (c.answers * rate * (1 - rate))
			raters[i].wrong = 0
		}
		for i := range wrong {
			j := i + rng.IntN(len(owners)-i)
			owners[i], owners[j] = owners[j], owners[i]
			raters[owners[i]].wrong++
		}
	}
}
