package entry

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"math/big"
	"slices"
	"strings"
	"time"

	"github.com/mcpdfa/mcpdfa/internal/base/braces"
	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/internal/reader/cell"
	"github.com/mcpdfa/mcpdfa/internal/reader/dialect"
	"github.com/mcpdfa/mcpdfa/internal/reader/rows"
	"github.com/mcpdfa/mcpdfa/internal/reader/word"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// A log has a row for each symbol. The rows with one id are one word.
type log struct {
	runs       []run
	byID       map[string]int
	untimed    bool // a time could not be read
	dated      bool // the times are from a clock, and so no counts or durations
	daily      bool // they are times of day, without a date
	unweighted bool // the weights vary within a run
	summed     bool // the marks are sums by now

	propositions []proposition
	sortedFor    *dialect.Layout // which has those columns
	items        []string        // scratch space for a step
}

// A proposition is a column of 0 and 1.
type proposition struct {
	name   string
	column int
}

type run struct {
	saying // its text is the id
	line   int
	steps  []step
}

type step struct {
	event       sample.WordID
	value, line int32
	time        instant
}

// An instant is a time, as two numbers that compare in order: seconds and their fraction, or the values of two
// columns.
type instant [2]float64

func byTime(a, b step) int { return slices.Compare(a.time[:], b.time[:]) }

func (c *Collector) addEvent(l *dialect.Layout, row *rows.Row) error {
	var said saying
	said.fill(l, row)
	if said.text == "" {
		return errors.New("the event has no id")
	}
	key := cell.PlainDigits(said.text)
	i, ok := c.log.byID[key]
	if !ok {
		i = len(c.log.runs)
		c.log.byID[key] = i
		c.log.runs = append(c.log.runs, run{saying: said, line: row.Line})
		c.spend(spellingBytes)
	}
	r, event := &c.log.runs[i], l.Cell(row, dialect.Event)
	r.weight = cmp.Or(r.weight, said.weight)
	if said.weight != "" && said.weight != r.weight && !c.log.unweighted && !c.Settled(dialect.Weight) && cell.Key(said.weight) != cell.Key(r.weight) {
		c.log.unweighted = true
		c.Warn(text.Errorf(row.Line, "%q varies within the id %s, so it is not read as the weight of a run; %s takes each run's first, and %s confirms the guess",
			l.Name(dialect.Weight), text.Excerpt(r.text), c.Advise(dialect.Weight), c.Without(dialect.Weight)))
	}
	kind := symbol
	switch {
	case l.Has(dialect.Proposition):
		set, err := c.setIn(l, row)
		if err != nil {
			return err
		}
		event = set
	case len(l.Columns[dialect.Event]) == 1 && row.Kind(l.Columns[dialect.Event][0]) == rows.Array:
		event, kind = "["+event+"]", array
	case event == "", event == "NA", event == "NaN": // as R and pandas write a blank
		event, kind = "", joined
	case word.IsEmpty(event):
		kind = written
	}
	s := step{event: c.word(event, kind, row.Line), value: c.value(&saying{text: l.Cell(row, dialect.Mark)}, row.Line), line: int32(row.Line)}
	if l.Has(dialect.Time) && !c.log.untimed {
		s.time = c.timeOf(l, row)
	}
	r.steps = append(r.steps, s)
	c.spend(text.CellBytes)
	return nil
}

// setIn returns the name of the set of propositions that hold in a row. The items of an event hold too.
func (c *Collector) setIn(l *dialect.Layout, row *rows.Row) (string, error) {
	if c.log.sortedFor != l {
		c.sortPropositions(l)
	}
	items := c.log.items[:0]
	for _, p := range c.log.propositions {
		holds, ok := cell.Truth(row.Cell(p.column))
		if !ok && (c.Assumed == nil || slices.Contains(c.Assumed, p.name)) {
			return "", fmt.Errorf("%s in the column %q is neither 0 nor 1; if that column is no proposition, name those that are, as in Options.Columns=propositions=A+B",
				text.Excerpt(row.Cell(p.column)), p.name)
		}
		if holds {
			items = append(items, p.name)
		}
	}
	c.log.items = items
	if event := l.Cell(row, dialect.Event); event != "" {
		return word.SetName(append(items, c.step(text.Compose(event)).Items...)), nil
	}
	return braces.Format(items), nil
}

