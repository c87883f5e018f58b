package main

// compare --summary groups the samples into families, and averages each family.
// Only samples whose minimum was proved count towards a mean. A stopped sample has
// no minimum, and its time is the limit, so averaging it in would give figures that
// depend on the limit. It is counted as open and listed with its bounds instead.

import (
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/mcpdfa/mcpdfa/cmd/internal/plot"
	"github.com/mcpdfa/mcpdfa/cmd/internal/table"
)

// A family is the samples in one folder whose file names differ only in a last number.
type family struct {
	Name    string `json:"family"`
	Samples int    `json:"samples"`
	Proved  int    `json:"proved"`
	Open    int    `json:"open"`
	Failed  int    `json:"failed"` // unreadable or contradictory

	Comparisons  *spread `json:"comparisons,omitempty"`
	Symbols      *spread `json:"symbols,omitempty"`
	RPNI         *spread `json:"rpni_states,omitempty"`
	EDSM         *spread `json:"edsm_states,omitempty"`
	Minimum      *spread `json:"minimum,omitempty"`
	Ratio        *spread `json:"ratio,omitempty"`
	RPNISeconds  *spread `json:"rpni_seconds,omitempty"`
	EDSMSeconds  *spread `json:"edsm_seconds,omitempty"`
	SolveSeconds *spread `json:"solve_seconds,omitempty"`

	SetApart []sizeRow `json:"set_apart,omitempty"` // the open and the failed samples
	assumed
}

// A spread describes one figure over the proved samples of a family.
type spread struct {
	Mean      float64  `json:"mean"`
	Deviation *float64 `json:"sd"` // the sample standard deviation, or nil for a single value
	Least     float64  `json:"min"`
	Greatest  float64  `json:"max"`
}

// spreadOf returns nil if there are no values.
func spreadOf(values []float64) *spread {
	if len(values) == 0 {
		return nil
	}
	s := &spread{Least: slices.Min(values), Greatest: slices.Max(values)}
	n := float64(len(values))
	var sum, squares float64
	for _, value := range values {
		sum += value
	}
	s.Mean = sum / n
	for _, value := range values {
		squares += (value - s.Mean) * (value - s.Mean)
	}
	if len(values) > 1 {
		s.Deviation = new(math.Sqrt(squares / (n - 1)))
	}
	return s
}

// text spells the mean and the standard deviation with so many decimals.
func (s *spread) text(decimals int) string {
	switch {
	case s == nil:
		return ""
	case s.Deviation == nil:
		return fmt.Sprintf("%.*f", decimals, s.Mean)
	}
	return fmt.Sprintf("%.*f ± %.*f", decimals, s.Mean, decimals, *s.Deviation)
}

// cells returns the mean, the standard deviation, the least and the greatest value for CSV.
func (s *spread) cells() []string {
	if s == nil {
		return make([]string, 4)
	}
	deviation := ""
	if s.Deviation != nil {
		deviation = fmt.Sprintf("%.4f", *s.Deviation)
	}
	return []string{fmt.Sprintf("%.4f", s.Mean), deviation, fmt.Sprintf("%.4f", s.Least), fmt.Sprintf("%.4f", s.Greatest)}
}

func newFamily(name string, rows []sizeRow) family {
	f := family{Name: name, Samples: len(rows), assumed: rows[0].assumed}
	var proved []sizeRow
	for _, r := range rows {
		if r.Status == rowMinimal {
			proved = append(proved, r)
		} else {
			f.SetApart = append(f.SetApart, r)
		}
		f.Open += count(r.Status == rowStopped)
	}
	f.Proved, f.Failed = len(proved), len(f.SetApart)-f.Open
	f.Comparisons = spreadOf(each(proved, func(r sizeRow) float64 { return float64(r.Comparisons) }))
	f.Symbols = spreadOf(each(proved, func(r sizeRow) float64 { return float64(r.Symbols) }))
	f.Minimum = spreadOf(each(proved, func(r sizeRow) float64 { return float64(r.Minimum) }))
	f.SolveSeconds = spreadOf(each(proved, func(r sizeRow) float64 { return r.SolveSeconds }))

	// A learner that ran out of memory has no size, even where the minimum was proved.
	learnt := slices.DeleteFunc(slices.Clone(proved), func(r sizeRow) bool { return r.RPNI == 0 })
	f.RPNI = spreadOf(each(learnt, func(r sizeRow) float64 { return float64(r.RPNI) }))
	f.Ratio = spreadOf(each(learnt, func(r sizeRow) float64 { return r.Ratio }))
	f.RPNISeconds = spreadOf(each(learnt, func(r sizeRow) float64 { return r.RPNISeconds }))
	learnt = slices.DeleteFunc(proved, func(r sizeRow) bool { return r.EDSM == 0 })
	f.EDSM = spreadOf(each(learnt, func(r sizeRow) float64 { return float64(r.EDSM) }))
	f.EDSMSeconds = spreadOf(each(learnt, func(r sizeRow) float64 { return r.EDSMSeconds }))
	return f
}

// A namePattern is the path of a file, divided around the last number in its name.
type namePattern struct {
	folder, before string
	number         string // "*", or empty if the name has no number
	after          string
	extension      string
}

