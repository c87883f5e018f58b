package main

// The commands compare and reduce --check work on many samples at once, and give
// each a row. A sample that is unreadable, or too hard for the time limit, does
// not end the run: its row says what happened, and the exit code tells of the worst.

import (
	"cmp"
	"context"
	"errors"
	"runtime"
	"strings"

	"github.com/mcpdfa/mcpdfa"
	"github.com/mcpdfa/mcpdfa/cmd/internal/folder"
	"github.com/mcpdfa/mcpdfa/cmd/internal/table"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// A rowStatus says how the work on one sample ended.
type rowStatus string

const (
	rowMinimal       rowStatus = "minimal"
	rowStopped       rowStatus = "stopped"
	rowContradictory rowStatus = "contradictory"
	rowFailed        rowStatus = "error"
)

// An ending is the part of a row that says how the work ended.
type ending struct {
	Status rowStatus `json:"status"`
	Error  string    `json:"error,omitempty"`
}

// record notes the error that the work on a sample ended with, if there is one.
func (e *ending) record(err error) {
	switch {
	case err == nil:
	case isStop(err):
		e.Status = rowStopped
	case errors.As(err, new(*sample.Contradiction)):
		e.Status, e.Error = rowContradictory, err.Error()
	default:
		e.Status, e.Error = rowFailed, asFlags(err.Error())
	}
}

// describe returns the text for a row that has no figures.
func (e ending) describe(file string) string {
	if e.Status == rowFailed {
		return "error: " + strings.TrimPrefix(e.Error, file+": ")
	}
	return string(e.Status)
}

// listSamples replaces the folders among the arguments by the files in them.
func (c *command) listSamples() (err error) {
	c.args, err = folder.Samples(c.args)
	c.inputs = append([]string{c.in.Runs}, c.args...)
	c.batch = true
	return err
}

// A sampleTask fills in the row for the i-th argument. Its context ends at the time limit for that sample.
type sampleTask func(ctx context.Context, i int, s *sample.Sample, opts mcpdfa.Options) error

// eachSample reads each argument and runs the task on it. The samples that run at
// once share the cores and the memory. It returns the error of each sample.
func (c *command) eachSample(task sampleTask) []error {
	opts := c.opts
	cores := cmp.Or(opts.Jobs, runtime.GOMAXPROCS(0))
	atOnce := min(cores, len(c.args))
	opts.Jobs = cores / atOnce
	opts.MaxMemory = max(opts.MaxMemory/int64(atOnce), 1)
	opts.Progress = nil
	errs := each(c.args, func(string) error { return errInterrupted }) // stays for a sample that is never begun
	_ = c.status.forEach(c.ctx, len(c.args), atOnce, "sample", func(ctx context.Context, i int) error {
		limited, cancel := c.timeout.start(ctx)
		defer cancel()
		s, err := c.read(c.args[i])
		if err == nil {
			err = task(limited, i, s, opts)
		}
		errs[i] = err
		return nil
	})
	return errs
}

// batchExit repeats the rows' errors on standard error, and returns the exit code of the worst row.
func (c *command) batchExit(endings []ending) error {
	seen := map[rowStatus]bool{}
	for _, e := range endings {
		seen[e.Status] = true
		if e.Status == rowFailed {
			c.note("%s", e.Error)
		}
	}
	switch {
	case seen[rowFailed]:
		return exitFailure
	case seen[rowStopped]:
		return exitStopped
	}
	return answer(!seen[rowContradictory], nil)
}

// An assumed is the part of a row or a report that says what its bounds rest on.
type assumed struct {
	Idle         []string `json:"assumed_idle,omitempty"`
	Propositions []string `json:"assumed_propositions,omitempty"`
}

// assumed returns what the flags assume of every sample.
func (c *command) assumed() assumed { return assumed{c.in.idle, c.in.Propositions} }

func assumedBy(s *sample.Sample) assumed { return assumed{s.IdleNames(), s.AssumedPropositions()} }

// clause qualifies a claim about sizes, if anything is assumed.
func (a assumed) clause() string {
	if words := pdfa.Assumption(a.Idle, a.Propositions); words != "" {
		return ", assuming that " + words
	}
	return ""
}

// notes returns the sentence that goes below a table of bounds, if anything is assumed.
func (a assumed) notes() []string {
	if clause := a.clause(); clause != "" {
		return []string{"The minima and bounds hold" + clause + "."}
	}
	return nil
}

// addColumn adds a last column to a table for CSV, if anything is assumed.
func (a assumed) addColumn(t table.Table) table.Table {
	words := pdfa.Assumption(a.Idle, a.Propositions)
	if words == "" {
		return t
	}
	t[0] = append(t[0], "assumed")
	for i := 1; i < len(t); i++ {
		t[i] = append(t[i], words)
	}
	return t
}
