package format

import (
	"encoding/json"
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// A jsonReader walks a JSON text, keeping count of its lines.
type jsonReader struct {
	*collector
	content      string
	offset, line int
	keys         []string // of the last record, whose layout the next will likely share
	layout       layout
}

func (c *collector) readJSON(content string) error {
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
		if err := visit(value, base+int(decoder.InputOffset())-len(value)); err != nil {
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

// isTuple tells [left, right, relation] from an array of records.
func isTuple(array json.RawMessage) bool {
	var cells []json.RawMessage
	return json.Unmarshal(array, &cells) == nil && len(cells) == 3 && cells[2][0] != '[' && cells[2][0] != '{'
}

func (r *jsonReader) record(value json.RawMessage, at int) error {
	line := r.lineAt(at)
	var cells []json.RawMessage
	if value[0] == '[' && isTuple(value) && json.Unmarshal(value, &cells) == nil {
		return r.entry(cells, layout{0, 1, 2}, line)
	}
	var object map[string]json.RawMessage
	if value[0] != '{' || json.Unmarshal(value, &object) != nil {
		return text.Errorf(line, `expected an object such as {"left": ["a"], "right": [], "relation": ">"}`)
	}
	if object["states"] != nil && object["ranks"] != nil {
		return text.Errorf(line, "this is a model, not a sample")
	}
	keys := slices.Sorted(maps.Keys(object))
	if !slices.Equal(keys, r.keys) || len(keys) == 0 {
		l, ok, err := r.layoutOf(keys)
		if err != nil {
			return text.Errorf(line, "%w", err)
		} else if !ok {
			return r.document(object, string(value), at)
		}
		if r.keys, r.layout = keys, l; l.right != absent {
			r.relations.nameSides(keys[l.left], keys[l.right])
		}
	}
	for _, key := range keys {
		cells = append(cells, object[key])
	}
	return r.entry(cells, r.layout, line)
}

func (r *jsonReader) entry(cells []json.RawMessage, l layout, line int) error {
	left, err := r.word(cells[l.left], line)
	if err != nil {
		return err
	}
	if l.right == absent {
		return r.labelAs(left, scalar(cells[l.relation]), line)
	}
	right, err := r.word(cells[l.right], line)
	relation := pdfa.Better
	if err == nil && l.relation != absent {
		relation, err = r.relations.parse(scalar(cells[l.relation]), line)
	}
	r.compare(left, relation, right, line)
	return err
}

// scalar returns a string's content, nothing for null, and other values as written.
func scalar(value json.RawMessage) string {
	var s string
	if json.Unmarshal(value, &s) != nil {
		return string(value)
	}
	return s
}

func (r *jsonReader) word(value json.RawMessage, line int) (sample.WordID, error) {
	if value[0] == '"' {
		return r.written(scalar(value), line), nil
	}
	names, err := symbolList(value)
	if err != nil {
		return 0, text.Errorf(line, "%s: %w", text.Excerpt(string(value)), err)
	}
	return r.listed(names, line), nil
}

func symbolList(value json.RawMessage) ([]string, error) {
	var items []json.RawMessage
	if value[0] != '[' || json.Unmarshal(value, &items) != nil {
		return nil, errors.New("expected a string or an array of symbols")
	}
	names := make([]string, len(items))
	for i, item := range items {
		if strings.ContainsRune("[{n", rune(item[0])) {
			return nil, errors.New("a symbol is a string or a number")
		}
		names[i] = scalar(item)
	}
	return names, nil
}

// document reads an object that holds lists: DFAMiner's "accepting" and
// "rejecting", and an "alphabet".
func (r *jsonReader) document(object map[string]json.RawMessage, source string, at int) error {
	line, found := r.lineAt(at), false
	if (object["accepting"] == nil) != (object["rejecting"] == nil) {
		return text.Errorf(line, `"accepting" and "rejecting" must both be present`)
	}
	for _, key := range []string{"alphabet", "accepting", "rejecting"} {
		list := object[key]
		if list == nil {
			continue
		}
		found = found || key != "alphabet" || len(object) == 1
		if err := r.list(key, list, at+strings.Index(source, string(list))); err != nil {
			return err
		}
	}
	if !found {
		return text.Errorf(line, "cannot tell the words from the keys %s: use left, right and relation, or chosen and rejected, or pass --columns",
			text.Excerpt(strings.Join(slices.Sorted(maps.Keys(object)), ",")))
	}
	return nil
}

func (r *jsonReader) list(key string, list json.RawMessage, at int) error {
	if key == "alphabet" {
		names, err := symbolList(list)
		if err != nil {
			return text.Errorf(r.lineAt(at), "the alphabet is an array of symbols")
		}
		for _, name := range names {
			r.declared = append(r.declared, text.Compose(name))
		}
		return nil
	}
	r.labelled = true
	return r.each(string(list), at, true, func(value json.RawMessage, at int) error {
		w, err := r.word(value, r.lineAt(at))
		if err != nil {
			return err
		}
		return r.labelAs(w, key, r.lineAt(at))
	})
}
