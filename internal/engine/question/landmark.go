package question

import (
	"cmp"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/dag"
	"github.com/mcpdfa/mcpdfa/sample"
)

// maxLandmarks is as many as fit a bearing.
const maxLandmarks = 32

// landmarks returns the classes that take part in most comparisons, busiest first.
func landmarks(t *sample.Tree) []sample.Class {
	classes, uses := make([]sample.Class, t.Classes.Count), make([]int, t.Classes.Count)
	for c := range classes {
		classes[c] = sample.Class(c)
	}
	for _, c := range t.Sample.Comparisons {
		uses[t.Classes.Of[c.Left]]++
		uses[t.Classes.Of[c.Right]]++
	}
	slices.SortStableFunc(classes, func(c, d sample.Class) int { return cmp.Compare(uses[d], uses[c]) })
	return classes[:min(len(classes), maxLandmarks)]
}

// A bearing says how some words stand to the landmarks. The low half of a set is
// about "at least as good as landmark i", and the high half about "at most as good".
// Words cannot share a state if one is granted what another is denied.
type bearing struct{ granted, denied uint64 }

const lowHalf, highHalf uint64 = 1<<maxLandmarks - 1, (1<<maxLandmarks - 1) << maxLandmarks

func (b bearing) clashes(c bearing) bool { return b.granted&c.denied|c.granted&b.denied != 0 }

// bearings returns, by class, all that follows from the comparisons about the landmarks.
func bearings(t *sample.Tree) []bearing {
	cs := t.Classes
	graph, _ := dag.New(cs.Count, cs.Better)
	// spread hands the given half of each set to the worse classes, and the other half to the better ones.
	spread := func(sets []uint64, downward uint64) {
		for _, c := range graph.Order() {
			for _, e := range graph.From(c) {
				sets[e[1]] |= sets[c] & downward
			}
		}
		for _, c := range slices.Backward(graph.Order()) {
			for _, e := range graph.From(c) {
				sets[c] |= sets[e[1]] &^ downward
			}
		}
	}
	granted, denied := make([]uint64, cs.Count), make([]uint64, cs.Count)
	for i, c := range landmarks(t) {
		granted[c] = 1<<i | 1<<(maxLandmarks+i)
	}
	spread(granted, highHalf)
	deny := func(c, d sample.Class) { // that c is at least as good as d
		denied[c] |= granted[d] >> maxLandmarks
		denied[d] |= granted[c] << maxLandmarks
	}
	for _, p := range cs.Better {
		deny(p[1], p[0])
	}
	for _, p := range cs.Apart {
		deny(p[0], p[1])
		deny(p[1], p[0])
	}
	spread(denied, lowHalf)
	all := make([]bearing, cs.Count)
	for c := range all {
		all[c] = bearing{granted[c], denied[c]}
	}
	return all
}
