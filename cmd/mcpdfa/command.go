package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/mcpdfa/mcpdfa"
	"github.com/mcpdfa/mcpdfa/internal/base/memory"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
	"github.com/mcpdfa/mcpdfa/sat"
)

// A command has the flags and the steps that subcommands share.
type command struct {
	*app
	cmd   *cobra.Command
	flags *pflag.FlagSet

	in                      input
	out                     output
	opts                    mcpdfa.Options // complete after prepare
	solver, formula, memory string
	timeout                 timeout
	inputFlags              []*string

	// Known once it runs.
	args    []string
	inputs  []string        // the files that must not be written over
	batch   bool            // the arguments are many samples, of which each gets a row
	ctx     context.Context // ends on an interrupt
	limited context.Context // also ends at --timeout, which does not apply to writing
	sample  *sample.Sample
	models  []*pdfa.File
	code    exit // the exit code if no step fails
}

// command begins a command that writes its result in one of the formats, by default the first.
func (a *app) command(cmd *cobra.Command, formats []string) *command {
	c := &command{app: a, cmd: cmd, flags: cmd.Flags(), formula: "lean", memory: fmt.Sprint(mcpdfa.DefaultMaxMemory>>30, "GiB")}
	c.opts.Warn = a.warn
	c.out.formats = formats
	c.flags.StringVarP(&c.out.path, "output", "o", "", "write the result to `FILE`, in the format of its extension")
	if len(formats) > 1 {
		c.flags.StringVar(&c.out.format, "format", "", strings.Join(formats, ", ")+" (default "+formats[0]+")")
		c.out.offered = formats
		c.completeWith("format", func() []string { return c.out.offered })
	}
	return c
}

// otherFormats tells the help and the shell of the formats that apply in another mode of the command.
func (c *command) otherFormats(mode string, formats []string) {
	c.flags.Lookup("format").Usage += "; " + mode + " " + strings.Join(formats, ", ")
	for _, format := range formats {
		if !slices.Contains(c.out.offered, format) {
			c.out.offered = append(slices.Clip(c.out.offered), format)
		}
	}
}

// runs makes the command take the steps in order, until one fails.
func (c *command) runs(steps ...func() error) *cobra.Command {
	c.cmd.RunE = func(cmd *cobra.Command, args []string) error {
		limited, cancel := c.timeout.start(cmd.Context())
		defer cancel()
		c.args, c.inputs = args, slices.Clone(args)
		c.ctx, c.limited = cmd.Context(), limited
		for _, path := range c.inputFlags {
			c.inputs = append(c.inputs, *path)
		}
		for _, step := range steps {
			err := step()
			if errors.As(err, new(*sample.Contradiction)) && len(args) > 0 { // the message has line numbers, so it needs the file's name
				return about(args[0], err)
			} else if err != nil {
				return err
			}
		}
		return c.code
	}
	return c.cmd
}

// inputFlag adds a flag that names a file to be read.
func (c *command) inputFlag(path *string, name, usage string) {
	c.flags.StringVar(path, name, "", usage)
	c.inputFlags = append(c.inputFlags, path)
}

func (c *command) jobsFlag(usage string) { c.flags.IntVarP(&c.opts.Jobs, "jobs", "j", 0, usage) }
func (c *command) statesFlag(usage string) {
	c.flags.IntVarP(&c.opts.MaxStates, "max-states", "k", 0, usage)
}

func (c *command) timeoutFlag(usage string) {
	c.flags.Var(&c.timeout, "timeout", usage+", such as 30s or 10m")
}

var formulas = []string{"lean", "bfs", "plain"}

func (c *command) formulaFlag(usage string) {
	c.flags.StringVar(&c.formula, "formula", c.formula, usage)
	c.flags.Lookup("max-memory").Usage = "do not build a formula or table that needs more"
}

