package main

import (
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/mcpdfa/mcpdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

type reduceCommand struct {
	*command
	compact, check bool
	random         int
	seed           uint64
}

func (a *app) reduce() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "reduce LABELLED...",
		Short: "Turn labelled words into comparisons by the paper's reduction, or validate it",
		Long: `Turn labelled words into comparisons by the paper's reduction. With --check, test
Theorem 1 instead: the smallest DFA of the words and the smallest PDFA of their
reduction have the same size. It then takes files and folders, and each sample gets
a row, with the bounds so far if it is stopped.`,
		Example: `  mcpdfa reduce testdata/inputs/stamina.txt
  mcpdfa reduce --check testdata/inputs/stamina.txt
  mcpdfa reduce --check --timeout 10s -o theorem.tex testdata/inputs/stamina.txt testdata/inputs/dfaminer.json
  mcpdfa reduce --check --random 20 --seed 1`,
		Args: arguments(0, -1),
	}
	c := &reduceCommand{command: a.sampleCommand(cmd, sampleFormats)}
	c.engineFlags("with --check: time for each file, or for all of --random")
	c.otherFormats("with --check", tableFormats)
	c.flags.BoolVar(&c.compact, "compact", false, "the linear reduction, which has the same closure as the paper's quadratic one")
	c.flags.BoolVar(&c.check, "check", false, "validate Theorem 1: solve the sample as a DFA and its reduction as a PDFA")
	c.flags.IntVar(&c.random, "random", 0, "validate it on `N` generated samples instead of a file")
	c.flags.Uint64Var(&c.seed, "seed", 1, "with --random: the same seed gives the same samples")
	return c.runs(c.checkFlags, c.prepare, c.run)
}

func (c *reduceCommand) checkFlags() error {
	switch {
	case c.random < 0 || (c.random > 0) == (len(c.args) > 0):
		return usageError(c.cmd, errors.New("give either a labelled sample or --random N"))
	case c.random > 0 && len(c.in.idle) > 0:
		return c.refuse("with --random", "idle")
	case c.random > 0 || c.check:
		c.out.formats = tableFormats
	case len(c.args) > 1:
		return usageError(c.cmd, fmt.Errorf("unexpected argument %q: only --check takes several samples", c.args[1]))
	}
	if c.check && c.random == 0 && (len(c.args) > 1 || isFolder(c.args[0])) {
		return c.listSamples()
	}
	return nil
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

func (c *reduceCommand) run() error {
	switch {
	case c.random > 0:
		return c.checkRandom()
	case c.batch:
		return c.checkFiles()
	case c.check:
		return c.checkFile(c.args[0])
	}
	s, err := c.read(c.args[0])
	if err != nil {
		return err
	}
	if err := checkReducible(c.args[0], s); err != nil {
		return err
	}
	if c.compact {
		return c.emitSample(s.ReduceCompact())
	}
	if s, err = c.collect(c.limited, s, s.Reduction()); err != nil {
		return fmt.Errorf("%w: --compact gives a linear reduction", err)
	}
	return c.emitSample(s)
}

// checkReducible refuses a sample to which the reduction does not apply.
func checkReducible(path string, s *sample.Sample) error {
	switch {
	case !s.Labelled:
		return about(path, errors.New("the sample has comparisons, scores or classes, and the reduction starts from labelled words"))
	case !s.HasBothLabels():
		return about(path, fmt.Errorf("Theorem 1 does not apply: %w; with one label, one state is enough", mcpdfa.ErrOneLabel)) //nolint:staticcheck // a name
	}
	return nil
}
