package dialect

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/internal/reader/cell"
	"github.com/mcpdfa/mcpdfa/internal/reader/word"
)

// Names give columns their roles, but a name can mislead: model_a may hold the name of an agent
// while events_a holds the word. So each column without a role is judged by its cells. If it could
// play a role that the user has not settled, it is a rival for that role, and there is a warning.
// A known name never makes a rival by itself. It only lowers the bar where cells cannot decide,
// as between a score and a reaction time.

// A contest is about one role.
type contest struct {
	role    Role
	what    string // the role in plain words
	isRival func(*column) bool
}

// contests returns those for the roles that this kind of table has. A column enters only the first that it fits.
func (h *header) contests() []contest {
	switch {
	case h.IsLog():
		log := h.log()
		return []contest{
			{Time, "the order of events", log.mayOrder}, {ID, "a part of the id", log.maySplitRuns}, {ID, "the id", log.mayBeID},
			{Mark, "the label or score", log.mayBeMark}, {Event, "the events", log.mayBeEvents}, {Proposition, "a proposition", log.mayBeProposition},
		}
	case h.Has(Left):
		return []contest{{Answer, "the answer", h.mayBeAnswer}, {Left, "the words", h.mayBeWords(Left, Right)}, {Tie, "whether the words tie", h.mayBeTies}}
	case h.Has(Accepted):
		return []contest{{Accepted, "the words", h.mayBeWords(Accepted, Rejected)}}
	case h.ListsRuns:
		return []contest{{Word, "the words", h.mayBeWords(Word)}}
	}
	return []contest{{Word, "the words", h.mayBeWords(Word)}, {Mark, "the label or score", h.mayBeMark}}
}

// warnOfRivals warns once for each role that has rivals, and returns the columns that are rivals for none.
func (h *header) warnOfRivals() (rest []*column) {
	for _, index := range h.unused() {
		if !slices.Contains(h.warnedOf, index) {
			rest = append(rest, h.column(index))
		}
	}
	for _, contest := range h.contests() {
		var rivals []*column
		if contest.role == ID && h.Has(Rater) && !h.Settled(Rater) { // each rater may number the runs afresh
			rater := h.column(h.Columns[Rater][0])
			if contest.isRival(rater) {
				rivals = append(rivals, rater)
			}
		}
		rest = slices.DeleteFunc(rest, func(c *column) bool {
			isCopy := slices.Equal(c.cells, h.cells(h.below, contest.role)) // so that it makes no difference
			isRival := !isCopy && contest.isRival(c)
			if isRival {
				rivals = append(rivals, c)
			}
			return isRival || isCopy
		})
		if rivals != nil && !h.Settled(contest.role) {
			h.warnOfContest(contest, rivals, rest)
		}
	}
	return rest
}

func (h *header) warnOfContest(contest contest, rivals, rest []*column) {
	r := contest.role
	if len(rivals) == 1 && (r == Left || r == Accepted) { // its twin may have too few rows to show what it is
		if i := slices.IndexFunc(rest, func(c *column) bool { return c.sharesSymbols(rivals[0]) }); i >= 0 {
			rivals = append(rivals, rest[i])
			slices.SortFunc(rivals, func(a, b *column) int { return cmp.Compare(a.index, b.index) })
		}
	}
	var columns []int
	for _, c := range rivals {
		columns = append(columns, c.index)
	}
	other, settled := h.Layout, []Role{r}
	other.Columns[r] = columns[:1]
	switch {
	case r == Left || r == Accepted:
		settled = append(settled, r+1)
		if len(columns) > 1 {
			other.Columns[r+1] = columns[1:2]
		}
	case r == ID && contest.what != "the id":
		other.Columns[ID] = append(columns[:1:1], h.Columns[ID]...)
	case r == Time && rivals[0].holdsTimes() && !isTimeOfDay(rivals[0].values[0]) && slices.ContainsFunc(h.cells(h.below, Time), isTimeOfDay):
		other.Columns[Time] = append(columns[:1:1], h.Columns[Time]...)
	case r == Mark:
		other.Scale = scaleOf(rivals[0])
	case r == Proposition:
		other.Columns[Proposition] = columns
	}
	used := "no column is read as that"
	if h.Has(r) {
		used = "the choice is " + h.quoted(slices.Concat(h.Columns[r], h.Columns[settled[len(settled)-1]]))
	} else if r == Proposition {
		used = "only the events in " + h.quoted(h.Columns[Event]) + " are read"
	}
	h.warnf(h.line(), "%s could be %s, but %s; %s reads it so, and %s confirms the guess",
		h.quoted(columns), contest.what, used, h.advice(other, settled...), h.advice(h.Layout, settled...))
}

