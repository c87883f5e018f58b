package format

import (
	"bufio"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// Write writes s as Pref, CSV, TSV, JSONLines or Abbadingo, so that Read gives
// it back. Pref holds only comparisons, so scores and classes go out as those
// that stand for them. Abbadingo holds only labels, and neither holds weights.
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
		if s.Ratings == nil || c.Left != c.Right || c.Relation != pdfa.Indifferent || len(words) == 1 {
			fmt.Fprintln(out, words[c.Left], c.Relation, words[c.Right])
		}
	}
	return nil
}

// writeTable states the alphabet, if it must, in the first cell of a further
// column, so that the file stays a plain table for other programs.
func writeTable(out io.Writer, s *sample.Sample, delimiter rune) error {
	sp := newSpeller(s.Alphabet)
	words := sp.spellAll(s.Words)
	names, rows := tabulate(s)
	list := sp.declaration(s)
	if list != "" {
		names = append(names, "alphabet")
	}
	table := csv.NewWriter(out)
	table.Comma = delimiter
	_ = table.Write(names) // Error reports a failure of any row
	row := make([]string, len(names))
	for i := range max(rows, min(len(list), 1)) {
		for column, name := range names {
			switch {
			case name == "alphabet":
				row[column], list = list, ""
			case i < rows:
				row[column] = cell(s, i, name, words)
			}
		}
		_ = table.Write(row)
	}
	table.Flush()
	return table.Error()
}

// tabulate returns the names of the columns that hold s, and the number of rows.
func tabulate(s *sample.Sample) (names []string, rows int) {
	switch {
	case s.Ratings != nil:
		names, rows = []string{"word", valueColumn(s.Ratings)}, len(s.Ratings.Rows)
	case s.Labelled:
		names, rows = []string{"word", "label"}, s.Len()
	default:
		names, rows = []string{"left", "right", "relation"}, s.Len()
	}
	if s.Weights != nil {
		names = append(names, "weight")
	}
	return names, rows
}

// valueColumn returns the name under which the values read back in their order.
// Ordered values that are not such numbers go out as their ranks.
func valueColumn(r *sample.Ratings) string {
	if !r.Ordered {
		return "category"
	}
	rising := all(r.Values, func(value string) bool { _, ok := score(value); return ok })
	falling := rising
	for i := 1; i < len(r.Values); i++ {
		before, _ := score(r.Values[i-1])
		value, _ := score(r.Values[i])
		rising, falling = rising && before < value, falling && before > value
	}
	switch {
	case falling:
		return "score"
	case rising:
		return "cost"
	}
	return "rank"
}

// cell returns what row i has in a column, given the spelling of each word.
func cell(s *sample.Sample, i int, column string, words []string) string {
	left, right := s.Sides(i)
	switch column {
	case "left", "word":
		return words[left]
	case "right":
		return words[right]
	case "relation":
		return s.Comparisons[i].Relation.String()
	case "label":
		return digit(s.Labels[i].Accepted)
	case "weight":
		return strconv.FormatFloat(s.Weights[i], 'g', -1, 64)
	case "rank":
		return strconv.Itoa(int(s.Ratings.Rows[i].Value) + 1)
	}
	value := s.Ratings.Values[s.Ratings.Rows[i].Value]
	if column == "category" && !isPlainClass(value) {
		return text.Quote(value)
	}
	return value
}

// isPlainClass reports whether a class reads back without quotes, and is no formula to a spreadsheet.
func isPlainClass(name string) bool {
	return name != "" && name[0] != '"' && name == text.Printable(text.Trim(name)) && !isMissing(name) && !wholeFloat().MatchString(name) &&
		(!text.IsFormula(name) || isNumber(name))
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
	names, rows := tabulate(s)
	for i := range rows {
		fields := make([]string, len(names))
		for j, name := range names {
			value := cell(s, i, name, words)
			switch name {
			case "label":
				name, value = "accepted", strconv.FormatBool(s.Labels[i].Accepted)
			case "relation":
				value = `"` + value + `"`
			case "score", "cost", "category":
				if name == "category" || !json.Valid([]byte(value)) {
					value, _ = text.MarshalJSON(value, "") // a string always encodes
				}
			}
			fields[j] = `"` + name + `": ` + value
		}
		fmt.Fprintf(out, "{%s}\n", strings.Join(fields, ", "))
	}
}

func writeAbbadingo(out io.Writer, s *sample.Sample) error {
	if !s.Labelled {
		return errors.New("an Abbadingo file holds only accepted and rejected words, not comparisons, scores or classes")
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
