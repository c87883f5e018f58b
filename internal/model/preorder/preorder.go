// Package preorder builds a least preorder one comparison at a time, and
// refuses those that would contradict the earlier ones.
package preorder

import (
	"github.com/bits-and-blooms/bitset"

	"github.com/mcpdfa/mcpdfa/pdfa"
)

// A Preorder relates the items 0 to n-1. It takes n²/4 bytes.
type Preorder[T ~int32] struct {
	down   []*bitset.BitSet // by item: those that it is at least as good as
	denied []*bitset.BitSet // by item: those that it must never be at least as good as
}

// New returns the preorder in which no two items are related.
func New[T ~int32](n int) *Preorder[T] {
	p := &Preorder[T]{}
	for x := range uint(n) {
		p.down = append(p.down, bitset.New(uint(n)).Set(x))
		p.denied = append(p.denied, bitset.New(uint(n)))
	}
	return p
}

// AtLeast reports whether u is at least as good as v.
func (p *Preorder[T]) AtLeast(u, v T) bool { return p.down[u].Test(uint(v)) }

// Add makes "u relation v" hold from now on, unless that is impossible.
func (p *Preorder[T]) Add(u T, relation pdfa.Relation, v T) bool {
	switch relation {
	case pdfa.Worse:
		return p.Add(v, pdfa.Better, u)
	case pdfa.Better:
		if p.AtLeast(v, u) || !p.Grant(u, v) {
			return false
		}
		p.denied[v].Set(uint(u))
	case pdfa.Incomparable:
		if p.AtLeast(u, v) || p.AtLeast(v, u) {
			return false
		}
		p.denied[u].Set(uint(v))
		p.denied[v].Set(uint(u))
	case pdfa.Indifferent:
		// Each direction can be checked alone: a path that uses both new edges has a cycle, and is as good without it.
		return p.allows(v, u) && p.Grant(u, v) && p.Grant(v, u)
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
	for _, down := range p.down {
		if down.Test(uint(u)) {
			down.InPlaceUnion(p.down[v])
		}
	}
	return true
}

// allows reports whether u can be made at least as good as v without implying anything that is denied.
func (p *Preorder[T]) allows(u, v T) bool {
	for x := 0; x < len(p.down) && !p.AtLeast(u, v); x++ {
		if p.down[x].Test(uint(u)) && p.denied[x].IntersectionCardinality(p.down[v]) > 0 {
			return false
		}
	}
	return true
}
