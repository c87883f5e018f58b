package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/mcpdfa/mcpdfa"
	"github.com/mcpdfa/mcpdfa/cmd/internal/table"
	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/verify"
)

// pairedWords is the most words of a file whose pairs are all listed.
const pairedWords = 100

type rankReport struct {
	Words     []rankedWord  `json:"words"`
	Relations []relatedPair `json:"relations,omitzero"`
}

type rankedWord struct {
	ID       string     `json:"id,omitempty"`
	Word     []string   `json:"word"`
	State    pdfa.State `json:"state"`
	Rank     pdfa.Rank  `json:"rank"`
	RankName string     `json:"rank_name,omitempty"`
	Accepted *bool      `json:"accepted,omitempty"`
	symbols  pdfa.Word
}

type relatedPair struct {
	LeftID   string   `json:"left_id,omitempty"`
	RightID  string   `json:"right_id,omitempty"`
	Left     []string `json:"left"`
	Right    []string `json:"right"`
	Relation string   `json:"relation"`
	Forced   *bool    `json:"forced,omitempty"`
}

type rankCommand struct {
	*command
	wordsPath, samplePath string

	// Known once the command runs.
	rankReport
	model    *pdfa.PDFA
	recorded recordedRuns
	remarks  []string // below the table

	knownPropositions map[string]bool
	warnedOfUnknown   bool
}

func (a *app) rank() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "rank MODEL [WORD...]",
		Short: "Give each word's rank, and how the words relate",
		Long: `Give each word's rank, and how the words relate. With --runs, name runs by their
ids, or name none to rank them all.`,
		Example: `  mcpdfa rank testdata/models/garden.json td do t ε
  printf 'td\ndo\n' | mcpdfa rank testdata/models/garden.json --words - --format csv
  mcpdfa rank testdata/models/running-example.json --sample testdata/running-example.pref ε a ab`,
		Args: arguments(1, -1),
	}
	c := &rankCommand{command: a.sampleCommand(cmd, tableFormats)}
	c.Words = []rankedWord{}
	c.inputFlag(&c.wordsPath, "words", "rank the words in `FILE`, one a line")
	c.inputFlag(&c.samplePath, "sample", "say which relations the sample in `FILE` forces, and which it leaves open")
	return c.runs(c.checkFlags, c.prepare, c.readArguments, c.readWords, c.relate, c.run)
}

func (c *rankCommand) checkFlags() error {
	if c.listsAllRuns() && c.in.Runs == "" {
		return usageError(c.cmd, errors.New("too few arguments: give words, or --words FILE, or --runs FILE"))
	}
	c.inputs = slices.Delete(c.inputs, 1, len(c.args)) // the arguments after the model are words, and not files
	return nil
}

func (c *rankCommand) readArguments() error {
	file, err := c.readModel(c.args[0])
	if err != nil {
		return err
	}
	c.model = file.Model
	if err := c.readRuns(); err != nil {
		return err
	}
	for _, arg := range c.args[1:] {
		if err := c.add(arg); err != nil {
			return err
		}
	}
	return nil
}

func (c *rankCommand) addWord(spelling string) (err error) {
	guarded := c.model.Guards != nil
	// Sets in braces need no search of the alphabet, which may be very large.
	bySteps := guarded && (c.in.Propositions != nil || strings.HasPrefix(spelling, "{"))
	if !bySteps {
		err = c.addSymbols(spelling)
	}
	if bySteps || guarded && err != nil {
		err = c.addSteps(spelling)
	}
	if err != nil {
		return fmt.Errorf("word %s: %w", text.Excerpt(spelling), err)
	}
	return nil
}

// addSymbols ranks a word whose symbols are all in the model's alphabet.
func (c *rankCommand) addSymbols(spelling string) error {
	w, err := c.in.ParseWord(c.model.Alphabet, spelling)
	if err == nil {
		c.addRanked(rankedWord{Word: c.model.Alphabet.Names(w), symbols: w})
	}
	return err
}

// addRanked fills in what the model says of a word, and lists it.
func (c *rankCommand) addRanked(ranked rankedWord) {
	ranked.State = c.model.Run(ranked.symbols)
	c.addEnded(ranked)
}

// addEnded is addRanked for a word whose state is known.
func (c *rankCommand) addEnded(ranked rankedWord) {
	m, q := c.model, ranked.State
	ranked.Rank = m.Rank[q]
	if m.RankNames != nil {
		ranked.RankName = m.RankNames[m.Rank[q]]
	}
	if m.Accepting != nil {
		ranked.Accepted = new(m.Accepts(q))
	}
	c.Words = append(c.Words, ranked)
}

// name returns a word's id, or else its spelling.
func (c *rankCommand) name(r rankedWord) string {
	if r.ID != "" {
		return text.Printable(r.ID)
	}
	if c.model.Guards != nil && len(r.Word) > 0 {
		return strings.Join(symbolNames(r.Word), " ")
	}
	return c.model.Alphabet.Format(r.symbols)
}

