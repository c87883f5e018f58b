// Package sample holds comparisons between words and what follows from them:
// indifference classes, the prefix tree, contradictions, the closure, and the
// reductions from labels, scores and classes.
package sample

import (
	"fmt"
	"slices"

	"github.com/mcpdfa/mcpdfa/pdfa"
)

// A WordID is an index into a Sample's Words. It means nothing in another
// sample, even one made from this one.
type WordID int32

// A Comparison is one answer, as it was given.
type Comparison struct {
	Left, Right WordID
	Relation    pdfa.Relation
	Line        int32 // where it stands in its file, from 1
}

// A Label says whether a DFA accepts a word.
type Label struct {
	Word     WordID
	Accepted bool
	Line     int32
}

// A Sample is a list of comparisons or, if Labelled, of labels. Repeated
// entries are kept. Make one with a Builder.
type Sample struct {
	Alphabet    pdfa.Alphabet
	Words       []pdfa.Word // distinct; each occurs in an entry
	Comparisons []Comparison
	Labels      []Label
	Labelled    bool

	// Weights is nil, or says for each entry how much it counts. None is
	// negative, and the exact engines do not use them.
	Weights []float64

	// Ratings is nil unless the comparisons stand for scores or classes.
	Ratings *Ratings

	// Raters is nil, or says for each entry who gave it. The name is empty if that is not known.
	Raters []string

	// IDs is nil, or holds for each entry the ids by which it names its left and its right
	// word. A label, score or class has only the first. An id is empty if there is none.
	IDs [][2]string

	// Runs is nil, or lists the recorded runs that could be asked about, whether or not an
	// entry names them. A sample of some of the entries does not have them.
	Runs []Run

	// Sets is nil unless the symbols are sets of propositions.
	Sets *pdfa.Sets

	// Idle lists, ascending, the symbols that are assumed to change no state.
	// They occur in no word, and every model must loop on them. See WithIdle.
	Idle []pdfa.Symbol

	// Projected says that models are assumed to read only the propositions of
	// Sets, and that others may have been removed from the steps. See WithPropositions.
	Projected bool

	wide     *wideSets // in place of Sets, if there are too many propositions
	original *Sample   // nil, or the same entries as they were before any assumption
	misuse   error     // a mistake in the use of a Builder, for Validate to report
}

// Blank returns a sample of comparisons without words or entries. It has the
// symbols of s, with what they stand for and what is assumed about them.
func (s *Sample) Blank() *Sample {
	return &Sample{Alphabet: s.Alphabet, Sets: s.Sets, Idle: s.Idle, Projected: s.Projected, wide: s.wide}
}

// Weight returns the weight of entry i, which is 1 if s has no weights.
func (s *Sample) Weight(i int) float64 {
	if s.Weights == nil {
		return 1
	}
	return s.Weights[i]
}

// Len returns the number of entries: labels if s is labelled, else comparisons.
func (s *Sample) Len() int { return len(s.Comparisons) + len(s.Labels) }

// Line returns the line of entry i.
func (s *Sample) Line(i int) int {
	if s.Labelled {
		return int(s.Labels[i].Line)
	}
	return int(s.Comparisons[i].Line)
}

// Format spells entry i for a person.
func (s *Sample) Format(i int) string {
	if !s.Labelled {
		c := s.Comparisons[i]
		return fmt.Sprintf("%s %v %s", s.Alphabet.Format(s.Words[c.Left]), c.Relation, s.Alphabet.Format(s.Words[c.Right]))
	}
	if s.Labels[i].Accepted {
		return s.Alphabet.Format(s.Words[s.Labels[i].Word]) + " is accepted"
	}
	return s.Alphabet.Format(s.Words[s.Labels[i].Word]) + " is rejected"
}

// Sides returns the two words of entry i; for a label they are the same.
func (s *Sample) Sides(i int) (left, right WordID) {
	if s.Labelled {
		return s.Labels[i].Word, s.Labels[i].Word
	}
	return s.Comparisons[i].Left, s.Comparisons[i].Right
}

// Length returns the number of symbols on the two sides of entry i.
func (s *Sample) Length(i int) int {
	left, right := s.Sides(i)
	return len(s.Words[left]) + len(s.Words[right])
}

