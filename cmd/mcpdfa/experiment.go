package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/spf13/cobra"

	"github.com/mcpdfa/mcpdfa"
	"github.com/mcpdfa/mcpdfa/cmd/internal/table"
	"github.com/mcpdfa/mcpdfa/generate"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/rpni"
	"github.com/mcpdfa/mcpdfa/verify"
)

type experimentCommand struct {
	*command
	words         []int // a row for each
	repeats, jobs int
	seed          uint64
}

// A tally is one row of the paper's tables. Its counts are numbers of runs.
type tally struct {
	Table          int     `json:"table"` // 1 or 2: each word is compared with a third, or with half, of the words
	Words          int     `json:"words"`
	Runs           int     `json:"runs"`
	Characteristic int     `json:"characteristic"`
	Violated       [4]int  `json:"violated"`
	Canonical      int     `json:"canonical"` // the paper's learner recovered the garden
	Seconds        float64 `json:"seconds"`   // its mean time
	Exact          int     `json:"exact"`     // the exact solver recovered it
	ExactSeconds   float64 `json:"exact_seconds"`
}

func (a *app) experiment() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "experiment",
		Short:   "Rerun the paper's two garden tables, with the exact solver beside its learner",
		Example: "  mcpdfa experiment --runs 3 --words 50,100",
		Args:    arguments(0, 0),
	}
	c := &experimentCommand{command: a.command(cmd, tableFormats)}
	c.flags.IntSliceVar(&c.words, "words", []int{50, 100, 200, 300, 400, 500, 600, 700}, "distinct words, for each row")
	c.flags.IntVar(&c.repeats, "runs", 10, "samples for each row")
	c.flags.Uint64Var(&c.seed, "seed", 1, "the same seed gives the same counts")
	c.flags.IntVarP(&c.jobs, "jobs", "j", 0, "cores to use (default all)")
	return c.runs(c.prepareOutput, c.run)
}

// run reports the runs that it has finished, even if it is stopped.
func (c *experimentCommand) run() error {
	enoughWords := len(c.words) > 0 && slices.Min(c.words) >= 3
	if c.repeats < 1 || c.repeats > 1e6 || c.jobs < 0 || !enoughWords {
		return errors.New("--runs is from 1 to 1000000, --jobs is positive, and --words is at least 3")
	}
	var tallies []tally
	for table := 1; table <= 2; table++ {
		for _, words := range c.words {
			tallies = append(tallies, tally{Table: table, Words: words})
		}
	}
	var mu sync.Mutex
	err := c.status.forEach(c.ctx, len(tallies)*c.repeats, cmp.Or(c.jobs, runtime.GOMAXPROCS(0)), "run", func(ctx context.Context, i int) error {
		t := &tallies[i/c.repeats]
		seed := (c.seed*1_000_003+uint64(2*t.Words+t.Table))*1_000_003 + uint64(i%c.repeats)
		return t.addRun(ctx, &mu, generate.Options{Seed: seed, Words: t.Words, Comparisons: t.Words / (4 - t.Table)})
	})
	if err != nil && !isStop(err) {
		return err
	}
	first, firstTotal := experimentTable(tallies[:len(c.words)])
	second, secondTotal := experimentTable(tallies[len(c.words):])
	const firstTitle = "Table 1: each word draws a third as many partners as there are words"
	const secondTitle = "Table 2: each word draws half as many partners as there are words"
	return cmp.Or(c.reportTable(tableReport{
		text:  sequence(lines(firstTitle), first.WriteText, lines(firstTotal, "", secondTitle), second.WriteText, lines(secondTotal)),
		latex: sequence(first.LaTeX(firstTitle), lines("", `\bigskip`), second.LaTeX(secondTitle)),
		value: tallies, csv: experimentCSV(tallies),
	}), err)
}

// addRun draws a sample of the garden, and counts under mu how the learner and the solver do on it.
func (t *tally) addRun(ctx context.Context, mu *sync.Mutex, opts generate.Options) error {
	garden := generate.Garden()
	s, err := generate.Sample(ctx, garden, opts)
	if err != nil {
		return err
	}
	conditions, err := verify.Characteristic(ctx, s, garden)
	if err != nil {
		return err
	}
	start := time.Now()
	tree, err := s.Tree()
	if err != nil {
		return err
	}
	learnt, errLearner := rpni.Learn(ctx, tree, rpni.Options{})
	learnerTime := time.Since(start)
	result, err := mcpdfa.Solve(ctx, s, mcpdfa.Options{Jobs: 1})
	solverTime := time.Since(start) - learnerTime
	if err != nil {
		return err
	}
	if err := cmp.Or(errLearner, result.Cause); err != nil {
		return err
	}
	recovers := func(m *pdfa.PDFA) bool {
		difference, err := pdfa.Distinguish(garden, m)
		return err == nil && difference == nil && m.States() == garden.States()
	}
	mu.Lock()
	defer mu.Unlock()
	t.Runs++
	t.Characteristic += count(conditions.Hold())
	for i, witnesses := range conditions.Witnesses {
		t.Violated[i] += count(len(witnesses) > 0)
	}
	t.Canonical += count(recovers(learnt))
	t.Exact += count(recovers(result.Model))
	t.Seconds += (learnerTime.Seconds() - t.Seconds) / float64(t.Runs)
	t.ExactSeconds += (solverTime.Seconds() - t.ExactSeconds) / float64(t.Runs)
	return nil
}

func count(happened bool) int {
	if happened {
		return 1
	}
	return 0
}

// experimentTable returns one of the two tables, and a sentence with its totals.
func experimentTable(tallies []tally) (rows table.Table, total string) {
	rows = table.Table{{"words", "characteristic", "violates 1", "2", "3", "4", "canonical", "time s", "exact", "exact s"}}
	var runs, canonical, exact int
	for _, t := range tallies {
		rows.Add(t.Words, t.Characteristic, t.Violated[0], t.Violated[1], t.Violated[2], t.Violated[3],
			t.Canonical, seconds(t.Seconds), t.Exact, seconds(t.ExactSeconds))
		runs += t.Runs
		canonical += t.Canonical
		exact += t.Exact
	}
	return rows, fmt.Sprintf("Of %s, the paper's learner recovered the garden in %d and the exact solver in %d.", plural(runs, "run"), canonical, exact)
}

func experimentCSV(tallies []tally) table.Table {
	rows := table.Table{strings.Fields("table words runs characteristic violated_1 violated_2 violated_3 violated_4 canonical seconds exact exact_seconds")}
	for _, t := range tallies {
		rows.Add(t.Table, t.Words, t.Runs, t.Characteristic, t.Violated[0], t.Violated[1], t.Violated[2], t.Violated[3],
			t.Canonical, seconds(t.Seconds), t.Exact, seconds(t.ExactSeconds))
	}
	return rows
}
