package main

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"strings"

	"github.com/mcpdfa/mcpdfa"
	"github.com/mcpdfa/mcpdfa/cmd/internal/table"
	"github.com/mcpdfa/mcpdfa/generate"
	"github.com/mcpdfa/mcpdfa/sample"
)

// A reductionRow is the check of Theorem 1 on one sample. A size or a bound of 0 is not known, or does not exist.
type reductionRow struct {
	Sample      string `json:"sample"`
	Words       int    `json:"words"`
	Comparisons int    `json:"comparisons"`
	Compact     bool   `json:"compact"`
	DFA         int    `json:"dfa_states"`
	PDFA        int    `json:"pdfa_states"`
	DFAAsPDFA   bool   `json:"dfa_verified_as_pdfa"`
	PDFAAsDFA   bool   `json:"pdfa_verified_as_dfa"`
	Holds       *bool  `json:"holds"` // nil if the check did not finish
	ending

	DFALower  int `json:"dfa_lower_bound"`
	DFAUpper  int `json:"dfa_upper_bound"`
	PDFALower int `json:"pdfa_lower_bound"`
	PDFAUpper int `json:"pdfa_upper_bound"`
	assumed
}

func (c *reduceCommand) newRow(name string) reductionRow {
	return reductionRow{Sample: name, assumed: c.assumed()}
}

// check fills in the row for a sample. After a stop it records the bounds, and returns the cause.
func (r *reductionRow) check(ctx context.Context, s *sample.Sample, compact bool, opts mcpdfa.Options) error {
	if err := checkReducible(r.Sample, s); err != nil {
		return err
	}
	check, err := mcpdfa.CheckReduction(ctx, s, compact, opts)
	if check == nil {
		return err
	}
	r.Words, r.Comparisons, r.Compact = len(s.Words), check.Comparisons, check.Compact
	r.DFALower, r.DFAUpper = check.DFABounds.Lower, check.DFABounds.Upper
	r.PDFALower, r.PDFAUpper = check.PDFABounds.Lower, check.PDFABounds.Upper
	if check.DFA != nil {
		r.DFA = check.DFA.States()
		r.DFAAsPDFA = check.PDFA != nil && check.DFAAsPDFA == nil
	}
	if check.PDFA != nil {
		r.PDFA = check.PDFA.States()
		r.PDFAAsDFA = check.DFA != nil && check.PDFAAsDFA == nil
	}
	if err != nil {
		return err
	}
	r.Status, r.Holds = rowMinimal, new(check.Holds())
	if r.DFA == 0 && *r.Holds { // neither problem has a solution
		_, err = s.Classes()
	}
	return err
}

func (r reductionRow) holds() bool { return r.Holds != nil && *r.Holds }
func (r reductionRow) fails() bool { return r.Holds != nil && !*r.Holds }

// verdicts returns the last three cells of a row, which are empty if the check did not finish.
func (r reductionRow) verdicts() (dfaAsPDFA, pdfaAsDFA, holds string) {
	if r.Holds == nil {
		return "", "", ""
	}
	return yesNo(r.DFAAsPDFA), yesNo(r.PDFAAsDFA), yesNo(*r.Holds)
}

func reductionText(rows []reductionRow) table.Table {
	t := table.Table{{"sample", "words", "comparisons", "DFA", "PDFA", "DFA as PDFA", "PDFA as DFA", "holds"}}
	for _, r := range rows {
		if r.DFALower == 0 && !r.fails() {
			t.Add(r.Sample, r.describe(r.Sample))
			continue
		}
		dfaAsPDFA, pdfaAsDFA, holds := r.verdicts()
		t.Add(r.Sample, r.Words, r.Comparisons, sizeBounds(r.DFALower, r.DFAUpper), sizeBounds(r.PDFALower, r.PDFAUpper),
			dfaAsPDFA, pdfaAsDFA, cmp.Or(holds, string(r.Status)))
	}
	return t
}

func reductionCSV(rows []reductionRow) table.Table {
	t := table.Table{strings.Fields(`sample words comparisons dfa_states pdfa_states dfa_verified_as_pdfa pdfa_verified_as_dfa holds
		status dfa_lower_bound dfa_upper_bound pdfa_lower_bound pdfa_upper_bound error`)}
	for _, r := range rows {
		dfaAsPDFA, pdfaAsDFA, holds := r.verdicts()
		t.Add(r.Sample, r.Words, r.Comparisons, known("%d", r.DFA), known("%d", r.PDFA), dfaAsPDFA, pdfaAsDFA, holds,
			r.Status, known("%d", r.DFALower), known("%d", r.DFAUpper), known("%d", r.PDFALower), known("%d", r.PDFAUpper), r.Error)
	}
	return t
}

