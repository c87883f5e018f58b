package pdfa

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/braces"
	"github.com/mcpdfa/mcpdfa/internal/base/cube"
)

// A Term is a conjunction of propositions and of negated propositions.
type Term struct {
	True, False Set
}

// Holds reports whether the term is true at a step.
func (t Term) Holds(step Set) bool { return step&t.True == t.True && step&t.False == 0 }

// An Edge is taken at a step where one of its terms holds.
type Edge struct {
	To   State
	When []Term
}

// Holds reports whether the edge is taken at a step.
func (e Edge) Holds(step Set) bool {
	return slices.ContainsFunc(e.When, func(t Term) bool { return t.Holds(step) })
}

// Guards give a model's transitions as conditions on propositions, and so
// decide every set, whether or not the alphabet has it. The edges of a state
// exclude each other, and a step that meets none of them is a loop.
type Guards struct {
	Propositions []string // those that some edge asks about, sorted like an alphabet
	Edges        [][]Edge // by state

	// Sets says what the symbols of the model stand for, and may have further
	// propositions. If it is nil their names say so: see [Alphabet.Sets].
	Sets *Sets `json:",omitempty"`
}

// Next returns the state that follows q at a step, which is a set of g.Propositions.
func (g *Guards) Next(q State, step Set) State {
	for _, e := range g.Edges[q] {
		if e.Holds(step) {
			return e.To
		}
	}
	return q
}

// Asked returns the set of the propositions that some edge asks about.
func (g *Guards) Asked() (asked Set) {
	for _, edges := range g.Edges {
		for _, e := range edges {
			for _, t := range e.When {
				asked |= t.True | t.False
			}
		}
	}
	return asked
}

// rules returns the terms of q's edges, each labelled with its target.
func (g *Guards) rules(q State) (rules []cube.Rule) {
	for _, e := range g.Edges[q] {
		for _, t := range e.When {
			rules = append(rules, cube.Rule{Cube: cube.Cube{True: cube.Bits(t.True), False: cube.Bits(t.False)}, Label: cube.Label(e.To)})
		}
	}
	return rules
}

// edgesOf makes an edge of each run of rules with one label.
func edgesOf(rules []cube.Rule) (edges []Edge) {
	for i, r := range rules {
		if i == 0 || r.Label != rules[i-1].Label {
			edges = append(edges, Edge{To: State(r.Label)})
		}
		last := &edges[len(edges)-1]
		last.When = append(last.When, Term{Set(r.True), Set(r.False)})
	}
	return edges
}

// row returns the state that follows q at each of the steps.
func (g *Guards) row(q State, steps []Set) []State {
	index, row := cube.NewIndex(g.rules(q)), make([]State, len(steps))
	for a, step := range steps {
		row[a] = State(index.Label(cube.Bits(step), cube.Label(q)))
	}
	return row
}

// over returns the same edges with their terms over another list, which has every proposition that they ask about.
func (g *Guards) over(propositions []string) *Guards {
	r := renumber(g.Propositions, propositions)
	renumbered := &Guards{Propositions: propositions, Edges: make([][]Edge, len(g.Edges)), Sets: g.Sets}
	for q, edges := range g.Edges {
		for _, e := range edges {
			when := make([]Term, len(e.When))
			for i, t := range e.When {
				when[i] = Term{r.apply(t.True), r.apply(t.False)}
			}
			renumbered.Edges[q] = append(renumbered.Edges[q], Edge{e.To, when})
		}
	}
	return renumbered
}

// trimmed returns the guards without the propositions that no edge asks about.
func (g *Guards) trimmed() *Guards { return g.over(g.Asked().Names(g.Propositions)) }

// steps returns the set of the guards' propositions that each symbol stands for.
// If sets is nil, the names of the symbols say what they stand for.
func (g *Guards) steps(alphabet Alphabet, sets *Sets) []Set {
	if sets != nil {
		return sets.Project(g.Propositions)
	}
	return alphabet.Sets(g.Propositions).Of
}

// Over returns the model that the guards of m define on another alphabet, with
// the same states, ranks and edges. It reads neither m.Alphabet nor m.Next. If
// sets is nil, the names of the symbols say what they stand for. The model must have Guards.
func (m *PDFA) Over(alphabet Alphabet, sets *Sets) *PDFA {
	over, guards := *m, *m.Guards
	guards.Sets = sets
	over.Alphabet, over.Guards, over.Next = alphabet, &guards, make([][]State, len(guards.Edges))
	steps := guards.steps(alphabet, sets)
	for q := range over.Next {
		over.Next[q] = guards.row(State(q), steps)
	}
	return &over
}

