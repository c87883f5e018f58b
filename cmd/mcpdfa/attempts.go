package main

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/mcpdfa/mcpdfa"
	"github.com/mcpdfa/mcpdfa/cmd/internal/table"
)

// An attemptRow is a row of solve --attempts. A figure that the engine does not have is nil.
type attemptRow struct {
	Engine    string               `json:"engine"`
	K         *int                 `json:"k"` // nil for a refutation that holds for every size
	Result    mcpdfa.AttemptResult `json:"result"`
	Seconds   float64              `json:"seconds"`
	Variables *int                 `json:"variables,omitempty"`
	Clauses   *int                 `json:"clauses,omitempty"`
	Conflicts *int64               `json:"conflicts,omitempty"`
	Errors    *int                 `json:"errors,omitempty"` // only if errors are tolerated
	assumed
}

// checkAttempts finds out before the work whether the file of --attempts can be written.
func (c *solveCommand) checkAttempts() error {
	switch {
	case !c.flags.Changed("attempts"):
		return nil
	case c.attempts == "" || c.attempts == "-":
		return errors.New("--attempts needs the name of a file")
	case c.certificate.path != "" && samePath(c.attempts, c.certificate.path):
		return errors.New("--attempts and --certificate name the same file")
	}
	if err := c.refuse("with --attempts", "shard"); err != nil {
		return err
	}
	return c.checkWritable("attempts", c.attempts)
}

func (c *solveCommand) attemptRows(attempts []mcpdfa.Attempt) []attemptRow {
	return each(attempts, func(a mcpdfa.Attempt) attemptRow {
		row := attemptRow{Engine: a.Engine, Result: a.Result, Seconds: a.Time.Seconds(), assumed: c.assumed()}
		if a.K < math.MaxInt32 {
			row.K = &a.K
		}
		if a.Engine == string(mcpdfa.SAT) || a.Variables > 0 {
			row.Variables, row.Clauses = &a.Variables, &a.Clauses
			if a.Conflicts >= 0 {
				row.Conflicts = &a.Conflicts
			}
		}
		if c.opts.MaxErrors > 0 || c.opts.FewestErrors {
			row.Errors = &a.Errors
		}
		return row
	})
}

// attemptTable has a column for errors only if they are tolerated.
func attemptTable(rows []attemptRow) table.Table {
	t := table.Table{{"engine", "k", "result", "seconds", "variables", "clauses", "conflicts", "errors"}}
	for _, r := range rows {
		t.Add(r.Engine, cmp.Or(optional(r.K), "any"), r.Result, seconds(r.Seconds), optional(r.Variables), optional(r.Clauses), optional(r.Conflicts), optional(r.Errors))
	}
	if slices.ContainsFunc(rows, func(r attemptRow) bool { return r.Errors != nil }) {
		return t
	}
	return each(t, func(row []string) []string { return row[:len(row)-1] })
}

func optional[T int | int64](figure *T) string {
	if figure == nil {
		return ""
	}
	return fmt.Sprint(*figure)
}

// saveAttempts writes the file of --attempts, unless that was not given.
func (c *solveCommand) saveAttempts(r *mcpdfa.Result) error {
	format := formatCSV
	switch strings.ToLower(filepath.Ext(c.attempts)) {
	case ".json":
		format = formatJSON
	case ".tex":
		format = formatLaTeX
	}
	rows := c.attemptRows(r.Attempts)
	report := tableReport{latex: attemptTable(rows).LaTeX(c.assumed().notes()...), value: rows, csv: c.assumed().addColumn(attemptTable(rows))}
	return c.save(c.attempts, report.in(format))
}

// printStats writes what --stats asks for to standard error.
func (c *solveCommand) printStats(r *mcpdfa.Result) {
	if !c.stats {
		return
	}
	if len(r.Attempts) > 0 {
		var rows strings.Builder
		_ = attemptTable(c.attemptRows(r.Attempts)).WriteText(&rows) // a Builder does not fail
		c.status.interject(rows.String())
	}
	if c.opts.Engine != mcpdfa.SAT && !c.opts.Plain { // SAT has no search nodes
		c.note("%d nodes", r.Nodes)
	}
	if r.FoundBy != "" {
		c.note("model found by %s", r.FoundBy)
	}
	if r.ProvedBy != "" {
		c.note("bound proved by %s", r.ProvedBy)
	}
}
