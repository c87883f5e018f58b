package portfolio

import (
	"context"
	"math"

	"github.com/mcpdfa/mcpdfa/pdfa"
)

// An engine looks for models, refutations or both.
type engine interface {
	// aim picks the goal to work on next, or reports false if the engine has no more to give.
	aim(open bounds) (goal, bool)

	// attempt works on that goal. It gets its work in slices: it calls pace.Spend
	// as it goes, which is where other engines take their turns. Once the goal is
	// decided ctx ends. A finding counts even beside an error, so it must be true.
	attempt(ctx context.Context, g goal) (finding, error)
}

// A goal asks for a model of at most so many states that breaks at most so many
// entries. The zero goal asks for nothing in particular, and is never decided.
type goal struct{ states, errors int }

// anySize is a number of states that sets no limit.
const anySize = math.MaxInt32

// bounds are the goals that are open. They differ either in states or in errors.
type bounds struct {
	low  goal       // the easiest to refute
	high goal       // the easiest to reach
	best *pdfa.PDFA // nil until there is a model
}

// A finding is what an attempt came to. It may be nothing.
type finding struct {
	model   *pdfa.PDFA
	refuted goal      // if not zero, no model reaches it
	by      string    // the part of the engine that deserves the credit, if not the whole
	counts  SATCounts // zero unless a formula was solved
}

// decision turns an exact answer on g into a finding. Only the lack of both a
// model and an error is a refutation.
func decision(g goal, m *pdfa.PDFA, err error) (finding, error) {
	if m == nil && err == nil {
		return finding{refuted: g}, nil
	}
	return finding{model: m}, err
}

// A kind says what can be expected of an engine.
type kind uint8

const (
	heuristic kind = iota // it may find a model or a bound, but need not decide its goal
	exact                 // it decides every goal that it aims at; a run lasts while one such is left
)

// A gain is the bound that a finding has moved.
type gain uint8

const (
	noGain gain = iota
	betterModel
	refutation
)
