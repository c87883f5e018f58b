package question

import (
	"cmp"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/dag"
	"github.com/mcpdfa/mcpdfa/sample"
)

// mostCompared returns up to so many classes, those in most comparisons first.
func mostCompared(t *sample.Tree, limit int) []sample.Class {
	classes := make([]sample.Class, t.Classes.Count)
	for c := range classes {
		classes[c] = sample.Class(c)
	}
	uses := make([]int, t.Classes.Count)
	for _, c := range t.Sample.Comparisons {
		uses[t.Classes.Of[c.Left]]++
		uses[t.Classes.Of[c.Right]]++
	}
	slices.SortStableFunc(classes, func(c, d sample.Class) int { return cmp.Compare(uses[d], uses[c]) })
	return classes[:min(len(classes), limit)]
}

// A signature is a quick test of whether two groups of words can share a state. It says how the words relate
// to the 32 classes that are in most comparisons. Bit i of the low half of a set stands for "at least as good
// as class i", and bit i of the high half for "at most as good". Two groups cannot share a
// state if a bit is granted to one and denied to the other.
type signature struct{ granted, denied uint64 }

const (
	halfBits        = 32
	lowHalf  uint64 = 1<<halfBits - 1
	highHalf uint64 = lowHalf << halfBits
)

func (s signature) conflicts(t signature) bool { return s.granted&t.denied|t.granted&s.denied != 0 }

// signatures returns the signature of each class, with all that follows from the comparisons.
func signatures(t *sample.Tree) []signature {
	cs := t.Classes
	graph, _ := dag.New(cs.Count, cs.Better)
	granted := make([]uint64, cs.Count)
	for i, c := range mostCompared(t, halfBits) {
		granted[c] = 1<<i | 1<<(halfBits+i)
	}
	spread(graph, granted, highHalf)
	denied := make([]uint64, cs.Count)
	deny := func(c, d sample.Class) { // that c is at least as good as d
		denied[c] |= granted[d] >> halfBits
		denied[d] |= granted[c] << halfBits
	}
	for _, p := range cs.Better {
		deny(p[1], p[0])
	}
	for _, p := range cs.Apart {
		deny(p[0], p[1])
		deny(p[1], p[0])
	}
	spread(graph, denied, lowHalf)
	all := make([]signature, cs.Count)
	for c := range all {
		all[c] = signature{granted[c], denied[c]}
	}
	return all
}

// spread closes the sets under the order: the bits in downward pass to all worse classes, and the others to all better ones.
func spread(better *dag.Graph[sample.Class], sets []uint64, downward uint64) {
	for _, c := range better.Order() {
		for _, e := range better.From(c) {
			sets[e[1]] |= sets[c] & downward
		}
	}
	for _, c := range slices.Backward(better.Order()) {
		for _, e := range better.From(c) {
			sets[c] |= sets[e[1]] &^ downward
		}
	}
}
