package encode

import (
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
	"github.com/mcpdfa/mcpdfa/sat"
)

// A standing says of a word whether it is at least as good as each state, and
// whether each state is at least as good as it. Through these a comparison costs
// clauses linear in k, and chains of comparisons propagate before states are known.
type standing struct{ over, under []sat.Lit }

// standing: x[w][i] → (over[w][j] ↔ ge[i][j]) ∧ (under[w][j] ↔ ge[j][i])
func (t *Tolerant) standing(w sample.WordID) standing {
	s, ok := t.standings[w]
	if ok {
		return s
	}
	s = standing{t.freshRow(t.k), t.freshRow(t.k)}
	t.standings[w] = s
	t.reserve(4 * float64(t.k) * float64(t.k))
	for i, x := range t.colours(w) {
		for j := 0; j < t.k && t.err == nil; j++ {
			t.add(-x, -t.ge[i][j], s.over[j])
			t.add(-x, t.ge[i][j], -s.over[j])
			t.add(-x, -t.ge[j][i], s.under[j])
			t.add(-x, t.ge[j][i], -s.under[j])
		}
	}
	return s
}

// compared says, unless the excuse is true, that the left word stands to the
// right word's state as the relation demands. If it is at least as good, then also
//
//	over[right][j] → over[left][j]     under[left][j] → under[right][j]
func (t *Tolerant) compared(left sample.WordID, relation pdfa.Relation, right sample.WordID, excuse sat.Lit) {
	l, r := t.standing(left), t.standing(right)
	up, down := sign(relation, pdfa.Better), sign(relation, pdfa.Worse)
	for j, x := range t.colours(right) {
		t.add(-x, up*l.over[j], excuse)
		t.add(-x, down*l.under[j], excuse)
		if up > 0 {
			t.add(-r.over[j], l.over[j], excuse)
			t.add(-l.under[j], r.under[j], excuse)
		}
	}
}
