package fit

import (
	"math"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/dag"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// strengths fits the Bradley-Terry model, in which rank a beats b with the odds s[a] : s[b],
// by Newman's iteration. So that all are finite, each rank also wins and loses
// a little against an opponent of strength 1.
func (v votes) strengths() []float64 {
	const (
		prior      = 0.25 // the weight of that win, and of that loss
		tolerance  = 1e-3 // a relative change that no longer shows in the bits
		mostSweeps = 50
	)
	s := slices.Repeat([]float64{1}, len(v))
	for sweep, change := 0, 1.0; sweep < mostSweeps && change > tolerance; sweep++ {
		change = 0
		for a := range s {
			won := prior / (s[a] + 1)
			lost := won
			for b := range s {
				if b != a {
					won += v[a][b][pdfa.Better] * s[b] / (s[a] + s[b])
					lost += v[a][b][pdfa.Worse] / (s[a] + s[b])
				}
			}
			change = max(change, math.Abs(won/lost/s[a]-1))
			s[a] = won / lost
		}
	}
	return s
}

// directionBits returns the bits that give the strengths of the ranks, and then
// with their help which side wins each strict answer between two ranks.
func (v votes) directionBits() float64 {
	s := v.strengths()
	var bits, answers float64
	for a, row := range v {
		for b := range row {
			if weight := row[b][pdfa.Better]; weight > 0 && b != a {
				bits += weight * math.Log2(1+s[b]/s[a])
				answers += weight
			}
		}
	}
	// A strength is worth stating to the precision 1/√n, and only their ratios matter.
	return 1 + bits + float64(len(s)-1)*math.Log2(answers+1)/2
}

// Strengths returns the Bradley-Terry strength of each rank of m in log odds, the least being 0.
// It returns nil unless strict comparisons are given and the order is total.
func Strengths(s *sample.Sample, m *pdfa.PDFA) []float64 {
	c := NewScorer(s)
	graph, _ := dag.New(m.Ranks, m.Better)
	if !c.paired || !c.given(pdfa.Better) || m.Ranks < 2 || m.Ranks > mostMovedStates || graph.Height() < m.Ranks {
		return nil
	}
	var ranks []pdfa.State
	for _, word := range c.words {
		ranks = append(ranks, pdfa.State(m.RankOf(word)))
	}
	strengths := c.countPairs(ranks, m.Ranks).strengths()
	least := slices.Min(strengths)
	for r := range strengths {
		strengths[r] = math.Log(strengths[r] / least)
	}
	return strengths
}
