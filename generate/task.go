package generate

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/mcpdfa/mcpdfa/pdfa"
)

// A TaskShape describes a task such as "the coffee, then the office, and never
// the plant". Each goal and each trap is a symbol of its own.
type TaskShape struct {
	Symbols int
	Goals   int // to be met one after another; out of turn, a goal changes nothing
	Traps   int // symbols that fail an unfinished task for good
}

// The ranks of a task.
const done, unfinished, failed pdfa.Rank = 0, 1, 2

// taskRanks returns a model that has the order of a task, and no states yet.
func taskRanks() *pdfa.PDFA {
	return &pdfa.PDFA{Ranks: 3, Better: [][2]pdfa.Rank{{done, unfinished}, {unfinished, failed}}}
}

var errTaskCounts = errors.New("a task needs a goal, and cannot have fewer than no traps")

// Task returns the canonical PDFA of a task, which ranks done above unfinished
// above failed. The seed decides which symbols are its goals and traps.
func Task(shape TaskShape, seed uint64) (*pdfa.PDFA, error) {
	switch {
	case shape.Goals < 1 || shape.Traps < 0:
		return nil, errTaskCounts
	case shape.Symbols < shape.Goals || shape.Symbols-shape.Goals < shape.Traps:
		return nil, fmt.Errorf("a task needs a symbol for each goal and each trap, and has only %d", shape.Symbols)
	case shape.Symbols > maxSymbols || shape.Goals+2 > maxTransitions/shape.Symbols:
		return nil, fmt.Errorf("a task may have up to %d symbols and %d transitions", maxSymbols, maxTransitions)
	}
	m := taskRanks()
	m.Alphabet = Shape{Symbols: shape.Symbols}.alphabet()
	m.Rank = append(slices.Repeat([]pdfa.Rank{unfinished}, shape.Goals), done, failed) // a state counts the goals met
	// Roles number the goals, then the traps, then the symbols that do nothing.
	roles := rand.New(rand.NewPCG(seed, 3)).Perm(shape.Symbols)
	for q, rank := range m.Rank {
		row := slices.Repeat([]pdfa.State{pdfa.State(q)}, shape.Symbols)
		for a, role := range roles {
			if rank == unfinished && role == q {
				row[a]++
			} else if rank == unfinished && role >= shape.Goals && role < shape.Goals+shape.Traps {
				row[a] = pdfa.State(shape.Goals + 1)
			}
		}
		m.Next = append(m.Next, row)
	}
	return m.Minimize(), nil
}
