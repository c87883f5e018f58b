package main

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/mcpdfa/mcpdfa"
	"github.com/mcpdfa/mcpdfa/internal/accuracy"
	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/internal/model/constraint"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// A fitReport is what fit says beside the model. The text is made from it, so the JSON lacks nothing.
type fitReport struct {
	*mcpdfa.Task

	Answers      int         `json:"answers"`
	Ties         mcpdfa.Ties `json:"ties,omitempty"`
	BradleyTerry bool        `json:"bradley_terry"`
	Strengths    []float64   `json:"strengths,omitempty"`
	Mistakes     int         `json:"mistakes"`
	Tosses       int         `json:"coin_tosses"`
	Noise        float64     `json:"noise"`
	Trivial      bool        `json:"trivial"`
	Stopped      string      `json:"stopped,omitempty"`
	FewestRanks  *bool       `json:"fewest_ranks,omitempty"`

	Sizes    []sizeReport `json:"sizes"`
	Baseline float64      `json:"baseline_bits"`

	Test  *accuracyReport `json:"test,omitempty"`
	Folds *accuracyReport `json:"cross_validation,omitempty"`

	MilestoneSupport []milestoneReport `json:"milestone_support,omitempty"`
	Edges            []edgeReport      `json:"edges,omitzero"`
	Resample         *resampleReport   `json:"resample,omitempty"`

	Raters       []raterReport `json:"raters,omitempty"`
	RatersP      *float64      `json:"raters_p,omitempty"`
	RatersDiffer *bool         `json:"raters_differ,omitempty"`

	MistakeLines []int `json:"mistake_lines"` // the other broken lines are tosses

	MistakeIDs [][]string `json:"mistake_ids,omitempty"` // for each of those lines, if runs have ids

	runs     int
	weighted bool
	thin     []pdfa.Reason
}

type sizeReport struct {
	States   int     `json:"states"`
	Errors   float64 `json:"errors"`
	Mistakes float64 `json:"mistakes"`
	Tosses   float64 `json:"coin_tosses"`
	Bits     float64 `json:"bits"`
	Chosen   bool    `json:"chosen"`
}

type accuracyReport struct {
	Folds     int      `json:"folds,omitempty"`
	Answers   float64  `json:"answers"`
	Right     float64  `json:"right"`
	Tied      float64  `json:"tied"`
	Accuracy  *float64 `json:"accuracy"`
	HalfTies  *float64 `json:"accuracy_ties_half"`
	Commonest *float64 `json:"commonest_accuracy"`

	Parts []foldReport `json:"parts,omitempty"`
}

// A foldReport lets another learner be given the same fold. It trains on all other lines.
type foldReport struct {
	Test    []int `json:"test_lines"`
	LeftOut []int `json:"left_out_lines"`
}

// ratersLevel is the p-value up to which raters are said to differ.
const ratersLevel = 0.01

func newFitReport(s *sample.Sample, f *mcpdfa.Fitted) *fitReport {
	mistakes := errorRows(f)
	r := &fitReport{
		Task: f.Task, Answers: constraint.Rows(s), Ties: f.Ties, BradleyTerry: f.BradleyTerry, Strengths: f.Strengths,
		Mistakes: len(mistakes), Tosses: len(f.Tosses), Noise: f.ErrorRate,
		Trivial: f.Trivial, Baseline: f.Baseline, MistakeLines: rowLines(s, mistakes), Raters: each(f.Raters, newRaterReport), weighted: isWeighted(s),
		runs: len(accuracy.RunsOf(s).Words),
	}
	if s.IDs != nil {
		r.MistakeIDs = each(mistakes, func(row int) []string { return rowIDs(s, row) })
	}
	if f.Cause != nil {
		r.Stopped = f.Cause.Error()
	}
	for _, size := range f.Sizes {
		r.Sizes = append(r.Sizes, sizeReport{
			States: size.States, Errors: size.Wrong, Mistakes: max(size.Broken-size.Tosses, 0), Tosses: size.Tosses,
			Bits: size.Bits, Chosen: size.States == f.Model.States(),
		})
	}
	if len(f.Raters) > 1 {
		r.RatersP, r.RatersDiffer = new(f.RatersAlike), new(f.RatersAlike <= ratersLevel)
	}
	return r
}

func newAccuracyReport(a mcpdfa.Accuracy, folds int) *accuracyReport {
	return &accuracyReport{
		Folds: folds, Answers: a.Total, Right: a.Right, Tied: a.Tied,
		Accuracy: ratio(a.Right, a.Total), HalfTies: ratio(a.Right+a.Tied/2, a.Total), Commonest: ratio(a.Commonest, a.Total),
	}
}

func foldReports(s *sample.Sample, folds int, seed uint64) []foldReport {
	return each(accuracy.Folds(s, folds, seed), func(f accuracy.Fold) foldReport {
		return foldReport{rowLines(s, f.Test), rowLines(s, f.LeftOut)}
	})
}

// ratio is nil if there is no whole.
func ratio(part, whole float64) *float64 {
	if whole <= 0 {
		return nil
	}
	return new(part / whole)
}

// errorRows returns the broken rows that are no coin tosses.
func errorRows(f *mcpdfa.Fitted) []int {
	return slices.DeleteFunc(slices.Clone(f.Mistakes), func(row int) bool {
		_, tossed := slices.BinarySearch(f.Tosses, row)
		return tossed
	})
}

func rowLines(s *sample.Sample, rows []int) []int {
	numbers := make([]int, len(rows))
	for i, row := range rows {
		numbers[i] = s.Line(row)
		if s.Ratings != nil {
			numbers[i] = int(s.Ratings.Rows[row].Line)
		}
	}
	return numbers
}

// withModel renders the model file with the report as one more member, "fit".
func (r *fitReport) withModel(file *pdfa.File) render {
	return func(w io.Writer) error {
		var model strings.Builder
		if err := file.WriteJSON(&model); err != nil {
			return err
		}
		report, err := text.MarshalJSON(r, "  ")
		if err != nil {
			return err
		}
		members := strings.TrimSuffix(model.String(), "\n}\n")
		_, err = fmt.Fprintf(w, "%s,\n  \"fit\": %s\n}\n", members, strings.ReplaceAll(report, "\n", "\n  "))
		return err
	}
}

// A raterReport has no agreement if all the rater's answers are coin tosses.
type raterReport struct {
	mcpdfa.Rater
	Agreement *float64 `json:"agreement"`
}

func newRaterReport(r mcpdfa.Rater) raterReport {
	if r.Tosses >= r.Answers {
		return raterReport{Rater: r}
	}
	return raterReport{r, &r.Agreement}
}

func (r raterReport) percent() string {
	if r.Agreement == nil {
		return "none"
	}
	return percent(*r.Agreement)
}
