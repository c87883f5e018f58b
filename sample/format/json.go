package format

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/sample"
)

// A jsonReader walks a JSON text, keeping count of its lines.
type jsonReader struct {
	*collector
	content      string
	offset, line int
	keys         []string // of the last record, whose layout the next will likely share
	layout       layout
	wrapped      bool  // the records stand under a key, as they may once
	loneLists    error // why lists that were read may be a comparison, should another record follow
}

func (c *collector) readJSON(content string) error {
	// Go's decoder holds several copies of a value. If lines are records, the longest has been counted.
	first, _, _ := strings.Cut(strings.TrimSpace(content), "\n")
	if len(first) > longText || !json.Valid([]byte(first)) {
		if err := c.budget.Spend(6 * len(content)); err != nil {
			return err
		}
	}
	r := &jsonReader{collector: c, content: text.PlainSpaces(content), line: 1}
	return r.each(r.content, 0, false, func(value json.RawMessage, at int) error {
		if value[0] == '[' && !isTuple(value) {
			return r.each(string(value), at, true, r.record)
		}
		return r.record(value, at)
	})
}

// each visits the values in part, which starts at base in the content and is an
// array or else a sequence of values.
func (r *jsonReader) each(part string, base int, array bool, visit func(value json.RawMessage, at int) error) error {
	decoder := json.NewDecoder(strings.NewReader(part))
	if array {
		if open, _ := decoder.Token(); open != json.Delim('[') {
			return text.Errorf(r.lineAt(base), "expected an array")
		}
	}
	for decoder.More() {
		var value json.RawMessage
		start := int(decoder.InputOffset())
		if err := decoder.Decode(&value); err != nil {
			return text.JSONError(r.content, base+start, err)
		}
		if err := cmp.Or(visit(value, base+int(decoder.InputOffset())-len(value)), r.budget.Err()); err != nil {
			return err
		}
	}
	if end := int(decoder.InputOffset()); !array && strings.TrimSpace(part[end:]) != "" {
		return text.Errorf(text.LineAt(r.content, end), "not valid JSON: a bracket closes nothing")
	}
	return nil
}

func (r *jsonReader) lineAt(offset int) int {
	if offset < r.offset {
		r.offset, r.line = 0, 1
	}
	r.line += strings.Count(r.content[r.offset:offset], "\n")
	r.offset = offset
	return r.line
}

// isTuple tells [left, right, relation] and [word, label] from an array of records.
func isTuple(array json.RawMessage) bool {
	var cells [4]json.RawMessage
	if json.Unmarshal(array, &cells) != nil || cells[1] == nil || cells[3] != nil {
		return false
	}
	last := cells[1]
	if cells[2] != nil {
		last = cells[2]
	}
	return last[0] != '[' && last[0] != '{'
}

func (r *jsonReader) record(value json.RawMessage, at int) error {
	line := r.lineAt(at)
	if r.loneLists != nil {
		return r.loneLists
	}
	var cells []json.RawMessage
	if value[0] == '[' && isTuple(value) && json.Unmarshal(value, &cells) == nil {
		return r.tuple(cells, line)
	}
	var object map[string]json.RawMessage
	if value[0] != '{' || json.Unmarshal(value, &object) != nil {
		return text.Errorf(line, `expected an object such as {"left": ["a"], "right": [], "relation": ">"}`)
	}
	if object["states"] != nil && object["ranks"] != nil {
		return text.Errorf(line, "this is a model, not a sample")
	}
	keys := slices.Sorted(maps.Keys(object))
	for _, key := range keys {
		cells = append(cells, object[key])
	}
	if !slices.Equal(keys, r.keys) || len(keys) == 0 {
		l, ok, err := r.layoutOf(row{keys, line}, []row{{evidence(cells), line}})
		if err != nil {
			return text.Errorf(line, "%w", err)
		} else if !ok || l.has(acceptedRole) {
			return r.document(object, string(value), at)
		}
		if r.labelled && l.has(markRole) && l.scale != r.marks.scale {
			return text.Errorf(line, "the records mix labels, scores and classes")
		}
		r.keys, r.layout = keys, l
		r.adopt(l, keys)
	}
	return r.entry(&r.layout, cells, line)
}

