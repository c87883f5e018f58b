package question

import (
	"context"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/model/preorder"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
	"github.com/mcpdfa/mcpdfa/search"
)

// listFamilies looks for an alternative with the merge search, for at most so much work. That search lists one
// model for each way to divide the prefixes into states, and every consistent PDFA is in the family
// of such a model. So if listFamilies returns no alternative and is sure, there is none.
func (d *builder) listFamilies(budget pace.Work) (alternative *pdfa.PDFA, sure bool) {
	memory := max(1, d.maxMemory-draftBytes(d.tree, len(d.states))) // 0 would be no limit
	searcher, err := search.New(d.tree, search.Options{MaxMemory: memory})
	if err != nil {
		return nil, false
	}
	ctx, cancel := pace.Limited(d.ctx, budget, context.Canceled)
	defer cancel()
	err = searcher.Each(ctx, d.k, func(m *pdfa.PDFA) bool {
		for _, member := range newFamily(d.tree, m, d.k).extremes() {
			if difference, _ := pdfa.Distinguish(d.hypothesis, member); difference != nil {
				alternative = member
			}
		}
		return alternative == nil && pace.Spend(ctx, visitWork*pace.Work(d.tree.Len())) == nil
	})
	exhausted := err == nil && ctx.Err() == nil
	return alternative, alternative != nil || exhausted
}

// A family is all the consistent PDFAs of at most k states that partition the
// prefixes as base does. They differ in what the sample leaves open.
type family struct {
	tree  *sample.Tree
	base  *pdfa.PDFA
	k     int
	state []pdfa.State      // by prefix
	open  []pdfa.Transition // that no word takes
}

func newFamily(t *sample.Tree, base *pdfa.PDFA, k int) *family {
	f := &family{tree: t, base: base, k: k, state: t.States(base)}
	taken := map[pdfa.Transition]bool{}
	for v := 1; v < t.Len(); v++ {
		taken[pdfa.Transition{From: f.state[t.Parent[v]], On: t.Symbol[v]}] = true
	}
	for q := range pdfa.State(base.States()) {
		for a := range pdfa.Symbol(len(base.Alphabet)) {
			if open := (pdfa.Transition{From: q, On: a}); !taken[open] {
				f.open = append(f.open, open)
			}
		}
	}
	return f
}

// leastOrder returns what the comparisons force on so many states.
func (f *family) leastOrder(states int) *preorder.Preorder[pdfa.State] {
	order := preorder.New[pdfa.State](states)
	for _, c := range f.tree.Sample.Comparisons {
		order.Add(f.state[f.tree.Node[c.Left]], c.Relation, f.state[f.tree.Node[c.Right]])
	}
	return order
}

// extremes returns one member of the family if all are equivalent, and otherwise two that are not.
//
// The first has the least order. Members can differ from it in two ways. One is a further pair in the order;
// if any larger order fits, then so does one with a single further pair, so it is enough to try those.
// The other is an open transition, which matters if it can lead to a new state or to either of two ranks.
func (f *family) extremes() []*pdfa.PDFA {
	n := f.base.States()
	alphabet := f.base.Alphabet
	order := f.leastOrder(n)
	least := pdfa.FromPreorder(alphabet, f.base.Next, order.AtLeast)
	for p := range pdfa.State(n) {
		for q := range pdfa.State(n) {
			if !order.AtLeast(p, q) && order.Grant(p, q) {
				return []*pdfa.PDFA{least, pdfa.FromPreorder(alphabet, f.base.Next, order.AtLeast)}
			}
		}
	}
	allAlike := n == f.k && least.Ranks == 1
	if len(f.open) == 0 || allAlike {
		return []*pdfa.PDFA{least}
	}
	next := f.base.CloneNext()
	t := f.open[0]
	other := slices.IndexFunc(least.Rank, func(r pdfa.Rank) bool { return r != least.Rank[next[t.From][t.On]] })
	if other < 0 {
		other = n
		next = append(next, make([]pdfa.State, len(alphabet)))
	}
	next[t.From][t.On] = pdfa.State(other)
	return []*pdfa.PDFA{least, pdfa.FromPreorder(alphabet, next, f.leastOrder(len(next)).AtLeast)}
}
