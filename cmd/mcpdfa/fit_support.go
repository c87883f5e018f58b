package main

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/mcpdfa/mcpdfa"
	"github.com/mcpdfa/mcpdfa/cmd/internal/table"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// This file reports how far a fitted model can be trusted: what its parts rest on, and what refits say.

// listedEdges is the most edges that the text lists. They are those with the fewest decisive runs.
const listedEdges = 16

type milestoneReport struct {
	Milestone string `json:"milestone"`
	Term      string `json:"term,omitempty"`
	supportReport
}

type edgeReport struct {
	From pdfa.State `json:"state"`
	To   pdfa.State `json:"to"`
	On   string     `json:"on"` // a symbol, or a term of the guard
	supportReport
}

type supportReport struct {
	mcpdfa.Support
	Refits *int `json:"refits,omitempty"` // that have it
}

type resampleReport struct {
	Refits     int            `json:"refits"`
	Equivalent int            `json:"equivalent"`
	Agreement  []float64      `json:"agreement"`
	States     []int          `json:"states"`
	Dispute    *disputeReport `json:"dispute,omitempty"`
}

type disputeReport struct {
	Left     []string       `json:"left"`
	Right    []string       `json:"right"`
	Relation string         `json:"relation"`
	Votes    map[string]int `json:"votes"`

	text string
}

// addEvidence adds the support of each part of the model.
func (r *fitReport) addEvidence(m *pdfa.PDFA, evidence *mcpdfa.Evidence) {
	for _, s := range evidence.Milestones {
		r.MilestoneSupport = append(r.MilestoneSupport, milestoneReport{s.Milestone, s.Term, supportReport{Support: s.Support}})
	}
	r.Edges = []edgeReport{}
	for _, e := range evidence.Edges {
		r.Edges = append(r.Edges, edgeReport{e.From, e.To, m.FormatReason(e.Reason), supportReport{Support: e.Support}})
		if e.Thin {
			r.thin = append(r.thin, e.Reason)
		}
	}
}

// addStability follows addEvidence.
func (r *fitReport) addStability(m *pdfa.PDFA, s *mcpdfa.Stability) {
	r.Resample = &resampleReport{Refits: len(s.Refits), Equivalent: s.Equivalent, Agreement: s.Agreement, States: each(s.Refits, (*pdfa.PDFA).States)}
	for i := range r.MilestoneSupport {
		r.MilestoneSupport[i].Refits = ifKnown(s.Milestones[i])
	}
	for i := range r.Edges {
		r.Edges[i].Refits = ifKnown(s.Edges[i])
	}
	if d := s.Dispute; d != nil {
		pair := formatComparison(m.Alphabet.Format(d.Left), d.Says, m.Alphabet.Format(d.Right))
		r.Resample.Dispute = &disputeReport{
			Left: m.Alphabet.Names(d.Left), Right: m.Alphabet.Names(d.Right), Relation: d.Says.String(), Votes: votesBySign(d.Votes),
			text: fmt.Sprintf("They differ most on %s, as the model has it. Of the refits, %s.", pair, formatVotes(d.Votes)),
		}
	}
}

func ifKnown(count int) *int {
	if count < 0 {
		return nil
	}
	return &count
}

func votesBySign(votes [4]int) map[string]int {
	bySign := map[string]int{}
	for relation, count := range votes {
		bySign[pdfa.Relation(relation).String()] = count
	}
	return bySign
}

// supportHeader returns the head of a table of parts, which begins with the given columns.
func (r *fitReport) supportHeader(first ...string) table.Table {
	header := slices.Concat(first, []string{"runs", "decisive runs", "answers"})
	if r.Resample != nil {
		header = append(header, "refits")
	}
	return table.Table{header}
}

// supportRow returns a row of such a table.
func (r *fitReport) supportRow(s supportReport, first ...string) []string {
	row := slices.Concat(first, []string{fmt.Sprint(s.Runs), fmt.Sprint(s.Decisive), formatWeight(s.Answers)})
	if s.Refits != nil {
		row = append(row, fmt.Sprintf("%d of %d", *s.Refits, r.Resample.Refits))
	} else if r.Resample != nil {
		row = append(row, "-")
	}
	if s.Thin {
		row[len(row)-1] += "  (thin)"
	}
	return row
}

func (r *fitReport) supportTables() render {
	if len(r.Edges) == 0 {
		return lines()
	}
	return sequence(r.milestoneTable(), r.edgeTable(), lines("Without it, the decisive runs would change rank, and so many answers would break."), lines(r.thinLines()...))
}

// milestoneTable has a row for each milestone, and below it for each of its terms if it has several.
func (r *fitReport) milestoneTable() render {
	if r.MilestoneSupport == nil {
		return lines()
	}
	rows := r.supportHeader("milestone")
	for _, m := range r.MilestoneSupport {
		name := m.Milestone
		if m.Term != "" {
			name = "  " + m.Term
		}
		rows = append(rows, r.supportRow(m.supportReport, name))
	}
	return sequence(lines(""), rows.WriteText)
}

func (r *fitReport) edgeTable() render {
	edges, notes := r.Edges, []string{}
	if hidden := len(edges) - listedEdges; hidden > 0 {
		edges = slices.SortedStableFunc(slices.Values(edges), func(e, f edgeReport) int { return cmp.Compare(e.Decisive, f.Decisive) })[:listedEdges]
		notes = append(notes, fmt.Sprintf("and %d more with at least as many decisive runs; --format json has all", hidden))
	}
	rows := r.supportHeader("edge", "on")
	for _, e := range edges {
		rows = append(rows, r.supportRow(e.supportReport, fmt.Sprintf("%d → %d", e.From, e.To), e.On))
	}
	return sequence(lines(""), rows.WriteText, lines(notes...))
}

// thinLines sums up what the tables mark.
func (r *fitReport) thinLines() []string {
	var parts []string
	for _, m := range r.MilestoneSupport {
		if m.Thin && m.Term == "" {
			parts = append(parts, m.Milestone)
		} else if term := "a term of " + m.Milestone; m.Thin && !slices.Contains(parts, m.Milestone) && !slices.Contains(parts, term) {
			parts = append(parts, term)
		}
	}
	if len(r.thin) > 0 {
		parts = append(parts, fmt.Sprintf("%d of %s", len(r.thin), plural(len(r.Edges), "edge")))
	}
	if parts == nil {
		return nil
	}
	return []string{"Thin, resting on fewer than five runs: " + enumerate(parts) + "."}
}

func (r *resampleReport) lines() []string {
	if r == nil {
		return nil
	}
	var sum float64
	for _, share := range r.Agreement {
		sum += share
	}
	list := []string{fmt.Sprintf("Refits on resampled runs: %d of %d equivalent to the model. They relate %s of the pairs of runs as it does, and the worst %s.",
		r.Equivalent, r.Refits, percent(sum/float64(r.Refits)), percent(slices.Min(r.Agreement)))}
	if r.Dispute != nil {
		list = append(list, r.Dispute.text)
	}
	return list
}
