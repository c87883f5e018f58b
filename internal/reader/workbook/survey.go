package workbook

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
)

const (
	maxDepth = 100 // of elements; a real sheet has about ten levels

	// tokenBytes is what decoding takes for each byte of one tag or one cell, if those are all tiny attributes or elements.
	tokenBytes = 32
)

// A surveyor goes once through the XML of a sheet, and numbers rows and cells as the library does.
type surveyor struct {
	*Sheet
	decoder *xml.Decoder
	source  *bytes.Reader
	settled int // how much of the source was left after the last token outside a cell

	depth           int
	inRow, pastRows bool
	line, column    int // of the last row and cell, both from 1
	cell            *openCell
	zeros           []Cell // formulas whose value is 0
	computed        bool   // some formula has another value
}

// An openCell is what has been seen of the element <c>.
type openCell struct {
	kind                          string // the attribute t
	style, depth                  int
	value                         []byte
	inValue                       bool
	hasValue, hasFormula, hasText bool
}

// survey finds the sheet's size, its special cells and its merged ranges, and refuses it if it is damaged.
func (s *Sheet) survey(content []byte) error {
	s.shared = map[int]int{}
	v := &surveyor{Sheet: s, source: bytes.NewReader(content), settled: len(content)}
	v.decoder = xml.NewDecoder(v)
	v.decoder.CharsetReader = s.book.file.CharsetReader
	for {
		token, err := v.decoder.Token()
		switch {
		case errors.Is(err, io.EOF):
			v.finish()
			return nil
		case err != nil:
			return cmp.Or(s.book.budget.Err(), fmt.Errorf("damaged: %w", err))
		}
		if err := v.take(token); err != nil {
			return err
		}
		if v.cell == nil {
			v.settled = v.source.Len()
		}
	}
}

// Read feeds the decoder, as long as there is memory for the tag or cell that it is in.
func (v *surveyor) Read(p []byte) (int, error) {
	if err := v.book.budget.Borrow(int(min(tokenBytes*int64(v.settled-v.source.Len()), math.MaxInt))); err != nil {
		return 0, err
	}
	return v.source.Read(p)
}

func (v *surveyor) take(token xml.Token) error {
	switch token := token.(type) {
	case xml.StartElement:
		v.depth++
		return v.open(token)
	case xml.EndElement:
		v.depth--
		return v.close(token.Name.Local)
	case xml.CharData:
		if v.cell != nil && v.cell.inValue {
			v.cell.value = append(v.cell.value, token...)
		}
	}
	return nil
}

func (v *surveyor) open(e xml.StartElement) error {
	switch name := e.Name.Local; {
	case v.depth > maxDepth:
		return errors.New("damaged: its XML is nested too deeply")
	case v.cell != nil:
		v.cell.inValue = name == "v"
		v.cell.hasValue = v.cell.hasValue || name == "v"
		v.cell.hasFormula = v.cell.hasFormula || name == "f"
		v.cell.hasText = v.cell.hasText || name == "t"
	case v.pastRows && name == "mergeCell":
		return v.addRange(attribute(e, "ref"))
	case v.pastRows:
	case name == "row":
		return v.openRow(attribute(e, "r"))
	case name == "c":
		return v.openCell(e)
	}
	return nil
}

func (v *surveyor) close(name string) error {
	switch {
	case v.cell != nil && v.depth < v.cell.depth:
		return v.closeCell()
	case v.cell != nil:
		v.cell.inValue = false
	case name == "row":
		v.inRow = false
	case name == "sheetData":
		v.pastRows = true
	}
	return nil
}

func attribute(e xml.StartElement, name string) string {
	for _, a := range slices.Backward(e.Attr) { // of two, the library takes the last
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func (v *surveyor) openRow(number string) error {
	line, err := strconv.Atoi(cmp.Or(number, strconv.Itoa(v.line+1)))
	if err != nil || v.inRow || line <= v.line || line > excelize.TotalRows {
		return text.Errorf(v.line+1, "a row is out of place: save the sheet as CSV")
	}
	v.line, v.column, v.inRow = line, 0, true
	return nil
}

func (v *surveyor) openCell(e xml.StartElement) (err error) {
	column, line := v.column+1, v.line
	if name := attribute(e, "r"); name != "" {
		column, line, err = excelize.CellNameToCoordinates(name)
	}
	style, errStyle := strconv.Atoi(cmp.Or(attribute(e, "s"), "0"))
	if err != nil || errStyle != nil || !v.inRow || line != v.line || column <= v.column || column > excelize.MaxColumns {
		return text.Errorf(max(v.line, 1), "a cell is out of place or damaged: save the sheet as CSV")
	}
	v.column, v.cell = column, &openCell{kind: attribute(e, "t"), style: style, depth: v.depth}
	return nil
}

func (v *surveyor) closeCell() error {
	c, value := v.cell, strings.TrimSpace(string(v.cell.value))
	v.cell = nil
	if value == "" && !c.hasText && !c.hasFormula {
		return nil
	}
	v.width, v.height = max(v.width, v.column), v.line
	special := Cell{Line: v.line, Column: v.column - 1, Value: value}
	switch {
	case c.kind == "s" && value != "":
		index, err := strconv.Atoi(value)
		if err != nil || index < 0 {
			return text.Errorf(v.line, "a cell is damaged: save the sheet as CSV")
		}
		v.shared[index]++
		return nil
	case c.kind == "inlineStr" && c.hasText, c.kind == "str" && c.hasValue:
		v.computed = v.computed || c.hasFormula
		return nil
	}
	special.Kind, special.digits = v.book.classify(c.kind, c.style, value)
	if c.hasFormula && value == "0" {
		v.zeros = append(v.zeros, Cell{Line: v.line, Column: special.Column, Kind: Uncomputed})
	} else if c.hasFormula && value != "" {
		v.computed = true
	}
	if special.Kind != plain {
		v.Special = append(v.Special, special)
	} else if !c.hasFormula {
		return nil
	}
	return v.book.budget.Spend(text.CellBytes)
}

func (v *surveyor) addRange(name string) error {
	first, last, isRange := strings.Cut(name, ":")
	if !isRange {
		return nil
	}
	left, top, errFirst := excelize.CellNameToCoordinates(first)
	right, bottom, errLast := excelize.CellNameToCoordinates(last)
	if errFirst != nil || errLast != nil || left > right || top > bottom {
		return fmt.Errorf("the merged range %s is damaged: save the sheet as CSV", text.Excerpt(name))
	}
	if left <= v.width {
		v.ranges = append(v.ranges, mergedRange{top: top, bottom: bottom, left: left - 1, right: min(right, v.width) - 1})
	}
	return v.book.budget.Spend(text.CellBytes)
}

// finish puts the findings in order.
func (v *surveyor) finish() {
	// XlsxWriter, which pandas uses, saves every formula with the value 0 and asks Excel to compute them all.
	options := v.book.file.WorkBook.CalcPr
	if options != nil && options.FullCalcOnLoad != nil && *options.FullCalcOnLoad && !v.computed {
		v.Special = append(v.Special, v.zeros...)
		slices.SortStableFunc(v.Special, func(a, b Cell) int { return cmp.Compare(a.Line, b.Line) })
	}
	slices.SortFunc(v.ranges, func(a, b mergedRange) int { return cmp.Compare(a.top, b.top) })
}
