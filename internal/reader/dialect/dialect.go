// Package dialect holds every guess about the structure of a file. Open sniffs its start and
// returns the format, the delimiter, each column's role, and warnings about what is uncertain.
package dialect

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/internal/reader/cell"
	"github.com/mcpdfa/mcpdfa/internal/reader/rows"
	"github.com/mcpdfa/mcpdfa/internal/reader/word"
)

// A Dialect says how to read one file. The user's part of it is set before Open is called: the
// Reader's options, its Format if that is known, and the fields up to ListsRuns.
type Dialect struct {
	rows.Reader
	Chosen, Labels  string   // as in "word=A,label=B" and "0=left,1=right"
	Sets            bool     // a step's items have no order
	Assumed         []string // the only propositions that count
	AllRuns         bool     // the runs are wanted too, so there need be no answers yet
	ByID, ListsRuns bool     // the words are given by id; the file says which word each id stands for

	Layout
	Notation        word.Notation // zero until all the words are in, and if none is written as text
	Meanings        cell.Meanings
	FirstLine       int // of the data
	MaxCells        int // that a row may fill, if there is a limit
	Warnings        []error
	SkipsBlankWords bool  // in a table of single words, an empty cell is not the empty word
	Refusal         error // of the first reading, if this is the one that is tried instead

	choice  choice
	given   *Dialect           // as it was before any guess
	earlier bool               // see earlier.go
	byKeys  map[string]*Layout // of JSON records whose keys differ from the first's
	sheet   string             // of a workbook
}

// How much of a file is looked at. More would slow the start for large files, and less would miss what comes late.
const (
	headRows    = 30   // to find the header and the roles
	checkedRows = 1000 // to judge the columns

	// In a log, a second participant may come only after many long runs.
	checkedSteps, checkedStepBytes = 100_000, 4 << 20
)

// Open decodes a file, and returns the dialect with all that the user left open guessed.
func (d Dialect) Open(r io.Reader, encoding string) (*Dialect, error) {
	data, err := d.Budget.Read(r)
	if err == nil && (d.Format == "xlsx" || bytes.HasPrefix(data, []byte("PK\x03\x04"))) {
		return d.sniffWorkbook(data)
	}
	if err == nil {
		d.Content, err = d.Budget.Text(data, encoding, d.Warn)
	}
	if err != nil {
		return nil, err
	}
	sniffed, err := d.sniff()
	if err == nil {
		sniffed.given = &d
	} else if earlier := d.sniffEarlier(err); earlier != nil {
		return earlier, nil
	}
	return sniffed, err
}

func (d Dialect) sniff() (*Dialect, error) {
	if err := cmp.Or(d.Validate(), d.parseOptions(), d.borrowForLines()); err != nil {
		return nil, err
	}
	g := &glance{Dialect: &d, wanted: d.Format}
	for number, line := range text.Lines(d.Content) {
		g.numbers = append(g.numbers, number)
		g.lines = append(g.lines, line)
		if len(g.lines) == headRows {
			break
		}
	}
	if err := g.refuseOthers(); err != nil {
		return nil, err
	}
	if d.Format == "" {
		d.Format = g.detect()
	}
	switch {
	case d.Format == rows.JSON:
		return &d, d.sniffJSON()
	case d.Format == rows.CSV || d.Format == rows.TSV:
		t := g.table()
		if t.err != nil {
			return nil, t.err
		}
		return &t.Dialect, t.check()
	case d.ListsRuns:
		return nil, fmt.Errorf("runs are listed in a table of id and word or in an event log, but this reads as %s", d.Format)
	case len(d.choice.names) > 0:
		d.Warnings = append(d.Warnings, fmt.Errorf("Options.Columns is not used, since the file is read as %s; Options.Format chooses", d.Format))
	}
	if d.Format == rows.Pref {
		d.Layout = pairLayout(0, 2, 1).with(Rater, 3)
		return &d, g.checkPref()
	}
	d.Layout = markLayout(0, 1, cell.ByContent)
	if err := g.refuseMealy(); err != nil || d.Format != rows.Abbadingo {
		return &d, err
	}
	return &d, g.sniffAbbadingo()
}

