package format

import (
	"slices"
	"strings"
	"unicode"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
)

// guess finds the layout of a table whose header, if any, is not understood.
func (c *collector) guess(t *table, rows []row) error {
	first := rows[0]
	t.firstLine = first.line
	if l, ok := c.numbered(); ok {
		return c.impose(t, l, rows)
	}
	switch {
	case c.Columns != "":
		return text.Errorf(first.line, "no header has the columns %q", c.Columns)
	case !slices.ContainsFunc(rows, func(r row) bool { return r.filled() > 2 || len(r.cells) < 2 }):
		if ok, err := c.guessMarks(t, rows); ok || err != nil {
			return err
		}
	}
	if c.guessRelation(t, rows) {
		if c.Labels == "" && first.filled() == 3 && all(cellsOf(rows, 2), isNumber) && startsWithIDs(rows) {
			return text.Errorf(first.line, "the columns may be an id, a word and its label, or two words and an answer: pass --columns 2,3, or --labels to say what the answers mean")
		}
		return checkFurtherColumns(t, rows)
	}
	h := newHeader(withFlexFringeRoles(first.cells))
	if h.anyOf(idNames) != absent && h.anyOf(eventNames) != absent {
		return text.Errorf(first.line, "the events have no labels: add a column label or score, or name one as in --columns id=A,event=B,label=C")
	}
	return text.Errorf(first.line, "cannot tell the columns from %s: add a header such as left,right,relation or word,label, or pass --columns",
		text.Excerpt(strings.Join(first.cells, ",")))
}

// guessMarks recognises two columns of words and labels.
func (c *collector) guessMarks(t *table, rows []row) (ok bool, err error) {
	t.bare = true
	if c.meanings.forSingleWords() {
		t.layout = markLayout(0, 1, unnamed)
		c.findHeader(t, rows)
		return true, nil
	}
	if t.layout, ok = labelledColumns(rows, 0, 1); ok {
		return true, nil
	}
	if len(rows) > 1 && all(rows[0].cells, isName) && newHeader(rows[0].cells).anyOf(weightNames+" "+eventNames) == absent {
		if t.layout, ok = labelledColumns(rows[1:], 0, 1); ok {
			if t.header, t.firstLine = rows[0].cells, rows[0].line+1; !namesWords(t.cell(t.header, wordRole)) {
				t.remark = text.Errorf(rows[0].line, "%s is taken for a header", text.Excerpt(strings.Join(t.header, ",")))
			}
			return true, nil
		}
		rows = rows[1:]
	}
	t.bare = false
	if marks := cellsOf(rows, 1); areNumbers(marks, cellsOf(rows, 0)) {
		odd := max(slices.IndexFunc(marks, func(cell string) bool { return !isLabel(cell) }), 0)
		return false, errScoreOrClass(markText{marks[odd], rows[odd].line})
	}
	return false, nil
}

// isName reports whether a cell could head a column.
func isName(cell string) bool {
	return strings.ContainsFunc(cell, unicode.IsLetter) && !isLabel(cell) && !isMissing(cell)
}

func namesWords(cell string) bool {
	return newHeader([]string{cell}).anyOf(wordNames+" "+moreWordNames) != absent
}

// guessRelation finds the relation in the first row that gives an answer.
func (c *collector) guessRelation(t *table, rows []row) bool {
	for len(rows) > 1 && len(rows[0].cells) >= 3 && isNoAnswer(rows[0].cells[2]) {
		rows = rows[1:]
	}
	first := rows[0]
	candidates := []layout{pairLayout(0, 1, 2)}
	if first.filled() <= 3 {
		candidates = append(candidates, pairLayout(0, 2, 1), pairLayout(1, 2, 0))
	}
	// A sign is surer than a word such as "left", and that is surer than a number.
	for _, holds := range []func(string) bool{isSign, isNamedRelation} {
		for _, l := range candidates {
			if len(first.cells) >= 3 && holds(l.cell(first.cells, relationRole)) {
				t.layout = l
				return true
			}
		}
	}
	// In a wider table a number in the third cell may well be a word.
	t.layout = candidates[0]
	return first.filled() == 3 && (c.isRelation(first.cells) || weakSign(first.cells[2]) != "")
}

