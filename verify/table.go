package verify

import (
	"errors"
	"math/bits"
	"slices"

	"github.com/mcpdfa/mcpdfa/sample"
)

// A word's place is the state that it reaches by the transitions decided so far, together with
// the symbols that it has left. The places form a graph: the states are linked by the decided
// transitions, and from each open slot hangs a prefix tree of what the words have left there.
// Deciding a transition folds that tree into the target state, as in state merging. Words that
// meet in one node must share a rank. Every change is logged, so that it can be undone.

// A node is a state, or a node of such a tree. A symbol is spelt in binary, with
// one node for each bit, so that two links in a node serve any alphabet.
type node struct {
	next  [2]int32 // 0 is none
	class int32    // of some word that has this place; 0 is none
}

const (
	maxNodes  = 1 << 27 // leaves room in an int32 for the nodes that a proof adds
	nodeBytes = 12
)

// A table is a partial transition table, with every word of a sample at its place.
type table struct {
	bits   int     // in a symbol
	nodes  []node  // node 0 stands for none
	states []int32 // their nodes
	undo   []change
	levels []level // by the number of transitions so far

	queue    []pair     // of nodes that fold has yet to take as one
	joins    []pair     // of groups that met in the last fold
	rankings []*ranking // by level: memory that its ranking reuses
}

// A change is a node as it was.
type change struct {
	index int32
	node  node
}

// A level is the table as it was after some of its transitions.
type level struct {
	nodes, states, undo int
	ranking             *ranking // nil if the table is known to be contradictory
}

// newTable returns the table with one state and no transitions.
func newTable(s *sample.Sample, symbols int, maxMemory int64) (*table, error) {
	t := &table{bits: bits.Len(uint(max(symbols, 2) - 1)), nodes: make([]node, 2), states: []int32{1}}
	places := make([]int32, len(s.Words))
	for w, word := range s.Words {
		places[w] = t.states[0]
		for _, symbol := range word {
			places[w] = t.follow(t.locate(places[w], int32(symbol)))
			t.undo = t.undo[:0]
			if len(t.nodes) > maxNodes {
				return nil, errors.New("the sample is too large to check a certificate against")
			}
			if nodeBytes*int64(len(t.nodes)) > maxMemory {
				return nil, ErrMemory
			}
		}
	}
	classes, r := rankSample(s)
	for w, place := range places {
		t.nodes[place].class = classes[w]
	}
	t.levels = []level{t.level(r)}
	return t, nil
}

// clone copies a table that has no transitions.
func (t *table) clone() *table {
	return &table{bits: t.bits, nodes: slices.Clone(t.nodes), states: slices.Clone(t.states), levels: slices.Clone(t.levels)}
}

// bytes returns the memory that the table has of its own.
func (t *table) bytes() int64 {
	const changeBytes = 4 + nodeBytes
	bytes := nodeBytes*cap(t.nodes) + changeBytes*cap(t.undo) + pairBytes*cap(t.queue)
	for _, r := range t.rankings {
		bytes += r.bytes()
	}
	return int64(bytes)
}

// enter keeps the first depth-1 transitions and adds another, or with depth 0 keeps none.
func (t *table) enter(depth int, last transition) {
	t.levels = t.levels[:max(depth, 1)]
	t.restore()
	if depth == 0 {
		return
	}
	// A table stays contradictory whatever is added, since words that have one place keep one.
	r := t.ranking()
	if r == nil || !t.fill(last) {
		r = nil
	} else if len(t.joins) > 0 {
		r = t.spare().join(r, t.joins)
		if r != nil {
			r.tabulate()
		}
	}
	t.levels = append(t.levels, t.level(r))
}

// contradictoryWith reports whether the table with one more transition is contradictory.
func (t *table) contradictoryWith(extra transition) bool {
	r := t.ranking()
	contradictory := r == nil || !t.fill(extra) || t.spare().join(r, t.joins).contradictory()
	t.restore()
	return contradictory
}

// fill fills an open slot, and moves the words that wait there on to their new
// places. It stops early, and reports false, if two words meet that cannot share a rank.
func (t *table) fill(tr transition) bool {
	if int(tr.target) == len(t.states) {
		t.states = append(t.states, t.newNode())
	}
	n, bit := t.locate(t.states[tr.state], tr.symbol)
	waiting := t.nodes[n].next[bit]
	t.edit(n).next[bit] = t.states[tr.target]
	return t.fold(t.states[tr.target], waiting)
}

// fold merges a tree that has been cut off into a node, and records the groups that meet in t.joins.
func (t *table) fold(into, tree int32) bool {
	r := t.ranking()
	t.queue, t.joins = append(t.queue[:0], pair{into, tree}), t.joins[:0]
	for i := 0; i < len(t.queue); i++ {
		to, from := t.edit(t.queue[i].a), &t.nodes[t.queue[i].b]
		if to.class == 0 {
			to.class = from.class
		} else if g, h := r.group[to.class], r.group[from.class]; from.class != 0 && g != h {
			if r.clash(g, h) {
				return false
			}
			t.joins = append(t.joins, pair{g, h})
		}
		for bit, next := range &from.next {
			if to.next[bit] == 0 {
				to.next[bit] = next
			} else if next != 0 {
				t.queue = append(t.queue, pair{to.next[bit], next})
			}
		}
	}
	return true
}

// locate returns the link by which a symbol leaves a node.
func (t *table) locate(n, symbol int32) (last, bit int32) {
	for i := t.bits - 1; i > 0; i-- {
		n = t.follow(n, symbol>>i&1)
	}
	return n, symbol & 1
}

// follow returns where a link leads, which is a new node if it led nowhere.
func (t *table) follow(n, bit int32) int32 {
	if t.nodes[n].next[bit] == 0 {
		next := t.newNode()
		t.edit(n).next[bit] = next
	}
	return t.nodes[n].next[bit]
}

func (t *table) newNode() int32 {
	t.nodes = append(t.nodes, node{})
	return int32(len(t.nodes) - 1)
}

// edit logs a node as it is, and returns it to be changed.
func (t *table) edit(n int32) *node {
	t.undo = append(t.undo, change{n, t.nodes[n]})
	return &t.nodes[n]
}

// restore undoes every change since the last level was recorded.
func (t *table) restore() {
	l := t.levels[len(t.levels)-1]
	for _, c := range slices.Backward(t.undo[l.undo:]) {
		t.nodes[c.index] = c.node
	}
	t.nodes, t.states, t.undo = t.nodes[:l.nodes], t.states[:l.states], t.undo[:l.undo]
}

func (t *table) level(r *ranking) level { return level{len(t.nodes), len(t.states), len(t.undo), r} }

func (t *table) ranking() *ranking { return t.levels[len(t.levels)-1].ranking }

// spare returns space for the ranking of the next level.
func (t *table) spare() *ranking {
	for len(t.rankings) < len(t.levels) {
		t.rankings = append(t.rankings, new(ranking))
	}
	return t.rankings[len(t.levels)-1]
}
