package pdfa

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/bits-and-blooms/bitset"

	"github.com/mcpdfa/mcpdfa/internal/base/guard"
	"github.com/mcpdfa/mcpdfa/internal/base/text"
)

const maxFreeAtoms = 16 // without an alphabet, every set of them is a symbol

// A pyList is a Python list, set or tuple as jsonpickle writes it.
type pyList[T any] []T

func (l *pyList[T]) UnmarshalJSON(data []byte) error {
	var tagged struct {
		Set   *[]T `json:"py/set"`
		Tuple *[]T `json:"py/tuple"`
	}
	if data[0] != '{' && json.Unmarshal(data, (*[]T)(l)) == nil {
		return nil
	}
	if json.Unmarshal(data, &tagged) != nil || tagged.Set == nil && tagged.Tuple == nil {
		return fmt.Errorf("expected a list, set or tuple of the right items, not %s", text.Excerpt(string(data)))
	}
	*l = *cmp.Or(tagged.Set, tagged.Tuple)
	return nil
}

// A pyID numbers a state or a node of the preference graph. As a key it is in quotes.
type pyID string

func (id *pyID) UnmarshalText(data []byte) error {
	*id = pyID(strings.TrimPrefix(string(data), "json://"))
	return nil
}

func (id *pyID) UnmarshalJSON(data []byte) error {
	return id.UnmarshalText([]byte(strings.Trim(string(data), `"`)))
}

func sortedIDs[V any](m map[pyID]V) []pyID {
	return slices.SortedFunc(maps.Keys(m), func(a, b pyID) int { return cmp.Or(len(a)-len(b), cmp.Compare(a, b)) })
}

// prefLTLf is a serialised PrefAutomaton of prefltlf2pdfa.
type prefLTLf struct {
	States      map[pyID]struct{ Partition *pyID }
	Atoms       pyList[string]
	Alphabet    pyList[pyList[string]]
	Transitions map[pyID]map[string]pyID
	Initial     pyID `json:"init_state"`
	Graph       struct {
		Nodes map[pyID]struct {
			Name      json.RawMessage
			Partition pyList[pyID]
		}
		Edges map[pyID]pyList[pyID] // from worse to better
	} `json:"pref_graph"`

	// Our own keys.
	Symbols   []string // the names of the sets in Alphabet
	RankNames []string `json:"rank_names"` // by node
	Accepting *[]pyID  // the states of a DFA

	// Our own keys for a model with guards.
	Propositions []string
	Sets         [][]string
	Edges        [][]edgeJSON // by state

	state map[pyID]State
	names Alphabet // of the symbols, in the order of the file
}

func readPrefLTLf(decode decoder) (*File, error) {
	var forms struct {
		prefLTLf
		Download *prefLTLf `json:"pdfa"`
		Pickled  *prefLTLf `json:"py/state"`
	}
	if err := decode(&forms); err != nil {
		return nil, err
	}
	p, m := cmp.Or(forms.Download, forms.Pickled, &forms.prefLTLf), &PDFA{}
	if len(p.States) == 0 || len(p.Graph.Nodes) == 0 || p.Graph.Edges == nil {
		return nil, errors.New(`not a model: prefltlf2pdfa's JSON needs "states", and a "pref_graph" with "nodes" and "edges"`)
	}
	p.state = map[pyID]State{}
	for q, id := range sortedIDs(p.States) {
		p.state[id] = State(q)
	}
	var ok bool
	if m.Initial, ok = p.state[p.Initial]; !ok {
		return nil, errors.New(`"init_state" is not among the states`)
	}
	if err := p.readTransitions(m); err != nil {
		return nil, err
	}
	if err := cmp.Or(p.readOrder(m), p.readGuards(m)); err != nil {
		return nil, err
	}
	if p.Accepting == nil {
		return &File{Model: m}, nil
	}
	var accepting []State
	for _, id := range *p.Accepting {
		q, ok := p.state[id]
		if !ok {
			return nil, errAccepting
		}
		accepting = append(accepting, q)
	}
	return &File{Model: m}, m.setAccepting(accepting)
}

// symbols returns the sets of atoms that the automaton reads, and their names.
func (p *prefLTLf) symbols() ([]atomSet, Alphabet, error) {
	var sets []atomSet
	for _, atoms := range p.Alphabet {
		sets = append(sets, newAtomSet(atoms))
	}
	if atoms := newAtomSet(p.Atoms); sets == nil && len(atoms) > maxFreeAtoms {
		return nil, nil, fmt.Errorf(`the sets of %d atoms are too many: list those that occur in "alphabet"`, len(atoms))
	} else if sets == nil {
		sets = subsets(atoms)
	}
	names := nameSets(sets)
	if p.Symbols != nil {
		names = p.Symbols
		if len(names) != len(sets) {
			return nil, nil, errors.New(`"symbols" must have a name for each set in "alphabet"`)
		}
	}
	p.names = names
	alphabet, index := NewAlphabet(names...), names.Index()
	sorted := make([]atomSet, len(alphabet))
	for a, name := range alphabet {
		sorted[a] = sets[index[name]]
	}
	for a, name := range names {
		if !slices.Equal(sets[a], sets[index[name]]) {
			return nil, nil, fmt.Errorf("two sets of atoms have the name %s", text.Excerpt(name))
		}
	}
	return sorted, alphabet, nil
}

