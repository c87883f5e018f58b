package dialect

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/internal/reader/cell"
	"github.com/mcpdfa/mcpdfa/internal/reader/rows"
)

// check compares the layout of a table with its first rows, and warns wherever another reading is possible.
func (d *Dialect) check() error {
	if d.Names == nil {
		return nil
	}
	h := d.header(d.Names, d.checkedData())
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

// checkedData returns the first rows that have the names of the layout.
func (d *Dialect) checkedData() []rows.Row {
	count, bytes := checkedRows, rows.HeadBytes
	if d.IsLog() && (d.unused() != nil || len(d.Columns[ID]) > 1 || d.Has(Rater) || laterNames.Has(keyOf(d.Name(Time)))) {
		count, bytes = checkedSteps, checkedStepBytes
	}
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

// findScreens decides whether an empty cell in a table of single words is the empty word. It is not if another
// column shows that such rows are of another kind, as a column of trial types does for an instruction screen.
// The rows that will be skipped are not judged any further.
func (h *header) findScreens() {
	isBlank := func(r rows.Row) bool { return h.Cell(&r, Word)+h.Cell(&r, Left)+h.Cell(&r, Right) == "" }
	if !h.Has(Word) && !h.Has(Left) || h.Has(Prefix) || h.ListsRuns || !slices.ContainsFunc(h.below, isBlank) || all(h.below, isBlank) {
		return
	}
	others := slices.DeleteFunc(slices.Clone(h.below), isBlank)
	blank := slices.DeleteFunc(slices.Clone(h.below), func(r rows.Row) bool { return !isBlank(r) || h.Cell(&r, Mark) == "" })
	h.below = others
	if !h.Has(Word) || len(blank) == 0 {
		return
	}
	h.SkipsBlankWords = slices.ContainsFunc(h.unused(), func(index int) bool { return setsApart(h.column(index), rows.Column(blank, index)) })
	if !h.SkipsBlankWords && len(distinct(h.cells(blank, Mark))) > 1 && !h.Has(Rater) && !h.Has(Weight) {
		h.warnf(blank[0].Line, "the empty cells in %q are read as the empty word, though their rows disagree: delete rows that have no word, and write ε in the others", h.Name(Word))
	}
}

// setsApart reports whether a column, which all rows with a word fill, names the kind of each row, and another kind for the other rows.
func setsApart(c *column, inOthers []string) bool {
	isKind := 2*len(c.values) <= len(c.cells) && !c.holdsNumbers() && !cell.All(c.values, cell.IsLabel)
	differs := func(s string) bool { return isKind && !slices.Contains(c.values, s) }
	return len(c.filled) == len(c.cells) && len(c.cells) > 1 && cell.All(inOthers, differs)
}

// warnOfLog warns if a table of words may as well be a log: its rows repeat an id, hold one symbol
// each, and either count their steps or all agree on the label.
func (h *header) warnOfLog() {
	role, marks := Word, h.cells(h.below, Mark)
	if h.Has(Left) {
		role, marks = Left, h.cells(h.below, Answer)
	}
	if !h.Has(role) || h.Settled(role) || h.Has(ID) || h.ByID {
		return
	}
	log, isLog := h.logByNames()
	ids := log.cells(h.below, ID)
	if isLog && repeats(ids) && conflicts(ids, marks) == 0 {
		h.warnMayBeLog(log, role, "have steps in "+log.quoted(slices.Concat(log.Columns[Event], log.Columns[Proposition])))
		return
	}
	words := h.joined(role)
	if slices.ContainsFunc(words.values, isSeveralSteps) {
		return
	}
	for _, id := range h.idCandidates(h.Layout, slices.Concat(h.Columns[Word], h.Columns[Rater])...) {
		log := Layout{Names: h.names}.with(ID, id).with(Mark, h.Columns[Mark]...)
		ids := h.column(id)
		counter := h.stepCounter(log.with(Word, h.Columns[role]...))
		agree := conflicts(ids.cells, marks) == 0 && len(distinct(marks)) > 1
		isWord := slices.Contains(h.Columns[role], id)
		switch {
		case !repeats(ids.cells), isWord && words.holdsSequences():
		case counter >= 0 && (agree || role == Word && (cell.StepRewards.Has(keyOf(h.Name(Mark))) || cell.TimeColumns.Has(h.keys[counter])) && !words.holdsSequences()):
			h.warnMayBeLog(log.with(Time, counter), role, "count their steps in "+text.Excerpt(h.names[counter]))
			return
		case agree && role == Word && cell.IDColumns.Has(h.keys[id]) && (!isWord || ids.holdsIDs()) && 3*len(ids.values) <= 2*len(ids.cells):
			h.warnMayBeLog(log, role, "agree in "+text.Excerpt(h.Name(Mark)))
			return
		}
	}
}

// logByNames returns the log that a table of single words would be without its column of words.
func (h *header) logByNames() (Layout, bool) {
	if !h.Has(Word) {
		return Layout{}, false
	}
	others := h.header(slices.Clone(h.names), h.below)
	others.keys[h.Columns[Word][0]] = ""
	log, ok := others.usual(Layout{Names: h.names})
	return log, ok && log.IsLog()
}

// isSeveralSteps reports whether a cell has several symbols, other than as the items of one set.
func isSeveralSteps(s string) bool {
	return len(symbolsOf(s, false)) > 1 && strings.LastIndexByte(s, '{') != 0
}

func (h *header) warnMayBeLog(log Layout, role Role, evidence string) {
	events := slices.DeleteFunc(slices.Concat(h.Columns[Word], h.unused()), log.uses)
	advice := "a log is read with Options.Runs, and "
	switch {
	case log.Has(Proposition):
		advice = h.advice(log, ID, Proposition) + " reads it so, and "
	case role == Word && len(events) > 0:
		advice = h.advice(log.with(Event, events[0]), ID, Event) + " reads it so, and "
	}
	h.warnedOf = slices.Concat(h.warnedOf, log.Columns[ID], log.Columns[Time], log.Columns[Proposition])
	settled := []Role{role}
	if role == Left {
		settled = append(settled, Right)
	}
	h.warnf(h.line(), "each row is read as whole words in %s, but the rows repeat %s and %s, as those of a log do; %s%s confirms the guess",
		h.quoted(h.Columns[role]), h.quoted(log.Columns[ID]), evidence, advice, h.advice(h.Layout, settled...))
}

// warnOfWordsInLog warns if a log has a column such as trace that holds whole words, which several rows may rate.
func (h *header) warnOfWordsInLog() {
	if !h.IsLog() || h.ListsRuns || h.Settled(ID) || h.Settled(Event) {
		return
	}
	for _, index := range slices.Concat(h.Columns[ID], h.unused()) {
		c := h.column(index)
		isWhole := namesWords(c.name) && conflicts(h.cells(h.below, ID), c.cells) == 0
		if isWhole && (c.holdsSequences() || c.sharesSymbols(h.joined(Event))) {
			words := Layout{Names: h.names, Scale: h.Scale}.with(Word, index).with(Mark, h.Columns[Mark]...)
			h.warnf(h.line(), "%q could be the words, but they are made of the steps in %q; %s reads it so, and %s confirms the guess",
				c.name, h.Name(Event)+h.Name(Proposition), h.advice(words, Word, Mark), h.Advise(ID))
			return
		}
	}
}

// warnOfRunPropositions warns of a guessed proposition that differs between runs but never changes
// within one. It may be a second label, which would give the answers away.
func (h *header) warnOfRunPropositions() {
	const enoughSteps = 20 // in fewer, a true proposition may well not change
	ids := h.cells(h.below, ID)
	if h.Settled(Proposition) || h.Assumed != nil || len(ids) < enoughSteps {
		return
	}
	var fixed, changing []int
	for _, index := range h.Columns[Proposition] {
		c := h.column(index)
		if len(distinct(c.cells)) > 1 && conflicts(ids, c.cells) == 0 && !slices.Contains(c.cells, "") {
			fixed = append(fixed, index)
		} else {
			changing = append(changing, index)
		}
	}
	if fixed != nil && changing != nil {
		h.warnf(h.line(), "%s is read as a proposition, but never changes within a run, so it may be a label; %s leaves it out, and %s confirms the guess",
			h.quoted(fixed), h.adviseColumns(Proposition, changing...), h.advice(h.Layout, Proposition))
	}
}

// checkOutputs refuses a table with an output for each input. If only its cells suggest that, it warns.
func (h *header) checkOutputs() error {
	switch isMealy := h.isMealy(); {
	case isMealy && h.IsLog():
		return fmt.Errorf("%q changes within a run: %w", h.Name(Mark), errMealy)
	case isMealy:
		return fmt.Errorf("%w; if the output is the class of a whole word, use Options.Labels=classes", errMealy)
	case !h.Has(Word) || h.ListsRuns || h.Settled(Mark) || h.Labels != "" || h.Scale != cell.ByContent:
	case len(h.below) > 2 && areAsLong(h.cells(h.below, Word), h.cells(h.below, Mark)) && len(h.joined(Mark).values) > 2:
		h.warnf(h.line(), "%q is read as the class of a whole word, but may have an output for each input, as for a Mealy machine; Options.Labels=classes confirms it", h.Name(Mark))
	}
	return nil
}

// isMealy reports whether a column named output has one for each input: as many in each row, or one a row in runs of several.
func (h *header) isMealy() bool {
	if !strings.HasPrefix(text.Key(h.Name(Mark)), "output") || h.Chosen+h.Labels != "" {
		return false
	}
	outputs := h.cells(h.below, Mark)
	if h.IsLog() {
		return conflicts(h.cells(h.below, ID), outputs) > 0
	}
	inputs := h.cells(h.below, Word)
	ids := h.find(h.Layout, cell.IDColumns+" state")
	inRuns := ids != nil && !strings.HasPrefix(h.keys[ids[0]], "user") && repeats(rows.Column(h.below, ids[0]))
	return areAsLong(inputs, outputs) || inRuns && cell.All(inputs, func(s string) bool { return countItems(s) == 1 })
}

// areAsLong reports whether each output has as many names or characters as its input, and some have several.
func areAsLong(inputs, outputs []string) bool {
	for _, length := range []func(string) int{countItems, utf8.RuneCountInString} {
		sameLength := func(input, output string) bool {
			return length(input) == length(output) && (length(input) < 2 || !cell.IsLabel(output))
		}
		if slices.EqualFunc(inputs, outputs, sameLength) && slices.ContainsFunc(inputs, func(s string) bool { return length(s) > 1 }) {
			return true
		}
	}
	return false
}

func countItems(s string) int {
	return len(strings.FieldsFunc(s, func(r rune) bool { return strings.ContainsRune(" ,;[]", r) }))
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