func patternOf(path string) namePattern {
	folder, name := filepath.Split(filepath.Clean(path))
	p := namePattern{folder: folder, extension: filepath.Ext(name)}
	if strings.Trim(p.extension, ".0123456789") == "" { // as in sample.3
		p.extension = ""
	}
	p.before = strings.TrimSuffix(name, p.extension)
	if numbers := regexp.MustCompile(`[0-9]+`).FindAllStringIndex(p.before, -1); numbers != nil {
		last := numbers[len(numbers)-1]
		p.before, p.number, p.after = p.before[:last[0]], "*", p.before[last[1]:]
	}
	return p
}

// names returns ever longer names for a family, such as few, samples/few and testdata/samples/few-*.pref.
func (p namePattern) names() [3]string {
	short := p.before + p.number + p.after
	if p.after == "" {
		short = strings.TrimRight(p.before, "-_. ")
	}
	whole := p.folder + p.before + p.number + p.after + p.extension
	switch {
	case p.folder == "" && short == "":
		return [3]string{whole, whole, whole}
	case short == "":
		short = filepath.Base(p.folder)
		return [3]string{short, short, whole}
	}
	return [3]string{short, filepath.Join(filepath.Base(p.folder), short), whole}
}

// families groups the rows, in the order of each family's first file. A family
// gets the shortest of its names that no other family could have.
func families(rows []sizeRow) []family {
	var patterns []namePattern
	members, users := map[namePattern][]sizeRow{}, map[string]int{}
	for _, r := range rows {
		p := patternOf(r.File)
		if members[p] == nil {
			patterns = append(patterns, p)
			names := p.names()
			for _, name := range slices.Compact(names[:]) {
				users[name]++
			}
		}
		members[p] = append(members[p], r)
	}
	return each(patterns, func(p namePattern) family {
		names := p.names()
		i := 0
		for i < len(names)-1 && users[names[i]] > 1 {
			i++
		}
		return newFamily(names[i], members[p])
	})
}

func (c *command) reportFamilies(rows []sizeRow) error {
	all := families(rows)
	t := familyText(all)
	notes := append([]string{"Mean ± standard deviation over the proved samples."}, c.assumed().notes()...)
	if slices.ContainsFunc(all, func(f family) bool { return f.Failed > 0 }) {
		notes = append(notes, "A sample that is neither proved nor open is unreadable or contradictory.")
	}
	err := c.reportTable(tableReport{
		text: sequence(t.WriteText, lines(notes...), listSetApart(all)), latex: t.LaTeX(notes...),
		value: all, csv: c.assumed().addColumn(familyCSV(all)),
	})
	return errors.Join(err, c.savePlot(familyChart(all)))
}

func familyText(all []family) table.Table {
	t := table.Table{{"family", "samples", "proved", "open", "rpni", "edsm", "minimum", "rpni/min", "solve s"}}
	for _, f := range all {
		t.Add(f.Name, f.Samples, f.Proved, f.Open, f.RPNI.text(1), f.EDSM.text(1), f.Minimum.text(1), f.Ratio.text(2), f.SolveSeconds.text(4))
	}
	return t
}

// listSetApart renders the samples that are in no mean, or nothing if there are none.
func listSetApart(all []family) render {
	var t table.Table
	for _, f := range all {
		for _, r := range f.SetApart {
			why := r.describe(r.File)
			if r.Status == rowStopped && r.UpperBound > 0 {
				why = "open, with " + sizeBounds(r.LowerBound, r.UpperBound) + " states"
			}
			t.Add("  "+r.File, why)
		}
	}
	if t == nil {
		return lines()
	}
	return sequence(lines("", "Not averaged:"), t.WriteText)
}

func familyCSV(all []family) table.Table {
	header := []string{"family", "samples", "proved", "open", "failed"}
	for _, figure := range strings.Fields("comparisons symbols rpni_states edsm_states minimum ratio rpni_seconds edsm_seconds solve_seconds") {
		header = append(header, figure+"_mean", figure+"_sd", figure+"_min", figure+"_max")
	}
	t := table.Table{header}
	for _, f := range all {
		t.Add(f.Name, f.Samples, f.Proved, f.Open, f.Failed)
		for _, s := range []*spread{f.Comparisons, f.Symbols, f.RPNI, f.EDSM, f.Minimum, f.Ratio, f.RPNISeconds, f.EDSMSeconds, f.SolveSeconds} {
			t[len(t)-1] = append(t[len(t)-1], s.cells()...)
		}
	}
	return t
}

// familyChart shows each mean with a bar from the least to the greatest size.
func familyChart(all []family) plot.Chart {
	chart := plot.Chart{Title: "Mean size and its range, over the proved samples", YLabel: "states", Series: []plot.Series{
		{Name: "the paper's learner"}, {Name: "evidence-driven"}, {Name: "minimum"},
	}}
	for _, f := range all {
		chart.Categories = append(chart.Categories, f.Name)
		for i, s := range []*spread{f.RPNI, f.EDSM, f.Minimum} {
			if s == nil {
				s = &spread{} // a chart leaves out a value of 0
			}
			series := &chart.Series[i]
			series.Values = append(series.Values, s.Mean)
			series.Ranges = append(series.Ranges, plot.Range{Low: s.Least, High: s.Greatest})
		}
	}
	return chart
}
