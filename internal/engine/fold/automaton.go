// Package fold merges the nodes of a prefix tree, and undoes the merges. This is state
// merging in the red-blue framework, as in RPNI and EDSM. The learners and the exact
// search are different ways of choosing the merges.
//
// Red nodes are the states chosen so far. A blue node is a child of a red one
// that is not red itself; it is the root of a subtree. Merging it into a red node
// folds that subtree into the automaton, which keeps it deterministic. A merge fails
// if it puts words in one state that the sample does not allow to be equally good.
package fold

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// A Node is node v of the sample's tree as v+1, or a fork; 0 is none.
//
// Every node has at most two children. A symbol is written in binary, and its edge is a
// path with one step for each bit. The nodes within such a path are forks. So one
// loop over two children serves every alphabet, and a large alphabet needs no table.
type Node int32

// NodeOf returns the node for a prefix.
func NodeOf(v sample.Node) Node { return Node(v + 1) }

// Prefix returns the prefix that a node, not a fork, was made for.
func (n Node) Prefix() sample.Node { return sample.Node(n - 1) }

// A class is a sample.Class plus one; 0 is none.
type class int32

// decay discounts a word's weight for each symbol that it has yet to read. The sooner a word ends,
// the sooner it can meet another and decide a merge. If decay were lower, a few short words
// would steer the search. If it were higher, long words would, which decide nothing yet.
const (
	decay     = 0.85
	minWeight = 1e-9 // keeps the weight of a very long word above zero
)

type cell struct {
	child  [2]Node
	class  class
	weight float32
}

// A Blue is a blue node, and the edge that leads to it.
type Blue struct {
	Node   Node
	Weight float32 // measures the words at and below it
	parent Node
	side   int32
}

// An Automaton is a prefix tree in which some nodes have been merged.
type Automaton struct {
	tree  *sample.Tree
	cells []cell
	forks Node   // the first fork
	order *order // nil if different classes never share a state

	reds  []Node
	state []pdfa.State // by node; NoState unless red

	trail  []step
	visits []visit
	top    int
	joins  [][2]class // the classes that met in the last fold
	clash  [2]class   // the pair that failed it

	// Work counts the effort so far. Its owner may reset it.
	Work pace.Work
}

// New returns the prefix tree with its root red. Words of different classes
// never share a state in it.
func New(t *sample.Tree) *Automaton {
	a := &Automaton{tree: t, cells: make([]cell, t.Len()+1, t.Len()+1+maxForks(t)), forks: NodeOf(sample.Node(t.Len()))}
	weights := wordWeights(t)
	for v := sample.Node(t.Len() - 1); v >= 0; v-- {
		c := cell{class: class(t.Class[v] + 1)}
		if first, end := t.Children(v); first < end {
			c.child, c.weight = a.branch(first, end, 0, pdfa.Symbol(max(2, len(t.Sample.Alphabet))))
		}
		c.weight = max(c.weight*decay, minWeight)
		if c.class != 0 {
			c.weight += weights[t.Class[v]]
		}
		a.cells[NodeOf(v)] = c
	}
	a.state = slices.Repeat([]pdfa.State{pdfa.NoState}, int(a.forks))
	a.Promote(NodeOf(0))
	return a
}

// wordWeights returns the weight of a word, by class. It is 1 unless the class has over two thirds
// of the words. Only a word of another class can rule out a merge with one of those, so the search
// should follow the few other words. A word of the large class then weighs the third power of
// their share, scaled to reach 1. With a lower power, the many words would still outweigh the few.
func wordWeights(t *sample.Tree) []float32 {
	const enough = 1.0 / 3 // a share of other words; above it, unequal weights only add nodes
	others := slices.Repeat([]int{len(t.Node) + 1}, t.Classes.Count)
	for _, v := range t.Node {
		others[t.Class[v]]--
	}
	weights := make([]float32, len(others))
	for c, n := range others {
		share := min(float32(n)/float32(len(t.Node)+1)/enough, 1)
		weights[c] = share * share * share
	}
	return weights
}

// branch builds the forks above the siblings from first up to end, whose symbols
// lie from low up to high, and returns the two top nodes and their weight.
func (a *Automaton) branch(first, end sample.Node, low, high pdfa.Symbol) (child [2]Node, weight float32) {
	middle := (low + high) / 2
	cut, _ := slices.BinarySearch(a.tree.Symbol[first:end], middle)
	nodes := [3]sample.Node{first, first + sample.Node(cut), end}
	symbols := [3]pdfa.Symbol{low, middle, high}
	for side := range child {
		switch {
		case nodes[side] == nodes[side+1]:
		case symbols[side+1]-symbols[side] == 1:
			child[side] = NodeOf(nodes[side])
		default:
			var fork cell
			fork.child, fork.weight = a.branch(nodes[side], nodes[side+1], symbols[side], symbols[side+1])
			child[side] = Node(len(a.cells))
			a.cells = append(a.cells, fork)
		}
		weight += a.cells[child[side]].weight
	}
	return child, weight
}

// NewJoining is like New, but classes may share a state as far as the order
// allows. That takes memory quadratic in their number.
func NewJoining(t *sample.Tree) *Automaton {
	a := New(t)
	if o := newOrder(t.Classes); !o.rigid() {
		a.order = o
	}
	return a
}

// Joining reports whether any two classes could share a state.
func (a *Automaton) Joining() bool { return a.order != nil }

