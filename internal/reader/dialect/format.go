package dialect

import (
	"errors"
	"slices"
	"strings"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/internal/reader/cell"
	"github.com/mcpdfa/mcpdfa/internal/reader/rows"
	"github.com/mcpdfa/mcpdfa/internal/reader/word"
)

// The format of a file is guessed from its first lines. Several formats allow the same signs, so each rule in detect
// also rules out the formats that come after it and could start alike.

// A glance holds the first lines of a file, from which its format is guessed.
type glance struct {
	*Dialect
	wanted  rows.Format
	lines   []string // the first that are not blank or comments
	numbers []int    // of those lines
	best    *table
}

// refuseOthers refuses kinds of file that people mistake for samples, and says what they are.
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

// compares reports whether a line is a valid comparison in a .pref file.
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

// statesLengths reports whether, in each line after the first, the field at this index is the number of fields that
// follow it.
func (g *glance) statesLengths(field int) bool {
	return cell.All(g.lines[1:], func(line string) bool {
		fields := strings.Fields(line[:min(len(line), text.Long)])
		length, ok := rows.Count(fields[min(field, len(fields)-1)])
		return ok && length == uint64(len(fields)-field-1) || len(line) > text.Long
	})
}

// startsRowsWithSigns tells StaMinA's rows, such as "+ a b", from a comparison and from a table whose first column
// holds + and -.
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

// isTable tells a table from a .pref file. That may have delimiters too: commas between its symbols, or tabs that
// align its signs.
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
