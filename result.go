package mcpdfa

import (
	"fmt"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/portfolio"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// An Outcome says how far Solve got.
type Outcome uint8

// The outcomes.
const (
	Stopped    Outcome = iota // by the context or the memory limit
	Minimal                   // the model has the fewest states possible
	Sufficient                // the model meets MaxStates, but a smaller one may exist
	Impossible                // no model meets the limits on states and errors
)

// String returns the outcome as a word, such as "minimal".
func (o Outcome) String() string {
	if o > Impossible {
		return fmt.Sprintf("Outcome(%d)", uint8(o))
	}
	return [...]string{"stopped", "minimal", "sufficient", "impossible"}[o]
}

// ErrInternal marks a result that failed its check. It is a bug, never an answer.
var ErrInternal = portfolio.ErrInternal

// ErrMemory is the Cause of a stop at the memory limit.
var ErrMemory = pace.ErrMemory

// A Result is a model and what was proved about it.
type Result struct {
	Outcome Outcome
	Cause   error // why it Stopped

	// Model is the best found. After a stop it may exceed MaxStates, or where
	// errors are tolerated MaxErrors. It is nil if the outcome is Impossible.
	Model *pdfa.PDFA

	LowerBound int   // no model with fewer states meets the limit on errors
	Nodes      int64 // partial automata that the merge search examined

	Broken       []int // the entries that Model breaks, ascending
	FewestErrors int   // no model of its size, or under FewestErrors of MaxStates, breaks fewer

	// What found the model, and what proved the last bound, in words for a person.
	// Either is empty if there was nothing to find or to prove.
	FoundBy, ProvedBy string
}
