package sample

import (
	"iter"
	"slices"

	"github.com/mcpdfa/mcpdfa/pdfa"
)

// byLabel returns the distinct accepted and rejected words.
func (s *Sample) byLabel() (accepted, rejected []WordID) {
	for _, l := range s.Labels {
		if l.Accepted {
			accepted = append(accepted, l.Word)
		} else {
			rejected = append(rejected, l.Word)
		}
	}
	slices.Sort(accepted)
	slices.Sort(rejected)
	return slices.Compact(accepted), slices.Compact(rejected)
}

// HasBothLabels reports whether s has an accepted and a rejected word, as the
// paper's reduction requires.
func (s *Sample) HasBothLabels() bool {
	return slices.ContainsFunc(s.Labels, func(l Label) bool { return l.Accepted != s.Labels[0].Accepted })
}

// Reduction yields the paper's reduction of the labels of s: w ~ w' for all
// ordered pairs of words with the same label, a word with itself included, and
// w > w' for every accepted w and rejected w'. Its length is quadratic.
func (s *Sample) Reduction() iter.Seq[Comparison] {
	accepted, rejected := s.byLabel()
	return func(yield func(Comparison) bool) {
		line := int32(0)
		all := func(lefts []WordID, relation pdfa.Relation, rights []WordID) bool {
			for _, left := range lefts {
				for _, right := range rights {
					line++
					if !yield(Comparison{left, right, relation, line}) {
						return false
					}
				}
			}
			return true
		}
		if all(accepted, pdfa.Indifferent, accepted) && all(rejected, pdfa.Indifferent, rejected) {
			all(accepted, pdfa.Better, rejected)
		}
	}
}

// Reduce returns the Reduction as a sample.
func (s *Sample) Reduce() *Sample {
	reduced := s.Blank()
	reduced.Words, reduced.Comparisons = s.Words, slices.Collect(s.Reduction())
	return reduced
}

// ReduceCompact returns a sample of linear size with the same closure as
// Reduce: a spanning tree of ~ for each label, and one >.
func (s *Sample) ReduceCompact() *Sample {
	reduced := s.Blank()
	reduced.Words = s.Words
	add := func(left WordID, relation pdfa.Relation, right WordID) {
		reduced.Comparisons = append(reduced.Comparisons, Comparison{left, right, relation, int32(reduced.Len() + 1)})
	}
	accepted, rejected := s.byLabel()
	for _, words := range [][]WordID{accepted, rejected} {
		for i := 1; i < len(words); i++ {
			add(words[0], pdfa.Indifferent, words[i])
		}
	}
	if s.HasBothLabels() {
		add(accepted[0], pdfa.Better, rejected[0])
	} else if len(s.Words) == 1 {
		add(0, pdfa.Indifferent, 0)
	}
	return reduced
}
