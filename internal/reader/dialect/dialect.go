package dialect

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/internal/reader/cell"
	"github.com/mcpdfa/mcpdfa/internal/reader/rows"
	"github.com/mcpdfa/mcpdfa/internal/reader/word"
)

// A Dialect says how to read one file.
type Dialect struct {
	// The caller sets these before Open: the Reader's options, its Format if that is known, and what the user says.
	rows.Reader
	Chosen    string   // Options.Columns, such as "word=A,label=B"
	Labels    string   // Options.Labels, such as "0=left,1=right"
	Sets      bool     // the items of a step have no order
	Assumed   []string // the only propositions that count
	ByID      bool     // the file gives the ids of runs in place of words
	AllRuns   bool     // all those runs are wanted, so the file need not have any answers yet
	ListsRuns bool     // this is the other file, which says which word each id stands for

	// Open guesses these.
	Layout
	Meanings        cell.Meanings
	FirstLine       int  // where the data starts
	MaxCells        int  // how many a row may fill, or 0 for any number
	SkipsBlankWords bool // in a table of single words, an empty cell is not the empty word
	Warnings        []error
	Refusal         error // why the first guess failed, if this is the reading that is tried instead

	Notation word.Notation // package entry sets it once all words are known

	choice  choice             // Chosen, parsed
	given   *Dialect           // the dialect before any guess
	earlier bool               // only the names and roles of the early releases are used
	byKeys  map[string]*Layout // for JSON records whose keys differ from those of the first entry
	sheet   string             // the name of the sheet, in a workbook
}

// How much of a file is looked at. More would slow the start for large files, and less would miss what comes late.
const (
	headRows    = 30   // to find the header and the roles
	checkedRows = 1000 // to judge the columns

	// In a log, a second participant may come only after many long runs.
	checkedSteps, checkedStepBytes = 100_000, 4 << 20
)

// Open decodes a file, and returns the dialect in which everything that the user left open is guessed.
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

// sniff makes the guesses for decoded text, in the order that the package comment gives.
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

// parseOptions parses the user's columns and labels. With words by id there are two files but only one list of
// columns. The roles id, event, propositions and time are then about the file of runs, and so is word beside an id.
// Each file keeps its own roles.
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

// borrowForLines charges the memory budget for cutting the longest line into cells, before anything cuts it.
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
