package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/mcpdfa/mcpdfa"
	"github.com/mcpdfa/mcpdfa/internal/accuracy"
	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/model/constraint"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// mostResamples guards against a slip: all refits are kept, and each takes about as long as the fit.
const mostResamples = 1000

type fitCommand struct {
	*command
	order     *orderChoice
	seed      uint64
	folds     int
	resamples int
	testPath  string
	test      *sample.Sample
	fitted    *mcpdfa.Fitted
}

func (a *app) fit() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "fit SAMPLE",
		Short: "Find the PDFA that best explains answers of which some are wrong",
		Long: `Find the model that describes the sample in the fewest bits, counting both the model
and the answers that it breaks. If a few milestones describe it, print those too.
You need not know the size, the number of wrong answers, or whether people had to
choose between equally good words. The search ends by itself, and proves nothing.`,
		Example: `  mcpdfa generate --model testdata/models/garden.json --words 200 --comparisons 5 --noise 0.1 -o noisy.pref
  mcpdfa fit -o model.json noisy.pref
  mcpdfa fit --folds 2 --plot sizes.svg noisy.pref`,
		Args: arguments(1, 1),
	}
	c := &fitCommand{command: a.sampleCommand(cmd, modelFormats)}
	c.in.usesWeights = true
	c.order = c.orderFlag("")
	c.statesFlag("use at most `K` states")
	c.timeoutFlag("stop with the best model after this long")
	c.jobsFlag("cores to use (default all)")
	c.flags.Uint64Var(&c.seed, "seed", 1, "with -j 1, the same seed gives the same model")
	c.flags.IntVar(&c.folds, "folds", 0, "also report the accuracy on held-out runs, by `N`-fold cross-validation")
	c.flags.IntVar(&c.resamples, "resample", 0, "also refit on `N` resamples of the runs, and report how often they agree with the model")
	c.inputFlag(&c.testPath, "test", "also report the accuracy on the answers in `FILE`")
	c.flags.StringVar(&c.out.plot, "plot", "", "also draw errors and bits against size to `FILE`: .svg, or .tex for pgfplots")
	return c.runs(c.prepare, c.readSample, c.prepareTests, c.fitModel, c.run)
}

// prepareTests checks --folds and --resample, and reads --test, so that no mistake shows only after the work.
func (c *fitCommand) prepareTests() (err error) {
	if rows := constraint.Rows(c.sample); c.flags.Changed("folds") && (c.folds < 2 || c.folds > rows) {
		return fmt.Errorf("--folds is from 2 to the number of answers, %d", rows)
	}
	if c.flags.Changed("resample") && (c.resamples < 1 || c.resamples > mostResamples) {
		return fmt.Errorf("--resample is from 1 to %d", mostResamples)
	}
	if !c.flags.Changed("test") {
		return nil
	}
	if c.test, err = c.read(c.testPath); err == nil && !accuracy.Comparable(c.sample, c.test) {
		err = about(c.testPath, accuracy.ErrKinds)
	}
	return err
}

func (c *fitCommand) run() error {
	f := c.fitted
	r := newFitReport(c.sample, f)
	if c.order.kind != "" && c.order.kind != mcpdfa.LeastOrder {
		r.FewestRanks = new(!c.order.unproved)
	}
	stop := c.evaluate(f, r)
	if stop != nil && !isStop(stop) {
		return stop
	}
	if f.Cause != nil { // the verdict tells of it
		c.code, stop = exitStopped, nil
	}
	return cmp.Or(c.present(f, r), stop)
}

func (c *fitCommand) progress(what string) mcpdfa.FitOptions {
	opts := mcpdfa.FitOptions{MaxStates: c.opts.MaxStates, Seed: c.seed, Jobs: c.opts.Jobs, MaxMemory: c.opts.MaxMemory, Warn: c.warn}
	opts.Progress = func(best mcpdfa.FitSize) {
		c.status.set("%s: the best so far has %s and breaks %s", what, plural(best.States, "state"), formatWeight(best.Wrong))
	}
	return opts
}

