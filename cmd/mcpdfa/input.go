package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime/debug"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/mcpdfa/mcpdfa"
	"github.com/mcpdfa/mcpdfa/internal/base/braces"
	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
	"github.com/mcpdfa/mcpdfa/sample/format"
)

// An input is what the flags say about reading samples.
type input struct {
	format.Options

	idle        []string
	usesWeights bool // if not, the user is told when a sample has some
}

// sampleCommand begins a command that reads samples.
func (a *app) sampleCommand(cmd *cobra.Command, formats []string) *command {
	c := a.command(cmd, formats)
	in, flags := &c.in, c.flags
	flags.StringVar((*string)(&in.Format), "input-format", "", "pref, csv, tsv, xlsx, json, jsonl, abbadingo, stamina, dfaminer, lists or trace (default: by content)")
	flags.StringVar((*string)(&in.Symbols), "symbols", "", "chars or words: each character is a symbol, or each space-separated name")
	flags.StringVar(&in.Separator, "separator", "", "the `TEXT` that stands between the symbols of a word, such as - or /")
	flags.StringVar(&in.Columns, "columns", "", "a table's LEFT,RIGHT,RELATION or CHOSEN,REJECTED or WORD,LABEL, by name or number, or roles as in word=A,score=B or id=A+B,rater=C")
	flags.StringVar(&in.Labels, "labels", "", "what answers or labels mean: paper, words, scores, costs, classes, sum, or a map such as 0=left,1=right,0.5=tie or good=4,poor=1")
	c.inputFlag(&in.Runs, "runs", "words are given by id, and `FILE` says which word each id stands for: a table of id and word, or an event log")
	flags.StringVar(&in.Encoding, "encoding", "", "the sample's text encoding, such as windows-1250 (default: by content)")
	flags.BoolVar(&in.Sets, "sets", false, "each step is a set of propositions, whose order does not count")
	flags.Var((*nameList)(&in.Propositions), "propositions", "the same, and assume that only these `NAMES` matter, as in coffee,mail; in a log they may name columns of 0 and 1")
	flags.StringArrayVar(&in.idle, "idle", nil, "assume that `SYMBOL` changes no state; repeatable")
	flags.StringVar(&c.memory, "max-memory", c.memory, "do not read a sample that needs more")
	in.Warn = a.warn
	in.Explain = func(how string) { a.readAs.CompareAndSwap(nil, &how) }
	return c
}

// A nameList is a flag that takes names with commas between them, and may be repeated.
type nameList []string

func (l *nameList) Set(value string) error {
	names, ok := braces.Parse("{" + text.Compose(value) + "}")
	if !ok || len(names) == 0 {
		return errors.New("expected names with commas between them")
	}
	*l = nameList(pdfa.NewAlphabet(append(*l, names...)...))
	return nil
}

func (l *nameList) String() string {
	set := braces.Format(*l)
	return set[1 : len(set)-1]
}

func (*nameList) Type() string { return "names" }

// readSample reads the first argument.
func (c *command) readSample() (err error) {
	c.sample, err = c.read(c.args[0])
	return err
}

const (
	leastHeap        = 32 << 20        // with a lower limit the garbage collector would run all the time
	leastReadingTime = time.Second / 4 // so that a tiny --timeout still gives a small sample its first model
)

func (c *command) read(path string) (*sample.Sample, error) {
	// By default Go lets the heap grow to twice the live data, which would exceed --max-memory. So give
	// the garbage collector a limit a little below it, unless GOMEMLIMIT is lower still.
	debug.SetMemoryLimit(min(debug.SetMemoryLimit(-1), max(c.opts.MaxMemory/8*7, leastHeap)))
	var limit timeout
	if c.flags.Changed("timeout") && c.timeout > 0 {
		limit = max(c.timeout, timeout(leastReadingTime))
	}
	ctx, cancel := limit.start(c.ctx)
	defer cancel()
	s, err := await(ctx, func() (*sample.Sample, error) {
		if path != "-" {
			return c.readPath(path)
		}
		s, err := format.Read(os.Stdin, c.in.Options)
		return s, about(path, err)
	})
	switch {
	case errors.Is(err, mcpdfa.ErrMemory):
		return nil, fmt.Errorf("%w; --max-memory raises the limit", err)
	case errors.Is(err, errTimeout):
		return nil, about(path, fmt.Errorf("%w while reading", err))
	case err != nil:
		return nil, err
	case !c.in.usesWeights && isWeighted(s):
		c.warn(about(path, fmt.Errorf("the weights are not used by %s, so each row counts once", c.cmd.Name())))
	}
	return c.withIdle(s, path)
}

