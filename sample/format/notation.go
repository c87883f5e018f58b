package format

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
)

// A notation is a way of printing words other than as plain characters or names.
type notation struct {
	listed    bool   // the symbols stand in brackets, as in ['a', 'b']
	separator string // between them; empty for white space
}

// separators are those that need no flag, the more binding ones first.
var separators = []string{"-->", "->", "=>", "→", "⟶", "⇒", "➔", "➜", ";", ",", "，", "、"}

// maxNesting bounds the depth of the lists that make up one symbol.
const maxNesting = 8

var (
	errElided  = errors.New("the list was shortened with ... when it was printed: print it in full")
	errNesting = fmt.Errorf("lists are nested more than %d deep", maxNesting)
)

// divide appends the symbols of a word to names.
func (n notation) divide(names []string, word string) ([]string, error) {
	if isEmptyWord(word) {
		return names, nil
	}
	if n.listed {
		word = contents(word)
	}
	return n.items(names, word, 0)
}

// contents takes the brackets off a word that is known to be a list, even braces.
// One without any is a single symbol, as R prints it.
func contents(word string) string {
	if inside, ok := unwrap(word); ok {
		return inside
	} else if isGroup(word) {
		return word[1 : len(word)-1]
	}
	return word
}

func (n notation) items(names []string, list string, depth int) ([]string, error) {
	items := pieces(list, n.separator)
	if last := len(items) - 1; last >= 0 && items[last] == "" { // as in ('a',)
		items = items[:last]
	}
	if len(items) > 0 && items[0] == "" && !n.listed { // as in /shop/pay
		items = items[1:]
	}
	for _, item := range items {
		parts := []string{item}
		if n.listed && strings.ContainsFunc(item, text.IsSpace) {
			// An array printed with spaces may stand among lists with commas.
			if spaced := pieces(item, ""); !slices.ContainsFunc(spaced, isBare) {
				parts = spaced
			}
		}
		for _, part := range parts {
			name, err := n.symbol(part, depth)
			if err != nil {
				return nil, err
			}
			names = append(names, name)
		}
	}
	return names, nil
}

// isBare reports whether an item could be a part of a name with spaces.
func isBare(item string) bool {
	_, quoted := unquote(item)
	_, numeric := number(item)
	return !quoted && !numeric && !isGroup(item) && item != "..."
}

// symbol returns the name that an item stands for.
func (n notation) symbol(item string, depth int) (string, error) {
	if name, ok := unquote(item); ok {
		return name, nil
	}
	inside, called := arguments(item)
	switch {
	case depth > maxNesting:
		return "", errNesting
	case item == "":
		return "", fmt.Errorf("a symbol is missing beside %q", n.separator)
	case called && inside == "" && strings.Contains(item, "set("):
		return "{}", nil
	case called && len(pieces(inside, ",")) == 1 && item[0] != 'c' && (isGroup(inside) || strings.Contains(item, ".") || item[0] == 't'):
		return n.symbol(inside, depth+1)
	case isGroup(item):
		inside = item[1 : len(item)-1]
		inner := notation{listed: true}
		if separatorIn([]string{inside}, ",", ": ") != "" { // or a dictionary's one entry
			inner.separator = ","
		}
		members, err := inner.items(nil, inside, depth+1)
		return groupName(item[0], members), err
	case depth > 0 && strings.HasPrefix(item[endOfQuote(item, 0)+1:], ":"): // an entry of a dictionary
		return item, nil
	}
	return n.bareSymbol(item)
}

func (n notation) bareSymbol(item string) (string, error) {
	switch {
	case item == "..." || item == "…":
		return "", errElided
	case !n.listed && isEmptyWord(item):
		return "", errEpsilon
	case strings.IndexAny(item, quotes) == 0:
		return "", errQuote(item)
	case n.listed && strings.HasSuffix(item, "."):
		if _, numeric := number(item); numeric { // NumPy prints 1.0 as 1.
			return item[:len(item)-1], nil
		}
	}
	if strings.ContainsFunc(item, text.IsSpace) {
		item = strings.Join(text.Fields(item), " ")
	}
	return item, nil
}

// separatorIn returns the first of the candidates that stands at the top level of a word, or nothing.
func separatorIn(words []string, candidates ...string) string {
	first := len(candidates)
	for _, word := range words {
		top, _ := outline(word)
		if i := slices.IndexFunc(candidates[:first], func(c string) bool { return strings.Contains(top, c) }); i >= 0 {
			first = i
		}
	}
	if first == len(candidates) {
		return ""
	}
	return candidates[first]
}

// listSeparator returns what divides the insides of lists, where a comma comes first.
func listSeparator(inner []string) string {
	return cmp.Or(separatorIn(inner, ","), separatorIn(inner, separators...))
}

// insides returns what is inside each word, and false unless all are lists.
func insides(words []string) ([]string, bool) {
	var all []string
	for _, word := range words {
		inside, ok := unwrap(word)
		if !ok {
			return nil, false
		}
		all = append(all, inside)
	}
	return all, true
}

// separatedBy returns the notation of words whose separator the user gave.
func separatedBy(separator string, words []string) notation {
	if text.Trim(separator) != "" || separator == " " {
		separator = text.Trim(separator)
	}
	if separator == "" {
		_, listed := insides(words)
		return notation{listed: listed && slices.ContainsFunc(words, isPrintedList)}
	}
	within := func(word string) bool { return separatorIn([]string{contents(word)}, separator) != "" }
	return notation{separatorIn(words, separator) == "" && slices.ContainsFunc(words, within), separator}
}

