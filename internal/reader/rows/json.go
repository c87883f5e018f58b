package rows

import (
	"cmp"
	"encoding/json"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/mcpdfa/mcpdfa/internal/base/lazy"
	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/internal/reader/word"
)

// A Shape says how an object of a JSON file holds rows.
type Shape int

// The shapes. The last three are the ones that pandas calls split, columns and index.
const (
	Records  Shape = iota // {"left": "a", ...} is one row
	Labelled              // {"positive": [WORD, ...], "negative": [...]}
	Wrapped               // {KEY: [RECORD, ...]}
	Columns               // {"left": {"0": "a", ...}, ...}
	Indexed               // {"0": RECORD, ...}
)

// A value is a piece of JSON.
type value struct {
	key, text string // the key is empty in an array
	offset    int    // in the content
}

// each visits the members of an array or an object. It scans the text by hand, which is safe since the text is known
// to be valid, and much faster than a json.Decoder.
func (v value) each(visit func(value) error) (err error) {
	const gaps = " \t\n,:"
	for rest := strings.TrimLeft(v.text[1:], gaps); len(rest) > 1 && err == nil; {
		var member value
		if v.text[0] == '{' {
			key := value{text: rest[:valueLength(rest)]}
			member.key, _ = key.cell()
			rest = strings.TrimLeft(rest[len(key.text):], gaps)
		}
		member.text, member.offset = rest[:valueLength(rest)], v.offset+len(v.text)-len(rest)
		rest = strings.TrimLeft(rest[len(member.text):], gaps)
		err = visit(member)
	}
	return err
}

// valueLength returns the length of the first value in the rest of a valid array or object.
func valueLength(s string) int {
	depth, quoted := 0, false
	for at := 0; ; at++ {
		switch b := s[at]; {
		case b == '\\':
			at++
		case b == '"':
			quoted = !quoted
		case quoted:
		case b == '[' || b == '{':
			depth++
		case depth == 0 && (b <= ' ' || b == ',' || b == ':' || b == ']' || b == '}'):
			return at
		case b == ']' || b == '}':
			depth--
		}
	}
}

func (v value) members() (all []value) {
	if v.text[0] != '[' && v.text[0] != '{' {
		return nil
	}
	_ = v.each(func(member value) error { // which never fails
		all = append(all, member)
		return nil
	})
	return all
}

