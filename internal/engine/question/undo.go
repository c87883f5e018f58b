package question

import "github.com/mcpdfa/mcpdfa/internal/model/preorder"

// A journal lists overwritten values, oldest first, so that they can be restored.
type journal[T comparable] []oldValue[T]

type oldValue[T comparable] struct {
	at  *T
	old T
}

func (j *journal[T]) set(at *T, value T) {
	if *at != value {
		*j = append(*j, oldValue[T]{at, *at})
		*at = value
	}
}

// rewind restores values until the journal has the given length.
func (j *journal[T]) rewind(length int) {
	values := *j
	for i := len(values) - 1; i >= length; i-- {
		*values[i].at = values[i].old
	}
	*j = values[:length]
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
