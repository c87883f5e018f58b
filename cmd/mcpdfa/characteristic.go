package main

import (
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
	"github.com/mcpdfa/mcpdfa/verify"
)

type nucleusReport struct {
	ShortestPrefixes [][]string `json:"shortest_prefixes"`
	Nucleus          [][]string `json:"nucleus"`
}

func spell(alphabet pdfa.Alphabet, words []pdfa.Word) string {
	return strings.Join(each(words, alphabet.Format), ", ")
}

func describeNucleus(canonical *pdfa.PDFA) (nucleusReport, render) {
	alphabet, shortest, nucleus := canonical.Alphabet, canonical.ShortestWords(), canonical.Nucleus()
	r := nucleusReport{each(shortest, alphabet.Names), each(nucleus, alphabet.Names)}
	return r, lines("Shortest prefixes: {"+spell(alphabet, shortest)+"}", "Nucleus: {"+spell(alphabet, nucleus)+"}")
}

func (a *app) nucleus() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "nucleus MODEL",
		Short:   "List the shortest prefixes and the nucleus of a model's canonical form",
		Example: "  mcpdfa nucleus testdata/models/running-example.json",
		Args:    arguments(1, 1),
	}
	c := a.command(cmd, reportFormats)
	return c.runs(c.prepare, c.readModels(0), func() error {
		r, summary := describeNucleus(c.models[0].Model.Minimize())
		return c.report(summary, r, nil)
	})
}

type characteristicReport struct {
	Characteristic bool `json:"characteristic"`
	nucleusReport
	Conditions  []conditionReport `json:"conditions"`
	BrokenLines []int             `json:"broken_lines,omitempty"`
	assumed
}

type conditionReport struct {
	Condition int          `json:"condition"`
	Holds     bool         `json:"holds"`
	Witnesses [][][]string `json:"witnesses"`
}

// conditionTexts say of each condition that it holds, or how it fails. Witnesses follow a failure.
var conditionTexts = [4]struct{ holds, fails string }{
	{
		"every word of the nucleus is a prefix in the sample.",
		"these words of the nucleus are not prefixes in the sample:",
	}, {
		"the closure tells each shortest prefix from the nucleus words of other states.",
		"the closure does not tell apart these pairs of a shortest prefix and a nucleus word of another state:",
	}, {
		"a word of the sample ends in each state.",
		"no word of the sample ends in the states that these words reach:",
	}, {
		"the closure relates the sample's words as the model does.",
		"the closure does not relate these pairs of words as the model does:",
	},
}

func (a *app) characteristic() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "characteristic SAMPLE MODEL",
		Short:   "Check the paper's four conditions for a characteristic sample, with witnesses",
		Example: "  mcpdfa characteristic testdata/running-example.pref testdata/models/running-example.json",
		Args:    arguments(2, 2),
	}
	c := a.sampleCommand(cmd, reportFormats)
	return c.runs(c.prepare, c.readSample, c.readModels(1), func() error {
		c.status.set("checking the conditions")
		conditions, err := verify.Characteristic(c.ctx, c.sample, c.models[0].Model)
		if errors.Is(err, verify.ErrNotIdle) || errors.Is(err, verify.ErrOtherProposition) {
			c.note("the sample is not characteristic: %v", err)
			return exitNo
		} else if err != nil {
			return about(c.args[0], err)
		}
		r, summary := describeConditions(c.sample, conditions)
		return answer(r.Characteristic, c.report(summary, r, nil))
	})
}

func describeConditions(s *sample.Sample, c *verify.Conditions) (characteristicReport, render) {
	broken := each(c.Broken, func(v verify.Violation) int { return v.Entry })
	nucleus, head := describeNucleus(c.Canonical)
	r := characteristicReport{Characteristic: c.Hold(), nucleusReport: nucleus, BrokenLines: each(broken, s.Line), assumed: assumedBy(s)}
	var verdict []string
	for i, witnesses := range c.Witnesses {
		condition := conditionReport{i + 1, len(witnesses) == 0, [][][]string{}}
		outcome := "fails: " + conditionTexts[i].fails
		if condition.Holds {
			outcome = "holds: " + conditionTexts[i].holds
		}
		verdict = append(verdict, fmt.Sprintf("Condition %d %s", i+1, outcome))
		for _, witness := range witnesses {
			joined := spell(c.Canonical.Alphabet, witness)
			if len(witness) > 1 {
				joined = "(" + joined + ")"
			}
			condition.Witnesses = append(condition.Witnesses, each(witness, c.Canonical.Alphabet.Names))
			verdict = append(verdict, "  "+joined)
		}
		if len(witnesses) == verify.MaxWitnesses {
			verdict = append(verdict, "  and perhaps more")
		}
		r.Conditions = append(r.Conditions, condition)
	}
	conclusion := "The sample is not characteristic"
	if r.Characteristic {
		conclusion = "The sample is characteristic"
	}
	verdict = append(verdict, conclusion+assuming(s)+".")
	return r, sequence(head, listEntries(s, "The sample is not drawn from the model, which breaks:", broken), lines(verdict...))
}
