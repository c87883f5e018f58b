package dialect

import (
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/reader/cell"
	"github.com/mcpdfa/mcpdfa/internal/reader/rows"
)

// A log may have a column of 0 and 1 for each proposition in place of a column of events.
// Propositions have any names, also a, b, t or count, which mean something else in other
// tables. So here the cells decide, and a known name counts only if the cells agree with it.

// withAssumed gives the role Proposition to the columns that the user names as propositions, if the table has an id and events too.
func (h *header) withAssumed(l Layout) Layout {
	var columns []int
	for i, name := range h.names {
		if slices.Contains(h.Assumed, name) && !l.uses(i) && h.isTruths(i) {
			columns = append(columns, i)
		}
	}
	return l.with(Proposition, columns...)
}

// propositionLog completes a layout as a log with a column for each proposition. It reports false if the table is none.
func (h *header) propositionLog(given Layout) (Layout, bool) {
	if h.earlier || !h.mayHavePropositions(given) {
		return given, false
	}
	h = &header{Dialect: h.Dialect, names: h.names, keys: h.keys, below: h.longer()}
	l, counter := h.withRunID(given)
	if !l.Has(ID) {
		return given, false
	}
	others := h.withoutPropositions(l, counter)
	if !given.Has(Proposition) && others.hasWordsOrEvents(l, counter >= 0) {
		return given, false
	}
	l = others.withCountedDetails(others.marked(l), counter)
	l = l.with(Proposition, slices.DeleteFunc(l.unused(), func(column int) bool { return column == counter || !h.isTruths(column) })...)
	if h.ListsRuns { // the label was found only so that it does not become a proposition
		l.Columns[Mark] = nil
	}
	hasAnswers := !h.ListsRuns && (h.Meanings.Relations || h.holdsAnswers(l, l.cells(h.below, Mark)))
	return l, l.Has(Proposition) && h.isComplete(l) && !hasAnswers
}

// mayHavePropositions is a quick test that most tables fail: some column says true or false, and none is known to hold words or events.
func (h *header) mayHavePropositions(given Layout) bool {
	switch {
	case given.Has(Event) || given.Has(Word) || given.Has(Left):
		return false
	case h.Settled(Proposition) && !h.choice.open:
		return given.Has(Proposition)
	case len(given.unused()) < 3 && !given.Has(ID) && !given.Has(Time) && !given.Has(Proposition) && h.find(given, cell.IDColumns) == nil:
		return false // an id without a known name needs a count of steps beside it, which leaves no column for a proposition
	}
	if !slices.ContainsFunc(given.unused(), h.isTruths) {
		return false
	}
	if h.Settled(Event) && !h.choice.open {
		return true
	}
	isTruthsOrPlace := func(column int) bool { // x and y may be coordinates
		return h.isTruths(column) || cell.Names("x y").Has(h.keys[column]) && h.column(column).holdsNumbers()
	}
	pairs := slices.Concat(h.namedPairs(), h.pairs(cell.ListPairs, cell.ListStems))
	return all(h.find(given, cell.EventColumns), h.isTruths) && all(slices.Concat(pairs...), isTruthsOrPlace)
}

func (h *header) isTruths(column int) bool { return holdsTruths(rows.Column(h.below, column)) }

// withCountedDetails adds the optional roles of a log, given the column that counts its steps, or -1.
func (h *header) withCountedDetails(l Layout, counter int) Layout {
	if counter < 0 {
		return h.withLogDetails(l)
	}
	if !l.uses(counter) && h.find(l, cell.TimeColumns) == nil {
		l = l.with(Time, counter)
	}
	detailed := h.withLogDetails(l)
	if !countsSteps(detailed.cells(h.below, ID), rows.Column(h.below, counter)) { // a seed that changes within a run is no part of its id
		detailed.Columns[ID] = l.Columns[ID]
	}
	return detailed
}

// withRunID gives a log its id, and returns the column that counts the steps of each run, or -1.
// A column without a known name is the id only if there is such a count.
func (h *header) withRunID(l Layout) (_ Layout, counter int) {
	candidates := [][]int{l.Columns[ID]}
	if !l.Has(ID) {
		candidates = slices.Collect(slices.Chunk(h.idCandidates(l), 1))
	}
	for _, columns := range candidates {
		log := l.with(ID, columns...)
		if counter := h.stepCounter(log); counter >= 0 {
			return log, counter
		}
	}
	return h.take(l, ID, cell.IDColumns), -1
}

