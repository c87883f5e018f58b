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
}

// How much of a file is surveyed.
const (
	surveyRows  = 30
	surveyBytes = 1 << 16
)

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
		} else if err == nil && (c.Columns != "" || !isPref(content, t, delimiter)) {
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
func isPref(content string, t *table, delimiter rune) bool {
	for n, line := range text.Lines(content) {
		if n >= t.firstLine {
			_, _, _, err := splitComparison(line)
			return err == nil && (strings.Contains(line, "#") || delimiter == '\t' && t.relation == 1)
		}
	}
	return false
}

func firstRows(content string, delimiter rune) (rows []row, err error) {
	for reader := newRowReader(content, delimiter); len(rows) < surveyRows; {
		r, err := reader.next()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return rows, err
		}
		rows = append(rows, r)
	}
	return rows, nil
}

// survey finds the header, or else the columns from the data.
func (c *collector) survey(content string, delimiter rune) (*table, error) {
	rows, broken := firstRows(content, delimiter)
	for _, r := range rows {
		if isComment(r) {
			continue
		}
		l, ok, err := c.layoutOf(r.cells)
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
		return t, c.guess(t, rows[0])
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

func isSign(cell string) bool {
	cell = text.Trim(cell)
	_, size := signAt(cell)
	return size > 0 && size == len(cell)
}

// guess finds the layout of a table whose header, if any, is not understood.
func (c *collector) guess(t *table, first row) error {
	t.firstLine = first.line
	if l, ok := c.numbered(); ok {
		return c.impose(t, l, first)
	}
	if c.Columns != "" {
		return text.Errorf(first.line, "no header has the columns %q", c.Columns)
	}
	if _, signed := staminaLabel(text.Trim(first.cells[len(first.cells)-1])); signed && len(first.cells) == 2 {
		t.layout = layout{0, absent, 1}
		return nil
	}
	candidates := []layout{{0, 1, 2}}
	if first.filled() <= 3 {
		candidates = append(candidates, layout{0, 2, 1}, layout{1, 2, 0})
	}
	// A sign is surer than a word such as "left", and that is surer than a number.
	for _, holds := range []func(string) bool{isSign, isNamedRelation} {
		for _, l := range candidates {
			if len(first.cells) >= 3 && holds(first.cells[l.relation]) {
				t.layout = l
				return nil
			}
		}
	}
	// In a wider table a number in the third cell may well be a word.
	if t.layout = candidates[0]; first.filled() == 3 && c.isRelation(first.cells[2]) {
		return nil
	}
	return text.Errorf(first.line, "cannot tell the columns from %s: add the header left,right,relation or chosen,rejected, or pass --columns",
		text.Excerpt(strings.Join(first.cells, ",")))
}

// impose applies a layout given by number, and decides whether the first row is a header.
func (c *collector) impose(t *table, l layout, first row) error {
	if len(first.cells) < l.width() {
		return text.Errorf(first.line, "--columns asks for column %d of %d", l.width(), len(first.cells))
	}
	_, known := newHeader(first.cells).usual()
	if t.layout = l; known || l.relation != absent && text.Trim(first.cells[l.relation]) != "" && !c.isRelation(first.cells[l.relation]) {
		t.header, t.firstLine = first.cells, first.line+1
	}
	return nil
}

func isNamedRelation(cell string) bool {
	_, ok := ParseRelation(cell)
	return ok
}

func (c *collector) isRelation(cell string) bool {
	_, numeric := number(cell)
	_, mapped := c.relations.known[labelKey(cell)]
	return numeric || mapped || isNamedRelation(cell)
}
