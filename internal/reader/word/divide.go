// Package word divides written words into symbols, and spells them again.
//
// All words of a file share one Notation, which Evidence.Infer guesses from all of them together. It takes the first
// that fits: the separator that the user gives; sets such as {a,b}; printed lists; a common separator such as a comma
// or an arrow; names between spaces, if any word has a space; and else characters. Evidence then warns of words that
// look wrong in that notation. The division itself is strict, and guesses nothing.
//
// To find what stands outside brackets and quotes, the package searches a copy of the word in which their contents
// are blanked out; see Outline.
package word

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/rivo/uniseg"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/internal/reader/cell"
)

const (
	// MaxLength is the most symbols that a word may have.
	MaxLength = 1 << 22
	// MaxSymbols is the most that an alphabet may have.
	MaxSymbols = 1 << 16
	// MaxNesting bounds the depth of the lists that make up one symbol.
	MaxNesting = 8
	// NoEvent is the symbol of a step in which nothing happens.
	NoEvent = "∅"
)

// Faults that the readers of lists find too.
var (
	ErrLong    = fmt.Errorf("a word is over the limit of %d symbols", MaxLength)
	ErrNesting = fmt.Errorf("lists are nested more than %d deep", MaxNesting)
	errEpsilon = errors.New(`ε is the empty word and stands alone; for a symbol of that name write "ε" in quotes`)
)

// A Unit is what makes one symbol.
type Unit string

// The units. A user can ask for the first two.
const (
	Chars  Unit = "chars"
	Names  Unit = "words"  // between spaces, or in double quotes
	Fields Unit = "fields" // between spaces, quotes and all
	Items  Unit = "items"  // of a printed list, or between separators
)

// A Notation is a way of writing words.
type Notation struct {
	Unit      Unit
	Listed    bool   // the items stand in brackets, as in ['a', 'b']
	Separator string // between them; empty for white space
}

func (n Notation) String() string {
	switch {
	case n.Unit == Chars:
		return "symbols are characters"
	case n.Listed:
		return "symbols are the items of lists"
	case n.Separator != "":
		return fmt.Sprintf("symbols stand between %q", n.Separator)
	}
	return "symbols stand between spaces"
}

// IsEmpty reports whether a trimmed text is the empty word.
func IsEmpty(word string) bool { return word == "" || word == "ε" || word == "ϵ" }

// Divide appends the symbols of a trimmed word to names.
func (n Notation) Divide(names []string, word string) ([]string, error) {
	switch {
	case IsEmpty(word):
		return names, nil
	case n.Unit == Fields:
		return AppendFields(names, word), nil
	case n.Listed:
		return n.items(names, contents(word), 0)
	case n.Unit == Items:
		return n.items(names, word, 0)
	}
	for word != "" && len(names) <= MaxLength {
		token, rest, err := cutToken(word)
		switch {
		case err != nil:
			return nil, err
		case word[0] == '"':
			names = append(names, token)
		case IsEmpty(token), n.Unit == Chars && strings.Contains(token, "ε"):
			return nil, errEpsilon
		case n.Unit == Chars:
			names = characters(names, token)
		default:
			names = append(names, token)
		}
		word = rest
	}
	return names, nil
}

// AppendFields appends whatever stands between the spaces of a text.
func AppendFields(names []string, s string) []string {
	return slices.AppendSeq(names, strings.FieldsFuncSeq(s, text.IsSpace))
}

// CutField returns a trimmed text up to its first space, and the rest.
func CutField(s string) (field, rest string) {
	for at, r := range s {
		if text.IsSpace(r) {
			return s[:at], text.Trim(s[at:])
		}
	}
	return s, ""
}

// cutToken is CutField, but reads a symbol in double quotes whole.
func cutToken(word string) (token, rest string, err error) {
	if word[0] != '"' {
		token, rest = CutField(word)
		return token, rest, nil
	}
	quoted, err := strconv.QuotedPrefix(word)
	token, _ = strconv.Unquote(quoted)
	if err != nil || !utf8.ValidString(token) {
		return "", "", errQuote(word)
	}
	return text.Compose(token), text.Trim(word[len(quoted):]), nil
}

func errQuote(s string) error {
	return fmt.Errorf("the quoted symbol in %s is not closed, or has a bad escape", text.Excerpt(s))
}

// Alphabet appends the symbols of a stated alphabet, which stand between spaces.
func Alphabet(names []string, list string) ([]string, error) {
	list = text.Compose(text.Trim(list))
	switch {
	case list != "" && IsEmpty(list):
		return nil, errEpsilon
	case slices.ContainsFunc(pieces(list, ""), func(name string) bool { return len(name) > 1 && strings.HasSuffix(name, ",") }):
		return nil, errors.New("separate the alphabet's symbols by spaces, not commas")
	}
	return Notation{Unit: Names}.Divide(names, list)
}

