package dialect

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/internal/reader/cell"
	"github.com/mcpdfa/mcpdfa/internal/reader/rows"
	"github.com/mcpdfa/mcpdfa/internal/reader/word"
)

// guessColumns finds the layout of a table that has no known header; see step 6 in the package comment. Most of its
// cases only choose a helpful error.
func (d *Dialect) guessColumns(data []rows.Row) error {
	first := data[0]
	h := d.header(first.Cells, data[1:])
	hasTwoColumns := !slices.ContainsFunc(data, func(r rows.Row) bool { return r.Filled() > 2 || len(r.Cells) < 2 })
	l, numbered := d.choice.numbered()
	switch {
	case numbered && d.isComplete(l):
		return d.impose(l, data)
	case d.ListsRuns && hasTwoColumns:
		d.Layout = Layout{}.with(ID, 0).with(Word, 1)
		return nil
	case d.ListsRuns:
		return errors.New("cannot tell the columns of the runs: add a header such as id,word or id,event, or name them in Options.Columns with id= and word= or event=")
	case len(d.choice.names) > 0:
		return fmt.Errorf("no header has the columns %q and all else that an entry needs", d.Chosen)
	case d.ByID && len(data) == 1 && h.lacksAnswers(): // a header to which no answers have been added yet
		d.Layout, d.FirstLine = pairLayout(0, 1, 2), first.Line+1
		return nil
	case hasTwoColumns && d.guessMarks(data):
		d.MaxCells = max(d.MaxCells, 2)
		return nil
	case h.lacksAnswers():
		return errors.New("there are two words but no column of answers: add one named relation or choice, name it as in Options.Columns=relation=C, " +
			"or use Options.Columns=chosen=A,rejected=B if one side is always the better")
	case hasTwoColumns && areNumbers(rows.Column(data[min(1, len(data)-1):], 1), rows.Column(data, 0)):
		if len(data) > 2 && areAsLong(rows.Column(data[1:], 0), rows.Column(data[1:], 1)) {
			return fmt.Errorf("%w; if each number belongs to a whole word, use Options.Labels=scores or Options.Labels=classes", errMealy)
		}
		return cell.ErrScoreOrClass(data[len(data)-1].Cells[1])
	case d.guessAnswer(data):
		return d.checkHeaderless(data)
	case h.lacksMarks():
		return errors.New("the events have no labels: add a column label or score, or name one as in Options.Columns=label=C; a file of runs goes with answers, by Options.Runs")
	}
	return fmt.Errorf("cannot tell the columns from %s: add a header such as left,right,relation or word,label, use Options.Columns, or Options.Runs if they hold ids",
		text.Excerpt(strings.Join(first.Cells, ",")))
}

// lacksAnswers reports whether the first row is a header that names two words but no answer. Short names such as a
// and b do not count, since they may be words.
func (h *header) lacksAnswers() bool {
	isAnswer := func(s string) bool { return h.isAnswer(Layout{}, s) || cell.IsNumber(s) }
	sides := h.pair(Layout{Names: h.names}, Left, cell.SidePairs, cell.PairStems)
	answersFollow := len(h.below) > 0 && isAnswer(h.below[0].Cell(2)) || slices.ContainsFunc(h.names, cell.IsSign)
	return len(sides.Name(Left)) > len("w1") && !answersFollow
}

// lacksMarks reports whether this is the header of a log that has only ids and steps.
func (h *header) lacksMarks() bool {
	asRuns := *h.Dialect
	asRuns.ListsRuns = true
	l, ok := asRuns.header(h.names, h.below).usual(Layout{Names: h.names})
	return ok && l.IsLog()
}

// guessMarks recognises a table of two columns in which one holds labels. Its first row may be a header with unknown
// names.
func (d *Dialect) guessMarks(data []rows.Row) (ok bool) {
	first := data[0]
	if d.Meanings.ForSingleWords() {
		d.Layout = wordAndLabel
		d.guessHeader(data)
		return true
	}
	d.Layout, ok = labelledColumns(data, 0, 1)
	isName := func(s string) bool {
		return strings.ContainsFunc(s, unicode.IsLetter) && !cell.IsLabel(s) && !cell.IsMissing(s)
	}
	if ok || !cell.All(first.Cells, isName) || d.header(first.Cells, nil).find(Layout{}, cell.WeightColumns+" "+cell.EventColumns) != nil {
		return ok
	}
	d.Layout, ok = labelledColumns(data[1:], 0, 1)
	d.Names = first.Cells
	d.FirstLine = first.Line + 1
	if !namesWords(d.Name(Word)) {
		d.warnf(first.Line, "%s is taken for a header", text.Excerpt(strings.Join(first.Cells, ",")))
	}
	return ok
}

// namesWords reports whether a name is a known one for a column of words.
func namesWords(name string) bool {
	return (cell.WordColumns + " " + cell.MoreWordColumns).Has(text.Key(name))
}

// labelledColumns returns the layout of two columns if one holds only labels. If both do, the second must be in words
// such as yes and no, since 0 and 1 may be words.
func labelledColumns(data []rows.Row, first, second int) (Layout, bool) {
	holdsLabels := func(column int) bool {
		cells := slices.DeleteFunc(rows.Column(data, column), func(s string) bool { return s == "" || cell.IsMissing(s) })
		return len(cells) > 0 && 2*len(cells) >= len(data) && cell.All(cells, cell.IsLabel)
	}
	if holdsLabels(second) {
		return markLayout(first, second, cell.Unnamed), !holdsLabels(first) || !cell.All(rows.Column(data, second), cell.IsNumber)
	}
	return markLayout(second, first, cell.Unnamed), holdsLabels(first)
}

