package main

import (
	"fmt"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/internal/model/rating"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// judgeRatings reports on scores or classes row by row.
func judgeRatings(s *sample.Sample, m *pdfa.PDFA) *modelReport {
	r := &modelReport{Entries: len(s.Ratings.Rows), Broken: []brokenEntry{}, noun: "label"}
	if s.Ratings.Ordered {
		r.noun = "score"
	}
	for _, miss := range rating.Misses(s, m) {
		row := s.Ratings.Rows[miss.Row]
		e := brokenEntry{Line: int(row.Line), Sample: formatRating(s, row.Word, s.Ratings.Values[row.Value])}
		if miss.Unknown {
			r.Unknown++
		} else {
			e.Model = formatRating(s, row.Word, miss.Says)
		}
		r.Broken = append(r.Broken, e)
	}
	return r
}

func formatRating(s *sample.Sample, w sample.WordID, value string) string {
	word, kind := s.Alphabet.Format(s.Words[w]), "class"
	if s.Ratings.Ordered {
		kind = "score"
	}
	if value == "" {
		return fmt.Sprintf("%s has no %s", word, kind)
	}
	return fmt.Sprintf("%s has the %s %s", word, kind, text.Printable(value))
}
