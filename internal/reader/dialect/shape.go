package dialect

import (
	"slices"
	"strings"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/internal/reader/cell"
	"github.com/mcpdfa/mcpdfa/internal/reader/rows"
)

// The shape of a table can be guessed wrongly too: a row may be a step where it is read as a word, or the other way
// round, or it may be no entry at all.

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
	if slices.ContainsFunc(h.joined(role).values, isSeveralSteps) {
		return
	}
	for _, id := range h.idCandidates(h.Layout, slices.Concat(h.Columns[Word], h.Columns[Rater])...) {
		log, evidence := h.asLog(id, role, marks)
		if evidence != "" {
			h.warnMayBeLog(log, role, evidence)
			return
		}
	}
}

// asLog tries a column as the id of a log. It returns that log and what speaks for it, or nothing.
func (h *header) asLog(id int, role Role, marks []string) (_ Layout, evidence string) {
	log := Layout{Names: h.names}.with(ID, id).with(Mark, h.Columns[Mark]...)
	ids, words := h.column(id), h.joined(role)
	isWord := slices.Contains(h.Columns[role], id)
	if !repeats(ids.cells) || isWord && words.holdsSequences() {
		return log, ""
	}
	marksAgree := conflicts(ids.cells, marks) == 0 && len(distinct(marks)) > 1
	if counter := h.stepCounter(log.with(Word, h.Columns[role]...)); counter >= 0 {
		hasStepNames := cell.StepRewards.Has(keyOf(h.Name(Mark))) || cell.TimeColumns.Has(h.keys[counter])
		if marksAgree || role == Word && hasStepNames && !words.holdsSequences() {
			return log.with(Time, counter), "count their steps in " + text.Excerpt(h.names[counter])
		}
	}
	isID := cell.IDColumns.Has(h.keys[id]) && (!isWord || ids.holdsIDs())
	if marksAgree && role == Word && isID && mostlyRepeat(len(ids.values), len(ids.cells)) {
		return log, "agree in " + text.Excerpt(h.Name(Mark))
	}
	return log, ""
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
