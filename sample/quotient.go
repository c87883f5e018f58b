package sample

import (
	"errors"
	"fmt"
	"slices"

	"github.com/mcpdfa/mcpdfa/pdfa"
)

// Errors of Quotient.
var (
	ErrNotDeterministic = errors.New("the states of the prefixes are not those of a deterministic automaton")
	ErrNoOrder          = errors.New("no rank order fits the states of the words")
)

// maxTransitions keeps a model's table within a gibibyte.
const maxTransitions = 1 << 28

// Quotient returns the PDFA in which each node v reaches state[v], renumbered
// breadth first and without unused states. Classes that meet in a state share
// a rank, and the order is the least that the comparisons force, numbered from
// the best rank down. Where the sample is silent, a transition is a self-loop
// and a state takes the last rank.
func (t *Tree) Quotient(state []pdfa.State) (*pdfa.PDFA, error) {
	next, renamed, err := t.transitions(state)
	if err != nil {
		return nil, err
	}
	m := &pdfa.PDFA{Alphabet: t.Sample.Alphabet, Next: next}
	held := slices.Repeat([]Class{NoClass}, len(next))
	joined := newPartition(t.Classes.Count)
	for v, c := range t.Class {
		if q := renamed[state[v]]; c != NoClass {
			if held[q] != NoClass {
				joined.join(c, held[q])
			}
			held[q] = c
		}
	}
	if !t.Classes.rank(m, held, joined) {
		return nil, ErrNoOrder
	}
	return m, nil
}

// transitions returns the complete, renumbered table and each old state's number in it.
func (t *Tree) transitions(state []pdfa.State) (next [][]pdfa.State, renamed []pdfa.State, err error) {
	n, symbols := int(slices.Max(state))+1, len(t.Sample.Alphabet)
	if n > maxTransitions/max(symbols, 1) {
		return nil, nil, fmt.Errorf("a model of %d states and %d symbols is over the limit of %d transitions", n, symbols, maxTransitions)
	}
	table := slices.Repeat([]pdfa.State{pdfa.NoState}, n*symbols)
	for v := 1; v < t.Len(); v++ {
		to := &table[int(state[t.Parent[v]])*symbols+int(t.Symbol[v])]
		if *to != pdfa.NoState && *to != state[v] {
			return nil, nil, ErrNotDeterministic
		}
		*to = state[v]
	}
	renamed = slices.Repeat([]pdfa.State{pdfa.NoState}, n)
	renamed[state[0]] = 0
	queue := []pdfa.State{state[0]}
	for i := 0; i < len(queue); i++ {
		row := slices.Clip(table[int(queue[i])*symbols:][:symbols])
		for a, to := range row {
			if to == pdfa.NoState {
				to = queue[i]
			} else if renamed[to] == pdfa.NoState {
				renamed[to] = pdfa.State(len(queue))
				queue = append(queue, to)
			}
			row[a] = renamed[to]
		}
		next = append(next, row)
	}
	return next, renamed, nil
}

// rank gives m its ranks and order, and reports whether any order fits. For each
// state, held names one class whose words end there. Classes that meet in a state are joined.
func (cs *Classes) rank(m *pdfa.PDFA, held []Class, joined partition) bool {
	// Numbering groups by their first state makes the model independent of the
	// order of the sample's lines.
	group, groups := slices.Repeat([]pdfa.Rank{-1}, cs.Count), 0
	for _, c := range held {
		if c != NoClass && group[joined.find(c)] < 0 {
			group[joined.find(c)] = pdfa.Rank(groups)
			groups++
		}
	}
	groupOf := func(c Class) pdfa.Rank { return group[joined.find(c)] }
	graph, ok := consistent(groups, mapPairs(cs.Better, groupOf), mapPairs(cs.Apart, groupOf))
	if !ok {
		return false
	}
	m.Ranks = max(groups, 1)
	m.Better = graph.PlacedCovers()
	m.Rank = slices.Repeat([]pdfa.Rank{pdfa.Rank(m.Ranks - 1)}, len(held))
	for q, c := range held {
		if c != NoClass {
			m.Rank[q] = pdfa.Rank(graph.Place(groupOf(c)))
		}
	}
	if cs.Accepting != nil {
		m.Accepting = make([]bool, m.Ranks)
		m.Accepting[0] = slices.Contains(cs.Accepting, true)
	}
	return true
}

func mapPairs(pairs [][2]Class, f func(Class) pdfa.Rank) [][2]pdfa.Rank {
	mapped := make([][2]pdfa.Rank, len(pairs))
	for i, p := range pairs {
		mapped[i] = [2]pdfa.Rank{f(p[0]), f(p[1])}
	}
	return mapped
}
