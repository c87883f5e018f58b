package dialect

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/mcpdfa/mcpdfa/internal/reader/rows"
)

// sniffWorkbook takes the first sheet whose columns it can tell.
func (d Dialect) sniffWorkbook(data []byte) (first *Dialect, failure error) {
	sheets, failure := rows.Workbook(data, d.Budget)
	for _, sheet := range sheets {
		d.Format, d.sheet, d.Content = rows.TSV, sheet.Name, sheet.Content
		switch sniffed, err := d.sniff(); {
		case err != nil:
			failure = cmp.Or(failure, fmt.Errorf("sheet %q: %w", sheet.Name, err))
		case first == nil:
			first = sniffed
		case !d.ListsRuns:
			d.Warn(fmt.Errorf("the sheet %q is read and %q is not: move the one that you want to the front", first.sheet, sheet.Name))
		}
	}
	if first == nil {
		return nil, cmp.Or(failure, errors.New("the workbook is empty"))
	}
	return first, nil
}
