package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/mcpdfa/mcpdfa/cmd/internal/table"
	"github.com/mcpdfa/mcpdfa/sample"
	"github.com/mcpdfa/mcpdfa/verify"
)

type verifyReport struct {
	Consistent bool          `json:"consistent"` // within the errors allowed
	Entries    int           `json:"entries"`
	Accuracy   float64       `json:"accuracy"`
	Broken     []brokenEntry `json:"broken"`
}

type brokenEntry struct {
	Line   int    `json:"line"`
	Sample string `json:"sample"`
	Model  string `json:"model"`
}

func (a *app) verify() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "verify SAMPLE MODEL",
		Short:   "List the comparisons that a model breaks, or its accuracy on labelled words",
		Example: "  mcpdfa verify testdata/running-example.pref testdata/models/running-example.json",
		Args:    arguments(2, 2),
	}
	in, out := a.inputFlags(cmd), a.outputFlags(cmd, tableFormats)
	allowed := cmd.Flags().Int("max-errors", 0, "succeed if at most `E` comparisons are broken")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if *allowed < 0 {
			return errors.New("--max-errors must not be negative")
		}
		if err := out.prepare(args...); err != nil {
			return err
		}
		s, m, err := in.readBoth(cmd.Context(), args)
		if err != nil {
			return err
		}
		violations, err := verify.Check(s, m)
		if err != nil {
			return about(args[0], err)
		}
		r := verifyReport{Consistent: len(violations) <= *allowed, Entries: s.Len(), Broken: []brokenEntry{}}
		r.Accuracy = 1 - float64(len(violations))/float64(max(s.Len(), 1))
		rows, list := table.Table{{"line", "sample", "model"}}, []string{sampleLine(s), alphabetLine(s.Alphabet)}
		for _, v := range violations {
			e := brokenEntry{s.Line(v.Entry), s.Format(v.Entry), modelSays(s, v)}
			r.Broken, list = append(r.Broken, e), append(list, fmt.Sprintf("line %d: %s, but the model says %s", e.Line, e.Sample, e.Model))
			rows.Add(e.Line, e.Sample, e.Model)
		}
		return answer(r.Consistent, report(out, lines(append(list, r.verdict(s, *allowed)...)...), r, rows))
	}
	return cmd
}

// modelSays spells a broken entry as the model would have it.
func modelSays(s *sample.Sample, v verify.Violation) string {
	instead := sample.Sample{Alphabet: s.Alphabet, Words: s.Words, Labelled: s.Labelled}
	if left, right := s.Sides(v.Entry); s.Labelled {
		instead.Labels = []sample.Label{{Word: left, Accepted: !s.Labels[v.Entry].Accepted}}
	} else {
		instead.Comparisons = []sample.Comparison{{Left: left, Right: right, Relation: v.Got}}
	}
	return instead.Format(0)
}

func (r verifyReport) verdict(s *sample.Sample, allowed int) (verdict []string) {
	if s.Labelled {
		verdict = append(verdict, fmt.Sprintf("Accuracy: %d of %d (%.2f%%)", r.Entries-len(r.Broken), r.Entries, 100*r.Accuracy))
	}
	breaks := fmt.Sprintf("the model breaks %d of %s.", len(r.Broken), entries(s, r.Entries))
	switch {
	case len(r.Broken) == 0:
		return append(verdict, verifiedLine(s))
	case r.Consistent:
		return append(verdict, "Verified"+within(allowed)+": "+breaks)
	}
	return append(verdict, "Inconsistent: "+breaks)
}
