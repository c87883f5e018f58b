package format

import (
	"bufio"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/sample"
)

// Write writes s as Pref, CSV, TSV, JSONLines or Abbadingo, so that Read gives
// it back. Pref holds only comparisons, and Abbadingo only labels.
func Write(w io.Writer, s *sample.Sample, format Format) error {
	out := bufio.NewWriter(w)
	var err error
	switch format {
	case Pref:
		err = writePref(out, s)
	case CSV:
		err = writeTable(out, s, ',')
	case TSV:
		err = writeTable(out, s, '\t')
	case JSONLines:
		writeJSONLines(out, s)
	case Abbadingo:
		err = writeAbbadingo(out, s)
	default:
		err = fmt.Errorf("cannot write a sample as %q: use pref, csv, tsv, jsonl or abbadingo", format)
	}
	if err != nil {
		return err
	}
	return out.Flush()
}

func writePref(out io.Writer, s *sample.Sample) error {
	if s.Labelled {
		return errors.New("a .pref file holds comparisons, not labels: reduce the sample first")
	}
	sp := newSpeller(s.Alphabet)
	if list := sp.declaration(s); list != "" {
		fmt.Fprintln(out, "alphabet:", list)
	}
	words := sp.spellAll(s.Words)
	for _, c := range s.Comparisons {
		fmt.Fprintln(out, words[c.Left], c.Relation, words[c.Right])
	}
	return nil
}

// writeTable states the alphabet, if it must, in the first cell of a further
// column, so that the file stays a plain table for other programs.
func writeTable(out io.Writer, s *sample.Sample, delimiter rune) error {
	sp := newSpeller(s.Alphabet)
	words := sp.spellAll(s.Words)
	rows := [][]string{{"left", "right", "relation"}}
	if s.Labelled {
		rows[0] = []string{"word", "label"}
	}
	for _, c := range s.Comparisons {
		rows = append(rows, []string{words[c.Left], words[c.Right], c.Relation.String()})
	}
	for _, l := range s.Labels {
		rows = append(rows, []string{words[l.Word], digit(l.Accepted)})
	}
	if list := sp.declaration(s); list != "" {
		if len(rows) == 1 {
			rows = append(rows, make([]string, len(rows[0])))
		}
		for i := range rows {
			rows[i] = append(rows[i], "")
		}
		last := len(rows[0]) - 1
		rows[0][last], rows[1][last] = "alphabet", list
	}
	table := csv.NewWriter(out)
	table.Comma = delimiter
	return table.WriteAll(rows)
}

func digit(accepted bool) string {
	if accepted {
		return "1"
	}
	return "0"
}

func writeJSONLines(out io.Writer, s *sample.Sample) {
	if !usesAllSymbols(s) {
		fmt.Fprintf(out, "{\"alphabet\": %s}\n", text.JSONList(s.Alphabet))
	}
	words := make([]string, len(s.Words))
	for i, w := range s.Words {
		words[i] = text.JSONList(s.Alphabet.Names(w))
	}
	for _, c := range s.Comparisons {
		fmt.Fprintf(out, "{\"left\": %s, \"right\": %s, \"relation\": \"%v\"}\n", words[c.Left], words[c.Right], c.Relation)
	}
	for _, l := range s.Labels {
		fmt.Fprintf(out, "{\"word\": %s, \"accepted\": %t}\n", words[l.Word], l.Accepted)
	}
}

func writeAbbadingo(out io.Writer, s *sample.Sample) error {
	if !s.Labelled {
		return errors.New("an Abbadingo file holds labels, not comparisons")
	}
	for _, name := range s.Alphabet {
		if withoutAttributes(name) != name || strings.ContainsFunc(name, text.IsSpace) || text.Printable(name) != name {
			return fmt.Errorf("an Abbadingo file cannot hold the symbol %q: write CSV or JSON Lines", name)
		}
	}
	fmt.Fprintln(out, len(s.Labels), len(s.Alphabet))
	for _, l := range s.Labels {
		names := s.Alphabet.Names(s.Words[l.Word])
		fmt.Fprintln(out, strings.Join(append([]string{digit(l.Accepted), strconv.Itoa(len(names))}, names...), " "))
	}
	return nil
}
