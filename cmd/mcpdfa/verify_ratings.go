package main

import (
	"cmp"
	"fmt"
	"strconv"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// judgeRatings holds each score or class against the name of its word's rank. The
// comparisons that stand for them would not do: one wrong row can break many.
func judgeRatings(s *sample.Sample, m *pdfa.PDFA) *modelReport {
	r, kind := &modelReport{Entries: len(s.Ratings.Rows), Broken: []brokenEntry{}, noun: "label"}, "class"
	if s.Ratings.Ordered {
		r.noun, kind = "score", "score"
	}
	index := m.Alphabet.Index()
	for _, row := range s.Ratings.Rows {
		word, value := s.Words[row.Word], s.Ratings.Values[row.Value]
		name, known := rankName(m, index, s.Alphabet.Names(word))
		if known && sameValue(name, value, s.Ratings.Ordered) {
			continue
		}
		has := func(value string) string {
			if value == "" {
				return fmt.Sprintf("%s has no %s", s.Alphabet.Format(word), kind)
			}
			return fmt.Sprintf("%s has the %s %s", s.Alphabet.Format(word), kind, text.Printable(value))
		}
		e := brokenEntry{Line: int(row.Line), Sample: has(value)}
		if known {
			e.Model = has(name)
		} else {
			r.Unknown++
		}
		r.Broken = append(r.Broken, e)
	}
	return r
}

// rankName returns the name of a word's rank, or false if m lacks one of its symbols.
func rankName(m *pdfa.PDFA, index map[string]pdfa.Symbol, symbols []string) (string, bool) {
	word := make(pdfa.Word, len(symbols))
	for i, name := range symbols {
		var known bool
		if word[i], known = index[name]; !known {
			return "", false
		}
	}
	return m.RankNames[m.RankOf(word)], true
}

// sameValue takes scores such as 1 and 1.0 as one.
func sameValue(a, b string, scores bool) bool {
	x, errX := strconv.ParseFloat(a, 64)
	y, errY := strconv.ParseFloat(b, 64)
	return a == b || scores && cmp.Or(errX, errY) == nil && x == y
}
