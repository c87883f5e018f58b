package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/mcpdfa/mcpdfa"
	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/search"
	"github.com/mcpdfa/mcpdfa/shard"
)

func (c *solveCommand) checkShardFlags() error {
	index, count, _ := strings.Cut(c.shard, "/")
	i, errIndex := strconv.Atoi(index)
	n, errCount := strconv.Atoi(count)
	switch {
	case errIndex != nil || errCount != nil || i < 1 || i > n || n > search.MaxShards:
		return fmt.Errorf("--shard %q: expected I/N with 1 ≤ I ≤ N ≤ %d", c.shard, search.MaxShards)
	case c.opts.MaxStates == 0:
		return errors.New("--shard needs -k")
	case c.formula == "plain":
		return errors.New("--shard cannot divide --formula plain")
	case c.opts.Engine == mcpdfa.SAT && c.certificate.path != "":
		return errors.New("a shard's --certificate comes from the search, not from --engine sat")
	case c.opts.Engine != mcpdfa.SAT && c.flags.Changed("solver"):
		return errors.New("--solver with --shard needs --engine sat")
	case c.out.path != "" && c.out.path != "-": // a record is JSON, whatever it is called
		c.out.formats, c.out.format = []string{formatJSON}, cmp.Or(c.out.format, formatJSON)
	}
	c.part = search.Shard{Index: i, Count: n}
	return c.refuse("with --shard", "order", "all", "limit", "max-errors", "fewest-errors")
}

func (c *solveCommand) solveShard() error {
	c.status.set("searching shard %s for k = %d", c.shard, c.opts.MaxStates)
	record, err := c.searchShard()
	if record == nil || err != nil && record.Outcome != shard.None {
		return err
	}
	record.Flags = c.readingFlags()
	return cmp.Or(err, c.presentShard(record)) // the record is worth having even if its part of the certificate has failed
}

// readingFlags returns the flags that were given on how to read the sample.
func (c *solveCommand) readingFlags() (given []string) {
	reading := c.sampleCommand(&cobra.Command{}, nil).flags
	c.flags.Visit(func(flag *pflag.Flag) {
		if reading.Lookup(flag.Name) == nil || flag.Name == "output" || flag.Name == "max-memory" {
			return
		}
		values := []string{flag.Value.String()}
		if list, ok := flag.Value.(pflag.SliceValue); ok {
			values = list.GetSlice()
		}
		for _, value := range values {
			given = append(given, "--"+flag.Name+"="+value)
		}
	})
	return given
}

func (c *solveCommand) presentShard(record *shard.Record) error {
	c.printStats(&mcpdfa.Result{Nodes: record.Nodes})
	if c.out.path != "" {
		if err := c.save(c.out.path, record.Write); err != nil {
			return err
		}
		c.out.path, c.out.format = "", formatText
	}
	switch record.Outcome {
	case shard.Open:
		return fmt.Errorf("shard %s: %w", c.shard, cmp.Or(context.Cause(c.limited), mcpdfa.ErrMemory))
	case shard.None:
		return answer(false, c.remark(fmt.Sprintf("No: shard %s has no model of at most %s%s.", c.shard, plural(record.MaxStates, "state"), assuming(c.sample))))
	}
	return c.presentRecord(record)
}

// searchShard returns the shard's record, which names its part of the certificate if that was wanted and there is one.
func (c *solveCommand) searchShard() (*shard.Record, error) {
	opts := search.Options{Jobs: cmp.Or(c.opts.Jobs, runtime.GOMAXPROCS(0)), MaxMemory: c.opts.MaxMemory}
	if c.opts.Engine == mcpdfa.SAT {
		satOpts := shard.SATOptions{Jobs: opts.Jobs, MaxMemory: opts.MaxMemory, Solver: c.opts.Solver, BreadthFirst: c.opts.BreadthFirst}
		return shard.SolveSAT(c.limited, c.sample, c.opts.MaxStates, c.part, mcpdfa.Version(), satOpts)
	}
	if c.certificate.path == "" {
		return shard.Solve(c.limited, c.sample, c.opts.MaxStates, c.part, mcpdfa.Version(), opts)
	}
	record, err := shard.Certify(c.limited, c.sample, c.opts.MaxStates, c.part, mcpdfa.Version(), opts, c.certificate)
	err = c.certificate.finish(err)
	if err != nil || record.Outcome != shard.None {
		return record, err
	}
	folder, errFolder := filepath.Abs(filepath.Dir(c.out.path))
	path, errPath := filepath.Abs(c.certificate.path)
	if relative, err := filepath.Rel(folder, path); err == nil {
		path = relative
	}
	record.Certificate = filepath.ToSlash(path)
	return record, cmp.Or(errFolder, errPath)
}

