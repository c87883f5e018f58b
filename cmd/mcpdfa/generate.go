package main

import (
	"cmp"
	"errors"
	"io"

	"github.com/spf13/cobra"

	"github.com/mcpdfa/mcpdfa/generate"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// Defaults that depend on other flags.
const (
	automatonRanks           = 3
	automatonSymbols         = 2
	taskSymbols              = 8
	minSetSteps, maxSetSteps = 30, 80
)

type generateCommand struct {
	*command
	generate.Options
	shape            generate.Shape
	task             generate.TaskShape
	steps            []int
	model, saveModel string
	characteristic   bool
	sets             bool
	anyOrder         int
	log              string
}

func (a *app) generate() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "generate",
		Short: "Draw a seeded sample from a model, a random automaton or a random task",
		Example: `  mcpdfa generate --model testdata/models/garden.json --words 100 --comparisons 5 --noise 3
  mcpdfa generate --states 8 --ranks 4 --seed 7 --save-model truth.json -o sample.pref
  mcpdfa generate --goals 3 --traps 1 --steps 30,80 --idle-share 0.8 --forced --noise 0.05
  mcpdfa generate --sets --goals 3 --any-order 2 --traps 1 --irrelevant 6 --log log.csv -o answers.csv
  mcpdfa generate --model testdata/models/garden.json --characteristic`,
		Args: arguments(0, 0),
	}
	c := &generateCommand{command: a.command(cmd, sampleFormats)}
	c.inputFlag(&c.model, "model", "draw from the model in `FILE`")
	c.flags.IntVar(&c.shape.States, "states", 5, "states of the random automaton")
	c.flags.IntVar(&c.shape.Ranks, "ranks", 0, "its ranks (default 3, or fewer with fewer states)")
	c.flags.IntVar(&c.shape.Symbols, "alphabet-size", 0, "its symbols (default 2; for a task 8, or as many as it needs)")
	c.flags.IntVar(&c.task.Goals, "goals", 0, "draw from a task instead, with `N` goals to be met in order")
	c.flags.IntVar(&c.task.Traps, "traps", 0, "`N` symbols fail the task for good")
	c.flags.BoolVar(&c.sets, "sets", false, "the goals and traps are propositions, and each step is a set of them (default --steps 30,80)")
	c.flags.IntVar(&c.anyOrder, "any-order", 0, "with --sets: the first `N` goals may be met in any order")
	c.flags.IntVar(&c.Irrelevant, "irrelevant", 0, "with --sets or a model with guards: add `N` propositions that do not matter")
	c.flags.StringVar(&c.log, "log", "", "write runs of sets to `FILE`, with a column for each proposition; the answers are CSV, and name the runs by id")
	c.flags.StringVar(&c.saveModel, "save-model", "", "write the automaton to `FILE`, as JSON")
	c.flags.Uint64Var(&c.Seed, "seed", 1, "the same seed gives the same sample")
	c.flags.IntVar(&c.Words, "words", 100, "distinct words")
	c.flags.IntVar(&c.Comparisons, "comparisons", 5, "partners that each word draws")
	c.flags.Float64Var(&c.Stop, "stop", 0, "probability that a word stops growing (default: that of each symbol)")
	c.flags.IntVar(&c.MaxLength, "max-length", 0, "the longest word (default no limit)")
	c.flags.IntSliceVar(&c.steps, "steps", nil, "draw long runs of `MIN,MAX` steps, each with its own habits, the ranks about equally common")
	c.flags.Float64Var(&c.IdleShare, "idle-share", 0, "share of a run's steps that have the symbol idle, which changes no state")
	c.flags.BoolVar(&c.Forced, "forced", false, "answer only >: between equals a coin decides")
	c.flags.Float64Var(&c.BradleyTerry, "bradley-terry", 0, "forced choices in which the better of two neighbouring ranks wins with the log-odds `GAP`")
	c.flags.BoolVar(&c.StrictOnly, "strict-only", false, "keep only >")
	c.flags.BoolVar(&c.Labelled, "labelled", false, "label the words by a DFA instead of comparing them")
	c.flags.Float64Var(&c.Noise, "noise", 0, "below 1, the probability of a wrong answer; from 1 up, the number of wrong answers")
	c.flags.BoolVar(&c.characteristic, "characteristic", false, "build a small characteristic sample instead")
	return c.runs(c.checkFlags, c.setSteps, c.run)
}