// sortPropositions puts the columns of propositions in the order in which a set's name has them.
func (c *Collector) sortPropositions(l *dialect.Layout) {
	columns := map[string]int{}
	for _, column := range l.Columns[dialect.Proposition] {
		columns[text.Compose(l.ColumnName(column))] = column
	}
	c.log.sortedFor, c.log.propositions = l, nil
	for _, name := range pdfa.NewAlphabet(slices.Collect(maps.Keys(columns))...) {
		c.log.propositions = append(c.log.propositions, proposition{name, columns[name]})
		c.Propositions = append(c.Propositions, name)
	}
	c.Propositions = pdfa.NewAlphabet(c.Propositions...)
}

func (c *Collector) timeOf(l *dialect.Layout, row *rows.Row) (at instant) {
	columns := l.Columns[dialect.Time]
	for i, column := range columns[:min(len(columns), len(at))] {
		s := row.Cell(column)
		if number, ok := cell.Number(s); ok {
			const earliestEpoch = 1e9 // seconds or milliseconds since 1970 are more
			at[i] = number
			c.log.dated = c.log.dated || number > earliestEpoch
			continue
		}
		t, ok := cell.Time(s)
		if !ok {
			c.log.untimed = true
			c.Warn(text.Errorf(row.Line, "the time %s in %q is not a number, a time of day or a date that starts with the year, so events keep the order of the file", text.Excerpt(s), l.ColumnName(column)))
			break
		}
		c.log.dated, c.log.daily = true, t.Year() == 0 && len(columns) == 1
		at[i] = float64(t.Unix())
		at[1] += float64(t.Nanosecond()) / float64(time.Second)
	}
	return at
}

// closeLog makes an entry of each run.
func (c *Collector) closeLog() error {
	runs := c.log.runs
	if len(runs) == 0 {
		return nil
	}
	if len(runs) > 1 && c.Chosen == "" && !slices.ContainsFunc(runs, func(r run) bool { return len(r.steps) > 1 }) {
		return text.Errorf(runs[0].line, "this reads as a log of events, but no id in %q has two: use Options.Columns=word=A,label=B if each row is a word, "+
			"or Options.Columns=id=A,event=B,label=C to say which column joins the events", c.Name(dialect.ID))
	}
	for i := 0; i < len(runs) && c.Has(dialect.Time) && !c.log.untimed; i++ {
		if err := c.order(&runs[i]); err != nil {
			return err
		}
	}
	marks, err := c.marksOfRuns()
	if err != nil {
		return err
	}
	c.values, c.valueIndex, c.Meanings.Map = nil, map[saying]int32{}, nil // the steps' values give way to the runs'
	blank, hasBlanks := c.wordIndex[joined][""]
	for i, r := range runs {
		parts := make([]sample.WordID, len(r.steps))
		for n, s := range r.steps {
			parts[n] = s.event
		}
		// Steps without an event are the symbol ∅, unless each is all of its run: those are the empty word.
		if hasBlanks && len(parts) > 1 && slices.Contains(parts, blank) {
			c.spellings[blank].text, c.spellings[blank].kind = word.NoEvent, symbol
		}
		w := c.spell(spelling{text: strings.Clone(r.text), kind: joined, parts: parts, line: int32(r.line)})
		if !c.ListsRuns {
			r.text = marks[i]
		}
		if c.log.unweighted {
			r.weight = ""
		}
		c.record(w, w, &r.saying, r.line)
	}
	return c.Budget.Err()
}

const keepApart = "if they are different runs, name the columns that tell them apart, as in Options.Columns=id=A+B"

// order sorts the steps of a run by their times. It refuses times that start again, and warns of those that repeat or
// look like no times.
func (c *Collector) order(r *run) error {
	sorted, inOrder := r.steps, slices.IsSortedFunc(r.steps, byTime)
	if !inOrder {
		sorted = slices.SortedStableFunc(slices.Values(r.steps), byTime)
		restarts := sorted[0].time == sorted[1].time && !c.log.dated
		if restarts && c.Refusal == nil && !c.Named(dialect.ID, dialect.Event, dialect.Mark) && !c.Named(dialect.Time) {
			return text.Errorf(int(sorted[1].line), "the steps in %q repeat within the id %s: "+keepApart+", and if not, %s sorts them all the same",
				c.Name(dialect.Time), text.Excerpt(r.text), c.Advise(dialect.Time))
		}
		if !c.maySort(r, sorted[len(sorted)-1].time[0]-sorted[0].time[0]) {
			return nil
		}
	}
	for i := 1; i < len(sorted); i++ {
		if sorted[i].time == sorted[i-1].time && !c.Named(dialect.Time) {
			c.warnOfTimes(r, "repeat, and such events keep the order of the file; "+keepApart+", and if not, %[3]s confirms it")
			break
		}
	}
	r.steps = sorted
	return nil
}

