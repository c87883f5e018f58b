package main

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/mcpdfa/mcpdfa"
	"github.com/mcpdfa/mcpdfa/cmd/internal/plot"
	"github.com/mcpdfa/mcpdfa/cmd/internal/table"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// The text should fit on a screen or two. The JSON has everything.
const (
	listedMistakes = 10
	listedRaters   = 20
	listedSymbols  = 14
)

func formatWeight(w float64) string { return strconv.FormatFloat(math.Round(100*w)/100, 'f', -1, 64) }

// percent never rounds a part up to all.
func percent(share float64) string {
	if share < 1 {
		return fmt.Sprintf("%.1f%%", min(100*share, 99.9))
	}
	return "100%"
}

func listMistakes(s *sample.Sample, rows []int) render {
	if len(rows) == 0 {
		return lines()
	}
	list := []string{"", "Answers that go against the model:"}
	for i, line := range rowLines(s, rows[:min(len(rows), listedMistakes)]) {
		list = append(list, fmt.Sprintf("  line %d: %s", line, spellRow(s, rows[i], listedSymbols)))
	}
	if len(rows) > listedMistakes {
		list = append(list, fmt.Sprintf("  and %d more; --format json has all their lines", len(rows)-listedMistakes))
	}
	return lines(list...)
}

func (r *fitReport) forced() bool { return r.Ties == mcpdfa.TiesForced }

func (r *fitReport) sizeTable() render {
	rows := table.Table{{"states", "errors", "mistakes", "coin tosses", "bits"}}
	for _, size := range r.Sizes {
		bits := fmt.Sprintf("%.0f", size.Bits)
		if size.Chosen {
			bits += "  (chosen)"
		}
		rows.Add(size.States, formatWeight(size.Errors), formatWeight(size.Mistakes), formatWeight(size.Tosses), bits)
	}
	rows.Add("no model", "", "", "", fmt.Sprintf("%.0f", r.Baseline))
	for i := 0; i < len(rows) && !r.forced(); i++ {
		rows[i] = slices.Delete(rows[i], 2, 4) // without tosses every error is a mistake
	}
	return rows.WriteText
}

func (r *fitReport) raterTable() render {
	if len(r.Raters) == 0 {
		return lines()
	}
	rows := table.Table{{"rater", "answers", "coin tosses", "agreement"}}
	for _, rater := range r.Raters {
		rows.Add(rater.Name, formatWeight(rater.Answers), formatWeight(rater.Tosses), rater.percent())
	}
	if hidden := len(r.Raters) - listedRaters; hidden > 1 { // those in the middle
		const first = 1 + listedRaters/2
		rows = slices.Replace(rows, first, first+hidden, []string{fmt.Sprintf("… %d more", hidden)})
	}
	return sequence(lines(""), rows.WriteText)
}

func (r *fitReport) verdict(m *pdfa.PDFA) (list []string) {
	if r.RatersDiffer != nil && *r.RatersDiffer {
		list = append(list, fmt.Sprintf("The raters differ by more than chance (p ≤ %.3f), so one model may blend their preferences. Try fitting them apart.", *r.RatersP))
	}
	if r.Ties != "" && r.Answers > 0 {
		list = append(list, r.reading())
	}
	if r.Strengths != nil && !r.Trivial {
		var ranks []string
		for rank, strength := range r.Strengths {
			ranks = append(ranks, fmt.Sprintf("%s %.1f", m.FormatRank(pdfa.Rank(rank)), strength))
		}
		list = append(list, "Strengths, in log odds: "+strings.Join(ranks, ", ")+".")
	}
	fitted := fmt.Sprintf("Fitted: %s. The model breaks %d of %s", plural(m.States(), "state"), r.Mistakes+r.Tosses, plural(r.Answers, "answer"))
	share := percent(r.Noise)
	if r.weighted {
		share += " by weight"
	}
	if r.forced() {
		fitted += fmt.Sprintf(": %d that choose between runs of one rank, and %d others", r.Tosses, r.Mistakes)
		share += " of the rest"
	}
	const trivial = "Nothing found beats a trivial model, which ignores the words. "
	switch {
	case !r.Trivial:
		list = append(list, fmt.Sprintf("%s (%s).", fitted, share))
	case r.Mistakes+r.Tosses == 0:
		list = append(list, fitted+".", trivial+"The answers cannot show whether any of them is wrong, so this model takes them all as right.")
	default:
		list = append(list, fitted+".", trivial+"The answers may be too few or too noisy, or follow a rule that the search did not find.")
	}
	if r.Stopped != "" {
		list = append(list, fmt.Sprintf("Stopped (%s): there may be a better model.", r.Stopped))
	}
	return list
}