// quoted lists the names of columns for a message.
func (l *Layout) quoted(columns []int) string {
	columns = slices.Compact(slices.Clone(columns))
	var names []string
	for _, column := range columns[:min(len(columns), mostListed)] {
		names = append(names, text.Excerpt(l.ColumnName(column)))
	}
	if more := len(columns) - len(names); more > 0 {
		names = append(names, strconv.Itoa(more)+" more")
	}
	return strings.Join(names, " and ")
}

// mayBeWords returns the test for rivals of the words in some roles.
func (h *header) mayBeWords(roles ...Role) func(*column) bool {
	words := h.joined(roles...)
	return func(c *column) bool {
		if h.ByID {
			isKnown := func(id string) bool { return slices.Contains(words.values, id) }
			return !c.holdsNumbers() && slices.ContainsFunc(c.values, isKnown)
		}
		hasWordName := c.isNamedLike(cell.WordColumns+" "+cell.MoreWordColumns) || h.isInNamedPair(c.index)
		if hasWordName && (c.holdsNames() && !c.holdsLabels() || len(c.values) > 0 && !words.holdsSequences() && namesWords(c.name) && !c.holdsIDs()) {
			return true
		}
		return c.holdsSequences() || c.sharesSymbols(words) || words.holdsIDs() && c.holdsNames() && c.hasSeveralNames() && !c.holdsRemarks()
	}
}

// isInNamedPair reports whether a column and another are named as two words are.
func (h *header) isInNamedPair(column int) bool {
	return slices.ContainsFunc(h.namedPairs(), func(pair []int) bool { return slices.Contains(pair, column) })
}

// mayBeAnswer reports whether a column names sides, relations or the better words. Under the name of an answer, codes count too.
func (h *header) mayBeAnswer(c *column) bool {
	isAnswer := func(s string) bool { return h.isAnswer(h.Layout, s) }
	if h.holdsAnswers(h.Layout, c.cells) && (c.isMostlyFilled() || cell.All(c.values, isAnswer)) || h.Has(Answer) && c.holdsLabels() && !c.isNamedLike(designNames) {
		return true
	}
	winners := 0
	for i, s := range c.cells {
		_, isOneHot := cell.OneHot(s)
		if isOneHot || s != "" && (s == h.Cell(&h.below[i], Left) || s == h.Cell(&h.below[i], Right)) {
			winners++
		}
	}
	chosenAreWinners := !h.Has(Answer) && slices.Equal(c.cells, h.cells(h.below, Left))
	hasCodes := c.holdsLabels() || c.hasFewValues() && c.holdsNumbers() || h.holdsAnswers(h.Layout, c.cells)
	hasAnswerName := c.isNamedLike(cell.AnswerColumns+" "+cell.WinnerColumns+" "+cell.LikertColumns) || c.isNamedLike(cell.RaterColumns) && !c.holdsNumbers()
	return 2*winners > len(c.cells) && !chosenAreWinners && !c.holdsNumbers() || hasCodes && hasAnswerName && (h.Has(Answer) || !c.holdsNumbers())
}

// mayBeTies reports whether a column of true and false may say that a better and a worse word are not so after all.
func (h *header) mayBeTies(c *column) bool {
	return !h.Has(Answer) && !h.Has(Tie) && c.holdsLabels() && !c.isNamedLike(designNames)
}

const markNamesKnown = cell.LabelColumns + " " + cell.ScoreColumns + " " + cell.CostColumns + " " + cell.ClassColumns + " " + cell.MoreMarkColumns + " " + cell.RankColumns

// designNames are those of columns that say where a row belongs in a study, and not how good its word is.
const designNames = cell.IDColumns + " " + cell.QuestionColumns + " " + cell.RaterColumns + " " + cell.SeedColumns + " " + cell.TimeColumns + " " + cell.WeightColumns

