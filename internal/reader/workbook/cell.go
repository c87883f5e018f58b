package workbook

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"
	"github.com/xuri/nfp"
)

// A Kind says why the stored value of a cell is not simply its text.
type Kind uint8

// The kinds.
const (
	plain      Kind = iota
	boolean         // stored as 0 or 1
	padded          // a whole number that is shown with leading zeros
	Date            // stored as a number of days, and perhaps with a time
	Clock           // a time of day, stored as a fraction of a day
	Duration        // the same, but it may exceed a day; it is always spelt as its number
	Error           // such as #REF!
	Uncomputed      // a formula that was saved without its value
)

// A Cell is one that is not plain text or a plain number.
type Cell struct {
	Line   int // from 1
	Column int // from 0
	Kind   Kind
	Value  string // as stored
	digits int    // to which it is padded
}

// Name returns the name under which a spreadsheet shows the cell, such as B7.
func (c Cell) Name() string {
	name, _ := excelize.CoordinatesToCellName(c.Column+1, c.Line) // the survey has checked both
	return name
}

// A numberFormat is what matters here of the way in which a style shows numbers.
// Nothing else of it is applied, since it would round a score.
type numberFormat struct {
	kind   Kind
	digits int
}

// classify returns the kind of a cell that holds no string, given its attributes t and s.
func (b *Book) classify(stored string, style int, value string) (kind Kind, digits int) {
	switch {
	case value == "":
		return Uncomputed, 0
	case stored == "e":
		return Error, 0
	case stored == "b":
		return boolean, 0
	case stored == "d":
		return Date, 0
	}
	format, known := b.formats[style]
	if !known {
		format = b.formatOf(style)
		b.formats[style] = format
	}
	return format.kind, format.digits
}

func (b *Book) formatOf(index int) numberFormat {
	style, err := b.file.GetStyle(index)
	if err != nil { // the workbook has no such style
		return numberFormat{}
	}
	if style.CustomNumFmt != nil {
		return parseFormat(*style.CustomNumFmt)
	}
	// The numbers of the built-in formats are those of ECMA-376, part 1, 18.8.30. From 27 on, most are East Asian or Thai.
	switch id := style.NumFmt; {
	case id == 46 || id == 79:
		return numberFormat{kind: Duration}
	case slices.Contains([]int{18, 19, 20, 21, 32, 33, 45, 47, 75, 76, 78, 80}, id):
		return numberFormat{kind: Clock}
	case 14 <= id && id <= 22, 27 <= id && id <= 36, 50 <= id && id <= 58, 71 <= id && id <= 81:
		return numberFormat{kind: Date}
	}
	return numberFormat{}
}

func parseFormat(code string) (format numberFormat) {
	const longest = 255 // that Excel allows
	if len(code) > longest {
		return format
	}
	if len(code) > 1 && strings.Trim(code, "0") == "" {
		return numberFormat{padded, len(code)}
	}
	parser := nfp.NumberFormatParser()
	for _, section := range parser.Parse(code) {
		for _, token := range section.Items {
			switch {
			case token.TType == nfp.TokenTypeElapsedDateTimes:
				return numberFormat{kind: Duration}
			case token.TType != nfp.TokenTypeDateTimes:
			case strings.ContainsAny(token.TValue, "dDyY"):
				return numberFormat{kind: Date}
			case strings.ContainsAny(token.TValue, "hHsS"):
				format.kind = Clock
			case format.kind == plain: // m is a month, unless it stands beside hours or seconds
				format.kind = Date
			}
		}
	}
	return format
}

// spell returns the text of a cell.
func (b *Book) spell(c Cell, timesAsNumbers bool) string {
	switch {
	case c.Kind == boolean:
		return strconv.FormatBool(c.Value == "1" || c.Value == "true")
	case c.Kind == padded && strings.Trim(c.Value, "0123456789") == "":
		return strings.Repeat("0", max(c.digits-len(c.Value), 0)) + c.Value
	case (c.Kind == Date || c.Kind == Clock) && !timesAsNumbers:
		return b.spellTime(c)
	}
	return c.Value
}

// spellTime writes a date or a time as in ISO 8601. It keeps parts of a second, which order the events of a log.
func (b *Book) spellTime(c Cell) string {
	const lastDay = 2_958_465 // 9999-12-31
	serial, err := strconv.ParseFloat(c.Value, 64)
	if err != nil || !(0 <= serial && serial <= lastDay) {
		return c.Value
	}
	days, fraction := math.Modf(serial)
	sinceMidnight := time.Duration(fraction * float64(24*time.Hour)).Round(time.Microsecond)
	if days == 0 {
		return time.Time{}.Add(min(sinceMidnight, 24*time.Hour-time.Microsecond)).Format("15:04:05.999999")
	}
	options := b.file.WorkBook.WorkbookPr
	day, _ := excelize.ExcelDateToTime(days, options != nil && options.Date1904) // it fails only below 0
	return strings.TrimSuffix(day.Add(sinceMidnight).Format("2006-01-02 15:04:05.999999"), " 00:00:00")
}
