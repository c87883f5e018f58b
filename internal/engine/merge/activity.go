package merge

import "github.com/mcpdfa/mcpdfa/internal/engine/table"

// An activity counts how often each transition, and each symbol, has lately fitted no state.
// Branching favours those, as VSIDS in a SAT solver favours the variables of recent conflicts.
// This matters in tasks, where most symbols change nothing. No target fails for such a
// transition, so branching on it early only repeats the whole search below it.
//
// The counts only guide the choice, so transitions or symbols may share a counter.
type activity struct {
	byTransition [transitionCounters]uint32
	bySymbol     [256]uint32
	failures     int
}

const transitionCounters = 1024

// minActiveSymbols is the smallest alphabet for which activity is used. With two symbols both matter, and it only adds nodes.
const minActiveSymbols = 3

// A failure adds the bumps to the base, and the sums are halved after each halfLife failures. With smaller
// bumps or a shorter half-life, tasks take more nodes. With far larger ones, random automata do.
const (
	baseActivity   = 100
	transitionBump = 20
	symbolBump     = 3
	halfLife       = 3000
)

// weight returns the weight of a blue transition, scaled by its activity.
func (a *activity) weight(b table.Blue) float32 {
	return b.Weight * float32(baseActivity+a.byTransition[b.ID%transitionCounters]+a.bySymbol[uint8(b.On)])
}

func (a *activity) bump(b table.Blue) {
	a.byTransition[b.ID%transitionCounters] += transitionBump
	a.bySymbol[uint8(b.On)] += symbolBump
	a.failures++
	if a.failures%halfLife == 0 {
		halve(a.byTransition[:])
		halve(a.bySymbol[:])
	}
}

func halve(counts []uint32) {
	for i := range counts {
		counts[i] /= 2
	}
}