func (c *rankCommand) readWords() error {
	if c.wordsPath == "" {
		return nil
	}
	warn := func(err error) { c.warn(about(c.wordsPath, err)) }
	content, err := readFile(c.command, c.wordsPath, func(file *os.File) (string, error) { return text.Decode(file, c.in.Encoding, warn) })
	skipped, count := 0, 0
	for line, spelling := range text.Lines(content) {
		count++
		if line > count && skipped == 0 {
			skipped = count
			warn(text.Errorf(skipped, "blank lines and comments get no row: the empty word is written ε"))
		}
		if err := cmp.Or(context.Cause(c.ctx), c.add(spelling)); err != nil {
			return about(c.wordsPath, text.Errorf(line, "%w", err))
		}
	}
	return err
}

func (c *rankCommand) run() error {
	// Only what is written is spelt, since there may be millions of words.
	asText := func(w io.Writer) error { return c.table(formatText).WriteText(w) }
	var rows table.Table
	switch c.out.format {
	case formatCSV:
		rows = c.table(formatCSV)
	case formatLaTeX:
		rows = c.table(formatText)
	}
	return c.report(sequence(asText, lines(""), lines(c.remarks...)), c.rankReport, rows)
}

// table has a row for each word. In CSV a rank is a bare number, and its name has a column.
func (c *rankCommand) table(form string) table.Table {
	m, rows := c.model, table.Table{{"word", "state", "rank"}}
	if slices.ContainsFunc(c.Words, func(r rankedWord) bool { return r.ID != "" }) {
		rows[0][0] = "id"
	}
	named := form == formatCSV && m.RankNames != nil
	if named {
		rows[0] = append(rows[0], "rank_name")
	}
	if m.Accepting != nil {
		rows[0] = append(rows[0], "accepted")
	}
	for _, r := range c.Words {
		row := []string{c.name(r), fmt.Sprint(r.State), fmt.Sprint(r.Rank)}
		if form == formatText {
			row[2] = m.FormatRank(r.Rank)
		}
		if named {
			row = append(row, r.RankName)
		}
		if r.Accepted != nil {
			row = append(row, yesNo(*r.Accepted))
		}
		rows = append(rows, row)
	}
	return rows
}

func (c *rankCommand) listsPairs() bool {
	if c.listsAllRuns() {
		return c.samplePath != "" && len(c.Words) <= pairedWords
	}
	return c.wordsPath == "" || len(c.Words) <= pairedWords
}

// relate relates each pair of words, if the pairs are to be listed.
func (c *rankCommand) relate() error {
	onlyRows := c.out.format == formatCSV || c.out.format == formatLaTeX
	switch paired := c.listsPairs(); {
	case c.samplePath != "" && (onlyRows || !paired):
		return fmt.Errorf("--sample is about pairs of words, which are not listed in CSV or LaTeX, or for a file of more than %d words", pairedWords)
	case !paired:
		c.remarks = orderLines(c.model)
		return nil
	case onlyRows && c.out.path == "":
		return nil
	}
	forced, err := c.forced()
	if err != nil {
		return err
	}
	c.Relations = []relatedPair{}
	order := c.model.Order()
	for i, left := range c.Words {
		for _, right := range c.Words[i+1:] {
			pair := relatedPair{LeftID: left.ID, RightID: right.ID, Left: left.Word, Right: right.Word, Relation: order.Relate(left.Rank, right.Rank).String()}
			line := c.name(left) + " " + pair.Relation + " " + c.name(right)
			switch {
			case forced == nil:
			case forced(left.symbols, right.symbols):
				pair.Forced, line = new(true), line+"  (forced by the sample)"
			default:
				pair.Forced, line = new(false), line+"  (left open by the sample)"
			}
			c.Relations = append(c.Relations, pair)
			c.remarks = append(c.remarks, line)
		}
	}
	return nil
}

// forced returns the test for a relation that the sample forces, or nil without a sample.
func (c *rankCommand) forced() (func(left, right pdfa.Word) bool, error) {
	if c.samplePath == "" {
		return nil, nil
	}
	s, err := c.read(c.samplePath)
	if err != nil {
		return nil, err
	}
	broken, err := verify.Broken(s, c.model)
	if err != nil {
		return nil, about(c.samplePath, err)
	}
	if len(broken) > 0 {
		c.warn(fmt.Errorf("the model breaks %d of %s, and those force nothing", len(broken), entries(s)))
	}
	if s.Ratings != nil && !s.Ratings.Ordered && !s.Ratings.Incomparable() {
		c.model.Better = nil // with very many classes, the sample uses an arbitrary order to keep them apart, and that forces nothing
	}
	if c.model.Guards != nil {
		return c.forcedBySets(s)
	}
	return mcpdfa.Forced(s, c.model)
}
