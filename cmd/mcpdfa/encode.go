package main

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/mcpdfa/mcpdfa/encode"
	"github.com/mcpdfa/mcpdfa/sat"
)

func (a *app) encode() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "encode -k N SAMPLE",
		Short:   "Write a DIMACS formula that is satisfiable exactly when N states suffice",
		Example: "  mcpdfa encode -k 4 testdata/running-example.pref | cadical",
		Args:    arguments(1, 1),
	}
	in, out := a.inputFlags(cmd), a.outputFlags(cmd, []string{"dimacs"})
	var k int
	var formula formulaFlags
	statesFlag(cmd, &k, "the most states, `N`")
	formula.register(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		ctx := cmd.Context()
		if !cmd.Flags().Changed("max-states") {
			return usageError(cmd, errors.New("-k is required"))
		}
		breadth, memory, err := formula.values()
		if err = cmp.Or(err, checkStates(cmd, k), out.prepare(args[0])); err != nil {
			return err
		}
		s, err := in.read(ctx, args[0])
		if err != nil {
			return err
		}
		tree, err := s.Tree()
		if err != nil {
			return about(args[0], err)
		}
		a.status.set("encoding")
		var cnf sat.CNF
		encoder, err := encode.New(ctx, tree, encode.Options{Breadth: breadth, MaxMemory: memory})
		if err == nil {
			_, err = encoder.Encode(ctx, k, &cnf)
		}
		if errors.Is(err, encode.ErrTooLarge) {
			return fmt.Errorf("%w: solving this formula would need more than --max-memory %s", err, formula.memory)
		} else if err != nil {
			return err
		}
		vars, clauses := cnf.Size()
		return out.emit(map[string]render{"dimacs": cnf.WriteDIMACS, formatText: lines(plural(vars, "variable") + ", " + plural(clauses, "clause"))})
	}
	return cmd
}
