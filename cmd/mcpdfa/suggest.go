package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/spf13/cobra"

	"github.com/mcpdfa/mcpdfa"
	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

type suggestCommand struct {
	*app
	in          *input
	out         *output
	engine      *engineFlags
	interactive bool
	oracle      string
	limit       int // on the questions of an interview
	opts        mcpdfa.Options
}

func (a *app) suggest() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "suggest SAMPLE",
		Short: "Pick the next pair of words to ask about",
		Long: `Pick a pair of short words to compare next: one on which the PDFAs of at most K
states that agree with the sample disagree with each other. If there is no such
pair, the sample identifies the automaton, and the exit code is 1.

With --interactive or --oracle, keep asking until then, and print the automaton.
Each answer is appended to SAMPLE at once, so you can quit and go on later. It
must be a .pref file; a line "alphabet: a b c" is enough. With --max-questions,
stop sooner, print the best model so far and exit with 3.`,
		Example: `  mcpdfa suggest testdata/running-example.pref
  echo 'alphabet: d o t' > answers.pref
  mcpdfa suggest -k 6 --oracle testdata/models/garden.json answers.pref`,
		Args: arguments(1, 1),
	}
	c := &suggestCommand{app: a, in: a.inputFlags(cmd), out: a.outputFlags(cmd, reportFormats)}
	c.engine = a.engineFlags(cmd, "give up on a question after this long", 0)
	statesFlag(cmd, &c.engine.MaxStates, "consider PDFAs of at most `K` states (default: the minimum plus one)")
	cmd.Flags().BoolVar(&c.interactive, "interactive", false, "ask at the terminal until the automaton is identified, or you quit")
	cmd.Flags().StringVar(&c.oracle, "oracle", "", "answer the questions from `MODEL` instead")
	cmd.Flags().IntVar(&c.limit, "max-questions", 0, "stop after `N` more answers, and give the best model so far")
	cmd.RunE = func(cmd *cobra.Command, args []string) (err error) {
		if c.opts, err = c.engine.options(); err != nil {
			return err
		}
		interview := c.interactive || c.oracle != ""
		switch {
		case !cmd.Flags().Changed("max-questions"):
			c.limit = math.MaxInt
		case !interview:
			return errors.New("--max-questions needs --interactive or --oracle")
		case c.limit < 0:
			return errors.New("--max-questions must not be negative")
		}
		if interview {
			c.out.formats = modelFormats
			return aboutSample(args[0], c.interview(cmd.Context(), args[0]))
		}
		return aboutSample(args[0], c.once(cmd.Context(), args[0]))
	}
	return cmd
}

func (c *suggestCommand) read(ctx context.Context, path string) (*sample.Sample, error) {
	if err := c.out.prepare(path, c.oracle); err != nil {
		return nil, err
	}
	s, err := c.in.read(ctx, path)
	if err == nil && len(s.Alphabet) == 0 {
		return nil, about(path, errors.New(`there are no symbols to ask about: start the file with a line such as "alphabet: a b c"`))
	}
	return s, err
}

func (c *suggestCommand) next(ctx context.Context, s *sample.Sample, skipped [][2]pdfa.Word) (*mcpdfa.Suggestion, error) {
	ctx, cancel := c.engine.timeout.start(ctx)
	defer cancel()
	defer c.status.hide()
	return mcpdfa.SuggestExcept(ctx, s, c.opts, skipped)
}

// settled says why there is nothing to ask. A limit that the user did not choose may well be too low.
func (c *suggestCommand) settled(q *mcpdfa.Suggestion) string {
	limit := plural(q.MaxStates, "state")
	if q.Model == nil {
		return fmt.Sprintf("Nothing to ask: no PDFA of at most %s agrees with the sample. Raise -k, or look for a wrong answer.", limit)
	}
	verdict := fmt.Sprintf("Nothing to ask: all consistent PDFAs of at most %s are equivalent.", limit)
	if c.opts.MaxStates == 0 {
		verdict += "\nLarger ones may differ. Give -k the most states that you think possible."
	}
	return verdict
}

func (c *suggestCommand) once(ctx context.Context, path string) error {
	s, err := c.read(ctx, path)
	if err != nil {
		return err
	}
	q, err := c.next(ctx, s, nil)
	if err != nil {
		return err
	}
	if !q.Ask {
		return cmp.Or(lines(c.settled(q))(c.aside(c.out)), error(exitNo))
	}
	v := q.Votes
	return c.out.emit(map[string]render{
		formatJSON: lines(fmt.Sprintf(`{"left": %s, "right": %s}`, text.JSONList(s.Alphabet.Names(q.Left)), text.JSONList(s.Alphabet.Names(q.Right)))),
		formatText: lines(alphabetLine(s.Alphabet),
			fmt.Sprintf("Ask: %s ? %s", s.Alphabet.Format(q.Left), s.Alphabet.Format(q.Right)),
			fmt.Sprintf("Of %d PDFAs of at most %s that agree with the sample, %d say >, %d say <, %d say ~ and %d say |.",
				v[0]+v[1]+v[2]+v[3], plural(q.MaxStates, "state"), v[pdfa.Better], v[pdfa.Worse], v[pdfa.Indifferent], v[pdfa.Incomparable])),
	})
}
