package question

import (
	"math/rand/v2"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/model/preorder"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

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

// extremes returns one member if all are equivalent, and else two that are not.
//
// The first has the least order, in which a state without words is unrelated to
// all others. Any other order on these states has some further pair, and then
// that pair alone can be added too. An open transition matters if it can lead to
// a new state, or to either of two ranks; else all states are alike.
func (f *family) extremes() []*pdfa.PDFA {
	n, alphabet := f.base.States(), f.base.Alphabet
	order := f.leastOrder(n)
	least := pdfa.FromPreorder(alphabet, f.base.Next, order.AtLeast)
	for p := range pdfa.State(n) {
		for q := range pdfa.State(n) {
			if !order.AtLeast(p, q) && order.Grant(p, q) {
				return []*pdfa.PDFA{least, pdfa.FromPreorder(alphabet, f.base.Next, order.AtLeast)}
			}
		}
	}
	if len(f.open) == 0 || n == f.k && least.Ranks == 1 {
		return []*pdfa.PDFA{least}
	}
	next, t := f.base.CloneNext(), f.open[0]
	other := slices.IndexFunc(least.Rank, func(r pdfa.Rank) bool { return r != least.Rank[next[t.From][t.On]] })
	if other < 0 {
		other, next = n, append(next, make([]pdfa.State, len(alphabet)))
	}
	next[t.From][t.On] = pdfa.State(other)
	return []*pdfa.PDFA{least, pdfa.FromPreorder(alphabet, next, f.leastOrder(len(next)).AtLeast)}
}

// maxNewStates bounds the states that a random member has beyond the base.
const maxNewStates = 8

// random returns some member.
func (f *family) random(rng *rand.Rand) *pdfa.PDFA {
	next, open := f.base.CloneNext(), slices.Clone(f.open)
	limit := min(f.k, len(next)+maxNewStates)
	for i := 0; i < len(open); i++ {
		to := rng.IntN(limit)
		if to >= len(next) {
			to, next = len(next), append(next, make([]pdfa.State, len(f.base.Alphabet)))
			for a := range f.base.Alphabet {
				open = append(open, pdfa.Transition{From: pdfa.State(to), On: pdfa.Symbol(a)})
			}
		}
		next[open[i].From][open[i].On] = pdfa.State(to)
	}
	order := f.leastOrder(len(next))
	for range rng.IntN(3*len(next) + 1) {
		order.Add(pdfa.State(rng.IntN(len(next))), pdfa.Relation(rng.IntN(3)), pdfa.State(rng.IntN(len(next))))
	}
	return pdfa.FromPreorder(f.base.Alphabet, next, order.AtLeast)
}
