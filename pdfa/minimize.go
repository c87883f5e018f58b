package pdfa

import (
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/dag"
)

// Minimize returns the canonical PDFA: the smallest with the same preference
// over all words, its alphabet sorted, its states numbered breadth first and
// its ranks from the best down. Equivalent PDFAs give the same one.
//
// If m has Guards, the words are over all sets and not only those of the alphabet.
// The result keeps the guards, which equivalent models may spell differently.
func (m *PDFA) Minimize() *PDFA {
	block := m.refine()
	if m.Guards != nil {
		m.Guards.refine(block)
	}
	canon := &PDFA{Alphabet: NewAlphabet(m.Alphabet...)}
	symbols := m.Alphabet.find(canon.Alphabet)
	numbers := slices.Repeat([]State{NoState}, m.States())
	var queue []State // a state of each block, by its new number
	number := func(q State) State {
		if numbers[block[q]] == NoState {
			numbers[block[q]] = State(len(queue))
			queue = append(queue, q)
		}
		return numbers[block[q]]
	}
	number(m.Initial)
	for i := 0; i < len(queue); i++ { //nolint:intrange // number adds to the queue
		row := make([]State, len(symbols))
		for a, old := range symbols {
			row[a] = number(m.Next[queue[i]][old])
		}
		if m.Guards != nil {
			for _, r := range m.Guards.rules(queue[i]) {
				number(State(r.Label))
			}
		}
		canon.Next = append(canon.Next, row)
		canon.Rank = append(canon.Rank, m.Rank[queue[i]])
	}
	if m.Guards != nil {
		canon.Guards = m.Guards.quotient(queue, number)
		canon.Guards.Sets = m.Guards.Sets.pick(symbols)
	}
	canon.inheritOrder(m)
	return canon
}

// inheritOrder renumbers the ranks that m's states took from old, and restricts
// old's order to them.
func (m *PDFA) inheritOrder(old *PDFA) {
	number := slices.Repeat([]Rank{-1}, old.Ranks)
	var kept []Rank
	for _, r := range m.Rank {
		if number[r] < 0 {
			number[r] = Rank(len(kept))
			kept = append(kept, r)
		}
	}
	m.Ranks = len(kept)
	graph, _ := dag.New(m.Ranks, old.orderAmong(kept, number))
	graph, _ = dag.New(m.Ranks, graph.Covers()) // the numbering must not depend on whether implied pairs were listed
	m.Better = graph.PlacedCovers()
	for q, r := range m.Rank {
		m.Rank[q] = Rank(graph.Place(number[r]))
	}
	source := make([]Rank, m.Ranks) // the old number of each rank
	for place, r := range graph.Order() {
		source[place] = kept[r]
	}
	m.Accepting, m.RankNames = pick(old.Accepting, source), pick(old.RankNames, source)
}

// pick returns the values of some ranks, or nil if there are no values.
func pick[T bool | string](values []T, ranks []Rank) (picked []T) {
	for i := 0; values != nil && i < len(ranks); i++ {
		picked = append(picked, values[ranks[i]])
	}
	return picked
}

// orderAmong returns pairs that generate m's order among the kept ranks, by
// their new numbers. A pair may follow from a path through dropped ranks.
func (m *PDFA) orderAmong(kept, number []Rank) (pairs [][2]Rank) {
	graph, _ := dag.New(m.Ranks, m.Better)
	seenFrom := slices.Repeat([]Rank{-1}, m.Ranks)
	for _, top := range kept {
		for queue := []Rank{top}; len(queue) > 0; queue = queue[1:] {
			for _, e := range graph.From(queue[0]) {
				if r := e[1]; number[r] >= 0 {
					pairs = append(pairs, [2]Rank{number[top], number[r]})
				} else if seenFrom[r] != top {
					seenFrom[r] = top
					queue = append(queue, r)
				}
			}
		}
	}
	return pairs
}

// blocks is a partition of the states that can be split in time proportional
// to the states that were marked.
type blocks struct {
	of, at  []int32   // by state: its block, and its index there
	members [][]State // by block, the marked ones first
	marked  []int32   // by block
	touched []int32
}

func (b *blocks) mark(q State) {
	block := b.of[q]
	if b.marked[block] == 0 {
		b.touched = append(b.touched, block)
	}
	members, front := b.members[block], b.marked[block]
	other := members[front]
	members[front], members[b.at[q]] = q, other
	b.at[other], b.at[q] = b.at[q], front
	b.marked[block]++
}

// split divides each touched block, making its smaller part a new block.
func (b *blocks) split() {
	for _, block := range b.touched {
		members, n := b.members[block], int(b.marked[block])
		b.marked[block] = 0
		if n == len(members) {
			continue
		}
		// The part that stays must keep its indices, so it has to be the front.
		if n <= len(members)/2 {
			for i := range n {
				j := len(members) - 1 - i
				members[i], members[j] = members[j], members[i]
				b.at[members[i]] = int32(i)
			}
			n = len(members) - n
		}
		for i, q := range members[n:] {
			b.of[q], b.at[q] = int32(len(b.members)), int32(i)
		}
		b.members[block] = members[:n]
		b.members = append(b.members, members[n:])
	}
	b.touched = b.touched[:0]
}

// refine returns for each state the number of its block of equivalent states,
// by Hopcroft's method.
func (m *PDFA) refine() []int32 {
	n := m.States()
	b := &blocks{of: make([]int32, n), at: make([]int32, n), marked: make([]int32, n), members: make([][]State, m.Ranks)}
	into := make([][]Transition, n)
	for q, r := range m.Rank {
		b.of[q] = int32(r)
		b.at[q] = int32(len(b.members[r]))
		b.members[r] = append(b.members[r], State(q))
		for a, to := range m.Next[q] {
			into[to] = append(into[to], Transition{State(q), Symbol(a)})
		}
	}
	var arrivals []Transition
	for splitter := 0; splitter < len(b.members); splitter++ { //nolint:intrange // splitting adds blocks
		arrivals = arrivals[:0]
		for _, q := range b.members[splitter] {
			arrivals = append(arrivals, into[q]...)
		}
		slices.SortFunc(arrivals, func(s, t Transition) int { return int(s.On - t.On) })
		for i, t := range arrivals {
			b.mark(t.From)
			if i+1 == len(arrivals) || arrivals[i+1].On != t.On {
				b.split()
			}
		}
	}
	return b.of
}
