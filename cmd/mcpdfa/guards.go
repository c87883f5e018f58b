package main

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/mcpdfa/mcpdfa/cmd/internal/table"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
	"github.com/mcpdfa/mcpdfa/sample/format"
)

// Limits that keep the table of a model with guards about as wide and as long as a person will read.
const (
	shownPathSteps = 4
	guardWidth     = 60 // characters; a longer guard gets a line for each term
	shownTerms     = 20 // of one edge
)

// cutDown returns a guarded model of s over the sets of only its own propositions, if the
// sample has more sets than other programs can be expected to read from a model file.
func cutDown(s *sample.Sample, m *pdfa.PDFA) *pdfa.PDFA {
	if m.Guards == nil || len(m.Alphabet) <= format.MaxSymbols {
		return m
	}
	needed, _ := s.Translate(m.Over(nil, nil))
	return m.Over(pdfa.NewAlphabet(needed.Alphabet...), nil)
}

func modelSymbolsLine(m *pdfa.PDFA) string {
	g := m.Guards
	if g == nil {
		return alphabetLine(m.Alphabet)
	}
	asked := cmp.Or(strings.Join(symbolNames(g.Propositions), " "), "no proposition")
	return fmt.Sprintf("Alphabet: %s; the edges ask about %s", plural(len(m.Alphabet), "set"), asked)
}

// guardTable has a row for each edge, and names each state in the row of its first.
func guardTable(file *pdfa.File) table.Table {
	m, g := file.Model, file.Model.Guards
	_, openRanks := file.Unsupported()
	openEdges := file.UnsupportedEdges()
	rows := table.Table{{"state", "reached by", "rank", "goes to", "when"}}
	for q, path := range g.FormatPaths(m.Initial, shownPathSteps) {
		rank := m.FormatRank(m.Rank[q])
		if m.Accepting != nil {
			rows[0][2], rank = "accepting", yesNo(m.Accepts(pdfa.State(q)))
		}
		first := len(rows)
		for i, e := range g.Edges[q] {
			target := fmt.Sprint(e.To) + mark(openEdges[q][i])
			for _, line := range guardLines(g, e) {
				rows.Add("", "", "", target, line)
				target = ""
			}
		}
		if len(rows) == first {
			rows.Add("", "", "", "", "")
		}
		copy(rows[first], []string{fmt.Sprint(q), cmp.Or(path, "(unreachable)"), rank + mark(openRanks[q])})
	}
	return rows
}

// guardLines spells the guard of an edge on one line if it is short, and else on a line for each term.
func guardLines(g *pdfa.Guards, e pdfa.Edge) []string {
	shown := e.When[:min(len(e.When), shownTerms)]
	if whole := g.Format(shown...); utf8.RuneCountInString(whole) <= guardWidth && len(shown) == len(e.When) {
		return []string{whole}
	}
	list := []string{g.Format(shown[0])}
	for _, t := range shown[1:] {
		list = append(list, "| "+g.Format(t))
	}
	if len(shown) < len(e.When) {
		list = append(list, fmt.Sprintf("| … (%d terms; the model file has them all)", len(e.When)))
	}
	return list
}

func guardLegend(file *pdfa.File) []string {
	legend := []string{"A step that meets no edge leaves the state as it is."}
	_, openRanks := file.Unsupported()
	if slices.Contains(slices.Concat(append(file.UnsupportedEdges(), openRanks)...), true) {
		legend = append(legend, gapLegend)
	}
	return legend
}

// warnOfAbsentPropositions warns if the edges of m ask about propositions that s never names,
// since a sample that calls them otherwise would silently be read as if they never held.
func (c *command) warnOfAbsentPropositions(s *sample.Sample, m *pdfa.PDFA) {
	if m.Guards == nil || s.Projected || slices.Equal(s.Alphabet, m.Alphabet) {
		return
	}
	absent := slices.DeleteFunc(slices.Clone(m.Guards.Propositions), func(name string) bool { return slices.Contains(s.Propositions(), name) })
	if len(absent) > 0 {
		c.warn(fmt.Errorf("the sample has no %s, which the model asks about", strings.Join(symbolNames(absent), " and no ")))
	}
}
