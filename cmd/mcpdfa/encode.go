package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/mcpdfa/mcpdfa/encode"
	"github.com/mcpdfa/mcpdfa/sample"
	"github.com/mcpdfa/mcpdfa/sat"
)

type encodeCommand struct {
	*command
	cnf sat.CNF
}

func (a *app) encode() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "encode -k N SAMPLE",
		Short: "Write a DIMACS formula that is satisfiable exactly when N states suffice",
		Long: `Write a DIMACS formula that is satisfiable exactly when N states suffice. Comments at
its top say what the variables mean. The default formula is simplified by an analysis
of the sample; for a check that does not rely on that, use --formula plain.`,
		Example: "  mcpdfa encode -k 4 testdata/running-example.pref | cadical",
		Args:    arguments(1, 1),
	}
	c := &encodeCommand{command: a.sampleCommand(cmd, []string{"dimacs"})}
	c.statesFlag("the most states, `N`")
	c.formulaFlag("lean, bfs for breadth-first numbering, or plain for the definitions alone")
	return c.runs(c.checkFlags, c.prepare, c.readSample, c.run)
}

func (c *encodeCommand) checkFlags() error {
	if !c.flags.Changed("max-states") {
		return usageError(c.cmd, errors.New("-k is required"))
	}
	return nil
}

func (c *encodeCommand) run() error {
	c.status.set("encoding")
	legend, err := c.build(c.ctx, c.sample, c.opts.MaxStates)
	if errors.Is(err, encode.ErrTooLarge) {
		return fmt.Errorf("%w: solving this formula would need more than --max-memory %s", err, c.memory)
	} else if err != nil {
		return err
	}
	vars, clauses := c.cnf.Size()
	return c.emit(sequence(legend.Write, c.cnf.WriteDIMACS), lines(plural(vars, "variable")+", "+plural(clauses, "clause")))
}

func (c *encodeCommand) build(ctx context.Context, s *sample.Sample, k int) (*encode.Legend, error) {
	opts := encode.Options{Breadth: c.opts.BreadthFirst, MaxMemory: c.opts.MaxMemory}
	if c.opts.Plain {
		return encode.Plain(ctx, s, k, &c.cnf, opts)
	}
	tree, err := s.Tree()
	if err != nil {
		return nil, err
	}
	encoder, err := encode.New(ctx, tree, opts)
	if err != nil {
		return nil, err
	}
	f, err := encoder.Encode(ctx, k, &c.cnf)
	if err != nil {
		return nil, err
	}
	const advice = "so a solver's answer confirms nothing. For an independent check use --formula plain."
	if _, clauses := c.cnf.Size(); f.Refuted() {
		c.note("the analysis of the sample has already decided that %s%s. The formula is false on its face, %s", impossible(k), assuming(s), advice)
	} else if clauses == 0 {
		c.note("the analysis of the sample has already decided that there is a model. The formula is empty, %s", advice)
	}
	return f.Legend(), nil
}
