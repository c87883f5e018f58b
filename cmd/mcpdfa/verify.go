package main

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/mcpdfa/mcpdfa/cmd/internal/table"
	"github.com/mcpdfa/mcpdfa/internal/accuracy"
	"github.com/mcpdfa/mcpdfa/internal/model/rating"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
	"github.com/mcpdfa/mcpdfa/verify"
)

type verifyCommand struct {
	*command
	allowed      int
	countUnknown bool
	certificate  string
}

// A modelReport says how a model does on a sample.
type modelReport struct {
	Consistent bool          `json:"consistent"` // within the errors allowed
	Entries    int           `json:"entries"`
	Accuracy   *float64      `json:"accuracy"`          // nil if there are no entries
	Unknown    int           `json:"unknown,omitempty"` // of the broken entries, those with a symbol that the model lacks
	Broken     []brokenEntry `json:"broken"`
	NotIdle    string        `json:"not_idle,omitempty"` // where it moves on an idle symbol; then no entry is judged

	// OtherProposition says where it reads one that --propositions leaves out; then too no entry is judged.
	OtherProposition string `json:"other_proposition,omitempty"`

	// Tied counts the broken entries that are strict where the model has a tie. HalfTies takes each as half right.
	Tied     int      `json:"tied"`
	HalfTies *float64 `json:"accuracy_ties_half"`

	noun string // for an entry
}

// A brokenEntry spells an entry as the sample has it, and as the model would.
type brokenEntry struct {
	Line   int      `json:"line"`
	Sample string   `json:"sample"`
	Model  string   `json:"model"` // empty if it lacks a symbol
	IDs    []string `json:"ids,omitempty"`

	text string // the same as a sentence, in which runs go by their ids
}

// A saying spells what a model makes of an entry, given the names of its runs. It is nil if the model lacks a symbol.
type saying func(left, right string) string

// newBrokenEntry takes the line of a row, and the function that spells it.
func newBrokenEntry(s *sample.Sample, row, line int, spell func(*sample.Sample, int, int) string, says saying) brokenEntry {
	anonymous := *s
	anonymous.IDs = nil
	e := brokenEntry{Line: line, Sample: spell(&anonymous, row, allSymbols), IDs: rowIDs(s, row)}
	verdict := "does not know all of its symbols"
	if says != nil {
		e.Model = says(runNames(&anonymous, row, allSymbols))
		verdict = "says " + says(runNames(s, row, allSymbols))
	}
	e.text = fmt.Sprintf("line %d: %s, but the model %s", line, spell(s, row, allSymbols), verdict)
	return e
}

func (a *app) verify() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "verify SAMPLE [MODEL]",
		Short: "Check a model against a sample, or a certificate that no smaller model exists",
		Long: `Given a model, list the comparisons or labels that it breaks, and give its accuracy.
Given --certificate, check the proof that the sample needs more than some number of
states. Given both, succeed only if together they show that the model is minimal.`,
		Example: `  mcpdfa verify testdata/running-example.pref testdata/models/running-example.json
  mcpdfa verify testdata/running-example.pref --certificate testdata/running-example.cert`,
		Args: arguments(1, 2),
	}
	c := &verifyCommand{command: a.sampleCommand(cmd, tableFormats)}
	c.flags.IntVar(&c.allowed, "max-errors", 0, "succeed if at most `E` comparisons are broken")
	c.flags.BoolVar(&c.countUnknown, "count-unknown", false, "count an entry with a symbol that the model lacks as broken, instead of giving up")
	c.inputFlag(&c.certificate, "certificate", "check the proof in `FILE`, as solve --certificate writes it")
	c.jobsFlag("with --certificate: cores to use (default all)")
	c.timeoutFlag("give up after this long")
	return c.runs(c.checkFlags, c.prepare, c.readSample, c.readModels(1), c.run)
}

func (c *verifyCommand) checkFlags() error {
	c.ctx = c.limited // --timeout covers every step, since a stopped check has nothing to write
	switch {
	case c.certificate != "":
		c.out.formats, c.countUnknown = reportFormats, true
		return c.refuse("with --certificate", "max-errors")
	case c.flags.Changed("certificate"):
		return errors.New("--certificate needs the name of a file")
	case len(c.args) < 2:
		return usageError(c.cmd, errors.New("too few arguments: give a model, --certificate, or both"))
	case c.allowed < 0:
		return errors.New("--max-errors must not be negative")
	}
	return c.refuse("without --certificate", "jobs")
}

func (c *verifyCommand) run() error {
	summary := []string{c.sampleLines(c.sample), symbolsLine(c.sample)}
	if len(c.models) == 0 {
		return c.certify(nil, summary)
	}
	c.warnOfAbsentPropositions(c.sample, c.models[0].Model)
	r, err := c.judge(c.sample, c.models[0].Model)
	if err != nil {
		return about(c.args[0], err)
	}
	summary = slices.Concat(summary, r.list(), r.verdict(c.allowed))
	if c.certificate != "" {
		return c.certify(r, summary)
	}
	rows := table.Table{{"line", "sample", "model"}}
	if c.sample.IDs != nil {
		rows[0] = append(rows[0], "ids")
	}
	for _, e := range r.Broken {
		row := []string{strconv.Itoa(e.Line), e.Sample, e.Model, strings.Join(e.IDs, " ")}
		rows = append(rows, row[:len(rows[0])])
	}
	return answer(r.Consistent, c.report(lines(summary...), r, rows))
}

