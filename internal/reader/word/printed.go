package word

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/internal/reader/cell"
)

// separators are those that need no option, the more binding ones first.
var separators = []string{"-->", "->", "=>", "→", "⟶", "⇒", "➔", "➜", ";", ",", "，", "、"}

// printedBytes are those of separators and brackets. The last three start arrows, angles and wide commas.
var printedBytes = [256]bool{',': true, ';': true, '>': true, '[': true, '(': true, '{': true, 0xe2: true, 0xe3: true, 0xef: true}

// mayBePrinted is a quick test that most plain words fail.
func mayBePrinted(word string) bool {
	for i := range len(word) {
		if printedBytes[word[i]] {
			return true
		}
	}
	return false
}

// printed recognises lists and separators. It returns the zero Notation if the words are plain.
func (e *Evidence) printed() (n Notation, err error) {
	if e.Symbols == "" && cell.All(e.Words, isLasso) && SeparatorIn(e.Words, ";") != "" {
		return n, text.Errorf(e.Lines[0], "%s looks like an infinite trace, whose last part repeats for ever, but a word must be finite; "+
			"if it is one, use Options.Separator=';'", text.Excerpt(e.Words[0]))
	}
	if areVectors(e.Words) && e.Symbols == "" {
		return Notation{Unit: Items, Listed: true, Separator: ","}, nil
	}
	if areLists(e.Words) {
		if e.Symbols == Names && !slices.ContainsFunc(e.Words, HasSpace) { // then spaces would tear no list apart
			return n, nil
		}
		return Notation{Unit: Items, Listed: true, Separator: listSeparator(insides(e.Words))}, nil
	}
	if e.Symbols == Names {
		return n, nil
	}
	candidates := separators
	if slices.ContainsFunc(e.Words, hasDirection) {
		candidates = slices.DeleteFunc(slices.Clone(separators), func(s string) bool { return s == "→" })
	}
	separator := SeparatorIn(e.Words, candidates...)
	if separator != "" && separates(separator, e.Words) || separator == "" && areGroups(e.Words) {
		n = Notation{Unit: Items, Separator: separator}
	}
	return n, e.checkMixedLists(n.Separator)
}

// isLasso reports whether a word marks where its repeated part starts, as a;b|c, a;b;c::2 and a;b;cycle{c} do.
func isLasso(word string) bool {
	_, start, hasStart := strings.Cut(word, "::")
	return strings.Count(word, "|") == 1 || hasStart && cell.IsDigits(start) || strings.Contains(word, "cycle{")
}

// areVectors reports whether words are printed as R prints vectors: in c(...), but bare if they have only one item.
func areVectors(words []string) bool {
	isVector := func(word string) bool { return strings.HasPrefix(word, `c("`) && isWrapped(word) }
	isPrinted := func(word string) bool {
		return isVector(word) || word == "character(0)" || !strings.ContainsAny(word, brackets+",")
	}
	return slices.ContainsFunc(words, isVector) && cell.All(words, isPrinted)
}

// hasDirection reports whether a word has ←, ↑ or ↓. Then → is a move too, and not a separator.
func hasDirection(word string) bool { return strings.ContainsAny(word, "←↑↓") }

// listSeparator returns what divides the insides of lists, where a comma comes first.
func listSeparator(insides []string) string {
	return cmp.Or(SeparatorIn(insides, ","), SeparatorIn(insides, separators...))
}

func insides(words []string) (all []string) {
	for _, word := range words {
		all = append(all, contents(word))
	}
	return all
}

// areLists reports whether the words are printed lists. All must be in brackets, and one must surely be a list,
// unless all have one short item, as [a] and [12] do.
func areLists(words []string) bool {
	if !cell.All(words, isWrapped) {
		return false
	}
	isSingle := func(word string) bool {
		return word[0] == '[' && (cell.IsNumber(contents(word)) || IsCharacter(contents(word)))
	}
	isFilled := func(word string) bool { return word != "[]" }
	return slices.ContainsFunc(words, isPrintedList) || cell.All(words, isSingle) && slices.ContainsFunc(words, isFilled)
}

// isPrintedList tells a list from a word whose symbols include brackets, such as (()) or ( a + b ).
func isPrintedList(word string) bool {
	inside, ok := unwrap(word)
	isContent := func(r rune) bool { return !text.IsSpace(r) && !strings.ContainsRune(brackets+",", r) }
	switch {
	case !ok || !strings.ContainsFunc(inside, isContent):
		return false
	case isNameByte(word[0]):
		return strings.ContainsAny(inside, ` ,"`) || strings.Contains(word, "([")
	case word[0] == '[' && strings.ContainsAny(inside, quotes):
		return true
	case hasSpacedBrackets(word):
		return strings.Contains(strings.ReplaceAll(inside, " ,", ""), ",")
	}
	return HasSpace(inside) || strings.Contains(inside, ",")
}

