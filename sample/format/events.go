package format

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// events gathers a log that has a row for each symbol. The rows with one id are one word.
type events struct {
	traces  []*trace
	byID    map[string]*trace
	untimed error // the first time that could not be read
}

type trace struct {
	id, mark, weight string
	line             int
	empty            bool // a row has no event
	steps            []step
}

type step struct {
	symbol pdfa.Symbol
	time   instant
}

// An instant is a number, or seconds and nanoseconds.
type instant [2]float64

func (c *collector) event(l *layout, cells []string, line int) error {
	id, name := text.Trim(cells[l.at[idRole]]), text.Trim(cells[l.at[eventRole]])
	if id == "" {
		return text.Errorf(line, "the event has no id")
	}
	t := c.events.byID[id]
	if t == nil {
		if c.events.byID == nil {
			c.events.byID = map[string]*trace{}
		}
		t = &trace{id: id, line: line}
		c.events.byID[id], c.events.traces = t, append(c.events.traces, t)
		c.spend(spellingBytes)
	}
	if mark := text.Trim(cells[l.at[markRole]]); t.mark == "" || isMissing(t.mark) {
		t.mark = mark
	} else if mark != "" && !isMissing(mark) && labelKey(mark) != labelKey(t.mark) {
		return text.Errorf(line, "the id %s has both %s and %s: the rows with one id are one word, which takes one label or score",
			text.Excerpt(id), text.Excerpt(t.mark), text.Excerpt(mark))
	}
	t.weight = cmp.Or(t.weight, text.Trim(l.cell(cells, weightRole)))
	if isEmptyWord(name) {
		t.empty = true
	} else {
		t.steps = append(t.steps, step{c.listedSymbol(name, line), c.events.timeOf(l, cells, line)})
		c.spend(cellBytes)
	}
	if t.empty && len(t.steps) > 0 {
		return text.Errorf(line, "the id %s has a row without an event, which only the empty word may", text.Excerpt(id))
	}
	return nil
}

// Dates such as 01/02/2024 are left out, since they are read in two ways.
var timeLayouts = []string{
	"2006-01-02 15:04:05Z07:00", "2006-01-02 15:04:05", "2006-01-02 15:04:05Z0700", "2006-01-02 15:04", "2006-01-02",
	"2006/01/02 15:04:05", "2006/01/02",
}

func (e *events) timeOf(l *layout, cells []string, line int) instant {
	if !l.has(timeRole) || e.untimed != nil {
		return instant{}
	}
	cell := text.Trim(l.cell(cells, timeRole))
	if value, ok := number(cell); ok {
		return instant{value}
	}
	for _, layout := range timeLayouts {
		if t, err := time.Parse(layout, strings.Replace(cell, "T", " ", 1)); err == nil {
			return instant{float64(t.Unix()), float64(t.Nanosecond())}
		}
	}
	e.untimed = text.Errorf(line, "the time %s is neither a number nor a date that starts with the year, so events keep the order of the file", text.Excerpt(cell))
	return instant{}
}

// closeEvents makes a word of each id.
func (c *collector) closeEvents() error {
	if c.events.untimed != nil {
		c.Warn(c.events.untimed)
	}
	if traces := c.events.traces; c.Columns == "" && len(traces) > 1 && !slices.ContainsFunc(traces, func(t *trace) bool { return len(t.steps) > 1 }) {
		return text.Errorf(traces[0].line, "this reads as a log of events, but no id has two: pass --columns word=A,label=B if each row is a word, "+
			"or --columns id=A,event=B,label=C to say which column joins the events")
	}
	for _, t := range c.events.traces {
		if c.events.untimed == nil {
			slices.SortStableFunc(t.steps, func(a, b step) int { return slices.Compare(a.time[:], b.time[:]) })
		}
		list := make([]pdfa.Symbol, len(t.steps))
		for i, s := range t.steps {
			list[i] = s.symbol
		}
		if c.mark(c.spell(spelling{list: list, listed: true, line: t.line}), t.mark, t.line) {
			c.weigh(t.weight, t.line)
		}
	}
	return c.budget.Err()
}
