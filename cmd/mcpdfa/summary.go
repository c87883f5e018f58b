package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/mcpdfa/mcpdfa/cmd/internal/table"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
	"github.com/mcpdfa/mcpdfa/verify"
)

const (
	columnSymbols = 16 // the most that get a column each
	shownSymbols  = 40 // of a state's shortest word
)

// learnt returns the file for a model of s, with what the sample leaves unsupported.
func learnt(s *sample.Sample, m *pdfa.PDFA, lowerBound int) (*pdfa.File, error) {
	gaps, err := verify.Unsupported(s, m)
	result := &pdfa.Result{Status: pdfa.Consistent, LowerBound: lowerBound, Unsupported: gaps}
	if lowerBound == m.States() {
		result.Status = pdfa.Minimal
	}
	return &pdfa.File{Model: m, Result: result}, err
}

// entries counts some entries of s by their name.
func entries(s *sample.Sample, n int) string {
	if s.Labelled {
		return plural(n, "label")
	}
	return plural(n, "comparison")
}

func sampleLine(s *sample.Sample) string {
	return fmt.Sprintf("Sample:   %s of %s", entries(s, s.Len()), plural(len(s.Words), "word"))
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

// describe renders a model for a person.
func describe(file *pdfa.File) render {
	return func(w io.Writer) error {
		m := file.Model
		size := fmt.Sprintf("PDFA:     %s, %s", plural(m.States(), "state"), plural(m.Ranks, "rank"))
		if m.Accepting != nil {
			size = fmt.Sprintf("DFA:      %s, %d accepting", plural(m.States(), "state"), len(m.AcceptingStates()))
		}
		return sequence(lines(alphabetLine(m.Alphabet), size, ""), stateTable(file).WriteText, lines(legend(file)...))(w)
	}
}

func stateTable(file *pdfa.File) table.Table {
	m, names := file.Model, symbolNames(file.Model.Alphabet)
	openTransitions, openRanks := file.Unsupported()
	doubt := map[bool]string{true: "?"}
	rows := table.Table{{"state", "word", "rank"}}
	if m.Accepting != nil {
		rows[0][2] = "accepting"
	}
	for _, name := range names {
		rows[0] = append(rows[0], "on "+name)
	}
	if len(names) > columnSymbols {
		rows[0] = append(rows[0][:3], "transitions")
	}
	for i, word := range m.ShortestWords() {
		q := pdfa.State(i)
		row := []string{fmt.Sprint(q), shorten(m.Alphabet, word), rankCell(m, q) + doubt[openRanks[q]]}
		for a, to := range m.Next[q] {
			switch open := openTransitions[q][a]; {
			case len(names) <= columnSymbols:
				row = append(row, fmt.Sprint(to)+doubt[open])
			case !open:
				row = append(row, fmt.Sprintf("%s→%d", names[a], to))
			}
		}
		if len(names) > columnSymbols {
			row = append(row[:3], strings.Join(row[3:], " "))
		}
		rows = append(rows, row)
	}
	return rows
}

func rankCell(m *pdfa.PDFA, q pdfa.State) string {
	if m.Accepting != nil {
		return yesNo(m.Accepts(q))
	}
	return fmt.Sprint(m.Rank[q])
}

func yesNo(yes bool) string {
	if yes {
		return "yes"
	}
	return "no"
}

func shorten(alphabet pdfa.Alphabet, w pdfa.Word) string {
	switch {
	case w == nil:
		return "(unreachable)"
	case len(w) > shownSymbols:
		return fmt.Sprintf("%s… (%d symbols)", alphabet.Format(w[:shownSymbols/2]), len(w))
	}
	return alphabet.Format(w)
}

func legend(file *pdfa.File) []string {
	m, notes := file.Model, []string{""}
	pairs := make([]string, len(m.Better))
	for i, pair := range m.Better {
		pairs[i] = fmt.Sprintf("%d > %d", pair[0], pair[1])
	}
	if m.Accepting == nil && len(pairs) > 0 {
		notes = append(notes, "Rank order: "+strings.Join(pairs, ", "))
	} else if m.Accepting == nil {
		notes = append(notes, "Rank order: no rank is better than another")
	}
	if file.HasGaps() {
		notes = append(notes, "? marks what no word of the sample supports.")
		if len(m.Alphabet) > columnSymbols {
			notes = append(notes, "Transitions that no word takes are not listed.")
		}
	}
	return notes
}