// inferNotation recognises the notation of a file's words, none of which is
// empty. It returns false if they are plain.
func inferNotation(words []string) (notation, bool) {
	inner, listed := insides(words)
	if listed && (slices.ContainsFunc(words, isPrintedList) || holdOneSymbol(words)) {
		return notation{true, listSeparator(inner)}, true
	}
	candidates := separators
	if slices.ContainsFunc(words, hasDirection) {
		candidates = slices.DeleteFunc(slices.Clone(separators), func(s string) bool { return s == "→" })
	}
	if separator := separatorIn(words, candidates...); separator != "" {
		return notation{separator: separator}, separates(separator, words)
	}
	return notation{}, holdGroups(words)
}

// hasDirection reports whether a word has arrows beside which → is a move, and no separator.
func hasDirection(word string) bool { return strings.ContainsAny(word, "←↑↓") }

// isPrintedList tells a list from a word whose symbols include brackets, such as (()) or ( a + b ).
func isPrintedList(word string) bool {
	inside, ok := unwrap(word)
	switch {
	case !ok || !strings.ContainsFunc(inside, func(r rune) bool { return !text.IsSpace(r) && !strings.ContainsRune(brackets+",", r) }):
		return false
	case isNameByte(word[0]):
		return strings.ContainsAny(inside, ` ,"`) || strings.Contains(word, "([")
	case word[0] == '[' && strings.ContainsAny(inside, quotes):
		return true
	case isLoose(word):
		return strings.Contains(strings.ReplaceAll(inside, " ,", ""), ",")
	}
	return strings.ContainsFunc(inside, text.IsSpace) || strings.Contains(inside, ",")
}

// isLoose reports whether brackets stand between spaces, as symbols do. NumPy pads, but only numbers.
func isLoose(word string) bool {
	return strings.Contains(word, "( ") || strings.Contains(word, "{ ") || strings.Contains(word, "< ") ||
		strings.Contains(word, "[ ") && strings.Contains(strings.ReplaceAll(word, ". ]", ""), " ]")
}

// holdOneSymbol reports whether the words are like [a] and [12], with some symbol among them.
func holdOneSymbol(words []string) (some bool) {
	for _, word := range words {
		inside, _ := unwrap(word)
		_, numeric := number(inside)
		if word[0] != '[' || !numeric && !isCharacter(inside) {
			return false
		}
		some = some || inside != ""
	}
	return some
}

// separates reports whether a sign that stands in the words is what divides
// them, and not a symbol, a part of one, or a slip.
func separates(sign string, words []string) bool {
	spaced, followed, alone := false, false, false
	names, whole := map[string]bool{}, map[string]bool{}
	separated := 0
	for _, word := range words {
		items := pieces(word, sign)
		if slices.Contains(items, "") {
			return false
		}
		top, _ := outline(word)
		spaced = spaced || strings.ContainsFunc(top, text.IsSpace)
		if len(items) == 1 {
			whole[word] = true
			continue
		}
		separated++
		before, after, _ := strings.Cut(top, sign)
		followed = followed || strings.TrimLeftFunc(after, text.IsSpace) != after
		alone = alone || len(sign) == 1 && strings.TrimRightFunc(before, text.IsSpace) != before && slices.ContainsFunc(pieces(top, sign), hasSpace)
		for _, item := range items {
			if names[item] = true; len(names) > MaxSymbols {
				return true // and the sample is refused
			}
		}
	}
	return !alone && (followed || !spaced) && !isSlip(separated, names, whole)
}

func hasSpace(s string) bool { return strings.ContainsFunc(s, text.IsSpace) }

// isSlip reports whether the few separated words are outnumbered by whole ones
// that look like strings of characters or of names.
func isSlip(separated int, names, whole map[string]bool) bool {
	strangers, spaced, letters := 0, false, map[rune]bool{}
	for word := range whole {
		if !names[word] && !isCharacter(word) && !isGroup(word) {
			strangers, spaced = strangers+1, spaced || hasSpace(word)
			for _, r := range word {
				letters[r] = true
			}
		}
	}
	return strangers > separated && (spaced || len(letters) <= strangers+len(names))
}

// holdGroups reports whether words are sequences such as (0, 1) (1, 1) or
// (0,1)(1,1), which plain division would cut inside the brackets.
func holdGroups(words []string) bool {
	several, cutInside, spaced, allGroups := false, false, false, true
	for _, word := range words {
		top, balanced := outline(word)
		if !balanced || isLoose(word) {
			return false
		}
		items := pieces(word, "")
		several, spaced = several || len(items) > 1, spaced || hasSpace(top)
		for _, item := range items {
			allGroups = allGroups && isGroup(item)
			cutInside = cutInside || strings.ContainsAny(item, closers) && item[0] != '"' &&
				(hasSpace(item) || !hasSpace(word) && len(items) > 1 && strings.Contains(item, ",") && strings.ContainsFunc(item, isAlphanumeric))
		}
	}
	return several && cutInside && (spaced || allGroups)
}

func isAlphanumeric(r rune) bool {
	return unicode.IsLetter(r) || unicode.IsNumber(r) || unicode.IsMark(r)
}