func (r *fitReport) reading() string {
	ties, errors := "ties are answered as ties", "any answer is as likely to be wrong as another"
	switch r.Ties {
	case mcpdfa.TiesLeftOut:
		ties = "ties were left out"
	case mcpdfa.TiesForced:
		ties = "forced choices, in which a coin decides between equals"
	}
	if r.BradleyTerry {
		errors = "mistakes are likelier between close ranks (Bradley-Terry)"
	}
	return fmt.Sprintf("Reading: %s; %s.", ties, errors)
}

func (r *fitReport) accuracies() (list []string) {
	if r.Test != nil {
		list = r.Test.lines("on the test")
	}
	if r.Folds != nil {
		list = append(list, r.Folds.foldLines(r.runs)...)
	}
	return list
}

// fewRuns is the number of runs below which cross-validation gets a caution. With so few,
// the runs that a fold lacks often decide whether a goal is found. With more, they seldom do.
const fewRuns = 100

func (a *accuracyReport) foldLines(runs int) []string {
	if a.Answers == 0 {
		return []string{"There is no accuracy in cross-validation: the runs are too few to hold some out."}
	}
	list := a.lines(fmt.Sprintf("in %d-fold cross-validation, on held-out runs", cmp.Or(len(a.Parts), a.Folds)))
	if runs < fewRuns {
		list = append(list, fmt.Sprintf("With only %d runs this figure is rough, and it tends to be too low, since each fold lacks some of them.", runs))
	}
	return list
}

func (a *accuracyReport) lines(where string) []string {
	if a.Answers == 0 {
		return []string{fmt.Sprintf("There is no accuracy %s, since it has no answers.", where)}
	}
	list := []string{fmt.Sprintf("Accuracy %s: %s of %s (%s); always giving the commonest answer has %s.",
		where, formatWeight(a.Right), formatWeight(a.Answers), percent(*a.Accuracy), percent(*a.Commonest))}
	if a.Tied > 0 {
		list = append(list, tiesLine(a.Tied, *a.HalfTies))
	}
	return list
}

func tiesLine(tied, halfTies float64) string {
	return fmt.Sprintf("Strict answers that the model calls a tie: %s. Counting those as half, the accuracy is %s.", formatWeight(tied), percent(halfTies))
}

// chart counts the bits from their minimum, since a few of thousands decide.
func (r *fitReport) chart() plot.Chart {
	chart := plot.Chart{Title: "The best model found of each size", XLabel: "states", YLabel: "answers, or bits"}
	least := slices.MinFunc(r.Sizes, func(a, b sizeReport) int { return cmp.Compare(a.Bits, b.Bits) }).Bits
	largest := r.Sizes[len(r.Sizes)-1].States
	mistakes, bits := make([]float64, largest), make([]float64, largest)
	for _, size := range r.Sizes {
		mistakes[size.States-1], bits[size.States-1] = size.Mistakes, size.Bits-least+1
		if size.Chosen {
			chart.Chosen = size.States
		}
	}
	chart.Series = []plot.Series{{Name: "mistakes", Values: mistakes}, {Name: "1 + bits above the least", Values: bits}}
	return chart
}
