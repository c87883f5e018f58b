package main

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/mcpdfa/mcpdfa"
	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// advice is a further line with an assumption that may settle a stopped run, or empty if its result suggests none.
func advice(s *sample.Sample, r *mcpdfa.Result) string {
	m := r.Model
	switch {
	case m.States() == 1:
		return ""
	case m.Guards == nil || s.Sets == nil:
		return idleAdvice(s.Alphabet.Names(s.Loops(m)))
	case len(m.Guards.Propositions) < len(s.Propositions()) && (r.Relevant == nil || len(m.Guards.Propositions) <= len(r.Relevant)):
		return propositionsAdvice("In this model", m.Guards.Propositions)
	case r.Relevant != nil && len(r.Relevant) < len(s.Propositions()):
		return propositionsAdvice("It seems that", r.Relevant)
	}
	// Every proposition matters, but it still shortens the words to leave out the steps at which none holds.
	empty := slices.DeleteFunc(s.Loops(m), func(a pdfa.Symbol) bool { return s.Sets.Of[a] != 0 })
	return idleAdvice(s.Alphabet.Names(empty))
}

func propositionsAdvice(opening string, names nameList) string {
	return adviceLine(opening, pdfa.Assumption(nil, names), "--propositions "+shellQuote(names.String()))
}

// simplerAdvice is a further line that names fit, if a model was seen that is likelier to be the truth than the result.
func simplerAdvice(r *mcpdfa.Result) string {
	if r.Simpler == nil {
		return ""
	}
	return fmt.Sprintf("\nA model of %s agrees with the sample too, and has a much shorter description. It is likely to predict better: try mcpdfa fit.",
		plural(r.Simpler.States(), "state"))
}

func idleAdvice(loops []string) string {
	if len(loops) == 0 {
		return ""
	}
	flags := each(loops, func(name string) string { return "--idle " + shellQuote(name) })
	return adviceLine("In this model", pdfa.Assumption(loops, nil), strings.Join(flags, " "))
}

func adviceLine(opening, assumption, flags string) string {
	return fmt.Sprintf("\n%s %s. If you can assume that, %s may prove a minimum.", opening, assumption, flags)
}

func shellQuote(s string) string {
	if regexp.MustCompile(`^[\pL\pN_∅.,+-]+$`).MatchString(s) {
		return s
	}
	return "'" + strings.ReplaceAll(text.Printable(s), "'", `'\''`) + "'"
}
