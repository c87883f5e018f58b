package sample

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// Validate names the first way in which s is malformed, as it is after misuse
// of a Builder. It takes one pass, and does not look for contradictions.
func (s *Sample) Validate() error {
	switch {
	case s == nil:
		return errors.New("the sample is nil")
	case len(s.Comparisons) > 0 && (s.Labelled || len(s.Labels) > 0):
		return errors.New("the sample mixes comparisons and labels: give a Builder either Compare or Label")
	case len(s.Labels) > 0 && !s.Labelled:
		return errors.New("the sample has labels, but Labelled is false")
	}
	for _, check := range []func() error{s.checkWords, s.checkSets, s.checkEntries, s.checkWeights, s.checkRaters, s.checkRuns, s.checkRatings, s.checkIdle} {
		if err := check(); err != nil {
			return err
		}
	}
	return nil
}

func (s *Sample) checkWords() error {
	if slices.Contains(s.Alphabet, "") {
		return errors.New("a symbol of the sample has an empty name: the empty word is Word() with no names")
	}
	if _, found := text.Repeated(s.Alphabet); found {
		return errors.New("two symbols of the sample have the same name")
	}
	for id, w := range s.Words {
		for _, a := range w {
			if uint(a) >= uint(len(s.Alphabet)) {
				return fmt.Errorf("word %d of the sample has the symbol %d, but the alphabet has only %d", id, a, len(s.Alphabet))
			}
		}
	}
	return nil
}

func (s *Sample) checkEntries() error {
	for _, c := range s.Comparisons {
		switch {
		case !s.has(c.Left):
			return errStranger(c.Left, c.Line)
		case !s.has(c.Right):
			return errStranger(c.Right, c.Line)
		case c.Relation > pdfa.Incomparable:
			return fmt.Errorf("line %d: invalid relation %d: use Better, Worse, Indifferent or Incomparable", c.Line, c.Relation)
		}
	}
	for _, l := range s.Labels {
		if !s.has(l.Word) {
			return errStranger(l.Word, l.Line)
		}
	}
	return nil
}

func (s *Sample) has(w WordID) bool { return uint(w) < uint(len(s.Words)) }

func errStranger(w WordID, line int32) error {
	return fmt.Errorf("line %d: WordID %d names no word of the sample: use only those that the same Builder's Word returned", line, w)
}

func (s *Sample) checkWeights() error {
	if s.Weights != nil && len(s.Weights) != s.Len() {
		return fmt.Errorf("the sample has %d weights for %d entries", len(s.Weights), s.Len())
	}
	for i, weight := range s.Weights {
		if !(weight >= 0) || math.IsInf(weight, 1) {
			return fmt.Errorf("line %d: the weight %v is negative or not finite", s.Line(i), weight)
		}
	}
	return nil
}

func (s *Sample) checkRaters() error {
	if s.Raters != nil && len(s.Raters) != s.Len() {
		return fmt.Errorf("the sample has %d raters for %d entries", len(s.Raters), s.Len())
	}
	return nil
}

func (s *Sample) checkIdle() error {
	for _, a := range s.Idle {
		if uint(a) >= uint(len(s.Alphabet)) {
			return fmt.Errorf("the idle symbol %d is not in the alphabet", a)
		}
		if slices.ContainsFunc(s.Words, func(w pdfa.Word) bool { return slices.Contains(w, a) }) {
			return fmt.Errorf("the idle symbol %q occurs in a word: use WithIdle", s.Alphabet[a])
		}
	}
	return nil
}

func (s *Sample) checkRatings() error {
	if s.Ratings == nil {
		return nil
	}
	for i, row := range s.Ratings.Rows {
		if uint(row.Value) >= uint(len(s.Ratings.Values)) {
			return fmt.Errorf("line %d: a rating has the value %d, but there are only %d", row.Line, row.Value, len(s.Ratings.Values))
		}
		if i >= len(s.Comparisons) || s.Comparisons[i].Left != row.Word {
			return errMixedRatings
		}
	}
	if len(s.Comparisons) != len(s.Ratings.Rows)+s.Ratings.furtherPairs() {
		return errMixedRatings
	}
	return nil
}

var errMixedRatings = errors.New("the sample mixes ratings with other entries: give a Builder one Rate and nothing else")
