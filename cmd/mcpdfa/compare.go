package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/mcpdfa/mcpdfa"
	"github.com/mcpdfa/mcpdfa/cmd/internal/plot"
	"github.com/mcpdfa/mcpdfa/cmd/internal/table"
	"github.com/mcpdfa/mcpdfa/internal/model/constraint"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/rpni"
	"github.com/mcpdfa/mcpdfa/sample"
)

// A sizeRow compares the sizes for one sample. A size of 0 is not known.
type sizeRow struct {
	File string `json:"file"`
	ending

	Comparisons int `json:"comparisons"` // or labels, or scores
	Words       int `json:"words"`
	Symbols     int `json:"symbols"`
	Classes     int `json:"classes"`

	RPNI       int     `json:"rpni_states,omitempty"`
	EDSM       int     `json:"edsm_states,omitempty"`
	Minimum    int     `json:"minimum,omitempty"`
	LowerBound int     `json:"lower_bound,omitempty"`
	UpperBound int     `json:"upper_bound,omitempty"`
	Ratio      float64 `json:"ratio,omitempty"` // RPNI to Minimum

	RPNISeconds  float64 `json:"rpni_seconds"`
	EDSMSeconds  float64 `json:"edsm_seconds"`
	SolveSeconds float64 `json:"solve_seconds"`

	Verified bool `json:"verified"` // every model of the row
	assumed
}

func (a *app) compare() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "compare SAMPLE...",
		Short: "Put the learners' sizes beside the minimum, for files or folders of samples",
		Long: `Put the learners' sizes beside the minimum, for files or folders of samples. Every
sample gets its row. With --summary, files whose names differ only in a last number
form a family, and each family gets a row. The exit code is 2 if any sample was
unreadable, else 3 if any was stopped, else 1 if any contradicts itself.`,
		Example: `  mcpdfa compare --timeout 10s --plot sizes.svg testdata/samples/garden-*
  mcpdfa compare --summary -o sizes.tex --plot plot.tex testdata/samples/wide-*`,
		Args: arguments(1, -1),
	}
	c := a.sampleCommand(cmd, tableFormats)
	c.timeout = timeout(time.Minute)
	c.engineFlags("time for each sample (0 for no limit)")
	c.flags.StringVar(&c.out.plot, "plot", "", "also draw the sizes to `FILE`: .svg, or .tex for pgfplots")
	summary := c.flags.Bool("summary", false, "give a row for each family of files, with means and standard deviations")
	return c.runs(c.listSamples, c.prepare, func() error {
		rows := c.compareAll()
		report := c.reportSizes
		if *summary {
			report = c.reportFamilies
		}
		if err := report(rows); err != nil {
			return err
		}
		return c.batchExit(each(rows, func(r sizeRow) ending { return r.ending }))
	})
}

func (c *command) compareAll() []sizeRow {
	rows := each(c.args, func(file string) sizeRow { return sizeRow{File: file, assumed: c.assumed()} })
	errs := c.eachSample(func(ctx context.Context, i int, s *sample.Sample, opts mcpdfa.Options) error {
		return rows[i].compare(ctx, s, opts)
	})
	for i, err := range errs {
		rows[i].record(err)
	}
	return rows
}

func (c *command) reportSizes(rows []sizeRow) error {
	t, notes := comparisonText(rows), c.assumed().notes()
	err := c.reportTable(tableReport{
		text: sequence(t.WriteText, lines(notes...)), latex: t.LaTeX(notes...), value: rows, csv: c.assumed().addColumn(comparisonCSV(rows)),
	})
	return errors.Join(err, c.savePlot(sizeChart(rows)))
}

// compare fills in the row for a sample. If ctx ends, it records the bounds.
func (r *sizeRow) compare(ctx context.Context, s *sample.Sample, opts mcpdfa.Options) error {
	r.Comparisons, r.Words, r.Symbols = constraint.Rows(s), len(s.Words), len(s.Alphabet)
	tree, err := s.Tree()
	if err != nil {
		return err
	}
	r.Classes = tree.Classes.Count
	var rpniErr, edsmErr error
	r.RPNI, r.RPNISeconds, rpniErr = timeLearner(ctx, rpni.Learn, tree, opts.MaxMemory)
	r.EDSM, r.EDSMSeconds, edsmErr = timeLearner(ctx, rpni.LearnEDSM, tree, opts.MaxMemory)
	if err := cmp.Or(rpniErr, edsmErr); err != nil {
		return err
	}
	start := time.Now()
	result, err := mcpdfa.Solve(ctx, s, opts)
	r.SolveSeconds = time.Since(start).Seconds()
	switch {
	case err == nil:
		return r.setBounds(result.LowerBound, result.Model.States())
	case isStop(err): // before the solver had a model, but a learner may have one
		return r.setBounds(1, 0)
	}
	return err
}

