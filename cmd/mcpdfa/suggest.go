package main

import (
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
	*command
	interactive bool
	oracle      string
	limit       int // on the questions of an interview
	batchFlags
}

func (a *app) suggest() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "suggest SAMPLE",
		Short: "Pick the next pair of words to ask about",
		Long: `Pick a pair of words to compare next: one on which the PDFAs of at most K
states that agree with the sample disagree with each other. If there is no such
pair, the sample identifies the automaton, and the exit code is 1.

With --interactive or --oracle, keep asking until then, and print the automaton.
Each answer is appended to SAMPLE at once, so you can quit and go on later. It
must be a .pref file; a line "alphabet: a b c" is enough. With --max-questions,
stop sooner, print the best model so far and exit with 3.

With --runs and --count, pick a batch of pairs among recorded runs instead, by id.
The answers may then be noisy or forced, or SAMPLE may be only a header.`,
		Example: `  mcpdfa suggest testdata/running-example.pref
  echo 'alphabet: d o t' > answers.pref
  mcpdfa suggest -k 6 --oracle testdata/models/garden.json answers.pref
  echo left,right,relation > answers.csv
  mcpdfa suggest answers.csv --runs testdata/errand/log.csv --count 10 --format csv`,
		Args: arguments(1, 1),
	}
	c := &suggestCommand{command: a.sampleCommand(cmd, reportFormats)}
	c.otherFormats("with --interactive or --oracle", modelFormats)
	c.engineFlags("give up on a question after this long")
	c.statesFlag("consider PDFAs of at most `K` states (default: the minimum plus one)")
	c.flags.BoolVar(&c.interactive, "interactive", false, "ask at the terminal until the automaton is identified, or you quit")
	c.inputFlag(&c.oracle, "oracle", "answer the questions from `MODEL` instead")
	c.flags.IntVar(&c.limit, "max-questions", 0, "stop after `N` more answers, and give the best model so far")
	c.flags.IntVar(&c.count, "count", 0, "pick `N` pairs among the recorded runs of --runs")
	c.flags.Uint64Var(&c.seed, "seed", 1, "with --count: another seed gives other pairs")
	c.flags.Float64Var(&c.noise, "noise", 0, "with --count and --oracle: the `SHARE` of its answers that are wrong")
	c.otherFormats("with --count", tableFormats)
	return c.runs(c.checkFlags, c.prepare, c.readSample, c.run)
}

func (c *suggestCommand) checkFlags() error {
	if c.flags.Changed("count") {
		return c.checkBatchFlags()
	}
	if err := c.refuse("without --count", "seed", "noise"); err != nil {
		return err
	}
	c.interactive = c.interactive || c.oracle != ""
	if c.interactive {
		c.out.formats = modelFormats
	}
	switch {
	case c.interactive && c.args[0] == "-":
		return errors.New("the answers are appended to the sample, so it must be a file")
	case !c.flags.Changed("max-questions"):
		c.limit = math.MaxInt
	case !c.interactive:
		return errors.New("--max-questions needs --interactive or --oracle")
	case c.limit < 0:
		return errors.New("--max-questions must not be negative")
	}
	return nil
}

func (c *suggestCommand) next(s *sample.Sample, skipped [][2]pdfa.Word) (*mcpdfa.Suggestion, error) {
	ctx, cancel := c.timeout.start(c.ctx)
	defer cancel()
	defer c.status.hide()
	return mcpdfa.SuggestExcept(ctx, s, c.opts, skipped)
}

// settled says why there is nothing to ask. Without -k it adds a warning, since the default limit on
// states may be too low.
func (c *suggestCommand) settled(q *mcpdfa.Suggestion) string {
	limit := plural(q.MaxStates, "state")
	if q.Model == nil {
		return fmt.Sprintf("Nothing to ask: no PDFA of at most %s agrees with the sample%s. Raise -k, or look for a wrong answer.", limit, assuming(c.sample))
	}
	verdict := fmt.Sprintf("Nothing to ask: all consistent PDFAs of at most %s are equivalent%s.", limit, assuming(c.sample))
	if c.opts.MaxStates == 0 {
		verdict += "\nLarger ones may differ. Give -k the most states that you think possible."
	}
	return verdict
}

func (c *suggestCommand) run() error {
	s := c.sample
	switch {
	case c.count > 0:
		return c.runBatch()
	case len(s.Alphabet) == 0:
		return about(c.args[0], errors.New(`there are no symbols to ask about: start the file with a line such as "alphabet: a b c"`))
	case c.interactive:
		return c.interview(c.args[0])
	}
	q, err := c.next(s, nil)
	if err != nil {
		return err
	}
	if !q.Ask {
		return answer(false, c.remark(c.settled(q)))
	}
	v := q.Votes
	return c.emit(
		lines(fmt.Sprintf(`{"left": %s, "right": %s}`, text.JSONList(s.Alphabet.Names(q.Left)), text.JSONList(s.Alphabet.Names(q.Right)))),
		lines(alphabetLine(s.Alphabet),
			fmt.Sprintf("Ask: %s ? %s", s.Alphabet.Format(q.Left), s.Alphabet.Format(q.Right)),
			fmt.Sprintf("Of %d PDFAs of at most %s that agree with the sample, %d say >, %d say <, %d say ~ and %d say |.",
				v[0]+v[1]+v[2]+v[3], plural(q.MaxStates, "state"), v[pdfa.Better], v[pdfa.Worse], v[pdfa.Indifferent], v[pdfa.Incomparable])))
}
