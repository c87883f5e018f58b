package pdfa

import (
	"bufio"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
)

// fileJSON uses pointers so that a missing or null number is not read as 0.
type fileJSON struct {
	Alphabet  *Alphabet   `json:"alphabet"`
	Initial   *State      `json:"initial"`
	States    []stateJSON `json:"states"`
	Ranks     *int        `json:"ranks"`
	Better    [][]*Rank   `json:"better"`
	Accepting *[]*State   `json:"accepting"`
	RankNames []string    `json:"rank_names"`

	Propositions []string   `json:"propositions"`
	Sets         [][]string `json:"sets"`
}

type stateJSON struct {
	Rank  *Rank      `json:"rank"`
	Next  []*State   `json:"next"`
	Edges []edgeJSON `json:"edges"`
}

// readJSON tells the kinds of JSON apart by their keys.
func readJSON(content string) (*File, error) {
	var head struct {
		Format      string
		Version     int
		Model, Next json.RawMessage
		PrefGraph   json.RawMessage `json:"pref_graph"`
		Download    json.RawMessage `json:"pdfa"`
		Pickled     json.RawMessage `json:"py/state"`
	}
	data := []byte(content)
	decode := func(value any) error {
		if err := json.Unmarshal(data, value); err != nil {
			return text.JSONError(content, 0, err)
		}
		return nil
	}
	switch err := decode(&head); {
	case err != nil:
		return nil, err
	case head.Format == "pdfa" && head.Version > Version: // a newer file may differ in any other way
		return nil, fmt.Errorf("the model file has version %d, and this mcpdfa reads up to %d: upgrade it", head.Version, Version)
	case head.Format == "pdfa" && head.Version >= 1:
		return readModelFile(decode)
	case head.Format != "":
	case head.PrefGraph != nil || head.Download != nil || head.Pickled != nil:
		return readPrefLTLf(decode)
	case head.Model != nil || head.Next != nil:
		return readMarshalled(decode)
	}
	return nil, errors.New(`not a model: expected "format": "pdfa" and a "version"`)
}

// A decoder fills a value from the whole of a JSON text.
type decoder func(value any) error

func readModelFile(decode decoder) (*File, error) {
	var body fileJSON
	if err := decode(&body); err != nil {
		return nil, err
	}
	m, err := body.model()
	// The result only describes the model, so the model is returned even if the result cannot be read.
	var note struct{ Result *Result }
	if decode(&note) != nil {
		note.Result = nil
	}
	return &File{m, note.Result}, err
}

// readMarshalled reads the fields of a File or a PDFA under their Go names.
func readMarshalled(decode decoder) (*File, error) {
	type fields struct {
		PDFA
		Initial *State
		Next    [][]*State
		Rank    []*Rank
		Better  [][]*Rank
	}
	var body struct {
		fields
		Model  *fields
		Result *Result
	}
	if err := decode(&body); err != nil {
		return nil, err
	}
	f := cmp.Or(body.Model, &body.fields)
	if f.Initial == nil || len(f.Next) != len(f.Rank) {
		return nil, errors.New(`not a model: expected "Initial", and as many rows in "Next" as there are in "Rank"`)
	}
	file := fileJSON{Alphabet: &f.Alphabet, Initial: f.Initial, Ranks: &f.Ranks, Better: f.Better, RankNames: f.RankNames}
	for q, next := range f.Next {
		file.States = append(file.States, stateJSON{Rank: f.Rank[q], Next: next})
	}
	m, err := file.model()
	if err != nil {
		return nil, err
	}
	m.Accepting, m.Guards = f.Accepting, f.Guards
	return &File{m, body.Result}, nil
}

func (f *fileJSON) model() (*PDFA, error) {
	if f.Alphabet == nil || f.Initial == nil || f.Ranks == nil {
		return nil, errors.New(`a model needs "alphabet", "initial", "states" and "ranks"`)
	}
	m := &PDFA{Alphabet: *f.Alphabet, Initial: *f.Initial, Ranks: *f.Ranks, RankNames: f.RankNames}
	for q, state := range f.States {
		next, ok := present(state.Next)
		if !ok || state.Rank == nil {
			return nil, fmt.Errorf(`state %d needs a "rank" and a state in each place of "next"`, q)
		}
		m.Next = append(m.Next, next)
		m.Rank = append(m.Rank, *state.Rank)
	}
	for i, written := range f.Better {
		pair, ok := present(written)
		if !ok || len(pair) != 2 {
			return nil, fmt.Errorf(`entry %d of "better" is not a pair of ranks`, i)
		}
		m.Better = append(m.Better, [2]Rank(pair))
	}
	var err error
	if m.Guards, err = f.guards(); err != nil {
		return nil, err
	}
	if err := m.Validate(); err != nil || f.Accepting == nil {
		return m, err
	}
	accepting, ok := present(*f.Accepting)
	if !ok {
		return nil, errAccepting
	}
	return m, m.setAccepting(accepting)
}

var errAccepting = errors.New(`"accepting" must list exactly the states of one rank`)

