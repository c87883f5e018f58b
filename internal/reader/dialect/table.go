package dialect

import (
	"cmp"
	"slices"
	"strings"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/internal/reader/cell"
	"github.com/mcpdfa/mcpdfa/internal/reader/rows"
	"github.com/mcpdfa/mcpdfa/internal/reader/word"
)

// A fit says how much evidence there is that a file is a table with some delimiter. A later constant is stronger.
type fit int

const (
	fitsNot       fit = iota
	fitsDelimiter     // a row has several cells
	fitsRows          // a column holds answers or labels
	fitsHeader        // a row has known names
)

// A table is the reading of the file under one delimiter.
type table struct {
	Dialect
	head []rows.Row // without comments
	fit  fit
	err  error // why the columns are unknown
}

// table tries each delimiter, and returns the reading with the best fit.
func (g *glance) table() *table {
	if g.best != nil {
		return g.best
	}
	g.best = &table{Dialect: *g.Dialect}
	start := g.Content[:min(len(g.Content), text.Long)]
	switch g.wanted {
	case rows.TSV:
		start = "\t"
	case rows.CSV:
		start += ","
	}
	for _, delimiter := range "\t;," + g.rareDelimiter() {
		if !strings.ContainsRune(start, delimiter) {
			continue
		}
		t := g.asTable(delimiter)
		isRare := delimiter == '|' || delimiter == ' '
		if t.fit > g.best.fit && (t.fit == fitsHeader || !isRare) {
			g.best = t
		}
	}
	return g.best
}

// rareDelimiter returns the bar or the space if the first line may be a header with that delimiter. R writes spaces
// between quoted names.
func (g *glance) rareDelimiter() string {
	switch first := cmp.Or(g.lines...); {
	case strings.Count(first, "|") > min(strings.Count(first, " | "), 1):
		return "|"
	case strings.Contains(first, `" "`) && !g.compares(first):
		return " "
	}
	return ""
}

// asTable reads the first rows with one delimiter, and rates how well that works.
func (g *glance) asTable(delimiter rune) *table {
	t := &table{Dialect: *g.Dialect, fit: fitsDelimiter}
	t.Format, t.Delimiter = rows.CSV, delimiter
	if delimiter == '\t' {
		t.Format = rows.TSV
	}
	t.head, t.err = t.Head(headRows)
	if len(t.head) > 0 {
		t.err = t.findColumns(t.head)
	}
	t.head = slices.DeleteFunc(t.head, func(r rows.Row) bool { return strings.HasPrefix(r.Cells[0], "#") })
	// A line of a .pref file can look like a row: tabs may align its sign, or its comment may have commas.
	at, _ := slices.BinarySearch(g.numbers, t.FirstLine)
	line := cmp.Or(g.lines[at:]...)
	isPref := g.compares(line) && (strings.Contains(line, "#") || delimiter == '\t' && t.Name(Answer) == "2")
	if t.err == nil && t.Names != nil {
		t.fit = fitsHeader
	} else if t.err == nil && (g.Chosen != "" || !isPref) {
		t.fit = fitsRows
	}
	return t
}

func isComment(r rows.Row) bool {
	return strings.HasPrefix(r.Cells[0], "# ") || strings.HasPrefix(r.Cells[0], "#") && r.Filled() == 1
}

// isTitle reports whether a row is a comment or a heading above the table, which fills only its first cell.
func isTitle(r rows.Row) bool {
	return isComment(r) || r.Filled() == 1 && (len(r.Cells) < 3 || word.HasSpace(r.Cells[0]))
}

func hasSignCell(r rows.Row) bool {
	return len(r.Cells) >= 3 && slices.ContainsFunc(r.Cells, cell.IsSign)
}

// findColumns looks for the header: the first row whose names, known ones or the user's, make up an entry. If there
// is none, it skips any titles and guesses from the data.
func (d *Dialect) findColumns(head []rows.Row) error {
	_, numbered := d.choice.numbered()
	for i, r := range head {
		if isComment(r) || numbered && i > 0 && !isTitle(head[i-1]) { // numbers further down are data, not names
			continue
		}
		names, below := r.Cells, head[i+1:]
		if hasRowNames(names, below) {
			names = append([]string{""}, names...)
		}
		if l, ok, err := d.header(names, below).assign(); ok || err != nil {
			d.Layout = l
			d.startBelow(r, below)
			return text.AtLine(r.Line, err)
		}
		if r.Filled() >= 3 && hasSignCell(r) { // data has begun
			break
		}
	}
	for ; len(head) > 1 && isTitle(head[0]); head = head[1:] {
		if !isComment(head[0]) && !strings.HasPrefix(head[0].Cells[0], "sep=") {
			d.warnf(head[0].Line, "%s is taken for a title", text.Excerpt(head[0].Cells[0]))
		}
	}
	d.FirstLine = head[0].Line
	return text.AtLine(head[0].Line, d.guessColumns(head))
}

// hasRowNames reports whether each row has one cell more than the header, and starts with a different number. R
// writes the names of rows so.
func hasRowNames(names []string, below []rows.Row) bool {
	for _, r := range below {
		if len(r.Cells) != len(names)+1 || r.Filled() <= len(names) && !cell.IsDigits(r.Cells[0]) || !endsInDigit(r.Cells[0]) {
			return false
		}
	}
	return slices.ContainsFunc(below, func(r rows.Row) bool { return r.Filled() > len(names) }) && !repeats(rows.Column(below, 0))
}

// startBelow sets the first line of data. That follows the header, and up to two further header rows such as survey
// tools write.
func (d *Dialect) startBelow(header rows.Row, below []rows.Row) {
	d.FirstLine = header.Line + 1
	d.MaxCells = len(d.Names)
	for i, r := range below[:min(len(below), 2)] {
		if strings.HasPrefix(r.Cells[0], `{"ImportId"`) || i == 0 && d.restatesHeader(r) {
			d.FirstLine = r.Line + 1
			d.warnf(r.Line, "%s is taken for a further header", text.Excerpt(strings.Join(r.Cells, ",")))
		}
	}
}

// restatesHeader reports whether a row is a longer form of the header. Each cell with a role then contains the name
// of its column, as "Chosen route" does, or is a question.
func (d *Dialect) restatesHeader(r rows.Row) bool {
	const shortest = 4 // a shorter name may well occur in a word
	for _, column := range slices.Concat(d.Columns[:Time]...) {
		name := text.Key(d.Names[column])
		restated := len(name) >= shortest && strings.Contains(text.Key(r.Cell(column)), name)
		if !restated && (!strings.HasSuffix(r.Cell(column), "?") || !word.HasSpace(r.Cell(column))) {
			return false
		}
	}
	return !slices.Equal(r.Cells, d.Names)
}
