package task

import (
	"cmp"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/cube"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// Conditions returns few and short conditions of which one holds exactly if a run has rank r, given
// the rank of each state. They are right only for the sets of milestones that some run reaches,
// which is what keeps them short: "m3" need not add that m1 and m2 came before it.
func (p *Product) Conditions(ranks []pdfa.Rank, r pdfa.Rank) (conditions []Condition) {
	const other, this = 0, 1
	points := make([]cube.Point, len(ranks))
	for q, progress := range p.Progress {
		points[q] = cube.Point{At: cube.Bits(progress), Label: other}
		if ranks[q] == r {
			points[q].Label = this
		}
	}
	for _, rule := range cube.Cover(points, other) {
		conditions = append(conditions, Condition{Have: Progress(rule.True), Lack: Progress(rule.False)})
	}
	slices.SortFunc(conditions, func(c, d Condition) int {
		return cmp.Or(cmp.Compare(c.Mentions().Len(), d.Mentions().Len()), cmp.Compare(c.Have, d.Have), cmp.Compare(c.Lack, d.Lack))
	})
	return conditions
}
