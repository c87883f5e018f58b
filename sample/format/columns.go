package format

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
)

const absent = -1

// A layout says which cells of a row, or keys of an object, hold what. Without
// a relation the left word is the better one; without a right word the
// relation is the left word's label.
type layout struct{ left, right, relation int }

func (l layout) width() int { return max(l.left, l.right, l.relation) + 1 }

// The usual column names, as text.Key leaves them, the more telling ones first.
const (
	sidePairs = "left/right lhs/rhs first/second w1/w2 w/w2 w/w' u/v x/y l/r a/b 1/2 0/1"
	sideStems = "word trace trajectory traj sequence seq segment string option item path response model"
	rankPairs = "chosen/rejected winner/loser better/worse preferred/dispreferred preferred/rejected preferred/other"

	relationNames = "relation rel preference pref comparison label answer choice winner verdict outcome result response judgement judgment operator op sign b y"
	wordNames     = "word trace sequence string"
	labelNames    = "label accepted accept accepting class"
)

// A header finds columns by name.
type header struct {
	keys      []string
	ambiguous string // a name that was looked up and stands twice
}

func newHeader(names []string) *header {
	h := &header{}
	for _, name := range names {
		key := text.Key(name)
		if name = text.Trim(name); strings.HasSuffix(name, "'") || strings.HasSuffix(name, "′") || strings.HasSuffix(name, "’") {
			key += "'"
		}
		h.keys = append(h.keys, key)
	}
	return h
}

func (h *header) index(key string) int {
	i := slices.Index(h.keys, key)
	if i >= 0 && slices.Contains(h.keys[i+1:], key) {
		h.ambiguous = key
	}
	return i
}

func (h *header) anyOf(names string, taken ...int) int {
	for name := range strings.FieldsSeq(names) {
		if i := h.index(name); i >= 0 && !slices.Contains(taken, i) {
			return i
		}
	}
	return absent
}

// pair finds two columns named by one of pairs, alone or with a stem, as in left_word or word1.
func (h *header) pair(pairs string) (left, right int) {
	for pair := range strings.FieldsSeq(pairs) {
		l, r, _ := strings.Cut(pair, "/")
		for stem := range strings.SplitSeq(" "+sideStems, " ") {
			for _, names := range [2][2]string{{stem + l, stem + r}, {l + stem, r + stem}} {
				bareNumber := stem == "" && l[0] <= '9'
				if slices.Contains(h.keys, names[0]) && slices.Contains(h.keys, names[1]) && !bareNumber {
					return h.index(names[0]), h.index(names[1])
				}
			}
		}
	}
	return absent, absent
}

// usual returns the layout that the names suggest.
func (h *header) usual() (layout, bool) {
	if left, right := h.pair(sidePairs); left != absent {
		if relation := h.anyOf(relationNames, left, right); relation != absent {
			return layout{left, right, relation}, true
		}
	}
	if left, right := h.pair(rankPairs); left != absent {
		return layout{left, right, h.anyOf("relation")}, true
	}
	l := layout{h.anyOf(wordNames), absent, h.anyOf(labelNames)}
	return l, l.left != absent && l.relation != absent
}

// layoutOf returns the layout of a row of names, and false if it is not a header.
func (c *collector) layoutOf(names []string) (layout, bool, error) {
	h := newHeader(names)
	l, ok := h.usual()
	if c.Columns != "" {
		wanted, err := parseColumns(c.Columns)
		if err != nil {
			return l, false, err
		}
		l, ok = h.named(wanted)
	}
	if ok && h.ambiguous != "" {
		return l, false, fmt.Errorf("two columns are called %s: pick by number with --columns", text.Excerpt(h.ambiguous))
	}
	return l, ok, nil
}

func (h *header) named(wanted []string) (layout, bool) {
	at := [3]int{absent, absent, absent}
	for i, key := range newHeader(wanted).keys {
		if at[i] = h.index(key); at[i] == absent {
			return layout{}, false
		}
	}
	return layout{at[0], at[1], at[2]}, true
}

// parseColumns reads "A,B,C" or "left=A,right=B,relation=C"; C is optional.
func parseColumns(spec string) ([]string, error) {
	items := strings.Split(spec, ",")
	columns := make([]string, len(items))
	for i, item := range items {
		if role, name, ok := strings.Cut(item, "="); ok {
			i, item = slices.Index([]string{"left", "right", "relation", "chosen", "rejected"}, text.Key(role))%3, name
		}
		if i >= 0 && i < len(columns) {
			columns[i] = text.Trim(item)
		}
	}
	distinct := slices.Compact(slices.Sorted(slices.Values(columns)))
	if len(columns) < 2 || len(columns) > 3 || len(distinct) < len(columns) || distinct[0] == "" {
		return nil, fmt.Errorf("--columns %q: name different columns as LEFT,RIGHT,RELATION or CHOSEN,REJECTED", spec)
	}
	return columns, nil
}

// numbered returns the layout that --columns gives by number, if it does.
func (c *collector) numbered() (layout, bool) {
	columns, err := parseColumns(c.Columns)
	at := [3]int{absent, absent, absent}
	for i, column := range columns {
		n, err := strconv.ParseUint(column, 10, 16)
		if err != nil || n < 1 {
			return layout{}, false
		}
		at[i] = int(n) - 1
	}
	return layout{at[0], at[1], at[2]}, err == nil
}
