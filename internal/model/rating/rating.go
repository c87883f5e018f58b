// Package rating checks scores and classes row by row: the rank of a row's word must have the row's
// value as its name. Counting broken comparisons would mislead, since one wrong row can break many.
package rating

import (
	"fmt"

	"github.com/mcpdfa/mcpdfa/internal/reader/cell"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// A Miss is a row that a model gets wrong.
type Miss struct {
	Row     int
	Says    string // the name of its word's rank
	Unknown bool   // the model lacks one of its symbols
}

// Misses returns the rows of s.Ratings that m gets wrong. The model must have RankNames.
func Misses(s *sample.Sample, m *pdfa.PDFA) (misses []Miss) {
	reader, symbols := s.Translate(m)
	for i, row := range s.Ratings.Rows {
		name, known := rankName(reader, symbols, s.Words[row.Word])
		if !known || !same(name, s.Ratings.Values[row.Value], s.Ratings.Ordered) {
			misses = append(misses, Miss{i, name, !known})
		}
	}
	return misses
}

// rankName returns the name of a word's rank, or false if m lacks one of its symbols.
func rankName(m *pdfa.PDFA, symbols []pdfa.Symbol, w pdfa.Word) (string, bool) {
	q := m.Initial
	for _, a := range w {
		if symbols[a] == pdfa.NoSymbol {
			return "", false
		}
		q = m.Next[q][symbols[a]]
	}
	return m.RankNames[m.Rank[q]], true
}

// Key is the same for two ways of writing one score, such as 0.5 and 50%. It rounds no digit away.
func Key(score string) string {
	parsed, ok := cell.ParseScore(score)
	if !ok {
		return score
	}
	if exact := parsed.Exact(); exact != nil {
		return exact.RatString()
	}
	return fmt.Sprint(parsed.Value) // it is infinite
}

// same compares two values. It takes scores such as 1 and 1.0 as one.
func same(a, b string, scores bool) bool {
	x, isX := cell.ParseScore(a)
	y, isY := cell.ParseScore(b)
	return a == b || scores && isX && isY && x.Compare(y) == 0
}