// characters appends what a reader would call the characters of s: an accent
// stays with its letter, and an emoji stays whole.
func characters(list []string, s string) []string {
	list = slices.Grow(list, min(len(s), MaxLength+1))
	for s != "" && len(list) <= MaxLength {
		character := s[:1]
		if s[0] >= utf8.RuneSelf || len(s) > 1 && s[1] >= utf8.RuneSelf {
			character, _, _, _ = uniseg.FirstGraphemeClusterInString(s, -1)
		}
		list = append(list, character)
		s = s[len(character):]
	}
	return list
}

// IsCharacter reports whether s has at most one character.
func IsCharacter(s string) bool {
	_, rest, _, _ := uniseg.FirstGraphemeClusterInString(s, -1)
	return rest == ""
}

// contents returns what stands inside the brackets of a word that is known to be a list, even if they are braces. A
// word without brackets is one symbol, since R prints a list of one item so.
func contents(word string) string {
	if inside, ok := unwrap(word); ok {
		return inside
	}
	if isGroup(word) {
		return word[1 : len(word)-1]
	}
	return word
}

// items appends the symbols of a list that has lost its brackets. The depth counts the lists around it.
func (n Notation) items(names []string, list string, depth int) ([]string, error) {
	items := pieces(list, n.Separator)
	if last := len(items) - 1; last >= 0 && items[last] == "" { // as in ('a',)
		items = items[:last]
	}
	if len(items) > 0 && items[0] == "" && !n.Listed { // as in /shop/pay
		items = items[1:]
	}
	for _, item := range items {
		parts := []string{item}
		// An array printed with spaces may stand among lists with commas.
		if n.Listed && HasSpace(item) && cell.All(pieces(item, ""), isLiteral) {
			parts = pieces(item, "")
		}
		for _, part := range parts {
			name, err := n.symbol(part, depth)
			if err != nil {
				return nil, err
			}
			if depth == 0 && (name == "" || n.Listed && len(part) > 1 && cell.NoEvent.Has(part)) {
				name = NoEvent
			}
			names = append(names, name)
		}
	}
	return names, nil
}

// isLiteral reports whether an item is a value by itself, such as a number or a quoted string, and so cannot be a
// part of a name with spaces.
func isLiteral(item string) bool {
	_, quoted := unquote(item)
	return quoted || cell.IsNumber(item) || isGroup(item) || item == "..." || cell.NoEvent.Has(item)
}

// symbol returns the name that an item stands for.
func (n Notation) symbol(item string, depth int) (string, error) {
	if name, ok := unquote(item); ok {
		return name, nil
	}
	inside, called := arguments(item)
	switch {
	case depth > MaxNesting:
		return "", ErrNesting
	case item == "":
		return "", fmt.Errorf("a symbol is missing beside %q", n.Separator)
	case called && inside == "" && strings.Contains(item, "set("):
		return "{}", nil
	case called && isConversion(item, inside):
		return n.symbol(inside, depth+1)
	case isGroup(item):
		inside = item[1 : len(item)-1]
		inner := Notation{Unit: Items, Listed: true}
		if SeparatorIn([]string{inside}, ",", ": ") != "" { // or a dictionary's one entry
			inner.Separator = ","
		}
		members, err := inner.items(nil, inside, depth+1)
		return GroupName(item[0], members), err
	case depth > 0 && strings.HasPrefix(item[endOfQuote(item, 0)+1:], ":"): // an entry of a dictionary
		return item, nil
	}
	return n.bareSymbol(item)
}

// isConversion reports whether a call only gives its argument a type, as np.str_('a') and tensor(1) do. R's c(...) is a list.
func isConversion(call, argument string) bool {
	if len(pieces(argument, ",")) != 1 || call[0] == 'c' {
		return false
	}
	return isGroup(argument) || strings.Contains(call, ".") || call[0] == 't'
}

func (n Notation) bareSymbol(item string) (string, error) {
	switch {
	case item == "..." || item == "…":
		return "", errors.New("the list was shortened with ... when it was printed: print it in full")
	case !n.Listed && IsEmpty(item):
		return "", errEpsilon
	case isIn(quotes, item[0]):
		return "", errQuote(item)
	case n.Listed && strings.HasSuffix(item, ".") && cell.IsNumber(item): // NumPy prints 1.0 as 1.
		return item[:len(item)-1], nil
	case HasSpace(item):
		return strings.Join(text.Fields(item), " "), nil
	}
	return item, nil
}

// HasSpace reports whether s holds white space.
func HasSpace(s string) bool {
	field, _ := CutField(s)
	return len(field) < len(s)
}
