package pdfa

import (
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/dag"
)

// levels returns for each rank the length of the longest chain below it.
func (m *PDFA) levels() []int {
	graph, _ := dag.New(m.Ranks, m.Better)
	levels := make([]int, m.Ranks)
	for _, r := range slices.Backward(graph.Order()) {
		for _, pair := range graph.From(r) {
			levels[r] = max(levels[r], levels[pair[1]]+1)
		}
	}
	return levels
}

// TotallyOrdered returns m if its ranks form a chain. Otherwise it returns the
// model with the shortest chain that keeps every preference and tie, in which
// each state is as low as it can be. Those ranks have no names.
func (m *PDFA) TotallyOrdered() *PDFA {
	levels := m.levels()
	top := slices.Max(levels)
	if top == m.Ranks-1 {
		return m
	}
	total := *m
	total.Ranks, total.Rank, total.Better, total.RankNames = top+1, make([]Rank, m.States()), nil, nil
	for q, r := range m.Rank {
		total.Rank[q] = Rank(top - levels[r])
	}
	for r := range Rank(top) {
		total.Better = append(total.Better, [2]Rank{r, r + 1})
	}
	return &total
}