// parseOptions reads the user's lists. If words are given by id, the roles of a log or of a table of id and word are about the runs.
func (d *Dialect) parseOptions() error {
	var badLabels, badColumns error
	d.Meanings, badLabels = cell.ParseMeanings(d.Labels)
	d.choice, badColumns = parseChoice(d.Chosen)
	wordOfRuns := d.choice.names[ID] != "" && d.choice.names[Event]+d.choice.names[Proposition] == ""
	for r := range roles {
		aboutRuns := r == ID || r == Event || r == Proposition || r == Time || r == Word && wordOfRuns
		if d.ByID && aboutRuns || d.ListsRuns && !aboutRuns {
			if name, ok := d.choice.names[r]; ok {
				d.choice.others = append(d.choice.others, d.choice.roleName(r)+"="+name)
			}
			delete(d.choice.names, r)
		}
	}
	d.choice.open = d.choice.open && !d.ListsRuns
	return cmp.Or(badLabels, badColumns)
}

// borrowForLines counts what it takes to cut the longest line at a delimiter.
func (d *Dialect) borrowForLines() (err error) {
	const copies = 4 // of a line that a decoder holds
	for rest := d.Content; len(rest) >= text.Long; {
		end := strings.LastIndexByte(rest[:text.Long], '\n') + 1
		if end == 0 {
			line, _, _ := strings.Cut(rest, "\n")
			cells := strings.Count(line, ",") + strings.Count(line, ";") + strings.Count(line, "\t")
			err = d.Budget.Borrow(min(cells, 1)*copies*len(line) + cells*text.CellBytes)
			end = len(line)
		}
		rest = rest[end:]
	}
	return err
}

func (d *Dialect) warnf(line int, format string, args ...any) {
	d.Warnings = append(slices.Clip(d.Warnings), text.Errorf(line, format, args...))
}

// String says how the file is read.
func (d *Dialect) String() string {
	how := string(d.Format)
	if d.sheet != "" {
		how = fmt.Sprintf("xlsx, sheet %q,", d.sheet)
	}
	if d.Names != nil || d.Delimiter != 0 {
		how += " with " + d.Layout.String()
	}
	if d.Notation.Unit != "" {
		how += "; " + d.Notation.String()
	}
	return how
}

// A glance is the start of a file, from which its format is guessed.
type glance struct {
	*Dialect
	wanted  rows.Format
	lines   []string // the first that are not blank or comments
	numbers []int    // of those lines
	best    *table
}

// refuseOthers names the kinds of file that are no sample, or none that can be solved.
func (g *glance) refuseOthers() error {
	if len(g.lines) == 0 || g.wanted == rows.Pref {
		return nil
	}
	first, _ := word.CutField(g.lines[0])
	switch {
	case strings.HasPrefix(first, "<?xml") || first == "<log" || first == "<log>":
		return text.Errorf(g.numbers[0], "this is XML, perhaps an XES log, which is not read: export the log as CSV, with columns for the case, the activity and a label")
	case cell.Names(".i .o .model .start_kiss .ilb .s .p .r").Has(first) && !g.compares(g.lines[0]):
		return text.Errorf(g.numbers[0], "this is KISS2, which is not read: it holds inputs with outputs, which need a Mealy machine")
	case first == "digraph" && !g.compares(g.lines[0]):
		return text.Errorf(g.numbers[0], "this is a graph or a model in DOT, not a sample")
	}
	return nil
}

