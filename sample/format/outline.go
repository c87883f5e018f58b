package format

import (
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

// outline returns s with whatever stands inside brackets or quotes blanked out
// by underscores, so that a search in it finds only the top level of s. If the
// brackets do not match, it returns s and false.
func outline(s string) (string, bool) {
	if !strings.ContainsAny(s, brackets+quotes) {
		return s, true
	}
	out, awaited := []byte(s), []byte(nil)
	for at := 0; at < len(s); at++ {
		from, depth := at, len(awaited)
		if i := strings.IndexByte(openers, s[at]); i >= 0 {
			awaited = append(awaited, closers[i])
		} else if strings.IndexByte(closers, s[at]) >= 0 {
			if depth--; depth < 0 || awaited[depth] != s[at] {
				return s, false
			}
			awaited = awaited[:depth]
		} else {
			at = endOfQuote(s, at)
		}
		for ; from <= at && (depth > 0 || s[at] == '"' || s[at] == '\''); from++ {
			out[from] = '_'
		}
	}
	if len(awaited) > 0 {
		return s, false
	}
	return string(out), true
}

// endOfQuote returns the offset of the quote that closes one opened at the
// offset, or else that offset. A quote after a letter, as in it's or a', opens nothing.
func endOfQuote(s string, at int) int {
	if s[at] != '"' && s[at] != '\'' || at > 0 && (isNameByte(s[at-1]) || strings.IndexByte(closers+quotes+`\`, s[at-1]) >= 0) {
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
	if len(s) < 2 || strings.IndexByte(openers, s[0]) < 0 {
		return false
	}
	top, ok := outline(s)
	return ok && strings.IndexAny(top, closers) == len(s)-1
}

// pieces cuts s where the separator stands at its top level. The empty
// separator stands for white space, and for the gap between two groups.
func pieces(s, separator string) []string {
	top, _ := outline(s)
	if separator != "" {
		list := strings.Split(top, separator)
		for i, piece := range list {
			list[i], s = text.Trim(s[:len(piece)]), s[min(len(piece)+len(separator), len(s)):]
		}
		return list
	}
	var list []string
	start := 0
	cut := func(end, next int) {
		if end > start {
			list = append(list, s[start:end])
		}
		start = next
	}
	for at := 0; at < len(top); {
		r, size := utf8.DecodeRuneInString(top[at:])
		if text.IsSpace(r) {
			cut(at, at+size)
		} else if at > 0 && strings.ContainsRune(openers, r) && strings.IndexByte(closers, top[at-1]) >= 0 && strings.IndexByte(openers, top[start]) >= 0 {
			cut(at, at)
		}
		at += size
	}
	cut(len(s), len(s))
	return list
}

// What programs print round a list or a number.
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
	if s[0] == '"' {
		if content, ok := jsonString(s); ok {
			return text.Compose(content), true
		}
	}
	var content []rune
	for rest != "" {
		r, _, tail, err := strconv.UnquoteChar(rest, s[0])
		if err != nil {
			return "", false
		}
		content, rest = append(content, r), tail
	}
	return text.Compose(string(content)), true
}

// groupName names the one symbol that an inner list stands for, the same
// however it was spaced or quoted. A set's members are sorted.
func groupName(open byte, members []string) string {
	for i, name := range members {
		if !isGroup(name) && (name == "" || strings.ContainsAny(name, brackets+`,"`)) {
			members[i] = strconv.Quote(name)
		}
	}
	if open == '{' {
		slices.Sort(members)
	}
	return string(open) + strings.Join(members, ",") + string(closers[strings.IndexByte(openers, open)])
}
