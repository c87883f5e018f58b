package encode

import (
	"slices"

	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
	"github.com/mcpdfa/mcpdfa/sat"
)

// transitions holds y[a][i][j].
type transitions [][][]sat.Lit

// newTransitions makes the variables, by row(a, i), and their clauses. An idle symbol has only loops.
func (b *builder) newTransitions(s *sample.Sample, row func(a pdfa.Symbol, i pdfa.State) []sat.Lit) transitions {
	y := make(transitions, len(s.Alphabet))
	k := float64(b.k)
	if !b.reserve(float64(len(y)) * k * k * (k + 1) / 2) {
		return nil
	}
	for a := range y {
		for i := 0; i < b.k && b.err == nil; i++ {
			if s.IsIdle(pdfa.Symbol(a)) {
				y[a] = append(y[a], b.fixed(pdfa.State(i)))
				continue
			}
			y[a] = append(y[a], row(pdfa.Symbol(a), pdfa.State(i)))
			b.complete(y[a][i])
			b.deterministic(y[a][i])
		}
	}
	return y
}

func (b *builder) freeRow(pdfa.Symbol, pdfa.State) []sat.Lit { return b.freshRow(b.k) }

// complete: ⋁j y[a][i][j]
func (b *builder) complete(row []sat.Lit) {
	if b.wants("complete") {
		b.add(row...)
	}
}

// deterministic: ¬y[a][i][j] ∨ ¬y[a][i][h], for j ≠ h
//
// Any one of several targets would do for a model, so this only breaks symmetry.
func (b *builder) deterministic(row []sat.Lit) {
	if b.wants("deterministic") {
		b.atMostOne(row)
	}
}

// coloured: ⋁i x[v][i]
//
// Only ε needs this, but with it the solver sees at once that a prefix has one colour left.
func (b *builder) coloured(x []sat.Lit) {
	if b.wants("coloured") {
		b.add(x...)
	}
}

// follows: x[v][i] ∧ y[a][i][j] → x[va][j]
func (b *builder) follows(parent []sat.Lit, y [][]sat.Lit, child []sat.Lit) {
	for i, from := range parent {
		for j := 0; j < len(child) && from != never && b.wants("follows"); j++ {
			b.add(-from, -y[i][j], child[j])
		}
	}
}

// table decodes the transitions.
func (y transitions) table(a sat.Assignment, k int) [][]pdfa.State {
	next := make([][]pdfa.State, k)
	for i := range next {
		next[i] = make([]pdfa.State, len(y))
		for symbol := range y {
			next[i][symbol] = chosen(a, y[symbol][i])
		}
	}
	return next
}

// fixed returns the row of constants that selects state i.
func (b *builder) fixed(i pdfa.State) []sat.Lit {
	row := slices.Repeat([]sat.Lit{never}, b.k)
	row[i] = always
	return row
}

// A preorder holds ge[i][j].
type preorder [][]sat.Lit

// newPreorder makes the variables that known leaves open, and their clauses.
// Reflexivity is a constant.
func (b *builder) newPreorder(known func(i, j pdfa.State) sat.Lit) preorder {
	if k := float64(b.k); !b.reserve(k * k * k) {
		return nil
	}
	ge := make(preorder, b.k)
	for i := range ge {
		ge[i] = make([]sat.Lit, b.k)
		for j := range ge[i] {
			switch constant := known(pdfa.State(i), pdfa.State(j)); {
			case i == j:
				ge[i][j] = always
			case constant != 0:
				ge[i][j] = constant
			default:
				ge[i][j] = b.fresh()
			}
		}
	}
	b.transitive(ge)
	return ge
}

// transitive: ge[i][j] ∧ ge[j][h] → ge[i][h]
func (b *builder) transitive(ge preorder) {
	for i := range ge {
		for j := 0; j < len(ge) && b.wants("transitive"); j++ {
			for h := range ge {
				if i != j && j != h {
					b.add(-ge[i][j], -ge[j][h], ge[i][h])
				}
			}
		}
	}
}

