// Package pdfa defines preference automata: complete deterministic automata
// whose states map onto partially ordered ranks. Over sets of propositions
// they may have [Guards]. The package minimises and compares
// them, and reads and writes them as model files.
package pdfa

import (
	"errors"
	"fmt"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/dag"
	"github.com/mcpdfa/mcpdfa/internal/base/text"
)

// A State is an index into a PDFA's Next and Rank.
type State int32

// NoState stands where a state is undefined.
const NoState State = -1

// A Transition is named by where it starts and the symbol that it reads.
type Transition struct {
	From State  `json:"state"`
	On   Symbol `json:"symbol"`
}

// A PDFA relates any two words by the ranks of the states that they reach.
// Its methods, other than Validate, expect a valid automaton. Read opens what
// json.Marshal makes of it; File.WriteJSON writes the documented model file.
type PDFA struct {
	Alphabet Alphabet
	Initial  State
	Next     [][]State // by state, then symbol
	Rank     []Rank    // by state
	Ranks    int       // every rank below this number has a state
	Better   [][2]Rank // the covering pairs {better, worse} of the order

	// Accepting is nil unless the automaton is a DFA. Then it tells for each
	// rank whether its states accept; an accepting rank is the better one.
	Accepting []bool

	// RankNames is nil, or holds for each rank the score or label that the
	// sample gave its words. A rank without one has the empty name.
	RankNames []string `json:",omitempty"`

	// Guards is nil unless the symbols are sets of propositions. They agree with Next.
	Guards *Guards `json:",omitempty"`
}

// States returns the number of states.
func (m *PDFA) States() int { return len(m.Next) }

// CloneNext returns a copy of the transition table.
func (m *PDFA) CloneNext() [][]State {
	next := make([][]State, m.States())
	for q, row := range m.Next {
		next[q] = slices.Clone(row)
	}
	return next
}

// Run returns the state that w reaches from the initial state.
func (m *PDFA) Run(w Word) State {
	q := m.Initial
	for _, a := range w {
		q = m.Next[q][a]
	}
	return q
}

// RankOf returns the rank of the state that w reaches.
func (m *PDFA) RankOf(w Word) Rank { return m.Rank[m.Run(w)] }

// ShortestWords returns the least word that reaches each state, or nil for a
// state that none reaches.
func (m *PDFA) ShortestWords() []Word {
	words := make([]Word, m.States())
	words[m.Initial] = Word{}
	for queue := []State{m.Initial}; len(queue) > 0; queue = queue[1:] {
		// The first extension of a word takes over its spare capacity,
		// so that a long chain of states does not cost quadratic memory.
		stem := words[queue[0]]
		words[queue[0]] = slices.Clip(stem)
		for a, q := range m.Next[queue[0]] {
			if words[q] == nil {
				words[q] = stem
				words[q] = append(words[q], Symbol(a))
				stem = slices.Clip(stem)
				queue = append(queue, q)
			}
		}
	}
	return words
}

// Nucleus returns, in order, the empty word and every shortest word extended by
// one symbol: a word for each transition that can be taken.
func (m *PDFA) Nucleus() []Word {
	nucleus := []Word{{}}
	for _, w := range m.ShortestWords() {
		for a := 0; w != nil && a < len(m.Alphabet); a++ {
			nucleus = append(nucleus, append(slices.Clip(w), Symbol(a)))
		}
	}
	slices.SortFunc(nucleus, CompareWords)
	return nucleus
}

// NewDFA returns the DFA as a PDFA, its accepting states ranked above the others.
func NewDFA(alphabet Alphabet, initial State, next [][]State, accepts []bool) *PDFA {
	m := &PDFA{Alphabet: alphabet, Initial: initial, Next: next, Rank: make([]Rank, len(next))}
	m.Ranks, m.Accepting = 1, []bool{slices.Contains(accepts, true)}
	if m.Accepting[0] && slices.Contains(accepts, false) {
		m.Ranks = 2
		m.Accepting = []bool{true, false}
		m.Better = [][2]Rank{{0, 1}}
		for q, accepting := range accepts {
			if !accepting {
				m.Rank[q] = 1
			}
		}
	}
	return m
}

