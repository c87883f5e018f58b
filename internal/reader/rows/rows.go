// Package rows turns the text of a file into rows of cells, whatever its format. A line of a .pref file becomes a row
// of two words and a sign, and a line of Abbadingo a row of a word and its label, so the later stages see only
// tables. Rows are visited one at a time and not stored.
//
// A Reader is told the syntax by package dialect. It guesses nothing, and does not know what a column means.
package rows

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/internal/reader/word"
)

// A Format is a kind of file.
type Format string

// The formats. JSON stands for all its shapes.
const (
	Pref      Format = "pref"
	CSV       Format = "csv"
	TSV       Format = "tsv"
	JSON      Format = "json"
	Abbadingo Format = "abbadingo"
	StaMinA   Format = "stamina"
	Lists     Format = "lists"
	Trace     Format = "trace"
)

// Formats lists what a user may ask for.
const Formats = "pref, csv, tsv, xlsx, json, jsonl, abbadingo, stamina, dfaminer, lists or trace"

// A Kind says how a cell is written.
type Kind uint8

// The kinds.
const (
	Text   Kind = iota
	Fields      // a word's symbols, between spaces
	Array       // this and the next are JSON's
	Object
	Literal // a number, true or false
	Null    // the cell is empty
)

// A Row is a record that is not blank. A reader may reuse it, but never changes its Kinds or Names.
type Row struct {
	Cells []string // trimmed
	Kinds []Kind   // nil if all cells are Text
	Names []string // of the cells, if the record has its own
	Line  int
}

// Cell returns cell i, or nothing if the row is shorter.
func (r *Row) Cell(i int) string {
	if i < len(r.Cells) {
		return r.Cells[i]
	}
	return ""
}

// Kind returns the kind of cell i.
func (r *Row) Kind(i int) Kind {
	if i < len(r.Kinds) {
		return r.Kinds[i]
	}
	return Text
}

// Filled returns the number of cells up to the last that holds anything.
func (r *Row) Filled() int {
	n := len(r.Cells)
	for n > 0 && r.Cells[n-1] == "" {
		n--
	}
	return n
}

// A Visit takes one row. Its error ends the reading.
type Visit func(*Row) error

// A Reader reads the rows of one file, in the syntax that it is told.
type Reader struct {
	Format         Format
	Delimiter      rune              // of a table
	Shape          Shape             // of JSON
	Key            string            // under which records are Wrapped
	Lists          map[string]string // the label of the words under each key, if they are Labelled
	ListsAreChosen bool              // so that no other list is read
	Header         []string          // the names of their cells, if they are arrays
	Attributes     bool              // in Abbadingo, what follows a symbol's : or / is cut off
	word.Options

	Content string
	Budget  *text.Budget
	Warn    func(error)

	Alphabet     []string // what the file states, once it is read
	Propositions []string // likewise
	promised     Counts   // by Abbadingo's header
}

// Read visits each row.
func (r *Reader) Read(visit Visit) error {
	r.Alphabet, r.Propositions, r.promised = nil, nil, Counts{}
	switch r.Format {
	case Pref:
		return r.readPref(visit)
	case CSV, TSV:
		return r.readTable(visit)
	case JSON:
		return r.readJSON(visit)
	case Abbadingo:
		return r.readAbbadingo(visit)
	case StaMinA:
		return r.readLines(Text, visit, func(line string, _ int) (string, string, error) { return StaMinARow(line) })
	case Lists:
		return r.readLists(visit)
	case Trace:
		return r.readTraces(visit)
	}
	return fmt.Errorf("unknown input format %q: use %s", r.Format, Formats)
}

// MaxCells is the most that a row may have.
const MaxCells = 1 << 16

// While visits rows, without warnings, until one fails the test. It returns io.EOF in that case, and nil if all rows
// pass.
func (r Reader) While(holds func(*Row) bool) error {
	r.Warn = func(error) {}
	return r.Read(func(row *Row) error {
		if !holds(row) {
			return io.EOF
		}
		return nil
	})
}

// Head returns the first n rows, or fewer if they are long, and the error of While.
func (r Reader) Head(n int) ([]Row, error) { return r.HeadWithin(n, HeadBytes) }

// HeadBytes is where Head stops, so that a file of long words is not held twice.
const HeadBytes = 1 << 20

// HeadWithin is Head with another limit on the bytes.
func (r Reader) HeadWithin(n, enoughBytes int) (head []Row, err error) {
	const enoughRows = 3 // a header and two to compare
	size := 0
	err = r.While(func(row *Row) bool {
		head = append(head, Row{slices.Clone(row.Cells), row.Kinds, row.Names, row.Line})
		for _, s := range row.Cells {
			size += len(s) + 1
		}
		return len(head) < n && (len(head) < enoughRows || size < enoughBytes)
	})
	return head, err
}

// Column returns cell i of each row.
func Column(rows []Row, i int) (cells []string) {
	for _, row := range rows {
		cells = append(cells, row.Cell(i))
	}
	return cells
}

func (r *Reader) readTable(visit Visit) error {
	table := csv.NewReader(strings.NewReader(r.Content))
	table.Comma = r.Delimiter
	table.FieldsPerRecord = -1
	table.TrimLeadingSpace = r.Delimiter != '\t'
	table.ReuseRecord = true
	var row Row
	for {
		cells, err := table.Read()
		if parse, ok := errors.AsType[*csv.ParseError](err); ok {
			return text.AtLine(parse.StartLine, parse.Err)
		}
		if cells == nil { // the content has ended
			return nil
		}
		for i, s := range cells {
			cells[i] = text.Trim(s)
		}
		row.Cells = cells
		row.Line, _ = table.FieldPos(0)
		if len(cells) > MaxCells {
			return text.Errorf(row.Line, "a row is over the limit of %d cells", MaxCells)
		}
		if row.Filled() > 0 {
			if err := visit(&row); err != nil {
				return err
			}
		}
	}
}

// readLines reads a format with one word on each line. It visits a row of the word and its label, unless parse
// returns no label.
func (r *Reader) readLines(kind Kind, visit Visit, parse func(line string, number int) (word, label string, err error)) error {
	row := Row{Cells: make([]string, 2), Kinds: []Kind{kind}}
	for number, line := range text.Lines(r.Content) {
		var err error
		row.Line = number
		row.Cells[0], row.Cells[1], err = parse(line, number)
		if err != nil {
			return text.AtLine(number, err)
		}
		if row.Cells[1] == "" {
			continue
		}
		if err := visit(&row); err != nil {
			return err
		}
	}
	return nil
}