func (p *prefLTLf) readTransitions(m *PDFA) (err error) {
	var sets []atomSet
	if sets, m.Alphabet, err = p.symbols(); err != nil {
		return err
	}
	if m.Next, err = emptyTable(len(p.state), len(sets)); err != nil {
		return err
	}
	holds := map[string]*bitset.BitSet{} // by atom: the symbols that have it
	for _, atom := range newAtomSet(append(slices.Concat(sets...), p.Atoms...)) {
		holds[atom] = bitset.New(uint(len(sets)))
	}
	for a, set := range sets {
		for _, atom := range set {
			holds[atom].Set(uint(a))
		}
	}
	for q, id := range sortedIDs(p.States) {
		if err := p.readRow(m.Next[q], m.Alphabet, p.Transitions[id], holds); err != nil {
			return fmt.Errorf("state %s: %w", text.Excerpt(string(id)), err)
		}
	}
	return nil
}

func (p *prefLTLf) readRow(row []State, alphabet Alphabet, targets map[string]pyID, holds map[string]*bitset.BitSet) error {
	for _, formula := range slices.Sorted(maps.Keys(targets)) {
		symbols, err := guard.Eval(formula, uint(len(row)), func(atom string) *bitset.BitSet { return holds[atom] })
		if err != nil {
			return fmt.Errorf("guard %s: %w", text.Excerpt(formula), err)
		}
		to, ok := p.state[targets[formula]]
		if !ok {
			return fmt.Errorf("guard %s leads to no state", text.Excerpt(formula))
		}
		for a := range symbols.EachSet() {
			if row[a] != NoState && row[a] != to {
				return fmt.Errorf("two guards with different targets hold for %s", text.Excerpt(alphabet[a]))
			}
			row[a] = to
		}
	}
	if a := slices.Index(row, NoState); a >= 0 {
		return fmt.Errorf("no guard holds for %s", text.Excerpt(alphabet[a]))
	}
	return nil
}

// rankNames returns the names of the nodes, or nil if they are only those that
// WritePrefLTLf makes up for a model that has none.
func (p *prefLTLf) rankNames(nodes []pyID) ([]string, error) {
	switch {
	case p.RankNames != nil && len(p.RankNames) != len(nodes):
		return nil, errors.New(`"rank_names" must have a name for each node of "pref_graph"`)
	case p.RankNames != nil || p.Accepting != nil:
		return p.RankNames, nil
	}
	names := make([]string, len(nodes))
	for r, id := range nodes {
		var name string
		// A rank without a name is called after its own number.
		if json.Unmarshal(p.Graph.Nodes[id].Name, &name) == nil && name != "r"+string(id) {
			names[r] = name
		}
	}
	if strings.Join(names, "") == "" {
		return nil, nil
	}
	return names, nil
}

// readOrder makes a rank of each node that has a state, numbered from the best down.
func (p *prefLTLf) readOrder(m *PDFA) error {
	nodes := sortedIDs(p.Graph.Nodes)
	names, err := p.rankNames(nodes)
	if err != nil {
		return err
	}
	graph, rank := &PDFA{Ranks: len(nodes), RankNames: names}, map[pyID]Rank{}
	for r, id := range nodes {
		rank[id] = Rank(r)
	}
	for from, heads := range p.Graph.Edges {
		for _, to := range heads {
			worse, knownFrom := rank[from]
			better, knownTo := rank[to]
			if !knownFrom || !knownTo {
				return errors.New(`an edge of "pref_graph" joins what are not its nodes`)
			} else if better != worse {
				graph.Better = append(graph.Better, [2]Rank{better, worse})
			}
		}
	}
	if err := cmp.Or(graph.validateAcyclic(), p.readRanks(m, nodes)); err != nil {
		return err
	}
	m.inheritOrder(graph)
	return nil
}

// readRanks gives each state the number of its node.
func (p *prefLTLf) readRanks(m *PDFA, nodes []pyID) error {
	m.Rank = slices.Repeat([]Rank{-1}, len(p.state))
	for r, node := range nodes {
		for _, id := range p.Graph.Nodes[node].Partition {
			q, ok := p.state[id]
			if stated := p.States[id].Partition; !ok || m.Rank[q] >= 0 || stated != nil && *stated != node {
				return fmt.Errorf("state %s is unknown, or is in two partitions", text.Excerpt(string(id)))
			}
			m.Rank[q] = Rank(r)
		}
	}
	if q := slices.Index(m.Rank, -1); q >= 0 {
		return fmt.Errorf(`state %s is in no node of "pref_graph"`, text.Excerpt(string(sortedIDs(p.States)[q])))
	}
	return nil
}
