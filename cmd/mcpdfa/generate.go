package main

import (
	"cmp"
	"errors"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/mcpdfa/mcpdfa/cmd/internal/outfile"
	"github.com/mcpdfa/mcpdfa/generate"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

type generateCommand struct {
	*app
	out *output
	generate.Options
	shape            generate.Shape
	model, saveModel string
	characteristic   bool
}

func (a *app) generate() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "generate",
		Short: "Draw a seeded sample from a model or from a random automaton",
		Example: `  mcpdfa generate --model testdata/models/garden.json --words 100 --comparisons 5 --noise 3
  mcpdfa generate --states 8 --ranks 4 --seed 7 --save-model truth.json -o sample.pref
  mcpdfa generate --model testdata/models/garden.json --characteristic`,
		Args: arguments(0, 0),
	}
	c, flags := &generateCommand{app: a, out: a.outputFlags(cmd, sampleFormats)}, cmd.Flags()
	flags.StringVar(&c.model, "model", "", "draw from the model in `FILE`")
	flags.IntVar(&c.shape.States, "states", 5, "states of the random automaton")
	flags.IntVar(&c.shape.Ranks, "ranks", 0, "its ranks (default 3, or fewer with fewer states)")
	flags.IntVar(&c.shape.Symbols, "alphabet-size", 2, "its symbols")
	flags.StringVar(&c.saveModel, "save-model", "", "write the automaton to `FILE`, as JSON")
	flags.Uint64Var(&c.Seed, "seed", 1, "the same seed gives the same sample")
	flags.IntVar(&c.Words, "words", 100, "distinct words")
	flags.IntVar(&c.Comparisons, "comparisons", 5, "partners that each word draws")
	flags.Float64Var(&c.Stop, "stop", 0, "probability that a word stops growing (default: that of each symbol)")
	flags.IntVar(&c.MaxLength, "max-length", 0, "the longest word (default no limit)")
	flags.BoolVar(&c.StrictOnly, "strict-only", false, "keep only >")
	flags.BoolVar(&c.Labelled, "labelled", false, "label the words by a DFA instead of comparing them")
	flags.Float64Var(&c.Noise, "noise", 0, "below 1, the probability of a wrong answer; from 1 up, the number of wrong answers")
	flags.BoolVar(&c.characteristic, "characteristic", false, "build a small characteristic sample instead")
	cmd.RunE = c.run
	return cmd
}

func (c *generateCommand) checkFlags(cmd *cobra.Command) (err error) {
	if c.model != "" {
		err = refuse(cmd, "with --model", "states", "ranks", "alphabet-size")
	}
	if c.characteristic {
		err = cmp.Or(err, refuse(cmd, "with --characteristic", "words", "comparisons", "stop", "max-length", "strict-only", "labelled", "noise"))
	}
	if c.Labelled && c.shape.Ranks != 2 {
		err = cmp.Or(err, refuse(cmd, "with --labelled", "ranks"))
	}
	if c.Labelled {
		err = cmp.Or(err, refuse(cmd, "with --labelled", "comparisons", "strict-only"))
	}
	if c.saveModel != "" && err == nil {
		if filepath.Clean(c.saveModel) == filepath.Clean(c.out.path) {
			return errors.New("--save-model and -o name the same file")
		}
		err = checkWritable(c.saveModel, []string{c.model})
	}
	return cmp.Or(err, c.out.prepare(c.model))
}

func (c *generateCommand) run(cmd *cobra.Command, _ []string) error {
	if err := c.checkFlags(cmd); err != nil {
		return err
	}
	c.status.set("generating")
	m, err := c.automaton(cmd)
	if err != nil {
		return err
	}
	var s *sample.Sample
	if c.characteristic {
		s, err = await(cmd.Context(), func() (*sample.Sample, error) { return generate.Characteristic(m), nil })
	} else {
		s, err = generate.Sample(cmd.Context(), m, c.Options)
	}
	if err == nil && c.saveModel != "" {
		err = outfile.Write(c.saveModel, (&pdfa.File{Model: m}).WriteJSON)
	}
	if err != nil {
		return err
	}
	return c.out.emitSample(s)
}

func (c *generateCommand) automaton(cmd *cobra.Command) (*pdfa.PDFA, error) {
	if c.model != "" {
		file, err := c.readModel(cmd.Context(), c.model)
		if err != nil {
			return nil, err
		}
		return file.Model, nil
	}
	if c.shape.DFA = c.Labelled; !cmd.Flags().Changed("ranks") {
		c.shape.Ranks = min(3, c.shape.States)
	}
	return await(cmd.Context(), func() (*pdfa.PDFA, error) { return generate.Automaton(c.shape, c.Seed) })
}
