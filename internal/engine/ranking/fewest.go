package ranking

import (
	"context"

	"github.com/mcpdfa/mcpdfa/internal/base/dag"
	"github.com/mcpdfa/mcpdfa/internal/model/preorder"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// Numbers of ranks.
const (
	mostToSearch   = 512  // the search takes cubic memory, so with more it makes one greedy pass
	mostToJoin     = 4096 // that pass takes cubic time
	mostToComplete = 256  // relating all their pairs takes the fourth power
)

// Fewest returns the model with as few ranks as it finds, and whether it has proved
// that there is none with fewer: so it has unless ctx ends or the problem is too hard.
// Ranks stay incomparable only where a | needs them to.
func (e *Evidence) Fewest(ctx context.Context) (m *pdfa.PDFA, proved bool, err error) {
	graph, _ := dag.New(e.least.Ranks, e.least.Better)
	group, proved := graph.Levels(), true // without a |, the ranks of one level can be joined
	if e.Incomparable() {
		if e.least.Ranks > mostToJoin {
			return e.least, false, nil
		}
		group, proved = fewestGroups(ctx, graph, e.apart(e.least))
	}
	var ties []sample.Comparison
	first := map[int]sample.WordID{}
	for r, w := range e.wordsOf(e.least) {
		if other, ok := first[group[r]]; ok {
			ties = append(ties, sample.Comparison{Left: w, Relation: pdfa.Indifferent, Right: other})
		} else {
			first[group[r]] = w
		}
	}
	m, err = e.with(ties)
	if err == nil && e.Incomparable() && m.Ranks <= mostToComplete {
		m, err = e.with(append(ties, e.complete(m)...))
	}
	return m, proved, err
}

// complete returns comparisons that relate all the ranks of m that no | keeps incomparable.
// Two that could relate either way could also be joined, so among the fewest there is no choice.
func (e *Evidence) complete(m *pdfa.PDFA) (further []sample.Comparison) {
	order, words := preorder.New[pdfa.Rank](m.Ranks), e.wordsOf(m)
	for _, p := range m.Better {
		order.Add(p[0], pdfa.Better, p[1])
	}
	for _, p := range e.apart(m) {
		order.Add(p[0], pdfa.Incomparable, p[1])
	}
	for r := range pdfa.Rank(m.Ranks) {
		for s := range pdfa.Rank(m.Ranks) {
			if !order.AtLeast(r, s) && order.Add(r, pdfa.Better, s) {
				further = append(further, sample.Comparison{Left: words[r], Relation: pdfa.Better, Right: words[s]})
			}
		}
	}
	return further
}
