package rpni

import (
	"slices"

	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// cutTree returns the model that a stopped learner falls back on, or nil if even that has over so many bytes.
//
// It is the prefix tree, cut off wherever all the words below a node are of one class. Each class
// gets one state for all such nodes, which is never left. That takes only linear time. The
// model does not generalise, but it is small if the words are long and soon differ.
func cutTree(t *sample.Tree, mostBytes int64) *pdfa.PDFA {
	const mixed = sample.NoClass - 1
	below := slices.Clone(t.Class) // by node: the class of all words at and below it, or mixed
	for v := t.Len() - 1; v > 0; v-- {
		if parent := &below[t.Parent[v]]; *parent == sample.NoClass {
			*parent = below[v]
		} else if *parent != below[v] {
			*parent = mixed
		}
	}
	state, states := make([]pdfa.State, t.Len()), pdfa.State(t.Classes.Count)
	for v, c := range below {
		if c >= 0 {
			state[v] = pdfa.State(c)
		} else {
			state[v] = states
			states++
		}
	}
	if modelBytes(int64(states), len(t.Sample.Alphabet)) > mostBytes {
		return nil
	}
	m, _ := t.Quotient(state) // no two classes meet, so there is an order
	return m
}
