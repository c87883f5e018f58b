// Package workbook turns the sheets of an .xlsx file into tables of text.
//
// The library excelize opens the archive, and streams the values of a sheet's rows.
// But it allocates without a limit, and its stream says nothing of a cell's type, of
// merged cells or of damage. So a survey first goes through the sheet's XML and notes
// these things, and the memory that each step will take is counted before the step.
package workbook

import (
	"archive/zip"
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"path"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
)

// About what the library allocates for an element and for an attribute that it decodes.
const (
	elementBytes   = 192
	attributeBytes = 64
)

// maxSheets bounds the library's searches for a sheet, each of which goes through them all.
const maxSheets = 10_000

// A Book is an open workbook. It holds only memory, so it need not be closed.
type Book struct {
	Hidden []string // the names of the sheets that Visit has passed over

	file    *excelize.File
	budget  *text.Budget
	parts   map[string]string // the name in the archive of each sheet, by its id
	formats map[int]numberFormat
}

// Open reads the archive of a workbook.
func Open(data []byte, budget *text.Budget) (*Book, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, fmt.Errorf("damaged zip archive or workbook (%w): save the sheet as CSV", err)
	}
	b := &Book{budget: budget, parts: map[string]string{}, formats: map[int]numberFormat{}}
	for _, part := range archive.File {
		if err := b.admit(part); err != nil {
			return nil, fmt.Errorf("%s in the workbook: %w", text.Printable(part.Name), err)
		}
	}
	if err := budget.Spend(2 * len(data)); err != nil { // the library copies it
		return nil, err
	}
	// With these limits the library keeps every part in memory, and none in a temporary file.
	b.file, err = excelize.OpenReader(bytes.NewReader(data), excelize.Options{UnzipSizeLimit: math.MaxInt64, UnzipXMLSizeLimit: math.MaxInt64, RawCellValue: true})
	if errors.Is(err, io.EOF) {
		err = errors.New("a part is missing")
	} else if err == nil {
		err = b.checkSheetNames()
	}
	if err != nil {
		return nil, fmt.Errorf("this zip archive is no .xlsx workbook (%w): unpack it, or save the sheet as CSV", err)
	}
	return b, nil
}

func (b *Book) checkSheetNames() error {
	names := b.file.GetSheetList()
	switch {
	case len(names) == 0:
		return errors.New("it lists no sheet")
	case len(names) > maxSheets:
		return fmt.Errorf("it lists over %d sheets", maxSheets)
	case len(slices.Compact(slices.Sorted(slices.Values(names)))) < len(names):
		return errors.New("two sheets have one name")
	}
	b.file.WorkBook.DefinedNames = nil // the library would rewrite them all for each sheet that is renamed
	return nil
}

// admit counts the memory that the library will take for a part of the archive, and checks that the part is whole.
func (b *Book) admit(part *zip.File) error {
	const copies = 3 // one here, and the library's, which may grow once
	if part.UncompressedSize64 > text.MaxBytes {
		return text.ErrTooLarge
	}
	if err := b.budget.Spend(copies * int(part.UncompressedSize64)); err != nil {
		return err
	}
	reader, err := part.Open()
	if err != nil {
		return fmt.Errorf("damaged: %w", err)
	}
	defer reader.Close()
	buffer := bytes.NewBuffer(make([]byte, 0, part.UncompressedSize64+bytes.MinRead))
	if _, err := io.Copy(buffer, reader); err != nil {
		return fmt.Errorf("damaged: %w", err)
	}
	name, content := strings.ReplaceAll(part.Name, `\`, "/"), buffer.Bytes()
	if strings.HasPrefix(name, "xl/worksheets/") { // these are streamed
		return nil
	}
	elements := bytes.Count(content, []byte("<")) - bytes.Count(content, []byte("</"))
	if err := b.budget.Spend(elementBytes*elements + attributeBytes*bytes.Count(content, []byte("="))); err != nil {
		return err
	}
	if strings.HasSuffix(name, "workbook.xml.rels") {
		return b.findParts(path.Dir(path.Dir(name)), content)
	}
	return nil
}

// findParts reads the relationships of a workbook that lies in a folder. The library does not say where a sheet is.
func (b *Book) findParts(folder string, relationships []byte) error {
	var list struct {
		Relationship []struct {
			ID     string `xml:"Id,attr"`
			Target string `xml:",attr"`
		}
	}
	if err := xml.Unmarshal(relationships, &list); err != nil {
		return fmt.Errorf("damaged: %w", err)
	}
	for _, r := range list.Relationship {
		target, absolute := strings.CutPrefix(strings.ReplaceAll(r.Target, `\`, "/"), "/")
		if !absolute {
			target = path.Join(folder, target)
		}
		b.parts[r.ID] = target
	}
	return nil
}

// Visit passes each sheet that is visible and not empty to a function, whose error ends it.
func (b *Book) Visit(visit func(*Sheet) error) error {
	taken := map[string]bool{}
	for i, listed := range b.file.WorkBook.Sheets.Sheet {
		if cmp.Or(listed.State, "visible") != "visible" {
			b.Hidden = append(b.Hidden, listed.Name)
			continue
		}
		part := b.parts[listed.ID]
		stored, _ := b.file.Pkg.Load(part)
		content, found := stored.([]byte)
		if !found || taken[part] {
			return fmt.Errorf("sheet %s: damaged: it is missing or listed twice", text.Excerpt(listed.Name))
		}
		taken[part] = true
		// The library reads no sheet under a name that Excel would refuse, such as a long one,
		// but other programs write those. No name in XML can hold the NUL of this one.
		sheet := &Sheet{Name: listed.Name, book: b, key: fmt.Sprint("\x00", i)}
		err := cmp.Or(b.file.SetSheetName(sheet.Name, sheet.key), sheet.survey(content))
		if err == nil && sheet.width > 0 {
			err = visit(sheet)
		}
		if err != nil {
			return fmt.Errorf("sheet %s: %w", text.Excerpt(listed.Name), err)
		}
	}
	return nil
}