func (c *command) presentRecord(record *shard.Record) error {
	file, err := record.Model()
	if err != nil {
		return err
	}
	verdict := fmt.Sprintf("Yes: shard %d/%d has a verified model of at most %s.", record.Shard, record.Shards, plural(record.MaxStates, "state"))
	return c.emitModel(file, sequence(describe(file), lines(verdict)))
}

type combineCommand struct {
	*command
	certificate *certificateFile
	records     []*shard.Record
	paths       []string // of the records
	damaged     bool     // some other file could not be read
}

func (a *app) combine() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "combine RECORD...",
		Short: "Give the overall answer from the records of solve --shard",
		Long: `Give the overall answer from the records of solve --shard: a model (exit 0), or no
(exit 1) once every shard has found none. Otherwise name the shards to rerun, and
exit with 3, or with 2 if a record is unreadable or belongs to another search.

If the shards were run with --certificate, combine --certificate joins their parts. It
finds each where its record says, or among the arguments.`,
		Example: `  mcpdfa solve -k 4 --shard 1/2 -o 1.json testdata/running-example.pref
  mcpdfa solve -k 4 --shard 2/2 -o 2.json testdata/running-example.pref
  mcpdfa combine 1.json 2.json`,
		Args: arguments(1, -1),
	}
	c := &combineCommand{command: a.command(cmd, modelFormats)}
	c.certificate = c.certificateFlag("if the answer is no, join the shards' parts into a certificate in `FILE`")
	return c.runs(c.prepare, c.certificate.check, c.readRecords, c.run)
}

// readRecords reads the records. A file that does not exist counts as a shard still to be run, and any
// other unreadable file as damaged.
func (c *combineCommand) readRecords() error {
	for _, path := range c.args {
		record, err := readFile(c.command, path, func(file *os.File) (*shard.Record, error) { return shard.Read(file) })
		if err != nil {
			c.note("%v", err)
			c.damaged = c.damaged || !errors.Is(err, os.ErrNotExist)
			continue
		}
		c.records = append(c.records, record)
		c.paths = append(c.paths, path)
	}
	return nil
}

func (c *combineCommand) run() error {
	defer c.certificate.warnIfStale()
	v, err := shard.Combine(c.records)
	if err != nil {
		return cmp.Or(context.Cause(c.ctx), err)
	}
	for _, foreign := range v.Foreign {
		c.note("%s is foreign: %s", c.paths[foreign.Index], foreign.Reason)
	}
	switch {
	case v.Outcome == shard.Found:
		return c.presentRecord(v.Winner)
	case v.Outcome == shard.None && !c.damaged:
		return answer(false, c.refute(v))
	}
	verdict, code := "Undecided: some shards are missing or were stopped.", exitStopped
	if c.damaged || len(v.Foreign) > 0 {
		verdict, code = "Undecided: remove or replace the records named on standard error.", exitFailure
	}
	if len(v.Rerun) > 0 {
		verdict += "\nRerun shards: " + strings.ReplaceAll(strings.Trim(fmt.Sprint(v.Rerun), "[]"), " ", ",")
	}
	return cmp.Or(c.remark(verdict), error(code))
}

// refute gives the answer no, and joins the parts of its certificate if that is wanted.
func (c *combineCommand) refute(v *shard.Verdict) error {
	granted := assumed{v.Idle, v.Propositions}
	err := c.remark(
		fmt.Sprintf("No: %s%s; each of %s was searched to its end.", impossible(v.MaxStates), granted.clause(), plural(v.Shards, "shard")),
		fmt.Sprintf("%d nodes in %.2f s; the longest shard took %.2f s.", v.Nodes, v.Seconds, v.Longest))
	if flags := c.records[0].Flags; len(flags) > 0 {
		err = cmp.Or(err, c.remark("The sample was read with "+text.Printable(strings.Join(flags, " "))+"."))
	}
	c.inputs = partPaths(c.records, c.paths)
	if err := cmp.Or(err, c.certificate.check()); err != nil || c.certificate.path == "" {
		return err
	}
	c.status.set("joining the parts of the certificate")
	steps, err := shard.Join(c.ctx, v.Job, c.inputs, c.certificate)
	if err := c.certificate.finish(err); err != nil {
		return err
	}
	return c.certificate.announce(v.MaxStates, steps, granted)
}

// partPaths returns the files that hold the shards' parts of the certificate. A part can be an
// argument itself, or be named in a record. If it is both, the argument is used.
func partPaths(records []*shard.Record, paths []string) []string {
	parts := map[int]string{}
	for i, r := range records {
		switch path := filepath.FromSlash(r.Certificate); {
		case r.IsPart():
			parts[r.Shard] = paths[i]
		case path == "" || parts[r.Shard] != "":
		case filepath.IsAbs(path):
			parts[r.Shard] = path
		default:
			parts[r.Shard] = filepath.Join(filepath.Dir(paths[i]), path)
		}
	}
	return slices.Sorted(maps.Values(parts))
}
