// Package table keeps a partial transition table for the exact search. Each word of the
// sample runs through the table until it ends or meets an open transition. Its place is the
// state that it has reached, together with the suffix that it has left to read. Two words at
// one place will end in one state, so their classes are joined.
//
// To rule out targets, the table does forward checking. One sweep over the suffixes, from
// short to long, finds for every suffix and state the class of the word that is met there.
// A state is no target for a transition if a waiting word would meet a class that it clashes with.
//
// Package fold tests one target of one transition at a time. The sweep tests them all at
// once, which is far faster as long as the states fit a vector and the suffixes are few.
package table

import (
	"math"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/base/vector"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// The limits of a table. A row has a byte for each state, which holds a class, and
// a waiter has 16 bits for a transition.
const (
	MaxStates  = vector.Wide
	maxClasses = math.MaxUint8
	maxSymbols = math.MaxUint16 / MaxStates
)

// A Transition leaves a state on a symbol.
type Transition struct {
	From pdfa.State
	On   pdfa.Symbol
}

// A Move gives an open transition a target, which may be the next new state.
type Move struct {
	Transition
	To pdfa.State
}

// A Table is a partial automaton whose moves can be taken back. Its arrays have a row for
// each symbol or suffix, with a cell for each state. A row is named by the index of its first cell.
// So a symbol's row plus a state names a transition, and a suffix's row plus a state names a place.
type Table struct {
	tree   *sample.Tree
	width  uint32                  // of a row
	byRow  []vector.Suffix         // indexed by its row divided by vector.Narrow
	rivals [maxClasses + 1]float32 // by class: one more than the words that it clashes with at first

	next   []byte   // by transition: the target, or vector.Open
	placed []class  // by place: the class of the first word that stopped there
	trail  []uint32 // the places that are set
	joins  [][2]class

	levels []*level // by depth
	*level          // the present one
	depth  int

	known   []class  // by place: the class that a word would meet if it ran on from there
	targets []uint32 // by transition: the states that it may lead to
	needed  []byte   // indexed like byRow: whether some word has the suffix left
	sweeps  int

	// Work counts the effort so far. Its owner may reset it.
	Work pace.Work
}

// A level is what a table holds after some number of moves. A move copies it, which is quicker than undoing.
type level struct {
	states   int
	places   int             // the length of the trail
	waiters  []vector.Waiter // the first word to stop at each place that is not an end
	blues    []Blue
	weights  []float32       // by transition
	order    *order          // ownOrder, or that of an earlier level
	suffixes []vector.Suffix // all that the waiters have left, and maybe more: in ownSuffixes, or those of an earlier level
	dropAt   int             // the count of sweeps at which to drop the suffixes that are not needed

	// The moves from a level are mostly on one transition, so its waiters are picked out once.
	picked uint32          // the transition of the last move from here, or noTransition
	movers []vector.Waiter // those at it; the others begin the next level's waiters

	ownOrder    order
	ownSuffixes []vector.Suffix
}

const noTransition = math.MaxUint32

// New returns the table that has one state and no transitions, with room for k ≤ MaxStates.
// It returns nil if the sample is beyond the limits, or the words have more than so many distinct suffixes.
func New(tree *sample.Tree, k, maxSuffixes int) *Table {
	symbols := len(tree.Sample.Alphabet)
	if tree.Classes.Count > maxClasses || symbols > maxSymbols || len(tree.Node) >= maxSuffixes {
		return nil
	}
	t := &Table{tree: tree, width: vector.Narrow}
	if k > vector.Narrow {
		t.width = vector.Wide
	}
	suffixes, whole := numberSuffixes(tree.Sample, t.width, maxSuffixes)
	if len(suffixes) > maxSuffixes {
		return nil
	}
	t.placed = make([]class, len(suffixes)*int(t.width))
	t.known = make([]class, len(t.placed)+vector.Wide) // RuleOut may read past the last row
	t.needed = make([]byte, len(t.placed)/vector.Narrow)
	t.byRow = make([]vector.Suffix, len(t.needed))
	for _, s := range suffixes {
		t.byRow[s.Row/vector.Narrow] = s
	}
	t.next = slices.Repeat([]byte{vector.Open}, (symbols+1)*int(t.width))
	t.targets = make([]uint32, len(t.next))
	t.addLevel()
	t.level = t.levels[0]
	t.states, t.order, t.suffixes = 1, newOrder(tree.Classes), suffixes
	words := make([]vector.Waiter, len(whole))
	for w, v := range tree.Node {
		words[w] = vector.NewWaiter(class(tree.Class[v]+1), 0, whole[w])
	}
	// A word with more rivals is likelier to rule out a target.
	for c := range t.order.rows {
		t.rivals[c] = 1
		for _, w := range words {
			if t.order.clash(class(c), w.Class()) {
				t.rivals[c]++
			}
		}
	}
	t.advance(words, 0) // cannot fail, since only equal words meet
	t.Work = pace.Work(setupWork * len(suffixes))
	return t
}

func (t *Table) addLevel() {
	t.levels = append(t.levels, &level{picked: noTransition, weights: make([]float32, len(t.next))})
}

// What the steps cost, in units of pace.Work. A unit should take as long here as in the other engines.
const (
	setupWork  = 100 // for each suffix
	playWork   = 50
	moverWork  = 16
	joinWork   = 35  // and more, the larger the order
	bluesWork  = 150 // and about one for each suffix
	waiterWork = 3   // for each block of classes
)

// Bytes estimates the memory in use.
func (t *Table) Bytes() int64 {
	bytes := 4*cap(t.placed) + 4*cap(t.trail)
	for _, l := range t.levels {
		bytes += 8*(cap(l.waiters)+cap(l.movers)) + 4*len(l.weights) + 32*cap(l.ownOrder.relations) + 16*cap(l.ownSuffixes)
	}
	return int64(bytes)
}

// States returns how many states there are.
func (t *Table) States() int { return t.states }

// Model returns the PDFA of a table in which no word waits.
func (t *Table) Model() (*pdfa.PDFA, error) {
	tree := t.tree
	state := make([]pdfa.State, tree.Len())
	for v := 1; v < len(state); v++ {
		state[v] = pdfa.State(t.next[t.index(Transition{state[tree.Parent[v]], tree.Symbol[v]})])
	}
	return tree.Quotient(state)
}

func (t *Table) index(tr Transition) uint32 { return uint32(tr.On)*t.width + uint32(tr.From) }
