package table

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/mcpdfa/mcpdfa/cmd/internal/tex"
)

// pageRows is about as many rows as a page holds. A longer tabular would run off
// the page. A longtable breaks across pages, but cannot stand in a float.
const pageRows = 40

// LaTeX returns the function that writes the table for \input, with the notes below
// it. The last cell of a row that is shorter than the header takes the remaining columns.
func (t Table) LaTeX(notes ...string) func(io.Writer) error {
	return func(w io.Writer) error { return t.writeLaTeX(w, notes) }
}

func (t Table) writeLaTeX(w io.Writer, notes []string) error {
	out, columns := bufio.NewWriter(w), len(t[0])
	environment, needs, repeatHeader := "tabular", `\usepackage{booktabs}`, ""
	if len(t) > pageRows {
		environment, needs, repeatHeader = "longtable", `\usepackage{booktabs,longtable}, and two runs to align its columns`, `\endhead`
	}
	fmt.Fprintf(out, "%% Needs %s.\n\\begin{%s}{%s}\n\\toprule\n", needs, environment, t.alignment())
	writeRow(out, t[0], columns)
	fmt.Fprintf(out, "\\midrule%s\n", repeatHeader)
	for _, row := range t[1:] {
		writeRow(out, row, columns)
	}
	fmt.Fprintln(out, `\bottomrule`)
	for _, note := range notes {
		writeRow(out, []string{note}, columns)
	}
	fmt.Fprintf(out, "\\end{%s}\n", environment)
	return out.Flush()
}

func writeRow(out io.Writer, row []string, columns int) {
	cells := make([]string, len(row))
	for i, cell := range row {
		cells[i] = tex.Text(cell)
	}
	if last := len(cells) - 1; len(cells) < columns {
		cells[last] = fmt.Sprintf(`\multicolumn{%d}{l}{%s}`, columns-last, cells[last])
	}
	fmt.Fprintln(out, strings.Join(cells, " & "), `\\`)
}

// alignment has an r for each column of figures, and an l for each other.
func (t Table) alignment() string {
	letters := slices.Repeat([]byte{'r'}, len(t[0]))
	for _, row := range t[1:] {
		if len(row) < len(letters) {
			row = row[:len(row)-1]
		}
		for i, cell := range row {
			if !isFigure(cell) {
				letters[i] = 'l'
			}
		}
	}
	return string(letters)
}

// isFigure accepts a number, a range such as "3 to 5", a bound, a mean with its spread, and an empty cell.
func isFigure(cell string) bool {
	return strings.Trim(strings.ReplaceAll(cell, " to ", ""), "0123456789.%±≤≥ ") == ""
}