func (c *generateCommand) checkFlags() error {
	var err error
	exclude := func(applies bool, reason string, flags ...string) {
		if applies && err == nil {
			err = c.refuse(reason, flags...)
		}
	}
	given := c.flags.Changed
	exclude(c.model != "", "with --model", "states", "ranks", "alphabet-size", "goals")
	exclude(given("goals"), "with --goals", "states", "ranks")
	exclude(!given("goals"), "without --goals", "traps", "sets")
	exclude(!c.sets, "without --sets", "any-order")
	exclude(c.sets, "with --sets", "alphabet-size", "stop", "max-length", "idle-share")
	exclude(c.characteristic, "with --characteristic", "irrelevant", "log")
	exclude(c.characteristic, "with --characteristic", "words", "comparisons", "stop", "max-length", "steps")
	exclude(c.characteristic, "with --characteristic", "strict-only", "labelled", "forced", "bradley-terry", "noise")
	exclude(given("steps"), "with --steps", "stop", "max-length")
	exclude(!given("steps"), "without --steps", "idle-share")
	exclude(c.Labelled && c.shape.Ranks != 2, "with --labelled", "ranks")
	exclude(c.Labelled, "with --labelled", "comparisons", "strict-only", "forced", "bradley-terry")
	exclude(c.StrictOnly, "with --strict-only", "forced", "bradley-terry")
	if given("bradley-terry") && c.BradleyTerry == 0 {
		return errors.New("--bradley-terry takes a positive number")
	}
	if c.log != "" {
		c.out.formats = []string{formatCSV}
	}
	return cmp.Or(err, c.prepare(), c.checkWritable("save-model", c.saveModel), c.checkWritable("log", c.log))
}

func (c *generateCommand) run() error {
	c.status.set("generating")
	m, err := await(c.ctx, c.automaton)
	if err != nil {
		return err
	}
	if c.IdleShare > 0 {
		m = generate.WithIdle(m)
	}
	if c.steps == nil && (c.sets || m.Guards != nil && (c.Irrelevant > 0 || c.log != "")) {
		c.MinSteps, c.MaxSteps = minSetSteps, maxSetSteps
	}
	s, err := await(c.ctx, func() (*sample.Sample, error) {
		if c.characteristic {
			return generate.Characteristic(m), nil
		}
		return generate.Sample(c.ctx, m, c.Options)
	})
	if err != nil {
		return err
	}
	if err := c.save(c.log, func(w io.Writer) error { return generate.WriteLog(w, s) }); err != nil {
		return err
	}
	if err := c.save(c.saveModel, (&pdfa.File{Model: m}).WriteJSON); err != nil {
		return err
	}
	if c.log != "" {
		return c.emit(func(w io.Writer) error { return generate.WriteAnswers(w, s) }, lines(c.sampleLines(s), symbolsLine(s)))
	}
	return c.emitSample(s)
}

func (c *generateCommand) automaton() (*pdfa.PDFA, error) {
	if c.model != "" {
		file, err := c.readModel(c.model)
		if err != nil {
			return nil, err
		}
		return file.Model, nil
	}
	if c.sets {
		return generate.SetTask(generate.SetTaskShape{Goals: c.task.Goals, AnyOrder: c.anyOrder, Traps: c.task.Traps})
	}
	if c.flags.Changed("goals") {
		c.task.Symbols = c.symbols(max(taskSymbols, c.task.Goals+c.task.Traps))
		return generate.Task(c.task, c.Seed)
	}
	c.shape.DFA = c.Labelled
	c.shape.Symbols = c.symbols(automatonSymbols)
	if !c.flags.Changed("ranks") {
		c.shape.Ranks = min(automatonRanks, c.shape.States)
	}
	return generate.Automaton(c.shape, c.Seed)
}

// symbols returns --alphabet-size, or the default if it was not given.
func (c *generateCommand) symbols(byDefault int) int {
	if c.flags.Changed("alphabet-size") {
		return c.shape.Symbols
	}
	return byDefault
}

func (c *generateCommand) setSteps() error {
	if c.steps == nil {
		return nil
	}
	if len(c.steps) != 1 && len(c.steps) != 2 || c.steps[len(c.steps)-1] < 1 {
		return errors.New("--steps takes a positive number, or the fewest and the most, as in 30,80")
	}
	c.MinSteps = c.steps[0]
	c.MaxSteps = c.steps[len(c.steps)-1]
	return nil
}