// TreeBytes estimates the memory that New takes.
func TreeBytes(t *sample.Tree) int64 {
	const nodeBytes, forkBytes = 80, 48 // with their room in the trail
	return nodeBytes*int64(t.Len()) + forkBytes*int64(maxForks(t))
}

// maxForks bounds the forks of a tree: each node needs one for each bit of its symbol but the last.
func maxForks(t *sample.Tree) int {
	return t.Len() * (bits.Len(uint(max(len(t.Sample.Alphabet), 2)-1)) - 1)
}

// Bytes estimates the memory that NewJoining takes.
func Bytes(t *sample.Tree) int64 {
	classes := int64(t.Classes.Count + 1)
	setBytes := 8 * (classes/64 + 1)
	return TreeBytes(t) + 4*classes*setBytes // two sets for each class, and as much again to test joins
}

// UndoBytes returns what the joins so far take beyond that, so that they can be undone.
func (a *Automaton) UndoBytes() int64 {
	const changeBytes = 16
	if a.order == nil {
		return 0
	}
	return changeBytes * int64(cap(a.order.trail))
}

// Clone returns an automaton in the same state that shares nothing mutable.
func (a *Automaton) Clone() *Automaton {
	b := *a
	b.cells, b.trail = slices.Clone(a.cells), slices.Clone(a.trail)
	b.reds, b.state = slices.Clone(a.reds), slices.Clone(a.state)
	b.joins, b.visits = nil, nil
	b.Work = 0
	if a.order != nil {
		b.order = a.order.clone()
	}
	return &b
}

// Reds returns the red nodes, by state. The slice is valid until the next change.
func (a *Automaton) Reds() []Node { return a.reds }

// State returns the state of a red node, or NoState.
func (a *Automaton) State(n Node) pdfa.State { return a.state[n] }

// Class returns the class of some word that ends at n, or NoClass.
func (a *Automaton) Class(n Node) sample.Class { return sample.Class(a.cells[n].class - 1) }

// Promote makes a blue node red.
func (a *Automaton) Promote(n Node) {
	a.state[n] = pdfa.State(len(a.reds))
	a.reds = append(a.reds, n)
}

// Blues returns the blue nodes, heaviest first, in the space of buffer.
func (a *Automaton) Blues(buffer []Blue) []Blue {
	blues := buffer[:0]
	for _, red := range a.reds {
		blues = a.appendBlues(blues, red)
	}
	sortByWeight(blues)
	a.Work += pace.Work(redWork*len(a.reds) + (blueWork+a.longChainWork())*len(blues))
	return blues
}

// longChainWork is the further work to reach a blue node over a huge alphabet. Below the first
// few forks each blue node has a chain of forks to itself, and every one misses the processor's cache.
func (a *Automaton) longChainWork() int {
	const sharedForks, perFork = 10, 40
	return perFork * max(bits.Len(uint(len(a.tree.Sample.Alphabet)))-sharedForks, 0)
}

func (a *Automaton) appendBlues(blues []Blue, parent Node) []Blue {
	for side, n := range &a.cells[parent].child {
		if n >= a.forks {
			blues = a.appendBlues(blues, n)
		} else if n != 0 && a.state[n] == pdfa.NoState {
			blues = append(blues, Blue{n, a.cells[n].weight, parent, int32(side)})
		}
	}
	return blues
}

func sortByWeight(blues []Blue) {
	const few = 100 // up to here insertion sort is the faster; beyond, its quadratic time shows
	if len(blues) > few {
		slices.SortStableFunc(blues, func(b, c Blue) int { return cmp.Compare(c.Weight, b.Weight) })
		return
	}
	for i, b := range blues {
		for ; i > 0 && blues[i-1].Weight < b.Weight; i-- {
			blues[i] = blues[i-1]
		}
		blues[i] = b
	}
}

// Follow returns the edge that leaves a node on a symbol. Some word must take that symbol from
// there. The result is a blue node only if n is red and the edge ends at a node that is not.
func (a *Automaton) Follow(n Node, symbol pdfa.Symbol) Blue {
	low, high := pdfa.Symbol(0), pdfa.Symbol(max(2, len(a.tree.Sample.Alphabet)))
	for {
		side := int32(0)
		if middle := (low + high) / 2; symbol < middle {
			high = middle
		} else {
			low, side = middle, 1
		}
		next := a.cells[n].child[side]
		if high-low <= 1 {
			return Blue{next, a.cells[next].weight, n, side}
		}
		n = next
	}
}

// Blocks returns for each prefix the node that it has been merged into.
func (a *Automaton) Blocks() []Node {
	block := make([]Node, a.tree.Len())
	block[0] = NodeOf(0)
	for v := 1; v < len(block); v++ {
		block[v] = a.Follow(block[a.tree.Parent[v]], a.tree.Symbol[v]).Node
	}
	return block
}

// ModelSize returns how many states and transitions Model would have.
func (a *Automaton) ModelSize() (states, transitions int64) {
	for v, block := range a.Blocks() {
		if block == NodeOf(sample.Node(v)) {
			states++
		}
	}
	return states, states * int64(len(a.tree.Sample.Alphabet))
}

// Model returns the PDFA that has a state for every node left, red or not.
func (a *Automaton) Model() (*pdfa.PDFA, error) {
	number, states := slices.Clone(a.state), pdfa.State(len(a.reds))
	state := make([]pdfa.State, a.tree.Len())
	for v, n := range a.Blocks() {
		if number[n] == pdfa.NoState {
			number[n] = states
			states++
		}
		state[v] = number[n]
	}
	return a.tree.Quotient(state)
}
