package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/internal/model/constraint"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

func entryNoun(s *sample.Sample) string {
	if s.Labelled {
		return "label"
	}
	return "comparison"
}

// rowNoun names what the user gave: scores or classes, and not the comparisons that stand for them.
func rowNoun(s *sample.Sample) string {
	switch {
	case s.Ratings == nil:
		return entryNoun(s)
	case s.Ratings.Ordered:
		return "score"
	}
	return "label"
}

func entries(s *sample.Sample) string { return plural(s.Len(), entryNoun(s)) }
func given(s *sample.Sample) string   { return plural(constraint.Rows(s), rowNoun(s)) }

// sampleLines gives the size of s and, if the command has read a file, how it did.
func (a *app) sampleLines(s *sample.Sample) string {
	summary := fmt.Sprintf("Sample:   %s of %s", given(s), plural(len(s.Words), "word"))
	switch {
	case len(s.Labels) == 0:
	case !slices.ContainsFunc(s.Labels, func(l sample.Label) bool { return l.Accepted }):
		summary += "; no word is accepted, so one state explains them all"
	case !slices.ContainsFunc(s.Labels, func(l sample.Label) bool { return !l.Accepted }):
		summary += "; no word is rejected, so one state explains them all"
	}
	if how := a.readAs.Load(); how != nil {
		summary += "\nRead as:  " + text.Printable(*how)
	}
	return summary
}

func symbolNames(alphabet pdfa.Alphabet) []string {
	return each(alphabet, func(name string) string { return pdfa.Alphabet{name}.Format(pdfa.Word{0}) })
}

// symbolsLine lists the symbols of a sample, or its propositions if it has sets.
func symbolsLine(s *sample.Sample) string {
	if s.Sets == nil {
		return alphabetLine(s.Alphabet)
	}
	return setsLine(len(s.Alphabet), s.Sets.Propositions)
}

func setsLine(sets int, propositions []string) string {
	if len(propositions) == 0 {
		return "Alphabet: " + plural(sets, "set")
	}
	return fmt.Sprintf("Alphabet: %s of the propositions %s", plural(sets, "set"), strings.Join(symbolNames(propositions), " "))
}

func alphabetLine(alphabet pdfa.Alphabet) string {
	if len(alphabet) == 0 {
		return "Alphabet: (empty)"
	}
	return "Alphabet: " + strings.Join(symbolNames(alphabet), " ")
}

// listEntries renders a heading and the entries with their lines, or nothing if there are none.
func listEntries(s *sample.Sample, heading string, indices []int) render {
	if len(indices) == 0 {
		return lines()
	}
	list := each(indices, func(i int) string { return fmt.Sprintf("  line %d: %s", s.Line(i), spellEntry(s, i, allSymbols)) })
	return sequence(lines(heading), lines(list...))
}

// listRows is listEntries, but for scores and classes it lists the user's own rows.
func listRows(s *sample.Sample, heading string, indices []int) render {
	if s.Ratings == nil || len(indices) == 0 {
		return listEntries(s, heading, indices)
	}
	list := each(indices, func(i int) string {
		row := s.Ratings.Rows[i]
		run, _ := runNames(s, i, allSymbols)
		return fmt.Sprintf("  line %d: %s, %s", row.Line, run, text.Printable(s.Ratings.Values[row.Value]))
	})
	return sequence(lines(heading), lines(list...))
}

func assuming(s *sample.Sample) string { return assumedBy(s).clause() }