// checkFurtherColumns refuses a table that may as well be id, left, relation
// and right, and otherwise remarks on the columns that are passed over.
func checkFurtherColumns(t *table, rows []row) error {
	wide := slices.IndexFunc(rows, func(r row) bool { return r.filled() > 3 })
	if wide < 0 || t.at[relationRole] != 2 {
		return nil
	}
	if startsWithIDs(rows) {
		return text.Errorf(rows[0].line, "the first column may hold ids or words: add a header, or pass --columns 2,4,3 or --columns 1,2,3")
	}
	t.remark = text.Errorf(rows[wide].line, "without a header, only the first three columns are read, as left, right and relation; --columns picks others")
	return nil
}

// startsWithIDs reports whether the first column counts the rows, or is numbered as the second is not.
func startsWithIDs(rows []row) bool {
	numbered := func(cell string) bool { return cell != "" && !hasSpace(cell) && isDigits(cell[len(cell)-1:]) }
	ids := cellsOf(rows, 0)
	return counts(ids) || all(ids, numbered) && !all(cellsOf(rows, 1), numbered)
}

// numbered returns the layout that --columns gives by number, if it does.
func (c *collector) numbered() (layout, bool) {
	ch, err := parseColumns(c.Columns)
	if err != nil {
		return layout{}, false
	}
	return ch.place(columnNumber)
}

// impose applies a layout given by number, and decides whether the first row is a header.
func (c *collector) impose(t *table, l layout, rows []row) (err error) {
	first := rows[0]
	if width := slices.Max(l.at[:]) + 1; len(first.cells) < width {
		return text.Errorf(first.line, "--columns asks for column %d of %d", width, len(first.cells))
	}
	if t.layout = l; !strings.Contains(c.Columns, "=") {
		// If all the rows show nothing, the first may be a header that hides it.
		if t.layout, err = c.interpret(l, first.cells, rows); err == nil && t.layout == l && len(rows) > 2 {
			t.layout, err = c.interpret(l, first.cells, rows[1:])
		}
		if err != nil {
			return text.Errorf(first.line, "%w", err)
		}
	}
	if c.findHeader(t, rows); t.header != nil {
		t.layout = newHeader(t.header).weighted(t.layout)
	}
	return nil
}

// findHeader takes the first row for a header if its names are usual ones, or
// if its relation or label is none while that of the next row is.
func (c *collector) findHeader(t *table, rows []row) {
	first := rows[0]
	_, isHeader := newHeader(withFlexFringeRoles(first.cells)).usual(rows[1:])
	if cell := t.cell(first.cells, relationRole); text.Trim(cell) != "" {
		isHeader = isHeader || !c.isRelation([]string{t.cell(first.cells, leftRole), t.cell(first.cells, rightRole), cell})
	}
	if cell := text.Trim(t.cell(first.cells, markRole)); cell != "" {
		isMark := func(cell string) bool {
			_, mapped := c.meanings.accepts[labelKey(cell)]
			return mapped || isLabel(cell) || isNumber(cell) || cell == "" || isMissing(cell) || c.meanings.skipsCell(cell)
		}
		named, _ := newHeader([]string{cell}).mark()
		below := cellsOf(rows[1:], t.at[markRole])
		lone := len(below) > 0 && !isMark(cell) && !slices.Contains(below, cell)
		isHeader = isHeader || named != absent || lone && (all(below, isMark) || namesWords(t.cell(first.cells, wordRole)))
		if lone && !isHeader {
			t.remark = text.Errorf(first.line, "%s is read as a class; if this row is a header, name its columns with --columns", text.Excerpt(cell))
		}
	}
	if isHeader {
		t.header, t.firstLine = first.cells, first.line+1
	}
}

// isRelation reports whether the third of three cells can be the answer to the other two.
func (c *collector) isRelation(cells []string) bool {
	cell := text.Trim(cells[2])
	_, mapped := c.meanings.relations[labelKey(cell)]
	return mapped || isNumber(cell) || isNamedRelation(cell) || isNoAnswer(cell) || c.meanings.skipsCell(cell) ||
		cell == text.Trim(cells[0]) || cell == text.Trim(cells[1])
}
