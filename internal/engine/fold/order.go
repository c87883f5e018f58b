package fold

import (
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/dag"
	"github.com/mcpdfa/mcpdfa/sample"
)

// An order keeps the least preorder on classes up to date as they are joined.
//
// Each comparison grants or denies "at least as good as" (≥) in each direction,
// and a join grants it in both. A PDFA exists as long as no denied pair follows
// from the grants by transitivity. Two sets for each class c make that local:
//
//	down[c]   = {y : c ≥ y}
//	denied[c] = {y : some x ≥ c is denied x ≥ y}
//
// The order is consistent exactly when the two are disjoint for every c.
//
// Unlike a preorder.Preorder it only joins, tests many joins at once, and can undo them.
type order struct {
	width  int      // words in a set of classes
	sets   []uint64 // the leaders, then down and denied for each class; only leaders' are kept up to date
	leader []class  // by class: the one that stands for all the classes that it is joined with
	trail  []change

	// The groups of leaders that the joins under test would form.
	grouped []uint64 // for each group its down, denied and members
	touched []class
	parent  []class // by touched leader: a union-find forest; 0 if untouched
	group   []int32 // by root of that forest
	roots   []class // by group
}

// A change is an old word of sets, or if index is negative the old leader of class -index.
type change struct {
	index int
	old   uint64
}

func newOrder(cs *sample.Classes) *order {
	n := cs.Count + 1
	o := &order{width: (n + 63) / 64, leader: make([]class, n), parent: make([]class, n), group: make([]int32, n)}
	o.sets = make([]uint64, 2*n*o.width)
	for c := class(1); int(c) < n; c++ {
		o.leader[c] = c
		add(o.leaders(), c)
		add(o.down(c), c)
	}
	for _, p := range cs.Apart {
		add(o.denied(class(p[0]+1)), class(p[1]+1))
		add(o.denied(class(p[1]+1)), class(p[0]+1))
	}
	graph, _ := dag.New(cs.Count, cs.Better)
	for _, c := range graph.Order() {
		for _, e := range graph.From(c) {
			add(o.denied(class(e[1]+1)), class(c+1))
			union(o.denied(class(e[1]+1)), o.denied(class(c+1)))
		}
	}
	for _, c := range slices.Backward(graph.Order()) {
		for _, e := range graph.From(c) {
			union(o.down(class(c+1)), o.down(class(e[1]+1)))
		}
	}
	return o
}

func (o *order) clone() *order {
	return &order{
		width: o.width, sets: slices.Clone(o.sets), leader: slices.Clone(o.leader), trail: slices.Clone(o.trail),
		parent: make([]class, len(o.leader)), group: make([]int32, len(o.leader)),
	}
}

func (o *order) leaders() []uint64       { return o.sets[:o.width] }
func (o *order) row(c class) []uint64    { return o.sets[2*int(c)*o.width:][:2*o.width] }
func (o *order) down(c class) []uint64   { return o.row(c)[:o.width] }
func (o *order) denied(c class) []uint64 { return o.row(c)[o.width:] }

func add(s []uint64, c class) { s[c>>6] |= 1 << (c & 63) }

func union(s, t []uint64) {
	for i, word := range t {
		s[i] |= word
	}
}

// nonzero returns all ones, or 0 for 0.
func nonzero(x uint64) uint64 { return uint64(int64(x|-x) >> 63) }

// overlap returns all ones if the sets meet, and else 0.
func overlap(s, t []uint64) uint64 {
	var common uint64
	for i, word := range t {
		common |= s[i] & word
	}
	return nonzero(common)
}

// clash reports whether joining two leaders, and no others, breaks the order.
func (o *order) clash(c, d class) bool {
	w := o.width
	p, q := o.row(c), o.row(d)
	var common uint64
	for i := range w {
		common |= p[i]&q[w+i] | q[i]&p[w+i]
	}
	return common != 0
}

// rigid reports whether all classes clash in pairs, so that none can ever be joined.
func (o *order) rigid() bool {
	for c := class(1); int(c) < len(o.leader); c++ {
		for d := class(1); d < c; d++ {
			if !o.clash(c, d) {
				return false
			}
		}
	}
	return true
}

func (o *order) undo(mark int) {
	for _, c := range slices.Backward(o.trail[mark:]) {
		if c.index < 0 {
			o.leader[-c.index] = class(c.old)
		} else {
			o.sets[c.index] = c.old
		}
	}
	o.trail = o.trail[:mark]
}