// maySort decides whether to sort a run whose times do not ascend, given the span from the first to the last. It
// warns unless they count the steps or come from a clock.
func (c *Collector) maySort(r *run, span float64) bool {
	const halfADay = 12 * 60 * 60
	switch {
	case c.log.daily && span > halfADay:
		c.warnOfTimes(r, "may pass midnight, so the events keep the order of the file; with a column of dates, Options.Columns=time=A+%[1]s sorts them")
		return false
	case c.Named(dialect.Time):
	case c.Named(dialect.ID, dialect.Event, dialect.Mark):
		c.warnOfTimes(r, "do not ascend, and the events keep the order of the file; %[3]s sorts them")
		return false
	case !c.log.dated && span != float64(len(r.steps)-1):
		c.warnOfTimes(r, "do not ascend, and the events are sorted by them; %[3]s confirms it, and %[4]s keeps the order of the file")
	}
	return true
}

// warnOfTimes warns of a run. What it says may use the name of the column, the id, and the options with and without that column.
func (c *Collector) warnOfTimes(r *run, what string) {
	format := "within the id %[2]s the times in %[1]q " + what
	if !slices.Contains(c.warned, format) {
		c.warnOnce(r.line, format, c.Name(dialect.Time), text.Excerpt(r.text), c.Advise(dialect.Time), c.Without(dialect.Time))
	}
}

// marksOfRuns returns the label, score or class of each run: the one that its rows agree on, or their sum.
func (c *Collector) marksOfRuns() (marks []string, err error) {
	if c.Meanings.Sum && !c.ListsRuns {
		return c.sums()
	}
	var repeated []string // the marks that stand in every row of a run of several
	for _, r := range c.log.runs {
		mark, marked := "", 0
		for _, s := range r.steps {
			if s.value < 0 {
				continue
			}
			other := c.values[s.value].meant
			if mark != "" && other != mark && cell.Key(other) != cell.Key(mark) {
				return nil, text.Errorf(int(s.line), "the id %s has both %s and %s in %q, but the rows with one %q are one word, which takes one label or score: "+
					"Options.Labels=sum adds up rewards, and Options.Columns=id=A+B tells runs apart by two columns", text.Excerpt(r.text), text.Excerpt(mark), text.Excerpt(other), c.Name(dialect.Mark), c.Name(dialect.ID))
			}
			mark = cmp.Or(mark, other)
			marked++
		}
		if marked > 1 {
			repeated = append(repeated, cell.Key(mark))
		}
		marks = append(marks, mark)
	}
	name := c.Name(dialect.Mark)
	isConstant := len(slices.Compact(repeated)) == 1 && repeated[0] != "0"
	if isConstant && c.Meanings.Scale == cell.ByContent && cell.StepRewards.Has(text.Key(name)) {
		c.Warn(text.Errorf(c.log.runs[0].line, "%q is read as that of a whole run, but may be for each step; Options.Labels=sum adds it up, and Options.Labels=scores or costs confirms it", name))
	}
	return marks, nil
}

// sums adds up the scores of each run exactly, so that 0.1 + 0.2 ties with 0.3.
func (c *Collector) sums() (marks []string, err error) {
	c.scale = max(c.scale, cell.Scores)
	scores, err := c.scores()
	if err != nil {
		return nil, err
	}
	var exact []*big.Rat
	for i, score := range scores {
		if math.IsInf(score.Value, 0) {
			return nil, text.Errorf(c.values[i].line, "%s cannot be added up", text.Excerpt(score.Text))
		}
		exact = append(exact, score.Exact())
	}
	for _, r := range c.log.runs {
		sum := new(big.Rat)
		for _, s := range r.steps {
			if s.value >= 0 {
				sum.Add(sum, exact[s.value])
			}
		}
		decimals, _ := sum.FloatPrec()
		marks = append(marks, sum.FloatString(decimals))
	}
	c.log.summed = true
	return marks, nil
}
