package pdfa

import (
	"errors"
	"fmt"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
)

const maxDOTTransitions = 1 << 26

// A dotReader finds a model in a graph. WriteDOT's graphs give each state a
// pdfa_rank; any other is taken for a DFA in AALpy's manner.
type dotReader struct {
	*dotGraph
	model  *PDFA
	gaps   Gaps
	states map[string]State
	ranks  map[string]Rank
	accept []bool // by state
}

func readDOT(content string, warn func(error)) (*File, error) {
	g, err := parseDOT(content)
	if err != nil {
		return nil, err
	}
	r := &dotReader{dotGraph: g, model: &PDFA{Initial: NoState}, states: map[string]State{}, ranks: map[string]Rank{}}
	if err := r.readNodes(); err != nil {
		return nil, err
	}
	if err := r.readEdges(); err != nil {
		return nil, err
	}
	if len(r.ranks) == 0 {
		err = r.finishDFA(warn)
	} else {
		err = r.finishPDFA()
	}
	file := &File{Model: r.model}
	if len(r.gaps.Ranks)+len(r.gaps.Transitions) > 0 {
		file.Result = &Result{Status: Consistent, LowerBound: 1, Unsupported: r.gaps}
	}
	return file, err
}

func (r *dotReader) readNodes() error {
	for _, name := range r.names {
		node := r.nodes[name]
		number, err := strconv.ParseInt(node.get("pdfa_order")+node.get("pdfa_rank"), 10, 32)
		if err != nil {
			number = -1
		}
		switch {
		case strings.HasPrefix(name, "__start"):
		case node["pdfa_order"] != "":
			r.ranks[name] = Rank(number)
		case strings.HasSuffix(node.get("shape"), "record"):
			return errors.New("this is a Moore machine, not a DFA")
		default:
			q := State(len(r.states))
			r.states[name], r.model.Rank = q, append(r.model.Rank, Rank(number))
			r.accept = append(r.accept, node.get("shape") == "doublecircle" || node.get("peripheries") == "2")
			if strings.Contains(node["style"], "dashed") {
				r.gaps.Ranks = append(r.gaps.Ranks, q)
			}
		}
	}
	return nil
}

func (r *dotReader) readEdges() error {
	var transitions []dotEdge
	for _, e := range r.edges {
		_, fromState := r.states[e.from]
		to, toState := r.states[e.to]
		better, fromRank := r.ranks[e.from]
		worse, toRank := r.ranks[e.to]
		switch {
		case fromState && toState:
			transitions = append(transitions, e)
		case fromRank && toRank:
			r.model.Better = append(r.model.Better, [2]Rank{better, worse})
		case toState && !fromRank && r.model.Initial == NoState:
			r.model.Initial = to
		default:
			return e.errorf("neither a transition, nor part of the order, nor the one start")
		}
	}
	if r.model.Initial == NoState {
		return fmt.Errorf("no edge from %s marks the initial state", startNode)
	}
	return r.readTransitions(transitions)
}

func (e dotEdge) errorf(cause string) error {
	return fmt.Errorf("edge %s -> %s: %s", text.Excerpt(e.from), text.Excerpt(e.to), cause)
}

func (e dotEdge) symbols() ([]string, error) {
	if e.attributes["symbols"] == "" {
		if e.get("label") == "" {
			return nil, e.errorf("it has no label")
		}
		return []string{text.Compose(e.get("label"))}, nil
	}
	names := strings.Fields(e.get("symbols"))
	for i, name := range names {
		var err error
		if names[i], err = url.QueryUnescape(name); err != nil {
			return nil, e.errorf("its symbols are damaged")
		}
	}
	if text.Compose(unquote(edgeLabel(names))) != text.Compose(e.get("label")) {
		return nil, e.errorf("its label and its symbols attribute disagree")
	}
	return names, nil
}

func (r *dotReader) readTransitions(edges []dotEdge) error {
	m, symbols := r.model, make([][]string, len(edges))
	for i, e := range edges {
		var err error
		if symbols[i], err = e.symbols(); err != nil {
			return err
		}
	}
	m.Alphabet = NewAlphabet(slices.Concat(symbols...)...)
	if len(m.Alphabet) > maxDOTTransitions/len(r.states) {
		return fmt.Errorf("the model is over the limit of %d transitions", maxDOTTransitions)
	}
	for range r.states {
		m.Next = append(m.Next, slices.Repeat([]State{NoState}, len(m.Alphabet)))
	}
	index := m.Alphabet.Index()
	for i, e := range edges {
		for _, name := range symbols[i] {
			t := Transition{r.states[e.from], index[name]}
			if to := m.Next[t.From][t.On]; to != NoState && to != r.states[e.to] {
				return e.errorf("the state has another transition on " + text.Excerpt(name))
			}
			if m.Next[t.From][t.On] = r.states[e.to]; strings.Contains(e.attributes["style"], "dashed") {
				r.gaps.Transitions = append(r.gaps.Transitions, t)
			}
		}
	}
	return nil
}

func (r *dotReader) finishPDFA() error {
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
	if slices.Contains(r.accept, true) || r.nodes["r0"].get("label") == "reject" {
		m.Accepting = make([]bool, m.Ranks)
		for q, rank := range m.Rank {
			m.Accepting[rank] = r.accept[q]
		}
	}
	return nil
}

// finishDFA sends missing transitions to a new rejecting state.
func (r *dotReader) finishDFA(warn func(error)) error {
	m := r.model
	if !slices.Contains(r.accept, true) && len(m.Alphabet) > 0 &&
		!slices.ContainsFunc(m.Alphabet, func(name string) bool { return !strings.Contains(name, "/") }) {
		return errors.New("this is a Mealy machine, not a DFA")
	}
	sink, needed := State(m.States()), false
	for _, row := range m.Next {
		for a, to := range row {
			if to == NoState {
				row[a], needed = sink, true
			}
		}
	}
	if needed {
		warn(errors.New("the DFA is not complete: its missing transitions go to a new rejecting state"))
		m.Next, r.accept = append(m.Next, slices.Repeat([]State{sink}, len(m.Alphabet))), append(r.accept, false)
	}
	r.model = NewDFA(m.Alphabet, m.Initial, m.Next, r.accept)
	return nil
}