// Breaks reports whether a model over the sample's alphabet, with the given
// order, disagrees with entry i. It guides the engines; package verify judges them.
func (s *Sample) Breaks(m *pdfa.PDFA, order *pdfa.Order, i int) bool {
	left, right := s.Sides(i)
	if s.Labelled {
		return m.Accepts(m.Run(s.Words[left])) != s.Labels[i].Accepted
	}
	return order.Relate(m.RankOf(s.Words[left]), m.RankOf(s.Words[right])) != s.Comparisons[i].Relation
}

// Filter returns the sample of the entries whose index keep accepts, over the
// same alphabet and with the same lines, weights and raters. It has the Ratings of s
// only if every entry is kept; FilterRatings chooses among those.
func (s *Sample) Filter(keep func(i int) bool) *Sample {
	part := s.Blank()
	part.Labelled = s.Labelled
	s.copyEntries(part, keep, part.carrier(s))
	return part
}

// copyEntries gives part the entries that keep accepts, with the WordIDs that carry gives their words.
func (s *Sample) copyEntries(part *Sample, keep func(i int) bool, carry func(WordID) WordID) {
	for i, c := range s.Comparisons {
		if keep(i) {
			c.Left, c.Right = carry(c.Left), carry(c.Right)
			part.Comparisons = append(part.Comparisons, c)
			part.carryDetails(s, i)
		}
	}
	for i, l := range s.Labels {
		if keep(i) {
			l.Word = carry(l.Word)
			part.Labels = append(part.Labels, l)
			part.carryDetails(s, i)
		}
	}
	if s.Ratings != nil && part.Len() == s.Len() {
		part.Ratings = &Ratings{slices.Clone(s.Ratings.Rows), s.Ratings.Values, s.Ratings.Ordered}
		for i, row := range s.Ratings.Rows {
			part.Ratings.Rows[i].Word = carry(row.Word)
		}
	}
}

// carrier returns a function that gives a word of whole its WordID in s, adding it if need be.
func (s *Sample) carrier(whole *Sample) func(WordID) WordID {
	ids := slices.Repeat([]WordID{-1}, len(whole.Words))
	return func(w WordID) WordID {
		if ids[w] < 0 {
			ids[w] = WordID(len(s.Words))
			s.Words = append(s.Words, whole.Words[w])
		}
		return ids[w]
	}
}

// carryDetails gives the last entry of s the weight, rater and ids of entry i of whole.
func (s *Sample) carryDetails(whole *Sample, i int) {
	if whole.Weights != nil {
		s.Weights = append(s.Weights, whole.Weights[i])
	}
	if whole.Raters != nil {
		s.Raters = append(s.Raters, whole.Raters[i])
	}
	if whole.IDs != nil {
		s.IDs = append(s.IDs, whole.IDs[i])
	}
}

// With returns a sample of comparisons with one more, on the line after the
// last and with the weight 1. It has no Ratings. Idle symbols are removed from the words.
func (s *Sample) With(left pdfa.Word, relation pdfa.Relation, right pdfa.Word) *Sample {
	more := s.Blank()
	more.Words = slices.Clone(s.Words)
	id := func(w pdfa.Word) WordID {
		w = slices.DeleteFunc(slices.Clone(w), s.IsIdle)
		i := slices.IndexFunc(more.Words, func(u pdfa.Word) bool { return slices.Equal(u, w) })
		if i < 0 {
			i = len(more.Words)
			more.Words = append(more.Words, w)
		}
		return WordID(i)
	}
	c := Comparison{id(left), id(right), relation, 1}
	if n := len(s.Comparisons); n > 0 {
		c.Line += s.Comparisons[n-1].Line
	}
	more.Comparisons = append(slices.Clip(s.Comparisons), c)
	if s.Weights != nil {
		more.Weights = append(slices.Clip(s.Weights), 1)
	}
	if s.Raters != nil {
		more.Raters = append(slices.Clip(s.Raters), "")
	}
	if s.IDs != nil {
		more.IDs = append(slices.Clip(s.IDs), [2]string{})
	}
	return more
}
