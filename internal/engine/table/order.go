package table

import (
	"github.com/mcpdfa/mcpdfa/internal/base/vector"
	"github.com/mcpdfa/mcpdfa/sample"
)

// A class is a sample.Class plus one. 0 is none, and is related to nothing.
type class = uint8

func bit(c class) uint64 { return 1 << (c % 64) }

// An order is the least preorder on the classes. It denies x ≥ y if that would imply a pair that a comparison denies.
//
// The order of package fold stores each pair once, and this one stores it in the rows of both classes. That takes twice
// the memory. In return one row shows all that a class clashes with, and two rows show which others a join changes.
type order struct {
	rows      int                // one for each class
	relations []vector.Relations // the rows of one block after those of another
}

func newOrder(cs *sample.Classes) *order {
	o := &order{rows: cs.Count + 1}
	o.relations = make([]vector.Relations, o.rows*(cs.Count/64+1))
	grant := func(x, y class) {
		o.row(x, y)[0].Granted |= bit(y)
		o.row(y, x)[1].Granted |= bit(x)
	}
	deny := func(x, y class) {
		o.row(y, x)[0].Denied |= bit(x)
		o.row(x, y)[1].Denied |= bit(y)
	}
	for _, p := range cs.Better {
		grant(class(p[0]+1), class(p[1]+1))
		deny(class(p[1]+1), class(p[0]+1))
	}
	for _, p := range cs.Apart {
		deny(class(p[0]+1), class(p[1]+1))
		deny(class(p[1]+1), class(p[0]+1))
	}
	for c := 1; c < o.rows; c++ {
		grant(class(c), class(c))
	}
	// Joining c with no class adds every pair that follows by way of c. Doing so for each c is Warshall's transitive closure.
	for c := 1; c < o.rows; c++ {
		o.join(class(c), 0)
	}
	return o
}

// row returns the relations of x to the block that holds y.
func (o *order) row(x, y class) *vector.Relations { return &o.relations[int(y/64)*o.rows+int(x)] }

// clash reports whether two classes cannot be made equal.
func (o *order) clash(c, d class) bool {
	r := o.row(c, d)
	return (r[0].Denied|r[1].Denied)&bit(d) != 0
}

// join makes two classes equal, which must not clash. Only the row of a class
// that is related to the two in different ways can change, so the others are skipped.
func (o *order) join(c, d class) {
	var changed [(maxClasses + 1) / 64]uint64
	blocks := 0
	for block := o.relations; len(block) > 0; block = block[o.rows:] {
		p, q := &block[c], &block[d]
		granted := (p[0].Granted ^ q[0].Granted) | (p[1].Granted ^ q[1].Granted)
		denied := (p[0].Denied ^ q[0].Denied) | (p[1].Denied ^ q[1].Denied)
		changed[blocks] = granted | denied
		blocks++
	}
	vector.Join(o.relations, o.rows, changed[:blocks], uint(c), uint(d))
}
