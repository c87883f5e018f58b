package fold

import (
	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// A step folds one node into another. The queue of a fold's steps is also its
// undo trail.
type step struct {
	into, from Node
	saved      cell // into, before the step
}

// Evidence counts what speaks for a merge.
type Evidence struct {
	Words int32 // that met another word
	Joins int32 // of those, the ones that met a word of another class
}

// Score rates a merge by the words that meet another, as EDSM does. If two words were not known to
// be equally good, the merge assumes that and does not confirm it. They count less, by the discount.
func (e Evidence) Score(discount float32) float32 {
	return float32(e.Words) - float32(discount*float32(e.Joins))
}

// A Mark is a point to which changes can be undone.
type Mark struct{ steps, reds, order int }

// Mark returns the present point.
func (a *Automaton) Mark() Mark {
	m := Mark{steps: a.top, reds: len(a.reds)}
	if a.order != nil {
		m.order = len(a.order.trail)
	}
	return m
}

// Undo takes back the merges and promotions since m.
func (a *Automaton) Undo(m Mark) {
	a.unfold(m.steps)
	for _, red := range a.reds[m.reds:] {
		a.state[red] = pdfa.NoState
	}
	a.reds = a.reds[:m.reds]
	if a.order != nil {
		a.order.undo(m.order)
	}
}

// Try reports whether a blue node can be merged into a red one, and changes nothing.
func (a *Automaton) Try(b Blue, red Node) (Evidence, bool) {
	top := a.top
	evidence, ok := a.fold(b, red)
	a.unfold(top)
	return evidence, ok && (len(a.joins) < 2 || a.order.allows(a.joins, &a.Work))
}

// Merge merges a blue node into a red one if it can, and otherwise changes nothing.
func (a *Automaton) Merge(b Blue, red Node) (Evidence, bool) {
	top := a.top
	evidence, ok := a.fold(b, red)
	if ok && len(a.joins) > 0 {
		ok = a.order.allows(a.joins, &a.Work)
		if ok {
			a.order.commit(&a.Work)
		}
	}
	if !ok {
		a.unfold(top)
	}
	return evidence, ok
}

// Clash returns the classes that the last failed merge would have put in one
// state, in an automaton made by New.
func (a *Automaton) Clash() (sample.Class, sample.Class) {
	return sample.Class(a.clash[0] - 1), sample.Class(a.clash[1] - 1)
}

// set returns all ones if x is positive, and 0 if x is 0. The fold computes with such
// masks in place of if statements, whose outcome the processor could not predict.
func set[T ~int32](x T) T { return -x >> 31 }

// fold redirects the edge to b and folds b's subtree in, breadth first. The
// subtree is cut off by then, so no step changes a node that a later step reads
// as its source. It stops at two classes that clash as a pair.
func (a *Automaton) fold(b Blue, red Node) (evidence Evidence, ok bool) {
	if a.trail == nil {
		// A step uses up a node for good or redirects the edge to one, and the loop writes two steps ahead.
		a.trail = make([]step, len(a.cells)+int(a.forks)+2)
	}
	start := a.top
	a.trail[start] = step{into: b.parent, saved: a.cells[b.parent]}
	a.cells[b.parent].child[b.side&1] = red
	a.trail[start+1].into, a.trail[start+1].from = red, b.Node
	a.joins = a.joins[:0]
	ok = true
	cells, trail := a.cells, a.trail
	head, tail := start+1, start+2
	met := class(0) // counts the words that meet another, by subtracting masks
	for ; head < tail; head++ {
		s := &trail[head]
		into, from := &cells[s.into], &cells[s.from]
		both := set(into.class) & set(from.class)
		if (into.class^from.class)&both != 0 && !a.meet(into.class, from.class) {
			ok = false
			break
		}
		s.saved = *into
		met -= both
		into.class |= from.class &^ both
		into.weight += from.weight

		i, f := into.child[0], from.child[0]
		trail[tail].into, trail[tail].from = i, f
		tail -= int(set(i) & set(f))
		into.child[0] = i | f&^set(i)

		i, f = into.child[1], from.child[1]
		trail[tail].into, trail[tail].from = i, f
		tail -= int(set(i) & set(f))
		into.child[1] = i | f&^set(i)
	}
	a.top = head
	a.Work += pace.Work(foldWork + stepWork*(head-start))
	return Evidence{int32(met), int32(len(a.joins))}, ok
}

// meet notes that two classes come to share a state, unless they clash.
func (a *Automaton) meet(c, d class) bool {
	if a.order == nil {
		a.clash = [2]class{c, d}
		return false
	}
	c, d = a.order.leader[c], a.order.leader[d]
	if c == d {
		return true
	}
	a.joins = append(a.joins, [2]class{c, d})
	return !a.order.clash(c, d)
}

func (a *Automaton) unfold(top int) {
	cells, undone := a.cells, a.trail[top:a.top]
	for i := len(undone) - 1; i >= 0; i-- {
		cells[undone[i].into] = undone[i].saved
	}
	a.top = top
}
