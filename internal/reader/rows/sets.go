package rows

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/internal/reader/cell"
	"github.com/mcpdfa/mcpdfa/internal/reader/word"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// TraceBreak ends a section of a trace file.
const TraceBreak = "---"

// ErrInfinite refuses a trace that repeats for ever.
var ErrInfinite = errors.New("this trace is infinite, as Flie's are, and a word must be finite: only finite traces are read")

// readTraces reads Scarlet's files. Their sections are the positive traces, the negative
// traces, the operators for that tool, and the names of the propositions. A symbol is one step, such as 1,0.
func (r *Reader) readTraces(visit Visit) error {
	const namesSection = 3
	labels := []string{"1", "0"} // of the first sections
	section, width := 0, 0
	firstSetting := 0 // the line
	err := r.readLines(Fields, visit, func(line string, number int) (string, string, error) {
		switch {
		case line == TraceBreak:
			section++
			return "", "", nil
		case section >= len(labels):
			if firstSetting == 0 {
				firstSetting = number
			}
			if section == namesSection && r.Propositions == nil {
				r.Propositions = propositionNames(line, width)
			}
			return "", "", nil
		}
		steps, err := traceSteps(line)
		first, _, _ := strings.Cut(steps, " ")
		width = 1 + strings.Count(first, ",")
		return steps, labels[section], err
	})
	if err == nil && firstSetting > 0 && r.Propositions == nil {
		r.Warn(text.Errorf(firstSetting, "what follows the negative traces is not read, since it does not name the %d propositions; "+
			"the traces are taken as finite, as in Scarlet, though in Flie each repeats for ever", width))
	}
	return err
}

// traceSteps returns the steps of a trace with spaces between them.
func traceSteps(line string) (string, error) {
	if strings.Contains(line, "::") {
		return "", ErrInfinite
	}
	steps := strings.TrimSuffix(strings.Join(word.AppendFields(nil, line), ""), ";")
	for step := range strings.SplitSeq(steps, ";") {
		if step == "" || strings.Trim(step, "01,") != "" {
			return "", fmt.Errorf("a trace of Scarlet is steps such as 1,0;0,1, and %s is no step", text.Excerpt(step))
		}
	}
	return strings.ReplaceAll(steps, ";", " "), nil
}

// propositionNames returns the names in a line such as p,q, or nil unless it has that many different ones. In its place Flie has a number.
func propositionNames(line string, count int) []string {
	names := strings.Split(text.Compose(line), ",")
	for i, name := range names {
		names[i] = text.Trim(name)
	}
	if len(names) != count || len(pdfa.NewAlphabet(names...)) != count || slices.ContainsFunc(names, cell.IsDigits) {
		return nil
	}
	return names
}

// DefaultPropositions returns names for the places of a step: p, q, r and so on, as in Scarlet, or p0, p1 and so on if the letters run out.
func DefaultPropositions(count int) []string {
	const letters = "pqrstuvwxyz"
	if count <= len(letters) {
		return strings.Split(letters[:count], "")
	}
	names := make([]string, count)
	for i := range names {
		names[i] = "p" + strconv.Itoa(i)
	}
	return names
}

// Keys returns the keys of a valid object.
func Keys(object string) (keys []string) {
	for _, member := range (value{text: object}).members() {
		keys = append(keys, text.Compose(member.key))
	}
	return keys
}

// Steps appends the sets of a word in Bolt's form, {"a": [0, 1], "b": [1, 1]}, which says when each proposition holds.
func Steps(names []string, object string) ([]string, error) {
	var steps [][]string
	for i, column := range (value{text: object}).members() {
		cells := column.members()
		if i == 0 {
			steps = make([][]string, len(cells))
		}
		if column.text[0] != '[' || len(cells) != len(steps) || column.key == "" {
			return nil, fmt.Errorf("a word that is an object has an array of 0 and 1 for each proposition, all of one length, but %s differs", text.Excerpt(column.key))
		}
		for at, v := range cells {
			s, _ := v.cell()
			holds, ok := cell.Truth(s)
			if !ok || s == "" {
				return nil, fmt.Errorf("the proposition %s has %s, which is neither 0 nor 1", text.Excerpt(column.key), text.Excerpt(v.text))
			}
			if holds {
				steps[at] = append(steps[at], text.Compose(column.key))
			}
		}
	}
	for _, step := range steps {
		names = append(names, word.SetName(step))
	}
	return names, nil
}

var errSymbol = errors.New("a symbol is a string, a number, an array of those, or an object with true or false for each proposition")

// set returns the name of a step such as {"a": true, "b": false}.
func (v value) set() (string, error) {
	var items []string
	for _, member := range v.members() {
		s, kind := member.cell()
		holds, ok := cell.Truth(s)
		if !ok || kind != Literal || member.key == "" {
			return "", errSymbol
		}
		if holds {
			items = append(items, member.key)
		}
	}
	return word.SetName(items), nil
}
