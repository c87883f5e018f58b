package main

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// advice is a further line with an assumption that may settle a stopped run, or empty if its model suggests none.
func advice(s *sample.Sample, m *pdfa.PDFA) string {
	switch {
	case m.States() == 1:
		return ""
	case m.Guards == nil:
		return idleAdvice(s.Alphabet.Names(s.Loops(m)))
	case len(m.Guards.Propositions) < len(s.Propositions()):
		asked := nameList(m.Guards.Propositions)
		return adviceLine(pdfa.Assumption(nil, asked), "--propositions "+shellQuote(asked.String()))
	}
	return ""
}

func idleAdvice(loops []string) string {
	if len(loops) == 0 {
		return ""
	}
	flags := each(loops, func(name string) string { return "--idle " + shellQuote(name) })
	return adviceLine(pdfa.Assumption(loops, nil), strings.Join(flags, " "))
}

func adviceLine(assumption, flags string) string {
	return fmt.Sprintf("\nIn this model %s. If you can assume that, %s may prove a minimum.", assumption, flags)
}

func shellQuote(s string) string {
	if regexp.MustCompile(`^[\pL\pN_∅.,+-]+$`).MatchString(s) {
		return s
	}
	return "'" + strings.ReplaceAll(text.Printable(s), "'", `'\''`) + "'"
}
