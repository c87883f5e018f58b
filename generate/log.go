package generate

import (
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// WriteLog writes the words of a sample of sets as a CSV log, as a robot would keep
// it. A row is one step, with its run's id, its number, and 0 or 1 for each proposition.
func WriteLog(w io.Writer, s *sample.Sample) error {
	switch {
	case s.Sets == nil:
		return errors.New("a log has a column for each proposition, so its steps must be sets")
	case slices.ContainsFunc(s.Words, func(run pdfa.Word) bool { return len(run) == 0 }):
		return errors.New("a log cannot hold a run without steps")
	}
	table := csv.NewWriter(w)
	header := slices.Concat([]string{"episode", "step"}, s.Sets.Propositions)
	err := table.Write(header)
	for id := 0; id < len(s.Words) && err == nil; id++ {
		row := []string{runID(sample.WordID(id))}
		for i, a := range s.Words[id] {
			row = append(row[:1], strconv.Itoa(i))
			for p := range s.Sets.Propositions {
				row = append(row, digit(s.Sets.Of[a]>>p&1 == 1))
			}
			err = cmp.Or(err, table.Write(row))
		}
	}
	table.Flush()
	return table.Error()
}

// WriteAnswers writes the comparisons or labels of s as CSV, with each word named by its id in the log of WriteLog.
func WriteAnswers(w io.Writer, s *sample.Sample) error {
	rows := [][]string{{"left", "right", "relation"}}
	if s.Labelled {
		rows[0] = []string{"episode", "label"}
	}
	for _, c := range s.Comparisons {
		rows = append(rows, []string{runID(c.Left), runID(c.Right), c.Relation.String()})
	}
	for _, l := range s.Labels {
		rows = append(rows, []string{runID(l.Word), digit(l.Accepted)})
	}
	return csv.NewWriter(w).WriteAll(rows)
}

func runID(w sample.WordID) string { return fmt.Sprint("run", w+1) }

func digit(holds bool) string {
	if holds {
		return "1"
	}
	return "0"
}