// idCandidates returns the columns that may be the id of a run: those with such a name, these, and the first few whose equal cells stand together.
func (h *header) idCandidates(l Layout, more ...int) []int {
	const mostUnnamed = 4 // an id stands near the left edge, and each candidate costs a look at all columns
	others := slices.DeleteFunc(l.unused(), func(column int) bool { return !inStretches(rows.Column(h.below, column)) })
	return slices.Concat(h.find(l, cell.IDColumns), more, others[:min(len(others), mostUnnamed)])
}

// withoutPropositions returns the header without the names of the columns that must be propositions: those
// that the user names, and those of 0 and 1 that change within a run. A reward may change too, and keeps its name.
func (h *header) withoutPropositions(l Layout, counter int) *header {
	free := &header{Dialect: h.Dialect, names: h.names, keys: slices.Clone(h.keys), below: h.below}
	ids := l.cells(h.below, ID)
	for _, column := range l.unused() {
		cells := rows.Column(h.below, column)
		isMark := cell.StepRewards.Has(h.keys[column]) || h.keys[column] == "label"
		if column != counter && holdsTruths(cells) && (slices.Contains(h.Assumed, h.names[column]) || !isMark && changesWithin(ids, cells)) {
			free.keys[column] = ""
		}
	}
	return free
}

// hasWordsOrEvents reports whether a table with an id is something else than a log of propositions.
func (h *header) hasWordsOrEvents(l Layout, counted bool) bool {
	holdsMore := func(column int) bool { return !h.isTruths(column) }
	ids := l.cells(h.below, ID)
	switch {
	case h.Settled(Event) && !h.choice.open:
		return false
	case h.find(l, cell.EventColumns) != nil, slices.ContainsFunc(h.find(l, cell.WordColumns+" "+cell.MoreWordColumns), holdsMore):
		return true
	case h.Named(ID):
		return false
	case namesWords(l.Name(ID)): // such as trace or episode
		words := newColumn(ids)
		areIDs := words.holdsIDs() && (counted || inStretches(ids)) || counted && inStretches(ids) && !words.holdsSequences() && !words.hasSeveralNames()
		return !areIDs || !repeats(ids)
	}
	return !repeats(ids) && !h.ListsRuns
}

// holdsTruths reports whether cells say true or false. A few may be typing errors, which must not hide the column: those are refused when they are read.
func holdsTruths(cells []string) bool {
	const perError = 10 // cells; with fewer, a count that is mostly 0 or 1 would pass
	filled, others := 0, 0
	for _, s := range cells {
		if s == "" || cell.IsMissing(s) {
			continue
		}
		filled++
		if _, ok := cell.Truth(s); !ok {
			others++
		}
	}
	return filled > 0 && others*perError <= filled
}

// changesWithin reports whether two neighbouring rows with one id have different cells.
func changesWithin(ids, cells []string) bool {
	for i := 1; i < len(ids); i++ {
		if ids[i] == ids[i-1] && cells[i] != cells[i-1] {
			return true
		}
	}
	return false
}

// stepCounter returns a column without a role that numbers the rows of each id, or -1. One with a known name comes first.
func (h *header) stepCounter(l Layout) int {
	ids := l.cells(h.below, ID)
	if !repeats(ids) {
		return -1
	}
	counter := -1
	for _, column := range slices.Concat(l.Columns[Time], h.find(l, cell.TimeColumns), l.unused()) {
		cells := rows.Column(h.below, column)
		switch {
		case cell.IDColumns.Has(h.keys[column]) && !l.uses(column), !countsSteps(ids, cells):
		case !holdsTruths(cells): // in runs of two steps, a proposition may look like a count
			return column
		case counter < 0:
			counter = column
		}
	}
	return counter
}

// countsSteps reports whether the cells of each id count up from 0 or 1. They may start again, if runs share an id.
func countsSteps(ids, cells []string) bool {
	start, ok := cell.Number(cells[0])
	if !ok || start != 0 && start != 1 {
		return false
	}
	last := map[string]float64{}
	rises, restarts := 0, 0
	for i, id := range ids {
		n, ok := cell.Number(cells[i])
		previous, seen := last[id]
		switch {
		case ok && seen && n == previous+1:
			rises++
		case ok && n == start && seen:
			restarts++
		case !ok || n != start:
			return false
		}
		last[id] = n
	}
	return rises > 2*restarts // so that 0, 1, 0, 1 is no count
}

// longer returns more rows below the header than the first guesses use, since a rare proposition or a second run may
// come late.
func (h *header) longer() []rows.Row {
	if len(h.below) < headRows/2 {
		return h.below
	}
	data, _ := h.Head(checkedRows) // a fault is reported when the rows are read
	return slices.DeleteFunc(data, func(r rows.Row) bool {
		return r.Line < h.below[0].Line || slices.Equal(r.Cells, h.names) || r.Names != nil && !slices.Equal(r.Names, h.names)
	})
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
