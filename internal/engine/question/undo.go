package question

import "github.com/mcpdfa/mcpdfa/internal/model/preorder"

// A journal lists overwritten values, oldest first.
type journal[T comparable] []entry[T]

type entry[T comparable] struct {
	at  *T
	old T
}

func (j *journal[T]) set(at *T, value T) {
	if *at != value {
		*j = append(*j, entry[T]{at, *at})
		*at = value
	}
}

// rewind restores values until so many entries are left.
func (j *journal[T]) rewind(length int) {
	entries := *j
	for i := len(entries) - 1; i >= length; i-- {
		*entries[i].at = entries[i].old
	}
	*j = entries[:length]
}

// A mark is a point to which a draft can return.
type mark struct {
	size, states, nodes, sets int
	order                     preorder.Mark
}

func (d *draft) mark() mark {
	return mark{d.size, len(d.stateLog), len(d.nodeLog), len(d.setLog), d.order.Mark()}
}

func (d *draft) undo(m mark) {
	d.size = m.size
	d.stateLog.rewind(m.states)
	d.nodeLog.rewind(m.nodes)
	d.setLog.rewind(m.sets)
	d.order.Undo(m.order)
}