// mayBeMark reports whether a column could hold labels, scores or classes. Positive numbers
// that hardly repeat count only under the name of a score, since a reaction time looks the same.
func (h *header) mayBeMark(c *column) bool {
	switch {
	case len(c.values) == 0 || c.holdsProse() || c.holdsTimes():
		return false
	case c.isNamedLike(markNamesKnown) || c.isNamedLike(cell.Names(keyOf(h.Name(Mark)))):
		return len(c.values) > 1 || !h.IsLog() && len(h.below) == 1
	case c.holdsLabels():
		return !c.holdsNumbers() || !c.isNamedLike(designNames)
	case c.isNamedLike(designNames) || !c.isMostlyFilled() && !h.IsLog():
		return false
	case c.holdsNumbers():
		isNegative := func(s string) bool { return s[0] == '-' }
		return slices.ContainsFunc(c.values, isNegative) || c.hasFewValues() && !c.followsDesign()
	}
	marks := h.joined(Mark)
	areClasses := !marks.holdsLabels() && !marks.holdsNumbers()
	return areClasses && c.hasFewValues() && !c.holdsIDs() && !c.hasSeveralNames()
}

// followsDesign reports whether numbers come in blocks or count up, as those of sessions and trials do.
func (c *column) followsDesign() bool {
	return inStretches(c.cells) || countsSteps(make([]string, len(c.cells)), c.cells)
}

// scaleOf returns how a column would be read if it held the marks.
func scaleOf(c *column) cell.Scale {
	switch {
	case c.holdsLabels():
		return cell.ByContent
	case !c.holdsNumbers():
		return cell.Classes
	case c.isNamedLike(cell.CostColumns + " " + cell.RankColumns):
		return cell.Costs
	}
	return cell.Scores
}

// A log is the first rows of a table of steps, divided into runs.
type log struct {
	*header
	ids     []string
	runs    [][]int   // the rows of each id
	times   []float64 // by which the events are ordered, or nil
	counter []float64 // a column that counts the steps of each run, or nil
}

func (h *header) log() *log {
	l := &log{header: h, ids: h.cells(h.below, ID), times: h.timesIn(h.Columns[Time])}
	l.runs = groups(l.ids)
	if counter := h.stepCounter(h.Layout); counter >= 0 {
		l.counter = h.timesIn([]int{counter})
	}
	return l
}

// timesIn returns each row's time in some columns, such as a date and a time of day. It is nil if they hold none.
func (h *header) timesIn(columns []int) (sums []float64) {
	for _, column := range columns {
		times := moments(h.column(column).cells)
		if times == nil {
			return nil
		}
		for i := range sums {
			times[i] += sums[i]
		}
		sums = times
	}
	return sums
}

// sortedBy returns the rows of a run in the order of their times, or of the file if there are none.
func sortedBy(run []int, times []float64) []int {
	if times == nil {
		return run
	}
	return slices.SortedStableFunc(slices.Values(run), func(a, b int) int { return cmp.Compare(times[a], times[b]) })
}

// reorders reports whether other times put some run in another order.
func (l *log) reorders(times []float64) bool {
	return slices.ContainsFunc(l.runs, func(run []int) bool { return !slices.Equal(sortedBy(run, times), sortedBy(run, l.times)) })
}

// mayOrder reports whether a column gives the events another order, and looks like a clock or a
// count. Other numbers do so only if no column orders the rows of a run although they are scattered.
func (l *log) mayOrder(c *column) bool {
	times := moments(c.cells)
	if times == nil || l.times != nil && c.holdsLabels() || !l.reorders(times) {
		return false
	}
	gaps := map[float64]int{}
	for _, run := range l.runs {
		run = sortedBy(run, times)
		for i := 1; i < len(run); i++ {
			gaps[times[run[i]]-times[run[i-1]]]++
		}
	}
	steps := len(l.ids) - len(l.runs)
	isCount := len(gaps) == 1 && gaps[0] == 0 && (gaps[1] > 0 || steps > 1)
	ascends := all(l.runs, func(run []int) bool { return slices.Equal(sortedBy(run, times), run) })
	isOnlyOrder := l.times == nil && !inStretches(l.ids)
	return c.holdsTimes() || isCount || gaps[0] == 0 && (isOnlyOrder || ascends && c.isNamedLike(cell.TimeColumns))
}

