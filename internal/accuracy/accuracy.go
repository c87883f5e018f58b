// Package accuracy counts the answers that a model gets right, as they were given: a score
// or a class is one answer, however many comparisons stand for it.
package accuracy

import (
	"cmp"
	"errors"
	"slices"
	"strconv"

	"github.com/mcpdfa/mcpdfa/internal/model/constraint"
	"github.com/mcpdfa/mcpdfa/internal/model/rating"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
	"github.com/mcpdfa/mcpdfa/verify"
)

// Filter returns the sample of some of the rows.
func Filter(s *sample.Sample, keep func(row int) bool) *sample.Sample {
	if s.Ratings != nil {
		return s.FilterRatings(keep)
	}
	return s.Filter(keep)
}

// An Outcome is how a model does on one answer.
type Outcome uint8

// A Tied answer is broken, like a Wrong one. It is strict, and the model calls its words equally good.
const (
	Right Outcome = iota
	Tied
	Wrong
)

// Judge returns the outcome of each row. One with a symbol that the model lacks is wrong.
func Judge(s *sample.Sample, m *pdfa.PDFA) ([]Outcome, error) {
	outcomes := make([]Outcome, constraint.Rows(s))
	if s.Ratings != nil {
		for _, miss := range rating.Misses(s, m) {
			outcomes[miss.Row] = Wrong
		}
		return outcomes, nil
	}
	unknown := verify.Unknown(s, m)
	var known []int
	for row := range outcomes {
		if _, found := slices.BinarySearch(unknown, row); found {
			outcomes[row] = Wrong
		} else {
			known = append(known, row)
		}
	}
	judged := s.Without(unknown)
	violations, err := verify.Check(judged, m)
	for _, v := range violations {
		outcomes[known[v.Entry]] = OutcomeOf(judged, v)
	}
	return outcomes, err
}

// OutcomeOf tells the two kinds of broken entry apart.
func OutcomeOf(s *sample.Sample, v verify.Violation) Outcome {
	if !constraint.Paired(s) || v.Got != pdfa.Indifferent || s.Comparisons[v.Entry].Relation == pdfa.Incomparable {
		return Wrong
	}
	return Tied
}

// A Score is the weight of some answers, of those that a model gets right, of those
// that the commonest answer does, and of the strict ones that the model calls a tie.
type Score struct{ Total, Right, Commonest, Tied float64 }

// With counts one more answer, but not towards Commonest.
func (s Score) With(weight float64, outcome Outcome) Score {
	s.Total += weight
	switch outcome {
	case Right:
		s.Right += weight
	case Tied:
		s.Tied += weight
	}
	return s
}

// Agreement is the share that is right of the answers that are not tied, or 1 if there is none.
func (s Score) Agreement() float64 {
	if s.Total <= s.Tied {
		return 1
	}
	return min(s.Right/(s.Total-s.Tied), 1)
}

// ErrKinds says that a test cannot be scored.
var ErrKinds = errors.New("the test has another kind of answer than the sample")

// Comparable reports whether two samples both have comparisons, labels, scores or classes.
func Comparable(s, t *sample.Sample) bool {
	if s.Ratings != nil && t.Ratings != nil {
		return s.Ratings.Ordered == t.Ratings.Ordered
	}
	return s.Ratings == t.Ratings && s.Labelled == t.Labelled || t.Len() == 0
}

// Test scores a model of train on other answers.
func Test(train *sample.Sample, m *pdfa.PDFA, test *sample.Sample) (score Score, err error) {
	if !Comparable(train, test) {
		return score, ErrKinds
	}
	if constraint.Rows(test) == 0 {
		return score, nil
	}
	outcomes, err := Judge(test, m)
	guess := commonest(train)
	for i, outcome := range outcomes {
		score = score.With(test.Weight(i), outcome)
		score.Commonest += test.Weight(i) * guess[answerOf(test, i)]
	}
	return score, err
}

// An answer is what a row says, spelt alike in every sample.
type answer string

func answerOf(s *sample.Sample, row int) answer {
	switch {
	case s.Labelled:
		return answer(strconv.FormatBool(s.Labels[row].Accepted))
	case s.Ratings == nil:
		return answer(s.Comparisons[row].Relation.String())
	}
	value := s.Ratings.Values[s.Ratings.Rows[row].Value]
	if s.Ratings.Ordered {
		value = rating.Key(value)
	}
	return answer(value)
}

// commonest returns how often to give each answer. If the better word always
// stands on the same side, that gives the answer away, so a coin decides between > and <.
func commonest(s *sample.Sample) map[answer]float64 {
	weights, best := map[answer]float64{}, answer("")
	for i := range constraint.Rows(s) {
		weights[answerOf(s, i)] += s.Weight(i)
	}
	better, worse := answer(pdfa.Better.String()), answer(pdfa.Worse.String())
	coin := s.Ratings == nil && min(weights[better], weights[worse]) == 0
	if coin {
		half := (weights[better] + weights[worse]) / 2
		weights[better], weights[worse] = half, half
	}
	for a, weight := range weights {
		if cmp.Or(cmp.Compare(weight, weights[best]), cmp.Compare(a, best)) > 0 {
			best = a
		}
	}
	if coin && (best == better || best == worse) {
		return map[answer]float64{better: 0.5, worse: 0.5}
	}
	return map[answer]float64{best: 1}
}
