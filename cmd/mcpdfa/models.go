package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/mcpdfa/mcpdfa/pdfa"
)

// withModel makes a command run on the model that its first argument names.
func (a *app) withModel(cmd *cobra.Command, formats []string, run func(out *output, file *pdfa.File, rest []string) error) *cobra.Command {
	out := a.outputFlags(cmd, formats)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		inputs := args
		if cmd.Name() == "show" { // it may minimise a model in place
			inputs = nil
		}
		if err := out.prepare(inputs...); err != nil {
			return err
		}
		file, err := a.readModel(cmd.Context(), args[0])
		if err != nil {
			return err
		}
		return run(out, file, args[1:])
	}
	return cmd
}

func (a *app) show() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "show MODEL",
		Short: "Print, convert or draw a model",
		Example: `  mcpdfa show testdata/models/garden.json
  mcpdfa show --minimize -o garden.svg testdata/models/garden.json`,
		Args: arguments(1, 1),
	}
	minimize := cmd.Flags().Bool("minimize", false, "show the canonical PDFA: the smallest with the same preference")
	return a.withModel(cmd, modelFormats, func(out *output, file *pdfa.File, _ []string) error {
		if *minimize {
			file = &pdfa.File{Model: file.Model.Minimize()}
		}
		return out.emitModel(cmd.Context(), file, describe(file))
	})
}

type equivReport struct {
	Equivalent bool      `json:"equivalent"`
	Left       *[]string `json:"left,omitempty"`
	Right      *[]string `json:"right,omitempty"`
	First      string    `json:"first,omitempty"`
	Second     string    `json:"second,omitempty"`
}

func (a *app) equiv() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "equiv MODEL MODEL",
		Short:   "Decide whether two models have the same preference over all words",
		Example: "  mcpdfa solve --format json testdata/running-example.pref | mcpdfa equiv - testdata/models/running-example.json",
		Args:    arguments(2, 2),
	}
	return a.withModel(cmd, reportFormats, func(out *output, first *pdfa.File, rest []string) error {
		second, err := a.readModel(cmd.Context(), rest[0])
		if err != nil {
			return err
		}
		d, err := await(cmd.Context(), func() (*pdfa.Difference, error) { return pdfa.Distinguish(first.Model, second.Model) })
		if err != nil {
			return err
		}
		if d == nil {
			return report(out, lines("Equivalent: the models relate all words alike."), equivReport{Equivalent: true}, nil)
		}
		left, right := d.Alphabet.Format(d.Left), d.Alphabet.Format(d.Right)
		verdict := fmt.Sprintf("Different: the first model says %s %v %s, and the second says %[1]s %[4]v %[3]s.", left, d.First, right, d.Second)
		if d.First == d.Second && (first.Model.Accepting == nil || second.Model.Accepting == nil) {
			verdict = fmt.Sprintf("Different: the models put the same words together, but label %s differently.", left)
		} else if d.First == d.Second {
			verdict = "Different: one DFA accepts every word, and the other none."
		}
		r := equivReport{false, new(d.Alphabet.Names(d.Left)), new(d.Alphabet.Names(d.Right)), d.First.String(), d.Second.String()}
		return answer(false, report(out, lines(verdict), r, nil))
	})
}
