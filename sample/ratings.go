package sample

import (
	"slices"

	"github.com/mcpdfa/mcpdfa/pdfa"
)

// A Value is a score or a class: an index into the Values of Ratings.
type Value int32

// A Rating gives one word its score or class.
type Rating struct {
	Word  WordID
	Value Value
	Line  int32
}

// Ratings are the scores or classes that a sample's comparisons stand for.
// Comparison i ties the word of row i to the first word with the same value,
// or, if it is that word, relates it to the first word with the next value.
// Classes need some further comparisons, which follow.
//
// One wrong row can break many of these comparisons, and one broken comparison
// can stand for many wrong rows, so count errors by Rows and not by entries.
type Ratings struct {
	Rows    []Rating
	Values  []string // as the user wrote them; scores from the best down
	Ordered bool     // the values are scores, and not classes
}

// freeClasses is the number of classes up to which each pair gets a comparison, even if the
// rows are few. Many more would swamp the sample, and with fewer, small samples would get an arbitrary order.
const freeClasses = 256

// Incomparable reports whether the values are classes whose ranks are mutually
// incomparable. That takes a comparison for each pair of classes. If there are
// more than 256 classes, and more pairs than rows, the classes are put in the order
// of Values instead. That keeps them apart too, so the same states are needed.
func (r *Ratings) Incomparable() bool {
	n := len(r.Values)
	return !r.Ordered && (n <= freeClasses || n*(n-1)/2 <= len(r.Rows))
}

// firstRows returns the first row with each value that occurs, in the order of the values.
func (r *Ratings) firstRows() []int {
	first := slices.Repeat([]int{-1}, len(r.Values))
	for i, row := range slices.Backward(r.Rows) {
		if uint(row.Value) < uint(len(first)) { // Validate reports the others
			first[row.Value] = i
		}
	}
	return slices.DeleteFunc(first, func(i int) bool { return i < 0 })
}

// furtherPairs returns the number of comparisons that follow those of the rows.
func (r *Ratings) furtherPairs() int {
	if n := len(r.firstRows()); r.Incomparable() && n > 2 {
		return (n - 1) * (n - 2) / 2
	}
	return 0
}

func (r *Ratings) comparisons() []Comparison {
	firsts, between := r.firstRows(), pdfa.Better
	if r.Incomparable() {
		between = pdfa.Incomparable
	}
	firstWord := make(map[Value]WordID, len(firsts))
	for _, i := range firsts {
		firstWord[r.Rows[i].Value] = r.Rows[i].Word
	}
	all := make([]Comparison, len(r.Rows), len(r.Rows)+r.furtherPairs())
	for i, row := range r.Rows {
		all[i] = Comparison{row.Word, firstWord[row.Value], pdfa.Indifferent, row.Line}
	}
	for k := 1; k < len(firsts); k++ {
		c, row := &all[firsts[k-1]], r.Rows[firsts[k]]
		c.Relation, c.Right = between, row.Word
		for j := 0; between == pdfa.Incomparable && j < k-1; j++ {
			all = append(all, Comparison{row.Word, r.Rows[firsts[j]].Word, between, row.Line})
		}
	}
	return all
}

// FilterRatings returns the sample of the rows of s.Ratings whose index keep
// accepts, with their weights, over the same alphabet and values.
func (s *Sample) FilterRatings(keep func(row int) bool) *Sample {
	part := s.Blank()
	part.Ratings = &Ratings{Values: s.Ratings.Values, Ordered: s.Ratings.Ordered}
	carry := part.carrier(s)
	for i, row := range s.Ratings.Rows {
		if keep(i) {
			row.Word = carry(row.Word)
			part.Ratings.Rows = append(part.Ratings.Rows, row)
			part.carryDetails(s, i)
		}
	}
	part.Comparisons = part.Ratings.comparisons()
	for part.Weights != nil && len(part.Weights) < part.Len() {
		part.Weights = append(part.Weights, 1)
	}
	for part.Raters != nil && len(part.Raters) < part.Len() {
		part.Raters = append(part.Raters, "")
	}
	for part.IDs != nil && len(part.IDs) < part.Len() {
		part.IDs = append(part.IDs, [2]string{})
	}
	return part
}

// Outvoted returns the fewest rows without which no word has two values. A word
// keeps its commonest value, and of equally common ones the first in the rows.
func (r *Ratings) Outvoted() (rows []int) {
	type vote struct {
		word  WordID
		value Value
	}
	votes, kept := map[vote]int{}, map[WordID]Value{}
	for _, row := range r.Rows {
		votes[vote{row.Word, row.Value}]++
	}
	for _, row := range r.Rows {
		if value, ok := kept[row.Word]; !ok || votes[vote{row.Word, row.Value}] > votes[vote{row.Word, value}] {
			kept[row.Word] = row.Value
		}
	}
	for i, row := range r.Rows {
		if row.Value != kept[row.Word] {
			rows = append(rows, i)
		}
	}
	return rows
}

// RankNames returns the score or class of each rank of m, which must have the
// sample's alphabet, or nil if s has no Ratings. Where the words of a rank
// differ it is the commonest, by weight, and for a rank with no word it is empty.
func (s *Sample) RankNames(m *pdfa.PDFA) []string {
	if s.Ratings == nil {
		return nil
	}
	type vote struct {
		rank  pdfa.Rank
		value Value
	}
	names, most, votes := make([]string, m.Ranks), make([]float64, m.Ranks), map[vote]float64{}
	for i, row := range s.Ratings.Rows {
		v := vote{m.RankOf(s.Words[row.Word]), row.Value}
		if votes[v] += s.Weight(i); votes[v] > most[v.rank] || names[v.rank] == "" {
			names[v.rank], most[v.rank] = s.Ratings.Values[v.value], votes[v]
		}
	}
	return names
}
