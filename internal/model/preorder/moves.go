package preorder

import (
	"cmp"
	"slices"

	"github.com/mcpdfa/mcpdfa/pdfa"
)

// Relations is the number of values of a pdfa.Relation.
const Relations = 4

// Relation returns how u relates to v, given whether u is at least as good as v (forward) and v as u (backward).
func Relation(forward, backward bool) pdfa.Relation {
	switch {
	case forward && backward:
		return pdfa.Indifferent
	case forward:
		return pdfa.Better
	case backward:
		return pdfa.Worse
	}
	return pdfa.Incomparable
}

// Greedy orders states by their votes. It takes the relations between pairs of states from the
// heaviest down, and skips each that contradicts those already taken. The function votes gives the weight of each relation from one state to another.
func Greedy(states int, votes func(p, q pdfa.State) [Relations]float64) *Preorder[pdfa.State] {
	type claim struct {
		p, q     pdfa.State
		relation pdfa.Relation
		weight   float64
	}
	var claims []claim
	for p := range pdfa.State(states) {
		for q := range p {
			for r, weight := range votes(p, q) {
				if weight > 0 {
					claims = append(claims, claim{p, q, pdfa.Relation(r), weight})
				}
			}
		}
	}
	slices.SortStableFunc(claims, func(a, b claim) int { return cmp.Compare(b.weight, a.weight) })
	granted := New[pdfa.State](states)
	for _, c := range claims {
		granted.Add(c.p, c.relation, c.q)
	}
	return granted
}

// A Move is a change of a preorder for local search. It gives one item a new position, relative to a target item.
type Move uint8

// The moves. In a total order, those from Raised on do nothing that the earlier ones cannot.
const (
	Level      Move = iota // share the target's rank
	JustAbove              // take a new rank between the target and all that is above it
	JustBelow              // take a new rank between the target and all that is below it
	Raised                 // become better than the target, and keep as many other relations as possible
	Lowered                // become worse than the target, in the same way
	Detached               // become incomparable with the target, in the same way
	StandAlone             // become incomparable with every item
	Moves                  // how many there are
)

// moved says how a moved item relates to any third item after a move. It is indexed by the
// move, by q, the moved item's old relation to the third, and by p, the target's relation to it. Each rule
// keeps the order transitive. Whatever is above an item above the moved one is above the moved one too,
// the same holds below it, and every item above it is above every item below it.
var moved = func() (table [Moves][Relations][Relations]pdfa.Relation) {
	for q := range pdfa.Relation(Relations) {
		qOver := q == pdfa.Indifferent || q == pdfa.Better
		qUnder := q == pdfa.Indifferent || q == pdfa.Worse
		for p := range pdfa.Relation(Relations) {
			pOver := p == pdfa.Indifferent || p == pdfa.Better
			pUnder := p == pdfa.Indifferent || p == pdfa.Worse
			table[Level][q][p] = p
			table[JustAbove][q][p] = Relation(pOver, p == pdfa.Worse)
			table[JustBelow][q][p] = Relation(p == pdfa.Better, pUnder)
			table[Raised][q][p] = Relation(qOver || pOver, qUnder && p == pdfa.Worse)
			table[Lowered][q][p] = Relation(qOver && p == pdfa.Better, qUnder || pUnder)
			table[Detached][q][p] = Relation(qOver && !pUnder, qUnder && !pOver)
			table[StandAlone][q][p] = pdfa.Incomparable
		}
	}
	return table
}()
