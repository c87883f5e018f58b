package main

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// This file spells the answers of a sample as the user gave them: a run by its id if it has one.

// allSymbols is the length limit under which no word is cut short.
const allSymbols = math.MaxInt

// rowIDs returns the ids that a row names, or nil if it has none.
func rowIDs(s *sample.Sample, row int) []string {
	if s.IDs == nil || s.IDs[row] == [2]string{} {
		return nil
	}
	if s.Labelled || s.Ratings != nil {
		return slices.Clone(s.IDs[row][:1])
	}
	return slices.Clone(s.IDs[row][:])
}

// runNames returns the id of each side of an entry, or else its word, cut short if it has more than so many symbols.
func runNames(s *sample.Sample, entry, most int) (left, right string) {
	var ids [2]string
	copy(ids[:], rowIDs(s, entry))
	leftWord, rightWord := s.Sides(entry)
	left = cmp.Or(text.Printable(ids[0]), shorten(s.Alphabet, s.Words[leftWord], most))
	right = cmp.Or(text.Printable(ids[1]), shorten(s.Alphabet, s.Words[rightWord], most))
	return left, right
}

// spellRow spells an answer: a comparison, a label, or a score or class.
func spellRow(s *sample.Sample, row, most int) string {
	if s.Ratings == nil {
		return spellEntry(s, row, most)
	}
	run, _ := runNames(s, row, most)
	return formatRating(s, run, s.Ratings.Values[s.Ratings.Rows[row].Value])
}

// spellEntry is spellRow, but for scores and classes it spells the comparison that stands for one.
func spellEntry(s *sample.Sample, entry, most int) string {
	left, right := runNames(s, entry, most)
	if s.Labelled {
		return formatLabel(left, s.Labels[entry].Accepted)
	}
	return formatComparison(left, s.Comparisons[entry].Relation, right)
}

func formatComparison(left string, relation pdfa.Relation, right string) string {
	return fmt.Sprintf("%s %v %s", left, relation, right)
}

func formatLabel(run string, accepted bool) string {
	if accepted {
		return run + " is accepted"
	}
	return run + " is rejected"
}

func formatRating(s *sample.Sample, run, value string) string {
	kind := "class"
	if s.Ratings.Ordered {
		kind = "score"
	}
	if value == "" {
		return fmt.Sprintf("%s has no %s", run, kind)
	}
	return fmt.Sprintf("%s has the %s %s", run, kind, text.Printable(value))
}
