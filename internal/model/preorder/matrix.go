package preorder

import (
	"slices"

	"github.com/mcpdfa/mcpdfa/pdfa"
)

// A Matrix is a preorder on states in which every pair is decided. It holds the pdfa.Relation of each
// state to each, in a type of the user's choice. A local search changes it by moving one state at a time.
type Matrix[R ~uint8 | ~int32] [][]R

// NewMatrix returns the matrix of a relation that is reflexive and transitive.
func NewMatrix(states int, atLeast func(p, q pdfa.State) bool) Matrix[pdfa.Relation] {
	m := Over(make([]pdfa.Relation, states*states), states)
	m.Set(atLeast)
	return m
}

// Over returns a matrix whose rows lie one after another in cells.
func Over[R ~uint8 | ~int32](cells []R, states int) Matrix[R] {
	m := make(Matrix[R], states)
	for q := range m {
		m[q] = cells[q*states:][:states]
	}
	return m
}

// Set replaces the whole order.
func (m Matrix[R]) Set(atLeast func(p, q pdfa.State) bool) {
	for p := range pdfa.State(len(m)) {
		for q := range pdfa.State(len(m)) {
			m[p][q] = R(Relation(atLeast(p, q), atLeast(q, p)))
		}
	}
}

// AtLeast reports whether p is at least as good as q.
func (m Matrix[R]) AtLeast(p, q pdfa.State) bool {
	return m[p][q] == R(pdfa.Indifferent) || m[p][q] == R(pdfa.Better)
}

// First returns the first state that has the same rank as q.
func (m Matrix[R]) First(q pdfa.State) pdfa.State {
	return pdfa.State(slices.Index(m[q], R(pdfa.Indifferent)))
}

// Alone reports whether q has a rank to itself.
func (m Matrix[R]) Alone(q pdfa.State) bool {
	return m.First(q) == q && !slices.Contains(m[q][q+1:], R(pdfa.Indifferent))
}

// Ranks numbers the ranks as pdfa.FromPreorder does, and returns each state's and their number.
func (m Matrix[R]) Ranks() (rank []pdfa.Rank, ranks int) {
	rank = make([]pdfa.Rank, len(m))
	for q := range pdfa.State(len(m)) {
		if first := m.First(q); first < q {
			rank[q] = rank[first]
		} else {
			rank[q] = pdfa.Rank(ranks)
			ranks++
		}
	}
	return rank, ranks
}

// Try fills in the row that q would have after a move with respect to p.
func (m Matrix[R]) Try(row []R, q pdfa.State, how Move, p pdfa.State) {
	now, others := m[q][:len(row)], m[p][:len(row)]
	for x := range row {
		row[x] = R(moved[how][now[x]][others[x]])
	}
	row[q] = R(pdfa.Indifferent)
}

// SetRow gives q a row that Try has filled in.
func (m Matrix[R]) SetRow(q pdfa.State, row []R) {
	for x, r := range row {
		m[q][x], m[x][q] = r, R(pdfa.Relation(r).Reverse())
	}
}
