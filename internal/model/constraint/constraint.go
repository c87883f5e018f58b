// Package constraint gives the engines one form for the answers of a sample,
// whether they are comparisons, labels, scores or classes.
package constraint

import (
	"github.com/mcpdfa/mcpdfa/internal/model/preorder"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// An Answer is what a constraint says: a pdfa.Relation between its two words,
// or of its one word a sample.Value, Rejected or Accepted.
type Answer int32

// The answers of a labelled sample.
const (
	Rejected Answer = iota
	Accepted
)

// A Constraint is one answer as it was given. A label, score or class has its word on both sides.
type Constraint struct {
	Left, Right sample.WordID
	Answer      Answer
	Weight      float64
}

// A List holds the constraints of a sample, one for each of its rows and in their order.
type List struct {
	All     []Constraint
	Paired  bool // the answers are relations between two words
	Answers int  // every answer is below this number
}

// Paired reports whether the answers of s are relations between two words.
func Paired(s *sample.Sample) bool { return !s.Labelled && s.Ratings == nil }

// Answers returns a number that every answer of s is below.
func Answers(s *sample.Sample) int {
	switch {
	case s.Labelled:
		return int(Accepted) + 1
	case s.Ratings != nil:
		return max(len(s.Ratings.Values), 1)
	}
	return preorder.Relations
}

// Rows returns the number of constraints of s. A score or a class is one, however many comparisons stand for it.
func Rows(s *sample.Sample) int {
	if s.Ratings != nil {
		return len(s.Ratings.Rows)
	}
	return s.Len()
}

// At returns the constraint of one row.
func At(s *sample.Sample, row int) Constraint {
	switch {
	case s.Ratings != nil:
		r := s.Ratings.Rows[row]
		return Constraint{r.Word, r.Word, Answer(r.Value), s.Weight(row)}
	case !s.Labelled:
		c := s.Comparisons[row]
		return Constraint{c.Left, c.Right, Answer(c.Relation), s.Weight(row)}
	case s.Labels[row].Accepted:
		return Constraint{s.Labels[row].Word, s.Labels[row].Word, Accepted, s.Weight(row)}
	}
	return Constraint{s.Labels[row].Word, s.Labels[row].Word, Rejected, s.Weight(row)}
}

// Of returns all constraints of s.
func Of(s *sample.Sample) List {
	list := List{All: make([]Constraint, Rows(s)), Paired: Paired(s), Answers: Answers(s)}
	for row := range list.All {
		list.All[row] = At(s, row)
	}
	return list
}

// Model returns the automaton with some transitions in which each state gives the stated label, score or class of s.
func Model(s *sample.Sample, alphabet pdfa.Alphabet, next [][]pdfa.State, says []Answer) *pdfa.PDFA {
	if s.Labelled {
		accepts := make([]bool, len(says))
		for q, answer := range says {
			accepts[q] = answer == Accepted
		}
		return pdfa.NewDFA(alphabet, 0, next, accepts)
	}
	ordered := !s.Ratings.Incomparable()
	return pdfa.FromPreorder(alphabet, next, func(p, q pdfa.State) bool { return says[p] == says[q] || ordered && says[p] < says[q] })
}
