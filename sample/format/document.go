package format

import (
	"bytes"
	"encoding/json"
	"maps"
	"slices"
	"strings"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
)

// document reads an object that holds lists: an "alphabet", and either records, or
// accepted and rejected words under names such as "positive" and "negative".
func (r *jsonReader) document(object map[string]json.RawMessage, source string, at int) error {
	line, keys := r.lineAt(at), slices.Sorted(maps.Keys(object))
	offset := func(key string) int { return at + strings.Index(source, string(object[key])) }
	lists, others := sortLists(object, keys)
	wraps := len(lists) == 0 && len(others) == 1 && holdsRecords(object[others[0]]) && !r.wrapped
	switch {
	case len(lists) == 1:
		return text.Errorf(line, `%s is a list without its opposite: "accepting" and "rejecting", or "positive" and "negative", must both be present`,
			text.Excerpt(slices.Concat(lists[true], lists[false])[0]))
	case len(lists) == 0 && !wraps && (object["alphabet"] == nil || len(object) > 1):
		return text.Errorf(line, "cannot tell the words from the keys %s: use left, right and relation, or chosen and rejected, or word and label, or pass --columns",
			text.Excerpt(strings.Join(keys, ",")))
	case len(lists) == 2 && object["accepting"] == nil:
		r.loneLists = text.Errorf(line, "in several records, %s and %s may be lists of words or the two words of a comparison: make them one record, or pass --columns %[1]s,%[2]s",
			lists[true][0], lists[false][0])
	}
	if object["alphabet"] != nil {
		names, err := symbolList(object["alphabet"], 0)
		if err != nil {
			return text.Errorf(r.lineAt(offset("alphabet")), "the alphabet is an array of symbols")
		}
		for _, name := range names {
			r.declared = append(r.declared, text.Compose(name))
		}
	}
	if wraps {
		r.wrapped = true
		return r.each(string(object[others[0]]), offset(others[0]), true, r.record)
	}
	if len(others) > 0 {
		r.Warn(text.Errorf(line, "the lists of accepted and rejected words are read, but not %s", text.Excerpt(strings.Join(others, ","))))
	}
	for _, accepted := range []bool{true, false} {
		for _, key := range lists[accepted] {
			if err := r.list(accepted, object[key], offset(key)); err != nil {
				return err
			}
		}
	}
	return nil
}

// sortLists returns the keys of the accepted and the rejected words, and of any other arrays but the alphabet.
func sortLists(object map[string]json.RawMessage, keys []string) (lists map[bool][]string, others []string) {
	lists = map[bool][]string{}
	for _, key := range keys {
		switch accepted, ok := listSide(key); {
		case object[key][0] != '[' || key == "alphabet":
		case ok:
			lists[accepted] = append(lists[accepted], key)
		default:
			others = append(others, key)
		}
	}
	return lists, others
}

func holdsRecords(array json.RawMessage) bool { return bytes.TrimSpace(array[1:])[0] == '{' }

func (r *jsonReader) list(accepted bool, list json.RawMessage, at int) error {
	r.labelled = true
	return r.each(string(list), at, true, func(value json.RawMessage, at int) error {
		w, err := r.word(value, r.lineAt(at))
		if err == nil {
			r.mark(w, digit(accepted), r.lineAt(at))
		}
		return err
	})
}