// hasSpacedBrackets reports whether a word has spaces inside its brackets, as in ( a b ), which suggests that the
// brackets are symbols. NumPy pads its arrays too, as in [ 1. ], and that does not count.
func hasSpacedBrackets(word string) bool {
	square := strings.Contains(word, "[ ") && strings.Contains(strings.ReplaceAll(word, ". ]", ""), " ]")
	return square || strings.Contains(word, "( ") || strings.Contains(word, "{ ") || strings.Contains(word, "< ")
}

// separates reports whether a sign divides the words. It does not if it is a symbol itself, a part of a name, or a
// typing error.
func separates(sign string, words []string) bool {
	var spaceBefore, spaceAfter, spaceInItem bool
	var whole []string // the words without the sign
	names := map[string]bool{}
	for _, word := range words {
		top, _ := Outline(word)
		spaceInItem = spaceInItem || slices.ContainsFunc(pieces(top, sign), HasSpace)
		before, after, found := strings.Cut(top, sign)
		if !found {
			whole = append(whole, word)
			continue
		}
		spaceBefore = spaceBefore || text.Trim(before) != before
		spaceAfter = spaceAfter || text.Trim(after) != after
		for _, item := range pieces(word, sign) {
			names[item] = true
			if item == "" || len(names) > MaxSymbols { // so many are refused later
				return item != ""
			}
		}
	}
	isSymbol := len(sign) == 1 && spaceBefore && spaceInItem // as in "a , b c"
	isInName := !spaceAfter && (spaceBefore || spaceInItem)  // as in "a,b c"
	return !isSymbol && !isInName && !isSlip(len(words)-len(whole), names, whole)
}

// isSlip reports whether a separator is more likely a typing error. That is so if most words lack it, and those look
// like strings of characters or of names and not like single symbols.
func isSlip(separated int, names map[string]bool, whole []string) bool {
	others := slices.DeleteFunc(whole, func(word string) bool { return names[word] || IsCharacter(word) || isGroup(word) })
	if len(others) <= separated {
		return false
	}
	return slices.ContainsFunc(others, HasSpace) || countRunes(others) <= len(others)+len(names)
}

// countRunes returns how many different runes the texts have.
func countRunes(texts []string) int {
	seen := map[rune]bool{}
	for _, s := range texts {
		for _, r := range s {
			seen[r] = true
		}
	}
	return len(seen)
}

// areGroups reports whether words are sequences such as (0, 1) (1, 1) or
// (0,1)(1,1), which plain division would cut inside the brackets.
func areGroups(words []string) bool {
	var several, cutInside, spaced bool
	onlyGroups := true
	for _, word := range words {
		top, balanced := Outline(word)
		if !balanced || hasSpacedBrackets(word) {
			return false
		}
		items := pieces(word, "")
		several = several || len(items) > 1
		spaced = spaced || HasSpace(top)
		onlyGroups = onlyGroups && cell.All(items, isGroup)
		adjoining := len(items) > 1 && !HasSpace(word)
		cutInside = cutInside || slices.ContainsFunc(items, func(item string) bool {
			isTuple := strings.Contains(item, ",") && strings.ContainsFunc(item, isAlphanumeric)
			return strings.ContainsAny(item, closers) && item[0] != '"' && (HasSpace(item) || adjoining && isTuple)
		})
	}
	return several && cutInside && (spaced || onlyGroups)
}

func isAlphanumeric(r rune) bool { return unicode.In(r, unicode.Letter, unicode.Number, unicode.Mark) }

// checkMixedLists refuses a file in which some words are printed lists and others are not. It allows that if lists
// also occur as symbols within longer words.
func (e *Evidence) checkMixedLists(separator string) error {
	list := slices.IndexFunc(e.Words, func(word string) bool { return isPrintedList(word) && strings.ContainsAny(word, " "+quotes) })
	other := slices.IndexFunc(e.Words, func(word string) bool { return !isWrapped(word) })
	hasListAsSymbol := func(word string) bool {
		items := pieces(word, separator)
		return len(items) > 1 && slices.ContainsFunc(items, isGroup)
	}
	if list < 0 || other < 0 || len(e.Alphabet) > 0 || slices.ContainsFunc(e.Words, hasListAsSymbol) {
		return nil
	}
	return text.Errorf(e.Lines[other], "%s is not a list, though %s is: print all words alike, or use Options.Symbols or Options.Separator",
		text.Excerpt(e.Words[other]), text.Excerpt(e.Words[list]))
}
