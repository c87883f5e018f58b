package fold

import "github.com/mcpdfa/mcpdfa/internal/base/pace"

// A visit is a node of a blue subtree, and where its word leads from a red node.
type visit struct{ at, from Node }

// MayFit is a quicker Try, which may say yes to a merge that would fail. It runs the words
// below a blue node through the automaton from a red one, but does not add them, so it has
// nothing to undo. It misses clashes among those words, and clashes that need several joins of classes.
func (a *Automaton) MayFit(b Blue, red Node) bool {
	if a.visits == nil {
		a.visits = make([]visit, len(a.cells)+1)
	}
	cells, visits := a.cells, a.visits
	edge := &cells[b.parent].child[b.side&1]
	*edge = red
	visits[0] = visit{red, b.Node}
	head, tail := 0, 1
	for ; head < tail; head++ {
		at, from := &cells[visits[head].at], &cells[visits[head].from]
		both := set(at.class) & set(from.class)
		if (at.class^from.class)&both != 0 {
			if o := a.order; o == nil || o.clash(o.leader[at.class], o.leader[from.class]) {
				break
			}
		}
		i, f := at.child[0], from.child[0]
		visits[tail] = visit{i, f}
		tail += int(uint32(-i&-f) >> 31)
		i, f = at.child[1], from.child[1]
		visits[tail] = visit{i, f}
		tail += int(uint32(-i&-f) >> 31)
	}
	*edge = b.Node
	a.Work += pace.Work(foldWork + visitWork*head)
	return head == tail
}
