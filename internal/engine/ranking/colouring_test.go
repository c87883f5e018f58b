package ranking

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/mcpdfa/mcpdfa/internal/base/dag"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// Each rank lies in one of some hidden groups, which are incomparable.
func TestHiddenGroupsAreFoundAmongManyRanks(t *testing.T) {
	const groups = 8
	for _, ranks := range []int{200, mostToSearch + 100} {
		rng := rand.New(rand.NewPCG(1, 1))
		var apart [][2]pdfa.Rank
		for r := range pdfa.Rank(ranks) {
			for s := range r {
				if r%groups != s%groups && rng.IntN(2) == 0 {
					apart = append(apart, [2]pdfa.Rank{r, s})
				}
			}
		}
		unordered, _ := dag.New[pdfa.Rank](ranks, nil)
		group, _ := fewestGroups(t.Context(), unordered, apart)
		if slices.ContainsFunc(apart, func(p [2]pdfa.Rank) bool { return group[p[0]] == group[p[1]] }) {
			t.Errorf("%d ranks: two that are incomparable were joined", ranks)
		}
		if got := len(slices.Compact(slices.Sorted(slices.Values(group)))); got != groups {
			t.Errorf("%d ranks: %d groups", ranks, got)
		}
	}
}
