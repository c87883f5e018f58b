package task

import (
	"context"
	"encoding/binary"
	"errors"
	"iter"
	"math/bits"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/cube"
	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// The limits on a product before it is minimised. They allow thirteen goals in any order,
// whose automaton takes seconds to build. With higher limits, one task could use up the time of a fit.
const (
	MaxStates      = 1 << 14
	MaxTransitions = 1 << 21
)

// ErrTooLarge says that a product exceeds MaxStates or MaxTransitions.
var ErrTooLarge = errors.New("the automaton of the milestones is too large")

// A Product is the automaton whose states are the sets of milestones that some run reaches.
// Each state has a transition for every set of the propositions that can move it, so its
// size depends neither on the alphabet nor on the propositions that only other states read.
type Product struct {
	*Task
	Progress []Progress // by state, in breadth-first order

	alphabet *Alphabet // nil if it reads all sets
	reads    []pdfa.Set
	next     [][]pdfa.State // by state: for each of its steps
}

// An Alphabet limits a product to some symbols.
type Alphabet struct {
	Names pdfa.Alphabet
	Sets  []pdfa.Set    // by symbol
	Idle  []pdfa.Symbol // those on which every state loops, whatever the rules say
}

// Product returns the product over an alphabet or, if that is nil, over all sets of propositions.
// A small one is built even if ctx has ended, so that a search that was stopped can still give its result.
func (t *Task) Product(ctx context.Context, alphabet *Alphabet) (*Product, error) {
	p := &Product{Task: t, Progress: []Progress{0}, alphabet: alphabet}
	number := map[Progress]pdfa.State{0: 0}
	work, transitions := pace.Work(0), 0
	for q := pdfa.State(0); int(q) < len(p.Progress); q++ {
		before := p.Progress[q]
		live := t.liveRules(before)
		p.reads = append(p.reads, live.Reads())
		if transitions += p.stepCount(q); transitions > MaxTransitions || len(p.Progress) > MaxStates {
			return nil, ErrTooLarge
		}
		row := make([]pdfa.State, p.stepCount(q))
		for i, step := range p.steps(q) {
			after := before
			if alphabet == nil || !slices.Contains(alphabet.Idle, pdfa.Symbol(i)) {
				after = live.Next(before, step)
			}
			if _, known := number[after]; !known {
				number[after] = pdfa.State(len(p.Progress))
				p.Progress = append(p.Progress, after)
			}
			row[i] = number[after]
		}
		p.next = append(p.next, row)
		work += pace.Work(len(row) * (perTransition + len(live.Terms)))
		if err := work.Report(ctx, reportWork); err != nil {
			return nil, err
		}
	}
	return p, nil
}

// perTransition is the work of one pass over a transition.
const perTransition = 20

// reportWork is the work between two checks for a stop. Usual tasks need less in all, and so are finished even after one.
const reportWork = 10 * pace.Millisecond

// liveRules returns the terms that can change a set of milestones.
func (r *Rules) liveRules(p Progress) Rules {
	var threatened Progress
	for _, t := range r.Terms {
		if t.Losing && t.Before.Holds(p) {
			threatened |= t.Owner.Only()
		}
	}
	live := Rules{Toggles: r.Toggles}
	for _, t := range r.Terms {
		held := p.Has(t.Owner)
		if t.Before.Holds(p) && (held && threatened.Has(t.Owner) || !held && !t.Losing) {
			live.Terms = append(live.Terms, t)
		}
	}
	return live
}

// stepCount returns the number of steps of a state, or some number above MaxTransitions.
func (p *Product) stepCount(q pdfa.State) int {
	if p.alphabet != nil {
		return len(p.alphabet.Sets)
	}
	return 1 << min(bits.OnesCount64(uint64(p.reads[q])), bits.Len(MaxTransitions))
}

// steps yields the steps of a state with their places in its row.
func (p *Product) steps(q pdfa.State) iter.Seq2[int, pdfa.Set] {
	if p.alphabet != nil {
		return slices.All(p.alphabet.Sets)
	}
	return subsets(p.reads[q])
}

// subsets yields the subsets of a set in ascending order, so that the bits of the index say which members each has.
func subsets(set pdfa.Set) iter.Seq2[int, pdfa.Set] {
	return func(yield func(int, pdfa.Set) bool) {
		for i, subset := 0, pdfa.Set(0); yield(i, subset) && subset != set; i++ {
			subset = (subset - set) & set
		}
	}
}

// Automaton returns the minimal automaton, given a model with a state for each outcome, of which
// only the ranks and their order count. A product over all sets gives guards and an empty alphabet.
func (p *Product) Automaton(ctx context.Context, ranking *pdfa.PDFA) (*pdfa.PDFA, error) {
	var work pace.Work
	ranks := make([]pdfa.Rank, len(p.Progress))
	for q, progress := range p.Progress {
		ranks[q] = ranking.Rank[p.OutcomeOf(progress)]
	}
	class, leaders, err := p.refine(ctx, &work, ranks)
	if err != nil {
		return nil, err
	}
	m := &pdfa.PDFA{Ranks: ranking.Ranks, Better: ranking.Better, Accepting: ranking.Accepting}
	if p.alphabet != nil {
		m.Alphabet = p.alphabet.Names
	} else {
		m.Guards = &pdfa.Guards{Propositions: p.Propositions}
	}
	for _, q := range leaders {
		row := make([]pdfa.State, len(p.next[q]))
		for i, to := range p.next[q] {
			row[i] = class[to]
		}
		if m.Guards != nil {
			m.Guards.Edges = append(m.Guards.Edges, shortEdges(p.reads[q], row, class[q]))
			row = nil
		}
		m.Next, m.Rank = append(m.Next, row), append(m.Rank, ranks[q])
		const coverPasses = 20 // finding short guards takes about as long as so many passes over the row
		work += pace.Work(coverPasses * perTransition * len(p.next[q]))
		if err := work.Report(ctx, reportWork); err != nil {
			return nil, err
		}
	}
	return m, nil
}

// refine finds the classes of equivalent states by Moore's method. It returns the class of each state, and the first state of each class.
func (p *Product) refine(ctx context.Context, work *pace.Work, ranks []pdfa.Rank) (class, leaders []pdfa.State, _ error) {
	class = make([]pdfa.State, len(ranks))
	for q, r := range ranks {
		class[q] = pdfa.State(r)
	}
	var signature []byte
	for classes := -1; classes < len(leaders); {
		classes, leaders = len(leaders), nil
		refined, bySignature := make([]pdfa.State, len(class)), map[string]pdfa.State{}
		for q := range pdfa.State(len(class)) {
			signature = p.appendSignature(signature[:0], q, class)
			if _, known := bySignature[string(signature)]; !known {
				bySignature[string(signature)] = pdfa.State(len(leaders))
				leaders = append(leaders, q)
			}
			refined[q] = bySignature[string(signature)]
			*work += pace.Work(perTransition * len(p.next[q]))
			if err := work.Report(ctx, reportWork); err != nil {
				return nil, nil, err
			}
		}
		class = refined
	}
	return class, leaders, nil
}

// appendSignature spells the class of a state and those of its successors. It leaves out the
// propositions that make no difference to those, so that states that read different ones can be equal.
func (p *Product) appendSignature(signature []byte, q pdfa.State, class []pdfa.State) []byte {
	row := p.next[q]
	var matter pdfa.Set
	var skipped int // the bits of a place in the row that stand for the other propositions
	for rest, bit := p.reads[q], 1; p.alphabet == nil && rest != 0; rest, bit = rest&(rest-1), bit<<1 {
		if dependsOn(row, class, bit) {
			matter |= rest & -rest
		} else {
			skipped |= bit
		}
	}
	signature = binary.AppendUvarint(binary.AppendUvarint(signature, uint64(class[q])), uint64(matter))
	for i, to := range row {
		if i&skipped == 0 {
			signature = binary.AppendUvarint(signature, uint64(class[to]))
		}
	}
	return signature
}

// dependsOn reports whether two places in a row that differ only in one bit lead to different classes.
func dependsOn(row, class []pdfa.State, bit int) bool {
	for i, to := range row {
		if class[to] != class[row[i^bit]] {
			return true
		}
	}
	return false
}

// shortEdges returns the edges of a state, given its successor for each subset of the propositions that it reads.
func shortEdges(reads pdfa.Set, row []pdfa.State, loop pdfa.State) (edges []pdfa.Edge) {
	points := make([]cube.Point, len(row))
	for i, step := range subsets(reads) {
		points[i] = cube.Point{At: cube.Bits(step), Label: cube.Label(row[i])}
	}
	for _, r := range cube.Cover(points, cube.Label(loop)) {
		if to := pdfa.State(r.Label); len(edges) == 0 || edges[len(edges)-1].To != to {
			edges = append(edges, pdfa.Edge{To: to})
		}
		last := &edges[len(edges)-1]
		last.When = append(last.When, pdfa.Term{True: pdfa.Set(r.True), False: pdfa.Set(r.False)})
	}
	return edges
}

// RanksIn returns the rank that a model gives to each state of the product. The model may have other
// ranks than the one that Automaton returned. It reports false if the model does not follow the product's transitions.
func (p *Product) RanksIn(m *pdfa.PDFA) ([]pdfa.Rank, bool) {
	if p.alphabet == nil && m.Guards == nil {
		return nil, false
	}
	state := slices.Repeat([]pdfa.State{pdfa.NoState}, len(p.Progress))
	state[0] = m.Initial
	ranks := make([]pdfa.Rank, len(state))
	for q := range pdfa.State(len(state)) {
		ranks[q] = m.Rank[state[q]]
		for i, reached := range p.rowIn(m, q, state[q]) {
			to := p.next[q][i]
			if state[to] != pdfa.NoState && state[to] != reached {
				return nil, false
			}
			state[to] = reached
		}
	}
	return ranks, true
}

// rowIn returns where a model goes from one of its states on each step of the product's state q.
func (p *Product) rowIn(m *pdfa.PDFA, q, from pdfa.State) []pdfa.State {
	if p.alphabet != nil {
		return m.Next[from]
	}
	steps := &pdfa.Sets{Propositions: p.Propositions}
	for _, step := range p.steps(q) {
		steps.Of = append(steps.Of, step)
	}
	var rules []cube.Rule
	for _, e := range m.Guards.Edges[from] {
		for _, t := range e.When {
			rules = append(rules, cube.Rule{Cube: cube.Cube{True: cube.Bits(t.True), False: cube.Bits(t.False)}, Label: cube.Label(e.To)})
		}
	}
	index, row := cube.NewIndex(rules), make([]pdfa.State, len(steps.Of))
	for i, step := range steps.Project(m.Guards.Propositions) {
		row[i] = pdfa.State(index.Label(cube.Bits(step), cube.Label(from)))
	}
	return row
}
