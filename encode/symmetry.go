package encode

import (
	"slices"

	"github.com/mcpdfa/mcpdfa/sat"
)

// breadthFirst admits only the numbering in which a breadth-first walk meets the
// states. With the transitions in a row, e = (i, a), and t[e][j] for "one of the
// first e enters j", each state is entered from an earlier one, and first
// entered after its predecessor:
//
//	t[e+1][j] ↔ t[e][j] ∨ y[e][j]       t[e+1][j] → t[e][j-1]       t[(j, 0)][j]
//
// So all k states are reached. That loses nothing: a smaller automaton grows by
// sending a transition outside its spanning tree to a copy of its target.
func (b *builder) breadthFirst(y transitions) {
	k := float64(b.k)
	if !b.reserve(2 * k * k * float64(len(y))) {
		return
	}
	var previous []sat.Lit // t[e][j-1], by e
	for j := 1; j < b.k && b.wants("symmetry"); j++ {
		t := []sat.Lit{never}
		for e := range j * len(y) {
			enters := y[e%len(y)][e/len(y)][j]
			t = append(t, b.fresh())
			b.add(-t[e], t[e+1])
			b.add(-enters, t[e+1])
			b.add(-t[e+1], t[e], enters)
			if e < len(previous) && j > 1 {
				b.add(-t[e+1], previous[e])
			}
		}
		b.add(t[len(t)-1])
		previous = t
	}
}

// inOrderOfUse breaks the symmetry of the colours from first on, which the
// clique leaves free: down a list of prefixes, each is first used after the one
// before it. With u[n][j] for "one of the first n prefixes has colour j":
//
//	u[n+1][j] ↔ u[n][j] ∨ x[n][j]       x[n][j] → u[n][j-1]
//
// These prefixes get one colour each, or a spare one could pass for a use.
func (b *builder) inOrderOfUse(first int, x [][]sat.Lit) {
	used := slices.Repeat([]sat.Lit{never}, b.k)
	for _, row := range x {
		open := slices.DeleteFunc(slices.Clone(row), func(l sat.Lit) bool { return l == never })
		if n := float64(len(open)); !b.wants("symmetry") || !b.reserve(n*(n+7)/2) {
			return
		}
		b.atMostOne(open)
		for j := b.k - 1; j >= first; j-- {
			if j > first {
				b.add(-row[j], used[j-1])
			}
			if j < b.k-1 && row[j] != never {
				before := used[j]
				used[j] = b.fresh()
				b.add(-used[j], before, row[j])
				b.add(used[j], -before)
				b.add(used[j], -row[j])
			}
		}
	}
}
