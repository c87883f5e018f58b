package main

import (
	"fmt"
	"strings"

	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
	"github.com/mcpdfa/mcpdfa/verify"
)

// learnt returns the file for a model of s, with what the sample leaves unsupported.
func learnt(s *sample.Sample, m *pdfa.PDFA, lowerBound int) (*pdfa.File, error) {
	gaps, err := verify.Unsupported(s, m)
	result := &pdfa.Result{Status: pdfa.Consistent, LowerBound: lowerBound, Unsupported: gaps}
	if lowerBound == m.States() {
		result.Status = pdfa.Minimal
	}
	named := *m
	if err == nil {
		named.RankNames = s.RankNames(m)
	}
	return &pdfa.File{Model: &named, Result: result}, err
}

// entries counts some entries of s by their name.
func entries(s *sample.Sample, n int) string {
	if s.Labelled {
		return plural(n, "label")
	}
	return plural(n, "comparison")
}

func sampleLine(s *sample.Sample) string {
	given := entries(s, s.Len())
	if s.Ratings != nil && s.Ratings.Ordered {
		given = plural(len(s.Ratings.Rows), "score")
	} else if s.Ratings != nil {
		given = plural(len(s.Ratings.Rows), "label")
	}
	return fmt.Sprintf("Sample:   %s of %s", given, plural(len(s.Words), "word"))
}

func symbolNames(alphabet pdfa.Alphabet) []string {
	names := make([]string, len(alphabet))
	for a := range alphabet {
		names[a] = alphabet[a : a+1].Format(pdfa.Word{0})
	}
	return names
}

func alphabetLine(alphabet pdfa.Alphabet) string {
	if len(alphabet) == 0 {
		return "Alphabet: (empty)"
	}
	return "Alphabet: " + strings.Join(symbolNames(alphabet), " ")
}

// listEntries renders a heading and the entries with their lines, or nothing if there are none.
func listEntries(s *sample.Sample, heading string, indices []int) render {
	var list []string
	for _, i := range indices {
		list = append(list, fmt.Sprintf("  line %d: %s", s.Line(i), s.Format(i)))
	}
	if len(list) == 0 {
		return lines()
	}
	return sequence(lines(heading), lines(list...))
}

func lineNumbers(s *sample.Sample, indices []int) (numbers []int) {
	for _, i := range indices {
		numbers = append(numbers, s.Line(i))
	}
	return numbers
}
