package format

import (
	"cmp"
	"encoding/csv"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/sample"
)

// A row is a record of a table that is not blank.
type row struct {
	cells []string
	line  int
}

// filled returns the number of cells up to the last that holds anything.
func (r row) filled() int {
	n := len(r.cells)
	for n > 0 && text.Trim(r.cells[n-1]) == "" {
		n--
	}
	return n
}

// lacks reports whether the cells that a layout needs are all blank.
func (r row) lacks(l *layout) bool {
	for role := range timeRole {
		if text.Trim(l.cell(r.cells, role)) != "" {
			return false
		}
	}
	return true
}

type rowReader struct{ *csv.Reader }

func newRowReader(content string, delimiter rune) rowReader {
	r := csv.NewReader(strings.NewReader(content))
	r.Comma, r.FieldsPerRecord, r.TrimLeadingSpace = delimiter, -1, delimiter != '\t'
	return rowReader{r}
}

func (r rowReader) next() (row, error) {
	for {
		cells, err := r.Read()
		if parse, ok := errors.AsType[*csv.ParseError](err); ok {
			return row{}, text.Errorf(parse.StartLine, "%w", parse.Err)
		} else if err != nil {
			return row{}, err
		}
		line, _ := r.FieldPos(0)
		if next := (row{cells, line}); next.filled() > 0 {
			return next, nil
		}
	}
}

func (c *collector) readTable(content string, delimiter rune) error {
	t, err := c.survey(content, delimiter)
	if err != nil {
		return err
	}
	for _, title := range t.doubtful {
		c.Warn(text.Errorf(title.line, "%s is taken for a title", text.Excerpt(title.cells[0])))
	}
	if t.remark != nil {
		c.Warn(t.remark)
	}
	if t.firstLine == 0 { // there is no row
		return nil
	}
	c.delimiter = delimiter
	c.mentionScores(t)
	if c.adopt(t.layout, t.header); t.has(leftRole) {
		if err := c.expectComparisons(content); err != nil {
			return err
		}
	}
	alphabet := newHeader(t.header).index("alphabet")
	rows := newRowReader(content, delimiter)
	rows.ReuseRecord = true
	lastCell, lastLine := "", 0
	for {
		r, err := rows.next()
		if errors.Is(err, io.EOF) {
			c.doubtTotal(lastCell, lastLine)
			return nil
		}
		if err == nil && r.line >= t.firstLine && !slices.Equal(r.cells, t.header) { // concatenated files repeat the header
			lastCell, lastLine = r.cells[0], r.line
			err = c.readRow(t, r, alphabet)
		}
		if err := cmp.Or(err, c.budget.Err()); err != nil {
			return err
		}
	}
}

// doubtTotal warns if a spreadsheet's last row has been read as a word with a label or score.
func (c *collector) doubtTotal(cell string, line int) {
	if c.labelled && slices.Contains([]string{"total", "totals", "grandtotal", "sum", "mean", "average"}, text.Key(cell)) {
		c.Warn(text.Errorf(line, "the row %s is read as data: delete it if it sums up the others", text.Excerpt(cell)))
	}
}

// mentionScores warns of a column of scores that labels were preferred to.
func (c *collector) mentionScores(t *table) {
	if c.Columns != "" || !t.has(markRole) || t.scale != byContent {
		return
	}
	if column := newHeader(t.header).anyOf(scoreNames, t.at[:]...); column != absent {
		c.Warn(text.Errorf(t.firstLine-1, "%s is read and %s is not; --columns chooses",
			text.Excerpt(t.cell(t.header, markRole)), text.Excerpt(t.header[column])))
	}
}

func (c *collector) readRow(t *table, r row, alphabet int) error {
	if t.header != nil && r.filled() > len(t.header) {
		return text.Errorf(r.line, "%d cells under a header of %d: is a delimiter inside a word not quoted?", r.filled(), len(t.header))
	}
	if t.bare && r.filled() > 2 {
		return text.Errorf(r.line, "%d cells where the first rows have a word and a label: is a delimiter inside a word not quoted?", r.filled())
	}
	if alphabet != absent && alphabet < len(r.cells) {
		if err := c.declare(r.cells[alphabet], r.line); err != nil {
			return err
		}
	}
	if len(r.cells) < t.width() {
		return text.Errorf(r.line, "the row has %d of the %d cells it needs", len(r.cells), t.width())
	}
	switch {
	case r.lacks(&t.layout):
		return nil
	case t.has(acceptedRole):
		return c.listedSideBySide(&t.layout, r, &t.ended)
	}
	return c.entry(&t.layout, r.cells, r.line, func(column int) (sample.WordID, error) { return c.written(r.cells[column], r.line), nil })
}
