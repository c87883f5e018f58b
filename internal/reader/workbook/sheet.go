package workbook

import (
	"encoding/csv"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"
)

// ErrDamaged marks the errors of TSV, other than a lack of memory.
var ErrDamaged = errors.New("damaged")

// A Sheet is a page of a workbook.
type Sheet struct {
	Name    string
	Special []Cell // by line

	book          *Book
	key           string // its name for the library
	width, height int
	ranges        []mergedRange // by their top
	shared        map[int]int   // how many cells have each of the workbook's shared strings
}

// A mergedRange includes its borders. Lines count from 1, and columns from 0.
type mergedRange struct {
	top, bottom, left, right int
	value                    string // that of its first cell, once that is read
}

// A View settles what depends on the use of the columns. In the zero view, dates and
// times are spelt as such, and a merged range gives its value to the cells of its first column.
type View struct {
	TimesAsNumbers bool

	// A merged range also gives its value to the columns in Across, from the line FirstLine on.
	Across    []int
	FirstLine int

	// In the columns in Once, a merged range has its value in its first cell only.
	Once []int
}

// HasRanges reports whether any cells are merged.
func (s *Sheet) HasRanges() bool { return len(s.ranges) > 0 }

// lineBytes is charged for each line, even a blank one, so that the limit on memory also bounds the time that such lines take.
const lineBytes = 64

// TSV returns the sheet as a table with a line for each of its rows. All rows that are not blank are equally wide.
func (s *Sheet) TSV(view View) (string, error) {
	rows, err := s.stream()
	if err != nil {
		return "", err
	}
	defer rows.Close()
	var out strings.Builder
	table := csv.NewWriter(&out)
	table.Comma = '\t'
	special, merged := s.Special, merger{View: view, waiting: s.ranges}
	for line := 1; line <= s.height && rows.Next(); line++ {
		cells, err := rows.Columns()
		if err != nil {
			return "", fmt.Errorf("%w: %w", ErrDamaged, err)
		}
		if len(cells) > 0 {
			cells = append(cells, make([]string, max(s.width-len(cells), 0))...)
		}
		for ; len(special) > 0 && special[0].Line == line; special = special[1:] {
			if c := special[0]; c.Column < len(cells) {
				cells[c.Column] = s.book.spell(c, view.TimesAsNumbers)
			}
		}
		bytes := len(cells) + merged.fill(cells, line)
		for _, cell := range cells {
			bytes += len(cell)
		}
		if err := s.book.budget.Spend(2 * bytes); err != nil { // the table doubles as it grows
			return "", err
		}
		for i, cell := range cells {
			cells[i] = oneLine(cell)
		}
		if err := table.Write(cells); err != nil {
			return "", err
		}
	}
	table.Flush()
	return out.String(), rows.Error()
}

var lineEnds = strings.NewReplacer("\r\n", " ", "\r", " ", "\n", " ")

func oneLine(cell string) string {
	if strings.ContainsAny(cell, "\r\n") {
		return lineEnds.Replace(cell)
	}
	return cell
}

// stream begins to read the rows, if there is memory for them. Each use of a shared string makes a copy of it.
func (s *Sheet) stream() (*excelize.Rows, error) {
	if err := s.book.budget.Spend(lineBytes * s.height); err != nil {
		return nil, err
	}
	rows, err := s.book.file.Rows(s.key)
	if err == nil {
		_, err = rows.Columns() // before the first row, this only loads the shared strings
	}
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrDamaged, err)
	}
	items := s.book.file.SharedStrings.SI
	for index, uses := range s.shared {
		if index >= len(items) {
			return nil, fmt.Errorf("a cell is %w: save the sheet as CSV", ErrDamaged)
		}
		if err := s.book.budget.Spend(uses * len(items[index].String())); err != nil {
			return nil, err
		}
	}
	return rows, nil
}

// A merger gives the cells of merged ranges their values, line by line.
type merger struct {
	View
	waiting, open []mergedRange
}

// fill fills in the cells of a line, and returns how many ranges it has looked at.
// A blank row stays blank: there the ranges only make the row above it taller.
func (m *merger) fill(cells []string, line int) int {
	for ; len(m.waiting) > 0 && m.waiting[0].top == line; m.waiting = m.waiting[1:] {
		if r := m.waiting[0]; r.left < len(cells) && cells[r.left] != "" {
			r.value = cells[r.left]
			m.open = append(m.open, r)
		}
	}
	m.open = slices.DeleteFunc(m.open, func(r mergedRange) bool { return r.bottom < line })
	if len(cells) == 0 {
		return len(m.open)
	}
	for _, r := range m.open {
		if !slices.Contains(m.Once, r.left) {
			cells[r.left] = r.value
		}
		if r.left < r.right && line >= m.FirstLine && !isHeading(cells, r) {
			for _, column := range m.Across {
				if r.left < column && column <= r.right {
					cells[column] = r.value
				}
			}
		}
	}
	return len(m.open)
}

// isHeading reports whether a range is all that its row holds, as with the title of a block of rows.
func isHeading(cells []string, r mergedRange) bool {
	filled := func(cell string) bool { return cell != "" }
	return !slices.ContainsFunc(cells[:r.left], filled) && !slices.ContainsFunc(cells[r.left+1:], filled)
}
