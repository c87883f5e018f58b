package generate

import (
	"errors"
	"fmt"

	"github.com/mcpdfa/mcpdfa/internal/base/braces"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// A SetTaskShape describes a task over sets of propositions, such as "coffee and mail
// in any order, then the office, and never the plant". Its propositions are called
// goal1, goal2, … and trap1, trap2, ….
type SetTaskShape struct {
	Goals    int
	AnyOrder int // so many of the first goals may be met in any order, or at one step
	Traps    int // propositions that fail an unfinished task for good, even at the step that would finish it
}

// maxTaskPropositions keeps the table over all sets to at most 17 million transitions.
const maxTaskPropositions = 12

// SetTask returns the canonical PDFA of a task, with guards, over all sets of its
// propositions. It ranks done above unfinished above failed. A goal that is not
// among those in any order counts only at a step after all earlier goals were met.
func SetTask(shape SetTaskShape) (*pdfa.PDFA, error) {
	switch {
	case shape.Goals < 1 || shape.Traps < 0:
		return nil, errTaskCounts
	case shape.Goals > maxTaskPropositions || shape.Traps > maxTaskPropositions-shape.Goals:
		return nil, fmt.Errorf("a task over sets may have up to %d goals and traps in all", maxTaskPropositions)
	case shape.AnyOrder < 0 || shape.AnyOrder > shape.Goals:
		return nil, errors.New("the goals in any order must be some of the goals")
	}
	var names []string // the goals have the low bits of a step
	for n := range shape.Goals {
		names = append(names, fmt.Sprint("goal", n+1))
	}
	for n := range shape.Traps {
		names = append(names, fmt.Sprint("trap", n+1))
	}
	m := shape.table(names).Minimize()
	return m.WithGuards(m.Alphabet.Sets(pdfa.NewAlphabet(names...)), nil), nil
}

// table returns the task over all sets. A state stands for the goals that are met, or for failure.
func (shape SetTaskShape) table(names []string) *pdfa.PDFA {
	m := taskRanks()
	if shape.Traps == 0 { // nothing fails
		m.Ranks, m.Better = 2, m.Better[:1]
	}
	steps := pdfa.Set(1) << len(names)
	for step := range steps {
		m.Alphabet = append(m.Alphabet, braces.Format(pdfa.NewAlphabet(step.Names(names)...)))
	}
	progress, states := []pdfa.Set{0}, map[pdfa.Set]pdfa.State{0: 0}
	for q := 0; q < len(progress); q++ {
		row := make([]pdfa.State, steps)
		for step := range steps {
			next := shape.advance(progress[q], step)
			if _, known := states[next]; !known {
				states[next] = pdfa.State(len(progress))
				progress = append(progress, next)
			}
			row[step] = states[next]
		}
		m.Next, m.Rank = append(m.Next, row), append(m.Rank, shape.rank(progress[q]))
	}
	return m
}

// failure stands in place of the goals that are met, once a trap has been.
const failure = ^pdfa.Set(0)

func (shape SetTaskShape) rank(met pdfa.Set) pdfa.Rank {
	switch met {
	case 1<<shape.Goals - 1:
		return done
	case failure:
		return failed
	}
	return unfinished
}

// advance returns the goals that are met after one more step.
func (shape SetTaskShape) advance(met, step pdfa.Set) pdfa.Set {
	anyOrder := pdfa.Set(1)<<shape.AnyOrder - 1
	switch {
	case shape.rank(met) != unfinished:
		return met
	case step>>shape.Goals != 0:
		return failure
	case met&anyOrder != anyOrder:
		return met | step&anyOrder
	}
	return met | step&(met+1) // the goals met are the low bits, so adding 1 gives the next
}
