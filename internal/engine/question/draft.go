package question

import (
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/model/preorder"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// A draft is a partial PDFA that agrees with a sample so far. A transition is open until it gets a target.
// Each word of the sample runs as far as it can, and then waits at an open transition, which is then called
// pending. The rests of all words that wait at one transition are folded into one tree.
//
// A draft has its own copy of the prefix tree, because a fold.Automaton would not do: its states are all prefixes
// of the sample. A draft also has states and transitions that no word takes, and pairs in its order that
// no comparison forces. Those are where consistent PDFAs differ.
type draft struct {
	symbols int
	nodes   []node
	classes []class
	states  []*state // the first size are in use; the rest are kept for reuse
	size    int
	order   *preorder.Preorder[pdfa.State] // the least that the draft must have

	stateLog journal[pdfa.State]
	nodeLog  journal[sample.Node]
	setLog   journal[uint64]
	work     pace.Work
}

// none stands for no node. It is the number of the root, which is never a child and never waits.
const none sample.Node = 0

// A node is a prefix of the sample, together with all the prefixes that have been folded into it.
type node struct {
	signature
	child, sibling sample.Node
	ring           sample.Node // the next in a cycle of the nodes folded together
	symbol         pdfa.Symbol
	class          sample.Class
	weight         int32  // the number of prefixes below it in the sample
	evidence       uint64 // see evidenceAt
}

// A class is a group of words that the sample calls equally good.
type class struct {
	state pdfa.State // where the first of its words has ended, or NoState
	links []link
}

// A link is a comparison with another class.
type link struct {
	relation pdfa.Relation
	other    sample.Class
}

type state struct {
	signature
	next     []pdfa.State  // by symbol; NoState if open
	waiting  []sample.Node // by symbol
	excluded []uint64      // by symbol: targets that are known to leave no completion, of the first 64 states
}

// newDraft returns the draft with one state and no transitions.
func newDraft(t *sample.Tree) *draft {
	d := &draft{
		symbols: len(t.Sample.Alphabet),
		order:   preorder.New[pdfa.State](0),
		nodes:   make([]node, t.Len()),
		classes: slices.Repeat([]class{{state: pdfa.NoState}}, t.Classes.Count),
	}
	d.link(t.Classes.Better, pdfa.Better)
	d.link(t.Classes.Apart, pdfa.Incomparable)
	rivals := slices.Repeat([]uint64{uint64(len(t.Node)) + 1}, t.Classes.Count) // one more, so that no word counts as nothing
	for _, v := range t.Node {
		rivals[t.Class[v]]--
	}
	byClass := signatures(t)
	for v := sample.Node(t.Len() - 1); v >= 0; v-- {
		n := &d.nodes[v]
		n.ring = v
		n.symbol = t.Symbol[v]
		n.class = t.Class[v]
		if n.class != sample.NoClass {
			n.signature = byClass[n.class]
			n.evidence += rivals[n.class]
		}
		if v > 0 {
			parent := &d.nodes[t.Parent[v]]
			n.sibling = parent.child
			parent.child = v
			parent.evidence += n.evidence
			parent.weight += n.weight + 1
		}
	}
	d.addState()
	d.place(0, 0)
	return d
}

func (d *draft) link(pairs [][2]sample.Class, relation pdfa.Relation) {
	for _, p := range pairs {
		left, right := &d.classes[p[0]], &d.classes[p[1]]
		left.links = append(left.links, link{relation, p[1]})
		right.links = append(right.links, link{relation.Reverse(), p[0]})
	}
}

// newState returns the number that the next state will have.
func (d *draft) newState() pdfa.State { return pdfa.State(d.size) }

// addState adds a state that is unrelated to all others.
func (d *draft) addState() {
	if d.size == len(d.states) {
		s := &state{
			next:     slices.Repeat([]pdfa.State{pdfa.NoState}, d.symbols),
			waiting:  make([]sample.Node, d.symbols),
			excluded: make([]uint64, d.symbols),
		}
		d.states = append(d.states, s)
	}
	d.order.Grow()
	d.size++
}

func (d *draft) target(t pdfa.Transition) pdfa.State { return d.states[t.From].next[t.On] }
func (d *draft) open(t pdfa.Transition) bool         { return d.target(t) == pdfa.NoState }

// pending reports whether words wait at an open transition.
func (d *draft) pending(t pdfa.Transition) bool {
	return d.open(t) && d.states[t.From].waiting[t.On] != none
}

// weight returns how many prefixes wait at a pending transition, not counting those folded in.
func (d *draft) weight(t pdfa.Transition) int32 {
	return d.nodes[d.states[t.From].waiting[t.On]].weight
}

// evidenceAt measures the words that wait at a transition. Each counts with the number of
// words in other classes, since those are what it can conflict with.
func (d *draft) evidenceAt(t pdfa.Transition) uint64 {
	if !d.pending(t) {
		return 0
	}
	return d.nodes[d.states[t.From].waiting[t.On]].evidence
}

// connect gives an open transition a target, which may be d.newState(). If that
// contradicts the sample, it reports false and changes nothing.
func (d *draft) connect(t pdfa.Transition, to pdfa.State) bool {
	d.work += connectWork
	from := d.states[t.From]
	if d.excludes(t, to) {
		return false
	}
	v := from.waiting[t.On]
	if v != none && to != d.newState() && d.nodes[v].conflicts(d.states[to].signature) {
		return false
	}
	before := d.mark()
	if to == d.newState() {
		d.addState()
	}
	d.stateLog.set(&from.next[t.On], to)
	if v != none && !d.place(v, to) {
		d.undo(before)
		return false
	}
	return true
}

// exclude notes that no completion of the draft leads an open transition to a present state.
func (d *draft) exclude(t pdfa.Transition, to pdfa.State) {
	set := &d.states[t.From].excluded[t.On]
	d.setLog.set(set, *set|1<<to)
}

func (d *draft) excludes(t pdfa.Transition, to pdfa.State) bool {
	return d.states[t.From].excluded[t.On]>>to&1 != 0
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

// place runs the words at and below a node from a state, until they end or must wait. It reports false at a contradiction.
func (d *draft) place(v sample.Node, q pdfa.State) bool {
	s := d.states[q]
	if !d.mergeSignature(&s.signature, d.nodes[v].signature) {
		return false
	}
	for u := v; ; {
		if c := d.nodes[u].class; c != sample.NoClass && !d.assign(c, q) {
			return false
		}
		u = d.nodes[u].ring
		if u == v {
			break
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

// fold merges the waiting tree v into the waiting tree w, and reports false at a contradiction. It finds only
// those that the signatures show. The others are found later, when the words reach their states.
func (d *draft) fold(v, w sample.Node) bool {
	from, into := &d.nodes[v], &d.nodes[w]
	if !d.mergeSignature(&into.signature, from.signature) {
		return false
	}
	d.setLog.set(&into.evidence, into.evidence+from.evidence)
	ring := from.ring
	d.nodeLog.set(&from.ring, into.ring)
	d.nodeLog.set(&into.ring, ring)
	for following := from.child; following != none; {
		u := following
		child := &d.nodes[u]
		following = child.sibling // before the child is moved
		if same := d.child(w, child.symbol); same == none {
			d.nodeLog.set(&child.sibling, into.child)
			d.nodeLog.set(&into.child, u)
		} else if !d.fold(u, same) {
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

func (d *draft) mergeSignature(into *signature, s signature) bool {
	d.work += mergeWork
	if into.conflicts(s) {
		return false
	}
	d.setLog.set(&into.granted, into.granted|s.granted)
	d.setLog.set(&into.denied, into.denied|s.denied)
	return true
}

// assign notes that a word of a class ends in a state, and adds what follows to the order.
func (d *draft) assign(c sample.Class, q pdfa.State) bool {
	assigned := &d.classes[c]
	if assigned.state != pdfa.NoState {
		return d.relate(q, pdfa.Indifferent, assigned.state)
	}
	d.stateLog.set(&assigned.state, q)
	d.spend(stepWork, len(assigned.links))
	for _, l := range assigned.links {
		if p := d.classes[l.other].state; p != pdfa.NoState && !d.relate(q, l.relation, p) {
			return false
		}
	}
	return true
}

// relate makes "p relation q" hold, unless that is impossible.
func (d *draft) relate(p pdfa.State, relation pdfa.Relation, q pdfa.State) bool {
	if preorder.Relation(d.order.AtLeast(p, q), d.order.AtLeast(q, p)) != relation {
		d.spend(orderWork, 2*d.size) // one pass to check it, and one to add it
	}
	return d.order.Add(p, relation, q)
}
