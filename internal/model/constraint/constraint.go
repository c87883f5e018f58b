// Package constraint gives the engines one form for the answers of a sample,
// whether they are comparisons, labels, scores or classes.
package constraint

import (
	"github.com/mcpdfa/mcpdfa/internal/model/preorder"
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

// Of returns the constraints of s. A score or a class is one constraint, however many comparisons stand for it.
func Of(s *sample.Sample) List {
	var list List
	switch {
	case s.Labelled:
		list.Answers = 2
		for i, l := range s.Labels {
			answer := Rejected
			if l.Accepted {
				answer = Accepted
			}
			list.All = append(list.All, Constraint{l.Word, l.Word, answer, s.Weight(i)})
		}
	case s.Ratings != nil:
		list.Answers = max(len(s.Ratings.Values), 1)
		for i, row := range s.Ratings.Rows {
			list.All = append(list.All, Constraint{row.Word, row.Word, Answer(row.Value), s.Weight(i)})
		}
	default:
		list.Answers, list.Paired = preorder.Relations, true
		for i, c := range s.Comparisons {
			list.All = append(list.All, Constraint{c.Left, c.Right, Answer(c.Relation), s.Weight(i)})
		}
	}
	return list
}
