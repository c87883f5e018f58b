package format

import (
	"encoding/csv"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/pdfa"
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

func (r row) blank(column int) bool {
	return column == absent || column >= len(r.cells) || text.Trim(r.cells[column]) == ""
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
	if t.header != nil && t.right != absent {
		c.relations.nameSides(t.header[t.left], t.header[t.right])
	}
	c.labelled = t.right == absent
	alphabet := newHeader(t.header).index("alphabet")
	rows := newRowReader(content, delimiter)
	rows.ReuseRecord = true
	for {
		r, err := rows.next()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err == nil && r.line >= t.firstLine && !slices.Equal(r.cells, t.header) { // concatenated files repeat the header
			err = c.readRow(t, r, alphabet)
		}
		if err != nil {
			return err
		}
	}
}

func (c *collector) readRow(t *table, r row, alphabet int) error {
	if t.header != nil && r.filled() > len(t.header) {
		return text.Errorf(r.line, "%d cells under a header of %d: is a delimiter inside a word not quoted?", r.filled(), len(t.header))
	}
	if !r.blank(alphabet) {
		if err := c.declare(r.cells[alphabet], r.line); err != nil {
			return err
		}
	}
	if len(r.cells) < t.width() {
		return text.Errorf(r.line, "the row has %d of the %d cells it needs", len(r.cells), t.width())
	}
	if r.blank(t.left) && r.blank(t.right) && r.blank(t.relation) {
		return nil
	}
	left := c.written(r.cells[t.left], r.line)
	if t.right == absent {
		return c.labelAs(left, r.cells[t.relation], r.line)
	}
	relation, err := pdfa.Better, error(nil)
	if t.relation != absent {
		relation, err = c.relations.parse(r.cells[t.relation], r.line)
	}
	c.compare(left, relation, c.written(r.cells[t.right], r.line), r.line)
	return err
}
