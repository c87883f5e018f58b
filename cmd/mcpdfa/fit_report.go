package main

import (
	"fmt"
	"math"
	"strconv"

	"github.com/mcpdfa/mcpdfa"
	"github.com/mcpdfa/mcpdfa/cmd/internal/plot"
	"github.com/mcpdfa/mcpdfa/cmd/internal/table"
	"github.com/mcpdfa/mcpdfa/internal/engine/fit"
	"github.com/mcpdfa/mcpdfa/sample"
)

func formatWeight(w float64) string { return strconv.FormatFloat(math.Round(100*w)/100, 'f', -1, 64) }

// percent never rounds a part up to all.
func percent(part, total float64) string {
	if part < total {
		return fmt.Sprintf("%.1f%%", min(100*part/total, 99.9))
	}
	return "100%"
}

// listMistakes returns the lines of some rows, and their text.
func listMistakes(s *sample.Sample, rows []int) (numbers []int, _ render) {
	const heading = "\nTaken for mistakes:"
	if s.Ratings == nil || len(rows) == 0 {
		return lineNumbers(s, rows), listEntries(s, heading, rows)
	}
	list := []string{heading}
	for _, i := range rows {
		row := s.Ratings.Rows[i]
		numbers = append(numbers, int(row.Line))
		list = append(list, fmt.Sprintf("  line %d: %s", row.Line, formatRating(s, row.Word, s.Ratings.Values[row.Value])))
	}
	return numbers, lines(list...)
}

func sizeTable(f *mcpdfa.Fitted) render {
	rows := table.Table{{"states", "errors", "bits"}}
	for _, size := range f.Sizes {
		bits := fmt.Sprintf("%.0f", size.Bits)
		if size.States == f.Model.States() {
			bits += "  (chosen)"
		}
		rows.Add(size.States, formatWeight(size.Wrong), bits)
	}
	rows.Add("no model", "", fmt.Sprintf("%.0f", f.Baseline))
	return rows.WriteText
}

func fitChart(f *mcpdfa.Fitted) plot.Chart {
	n := f.Sizes[len(f.Sizes)-1].States
	errors, bits := make([]float64, n), make([]float64, n)
	for _, size := range f.Sizes {
		errors[size.States-1], bits[size.States-1] = size.Wrong, size.Bits
	}
	return plot.Chart{
		Title: "The best model found of each size", XLabel: "states", YLabel: "errors, or bits",
		Series: []plot.Series{{Name: "errors", Values: errors}, {Name: "description in bits", Values: bits}},
	}
}

func fitVerdict(s *sample.Sample, f *mcpdfa.Fitted) (list []string) {
	fitted := fmt.Sprintf("Fitted: %s. The model breaks %d of %s", plural(f.Model.States(), "state"), len(f.Mistakes), plural(fit.Rows(s), "answer"))
	const trivial = "Nothing found beats a trivial model, which ignores the words. "
	switch {
	case !f.Trivial:
		list = append(list, fmt.Sprintf("%s, so about %s are wrong.", fitted, percent(f.Noise, 1)))
	case len(f.Mistakes) == 0:
		list = append(list, fitted+".", trivial+"The answers cannot show whether any of them is wrong, so this model takes them all as right.")
	default:
		list = append(list, fitted+".", trivial+"There are too few answers, or too many wrong ones, to trust any model.")
	}
	if f.Cause != nil {
		list = append(list, fmt.Sprintf("Stopped (%v): there may be a better model.", f.Cause))
	}
	return list
}

func accuracyLine(where string, a mcpdfa.Accuracy) string {
	if a.Total == 0 {
		return fmt.Sprintf("There is no accuracy %s, since it has no answers.", where)
	}
	return fmt.Sprintf("Accuracy %s: %s of %s (%s); always giving the commonest answer has %s.",
		where, formatWeight(a.Right), formatWeight(a.Total), percent(a.Right, a.Total), percent(a.Commonest, a.Total))
}
