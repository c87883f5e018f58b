package pdfa

import (
	"errors"
	"fmt"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/mcpdfa/mcpdfa/internal/base/dot"
	"github.com/mcpdfa/mcpdfa/internal/base/text"
)

// maxExpanded bounds the transitions of a model whose file need not list them one by one.
const maxExpanded = 1 << 26

// An incomplete DFA gets a transition for every state and symbol, so a small file could ask for a huge table.
// With larger limits such a file takes seconds to show; with smaller ones, a sparse DFA over many symbols is refused.
const (
	freeTransitions    = 1 << 22
	transitionsPerByte = 16 // of the file
)

// A dotReader finds a model in a graph. WriteDOT's graphs give each state a
// pdfa_rank; any other must be a DFA.
type dotReader struct {
	*dot.Graph
	warn        func(error)
	model       *PDFA
	gaps        Gaps
	thin        []Reason
	states      map[string]State
	ranks       map[string]Rank
	accept      []bool   // by state
	roots       []string // the states whose attributes say that they are initial
	initial     []string // those that a start arrow enters
	transitions []dot.Edge
	fileBytes   int
}

func readDOT(content string, warn func(error)) (*File, error) {
	g, err := dot.Parse(content)
	if err != nil {
		return nil, err
	}
	if i := slices.IndexFunc(g.Edges, func(e dot.Edge) bool { return e.Relabelled }); i >= 0 {
		warn(g.Edges[i].Fault(`only its last label counts, as in Graphviz: "strict", or a repeated key, makes one edge of several`))
	}
	r := &dotReader{Graph: g, warn: warn, model: &PDFA{}, states: map[string]State{}, ranks: map[string]Rank{}, fileBytes: len(content)}
	r.readNodes()
	for _, step := range []func() error{r.readEdges, r.checkKind, r.readInitial, r.readTransitions, r.finish} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	file := &File{Model: r.model}
	if r.gaps.any() || r.thin != nil {
		file.Result = &Result{Status: Consistent, LowerBound: 1, Unsupported: r.gaps, Thin: r.thin}
	}
	return file, nil
}

func (r *dotReader) readNodes() {
	marks := r.startMarks()
	for _, name := range r.Names {
		node := r.Nodes[name]
		number, err := strconv.ParseInt(node.Get("pdfa_order")+node.Get("pdfa_rank"), 10, 32)
		if err != nil {
			number = -1
		}
		switch {
		case node.Get("pdfa_order") != "":
			r.ranks[name] = Rank(number)
		case !marks[name]:
			q := State(len(r.states))
			r.states[name] = q
			r.model.Rank = append(r.model.Rank, Rank(number))
			r.accept = append(r.accept, markedAccepting(node))
			if node.Get("pdfa_loops") != "" {
				loops := dot.Attributes{"label": {Text: otherwise}, "symbols": node["pdfa_loops"]}
				r.transitions = append(r.transitions, dot.Edge{From: name, To: name, Attributes: loops})
			}
			if markedInitial(node) {
				r.roots = append(r.roots, name)
			}
			if node.Styled("dashed") {
				r.gaps.Ranks = append(r.gaps.Ranks, q)
			}
		}
	}
}

func (r *dotReader) readEdges() error {
	for _, e := range r.Edges {
		_, fromState := r.states[e.From]
		_, toState := r.states[e.To]
		better, fromRank := r.ranks[e.From]
		worse, toRank := r.ranks[e.To]
		switch {
		case fromState && toState && e.Styled("invis") && e.Get("label") == "": // it only steers the layout
		case fromState && toState && e.Is("dir", "back", "both"):
			return e.Fault("its arrow points against the edge: write each transition from its source to its target")
		case fromState && toState:
			r.transitions = append(r.transitions, e)
		case fromRank && toRank:
			r.model.Better = append(r.model.Better, [2]Rank{better, worse})
		case toState && !fromRank:
			r.initial = append(r.initial, e.To)
		default:
			return e.Fault("neither a transition, nor part of the order, nor the start")
		}
	}
	return nil
}

func (r *dotReader) readInitial() error {
	if len(r.initial) == 0 {
		r.initial = r.roots
	}
	r.initial = slices.Compact(r.initial)
	switch len(r.initial) {
	case 0:
		return fmt.Errorf("nothing marks the initial state: add an edge to it from %s", startNode)
	case 1:
		r.model.Initial = r.states[r.initial[0]]
		return nil
	}
	return fmt.Errorf("both %s and %s are marked as the initial state", text.Excerpt(r.initial[0]), text.Excerpt(r.initial[1]))
}

func (r *dotReader) readTransitions() (err error) {
	if r.hasGuards() {
		return r.readGuards()
	}
	symbols := make([][]string, len(r.transitions))
	for i, e := range r.transitions {
		if symbols[i], err = edgeSymbols(e); err != nil {
			return err
		}
	}
	if !r.ours() {
		if symbols, err = r.interpret(symbols); err != nil {
			return err
		}
	}
	if r.model.Alphabet, r.model.Next, err = r.table(symbols); err != nil {
		return err
	}
	index := r.model.Alphabet.Index()
	for i, e := range r.transitions {
		from, dashed, thin := r.states[e.From], e.Styled("dashed"), e.Styled("dotted") && r.ours()
		for _, name := range symbols[i] {
			if dashed {
				r.gaps.Transitions = append(r.gaps.Transitions, Transition{from, index[name]})
			} else if thin {
				r.thin = append(r.thin, Reason{from, r.states[e.To], int(index[name])})
			}
		}
	}
	return nil
}

