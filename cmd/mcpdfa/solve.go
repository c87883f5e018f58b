package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/mcpdfa/mcpdfa"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/search"
)

type solveCommand struct {
	*command
	order       *orderChoice
	certificate *certificateFile
	all, stats  bool
	attempts    string // the file of --attempts
	limit       int
	shard       string
	part        search.Shard   // the value of --shard, parsed
	result      *mcpdfa.Result // once there is one
}

func (a *app) solve() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "solve SAMPLE",
		Short: "Find the smallest PDFA that agrees with a sample, and prove it minimal",
		Example: `  mcpdfa solve testdata/running-example.pref
  mcpdfa solve -k 3 testdata/running-example.pref
  mcpdfa solve --formula plain --stats --attempts k.csv testdata/running-example.pref
  mcpdfa solve --timeout 10m -o model.json testdata/samples/sparse-4.txt
  mcpdfa solve --max-errors 1 testdata/inputs/cycle.pref`,
		Args: arguments(1, 1),
	}
	c := &solveCommand{command: a.sampleCommand(cmd, modelFormats)}
	c.engineFlags("stop with the best model and bounds after this long")
	c.statesFlag("only decide whether `N` states suffice")
	c.order = c.orderFlag(mcpdfa.LeastOrder)
	c.certificate = c.certificateFlag("also write a proof of the lower bound to `FILE`, for verify --certificate; gzipped if it ends in .gz")
	c.flags.IntVar(&c.opts.MaxErrors, "max-errors", 0, "let the model break up to `E` comparisons")
	c.flags.BoolVar(&c.opts.FewestErrors, "fewest-errors", false, "with -k: break as few comparisons as possible")
	c.flags.BoolVar(&c.all, "all", false, "list every minimum PDFA")
	c.flags.IntVar(&c.limit, "limit", 0, "with --all: list at most `N`")
	c.flags.StringVar(&c.shard, "shard", "", "with -k: search only part `I/N`; -o then writes a record for combine")
	c.flags.BoolVar(&c.stats, "stats", false, "print the attempts, and which engine found the model and proved the bound, on standard error")
	c.flags.StringVar(&c.attempts, "attempts", "", "write a row for each attempt at a size to `FILE`: as CSV, or as JSON or LaTeX if it ends in .json or .tex")
	return c.runs(c.checkFlags, c.prepare, c.certificate.check, c.checkAttempts, c.readSample, c.order.check, c.run)
}

func (c *solveCommand) checkFlags() error {
	switch {
	case c.opts.FewestErrors && c.opts.MaxStates == 0:
		return errors.New("--fewest-errors needs -k")
	case c.flags.Changed("shard"):
		return c.checkShardFlags()
	case c.all && c.limit < 1 && c.flags.Changed("limit"):
		return errors.New("--limit must be at least 1")
	case c.all:
		c.out.formats = reportFormats
		return c.refuse("with --all", "max-errors", "fewest-errors")
	case c.opts.FewestErrors:
		return c.refuse("with --fewest-errors", "max-errors", "limit")
	}
	return c.refuse("without --all", "limit")
}

func (c *solveCommand) run() error {
	defer c.certificate.warnIfStale()
	err := c.solve()
	if c.result == nil {
		return err
	}
	c.printStats(c.result)
	return cmp.Or(c.saveAttempts(c.result), err)
}

func (c *solveCommand) solve() error {
	switch {
	case c.shard != "":
		return c.solveShard()
	case c.certificate.path != "":
		return c.solveCertified()
	case c.all:
		return c.solveAll()
	}
	r, err := mcpdfa.Solve(c.limited, c.sample, c.opts)
	if err != nil {
		return err
	}
	return c.present(r)
}

// settle applies --order to the models, which come from the library with the least order. It also
// records the result, and sets the exit code after a stop.
func (c *solveCommand) settle(r *mcpdfa.Result, others ...*pdfa.PDFA) (err error) {
	c.stopIf(r.Outcome == mcpdfa.Stopped)
	c.result = r
	if c.order.kind == mcpdfa.LeastOrder || r.Model == nil {
		return nil
	}
	r.Model, r.Broken, err = c.order.apply(c.limited, r.Model)
	for i := 0; i < len(others) && err == nil; i++ {
		others[i], _, err = c.order.apply(c.limited, others[i])
	}
	return err
}

func (c *solveCommand) present(r *mcpdfa.Result) error {
	if err := c.settle(r); err != nil {
		return err
	}
	head := c.sampleLines(c.sample)
	if r.Outcome == mcpdfa.Impossible {
		c.code = exitNo
		return c.remark(head, symbolsLine(c.sample), c.refusal(r))
	}
	file, err := learnt(c.sample.Without(r.Broken), r.Model, r.LowerBound)
	if err != nil {
		return err
	}
	file.Result.BrokenLines = each(r.Broken, c.sample.Line)
	if len(r.Broken) > c.opts.MaxErrors && r.Outcome == mcpdfa.Stopped {
		file.Result.Status = pdfa.Consistent
	}
	verdict := sequence(listEntries(c.sample, "Broken:", r.Broken), c.verdict(r))
	summary := sequence(lines(head), describe(file))
	if r.Outcome == mcpdfa.Stopped || len(r.Broken) > 0 {
		return c.emitJudged(file, summary, verdict)
	}
	return c.emitModel(file, sequence(summary, verdict))
}

