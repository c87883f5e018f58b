package pdfa

import (
	"cmp"
	"fmt"
	"iter"
	"maps"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/braces"
	"github.com/mcpdfa/mcpdfa/internal/base/cube"
)

// A model with guards reads every set of its propositions, which may be far too
// many to list. So such models are minimised and compared as symbolic automata:
// two states are run side by side by intersecting their terms, and one set from
// each intersection stands for all of it.

// jointSteps yields a step for each way in which two states can go on together,
// with the pair of states that it leads to. The guards have the same Propositions.
func jointSteps(g *Guards, p State, h *Guards, q State) iter.Seq2[[2]State, Set] {
	return func(yield func([2]State, Set) bool) {
		first, second := g.rules(p), h.rules(q)
		found := map[[2]State]bool{}
		try := func(left, right State, within cube.Cube, outside []cube.Rule) bool {
			to := [2]State{left, right}
			if found[to] {
				return true
			}
			step, exists := cube.Outside(within, outside)
			found[to] = exists
			return !exists || yield(to, Set(step))
		}
		for _, r := range first {
			for _, s := range second {
				if r.Meets(s.Cube) && !try(State(r.Label), State(s.Label), r.And(s.Cube), nil) {
					return
				}
			}
			if !try(State(r.Label), q, r.Cube, second) {
				return
			}
		}
		for _, s := range second {
			if !try(p, State(s.Label), s.Cube, first) {
				return
			}
		}
		try(p, q, cube.Cube{}, slices.Concat(first, second))
	}
}

// refine splits blocks of states until on every step the states of each go to one block, by Moore's method.
func (g *Guards) refine(block []int32) {
	alike := func(p, q State) bool {
		for to := range jointSteps(g, p, g, q) {
			if block[to[0]] != block[to[1]] {
				return false
			}
		}
		return true
	}
	for changed := true; changed; {
		changed = false
		leaders := map[int32][]State{} // by old block: the first state of each new one
		next := make([]int32, len(block))
		for q := range State(len(block)) {
			rivals := leaders[block[q]]
			if i := slices.IndexFunc(rivals, func(p State) bool { return alike(p, q) }); i >= 0 {
				next[q] = int32(rivals[i])
				continue
			}
			changed = changed || len(rivals) > 0
			leaders[block[q]], next[q] = append(rivals, q), int32(q)
		}
		copy(block, next)
	}
}

// quotient returns the guards of some states, with every state replaced by its new number.
func (g *Guards) quotient(states []State, number func(State) State) *Guards {
	merged := &Guards{Propositions: g.Propositions, Edges: make([][]Edge, len(states))}
	for from, q := range states {
		rules := g.rules(q)
		for i, r := range rules {
			rules[i].Label = cube.Label(number(State(r.Label)))
		}
		rules = slices.DeleteFunc(rules, func(r cube.Rule) bool { return int(r.Label) == from })
		slices.SortStableFunc(rules, func(r, s cube.Rule) int { return cmp.Compare(r.Label, s.Label) })
		merged.Edges[from] = edgesOf(rules)
	}
	return merged.trimmed()
}

// overJointSteps returns two guarded models as tables over one alphabet. It has a
// set for each transition of their product, so the tables differ exactly if the models do.
func overJointSteps(m, n *PDFA) (*PDFA, *PDFA, error) {
	propositions := NewAlphabet(slices.Concat(m.Guards.Propositions, n.Guards.Propositions)...)
	if len(propositions) > MaxPropositions {
		return nil, nil, fmt.Errorf("the models ask about %d propositions between them, and the limit is %d", len(propositions), MaxPropositions)
	}
	g, h := m.Guards.over(propositions), n.Guards.over(propositions)
	start := [2]State{m.Initial, n.Initial}
	seen, steps := map[[2]State]bool{start: true}, map[Set]bool{}
	for queue := [][2]State{start}; len(queue) > 0; queue = queue[1:] {
		for to, step := range jointSteps(g, queue[0][0], h, queue[0][1]) {
			steps[step] = true
			if !seen[to] {
				seen[to] = true
				queue = append(queue, to)
			}
		}
	}
	sets := &Sets{propositions, slices.Sorted(maps.Keys(steps))}
	alphabet := make(Alphabet, len(sets.Of))
	for a, set := range sets.Of {
		alphabet[a] = braces.Format(set.Names(propositions))
	}
	return m.tableOver(alphabet, sets), n.tableOver(alphabet, sets), nil
}

// tableOver is Over without the guards, so that the result reads only that alphabet.
func (m *PDFA) tableOver(alphabet Alphabet, sets *Sets) *PDFA {
	table := m.Over(alphabet, sets)
	table.Guards = nil
	return table
}

// asTables returns two models as tables, over one alphabet if either has guards.
func asTables(m, n *PDFA) (*PDFA, *PDFA, error) {
	switch {
	case m.Guards != nil && n.Guards != nil:
		return overJointSteps(m, n)
	case m.Guards != nil:
		table, err := m.tableFor(n.Alphabet)
		return table, n, err
	case n.Guards != nil:
		table, err := n.tableFor(m.Alphabet)
		return m, table, err
	}
	return m, n, nil
}

// tableFor returns the table of a guarded model over the alphabet of one without guards.
func (m *PDFA) tableFor(alphabet Alphabet) (*PDFA, error) {
	reader, symbols := m.Translate(alphabet, nil)
	if i := slices.Index(symbols, NoSymbol); i >= 0 {
		return nil, errUnknown(alphabet[i])
	}
	sets := &Sets{m.Guards.Propositions, reader.Guards.steps(reader.Alphabet, reader.Guards.Sets)}
	return m.tableOver(alphabet, sets.pick(symbols)), nil
}