// detect returns the format of the first rule that holds. If none does, the reader of .pref says what is wrong.
func (g *glance) detect() rows.Format {
	if len(g.lines) == 0 {
		return rows.Pref
	}
	first := g.lines[0]
	_, statesAlphabet := rows.AlphabetLine(first)
	isValuations := strings.Trim(first, "0123456789,;: ") == ""
	switch {
	case statesAlphabet:
		return rows.Pref
	case rows.ListLabel(rows.Heading(first)) != "":
		return rows.Lists
	case first == rows.TraceBreak, isValuations && strings.Contains(g.Content, "\n"+rows.TraceBreak):
		return rows.Trace
	case g.startsWithJSON():
		return rows.JSON
	case g.startsWithCounts():
		return rows.Abbadingo
	case g.startsRowsWithSigns():
		return rows.StaMinA
	case g.isTable():
		return rows.CSV
	}
	return rows.Pref
}

func (d *Dialect) compares(line string) bool { return new(rows.Chain).Split(line, d.Separator) == nil }

// startsWithJSON tells JSON from words that are printed with brackets.
func (g *glance) startsWithJSON() bool {
	first := g.lines[0]
	if first[0] != '{' && first[0] != '[' {
		return false
	}
	if top, ok := word.Outline(first); ok {
		// JSON has nothing but brackets, and at most a last comma, at the top level of a line.
		rest := strings.TrimRight(top, ", ")
		if strings.ContainsAny(rest, ",;\t") && !strings.Contains(first, `":`) || g.compares(rest) {
			return false
		}
	}
	return strings.Contains(first, `"`) || !g.compares(first)
}

// startsWithCounts tells Abbadingo's header from the first row of a table of words of digits.
func (g *glance) startsWithCounts() bool {
	header, ok := rows.ParseCounts(g.lines[0])
	if !ok || !strings.Contains(g.lines[0], "\t") {
		return ok
	}
	t := g.table()
	ragged := slices.ContainsFunc(t.head, func(r rows.Row) bool { return len(r.Cells) != len(t.head[0].Cells) })
	return len(t.head) < 2 || t.Delimiter != '\t' || ragged || !header.Third && g.statesLengths(1)
}

// statesLengths reports whether a field of each line below the first counts those after it.
func (g *glance) statesLengths(field int) bool {
	return cell.All(g.lines[1:], func(line string) bool {
		fields := strings.Fields(line[:min(len(line), text.Long)])
		length, ok := rows.Count(fields[min(field, len(fields)-1)])
		return ok && length == uint64(len(fields)-field-1) || len(line) > text.Long
	})
}

func (g *glance) startsRowsWithSigns() bool {
	signed := func(line string) bool {
		_, _, err := rows.StaMinARow(line)
		return err == nil
	}
	if !signed(g.lines[0]) || g.compares(g.lines[0]) || g.table().fit == fitsHeader {
		return false
	}
	return g.table().fit < fitsRows || cell.All(g.lines, signed) && (g.table().Delimiter == '\t' || len(g.lines[0]) > 1)
}

// isTable tells a table from a .pref, in which commas may stand between symbols and tabs may align the signs.
func (g *glance) isTable() bool {
	t := g.table()
	hasSigns := slices.ContainsFunc(t.head, hasSignCell)
	switch {
	case t.fit == fitsNot:
		return false
	case len(g.choice.names) > 0 || g.ListsRuns || t.Delimiter == '|':
		return true
	case cell.All(g.lines, g.compares) && !hasSigns:
		return false
	case t.fit >= fitsRows:
		return true
	}
	// The columns are unknown, and the error about a table will say so.
	aligned := t.Delimiter == '\t' && slices.ContainsFunc(t.head, func(r rows.Row) bool {
		return r.Filled() != t.head[0].Filled() || r.Filled() < 3 || r.Filled() == 3 && cell.IsSign(r.Cells[1])
	})
	noRelation := errors.Is(new(rows.Chain).Split(g.lines[0], g.Separator), rows.ErrNoRelation)
	return noRelation || hasSigns && !aligned && !strings.Contains(g.lines[0], "#")
}