// Accepts reports whether m is a DFA and q an accepting state.
func (m *PDFA) Accepts(q State) bool { return m.Accepting != nil && m.Accepting[m.Rank[q]] }

// AcceptingStates returns the accepting states of a DFA, in order.
func (m *PDFA) AcceptingStates() (states []State) {
	for q := range State(m.States()) {
		if m.Accepts(q) {
			states = append(states, q)
		}
	}
	return states
}

// Validate returns the first way in which m is not a PDFA, or nil.
func (m *PDFA) Validate() error {
	for _, check := range []func() error{m.validateAlphabet, m.validateStates, m.validateOrder, m.validateAccepting, m.validateGuards} {
		if err := check(); err != nil {
			return err
		}
	}
	return nil
}

func (m *PDFA) validateAlphabet() error {
	if slices.Contains(m.Alphabet, "") {
		return errors.New("the alphabet has a symbol without a name")
	}
	if name, found := text.Repeated(m.Alphabet); found {
		return fmt.Errorf("the alphabet lists %q twice", name)
	}
	return nil
}

func (m *PDFA) validateStates() error {
	n := m.States()
	switch {
	case n == 0:
		return errors.New("there are no states")
	case len(m.Rank) != n:
		return fmt.Errorf("%d states have %d ranks assigned", n, len(m.Rank))
	case m.Initial < 0 || int(m.Initial) >= n:
		return fmt.Errorf("initial state %d is out of range 0 to %d", m.Initial, n-1)
	}
	for q, row := range m.Next {
		if len(row) != len(m.Alphabet) {
			return fmt.Errorf("state %d has %d transitions for %d symbols", q, len(row), len(m.Alphabet))
		}
		for a, to := range row {
			if to < 0 || int(to) >= n {
				return fmt.Errorf("state %d goes on %q to state %d, which is out of range 0 to %d", q, m.Alphabet[a], to, n-1)
			}
		}
	}
	return nil
}

func (m *PDFA) validateOrder() error {
	if m.Ranks < 1 || m.Ranks > m.States() {
		return fmt.Errorf("%d states cannot have %d ranks: every rank needs a state", m.States(), m.Ranks)
	}
	if m.RankNames != nil && len(m.RankNames) != m.Ranks {
		return fmt.Errorf("%d ranks have %d names", m.Ranks, len(m.RankNames))
	}
	outside := func(r Rank) bool { return r < 0 || int(r) >= m.Ranks }
	used := make([]bool, m.Ranks)
	for q, r := range m.Rank {
		if outside(r) {
			return fmt.Errorf("state %d has rank %d, which is out of range 0 to %d", q, r, m.Ranks-1)
		}
		used[r] = true
	}
	if r := slices.Index(used, false); r >= 0 {
		return fmt.Errorf("rank %d has no state", r)
	}
	for _, pair := range m.Better {
		if outside(pair[0]) || outside(pair[1]) {
			return fmt.Errorf("order pair %v is out of range 0 to %d", pair, m.Ranks-1)
		}
	}
	return m.validateAcyclic()
}

func (m *PDFA) validateAcyclic() error {
	if _, ok := dag.New(m.Ranks, m.Better); !ok {
		return errors.New("the rank order has a cycle")
	}
	return nil
}

func (m *PDFA) validateAccepting() error {
	switch {
	case m.Accepting == nil, m.Ranks == 1 && len(m.Accepting) == 1:
		return nil
	case m.Ranks == 2 && len(m.Accepting) == 2 && len(m.Better) > 0:
		if pair := m.Better[0]; m.Accepting[pair[0]] && !m.Accepting[pair[1]] {
			return nil
		}
	}
	return errors.New("a DFA has one rank, or an accepting rank above a rejecting one")
}
