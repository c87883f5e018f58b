package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/mcpdfa/mcpdfa/pdfa"
)

func (a *app) show() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "show MODEL",
		Short: "Print, convert or draw a model",
		Example: `  mcpdfa show testdata/models/garden.json
  mcpdfa show --minimize -o garden.svg testdata/models/garden.json`,
		Args: arguments(1, 1),
	}
	c := a.command(cmd, modelFormats)
	minimize := c.flags.Bool("minimize", false, "show the canonical PDFA: the smallest with the same preference")
	order := c.flags.String("order", "", "`total`: put the ranks in a chain that keeps every preference, as rewards need")
	c.complete("order", []string{"total"})
	inPlace := func() error {
		if *order != "total" && c.flags.Changed("order") {
			return errors.New("without a sample --order can be only total")
		}
		c.inputs = nil // -o may name the model's own file
		return c.prepare()
	}
	return c.runs(inPlace, c.readModels(0), func() error {
		file := c.models[0]
		if total := file.Model.TotallyOrdered(); *order != "" && total != file.Model {
			file = &pdfa.File{Model: total} // what was known of the sample no longer holds
		}
		if *minimize {
			file = &pdfa.File{Model: file.Model.Minimize()}
		}
		return c.emitModel(file, describe(file))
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
	c := a.command(cmd, reportFormats)
	return c.runs(c.prepare, c.readModels(0), func() error {
		first, second := c.models[0].Model, c.models[1].Model
		d, err := await(c.ctx, func() (*pdfa.Difference, error) { return pdfa.Distinguish(first, second) })
		if err != nil {
			return err
		}
		if d == nil && (first.Guards == nil) != (second.Guards == nil) {
			const verdict = "Equivalent: the models relate alike all words over the alphabet of the one without guards."
			return c.report(lines(verdict), equivReport{Equivalent: true}, nil)
		}
		if d == nil {
			return c.report(lines("Equivalent: the models relate all words alike."), equivReport{Equivalent: true}, nil)
		}
		left, right := d.Alphabet.Format(d.Left), d.Alphabet.Format(d.Right)
		verdict := fmt.Sprintf("Different: the first model says %s %v %s, and the second says %[1]s %[4]v %[3]s.", left, d.First, right, d.Second)
		if d.First == d.Second && (first.Accepting == nil || second.Accepting == nil) {
			verdict = fmt.Sprintf("Different: the models put the same words together, but label %s differently.", left)
		} else if d.First == d.Second {
			verdict = "Different: one DFA accepts every word, and the other none."
		}
		r := equivReport{false, new(d.Alphabet.Names(d.Left)), new(d.Alphabet.Names(d.Right)), d.First.String(), d.Second.String()}
		return answer(false, c.report(lines(verdict), r, nil))
	})
}
