package dialect

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/internal/reader/cell"
	"github.com/mcpdfa/mcpdfa/internal/reader/rows"
)

// check holds the layout of a table against its first rows. It looks mostly at the columns that are not used.
func (d *Dialect) check() error {
	if d.Names == nil || d.unused() == nil && !d.Has(Mark) {
		return nil
	}
	data, _ := d.Head(checkedRows) // a fault is reported when the rows are read
	data = slices.DeleteFunc(data, func(r rows.Row) bool {
		return r.Line < d.FirstLine || slices.Equal(r.Cells, d.Names) || r.Names != nil && !slices.Equal(r.Names, d.Names)
	})
	if len(data) == 0 {
		return nil
	}
	h, line := d.header(d.Names, data), max(d.FirstLine-1, 1)
	if h.isMealy() {
		return text.Errorf(line, "%w; if the output is the class of a whole word, use Options.Labels=classes", errMealy)
	}
	if cell.RankColumns.Has(text.Key(d.Name(Mark))) && repeats(d.cells(data, Mark)) {
		questions := h.take(Layout{}, Question, cell.QuestionColumns).Columns[Question]
		d.Layout = d.with(Question, slices.Concat(questions, d.Columns[Prefix], d.Columns[Rater])...)
	}
	for _, column := range d.unused() {
		if warning := h.checkUnused(column); warning != "" {
			d.warnf(line, warning, d.Names[column], d.Name(ID), d.Name(Mark))
		}
	}
	return nil
}

// checkUnused says why a column may matter after all. The arguments of that format are its name, the id's and the mark's.
func (h *header) checkUnused(column int) string {
	cells := rows.Column(h.below, column)
	switch {
	case h.Has(Left) && !h.choice.open && !h.Named(Answer) && h.holdsAnswers(h.Layout, cells):
		return "%[1]q looks like a further answer, but is not used; Options.Columns=relation=A names the answer, and relation=A+B several"
	case h.Has(Mark) && h.Chosen == "" && h.isSecondMark(column):
		return "%[3]q is read and %[1]q is not; Options.Columns chooses"
	case h.IsLog() && !h.Named(ID) && h.splitsIDs(cells, cell.RunColumns.Has(h.keys[column])):
		return "the rows of one id differ in %[1]q, so they may be different runs; Options.Columns=id=%[1]s+%[2]s keeps them apart, and id=%[2]s confirms that they are one"
	case !h.Has(ID) && h.explainsConflicts(cells):
		return "the same words get different answers, and these vary with %[1]q, which is not used; " +
			"Options.Columns=prefix=%[1]s puts it before the words, and rater=%[1]s says that it is who answered"
	}
	return ""
}

// isMealy reports whether there is an output for each input: as many in each row, or one a row in runs of several.
func (h *header) isMealy() bool {
	if !strings.HasPrefix(text.Key(h.Name(Mark)), "output") || h.Chosen+h.Labels != "" {
		return false
	}
	outputs := h.cells(h.below, Mark)
	if h.Has(Event) {
		return conflicts(h.cells(h.below, ID), outputs) > 0
	}
	inputs := h.cells(h.below, Word)
	countItems := func(s string) int {
		return len(strings.FieldsFunc(s, func(r rune) bool { return strings.ContainsRune(" ,;[]", r) }))
	}
	for _, length := range []func(string) int{countItems, utf8.RuneCountInString} {
		sameLength := func(input, output string) bool {
			return length(input) == length(output) && (length(input) < 2 || !cell.IsLabel(output))
		}
		if slices.EqualFunc(inputs, outputs, sameLength) && slices.ContainsFunc(inputs, func(s string) bool { return length(s) > 1 }) {
			return true
		}
	}
	ids := h.find(h.Layout, cell.IDColumns+" state")
	inRuns := ids != nil && !strings.HasPrefix(h.keys[ids[0]], "user") && repeats(rows.Column(h.below, ids[0]))
	return inRuns && cell.All(inputs, func(s string) bool { return countItems(s) == 1 })
}

// isSecondMark reports whether a column has scores that labels were preferred to, or is numbered like the column of marks.
func (h *header) isSecondMark(column int) bool {
	key := h.keys[column]
	return h.Scale == cell.ByContent && cell.ScoreColumns.Has(key) || strings.TrimRight(key, "0123456789") == text.Key(h.Name(Mark))
}

// splitsIDs reports whether a column changes within an id, but only between long stretches
// of rows. Unless it is named like a run, the id's rows must stand apart there.
func (h *header) splitsIDs(cells []string, namesRuns bool) bool {
	ids := h.cells(h.below, ID)
	stretches := 1
	for i := 1; i < len(ids); i++ {
		if ids[i] == ids[i-1] && cells[i] != cells[i-1] && !namesRuns {
			return false
		}
		if ids[i] != ids[i-1] || cells[i] != cells[i-1] {
			stretches++
		}
	}
	return 3*stretches <= 2*len(ids) && conflicts(ids, cells) > 0
}

// explainsConflicts reports whether many answers disagree with an earlier one about the
// same words, but none does where the cells agree too, and these are not ids or measurements.
func (h *header) explainsConflicts(cells []string) bool {
	const many = 10 // one row in so many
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

// conflicts counts the values that differ from the first with the same key. Blank ones differ from none.
func conflicts(keys, values []string) (n int) {
	first := map[string]string{}
	for i, key := range keys {
		if first[key] == "" {
			first[key] = values[i]
		} else if values[i] != "" && values[i] != first[key] {
			n++
		}
	}
	return n
}
