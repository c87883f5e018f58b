package pdfa

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
)

// Version is the newest version of the model file.
const Version = 1

// A File is the content of a model file.
type File struct {
	Model  *PDFA
	Result *Result // nil unless the model was learnt from a sample
}

// A Status says what is known of a model's size.
type Status string

// A model is Minimal only if every smaller size was refuted.
const (
	Minimal    Status = "minimal"
	Consistent Status = "consistent"
)

// A Result records how a model stands to the sample that it was learnt from.
type Result struct {
	Status      Status `json:"status"`
	LowerBound  int    `json:"lower_bound"`
	BrokenLines []int  `json:"broken_lines,omitempty"` // if errors were tolerated
	Unsupported Gaps   `json:"unsupported,omitzero"`
}

// Gaps are the parts of a model that no word of its sample supports.
type Gaps struct {
	Transitions []Transition `json:"transitions,omitempty"`
	Ranks       []State      `json:"ranks,omitempty"` // states whose rank is arbitrary
}

// Unsupported returns the result's gaps as tables: by state and symbol, and by state.
func (f *File) Unsupported() (transitions [][]bool, ranks []bool) {
	n, symbols := f.Model.States(), len(f.Model.Alphabet)
	transitions, ranks = make([][]bool, n), make([]bool, n)
	for q := range transitions {
		transitions[q] = make([]bool, symbols)
	}
	if f.Result == nil {
		return transitions, ranks
	}
	for _, t := range f.Result.Unsupported.Transitions {
		if t.From >= 0 && int(t.From) < n && t.On >= 0 && int(t.On) < symbols {
			transitions[t.From][t.On] = true
		}
	}
	for _, q := range f.Result.Unsupported.Ranks {
		if q >= 0 && int(q) < n {
			ranks[q] = true
		}
	}
	return transitions, ranks
}

// HasGaps reports whether the result marks anything as unsupported.
func (f *File) HasGaps() bool {
	return f.Result != nil && len(f.Result.Unsupported.Ranks)+len(f.Result.Unsupported.Transitions) > 0
}

// ReadFile reads the model at path. Errors and warnings start with the path.
func ReadFile(path string, warn func(error)) (*File, error) {
	in, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer in.Close()
	file, err := Read(in, func(err error) {
		if warn != nil {
			warn(fmt.Errorf("%s: %w", path, err))
		}
	})
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return file, nil
}

// Read reads and validates a model: JSON, the DOT that WriteDOT writes, or a
// DFA in AALpy's DOT. If warn is not nil it hears of what is suspect but readable.
func Read(r io.Reader, warn func(error)) (*File, error) {
	if warn == nil {
		warn = func(error) {}
	}
	content, err := text.Decode(r, "", warn)
	if err != nil {
		return nil, err
	}
	var file *File
	switch start := text.Trim(content); {
	case strings.HasPrefix(start, "{"):
		file, err = readJSON(text.PlainSpaces(content))
	case strings.HasPrefix(start, "["):
		err = errors.New("line 1: an array, where one model was expected")
	case strings.Contains(strings.ToLower(content), "digraph"):
		file, err = readDOT(content, warn)
	default:
		err = errors.New("line 1: not a model: expected JSON or DOT")
	}
	if err != nil {
		return nil, err
	}
	for a, name := range file.Model.Alphabet {
		file.Model.Alphabet[a] = text.Compose(name)
	}
	if err := file.Model.Validate(); err != nil {
		return nil, err
	}
	return file, nil
}

// fileJSON uses pointers so that a missing or null number is not read as 0.
type fileJSON struct {
	Alphabet *Alphabet `json:"alphabet"`
	Initial  *State    `json:"initial"`
	States   []struct {
		Rank *Rank    `json:"rank"`
		Next []*State `json:"next"`
	} `json:"states"`
	Ranks     *int      `json:"ranks"`
	Better    [][]*Rank `json:"better"`
	Accepting *[]*State `json:"accepting"`
}

