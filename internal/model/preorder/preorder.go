// Package preorder has the two forms in which searches keep an order on states or words.
// A Preorder is built one comparison at a time, and refuses those that would contradict the
// earlier ones. A Matrix has every pair decided, and is changed by local moves.
package preorder

import (
	"slices"

	"github.com/mcpdfa/mcpdfa/pdfa"
)

// A Preorder is the least preorder on the items 0 to n-1 that some comparisons force. It takes n²/4 bytes.
type Preorder[T ~int32] struct {
	down   []set // by item: those that it is at least as good as
	denied []set // by item: those that it must never be at least as good as

	undoable bool
	changes  []change[T] // since the first Mark
}

// A set has a bit for each item.
type set []uint64

func (s set) has(x int32) bool { return s[x>>6]>>(x&63)&1 != 0 }

func (s set) meets(other set) bool {
	for i, word := range s {
		if word&other[i] != 0 {
			return true
		}
	}
	return false
}

// A change is the old value of one word of a set.
type change[T ~int32] struct {
	item   T
	word   int32
	denied bool
	old    uint64
}

// New returns the preorder in which no two items are related.
func New[T ~int32](n int) *Preorder[T] {
	p := &Preorder[T]{}
	width := n/64 + 1
	rows := make(set, 2*n*width)
	for x := range n {
		p.down = append(p.down, slices.Clip(rows[2*x*width:][:width]))
		p.denied = append(p.denied, slices.Clip(rows[(2*x+1)*width:][:width]))
		p.down[x][x/64] = 1 << (x % 64)
	}
	return p
}

// Grow adds an item that is unrelated to all others. Undo takes it away again.
func (p *Preorder[T]) Grow() {
	x := len(p.down)
	if x < cap(p.down) && x < cap(p.denied) && p.down[:x+1][x] != nil { // Undo has left it as it was when new
		p.down, p.denied = p.down[:x+1], p.denied[:x+1]
		return
	}
	width := x/64 + 1
	if x > 0 {
		width = max(width, len(p.down[0]))
	}
	for y := 0; y < x && len(p.down[y]) < width; y++ {
		p.down[y], p.denied[y] = append(p.down[y], 0), append(p.denied[y], 0)
	}
	p.down, p.denied = append(p.down, make(set, width)), append(p.denied, make(set, width))
	p.down[x][x/64] = 1 << (x % 64)
}

// A Mark is a point to which a Preorder can return.
type Mark struct{ items, changes int }

// Mark returns the present point. From the first call on, the preorder keeps a record of its changes.
func (p *Preorder[T]) Mark() Mark {
	p.undoable = true
	return Mark{len(p.down), len(p.changes)}
}

// Undo takes back all changes since m.
func (p *Preorder[T]) Undo(m Mark) {
	for _, c := range slices.Backward(p.changes[m.changes:]) {
		if c.denied {
			p.denied[c.item][c.word] = c.old
		} else {
			p.down[c.item][c.word] = c.old
		}
	}
	p.changes, p.down, p.denied = p.changes[:m.changes], p.down[:m.items], p.denied[:m.items]
}

// AtLeast reports whether u is at least as good as v.
func (p *Preorder[T]) AtLeast(u, v T) bool { return p.down[u].has(int32(v)) }

// Add makes "u relation v" hold from now on. If that is impossible, it reports false and changes nothing.
func (p *Preorder[T]) Add(u T, relation pdfa.Relation, v T) bool {
	switch relation {
	case pdfa.Worse:
		return !p.AtLeast(u, v) && p.Grant(v, u) && p.Deny(u, v)
	case pdfa.Better:
		return !p.AtLeast(v, u) && p.Grant(u, v) && p.Deny(v, u)
	case pdfa.Incomparable:
		return !p.AtLeast(v, u) && p.Deny(u, v) && p.Deny(v, u)
	}
	// Each direction can be checked alone: a path that uses both new edges has a cycle, and is as good without it.
	return p.allows(v, u) && p.Grant(u, v) && p.Grant(v, u)
}

// Deny rules out that u is at least as good as v, unless it already is.
func (p *Preorder[T]) Deny(u, v T) bool {
	if p.AtLeast(u, v) {
		return false
	}
	if denied := p.denied[u]; !denied.has(int32(v)) {
		p.record(change[T]{u, int32(v >> 6), true, denied[v>>6]})
		denied[v>>6] |= 1 << (v & 63)
	}
	return true
}

// Grant makes u at least as good as v, unless that is impossible.
func (p *Preorder[T]) Grant(u, v T) bool {
	if p.AtLeast(u, v) {
		return true
	}
	if !p.allows(u, v) {
		return false
	}
	for x, down := range p.down {
		if !down.has(int32(u)) {
			continue
		}
		for i, word := range p.down[v] {
			if word&^down[i] != 0 {
				p.record(change[T]{T(x), int32(i), false, down[i]})
				down[i] |= word
			}
		}
	}
	return true
}

func (p *Preorder[T]) record(c change[T]) {
	if p.undoable {
		p.changes = append(p.changes, c)
	}
}

// allows reports whether u can be made at least as good as v without implying anything that is denied.
func (p *Preorder[T]) allows(u, v T) bool {
	if p.AtLeast(u, v) {
		return true
	}
	for x, down := range p.down {
		if down.has(int32(u)) && p.denied[x].meets(p.down[v]) {
			return false
		}
	}
	return true
}
