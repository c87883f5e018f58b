package format

import (
	"errors"
	"slices"
	"strings"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
)

// detection decides the format of a file. The first rule that holds wins, and
// if none does the file is a .pref, whose reader then says what is wrong.
var detection = []struct {
	holds  func(*glance) bool
	format Format
}{
	{(*glance).isEmptyOrStatesAlphabet, Pref},
	{(*glance).startsWithListHeading, Lists},
	{(*glance).hasValuationsAndDashes, Trace},
	{(*glance).startsWithJSON, JSON},
	{(*glance).startsWithCounts, Abbadingo},
	{(*glance).startsRowsWithSigns, StaMinA},
	{(*glance).hasChosenColumns, CSV},
	{(*glance).comparesOnEveryLine, Pref},
	{(*glance).hasKnownColumns, CSV},
	{(*glance).hasUnknownColumns, CSV},
}

// A glance is the start of a file, as the rules see it.
type glance struct {
	*collector
	content   string
	lines     []string // the first that are not blank or comments
	delimiter rune     // under which it is most like a table
	fit       fit
	rows      []row // the first under that delimiter
}

func (c *collector) detect(content string) Format {
	g := &glance{collector: c, content: content}
	for _, line := range text.Lines(content) {
		if g.lines = append(g.lines, line); len(g.lines) == surveyRows {
			break
		}
	}
	for _, rule := range detection {
		if rule.holds(g) {
			return rule.format
		}
	}
	return Pref
}

// asTable surveys the file, the first time that a rule asks.
func (g *glance) asTable() fit {
	if g.delimiter == 0 {
		if g.delimiter, g.fit = g.sniff(g.content); g.fit > fitsNot {
			g.rows, _ = firstRows(g.content, g.delimiter)
			g.rows = slices.DeleteFunc(g.rows, func(r row) bool { return strings.HasPrefix(text.Trim(r.cells[0]), "#") })
		}
	}
	return g.fit
}

func (g *glance) isEmptyOrStatesAlphabet() bool {
	if len(g.lines) == 0 {
		return true
	}
	_, states := alphabetLine(g.lines[0])
	return states
}

func (g *glance) startsWithListHeading() bool {
	_, ok := listHeading(g.lines[0])
	return ok && !g.compares(g.lines[0])
}

func (g *glance) hasValuationsAndDashes() bool {
	valuations := strings.Trim(g.lines[0], "0123456789,;: ") == ""
	return g.lines[0] == traceBreak || valuations && strings.Contains(g.content, "\n"+traceBreak)
}

// startsWithJSON tells JSON from words that are printed with brackets.
func (g *glance) startsWithJSON() bool {
	first := g.lines[0]
	if first[0] != '{' && first[0] != '[' {
		return false
	}
	if top, ok := outline(first); ok {
		// JSON has nothing but brackets, and at most a last comma, at the top level of a line.
		rest := strings.TrimRight(top, ", ")
		if strings.ContainsAny(rest, ",;\t") && !strings.Contains(first, `":`) || g.compares(rest) {
			return false
		}
	}
	return !g.compares(first) || strings.Contains(first, `"`)
}

func (g *glance) startsWithCounts() bool {
	_, ok := parseAbbadingoHeader(g.lines[0])
	return ok && (!strings.Contains(g.lines[0], "\t") || !g.tabulatesNumbers())
}

// tabulatesNumbers reports whether every row has as many cells as the first, as
// in a table of words of digits, where the first row is no header of counts.
func (g *glance) tabulatesNumbers() bool {
	if g.asTable(); len(g.rows) < 2 || g.delimiter != '\t' {
		return false
	}
	header, _ := parseAbbadingoHeader(g.lines[0])
	isRow := func(line string) bool {
		fields := strings.Fields(line[:min(len(line), surveyBytes)])
		length, ok := count(fields[min(1, len(fields)-1)])
		return ok && length == uint64(len(fields)-2)
	}
	sameWidth := !slices.ContainsFunc(g.rows, func(r row) bool { return len(r.cells) != len(g.rows[0].cells) })
	return sameWidth && (header.third || !all(g.lines[1:], isRow))
}

func (g *glance) startsRowsWithSigns() bool {
	signed := func(line string) bool {
		_, _, ok := staminaRow(line)
		return ok
	}
	if !signed(g.lines[0]) || g.compares(g.lines[0]) || g.asTable() == fitsHeader {
		return false
	}
	return g.fit < fitsRows || all(g.lines, signed) && (g.delimiter == '\t' || len(g.lines[0]) > 1)
}

func (g *glance) hasChosenColumns() bool { return g.Columns != "" && g.asTable() > fitsNot }

// comparesOnEveryLine keeps commas between symbols from making a table of a .pref.
func (g *glance) comparesOnEveryLine() bool {
	return all(g.lines, g.compares) && (g.asTable() == fitsNot || !g.hasSignCell())
}

func (g *glance) hasKnownColumns() bool { return g.asTable() >= fitsRows }

// hasUnknownColumns leaves it to the table reader to ask for --columns.
func (g *glance) hasUnknownColumns() bool {
	if g.asTable() == fitsNot {
		return false
	}
	_, _, err := g.splitChain(g.lines[0], nil, nil)
	aligned := g.delimiter == '\t' && slices.ContainsFunc(g.rows, func(r row) bool {
		return r.filled() != g.rows[0].filled() || r.filled() < 3 || r.filled() == 3 && isSign(r.cells[1])
	})
	return errors.Is(err, errNoRelation) || g.hasSignCell() && !aligned && !strings.Contains(g.lines[0], "#")
}

// hasSignCell reports whether a relation's sign fills a cell, in a row with room for two words.
func (g *glance) hasSignCell() bool {
	return slices.ContainsFunc(g.rows, func(r row) bool { return len(r.cells) >= 3 && slices.ContainsFunc(r.cells, isSign) })
}

func (c *collector) compares(line string) bool {
	_, _, err := c.splitChain(line, nil, nil)
	return err == nil
}
