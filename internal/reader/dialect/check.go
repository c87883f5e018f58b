package dialect

import (
	"cmp"
	"slices"
	"strings"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/internal/reader/cell"
	"github.com/mcpdfa/mcpdfa/internal/reader/rows"
)

// check compares the layout of a table with its first rows, and warns wherever another reading is possible.
func (d *Dialect) check() error {
	if d.Names == nil {
		return nil
	}
	h := d.header(d.Names, d.data(checkedRows, rows.HeadBytes))
	if len(h.below) == 0 {
		return nil
	}
	if err := h.checkOutputs(); err != nil {
		return text.AtLine(h.line(), err)
	}
	h.findQuestions()
	h.findScreens()
	h.warnOfEarlierReading()
	h.warnOfLog()
	h.warnOfWordsInLog()
	h.warnOfRunPropositions()
	for _, c := range h.warnOfRivals() {
		if !h.Has(ID) && !h.Settled(Prefix) && !h.Settled(Rater) && !c.holdsRemarks() && h.explainsConflicts(c.cells) {
			h.warnf(h.line(), "the same words get different answers, and these vary with %q, which is not used; %s puts it before the words, and %s says that it is who answered",
				c.name, h.adviseColumns(Prefix, c.index), h.adviseColumns(Rater, c.index))
		}
	}
	return nil
}

// data returns the first rows below the header, or the first records with its keys.
func (d *Dialect) data(count, bytes int) []rows.Row {
	data, _ := d.HeadWithin(count, bytes) // a fault is reported when the rows are read
	return slices.DeleteFunc(data, func(r rows.Row) bool {
		return r.Line < d.FirstLine || slices.Equal(r.Cells, d.Names) || r.Names != nil && !slices.Equal(r.Names, d.Names)
	})
}

// line returns the line of the header.
func (d *Dialect) line() int { return max(d.FirstLine-1, 1) }

// findQuestions lets ranks that repeat compare only within their question, prompt or rater.
func (h *header) findQuestions() {
	if h.earlier || h.Settled(Question) || !cell.RankColumns.Has(text.Key(h.Name(Mark))) || !repeats(h.cells(h.below, Mark)) {
		return
	}
	questions := h.take(Layout{}, Question, cell.QuestionColumns).Columns[Question]
	h.Layout = h.with(Question, slices.Concat(questions, h.Columns[Prefix], h.Columns[Rater])...)
	if h.Has(Question) {
		h.warnf(h.line(), "ranks are compared only where %s is the same; %s", h.quoted(h.Columns[Question]), h.LeaveOrConfirm(&h.Layout, Question))
	}
}

// explainsConflicts reports whether a column accounts for the disagreement in a table: many rows contradict an
// earlier one about the same words, but none does once the column agrees too. Ids and measurements would account for
// anything, and do not count.
func (h *header) explainsConflicts(cells []string) bool {
	const many = 10 // one row in so many; fewer conflicts are ordinary noise, which some column will fit by chance
	values := len(distinct(cells))
	if values > max(len(cells)/2, 2) || values == len(cells) && (endsInDigit(cells[0]) || slices.Contains(cells, "")) {
		return false
	}
	var questions, refined, answers []string
	for i := range h.below {
		row := &h.below[i]
		words := []string{h.Cell(row, Left) + h.Cell(row, Word), h.Cell(row, Right)}
		answer := h.Cell(row, Answer) + h.Cell(row, Mark) + h.Cell(row, Tie)
		if relation, ok := cell.Relation(cmp.Or(answer, ">")); ok && h.Has(Left) {
			if words[0] > words[1] {
				slices.Reverse(words)
				relation = relation.Reverse()
			}
			answer = relation.String()
		}
		question := strings.Join(append(words, h.Cell(row, Prefix), h.Cell(row, Rater), h.Cell(row, Question)), "\x00")
		questions = append(questions, question)
		refined = append(refined, question+"\x00"+cells[i])
		answers = append(answers, answer)
	}
	return many*conflicts(questions, answers) >= len(cells) && conflicts(refined, answers) == 0
}
