package mcpdfa

import (
	"time"

	"github.com/mcpdfa/mcpdfa/internal/portfolio"
)

// An Attempt is the work of one engine on one size.
type Attempt struct {
	Engine string // such as "sat", "search" or "learner"
	K      int    // the number of states asked for, or math.MaxInt32 for any number; for a heuristic, that of its model
	Errors int    // how many entries the model may break; for a heuristic, how many it does
	Result AttemptResult

	// Time runs from the start of the attempt to its end, and so includes the turns of other engines.
	Time time.Duration

	// Variables and Clauses measure the formula as it was at the end, without learnt
	// clauses. Conflicts are summed over the jobs. All three are 0 for an engine other
	// than SAT, and Conflicts is -1 for a solver that does not report them.
	Variables, Clauses int
	Conflicts          int64
}

// An AttemptResult says how an attempt ended.
type AttemptResult string

// The ways in which an attempt ends.
const (
	AttemptFound   AttemptResult = "found"   // a verified model
	AttemptRefuted AttemptResult = "refuted" // a proof that there is none
	AttemptStopped AttemptResult = "stopped" // by a limit, or because another engine decided the size
)

func publicAttempts(attempts []portfolio.Attempt) (public []Attempt) {
	for _, a := range attempts {
		result := AttemptStopped
		if a.Found {
			result = AttemptFound
		} else if a.Refuted {
			result = AttemptRefuted
		}
		public = append(public, Attempt{
			Engine: a.Engine, K: a.States, Errors: a.Errors, Result: result, Time: a.Time,
			Variables: a.Variables, Clauses: a.Clauses, Conflicts: a.Conflicts,
		})
	}
	return public
}