// fitModel takes its share of the time, and leaves the rest to the folds and the refits.
func (c *fitCommand) fitModel() (err error) {
	share := c.timeout / timeout(c.folds+c.resamples+1)
	ctx, cancel := share.start(c.limited)
	defer cancel()
	c.fitted, err = mcpdfa.Fit(ctx, c.sample, c.progress("fitting"))
	if err != nil || c.order.kind == "" {
		return err
	}
	reordered, _, err := c.order.apply(ctx, c.fitted.Model)
	if err != nil {
		return err
	}
	return c.fitted.SetModel(reordered)
}

// evaluate adds to the report how far the model can be trusted. If a step was stopped, the error is why.
func (c *fitCommand) evaluate(f *mcpdfa.Fitted, r *fitReport) (stop error) {
	for _, step := range []func(*mcpdfa.Fitted, *fitReport) error{c.runTest, c.measureSupport, c.crossValidate, c.resample} {
		err := step(f, r)
		if errors.Is(err, context.DeadlineExceeded) { // a fit's share of the time
			err = errTimeout
		}
		if err != nil && !isStop(err) {
			return err
		}
		stop = cmp.Or(stop, err)
	}
	return stop
}

func (c *fitCommand) runTest(f *mcpdfa.Fitted, r *fitReport) error {
	if c.test == nil {
		return nil
	}
	a, err := f.Test(c.test)
	r.Test = newAccuracyReport(a, 0)
	return about(c.testPath, err)
}

// measureSupport takes milliseconds on usual samples, so even a fit that was stopped gets a moment for it.
func (c *fitCommand) measureSupport(f *mcpdfa.Fitted, r *fitReport) error {
	const moment = 500 * time.Millisecond
	ctx, cancel := pace.WithGrace(c.limited, moment)
	defer cancel()
	evidence, err := f.Evidence(ctx)
	if err == nil {
		r.addEvidence(f.Model, evidence)
	}
	return err
}

func (c *fitCommand) crossValidate(_ *mcpdfa.Fitted, r *fitReport) error {
	if c.folds == 0 {
		return nil
	}
	share := c.timeout / timeout(c.folds+c.resamples+1) * timeout(c.folds)
	ctx, cancel := share.start(c.limited)
	defer cancel()
	a, err := mcpdfa.CrossValidate(ctx, c.sample, c.folds, c.progress("cross-validating"))
	if a.Total > 0 || err == nil {
		r.Folds = newAccuracyReport(a, c.folds)
		r.Folds.Parts = foldReports(c.sample, c.folds, c.seed)
	}
	return err
}

func (c *fitCommand) resample(f *mcpdfa.Fitted, r *fitReport) error {
	if c.resamples == 0 {
		return nil
	}
	stability, err := f.Resample(c.limited, c.resamples, c.progress("resampling"))
	if stability != nil && len(stability.Refits) > 0 {
		r.addStability(f.Model, stability)
	}
	return err
}

func (c *fitCommand) present(f *mcpdfa.Fitted, r *fitReport) error {
	file, err := learnt(c.sample, f.Model, 1)
	if err != nil {
		return err
	}
	file.Result.Status = pdfa.Consistent
	file.Result.BrokenLines = rowLines(c.sample, f.Mistakes)
	file.Result.Thin = r.thin
	automaton := sequence(describe(file), r.supportTables())
	if f.Task != nil && f.Model.States() > listedTaskStates {
		automaton = sequence(lines(unlistedLines(f.Model)...), r.milestoneTable())
	}
	summary := sequence(lines(taskLines(f.Task, f.Model)...), lines(c.sampleLines(c.sample)), automaton, listMistakes(c.sample, errorRows(f)), lines(""))
	verdict := sequence(r.sizeTable(), r.raterTable(), lines(""), lines(r.verdict(f.Model)...), c.order.verdict(), lines(r.accuracies()...), lines(r.Resample.lines()...))
	c.out.modelJSON = r.withModel(file)
	err = c.emitJudged(file, summary, verdict)
	if c.out.plot != "" {
		err = errors.Join(err, c.savePlot(r.chart()))
	}
	return err
}