func (c *verifyCommand) judge(s *sample.Sample, m *pdfa.PDFA) (*modelReport, error) {
	r, err := c.judgeEntries(s, m)
	switch {
	case errors.Is(err, verify.ErrNotIdle):
		return &modelReport{Entries: s.Len(), Broken: []brokenEntry{}, NotIdle: err.Error()}, nil
	case errors.Is(err, verify.ErrOtherProposition):
		return &modelReport{Entries: s.Len(), Broken: []brokenEntry{}, OtherProposition: err.Error()}, nil
	case err != nil:
		return nil, err
	}
	if s.Ratings != nil && m.RankNames != nil {
		// Report the user's own rows, and not the comparisons that stand for them. The exception is a model
		// that gives every word its score but orders the scores wrongly: only the comparisons show that.
		if rows := judgeRatings(s, m); len(rows.Broken) > 0 || len(r.Broken) == 0 || !s.Ratings.Ordered {
			r = rows
		}
	}
	r.Consistent = len(r.Broken) <= c.allowed
	if r.Entries > 0 {
		r.Accuracy = new(1 - float64(len(r.Broken))/float64(r.Entries))
		r.HalfTies = new(*r.Accuracy + float64(r.Tied)/2/float64(r.Entries))
	}
	return r, nil
}

func (c *verifyCommand) judgeEntries(s *sample.Sample, m *pdfa.PDFA) (*modelReport, error) {
	known, unknown := s, verify.Unknown(s, m)
	if len(unknown) > 0 && c.countUnknown {
		known = s.Without(unknown)
	}
	violations, err := verify.Check(known, m)
	if err != nil && len(unknown) > 0 && !c.countUnknown {
		return nil, fmt.Errorf("%w; with --count-unknown such entries count as broken", err)
	} else if err != nil {
		return nil, err
	}
	r := &modelReport{Entries: s.Len(), Unknown: len(unknown), Broken: []brokenEntry{}, noun: entryNoun(s)}
	for _, v := range violations {
		r.Broken = append(r.Broken, newBrokenEntry(known, v.Entry, known.Line(v.Entry), spellEntry, modelSays(known, v)))
		if accuracy.OutcomeOf(known, v) == accuracy.Tied {
			r.Tied++
		}
	}
	for _, i := range unknown {
		r.Broken = append(r.Broken, newBrokenEntry(s, i, s.Line(i), spellEntry, nil))
	}
	slices.SortStableFunc(r.Broken, func(e, f brokenEntry) int { return e.Line - f.Line })
	return r, nil
}

func modelSays(s *sample.Sample, v verify.Violation) saying {
	return func(left, right string) string {
		if s.Labelled {
			return formatLabel(left, !s.Labels[v.Entry].Accepted)
		}
		return formatComparison(left, v.Got, right)
	}
}

func (r *modelReport) list() []string {
	return each(r.Broken, func(e brokenEntry) string { return e.text })
}

func (r *modelReport) verdict(allowed int) []string {
	switch {
	case r.NotIdle != "" || r.OtherProposition != "":
		return []string{"Inconsistent: " + r.NotIdle + r.OtherProposition + "."}
	case r.Entries == 0 && r.noun == "label":
		return []string{"Nothing to verify: no word of the sample has a label, so there is no accuracy."}
	case r.Entries == 0:
		return []string{"Nothing to verify: the sample has no comparison and no labelled word, so there is no accuracy."}
	}
	percent := 100 * *r.Accuracy
	if len(r.Broken) > 0 {
		percent = min(percent, 99.99) // not to be rounded up to all
	}
	accuracy := fmt.Sprintf("Accuracy: %d of %d (%.2f%%)", r.Entries-len(r.Broken), r.Entries, percent)
	if r.Unknown > 0 {
		accuracy += fmt.Sprintf(", counting as wrong %s with symbols that the model does not know", plural(r.Unknown, r.noun))
	}
	if r.Tied > 0 {
		accuracy += "\n" + tiesLine(float64(r.Tied), *r.HalfTies)
	}
	breaks := fmt.Sprintf("the model breaks %d of %s.", len(r.Broken), plural(r.Entries, r.noun))
	switch {
	case len(r.Broken) == 0:
		return []string{accuracy, verifiedLine(plural(r.Entries, r.noun))}
	case r.Consistent:
		return []string{accuracy, "Verified" + within(allowed) + ": " + breaks}
	}
	return []string{accuracy, "Inconsistent: " + breaks}
}

// judgeRatings reports on scores or classes row by row.
func judgeRatings(s *sample.Sample, m *pdfa.PDFA) *modelReport {
	r := &modelReport{Entries: len(s.Ratings.Rows), Broken: []brokenEntry{}, noun: rowNoun(s)}
	for _, miss := range rating.Misses(s, m) {
		var says saying
		if miss.Unknown {
			r.Unknown++
		} else {
			says = func(run, _ string) string { return formatRating(s, run, miss.Says) }
		}
		r.Broken = append(r.Broken, newBrokenEntry(s, miss.Row, int(s.Ratings.Rows[miss.Row].Line), spellRow, says))
	}
	return r
}