// readPath reads a sample from a file. A test sample may well lack one of the --propositions.
// It is then read with all that it has, and the model's guards pick those that count.
func (c *command) readPath(path string) (*sample.Sample, error) {
	s, err := format.ReadFile(path, c.in.Options)
	if isTest := c.sample != nil; isTest && errors.Is(err, sample.ErrNoProposition) {
		all := c.in.Options
		all.Sets, all.Propositions = true, nil
		return format.ReadFile(path, all)
	}
	return s, err
}

func isWeighted(s *sample.Sample) bool {
	return slices.ContainsFunc(s.Weights, func(weight float64) bool { return weight != 1 })
}

// readModels returns the step that reads the arguments from the given one on.
func (c *command) readModels(first int) func() error {
	return func() error {
		for _, path := range c.args[first:] {
			file, err := c.readModel(path)
			if err != nil {
				return err
			}
			c.models = append(c.models, file)
		}
		return nil
	}
}

func (c *command) readModel(path string) (*pdfa.File, error) {
	if path != "-" {
		return await(c.ctx, func() (*pdfa.File, error) { return pdfa.ReadFile(path, c.warn) })
	}
	return readFile(c, path, func(file *os.File) (*pdfa.File, error) { return pdfa.Read(file, c.warn) })
}

// readFile reads a file, or standard input for -, and puts its name before any error.
func readFile[T any](c *command, path string, read func(*os.File) (T, error)) (T, error) {
	value, err := await(c.ctx, func() (none T, err error) {
		if path == "-" {
			return read(os.Stdin)
		}
		file, err := os.Open(path)
		if err != nil {
			return none, errors.Unwrap(err) // without the name
		}
		defer file.Close()
		return read(file)
	})
	return value, about(path, err)
}

// about puts a file's name before an error.
func about(path string, err error) error {
	if path == "-" {
		path = "standard input"
	}
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}

// await runs a call that cannot be cancelled, and returns early if ctx ends. The call then goes on in
// the background, until it finishes or the process exits.
func await[T any](ctx context.Context, read func() (T, error)) (none T, err error) {
	var value T
	done := make(chan error, 1)
	go func() {
		var err error
		value, err = read()
		done <- err
	}()
	select {
	case err := <-done:
		return value, err
	case <-ctx.Done():
		return none, context.Cause(ctx)
	}
}

// asFlags rewrites a message of the readers, which names their Options, in terms of the flags that set them.
func asFlags(message string) string {
	for _, option := range [][2]string{
		{"Format", "input-format"}, {"Symbols", "symbols"}, {"Separator", "separator"},
		{"Columns", "columns"}, {"Labels", "labels"}, {"Encoding", "encoding"}, {"Runs", "runs"},
		{"Sets", "sets"}, {"Propositions", "propositions"},
	} {
		field, flag := "Options."+option[0], "--"+option[1]
		message = strings.ReplaceAll(message, field+"=", flag+" ")
		message = strings.ReplaceAll(message, field, flag)
	}
	return message
}

// withIdle applies --idle to a sample that was read from path. A symbol that the sample lacks is
// probably misspelt, so that is an error. But one of many samples gets only a warning, and a test
// sample may lack it.
func (c *command) withIdle(s *sample.Sample, path string) (*sample.Sample, error) {
	var names []string
	for _, name := range c.in.idle {
		name = text.Compose(name) // as the readers spell it
		if _, known := s.Symbol(name); known {
			names = append(names, name)
			continue
		}
		absent := about(path, fmt.Errorf("--idle %s is not among the sample's symbols: %s", text.Excerpt(name), firstSymbols(s.Alphabet)))
		if c.batch {
			c.warn(absent)
		} else if c.sample == nil { // this is the main sample, and not that of --test
			return nil, absent
		}
	}
	if len(names) == 0 {
		return s, nil
	}
	return s.WithIdle(names...)
}

func firstSymbols(alphabet pdfa.Alphabet) string {
	if len(alphabet) > shownSymbols {
		return firstSymbols(alphabet[:shownSymbols]) + " …"
	}
	return strings.Join(symbolNames(alphabet), " ")
}