// tabulate returns the rows in each format, with a sentence that counts them.
func (c *reduceCommand) tabulate(rows []reductionRow) tableReport {
	var held, failed, stopped int
	for _, r := range rows {
		held += count(r.holds())
		failed += count(r.fails())
		stopped += count(r.Status == rowStopped)
	}
	verdict := fmt.Sprintf("Theorem 1 holds on %d of %s", held, plural(len(rows), "sample"))
	if stopped > 0 {
		verdict += fmt.Sprintf(", and is open on %d after a stop", stopped)
	}
	if failed > 0 {
		verdict += fmt.Sprintf(". It FAILS on %d: please report it", failed)
	}
	t, notes := reductionText(rows), append(c.assumed().notes(), verdict+".")
	return tableReport{text: sequence(t.WriteText, lines(notes...)), latex: t.LaTeX(notes...), value: rows, csv: c.assumed().addColumn(reductionCSV(rows))}
}

// reportRows writes the table. A sample on which the theorem fails decides the exit code, whatever the others did.
func (c *reduceCommand) reportRows(rows []reductionRow) error {
	if err := c.reportTable(c.tabulate(rows)); err != nil {
		return err
	}
	for _, r := range rows {
		if r.fails() {
			return exitNo
		}
	}
	return c.batchExit(each(rows, func(r reductionRow) ending { return r.ending }))
}

func (c *reduceCommand) checkFiles() error {
	rows := each(c.args, c.newRow)
	errs := c.eachSample(func(ctx context.Context, i int, s *sample.Sample, opts mcpdfa.Options) error {
		return rows[i].check(ctx, s, c.compact, opts)
	})
	for i, err := range errs {
		rows[i].record(err)
	}
	return c.reportRows(rows)
}

// checkFile checks a single sample. Its text is longer than a row, and its JSON is an object and not a list.
func (c *reduceCommand) checkFile(path string) error {
	r := c.newRow(path)
	s, err := c.read(path)
	if err == nil {
		err = r.check(c.limited, s, c.compact, c.opts)
	}
	r.record(err)
	if r.Status == rowContradictory {
		c.note("Theorem 1 holds trivially: neither problem has a solution for any k")
	}
	if err != nil && !isStop(err) {
		return err
	}
	report := c.tabulate([]reductionRow{r})
	report.value = r
	if err != nil {
		return cmp.Or(c.reportTable(report), err)
	}
	report.text = sequence(lines(c.sampleLines(s)), r.explain(s))
	return answer(r.holds(), c.reportTable(report))
}

// explain renders a finished check for a person.
func (r reductionRow) explain(s *sample.Sample) render {
	variant := "the paper's"
	if r.Compact {
		variant = "the compact"
	}
	head := lines(fmt.Sprintf("Reduced:  %s, by %s reduction", plural(r.Comparisons, "comparison"), variant), "")
	answers := table.Table{{"at most", "a DFA, by the direct encoding", "a PDFA of the reduced sample"}}
	for _, k := range []int{max(r.DFA, r.PDFA) - 1, max(r.DFA, r.PDFA)} {
		answers.Add(plural(k, "state"), yesNo(r.DFA > 0 && r.DFA <= k), yesNo(r.PDFA > 0 && r.PDFA <= k))
	}
	conclusion := "Theorem 1 FAILS on this sample: please report it."
	if r.holds() {
		conclusion = "Theorem 1 holds on this sample" + assuming(s) + "."
	}
	return sequence(head, answers.WriteText, lines("",
		"The DFA, ranked, is verified against the reduced sample: "+yesNo(r.DFAAsPDFA),
		"The PDFA, its best rank accepting, is verified against the labels: "+yesNo(r.PDFAAsDFA),
		conclusion))
}

// checkRandom reports the samples that it has begun, even if it is stopped.
func (c *reduceCommand) checkRandom() error {
	rows := []reductionRow{}
	c.opts.Progress = nil
	err := c.status.forEach(c.limited, c.random, 1, "sample", func(ctx context.Context, i int) error {
		s, err := randomLabelled(ctx, c.seed, i)
		if err != nil {
			return err
		}
		r := c.newRow(fmt.Sprint(i + 1))
		err = r.check(ctx, s, c.compact, c.opts)
		r.record(err)
		rows = append(rows, r)
		return err
	})
	if err != nil && !isStop(err) {
		return err
	}
	if err != nil {
		c.note("stopped: %v", err)
	}
	c.stopIf(err != nil)
	return c.reportRows(rows)
}

// randomLabelled returns the n-th of a seeded series of small samples that have
// both labels. They come from DFAs of 2 to 6 states over 2 or 3 symbols.
func randomLabelled(ctx context.Context, seed uint64, n int) (*sample.Sample, error) {
	rng := rand.New(rand.NewPCG(seed, uint64(n)))
	for {
		m, err := generate.Automaton(generate.Shape{States: 2 + rng.IntN(5), Symbols: 2 + rng.IntN(2), DFA: true}, rng.Uint64())
		if err != nil {
			return nil, err
		}
		s, err := generate.Sample(ctx, m, generate.Options{Seed: rng.Uint64(), Words: 8 + rng.IntN(40), MaxLength: 8, Labelled: true})
		if err != nil || s.HasBothLabels() {
			return s, err
		}
	}
}