// maySplitRuns reports whether a column tells apart runs that share an id. It then changes only
// between stretches of rows, and never while a count of the steps goes on. Or it explains why times repeat.
func (l *log) maySplitRuns(c *column) bool {
	if slices.Contains(c.cells, "") || conflicts(l.ids, c.cells) == 0 || cell.EventColumns.Has(keyOf(c.name)) {
		return false
	}
	parts := paired(l.ids, c.cells)
	pieces := len(distinct(parts))
	if 3*pieces > 2*len(parts) && !c.isNamedLike(cell.IDColumns+" "+cell.RaterColumns) || pieces == len(parts) {
		return false
	}
	if times := l.cells(l.below, Time); l.Has(Time) && repeats(paired(l.ids, times)) && !repeats(paired(parts, times)) {
		return true
	}
	changes := 0
	for _, run := range l.runs {
		for i := 1; i < len(run); i++ {
			before, row := run[i-1], run[i]
			if c.cells[row] == c.cells[before] {
				continue
			}
			if l.counter != nil && l.counter[row] > l.counter[before] {
				return false
			}
			changes++
		}
	}
	return changes == pieces-len(l.runs) && !l.marksLastSteps(c) // so that no value comes back
}

// marksLastSteps reports whether a column is true only in the last row of a run, as one named done is.
func (l *log) marksLastSteps(c *column) bool {
	return c.holdsLabels() && all(l.runs, func(run []int) bool {
		return all(run[:len(run)-1], func(row int) bool {
			holds, _ := cell.Truth(c.cells[row])
			return !holds
		})
	})
}

// mayBeID reports whether a column with the name of an id makes other runs, which agree with their marks.
func (l *log) mayBeID(c *column) bool {
	differs := conflicts(l.ids, c.cells) > 0 || conflicts(c.cells, l.ids) > 0
	isPlausible := repeats(c.cells) && !slices.Contains(c.cells, "") && conflicts(c.cells, l.cells(l.below, Mark)) == 0
	return cell.IDColumns.Has(keyOf(c.name)) && differs && isPlausible && l.counter == nil && len(c.values) > 1
}

// mayBeMark reports whether a column has one mark for each run, or rewards for its steps.
func (l *log) mayBeMark(c *column) bool {
	isReward := c.isNamedLike(cell.StepRewards) && c.holdsNumbers() && l.Meanings.Sum
	if !l.Has(Mark) || conflicts(l.ids, c.cells) > 0 {
		return l.Has(Mark) && isReward
	}
	var byRun []string
	for _, run := range l.runs {
		mark := ""
		for _, row := range run {
			mark = cmp.Or(mark, c.cells[row])
		}
		byRun = append(byRun, mark)
	}
	marks := newColumn(byRun)
	marks.name = c.name
	return marks.isMostlyFilled() && l.header.mayBeMark(marks)
}

// mayBeEvents reports whether a column has names or sets that change within a run. Numbers, which
// may be coordinates, and phrases, which may be remarks, count only under the name of an event.
func (l *log) mayBeEvents(c *column) bool {
	if l.Assumed != nil || l.Named(Proposition) || conflicts(l.ids, c.cells) == 0 && len(l.runs) < len(l.ids) {
		return false
	}
	if c.isNamedLike(cell.EventColumns + " " + cell.MoreWordColumns) {
		return len(c.values) > 1 && !c.holdsProse() && !c.holdsTimes() && (!c.holdsNumbers() || cell.All(c.values, cell.IsDigits))
	}
	events := l.joined(Event)
	isEvent := func(s string) bool { return slices.Contains(events.values, s) }
	isPhrase := func(s string) bool { return word.HasSpace(s) && !strings.ContainsAny(s[:1], "[{(") }
	looksAlike := !slices.ContainsFunc(c.values, isPhrase) || slices.ContainsFunc(c.values, isEvent)
	return c.holdsNames() && !c.holdsLabels() && looksAlike && (len(c.values) < len(c.filled) || slices.ContainsFunc(c.values, isEvent))
}

// mayBeProposition reports whether a column of true and false changes within runs, beside their events.
func (l *log) mayBeProposition(c *column) bool {
	isSettled := l.Settled(Event) || l.Has(Proposition) || l.Assumed != nil
	return !isSettled && c.holdsLabels() && conflicts(l.ids, c.cells) > 0 && !l.marksLastSteps(c) && !c.isNamedLike(markNamesKnown) && !countsSteps(l.ids, c.cells)
}