// setBounds takes the solver's bounds, and lowers the upper one to a learner's size where that is smaller.
func (r *sizeRow) setBounds(lower, upper int) error {
	for _, size := range []int{r.RPNI, r.EDSM} {
		if size > 0 && (upper == 0 || size < upper) {
			upper = size
		}
	}
	r.Status, r.LowerBound, r.UpperBound, r.Verified = rowStopped, lower, upper, upper > 0
	switch {
	case upper > 0 && upper < lower:
		return fmt.Errorf("%w: a learner's model is smaller than the lower bound", mcpdfa.ErrInternal)
	case upper == lower:
		r.Status, r.Minimum = rowMinimal, lower
		r.Ratio = float64(r.RPNI) / float64(r.Minimum)
	}
	return nil
}

type learner func(context.Context, *sample.Tree, rpni.Options) (*pdfa.PDFA, error)

// timeLearner returns the size of a learner's verified model, or 0 if it was stopped.
func timeLearner(ctx context.Context, learn learner, t *sample.Tree, maxMemory int64) (states int, seconds float64, err error) {
	start := time.Now()
	m, err := learn(ctx, t, rpni.Options{MaxMemory: maxMemory})
	seconds = time.Since(start).Seconds()
	switch {
	case isStop(err):
		return 0, seconds, nil
	case err != nil:
		return 0, seconds, err
	}
	return m.States(), seconds, checkLearnt(t.Sample, m)
}

// known prints a figure, or nothing for the zero that stands for "not known".
func known[T int | float64](format string, value T) string {
	if value == 0 {
		return ""
	}
	return fmt.Sprintf(format, value)
}

// sizeBounds spells a minimum or, if it is open, its bounds. An upper bound of 0 is not known.
func sizeBounds(lower, upper int) string {
	switch upper {
	case lower:
		return fmt.Sprint(lower)
	case 0:
		return fmt.Sprint("≥ ", lower)
	}
	return fmt.Sprintf("%d to %d", lower, upper)
}

func comparisonText(rows []sizeRow) table.Table {
	t := table.Table{{"sample", "comparisons", "words", "symbols", "classes", "rpni", "edsm", "minimum", "rpni/min",
		"rpni s", "edsm s", "solve s", "verified"}}
	for _, r := range rows {
		if r.Status == rowFailed || r.UpperBound == 0 {
			t.Add(r.File, r.describe(r.File))
			continue
		}
		t.Add(r.File, r.Comparisons, r.Words, r.Symbols, r.Classes,
			known("%d", r.RPNI), known("%d", r.EDSM), sizeBounds(r.LowerBound, r.UpperBound), known("%.2f", r.Ratio),
			seconds(r.RPNISeconds), seconds(r.EDSMSeconds), seconds(r.SolveSeconds), yesNo(r.Verified))
	}
	return t
}

func seconds(s float64) string { return fmt.Sprintf("%.4f", s) }

func comparisonCSV(rows []sizeRow) table.Table {
	t := table.Table{strings.Fields(`file status words classes rpni_states edsm_states minimum lower_bound upper_bound ratio
		rpni_seconds edsm_seconds solve_seconds verified error comparisons symbols`)}
	for _, r := range rows {
		t.Add(r.File, r.Status, r.Words, r.Classes, known("%d", r.RPNI), known("%d", r.EDSM), known("%d", r.Minimum),
			known("%d", r.LowerBound), known("%d", r.UpperBound), known("%.3f", r.Ratio),
			seconds(r.RPNISeconds), seconds(r.EDSMSeconds), seconds(r.SolveSeconds), r.Verified, r.Error, r.Comparisons, r.Symbols)
	}
	return t
}

func sizeChart(rows []sizeRow) plot.Chart {
	chart := plot.Chart{Title: "Learnt and minimum size", YLabel: "states", Series: []plot.Series{
		{Name: "the paper's learner"}, {Name: "evidence-driven"}, {Name: "minimum, or best found"}, {Name: "lower bound"},
	}}
	for _, r := range rows {
		chart.Categories = append(chart.Categories, filepath.Base(r.File))
		for i, size := range []int{r.RPNI, r.EDSM, r.UpperBound, r.LowerBound} {
			chart.Series[i].Values = append(chart.Series[i].Values, float64(size))
		}
	}
	return chart
}
