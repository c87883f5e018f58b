package dialect

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/reader/cell"
	"github.com/mcpdfa/mcpdfa/internal/reader/rows"
)

// A table that a release could read stays readable, although later releases know more names and
// roles. The earlier reading of a table uses none of those. If it differs from the present one,
// a warning names the option that gives it. If the present reading fails, the earlier one is used.

// The names in which early releases differ from package cell. They also knew no prefixes, ties or seeds.
const (
	laterNames         cell.Names = "inputs outputs ranking place frame tick turn stepid stepno seqno frameid clock timems elapsed"
	earlierPairStems   cell.Names = "word trace trajectory traj sequence seq segment string option item path response model"
	earlierTimeColumns cell.Names = "timetimestamp timestamp time step timestep position order stepindex eventindex starttimestamp starttime completetimestamp eventtime createdat datetime date ts t"
)

// earlierKey returns the key of a column as early releases saw it: empty if they did not know it.
func earlierKey(key string) string {
	if laterNames.Has(key) || cell.PrefixColumns.Has(key) || cell.TieColumns.Has(key) || cell.SeedColumns.Has(key) {
		return ""
	}
	return key
}

// Fallback returns the earlier reading of a file that was refused, or nil if it has none.
func (d *Dialect) Fallback(refusal error) *Dialect {
	isTable := d.Delimiter != 0 || d.Format == rows.JSON
	if d.earlier || d.given == nil || !isTable || d.Has(Proposition) {
		return nil
	}
	return d.given.sniffEarlier(refusal)
}

// sniffEarlier returns the earlier reading of a file, with a warning that says why it is used, or nil if there is none.
func (d Dialect) sniffEarlier(refusal error) *Dialect {
	if d.ByID || d.ListsRuns || errors.Is(refusal, pace.ErrMemory) {
		return nil
	}
	d.earlier, d.Refusal = true, refusal
	earlier, err := d.sniff()
	if err != nil {
		return nil
	}
	earlier.Warnings = append(earlier.Warnings, fmt.Errorf("the file is read as %s, since the first guess at its columns fails: %w", earlier, refusal))
	return earlier
}

// warnOfEarlierReading warns if the earlier reading has other words, answers, runs or orders of events.
// Package entry warns of prefixes and ties, since only the whole file shows whether they change anything.
func (h *header) warnOfEarlierReading() {
	if h.earlier || h.ByID || h.ListsRuns || h.Has(Proposition) {
		return
	}
	then := *h.Dialect
	then.earlier = true
	earlier, ok, _ := then.header(h.names, h.below[:min(len(h.below), headRows)]).assign()
	if !ok || earlier.Has(Answer) && h.Labels == "" && cell.All(earlier.cells(h.below, Answer), cell.IsNumber) { // they refused such answers
		return
	}
	var changed []Role
	var gained, lost []int
	for r := range Time + 1 {
		if !slices.Equal(earlier.Columns[r], h.Columns[r]) && h.matters(earlier, r) {
			changed = append(changed, r)
			gained = append(gained, slices.DeleteFunc(slices.Clone(h.Columns[r]), earlier.uses)...)
			lost = append(lost, slices.DeleteFunc(slices.Clone(earlier.Columns[r]), h.uses)...)
		}
	}
	if changed == nil {
		return
	}
	var facts []string
	if gained != nil {
		facts = append(facts, "uses "+h.quoted(gained))
	}
	if lost != nil {
		facts = append(facts, "passes over "+h.quoted(lost))
	}
	h.warnf(h.line(), "unlike early releases, this one %s; %s gives their reading, and %s confirms the guess",
		strings.Join(facts, " and "), h.advice(earlier, earlier.toAdvise(changed)...), h.advice(h.Layout, h.toAdvise(changed)...))
	h.warnedOf = slices.Concat(gained, lost)
}

// toAdvise returns the roles that an option must name to give this layout, where these have changed.
func (l *Layout) toAdvise(changed []Role) (named []Role) {
	isDetail := func(r Role) bool { return r == Time || r == ID && !slices.Contains(changed, Event) }
	for r := range Time + 1 {
		if isDetail(r) && slices.Contains(changed, r) && l.IsLog() || !all(changed, isDetail) && r < Time && l.Has(r) {
			named = append(named, r)
		}
	}
	return named
}

// matters reports whether the earlier columns of a role would give another sample.
func (h *header) matters(earlier Layout, r Role) bool {
	if !h.IsLog() || !earlier.IsLog() || r != ID && r != Time {
		return true
	}
	log := h.longerLog()
	if r == Time {
		return !h.Named(ID, Event, Mark) && log.reorders(log.timesIn(earlier.Columns[Time]))
	}
	ids := earlier.cells(log.below, ID)
	return conflicts(ids, log.ids) > 0 && conflicts(ids, log.cells(log.below, Mark)) == 0
}

// earlierTime gives a log the column of times that early releases took. They read no times of day.
func (h *header) earlierTime(l Layout) Layout {
	if given, _ := h.choice.place(func(string) int { return 0 }); h.choice.open || h.isComplete(given) {
		return l
	}
	timed := h.take(l, Time, earlierTimeColumns)
	if !h.Settled(Time) && slices.ContainsFunc(timed.cells(h.below, Time), isTimeOfDay) {
		return l
	}
	return timed
}

// wereWords reports whether the fallback takes a key such as trace for words although its values repeat. Early releases judged each JSON record alone.
func (h *header) wereWords(column int) bool {
	return h.Refusal != nil && h.Format == rows.JSON && !h.column(column).holdsIDs()
}