// engineFlags adds the flags of every command that solves exactly.
func (c *command) engineFlags(timeoutUsage string) {
	c.flags.StringVar((*string)(&c.opts.Engine), "engine", "", "auto, sat or search (default auto, or sat with --solver)")
	c.flags.StringVar(&c.solver, "solver", "", "SAT solver: embedded (default), gini, cadical, kissat, minisat, or a command that reads DIMACS")
	c.jobsFlag("cores to use; with 1 the result is the same every time (default all)")
	c.timeoutFlag(timeoutUsage)
	c.formulaFlag("SAT formula: lean, bfs for breadth-first numbering, or plain for the definitions alone, tried from k = 1")
	c.opts.Progress = c.status.solving
}

// prepare checks the shared flags, so that no mistake shows only after the work.
func (c *command) prepare() error {
	bytes, err := humanize.ParseBytes(c.memory)
	stdin := slices.Index(c.inputs, "-")
	switch {
	case stdin >= 0 && slices.Contains(c.inputs[stdin+1:], "-"):
		return errors.New("standard input can be read only once")
	case !slices.Contains(formulas, c.formula):
		return fmt.Errorf("unknown formula %q: use lean, bfs or plain", c.formula)
	case err != nil || bytes == 0 || bytes > math.MaxInt64:
		return fmt.Errorf("--max-memory %q: expected a size such as 500MB or 8GiB", c.memory)
	case c.flags.Changed("jobs") && (c.opts.Jobs < 1 || c.opts.Jobs > mcpdfa.JobLimit):
		return fmt.Errorf("--jobs is from 1 to %d", mcpdfa.JobLimit)
	case c.flags.Changed("max-states") && (c.opts.MaxStates < 1 || c.opts.MaxStates > mcpdfa.StateLimit):
		return fmt.Errorf("-k is from 1 to the limit of %d", mcpdfa.StateLimit)
	}
	c.opts.BreadthFirst = c.formula == "bfs"
	c.opts.Plain = c.formula == "plain"
	c.opts.MaxMemory = int64(bytes)
	if !c.flags.Changed("max-memory") {
		c.opts.MaxMemory = memory.Fitting(c.opts.MaxMemory)
	}
	c.in.MaxMemory = c.opts.MaxMemory
	if c.solver != "" {
		c.opts.Engine = cmp.Or(c.opts.Engine, mcpdfa.SAT)
	}
	if c.solver != "" && c.solver != "embedded" {
		c.listen() // or an early signal would leave the solver running
		c.opts.Solver, err = sat.External(c.solver)
	}
	return cmp.Or(err, c.opts.Validate(), c.prepareOutput())
}

// stopIf makes the exit code say that the result is that of a stopped run.
func (c *command) stopIf(stopped bool) {
	if stopped {
		c.code = exitStopped
	}
}

// refuse returns an error if one of the flags was given. The reason ends the message, as in "with
// --all".
func (c *command) refuse(reason string, flags ...string) error {
	for _, flag := range flags {
		if c.flags.Changed(flag) {
			return fmt.Errorf("--%s cannot be used %s", flag, reason)
		}
	}
	return nil
}

// A timeout is a duration, or a bare number of seconds. Zero means none.
type timeout time.Duration

func (t *timeout) Type() string { return "duration" }

func (t *timeout) String() string {
	if *t == 0 {
		return "0"
	}
	return time.Duration(*t).String()
}

func (t *timeout) Set(s string) error {
	d, err := time.ParseDuration(s)
	if err != nil {
		d, err = time.ParseDuration(s + "s")
	}
	if err != nil || d < 0 {
		return errors.New("expected a duration such as 500ms, 30s or 10m")
	}
	*t = timeout(d)
	return nil
}

func (t *timeout) start(ctx context.Context) (context.Context, context.CancelFunc) {
	if *t == 0 {
		return context.WithCancel(ctx)
	}
	return context.WithTimeoutCause(ctx, time.Duration(*t), errTimeout)
}
