package encode

import (
	"slices"

	"github.com/bits-and-blooms/bitset"

	"github.com/mcpdfa/mcpdfa/internal/base/dag"
	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/sample"
)

// conflicts tells which prefixes can never share a state.
type conflicts struct {
	tree         *sample.Tree
	below, clash []*bitset.BitSet // by class: those that it is better than, and cannot share a rank with
	pairs        [][2]sample.Node
	work         pace.Work
}

func newConflicts(t *sample.Tree) *conflicts {
	n := t.Classes.Count
	c := &conflicts{tree: t, below: newSets(n, n), clash: newSets(n, n)}
	above := newSets(n, n)
	graph, _ := dag.New(n, t.Classes.Better)
	for _, top := range slices.Backward(graph.Order()) {
		for _, e := range graph.From(top) {
			c.below[top].Set(uint(e[1])).InPlaceUnion(c.below[e[1]])
		}
	}
	for _, top := range graph.Order() {
		for _, e := range graph.From(top) {
			above[e[1]].Set(uint(top)).InPlaceUnion(above[top])
		}
	}
	// If c | d, then c can join nothing above or below d either.
	for _, p := range t.Classes.Apart {
		for side, class := range p {
			other := p[1-side]
			c.clash[class].Set(uint(other)).InPlaceUnion(c.below[other])
			c.clash[class].InPlaceUnion(above[other])
		}
	}
	for class := range n {
		c.clash[class].InPlaceUnion(c.below[class])
	}
	return c
}

func newSets(n, size int) []*bitset.BitSet {
	sets := make([]*bitset.BitSet, n)
	for i := range sets {
		sets[i] = bitset.New(uint(size))
	}
	return sets
}

// separated reports whether two classes can never share a rank.
func (c *conflicts) separated(p, q sample.Class) bool {
	return p != sample.NoClass && q != sample.NoClass && (c.clash[p].Test(uint(q)) || c.clash[q].Test(uint(p)))
}

// The work of looking at a pair of prefixes, and of intersecting two small sets.
const pairWork, setWork = 20, 15

// lookAhead bounds the steps of one test. With fewer, conflicts are missed, which
// only makes the formula weaker. With more, a test of two large subtrees takes too long.
const lookAhead = 10_000

// between reports whether some suffix leads from u and v to separated classes.
func (c *conflicts) between(u, v sample.Node) bool {
	t := c.tree
	c.pairs = append(c.pairs[:0], [2]sample.Node{u, v})
	for i := 0; i < len(c.pairs) && i < lookAhead; i++ {
		u, v := c.pairs[i][0], c.pairs[i][1]
		c.work += pairWork
		if c.separated(t.Class[u], t.Class[v]) {
			return true
		}
		p, pEnd := t.Children(u)
		q, qEnd := t.Children(v)
		for p < pEnd && q < qEnd {
			a, b := t.Symbol[p], t.Symbol[q]
			if a == b {
				c.pairs = append(c.pairs, [2]sample.Node{p, q})
			}
			if a <= b {
				p++
			}
			if a >= b {
				q++
			}
		}
	}
	return false
}