func (c *solveCommand) solveAll() error {
	all, err := mcpdfa.SolveAll(c.limited, c.sample, c.limit, c.opts)
	if err != nil {
		return err
	}
	r := &all.Result
	if r.Outcome == mcpdfa.Impossible {
		return c.present(r)
	}
	if err := c.settle(r, all.Models...); err != nil {
		return err
	}
	if len(all.Models) == 0 {
		all.Models = append(all.Models, r.Model)
	}
	texts, objects := []render{lines(c.sampleLines(c.sample))}, []render{lines("[")}
	var file *pdfa.File
	for i, m := range all.Models {
		if file, err = learnt(c.sample, m, r.LowerBound); err != nil {
			return err
		}
		texts = append(texts, lines("", fmt.Sprintf("Model %d", i+1)), describe(file))
		objects = append(objects, arrayElement(file, ","))
	}
	objects[len(objects)-1] = arrayElement(file, "")
	verdict := sequence(c.verdict(r), lines(census(all, file)))
	if err := c.emit(sequence(sequence(objects...), lines("]")), sequence(sequence(texts...), lines(""), verdict)); err != nil {
		return err
	}
	return c.showVerdict(verdict)
}

// arrayElement renders a model as JSON, and then the comma if one is due.
func arrayElement(file *pdfa.File, comma string) render {
	return func(w io.Writer) error {
		var object strings.Builder
		err := file.WriteJSON(&object)
		return cmp.Or(err, lines(strings.TrimSpace(object.String())+comma)(w))
	}
}

func verifiedLine(count string) string {
	return fmt.Sprintf("Verified: the model agrees with the sample (%s).", count)
}

func impossible(k int) string {
	if k == 1 {
		return "1 state is impossible"
	}
	return fmt.Sprintf("%d states are impossible", k)
}

// within qualifies a claim about sizes by the errors that were allowed.
func within(errors int) string {
	if errors == 0 {
		return ""
	}
	return " with at most " + plural(errors, "error")
}

func (c *solveCommand) refusal(r *mcpdfa.Result) string {
	tolerance, assumed := within(c.opts.MaxErrors), assuming(c.sample)
	if r.LowerBound == 0 {
		return fmt.Sprintf("No: the sample contradicts itself so often that no model of any size exists%s%s.", tolerance, assumed)
	}
	return fmt.Sprintf("No: %s%s; at least %d are needed%s.", impossible(c.opts.MaxStates), tolerance, r.LowerBound, assumed)
}

func (c *solveCommand) verdict(r *mcpdfa.Result) render {
	verified := verifiedLine(given(c.sample))
	if len(r.Broken) > 0 {
		verified = fmt.Sprintf("Verified: the model breaks %d of %s.", len(r.Broken), entries(c.sample))
	}
	return sequence(c.order.verdict(), lines(verified, c.proved(r)))
}

// proved says what is proved about the size and the errors of a model.
func (c *solveCommand) proved(r *mcpdfa.Result) string {
	assumed := assuming(c.sample)
	states, allowed := r.Model.States(), c.opts.MaxErrors
	var fewest string
	if c.opts.FewestErrors {
		allowed = r.FewestErrors
		fewest = fmt.Sprintf(" Every model of at most %s breaks at least %d%s.", plural(c.opts.MaxStates, "state"), r.FewestErrors, assumed)
	} else if r.FewestErrors > 0 {
		fewest = fmt.Sprintf(" Every model of that size breaks at least %d.", r.FewestErrors)
	}
	var line string
	switch {
	case r.Outcome == mcpdfa.Stopped && c.opts.FewestErrors:
		line = fmt.Sprintf("Stopped (%v).%s", r.Cause, fewest)
	case r.Outcome == mcpdfa.Stopped && len(r.Broken) > allowed:
		line = fmt.Sprintf("Stopped (%v): no model%s was found; one would need at least %s%s.", r.Cause, within(allowed), plural(r.LowerBound, "state"), assumed)
	case r.Outcome == mcpdfa.Stopped:
		line = fmt.Sprintf("Stopped (%v): lower bound %d, upper bound %d%s%s.%s", r.Cause, r.LowerBound, states, within(allowed), assumed, fewest)
	case r.Outcome == mcpdfa.Sufficient:
		line = fmt.Sprintf("Yes: %d states suffice. The lower bound is %d%s, so there may be a smaller model.", states, r.LowerBound, assumed)
	case states == 1:
		line = fmt.Sprintf("Minimal: 1 state%s.%s", assumed, fewest)
	default:
		line = fmt.Sprintf("Minimal: %d states; %s%s%s.%s", states, impossible(states-1), within(allowed), assumed, fewest)
	}
	if r.Outcome == mcpdfa.Stopped {
		line += advice(c.sample, r)
	}
	return line + simplerAdvice(r)
}

// census says how many minimum models there are. The file last is the last of those listed.
func census(all *mcpdfa.Alternatives, last *pdfa.File) string {
	switch n := len(all.Models); {
	case all.Complete && n == 1 && last.HasGaps():
		return "There is one way to sort the sample's prefixes into that many states, but the sample leaves open what is marked with ?."
	case all.Complete && n == 1:
		return "The minimum is unique."
	case all.Complete:
		return fmt.Sprintf("The minimum is not unique: there are %d.", n)
	case all.Outcome == mcpdfa.Minimal:
		return fmt.Sprintf("The minimum is not unique: there are more than the %d listed.", n)
	case n > 1:
		return fmt.Sprintf("The minimum is not unique: there are at least %d.", n)
	}
	return "It is not known how many minimum models there are."
}
