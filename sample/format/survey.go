package format

import (
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
)

// A table is what the first rows of a file reveal about the rest.
type table struct {
	layout
	header    []string // nil if there is none
	firstLine int      // of the data
	doubtful  []row    // rows skipped as titles with no header to confirm it
	remark    error    // what else the user should know of a guess
	bare      bool     // it was guessed to have two columns
	ended     [2]int   // the lines at which lists side by side have ended
}

// How much of a file is surveyed.
const (
	surveyRows  = 30
	surveyBytes = 1 << 16
)

const maxColumns = 1 << 16

// A fit is how well a file reads as a table.
type fit int

const (
	fitsNot       fit = iota
	fitsDelimiter     // a row has several cells
	fitsRows          // a column holds relations
	fitsHeader
)

// sniff returns the delimiter under which the content is most like a table.
func (c *collector) sniff(content string) (best rune, bestFit fit) {
	best = ','
	for _, delimiter := range "\t;," {
		if !strings.ContainsRune(content[:min(len(content), surveyBytes)], delimiter) {
			continue
		}
		f := fitsDelimiter
		if t, err := c.survey(content, delimiter); err == nil && t.header != nil {
			f = fitsHeader
		} else if err == nil && (c.Columns != "" || !c.isPref(content, t, delimiter)) {
			f = fitsRows
		}
		if f > bestFit {
			best, bestFit = delimiter, f
		}
	}
	return best, bestFit
}

// isPref reports whether a table's first row is really a .pref comparison, aligned
// with tabs or with a comment that only looks like cells.
func (c *collector) isPref(content string, t *table, delimiter rune) bool {
	for n, line := range text.Lines(content) {
		if n >= t.firstLine {
			return c.compares(line) && (strings.Contains(line, "#") || delimiter == '\t' && t.at[relationRole] == 1)
		}
	}
	return false
}

func firstRows(content string, delimiter rune) (rows []row, err error) {
	for reader := newRowReader(content, delimiter); len(rows) < surveyRows && (len(rows) < 3 || reader.InputOffset() < 16*surveyBytes); {
		r, err := reader.next()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return rows, err
		}
		if len(r.cells) > maxColumns {
			return rows, text.Errorf(r.line, "a row is over the limit of %d cells", maxColumns)
		}
		rows = append(rows, r)
	}
	return rows, nil
}

// survey finds the header, or else the columns from the data.
func (c *collector) survey(content string, delimiter rune) (*table, error) {
	rows, broken := firstRows(content, delimiter)
	_, numbered := c.numbered()
	for i, r := range rows {
		if isComment(r) || numbered && i > 0 && !isTitle(rows[i-1]) { // numbers further down are data, not names
			continue
		}
		l, ok, err := c.layoutOf(r, rows[i+1:])
		if err != nil {
			return nil, text.Errorf(r.line, "%w", err)
		}
		if ok {
			return &table{layout: l, header: r.cells, firstLine: r.line + 1}, nil
		}
		if r.filled() >= 3 && slices.ContainsFunc(r.cells, isSign) {
			break // data has begun
		}
	}
	t := &table{}
	for len(rows) > 1 && isTitle(rows[0]) {
		if !isComment(rows[0]) && !strings.HasPrefix(rows[0].cells[0], "sep=") {
			t.doubtful = append(t.doubtful, rows[0])
		}
		rows = rows[1:]
	}
	switch {
	case len(rows) > 0:
		return t, c.guess(t, rows)
	case broken != nil:
		return nil, broken
	}
	return t, nil
}

func isComment(r row) bool {
	cell := text.Trim(r.cells[0])
	return strings.HasPrefix(cell, "# ") || strings.HasPrefix(cell, "#") && r.filled() == 1
}

func isTitle(r row) bool {
	return isComment(r) || r.filled() == 1 && (len(r.cells) < 3 || strings.ContainsFunc(text.Trim(r.cells[0]), text.IsSpace))
}