// areNumbers reports whether cells are numbers and not words of digits. If the words beside them are digits too, the
// cells must use several digits that the words never do.
func areNumbers(cells, words []string) bool {
	const mostForeign = 2 // digits that one column of words may have and the other lack
	foreign, inCells, inWords := 0, strings.Join(cells, ""), strings.Join(words, "")
	for _, digit := range "0123456789" {
		if strings.ContainsRune(inCells, digit) && !strings.ContainsRune(inWords, digit) {
			foreign++
		}
	}
	return len(cells) > 0 && cell.All(cells, cell.IsNumber) && (!cell.IsDigits(inWords+inCells) || foreign > mostForeign)
}

// guessAnswer finds the column of answers from the first row that gives one. It reports false if there is none.
func (d *Dialect) guessAnswer(data []rows.Row) bool {
	for len(data) > 1 && cell.IsNoAnswer(data[0].Cell(2)) {
		data = data[1:]
	}
	first := &data[0]
	candidates := []Layout{pairLayout(0, 1, 2)}
	if first.Filled() <= 3 {
		candidates = append(candidates, pairLayout(0, 2, 1), pairLayout(1, 2, 0))
	}
	// A sign is the best evidence. A word such as "left" comes next, and a number last.
	for _, holds := range []func(string) bool{cell.IsSign, cell.IsRelation} {
		for _, l := range candidates {
			if len(first.Cells) >= 3 && holds(l.Cell(first, Answer)) {
				d.Layout = l
				return true
			}
		}
	}
	// In a wider table a number in the third cell may well be a word.
	d.Layout = candidates[0]
	return first.Filled() == 3 && (d.mayAnswer(first) || cell.WeakSign(first.Cells[2]) != "")
}

// mayAnswer reports whether a row's cell can be the answer to its two words.
func (d *Dialect) mayAnswer(r *rows.Row) bool {
	s := r.Cell(d.Columns[Answer][0])
	return d.isAnswer(d.Layout, s) || cell.IsNumber(s) || s == d.Cell(r, Left) || s == d.Cell(r, Right)
}

// checkHeaderless refuses a table without a header whose first column may hold ids or words. It warns if there are
// more than three columns, since the rest are not read.
func (d *Dialect) checkHeaderless(data []rows.Row) error {
	first := rows.Column(data, 0)
	startsWithIDs := counts(first) || cell.All(first, endsInDigit) && !cell.All(rows.Column(data, 1), endsInDigit)
	wide := slices.IndexFunc(data, func(r rows.Row) bool { return r.Filled() > 3 })
	switch {
	case startsWithIDs && d.Labels == "" && data[0].Filled() == 3 && cell.All(rows.Column(data, 2), cell.IsNumber):
		return errors.New("the columns may be an id, a word and its label, or two words and an answer: use Options.Columns=2,3, or Options.Labels to say what the answers mean")
	case wide < 0 || d.Name(Answer) != "3":
	case startsWithIDs:
		return errors.New("the first column may hold ids or words: add a header, or use Options.Columns=2,4,3 or Options.Columns=1,2,3")
	default:
		d.warnf(data[wide].Line, "without a header, only the first three columns are read, as left, right and relation; Options.Columns picks others")
	}
	return nil
}

func endsInDigit(s string) bool { return s != "" && !word.HasSpace(s) && cell.IsDigits(s[len(s)-1:]) }

// counts reports whether there are more than two cells, and each is the number after the one before.
func counts(cells []string) bool {
	start, _ := strconv.Atoi(cells[0])
	for i, s := range cells {
		if s != strconv.Itoa(start+i) {
			return false
		}
	}
	return len(cells) > 2
}

// impose applies columns that the user gave by number, and decides whether the first row is a header.
func (d *Dialect) impose(l Layout, data []rows.Row) (err error) {
	first := data[0]
	if width := slices.Max(slices.Concat(l.Columns[:]...)) + 1; len(first.Cells) < width {
		return fmt.Errorf("Options.Columns asks for column %d of %d", width, len(first.Cells))
	}
	d.Layout = l
	if d.choice.open {
		d.Layout, err = d.header(first.Cells, data).interpret(l)
	}
	// A header in the first row hides that the cells below it are all labels, so try again without that row.
	if d.choice.open && err == nil && d.Has(Left) && len(data) > 2 {
		d.Layout, err = d.header(first.Cells, data[1:]).interpret(l)
	}
	if err == nil {
		d.guessHeader(data)
	}
	return err
}

// guessHeader decides whether the first row is a header when the roles are already known. It is one if it has known
// names, or if its cell in the column of answers or marks is unlike those below.
func (d *Dialect) guessHeader(data []rows.Row) {
	first := &data[0]
	h := d.header(first.Cells, data[1:])
	_, isHeader := h.usual(Layout{Names: first.Cells})
	isHeader = isHeader || d.Cell(first, Answer) != "" && !d.mayAnswer(first)
	if mark := d.Cell(first, Mark); mark != "" {
		isMark := func(s string) bool {
			return s == "" || cell.IsLabel(s) || cell.IsNumber(s) || cell.IsMissing(s) || d.Meanings.Of(s) != ""
		}
		below := d.cells(data[1:], Mark)
		lone := len(below) > 0 && !isMark(mark) && !slices.Contains(below, mark)
		named := d.header([]string{mark}, nil).marked(Layout{})
		standsOut := lone && (cell.All(below, isMark) || namesWords(d.Cell(first, Word)))
		isHeader = isHeader || named.Has(Mark) || standsOut
		if lone && !isHeader {
			d.warnf(first.Line, "%s is read as a class; if this row is a header, name its columns with Options.Columns", text.Excerpt(mark))
		}
	}
	if isHeader {
		d.Names = first.Cells
		d.Layout = h.withDetails(d.Layout)
		d.startBelow(*first, data[1:])
	}
}