// related says that states which hold the left and the right side stand in the relation, unless the excuse is true:
//
//	>  left[i] ∧ right[j] →  ge[i][j] ∧ ¬ge[j][i]
//	|  left[i] ∧ right[j] → ¬ge[i][j] ∧ ¬ge[j][i]
func (b *builder) related(left []sat.Lit, relation pdfa.Relation, right []sat.Lit, excuse sat.Lit) {
	up, down := sign(relation, pdfa.Better), sign(relation, pdfa.Worse)
	for i, l := range left {
		for j := 0; j < len(right) && l != never && b.err == nil; j++ {
			b.add(-l, -right[j], up*b.ge[i][j], excuse)
			b.add(-l, -right[j], down*b.ge[j][i], excuse)
		}
	}
}

// sign is 1 if the relation grants "at least as good" in the given direction, and -1 if it denies it.
func sign(relation, direction pdfa.Relation) sat.Lit {
	if relation == direction || relation == pdfa.Indifferent {
		return 1
	}
	return -1
}

// breadthFirst admits only the numbering in which a breadth-first walk meets the
// states. With the transitions in a row, e = (i, a), and t[e][j] for "one of the
// first e enters j", each state is entered from an earlier one, and first
// entered after its predecessor:
//
//	t[e+1][j] ↔ t[e][j] ∨ y[e][j]       t[e+1][j] → t[e][j-1]       t[(j, 0)][j]
//
// So all k states are reached. That loses nothing: a smaller automaton grows by
// sending a transition outside its spanning tree to a copy of its target.
func (b *builder) breadthFirst(y transitions) {
	k := float64(b.k)
	if !b.reserve(2 * k * k * float64(len(y))) {
		return
	}
	var previous []sat.Lit // t[e][j-1], by e
	for j := 1; j < b.k && b.wants("symmetry"); j++ {
		t := []sat.Lit{never}
		for e := range j * len(y) {
			enters := y[e%len(y)][e/len(y)][j]
			t = append(t, b.fresh())
			b.add(-t[e], t[e+1])
			b.add(-enters, t[e+1])
			b.add(-t[e+1], t[e], enters)
			if e < len(previous) && j > 1 {
				b.add(-t[e+1], previous[e])
			}
		}
		b.add(t[len(t)-1])
		previous = t
	}
}

// inOrderOfUse breaks the symmetry of the colours from first on, which the clique leaves free.
// It goes down a list of rows: first those of some prefixes, then those of the transitions,
// state by state. Each colour is first used after the one before it. With u[n][j] for
// "one of the first n rows has colour j":
//
//	u[n+1][j] ↔ u[n][j] ∨ row[n][j]       row[n][j] → u[n][j-1]
//
// A state also counts as used once its own transitions begin, so it need not be reachable.
// The prefixes get one colour each, or a spare one could pass for a use.
func (b *builder) inOrderOfUse(first int, x [][]sat.Lit, y transitions) {
	used := slices.Repeat([]sat.Lit{never}, b.k)
	for _, row := range x {
		open := possible(row)
		if n := float64(len(open)); !b.wants("symmetry") || !b.reserve(n*n/2) {
			return
		}
		b.atMostOne(open)
		b.use(first, used, row)
	}
	for i := 0; i < b.k-2 && b.wants("symmetry"); i++ {
		used[i] = always
		for a := range y {
			b.use(max(first, i+1), used, y[a][i])
		}
	}
}

// use adds the clauses of inOrderOfUse for one row, and updates used from u[n] to u[n+1].
func (b *builder) use(first int, used, row []sat.Lit) {
	b.reserve(4 * float64(b.k-first))
	for j := b.k - 1; j >= first; j-- {
		if j > first {
			b.add(-row[j], used[j-1])
		}
		if j < b.k-1 && row[j] != never {
			before := used[j]
			used[j] = b.fresh()
			b.add(-used[j], before, row[j])
			b.add(used[j], -before)
			b.add(used[j], -row[j])
		}
	}
}

// possible returns a row without the literals that are known to be false.
func possible(row []sat.Lit) []sat.Lit {
	return slices.DeleteFunc(slices.Clone(row), func(l sat.Lit) bool { return l == never })
}
