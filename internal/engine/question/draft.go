package question

import (
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// A draft is a PDFA under construction that agrees with a sample so far. Words
// wait at their first open transition, folded into one tree.
//
// Unlike a fold.Automaton it can fix a transition that no word takes and a pair
// of the order that no comparison forces, which is where rivals differ.
type draft struct {
	symbols int
	nodes   []node
	classes []class
	states  []*state // the first size are in use; the rest are kept for reuse
	size    int

	stateLog  journal[pdfa.State]
	nodeLog   journal[sample.Node]
	setLog    journal[uint64]
	rulingLog journal[ruling]
	work      pace.Work
}

// none is no node: the root is never a child, and never waits.
const none sample.Node = 0

// A node is a prefix, and all that have been folded into it.
type node struct {
	bearing
	child, sibling sample.Node
	ring           sample.Node // the next in a cycle of the nodes folded together
	symbol         pdfa.Symbol
	class          sample.Class
	weight         int32 // the prefixes below it in the sample
}

type class struct {
	home  pdfa.State // where its first word has ended, or NoState
	links []link
}

// A link is a comparison with another class.
type link struct {
	relation pdfa.Relation
	other    sample.Class
}

type state struct {
	bearing
	next        []pdfa.State  // by symbol; NoState if open
	waiting     []sample.Node // by symbol
	over, under []ruling      // on being at least, and at most, as good as each state up to this one
}

// draftBytes estimates the memory of a draft with so many states, and of the models drawn from it.
func draftBytes(t *sample.Tree, states int) int64 {
	n, symbols := int64(states), int64(len(t.Sample.Alphabet))
	return 200*int64(t.Len()) + 40*int64(t.Sample.Len()) + n*((40+4*members)*symbols+(20+members)*n)
}

// newDraft returns the draft with one state and no transitions.
func newDraft(t *sample.Tree) *draft {
	d := &draft{symbols: len(t.Sample.Alphabet), nodes: make([]node, t.Len()), classes: make([]class, t.Classes.Count)}
	for c := range d.classes {
		d.classes[c].home = pdfa.NoState
	}
	d.link(t.Classes.Better, pdfa.Better)
	d.link(t.Classes.Apart, pdfa.Incomparable)
	byClass := bearings(t)
	for v := sample.Node(t.Len() - 1); v >= 0; v-- {
		n := &d.nodes[v]
		if n.ring, n.symbol, n.class = v, t.Symbol[v], t.Class[v]; n.class != sample.NoClass {
			n.bearing = byClass[n.class]
		}
		if v > 0 {
			parent := &d.nodes[t.Parent[v]]
			n.sibling, parent.child = parent.child, v
			parent.weight += n.weight + 1
		}
	}
	d.place(0, d.addState())
	return d
}

func (d *draft) link(pairs [][2]sample.Class, relation pdfa.Relation) {
	for _, p := range pairs {
		left, right := &d.classes[p[0]], &d.classes[p[1]]
		left.links, right.links = append(left.links, link{relation, p[1]}), append(right.links, link{relation.Reverse(), p[0]})
	}
}

// addState returns a new state, unrelated to all others.
func (d *draft) addState() pdfa.State {
	q := d.size
	if d.size++; q == len(d.states) {
		s := &state{
			next: slices.Repeat([]pdfa.State{pdfa.NoState}, d.symbols), waiting: make([]sample.Node, d.symbols),
			over: make([]ruling, q+1), under: make([]ruling, q+1),
		}
		s.over[q], d.states = granted, append(d.states, s)
	}
	return pdfa.State(q)
}

func (d *draft) target(t pdfa.Transition) pdfa.State { return d.states[t.From].next[t.On] }

// pending reports whether words wait at an open transition.
func (d *draft) pending(t pdfa.Transition) bool {
	return d.target(t) == pdfa.NoState && d.states[t.From].waiting[t.On] != none
}

// connect fixes an open transition; a target equal to the size is a new state.
// If that contradicts the sample, it reports false and changes nothing.
func (d *draft) connect(t pdfa.Transition, to pdfa.State) bool {
	d.work += 20
	from := d.states[t.From]
	v := from.waiting[t.On]
	if v != none && int(to) < d.size && d.nodes[v].clashes(d.states[to].bearing) {
		return false
	}
	before := d.mark()
	if int(to) == d.size {
		d.addState()
	}
	if d.stateLog.set(&from.next[t.On], to); v != none && !d.place(v, to) {
		d.undo(before)
		return false
	}
	return true
}

// fits reports whether connect would succeed.
func (d *draft) fits(t pdfa.Transition, to pdfa.State) bool {
	before := d.mark()
	ok := d.connect(t, to)
	if ok {
		d.undo(before)
	}
	return ok
}

// place runs the words at and below a node from a state, as far as they go.
func (d *draft) place(v sample.Node, q pdfa.State) bool {
	s := d.states[q]
	if !d.absorb(&s.bearing, d.nodes[v].bearing) {
		return false
	}
	for u, first := v, true; first || u != v; u, first = d.nodes[u].ring, false {
		if c := d.nodes[u].class; c != sample.NoClass && !d.settle(c, q) {
			return false
		}
	}
	for u := d.nodes[v].child; u != none; u = d.nodes[u].sibling {
		switch a := d.nodes[u].symbol; {
		case s.next[a] != pdfa.NoState:
			if !d.place(u, s.next[a]) {
				return false
			}
		case s.waiting[a] == none:
			d.nodeLog.set(&s.waiting[a], u)
		case !d.fold(u, s.waiting[a]):
			return false
		}
	}
	return true
}

// fold merges one waiting tree into another. It misses the contradictions that
// bearings do not show; they come to light when the words reach their states.
func (d *draft) fold(v, w sample.Node) bool {
	from, into := &d.nodes[v], &d.nodes[w]
	if !d.absorb(&into.bearing, from.bearing) {
		return false
	}
	ring := from.ring
	d.nodeLog.set(&from.ring, into.ring)
	d.nodeLog.set(&into.ring, ring)
	for following := from.child; following != none; {
		u, child := following, &d.nodes[following]
		following = child.sibling // before the child is moved
		if twin := d.child(w, child.symbol); twin == none {
			d.nodeLog.set(&child.sibling, into.child)
			d.nodeLog.set(&into.child, u)
		} else if !d.fold(u, twin) {
			return false
		}
	}
	return true
}

// child returns the node to which a symbol leads from a waiting one, or none.
func (d *draft) child(v sample.Node, a pdfa.Symbol) sample.Node {
	u := d.nodes[v].child
	for u != none && d.nodes[u].symbol != a {
		u = d.nodes[u].sibling
	}
	return u
}

func (d *draft) absorb(into *bearing, b bearing) bool {
	if d.work += 40; into.clashes(b) {
		return false
	}
	d.setLog.set(&into.granted, into.granted|b.granted)
	d.setLog.set(&into.denied, into.denied|b.denied)
	return true
}

// settle notes that a word of a class ends in a state.
func (d *draft) settle(c sample.Class, q pdfa.State) bool {
	settled := &d.classes[c]
	if settled.home != pdfa.NoState {
		return d.relate(q, pdfa.Indifferent, settled.home)
	}
	d.stateLog.set(&settled.home, q)
	d.work += pace.Work(5 * len(settled.links))
	for _, l := range settled.links {
		if p := d.classes[l.other].home; p != pdfa.NoState && !d.relate(q, l.relation, p) {
			return false
		}
	}
	return true
}