func (v value) cell() (s string, kind Kind) {
	switch v.text[0] {
	case '"':
		if !strings.Contains(v.text, `\`) {
			return v.text[1 : len(v.text)-1], Text
		}
		_ = json.Unmarshal([]byte(v.text), &s) // it has been checked
		return s, Text
	case '[':
		return v.text, Array
	case '{':
		return v.text, Object
	case 'n':
		return "", Null
	}
	return v.text, Literal
}

// isTuple tells [left, right, relation] and [word, label] from an array of records.
func (v value) isTuple() bool {
	if v.text[0] != '[' {
		return false
	}
	n, last := 0, ""
	_ = v.each(func(member value) error {
		n, last = n+1, member.text
		if n > 3 {
			return io.EOF
		}
		return nil
	})
	return (n == 2 || n == 3) && last[0] != '[' && last[0] != '{'
}

// Symbols appends the symbols of a valid array that is nested that deep. An inner array is named as it would be in a table.
func Symbols(names []string, array string, depth int) ([]string, error) {
	err := value{text: array}.each(func(member value) (err error) {
		name, kind := member.cell()
		switch {
		case kind == Object && depth == 0:
			name, err = member.set()
		case kind == Object, kind == Null && depth > 0:
			return errSymbol
		case kind == Array && depth > word.MaxNesting:
			return word.ErrNesting
		case kind == Array:
			var inner []string
			inner, err = Symbols(make([]string, 0, 1+strings.Count(name, ",")), name, depth+1)
			name = word.GroupName('[', inner)
		case name == "" && depth == 0:
			name = word.NoEvent
		}
		names = append(names, text.Compose(name))
		return err
	})
	return names, err
}

var pythonNumber = lazy.Regexp(`"(?:[^"\\]|\\.)*"|NaN|-?Infinity`)

// StandardJSON makes valid JSON of two common faults: non-breaking spaces between values, and Python's NaN and
// Infinity.
func StandardJSON(content string) string {
	if strings.Contains(content, "NaN") || strings.Contains(content, "Infinity") {
		standard := map[string]string{"NaN": "null", "Infinity": `"Infinity"`, "-Infinity": `"-Infinity"`}
		content = pythonNumber().ReplaceAllStringFunc(content, func(s string) string { return cmp.Or(standard[s], s) })
	}
	return text.PlainSpaces(content)
}

// A jsonReader walks a JSON text, keeping count of its lines.
type jsonReader struct {
	*Reader
	visit        Visit
	offset, line int
}

func (r *Reader) readJSON(visit Visit) (err error) {
	j := &jsonReader{Reader: r, visit: visit, line: 1}
	decoder := json.NewDecoder(strings.NewReader(r.Content))
	var raw json.RawMessage
	for decoder.More() && err == nil {
		start := int(decoder.InputOffset())
		if err := decoder.Decode(&raw); err != nil {
			return text.JSONError(r.Content, start, err)
		}
		start = int(decoder.InputOffset()) - len(raw)
		if v := (value{text: r.Content[start : start+len(raw)], offset: start}); v.text[0] == '[' && !v.isTuple() {
			err = v.each(j.unfold)
		} else {
			err = j.unfold(v)
		}
	}
	if end := int(decoder.InputOffset()); err == nil && strings.TrimSpace(r.Content[end:]) != "" {
		return text.Errorf(text.LineAt(r.Content, end), "not valid JSON: a bracket closes nothing")
	}
	return err
}

// unfold visits the rows in one top-level value, according to the Shape.
func (j *jsonReader) unfold(v value) (err error) {
	if j.Shape == Records || v.text[0] != '{' {
		return j.record(v)
	}
	members := v.members()
	if j.Shape == Columns {
		return j.columns(members)
	}
	if j.Shape == Labelled { // accepted words come first
		slices.SortFunc(members, func(a, b value) int {
			return cmp.Or(cmp.Compare(j.labelOf(b.key), j.labelOf(a.key)), cmp.Compare(a.key, b.key))
		})
	}
	for i := 0; i < len(members) && err == nil; i++ {
		switch m := members[i]; {
		case m.key == "alphabet":
			err = j.emit(m.offset, m)
		case j.Shape == Indexed:
			err = j.record(m)
		case m.text[0] != '[':
		case j.Shape == Wrapped && m.key == j.Key:
			err = m.each(j.record)
		case j.Shape == Labelled && j.labelOf(m.key) != "":
			label := value{text: strconv.Quote(j.labelOf(m.key))}
			err = m.each(func(w value) error { return j.emit(w.offset, w, label) })
		}
	}
	return err
}

// labelOf returns the label of the words under a key. A later object may name its lists otherwise than the first.
func (j *jsonReader) labelOf(key string) string {
	if _, isKnown := j.Lists[key]; isKnown || j.ListsAreChosen {
		return j.Lists[key]
	}
	return ListLabel(key)
}

// columns reads a table that is stored column by column.
func (j *jsonReader) columns(columns []value) (err error) {
	var table [][]value
	for i, column := range columns {
		table = append(table, column.members())
		if !slices.EqualFunc(table[i], table[0], func(a, b value) bool { return a.key == b.key }) {
			return text.Errorf(j.lineAt(column.offset), "the columns %s and %s have different rows", text.Excerpt(columns[0].key), text.Excerpt(column.key))
		}
	}
	for n := 0; table != nil && n < len(table[0]) && err == nil; n++ {
		for i := range columns {
			columns[i].text = table[i][n].text
		}
		err = j.emit(table[0][n].offset, columns...)
	}
	return err
}

func (j *jsonReader) record(v value) error {
	cells := v.members()
	if v.text[0] == '[' && len(cells) == len(j.Header) {
		for i := range cells {
			cells[i].key = j.Header[i]
		}
	} else if v.text[0] != '{' && (j.Header != nil || !v.isTuple()) {
		return text.Errorf(j.lineAt(v.offset), `expected an object such as {"left": ["a"], "right": [], "relation": ">"}, or a cell for each column`)
	}
	return j.emit(v.offset, cells...)
}

// emit visits a row, unless it only states the alphabet. Cells without keys have no Names.
func (j *jsonReader) emit(offset int, cells ...value) (err error) {
	row := Row{Line: j.lineAt(offset), Names: []string{}}
	if len(cells) == 1 && cells[0].key == "alphabet" {
		if cells[0].text[0] == '[' {
			j.Alphabet, err = Symbols(j.Alphabet, cells[0].text, 0)
		}
		if err != nil || cells[0].text[0] != '[' {
			return text.Errorf(row.Line, "the alphabet is an array of symbols")
		}
		return nil
	}
	for _, v := range cells {
		s, kind := v.cell()
		row.Cells = append(row.Cells, text.Trim(s))
		row.Kinds = append(row.Kinds, kind)
		row.Names = append(row.Names, v.key)
	}
	if len(cells) > 0 && cmp.Or(row.Names...) == "" {
		row.Names = nil
	}
	return j.visit(&row)
}

func (j *jsonReader) lineAt(offset int) int {
	if offset < j.offset {
		j.offset, j.line = 0, 1
	}
	j.line += strings.Count(j.Content[j.offset:offset], "\n")
	j.offset = offset
	return j.line
}