// table returns the transitions, given the symbols of each edge. Missing ones are NoState.
func (r *dotReader) table(symbols [][]string) (Alphabet, [][]State, error) {
	alphabet := NewAlphabet(slices.Concat(symbols...)...)
	if err := r.checkSize(len(alphabet)); err != nil {
		return nil, nil, err
	}
	next, err := emptyTable(len(r.states), len(alphabet))
	if err != nil {
		return nil, nil, err
	}
	index := alphabet.Index()
	for i, e := range r.transitions {
		for _, name := range symbols[i] {
			to := &next[r.states[e.From]][index[name]]
			if *to != NoState && *to != r.states[e.To] {
				return nil, nil, e.Fault("the state has another transition on " + text.Excerpt(name) + ", so this is not a DFA")
			}
			*to = r.states[e.To]
		}
	}
	return alphabet, next, nil
}

// checkSize refuses a table that is out of proportion to the file.
func (r *dotReader) checkSize(symbols int) error {
	if cells := int64(len(r.states)) * int64(symbols); cells > freeTransitions+transitionsPerByte*int64(r.fileBytes) {
		return fmt.Errorf("%d states and %d symbols are over the limit for a file of this size: nearly all their transitions are missing", len(r.states), symbols)
	}
	return nil
}

func emptyTable(states, symbols int) (next [][]State, err error) {
	if symbols > maxExpanded/max(states, 1) {
		return nil, fmt.Errorf("the model is over the limit of %d transitions", maxExpanded)
	}
	for range states {
		next = append(next, slices.Repeat([]State{NoState}, symbols))
	}
	return next, nil
}

func complete(next [][]State) bool {
	return !slices.ContainsFunc(next, func(row []State) bool { return slices.Contains(row, NoState) })
}

func (r *dotReader) finish() error {
	if len(r.ranks) == 0 {
		r.finishDFA()
		return nil
	}
	m := r.model
	m.Ranks = len(r.ranks)
	for q, row := range m.Next {
		if a := slices.Index(row, NoState); a >= 0 {
			return fmt.Errorf("state %d has no transition on %q", q, m.Alphabet[a])
		}
	}
	if err := m.Validate(); err != nil {
		return err
	}
	if slices.Contains(r.accept, true) || r.Nodes["r0"].Get("label") == "reject" {
		m.Accepting = make([]bool, m.Ranks)
		for q, rank := range m.Rank {
			m.Accepting[rank] = r.accept[q]
		}
	}
	return r.readRankNames()
}

func (r *dotReader) readRankNames() error {
	for _, node := range r.Names {
		rank, isRank := r.ranks[node]
		if _, named := r.Nodes[node]["pdfa_name"]; !isRank || !named {
			continue
		}
		name, err := url.QueryUnescape(r.Nodes[node].Get("pdfa_name"))
		if err != nil || rank < 0 || int(rank) >= r.model.Ranks {
			return fmt.Errorf("node %s: its rank's name or number is damaged", text.Excerpt(node))
		}
		if r.model.RankNames == nil {
			r.model.RankNames = make([]string, r.model.Ranks)
		}
		r.model.RankNames[rank] = name
	}
	return nil
}

// finishDFA sends missing transitions to a new rejecting state.
func (r *dotReader) finishDFA() {
	m := r.model
	if sink := State(m.States()); !complete(m.Next) {
		r.warn(errors.New("the DFA is not complete: its missing transitions go to a new rejecting state"))
		for _, row := range m.Next {
			for a, to := range row {
				if to == NoState {
					row[a] = sink
				}
			}
		}
		m.Next = append(m.Next, slices.Repeat([]State{sink}, len(m.Alphabet)))
		r.accept = append(r.accept, false)
	}
	r.model = NewDFA(m.Alphabet, m.Initial, m.Next, r.accept)
}

func edgeSymbols(e dot.Edge) ([]string, error) {
	if e.Get("symbols") == "" {
		label, err := plainLabel(e)
		return []string{text.Compose(label)}, err
	}
	names, ok := unescaped(e.Get("symbols"))
	if !ok {
		return nil, e.Fault("its symbols are damaged")
	}
	if label := e.Get("label"); label != otherwise && label != anySymbol && !lists(label, names) {
		return nil, e.Fault("its label and its symbols attribute disagree")
	}
	return names, nil
}

// lists reports whether a label shows the names, however it is broken into lines.
func lists(label string, names []string) bool {
	joined := text.Printable(strings.Join(names, ", "))
	return text.Compose(strings.ReplaceAll(label, `\n`, ", ")) == text.Compose(strings.ReplaceAll(joined, `\n`, ", "))
}