// WithGuards returns m with short guards for its table, given the distinct sets
// that its symbols stand for. If taken is not nil, it says by state and symbol
// which transitions must stay. The others are free, like the sets that are not
// in the alphabet: they are loops unless that would lengthen the guards, and
// the new table follows the guards.
//
// The guards are found greedily. They ask about few propositions and have no
// needless term or literal, but need not be the shortest that there are.
func (m *PDFA) WithGuards(sets *Sets, taken [][]bool) *PDFA {
	// Choosing the propositions for all states at once keeps a state that has few
	// transitions from asking about one that tells them apart only by chance.
	// Where no set is free there is no choice.
	support := cube.Bits(1)<<len(sets.Propositions) - 1
	if taken != nil || len(sets.Of)>>len(sets.Propositions) == 0 {
		functions := make([][]cube.Point, m.States())
		for q := range functions {
			functions[q] = m.points(State(q), sets, taken, support)
		}
		support = cube.Support(functions)
	}
	guards := &Guards{Propositions: sets.Propositions, Edges: make([][]Edge, m.States())}
	for q := range State(m.States()) {
		guards.Edges[q] = edgesOf(coverPreferringLoop(m.points(q, sets, taken, support), cube.Label(q)))
	}
	guarded := *m
	guarded.Guards = guards.trimmed()
	return guarded.Over(m.Alphabet, sets)
}

// points returns the transitions from q that must stay, with their sets cut down to the support.
func (m *PDFA) points(q State, sets *Sets, taken [][]bool, support cube.Bits) (points []cube.Point) {
	for a, to := range m.Next[q] {
		if taken == nil || taken[q][a] {
			points = append(points, cube.Point{At: cube.Bits(sets.Of[a]) & support, Label: cube.Label(to)})
		}
	}
	return points
}

// coverPreferringLoop covers the transitions of a state. If the step at which
// nothing holds is free, it is a loop unless that takes more terms.
func coverPreferringLoop(points []cube.Point, loop cube.Label) []cube.Rule {
	rules := cube.Cover(points, loop)
	moves := slices.ContainsFunc(rules, func(r cube.Rule) bool { return r.Holds(0) })
	if !moves || slices.ContainsFunc(points, func(p cube.Point) bool { return p.At == 0 }) {
		return rules
	}
	if looping := cube.Cover(append(points, cube.Point{Label: loop}), loop); len(looping) <= len(rules) {
		return looping
	}
	return rules
}

func (m *PDFA) validateGuards() error {
	g := m.Guards
	if g == nil {
		return nil
	}
	if len(g.Edges) != m.States() {
		return fmt.Errorf("%d states have %d lists of edges", m.States(), len(g.Edges))
	}
	if err := cmp.Or(validatePropositions(g.Propositions), g.Sets.validate(len(m.Alphabet))); err != nil {
		return err
	}
	steps := g.steps(m.Alphabet, g.Sets)
	for q := range State(m.States()) {
		if err := g.validateEdges(q); err != nil {
			return fmt.Errorf("state %d: %w", q, err)
		}
		for a, to := range g.row(q, steps) {
			if to != m.Next[q][a] {
				return fmt.Errorf("on %q state %d goes to state %d by its table, but to state %d by its edges", m.Alphabet[a], q, m.Next[q][a], to)
			}
		}
	}
	return nil
}

func (g *Guards) validateEdges(q State) error {
	for _, e := range g.Edges[q] {
		if e.To < 0 || int(e.To) >= len(g.Edges) {
			return fmt.Errorf("an edge goes to state %d, which is out of range 0 to %d", e.To, len(g.Edges)-1)
		}
		for _, t := range e.When {
			if t.True&t.False != 0 || (t.True|t.False)>>len(g.Propositions) != 0 {
				return errors.New("a term asks about a proposition twice, or about one that is not listed")
			}
		}
	}
	if r, s, found := cube.NewIndex(g.rules(q)).Conflict(); found {
		step := braces.Format(Set(r.True | s.True).Names(g.Propositions))
		return fmt.Errorf("its edges to states %d and %d are both taken on %q", r.Label, s.Label, step)
	}
	return nil
}
