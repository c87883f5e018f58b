package pdfa

import (
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/mcpdfa/mcpdfa/internal/base/lazy"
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

	// Idle names the symbols that were assumed to change no state. Status and
	// LowerBound then speak only of models that loop on them.
	Idle []string `json:"assumed_idle,omitempty"`

	// Propositions is nil, or names the only propositions that were assumed to
	// matter. Status and LowerBound then speak only of models that read no others.
	Propositions []string `json:"assumed_propositions,omitempty"`

	// Thin lists the ways to leave a state that only a few runs of the sample bear out.
	Thin []Reason `json:"thin,omitempty"`
}

// Gaps are the parts of a model that no word of its sample supports.
type Gaps struct {
	Transitions []Transition `json:"transitions,omitempty"`
	Ranks       []State      `json:"ranks,omitempty"` // states whose rank is arbitrary

	// Taken is nil unless Transitions would run to millions. Then it stands in
	// for them, and every transition that it does not list is unsupported.
	Taken []Transition `json:"taken,omitzero"`
}

// Unsupported returns the result's gaps as tables: by state and symbol, and by state.
func (f *File) Unsupported() (transitions [][]bool, ranks []bool) {
	n, symbols := f.Model.States(), len(f.Model.Alphabet)
	transitions, ranks = make([][]bool, n), make([]bool, n)
	var gaps Gaps
	if f.Result != nil {
		gaps = f.Result.Unsupported
	}
	listed, others := gaps.Transitions, gaps.Taken != nil
	if others {
		listed = gaps.Taken
	}
	for q := range transitions {
		transitions[q] = slices.Repeat([]bool{others}, symbols)
	}
	for _, t := range listed {
		if t.From >= 0 && int(t.From) < n && t.On >= 0 && int(t.On) < symbols {
			transitions[t.From][t.On] = !others
		}
	}
	for _, q := range gaps.Ranks {
		if q >= 0 && int(q) < n {
			ranks[q] = true
		}
	}
	return transitions, ranks
}

// HasGaps reports whether the result marks anything as unsupported.
func (f *File) HasGaps() bool {
	return f.Result != nil && f.Result.Unsupported.any()
}

func (g Gaps) any() bool { return len(g.Ranks)+len(g.Transitions) > 0 || g.Taken != nil }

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

var graphKeyword = lazy.Regexp(`(?i)\b(di)?graph\b`)

// Read reads and validates a model: what any method of File writes, what
// json.Marshal makes of a PDFA or a File, prefltlf2pdfa's JSON, or a DFA in DOT.
// If warn is not nil it hears of what is suspect but readable.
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
	case graphKeyword().MatchString(content):
		file, err = readDOT(content, warn)
	default:
		err = errors.New("line 1: not a model: expected JSON or DOT")
	}
	if err != nil {
		return nil, err
	}
	file.Model.Alphabet = composed(file.Model.Alphabet)
	if err := file.Model.Validate(); err != nil {
		return nil, err
	}
	return file, nil
}
