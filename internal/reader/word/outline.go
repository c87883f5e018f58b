package word

import (
	"encoding/json"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/mcpdfa/mcpdfa/internal/base/lazy"
	"github.com/mcpdfa/mcpdfa/internal/base/text"
)

const (
	openers  = "[({"
	closers  = "])}"
	brackets = openers + closers
	quotes   = `"'`
)

// Outline returns s with whatever stands inside brackets or quotes blanked out
// by underscores, so that a search in it finds only the top level of s. If the
// brackets do not match, it returns s and false.
func Outline(s string) (string, bool) {
	if !strings.ContainsAny(s, brackets+quotes) {
		return s, true
	}
	out := []byte(s)
	var awaited []byte // the closers of the open brackets
	for at := 0; at < len(s); at++ {
		from, depth := at, len(awaited)
		switch s[at] {
		case '[', '(', '{':
			awaited = append(awaited, closerOf(s[at]))
		case ']', ')', '}':
			depth--
			if depth < 0 || awaited[depth] != s[at] {
				return s, false
			}
			awaited = awaited[:depth]
		case '"', '\'':
			at = endOfQuote(s, at)
			depth++
		}
		for ; depth > 0 && from <= at; from++ {
			out[from] = '_'
		}
	}
	if len(awaited) > 0 {
		return s, false
	}
	return string(out), true
}

func closerOf(opener byte) byte { return closers[strings.IndexByte(openers, opener)] }

func isIn(set string, b byte) bool { return strings.IndexByte(set, b) >= 0 }

// endOfQuote returns the offset of the quote that closes one opened at the
// offset, or else that offset. A quote after a letter, as in it's or a', opens nothing.
func endOfQuote(s string, at int) int {
	if !isIn(quotes, s[at]) || at > 0 && (isNameByte(s[at-1]) || isIn(closers+quotes+`\`, s[at-1])) {
		return at
	}
	for end := at + 1; end < len(s); end++ {
		switch s[end] {
		case '\\':
			end++
		case s[at]:
			return end
		}
	}
	return at
}

func isNameByte(b byte) bool {
	return b == '_' || '0' <= b && b <= '9' || 'a' <= b|0x20 && b|0x20 <= 'z'
}

// isGroup reports whether s is one pair of brackets with whatever is inside.
func isGroup(s string) bool {
	if len(s) < 2 || !isIn(openers, s[0]) {
		return false
	}
	top, ok := Outline(s)
	return ok && strings.IndexAny(top, closers) == len(s)-1
}

// pieces cuts s where the separator stands at its top level. The empty
// separator stands for white space, and for the gap between two groups.
func pieces(s, separator string) (list []string) {
	top, _ := Outline(s)
	start := 0
	if separator != "" {
		for piece := range strings.SplitSeq(top, separator) {
			list = append(list, text.Trim(s[start:start+len(piece)]))
			start += len(piece) + len(separator)
		}
		return list
	}
	for at, r := range top + " " {
		opensNext := at > start && strings.ContainsRune(openers, r) && isIn(closers, top[at-1]) && isIn(openers, top[start])
		if at > start && text.IsSpace(r) || opensNext {
			list = append(list, s[start:at])
			start = at
		}
		if text.IsSpace(r) {
			start = at + utf8.RuneLen(r)
		}
	}
	return list
}

// SeparatorIn returns the first of the candidates that stands at the top level of a word, or nothing.
func SeparatorIn(words []string, candidates ...string) (found string) {
	for _, word := range words {
		top, _ := Outline(word)
		if i := slices.IndexFunc(candidates, func(c string) bool { return strings.Contains(top, c) }); i >= 0 {
			found = candidates[i]
			candidates = candidates[:i]
		}
	}
	return found
}

// What programs print around a list or a number.
var (
	call    = lazy.Regexp(`^(?:(?:np|numpy|torch|jnp)\.\w+|[aA]rray|tensor|[lL]ist|tuple|deque|set|frozenset|Vector|(?:Array)?Seq|ArrayBuffer|WrappedArray|c)\(`)
	typed   = lazy.Regexp(`^(?:Any|Int(?:32|64)|Float64|String|Symbol|Char|Bool)\[`) // as in Julia
	keyword = lazy.Regexp(`^\w+=`)
)

// arguments returns what is passed in a call such as array([0, 1], dtype=int8), less the keywords.
func arguments(s string) (string, bool) {
	if !strings.HasSuffix(s, ")") {
		return "", false
	}
	open := len(call().FindString(s)) - 1
	if open < 0 || !isGroup(s[open:]) {
		return "", false
	}
	return strings.Join(slices.DeleteFunc(pieces(s[open+1:len(s)-1], ","), keyword().MatchString), ", "), true
}

// unwrap returns what stands inside a printed list, tuple or array.
func unwrap(word string) (string, bool) {
	if word == "character(0)" || word == "integer(0)" || word == "numeric(0)" { // as in R
		return "", true
	}
	if strings.HasSuffix(word, "]") && isNameByte(word[0]) {
		word = word[max(len(typed().FindString(word))-1, 0):]
	}
	if inside, ok := arguments(word); ok {
		if word[0] != 'c' && isGroup(inside) && inside[0] != '{' {
			inside = inside[1 : len(inside)-1]
		}
		return inside, !strings.Contains(word[:strings.IndexByte(word, '(')], "set")
	}
	if isGroup(word) && word[0] != '{' {
		return word[1 : len(word)-1], true
	}
	for _, angles := range [][2]string{{"<", ">"}, {"⟨", "⟩"}, {"〈", "〉"}} {
		inside, opens := strings.CutPrefix(word, angles[0])
		if inside, closes := strings.CutSuffix(inside, angles[1]); opens && closes && !strings.Contains(inside, angles[0]) {
			return inside, true
		}
	}
	return "", false
}

// isWrapped reports whether unwrap can open a word.
func isWrapped(word string) bool {
	_, ok := unwrap(word)
	return ok
}

// unquote returns the content of a string as Python, R, JSON or Go prints it.
func unquote(s string) (string, bool) {
	if len(s) > 2 && (s[0] == 'u' || s[0] == 'b') {
		s = s[1:]
	}
	if len(s) < 2 || endOfQuote(s, 0) != len(s)-1 {
		return "", false
	}
	rest := s[1 : len(s)-1]
	if !strings.Contains(rest, `\`) {
		return rest, true
	}
	var content string
	if json.Unmarshal([]byte(s), &content) == nil {
		return text.Compose(content), true
	}
	content, err := strconv.Unquote(`"` + forGo.Replace(rest) + `"`)
	return text.Compose(content), err == nil && utf8.ValidString(content)
}

// forGo rewrites the inside of a Python string, in which \x gives a character and not a byte.
var forGo = strings.NewReplacer(`\\`, `\\`, `\'`, `'`, `\"`, `\"`, `"`, `\"`, `\x`, `\u00`)

// GroupName names the one symbol that an inner list stands for, the same
// however it was spaced or quoted. A set's members are sorted.
func GroupName(open byte, members []string) string {
	for i, name := range members {
		if name == "" || strings.ContainsAny(name, brackets+`,"`) && !isGroup(name) {
			members[i] = strconv.Quote(name)
		}
	}
	if open == '{' {
		slices.Sort(members)
	}
	return string(open) + strings.Join(members, ",") + string(closerOf(open))
}
