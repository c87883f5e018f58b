package dialect

import (
	"cmp"
	"slices"
	"strings"

	"github.com/mcpdfa/mcpdfa/internal/reader/cell"
	"github.com/mcpdfa/mcpdfa/internal/reader/rows"
	"github.com/mcpdfa/mcpdfa/internal/reader/word"
)

// In a log, the cells of a column are judged run by run. A label stays the same within a run, an event changes
// from row to row, a part of the id changes only between runs, and a time is different in each row.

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

// longerLog returns many more rows of a log, for the checks that must see a second participant or seed.
func (h *header) longerLog() *log {
	if h.longLog == nil {
		h.longLog = h.header(h.names, h.data(checkedSteps, checkedStepBytes)).log()
	}
	return h.longLog
}

// mayBeIDPart is maySplitRuns, but looks at more rows if the column has not changed within a run so far.
func (l *log) mayBeIDPart(c *column) bool {
	if conflicts(l.ids, c.cells) > 0 || len(c.filled) == 0 {
		return l.maySplitRuns(c)
	}
	longer := l.longerLog()
	return longer.maySplitRuns(&column{name: c.name, cells: rows.Column(longer.below, c.index)})
}

// timesIn returns each row's time in some columns, such as a date and a time of day. It is nil if they hold none.
func (h *header) timesIn(columns []int) (sums []float64) {
	for _, column := range columns {
		times := moments(rows.Column(h.below, column))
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
	if !mostlyRepeat(pieces, len(parts)) && !c.isNamedLike(cell.IDColumns+" "+cell.RaterColumns) || pieces == len(parts) {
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
	return newColumn(c.cells).holdsLabels() && all(l.runs, func(run []int) bool {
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
