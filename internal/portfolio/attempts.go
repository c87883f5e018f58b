package portfolio

import (
	"strings"
	"time"

	"github.com/mcpdfa/mcpdfa/internal/base/cdcl"
	"github.com/mcpdfa/mcpdfa/sat"
)

// An Attempt is the record of one engine's work on one goal. The public type of that name explains the fields.
type Attempt struct {
	Engine         string
	States, Errors int
	Found, Refuted bool // neither, if it was stopped
	Time           time.Duration
	SATCounts
}

// SATCounts measure a formula, and the work on it.
type SATCounts struct {
	Variables, Clauses int
	Conflicts          int64 // -1 if the solver does not report them
}

// record notes an attempt of e at g, unless it says nothing about a size: most attempts
// of a heuristic find no better model, and an exact engine's first only prepares it.
func (b *board) record(e *runner, g goal, f finding, gained gain, stopped bool, took time.Duration) {
	b.mu.Lock()
	defer b.mu.Unlock()
	a := Attempt{Engine: shortName(f.by), Time: took, SATCounts: f.counts}
	switch {
	case f.refuted != goal{}:
		g, a.Refuted = f.refuted, true
	case e.kind == exact && f.model != nil && b.reached(g):
		a.Found = true
	case e.kind == exact && stopped && g != goal{}:
	case gained == betterModel:
		g, a.Found = goal{f.model.States(), len(b.Broken)}, true
	default:
		return
	}
	a.States, a.Errors = g.states, g.errors
	b.Attempts = append(b.Attempts, a)
}

// shortName turns a name for a sentence, such as "the search", into one for a table.
func shortName(name string) string {
	return strings.ToLower(strings.TrimPrefix(strings.TrimPrefix(name, "the "), "a "))
}

// A countingSolver counts what a solver is given.
type countingSolver struct {
	sat.Solver
	variables, clauses int
}

func (s *countingSolver) Add(clause ...sat.Lit) {
	for _, l := range clause {
		s.variables = max(s.variables, l.Var())
	}
	s.clauses++
	s.Solver.Add(clause...)
}

func (s *countingSolver) counts() SATCounts {
	counts := SATCounts{Variables: s.variables, Clauses: s.clauses, Conflicts: -1}
	if embedded := cdcl.Behind(s.Solver); embedded != nil {
		counts.Conflicts = embedded.Conflicts
	}
	return counts
}