// setAccepting makes m the DFA in which the given states accept.
func (m *PDFA) setAccepting(states []State) error {
	m.Accepting = make([]bool, m.Ranks)
	for _, q := range states {
		if q >= 0 && int(q) < m.States() {
			m.Accepting[m.Rank[q]] = true
		}
	}
	slices.Sort(states)
	if !slices.Equal(states, m.AcceptingStates()) {
		return errAccepting
	}
	return nil
}

func present[T State | Rank](pointers []*T) ([]T, bool) {
	values := make([]T, len(pointers))
	for i, p := range pointers {
		if p == nil {
			return nil, false
		}
		values[i] = *p
	}
	return values, true
}

// WriteJSON writes the model file, with a line for each state.
func (f *File) WriteJSON(w io.Writer) error {
	m, out := f.Model, bufio.NewWriter(w)
	fmt.Fprintf(out, "{\n  \"format\": \"pdfa\",\n  \"version\": %d,\n  \"alphabet\": %s,\n  ", Version, text.JSONList(m.Alphabet))
	m.writePropositions(out)
	fmt.Fprintf(out, "\"initial\": %d,\n  \"states\": [", m.Initial)
	for q, next := range m.Next {
		fmt.Fprintf(out, "%s\n    {\"rank\": %d, ", comma(q), m.Rank[q])
		writeList(out, `"next": `, next, appendNumber)
		m.Guards.writeEdges(out, q)
		fmt.Fprint(out, "}")
	}
	fmt.Fprintf(out, "\n  ],\n  \"ranks\": %d,\n  ", m.Ranks)
	writeList(out, `"better": `, m.Better, func(b []byte, pair [2]Rank) []byte { return fmt.Appendf(b, "[%d, %d]", pair[0], pair[1]) })
	m.writeNames(out)
	if f.Result != nil {
		f.writeResult(out)
	}
	fmt.Fprint(out, "\n}\n")
	return out.Flush()
}

// writeNames writes the keys that give the ranks a meaning, each after a comma.
func (m *PDFA) writeNames(out *bufio.Writer) {
	if m.RankNames != nil {
		fmt.Fprint(out, ",\n  \"rank_names\": ", text.JSONList(m.RankNames))
	}
	if m.Accepting != nil {
		writeList(out, ",\n  \"accepting\": ", m.AcceptingStates(), appendNumber)
	}
}

// writeResult streams the gaps, which may be as many as the transitions.
func (f *File) writeResult(out *bufio.Writer) {
	r, gaps := f.Result, f.Result.Unsupported
	fmt.Fprintf(out, ",\n  \"result\": {\"status\": %s, \"lower_bound\": %d", jsonString(string(r.Status)), r.LowerBound)
	if len(r.BrokenLines) > 0 {
		writeList(out, `, "broken_lines": `, r.BrokenLines, appendNumber)
	}
	if len(r.Idle) > 0 {
		fmt.Fprint(out, `, "assumed_idle": `, text.JSONList(r.Idle))
	}
	if len(r.Propositions) > 0 {
		fmt.Fprint(out, `, "assumed_propositions": `, text.JSONList(r.Propositions))
	}
	if len(r.Thin) > 0 {
		writeList(out, `, "thin": `, r.Thin, func(b []byte, e Reason) []byte {
			return fmt.Appendf(b, `{"state": %d, "to": %d, "index": %d}`, e.From, e.To, e.Index)
		})
	}
	separator := `, "unsupported": {`
	if gaps.Taken != nil {
		writeList(out, separator+`"taken": `, gaps.Taken, appendTransition)
		separator = ", "
	} else if len(gaps.Transitions) > 0 {
		writeList(out, separator+`"transitions": `, gaps.Transitions, appendTransition)
		separator = ", "
	}
	if len(gaps.Ranks) > 0 {
		writeList(out, separator+`"ranks": `, gaps.Ranks, appendNumber)
	}
	if f.HasGaps() {
		fmt.Fprint(out, "}")
	}
	fmt.Fprint(out, "}")
}

func appendTransition(b []byte, t Transition) []byte {
	b = appendNumber(append(b, `{"state": `...), t.From)
	b = appendNumber(append(b, `, "symbol": `...), t.On)
	return append(b, '}')
}

func jsonString(s string) string {
	quoted, _ := text.MarshalJSON(s, "") // a string always encodes
	return quoted
}

// writeList writes a JSON array on one line, after some text. It leaves errors to Flush.
func writeList[T any](out *bufio.Writer, before string, items []T, appendItem func([]byte, T) []byte) {
	_, _ = out.WriteString(before)
	b := []byte{'['}
	for i, item := range items {
		if i > 0 {
			b = append(b, ", "...)
		}
		b = appendItem(b, item)
		if len(b) >= out.Size() {
			_, _ = out.Write(b)
			b = b[:0]
		}
	}
	_, _ = out.Write(append(b, ']'))
}

func appendNumber[T ~int32 | int](b []byte, n T) []byte { return strconv.AppendInt(b, int64(n), 10) }

// comma returns what stands before item i of a list.
func comma(i int) string {
	if i == 0 {
		return ""
	}
	return ","
}
