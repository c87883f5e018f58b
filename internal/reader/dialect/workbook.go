package dialect

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/internal/reader/cell"
	"github.com/mcpdfa/mcpdfa/internal/reader/rows"
	"github.com/mcpdfa/mcpdfa/internal/reader/workbook"
)

// A sheet of a workbook is read as the TSV that a spreadsheet would export. Once its
// columns have their roles, the cells that hold no plain value are checked against those roles.

// sniffWorkbook takes the first visible sheet whose columns it can tell.
func (d Dialect) sniffWorkbook(data []byte) (*Dialect, error) {
	book, err := workbook.Open(data, d.Budget)
	if err != nil {
		return nil, err
	}
	var first *Dialect
	var failure error
	err = book.Visit(func(sheet *workbook.Sheet) error {
		sniffed, err := d.sniffSheet(sheet)
		switch {
		case errors.Is(err, pace.ErrMemory), errors.Is(err, workbook.ErrDamaged):
			return err
		case err != nil:
			failure = cmp.Or(failure, fmt.Errorf("sheet %q: %w%s", sheet.Name, err, firstUnreadable(sheet)))
		case first == nil:
			first = sniffed
			return first.checkCells(sheet)
		case !d.ListsRuns:
			d.Warn(fmt.Errorf("the sheet %q is read and %q is not: move the one that you want to the front", first.sheet, sheet.Name))
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	if first != nil {
		return first, nil
	}
	failure = cmp.Or(failure, errors.New("the workbook is empty"))
	if len(book.Hidden) > 0 {
		return nil, fmt.Errorf("%w; the sheet %s is hidden, and so is not read", failure, text.Excerpt(book.Hidden[0]))
	}
	return nil, failure
}

// sniffSheet guesses the roles, and guesses again if they call for another view of the sheet.
func (d Dialect) sniffSheet(sheet *workbook.Sheet) (*Dialect, error) {
	d.Format, d.sheet = rows.TSV, sheet.Name
	var view workbook.View
	sniffed, err := d.sniffView(sheet, view)

	// A score may be a time, such as how long a run took.
	mayBeNumber := func(c workbook.Cell) bool { return isTime(c) && (err != nil || sniffed.holds(c, Mark, Weight)) }
	if slices.ContainsFunc(sheet.Special, mayBeNumber) {
		view.TimesAsNumbers = true
		numeric, errNumeric := d.sniffView(sheet, view)
		if errNumeric != nil {
			return nil, cmp.Or(err, errNumeric)
		}
		sniffed, err = numeric, nil
	}
	if err != nil || !sheet.HasRanges() {
		return sniffed, err
	}
	// A range that is merged across columns without a role only makes one column wider.
	view.Across, view.FirstLine = slices.Concat(sniffed.Columns[:]...), sniffed.FirstLine
	if sniffed.Meanings.Sum { // a merged total counts once
		view.Once = sniffed.Columns[Mark]
	}
	return d.sniffView(sheet, view)
}

func (d Dialect) sniffView(sheet *workbook.Sheet, view workbook.View) (_ *Dialect, err error) {
	if d.Content, err = sheet.TSV(view); err != nil {
		return nil, err
	}
	return d.sniff()
}

func isTime(c workbook.Cell) bool { return c.Kind == workbook.Date || c.Kind == workbook.Clock }

// holds reports whether a cell is part of the data, in a column with one of the roles.
func (d *Dialect) holds(c workbook.Cell, roles ...Role) bool {
	return c.Line >= d.FirstLine && slices.ContainsFunc(roles, func(r Role) bool { return slices.Contains(d.Columns[r], c.Column) })
}

// checkCells refuses a cell that would be misread in its role, and warns once of each kind that may be.
func (d *Dialect) checkCells(sheet *workbook.Sheet) error {
	warned := map[workbook.Kind]bool{}
	for _, c := range sheet.Special {
		refuse, warn := d.judgeCell(c)
		if refuse {
			return text.Errorf(c.Line, "%s", complaint(c))
		}
		if warn && !warned[c.Kind] {
			warned[c.Kind] = true
			d.Warn(text.Errorf(c.Line, "%s", complaint(c)))
		}
	}
	return nil
}

func (d *Dialect) judgeCell(c workbook.Cell) (refuse, warn bool) {
	inWord := d.holds(c, Left, Right, Word, Event, Accepted, Rejected, Prefix, Alphabet)
	switch c.Kind {
	case workbook.Uncomputed: // elsewhere it is read as an empty cell
		return inWord || d.holds(c, ID), c.Line >= d.FirstLine
	case workbook.Error: // #N/A is a usual mark for no answer
		isUsed := c.Line >= d.FirstLine && d.uses(c.Column)
		return inWord || d.holds(c, ID) || isUsed && !cell.IsMissing(c.Value), false
	case workbook.Date, workbook.Clock, workbook.Duration:
		isID := d.ByID && !d.holds(c, Prefix, Alphabet)
		return inWord && !isID, c.Kind == workbook.Date && d.holds(c, Mark, Weight)
	}
	return false, false
}

// complaint says what a cell holds in place of a plain value, and what to do about it.
func complaint(c workbook.Cell) string {
	switch c.Kind {
	case workbook.Uncomputed:
		return fmt.Sprintf("the cell %s has a formula without a value: open the workbook in a spreadsheet, and save it", c.Name())
	case workbook.Error:
		return fmt.Sprintf("the cell %s holds the error %s: mend it, or delete its row", c.Name(), text.Printable(c.Value))
	}
	return fmt.Sprintf("the cell %s is a date or a time: if it should not be one, format it as text and type it again", c.Name())
}

// firstUnreadable returns a clause on a cell that may be why the columns cannot be told, if there is one.
func firstUnreadable(sheet *workbook.Sheet) string {
	for _, c := range sheet.Special {
		if c.Kind == workbook.Uncomputed || c.Kind == workbook.Error {
			return "; " + complaint(c)
		}
	}
	return ""
}
