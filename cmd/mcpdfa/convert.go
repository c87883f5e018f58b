package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"
	"unsafe"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/mcpdfa/mcpdfa"
	"github.com/mcpdfa/mcpdfa/sample"
	"github.com/mcpdfa/mcpdfa/sample/format"
	"github.com/mcpdfa/mcpdfa/verify"
)

// emitSample writes a sample. Unless the user chose otherwise, scores, classes and
// weights go out as CSV, other labelled words as Abbadingo, and comparisons as .pref.
func (c *command) emitSample(s *sample.Sample) error {
	if s.Projected {
		c.note("the steps are cut down, so what follows from this sample holds only if %s", s.Assumption())
	} else if len(s.Idle) > 0 {
		c.note("the idle steps are left out, so what follows from this sample holds only if %s", s.Assumption())
	}
	form := format.Format(c.out.format)
	switch {
	case c.out.chosen:
	case s.Ratings != nil || isWeighted(s):
		form = format.CSV
	case s.Labelled:
		form = format.Abbadingo
	default:
		form = format.Pref
	}
	pref := form == format.Pref
	if isWeighted(s) && (pref || form == format.Abbadingo) {
		c.warn(errors.New("the weights are left out, since only csv, tsv and jsonl hold them"))
	}
	if s.Raters != nil && s.Labelled && (pref || form == format.Abbadingo) {
		c.warn(errors.New("the raters of labels are left out, since only csv, tsv and jsonl hold them"))
	}
	if pref && s.Labelled {
		c.note("a .pref file holds comparisons, so this is the compact reduction of the labels")
		s = s.ReduceCompact()
	} else if pref && s.Ratings != nil {
		c.note("a .pref file holds comparisons, so these stand for the scores or classes, whose names are left out")
	}
	result := func(w io.Writer) error { return format.Write(w, s, form) }
	return c.emit(result, lines(c.sampleLines(s), symbolsLine(s)))
}

// maxWritten is the most comparisons that a quadratic construction may give.
const maxWritten = 50_000_000

// collect makes a sample of comparisons between the words of s.
func (c *command) collect(ctx context.Context, s *sample.Sample, comparisons iter.Seq[sample.Comparison]) (*sample.Sample, error) {
	n := 0
	for range comparisons { // counted first, so that too many are refused before they take memory
		n++
		if n > maxWritten {
			return nil, fmt.Errorf("the result is over the limit of %d comparisons", maxWritten)
		}
		if n%1024 == 0 && ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
	}
	if bytes := int64(n) * int64(unsafe.Sizeof(sample.Comparison{})); bytes > c.opts.MaxMemory {
		return nil, fmt.Errorf("%w: %d comparisons need %s", mcpdfa.ErrMemory, n, humanize.IBytes(uint64(bytes)))
	}
	return await(ctx, func() (*sample.Sample, error) {
		collected := s.Blank()
		collected.Words, collected.Comparisons = s.Words, slices.AppendSeq(make([]sample.Comparison, 0, n), comparisons)
		return collected, nil
	})
}

func (a *app) convert() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "convert SAMPLE",
		Short: "Write a sample in another format",
		Example: `  mcpdfa convert testdata/inputs/spreadsheet.csv
  mcpdfa convert -o example.jsonl testdata/running-example.pref`,
		Args: arguments(1, 1),
	}
	c := a.sampleCommand(cmd, sampleFormats)
	c.in.usesWeights = true
	return c.runs(c.prepare, c.readSample, func() error { return c.emitSample(c.sample) })
}

func (a *app) closure() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "closure SAMPLE",
		Short:   "Write the paper's closure S°: the comparisons and all that follow from them",
		Example: "  mcpdfa closure testdata/running-example.pref",
		Args:    arguments(1, 1),
	}
	c := a.sampleCommand(cmd, sampleFormats)
	return c.runs(c.prepare, c.readSample, func() error {
		s := c.sample
		if s.Labelled {
			s = s.ReduceCompact()
		}
		c.status.set("closing the sample")
		s, err := c.collect(c.ctx, s, verify.NewClosure(s).All())
		if err != nil {
			return err
		}
		return c.emitSample(s)
	})
}
