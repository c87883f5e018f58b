package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
	"github.com/mcpdfa/mcpdfa/sample/format"
)

// recordedRuns are the runs of --runs, ready to be ranked.
type recordedRuns struct {
	log     *sample.Sample // it has no entries
	byID    map[string]sample.Run
	symbols []pdfa.Symbol // the model's symbol for each of the log's
}

// listsAllRuns reports whether no word or id was asked for, so that every run is meant.
func (c *rankCommand) listsAllRuns() bool { return len(c.args) == 1 && c.wordsPath == "" }

// readRuns reads the file of --runs, if there is one, and lets the model read its symbols.
func (c *rankCommand) readRuns() error {
	if c.in.Runs == "" {
		return nil
	}
	opts := c.in.Options
	opts.AllRuns, opts.Format, opts.Explain = true, "", nil
	log, err := await(c.ctx, func() (*sample.Sample, error) { return format.Read(strings.NewReader(""), opts) })
	if err != nil {
		return err
	}
	c.recorded = recordedRuns{log: log, byID: map[string]sample.Run{}}
	c.model, c.recorded.symbols = log.Translate(c.model)
	for _, run := range log.Runs {
		c.recorded.byID[run.ID] = run
	}
	for i := 0; i < len(log.Runs) && c.listsAllRuns() && err == nil; i++ {
		err = c.addRun(log.Runs[i])
	}
	return err
}

// add ranks the run with the given id or, if there is none, the word with that spelling.
func (c *rankCommand) add(spelling string) error {
	if run, isID := c.recorded.byID[text.Compose(spelling)]; isID {
		return c.addRun(run)
	}
	err := c.addWord(spelling)
	if err != nil && c.in.Runs != "" {
		return fmt.Errorf("no run in %s has that id, nor is it a %w", c.in.Runs, err)
	}
	return err
}

func (c *rankCommand) addRun(run sample.Run) error {
	names, word := c.recorded.log.Alphabet.Names(run.Word), make(pdfa.Word, len(run.Word))
	for i, a := range run.Word {
		word[i] = c.recorded.symbols[a]
	}
	if i := slices.Index(word, pdfa.NoSymbol); i >= 0 {
		return fmt.Errorf("run %s: the model does not know the symbol %s", text.Excerpt(run.ID), text.Excerpt(names[i]))
	}
	c.addRanked(rankedWord{ID: run.ID, Word: names, symbols: word})
	return nil
}
