package encode

import (
	"slices"

	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
	"github.com/mcpdfa/mcpdfa/sat"
)

// rankClasses makes z and ge, and says what the comparisons demand of them.
func (f *Formula) rankClasses() {
	cs, k := f.tree.Classes, float64(f.k)
	if !f.reserve(2 * k * k * float64(cs.Count+len(cs.Better)+len(cs.Apart))) {
		return
	}
	held := f.holdings()
	f.ge = f.newPreorder(func(i, j pdfa.State) sat.Lit { return f.encoder.atLeast(held[i], held[j]) })
	f.alike()
	for i := 0; i < len(cs.Better) && f.wants("better"); i++ {
		f.related(f.z[cs.Better[i][0]], pdfa.Better, f.z[cs.Better[i][1]], never)
	}
	for i := 0; i < len(cs.Apart) && f.wants("apart"); i++ {
		f.related(f.z[cs.Apart[i][0]], pdfa.Incomparable, f.z[cs.Apart[i][1]], never)
	}
}

// holdings makes z. For each state it returns the class of a word that is known to end there, or NoClass.
func (f *Formula) holdings() []sample.Class {
	held := slices.Repeat([]sample.Class{sample.NoClass}, f.k)
	for _, v := range f.tree.Node {
		if i := slices.Index(f.x[v], always); i >= 0 {
			held[i] = f.tree.Class[v]
		}
	}
	for c := range sample.Class(f.tree.Classes.Count) {
		z := slices.Repeat([]sat.Lit{never}, f.k)
		for i, d := range held {
			if c == d {
				z[i] = always
			} else if f.encoder.opts.Breadth || !f.encoder.separated(c, d) {
				z[i] = f.fresh()
			}
		}
		f.z = append(f.z, z)
	}
	return held
}

// atLeast returns the constant for ge between states that hold two classes, or 0 if it is open.
func (c *conflicts) atLeast(p, q sample.Class) sat.Lit {
	switch {
	case p == sample.NoClass || q == sample.NoClass:
		return 0
	case p == q || c.below[p].Test(uint(q)):
		return always
	case c.below[q].Test(uint(p)):
		return never
	}
	return 0
}

// ends: x[v][i] → z[class v][i]
func (f *Formula) ends(x, z []sat.Lit) {
	for i := 0; i < len(x) && f.wants("ends"); i++ {
		f.add(-x[i], z[i])
	}
}

// alike: z[c][i] ∧ z[c][j] → ge[i][j]
func (f *Formula) alike() {
	for _, z := range f.z {
		for i := 0; i < f.k && f.wants("alike"); i++ {
			for j := range z {
				f.add(-z[i], -z[j], f.ge[i][j])
			}
		}
	}
}