func readJSON(content string) (*File, error) {
	// The version comes first: a newer file may differ in any other way.
	var head struct {
		Format  string
		Version int
	}
	if err := json.Unmarshal([]byte(content), &head); err != nil {
		return nil, text.JSONError(content, 0, err)
	}
	if head.Format != "pdfa" || head.Version < 1 {
		return nil, errors.New(`not a model: expected "format": "pdfa" and a "version"`)
	}
	if head.Version > Version {
		return nil, fmt.Errorf("the model file has version %d, and this mcpdfa reads up to %d: upgrade it", head.Version, Version)
	}
	var body fileJSON
	if err := json.Unmarshal([]byte(content), &body); err != nil {
		return nil, text.JSONError(content, 0, err)
	}
	m, err := body.model()
	// The result is only a note: one that cannot be read does not cost the model.
	var note struct{ Result *Result }
	if json.Unmarshal([]byte(content), &note) != nil {
		note.Result = nil
	}
	return &File{m, note.Result}, err
}

func (f *fileJSON) model() (*PDFA, error) {
	if f.Alphabet == nil || f.Initial == nil || f.Ranks == nil {
		return nil, errors.New(`a model needs "alphabet", "initial", "states" and "ranks"`)
	}
	m := &PDFA{Alphabet: *f.Alphabet, Initial: *f.Initial, Ranks: *f.Ranks}
	for q, state := range f.States {
		next, ok := present(state.Next)
		if !ok || state.Rank == nil {
			return nil, fmt.Errorf(`state %d needs a "rank" and a state in each place of "next"`, q)
		}
		m.Next, m.Rank = append(m.Next, next), append(m.Rank, *state.Rank)
	}
	for i, entry := range f.Better {
		pair, ok := present(entry)
		if !ok || len(pair) != 2 {
			return nil, fmt.Errorf(`entry %d of "better" is not a pair of ranks`, i)
		}
		m.Better = append(m.Better, [2]Rank(pair))
	}
	if err := m.Validate(); err != nil || f.Accepting == nil {
		return m, err
	}
	accepting, ok := present(*f.Accepting)
	m.Accepting = make([]bool, m.Ranks)
	for _, q := range accepting {
		if q >= 0 && int(q) < m.States() {
			m.Accepting[m.Rank[q]] = true
		}
	}
	if slices.Sort(accepting); !ok || !slices.Equal(accepting, m.AcceptingStates()) {
		return nil, errors.New(`"accepting" must list exactly the states of one rank`)
	}
	return m, nil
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
	m := f.Model
	states, pairs := make([]string, m.States()), make([]string, len(m.Better))
	for q := range states {
		states[q] = fmt.Sprintf(`    {"rank": %d, "next": %s}`, m.Rank[q], numbers(m.Next[q]))
	}
	for i, pair := range m.Better {
		pairs[i] = numbers(pair[:])
	}
	fields := []string{
		`"format": "pdfa"`,
		fmt.Sprintf(`"version": %d`, Version),
		`"alphabet": ` + text.JSONList(m.Alphabet),
		fmt.Sprintf(`"initial": %d`, m.Initial),
		"\"states\": [\n" + strings.Join(states, ",\n") + "\n  ]",
		fmt.Sprintf(`"ranks": %d`, m.Ranks),
		`"better": [` + strings.Join(pairs, ", ") + "]",
	}
	if m.Accepting != nil {
		fields = append(fields, `"accepting": `+numbers(m.AcceptingStates()))
	}
	if f.Result != nil {
		result, err := text.MarshalJSON(f.Result, "")
		if err != nil {
			return err
		}
		fields = append(fields, `"result": `+strings.NewReplacer(`":`, `": `, ",", ", ").Replace(result))
	}
	_, err := fmt.Fprintf(w, "{\n  %s\n}\n", strings.Join(fields, ",\n  "))
	return err
}

func numbers[T State | Rank](values []T) string {
	return strings.ReplaceAll(fmt.Sprint(values), " ", ", ")
}
