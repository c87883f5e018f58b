// Package braces reads and writes sets of names in the notation {a,b}.
//
// Commas divide the items, except inside quotes or brackets, so {(1,2),"x,y"}
// has two. Spaces around an item, and quotes around the whole of it, do not count.
package braces

import (
	"strconv"
	"strings"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
)

// Parse returns the items of a set in the order in which they are written. It
// reports false if the text is not one set.
func Parse(set string) (items []string, ok bool) {
	if len(set) < 2 || set[0] != '{' || set[len(set)-1] != '}' {
		return nil, false
	}
	rest := set[1 : len(set)-1]
	if text.Trim(rest) == "" {
		return nil, true
	}
	for {
		end, balanced := endOfItem(rest)
		item := unquote(text.Trim(rest[:end]))
		if !balanced || item == "" {
			return nil, false
		}
		items = append(items, item)
		if end == len(rest) {
			return items, true
		}
		rest = rest[end+1:]
	}
}

// endOfItem returns the place of the first comma outside quotes and brackets, or the length of s.
func endOfItem(s string) (end int, balanced bool) {
	depth := 0
	for end = quotedPrefix(s); end < len(s); end++ {
		switch s[end] {
		case '(', '[', '{':
			depth++
		case ')', ']', '}':
			depth--
		}
		if depth < 0 || depth == 0 && s[end] == ',' {
			break
		}
	}
	return end, depth == 0
}

// quotedPrefix returns the length of the quoted text with which s starts after spaces, or 0.
func quotedPrefix(s string) int {
	start := len(s) - len(strings.TrimLeft(s, " "))
	if start == len(s) || s[start] != '"' && s[start] != '\'' {
		return 0
	}
	for i := start + 1; i < len(s); i++ {
		switch s[i] {
		case '\\':
			i++
		case s[start]:
			return i + 1
		}
	}
	return 0
}

func unquote(item string) string {
	if item == "" || quotedPrefix(item) != len(item) {
		return item
	}
	if name, err := strconv.Unquote(item); err == nil {
		return name
	}
	return item[1 : len(item)-1]
}

// Format writes the items in their order, and quotes those that Parse would not read back.
func Format(items []string) string {
	var out strings.Builder
	out.WriteByte('{')
	for i, item := range items {
		if i > 0 {
			out.WriteByte(',')
		}
		if end, balanced := endOfItem(item); !balanced || end < len(item) || text.Trim(item) != item || strings.IndexAny(item, `"'`) == 0 {
			item = text.Quote(item)
		}
		out.WriteString(item)
	}
	out.WriteByte('}')
	return out.String()
}