// evidence returns the values as cells that show which of them are labels or
// numbers. A string of digits is a word.
func evidence(values []json.RawMessage) []string {
	cells := make([]string, len(values))
	for i, value := range values {
		if cells[i] = scalar(value); value[0] == '"' && isDigits(cells[i]) {
			cells[i] = string(value)
		}
	}
	return cells
}

func (r *jsonReader) tuple(cells []json.RawMessage, line int) error {
	l := pairLayout(0, 1, 2)
	if len(cells) == 2 {
		l = markLayout(0, 1, unnamed)
		r.adopt(l, nil)
	}
	return r.entry(&l, cells, line)
}

func (r *jsonReader) entry(l *layout, values []json.RawMessage, line int) error {
	cells := make([]string, len(values))
	for role, column := range l.at {
		// The text of a word is needed only to see whether an answer repeats it.
		if column != absent && (role > int(rightRole) && role != int(wordRole) || !r.answers.notWords && l.has(relationRole)) {
			cells[column] = scalar(values[column])
		}
	}
	if l.has(relationRole) && values[l.at[relationRole]][0] == 'n' {
		cells[l.at[relationRole]] = "null"
	}
	if l.has(eventRole) && values[l.at[eventRole]][0] == '[' {
		name, err := symbolName(values[l.at[eventRole]], 0)
		if cells[l.at[eventRole]] = name; err != nil {
			return text.Errorf(line, "%w", err)
		}
	}
	return r.collector.entry(l, cells, line, func(column int) (sample.WordID, error) { return r.word(values[column], line) })
}

// scalar returns a string's content, nothing for null, and other values without their spaces.
func scalar(value json.RawMessage) string {
	if value[0] == '"' || value[0] == 'n' {
		s, _ := jsonString(string(value))
		return s
	}
	var compact bytes.Buffer
	_ = json.Compact(&compact, value) // the decoder has checked it
	return compact.String()
}

func jsonString(quoted string) (s string, ok bool) {
	if len(quoted) > 1 && quoted[0] == '"' && !strings.Contains(quoted, `\`) {
		return quoted[1 : len(quoted)-1], true
	}
	err := json.Unmarshal([]byte(quoted), &s)
	return s, err == nil
}

func (r *jsonReader) word(value json.RawMessage, line int) (sample.WordID, error) {
	if value[0] == '"' {
		return r.written(scalar(value), line), nil
	}
	if len(value) >= longText && r.borrow(bytes.Count(value, []byte(","))*cellBytes) != nil {
		return 0, r.budget.Err()
	}
	names, err := symbolList(value, 0)
	if err != nil {
		return 0, text.Errorf(line, "%s: %w", text.Excerpt(string(value)), err)
	}
	return r.listed(names, line), nil
}

func symbolList(value json.RawMessage, depth int) ([]string, error) {
	var items []json.RawMessage
	if value[0] != '[' || json.Unmarshal(value, &items) != nil {
		return nil, errors.New("expected a string or an array of symbols")
	}
	names := make([]string, len(items))
	for i, item := range items {
		var err error
		if names[i], err = symbolName(item, depth); err != nil {
			return nil, err
		}
	}
	return names, nil
}

// symbolName names a string, a number, or an inner array as it would be named in a table.
func symbolName(item json.RawMessage, depth int) (string, error) {
	switch {
	case item[0] == '{' || item[0] == 'n':
		return "", errors.New("a symbol is a string, a number or an array of those")
	case item[0] != '[':
		return scalar(item), nil
	case depth > maxNesting:
		return "", errNesting
	}
	members, err := symbolList(item, depth+1)
	return groupName('[', members), err
}
