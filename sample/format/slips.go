package format

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// warnOfTwins points out symbols that are probably one typed in two ways, or stray punctuation.
func (c *collector) warnOfTwins(alphabet pdfa.Alphabet) {
	if twins, ok := findTwins(alphabet); ok {
		c.Warn(fmt.Errorf("%s are read as different symbols", twins))
		return
	}
	marks := slices.DeleteFunc(slices.Clone(alphabet), func(name string) bool { return core(name) != "" })
	if len(marks) == 1 && len(alphabet) > 1 && !c.doubted {
		c.Warn(fmt.Errorf("%s is read as a symbol", text.Excerpt(marks[0])))
	}
}

func findTwins(names []string) (string, bool) {
	seen := map[string]string{}
	for _, name := range names {
		key := core(name)
		if twin, ok := seen[key]; ok && key != "" {
			return text.Excerpt(twin) + " and " + text.Excerpt(name), true
		}
		seen[key] = name
	}
	return "", false
}

// core is what is left of a name without the differences that slips make.
func core(name string) string {
	if isGroup(name) && name[0] == '[' {
		name = "(" + name[1:len(name)-1] + ")"
	}
	if strings.Contains(name, ".") && isNumber(name) {
		return labelKey(name)
	}
	return strings.ToLower(norm.NFKC.String(strings.TrimRight(text.Trim(name), ",;.")))
}

// doubt warns, once, that the words may have been divided wrongly.
func (c *collector) doubt(line int, format string, args ...any) {
	if !c.doubted {
		c.doubted = true
		c.Warn(text.Errorf(line, format, args...))
	}
}

// doubtNames warns of an unquoted name that looks like a piece of a list, or like several symbols.
func (c *collector) doubtNames(names []string, sp *spelling) {
	for _, name := range names {
		if c.doubted || !strings.ContainsFunc(name, isPunctuation) || strings.Contains(sp.text, `"`) && strings.Contains(sp.text, text.Quote(name)) {
			continue
		}
		top, balanced := outline(name)
		switch separator := likelySeparator(name, names); {
		case isArrow([]rune(name)[0]) && isCharacter(name) && slices.ContainsFunc(c.words(), hasDirection):
		case separator != "" && !c.notation.listed && c.Separator == "":
			c.doubt(sp.line, "%s is read as a symbol; if %q stands between symbols, pass --separator '%s'", text.Excerpt(name), separator, separator)
		case !balanced && len(name) > 1 && !c.notation.listed, !c.notation.listed && name[0] == '\'' && top != name:
			c.doubt(sp.line, "%s is read as a symbol, though it looks like a piece of a printed list", text.Excerpt(name))
		}
	}
}

// likelySeparator returns the separator that a name of a word holds, or the name if it could be one.
func likelySeparator(name string, word []string) string {
	separator := separatorIn([]string{name}, separators...)
	inner := len(word) > 2 && name != word[0] && name != word[len(word)-1]
	if inner && separator == "" && strings.TrimFunc(name, isDivider) == "" {
		return name
	}
	return separator
}

func isPunctuation(r rune) bool {
	return unicode.IsPunct(r) || unicode.Is(unicode.Sm, r) || r == '^' || isArrow(r)
}

func isArrow(r rune) bool { return '←' <= r && r <= '⇿' || '➔' <= r && r <= '➾' }

func isDivider(r rune) bool { return strings.ContainsRune(">|/:-–—·•»›", r) || isArrow(r) }

// doubtCharacters looks at words that are about to be cut into characters for
// punctuation that stands between their symbols, or round them.
func (c *collector) doubtCharacters() error {
	i := slices.IndexFunc(c.spellings, func(sp spelling) bool {
		return strings.ContainsFunc(sp.text, isPunctuation) && strings.ContainsFunc(sp.text, isAlphanumeric)
	})
	if i < 0 {
		return nil
	}
	sp, words := c.spellings[i], c.words()
	if !slices.ContainsFunc(words, func(word string) bool { _, quoted := unquote(word); return !quoted && !isWrapped(word) }) {
		c.doubt(sp.line, "each character of %s is read as a symbol, the outer ones too; --symbols chars or words settles it", text.Excerpt(sp.text))
		return nil
	}
	separator := sp.text[strings.IndexFunc(sp.text, isPunctuation):]
	if end := strings.IndexFunc(separator, func(r rune) bool { return !isPunctuation(r) }); end >= 0 {
		separator = separator[:end]
	}
	inner, long, few := splitsWell(words, separator)
	switch {
	case strings.ContainsAny(separator, brackets+quotes): // which --separator does not take
		if inner || long {
			c.doubt(sp.line, "each character of %s is read as a symbol; --symbols chars or words settles it", text.Excerpt(sp.text))
		}
	case inner && long && few:
		return text.Errorf(sp.line, "%s may be names with %q between them, one name, or characters: pass --separator '%s', --symbols words or --symbols chars",
			text.Excerpt(sp.text), separator, separator)
	case inner || long || slices.Contains(separators, separator):
		c.doubt(sp.line, "%s is read as a symbol; if it stands between symbols pass --separator '%s', and if not, --symbols chars", text.Excerpt(separator), separator)
	}
	return nil
}

func isWrapped(word string) bool {
	_, ok := unwrap(word)
	return ok || strings.IndexAny(word, openers) == 0 && strings.LastIndexAny(word, closers) == len(word)-1
}

// splitsWell reports whether the separator stands only between other text,
// whether all such pieces are long enough to be names, and whether there are
// fewer of them than of their characters.
func splitsWell(words []string, separator string) (inner, long, few bool) {
	inner, long = true, true
	names, letters := map[string]bool{}, map[rune]bool{}
	for _, word := range words {
		for piece := range strings.SplitSeq(word, separator) {
			inner, long = inner && piece != "", long && (piece == "" || utf8.RuneCountInString(piece) > 2)
			if long && !names[piece] && len(names) <= len(letters) {
				names[piece] = true
				for _, r := range piece {
					letters[r] = true
				}
			}
		}
	}
	return inner, long, len(names) < len(letters)
}

// doubtSingleFields warns if no row of a format with spaces between its symbols has two.
func (c *collector) doubtSingleFields() {
	if c.Symbols != "" || slices.ContainsFunc(c.spellings, func(sp spelling) bool { return hasSpace(sp.text) }) {
		return
	}
	if i := slices.IndexFunc(c.spellings, func(sp spelling) bool { return !isCharacter(sp.text) }); i >= 0 {
		c.doubt(c.spellings[i].line, "%s is read as one symbol, and no word has two; --symbols chars, --symbols words or --separator settles it", text.Excerpt(c.spellings[i].text))
	}
}

// doubtSeparator warns if the user's separator stands in no word.
func (c *collector) doubtSeparator(words []string) {
	if n := c.notation; n.separator != "" && !n.listed && !allCharacters(words) && separatorIn(words, n.separator) == "" {
		c.doubt(c.lineOf(words[0]), "no word has the separator %q, so each is one symbol", c.Separator)
	}
}

// placeholders are what people and programs write for no word, in lower case.
var placeholders = []string{"nan", "null", "none", "n/a", "eps", "epsilon", "lambda", "λ", "∅", "-", "empty", "<empty>", "(empty)", "<eps>", "''"}

// doubtPlaceholder warns of a word that may be meant as the empty one, since
// no other word could have supplied its symbols.
func (c *collector) doubtPlaceholder() {
	i := slices.IndexFunc(c.spellings, func(sp spelling) bool {
		return len(sp.text) <= len("epsilon") && slices.Contains(placeholders, strings.ToLower(sp.text))
	})
	if i < 0 || c.Symbols != "" || !slices.ContainsFunc(c.spellings, func(sp spelling) bool { return strings.ContainsFunc(sp.text, isAlphanumeric) }) {
		return
	}
	word := c.spellings[i].text
	symbols := []string{word}
	if c.cutsCharacters {
		symbols = characters(nil, word)
	}
	if !all(symbols, func(name string) bool {
		return slices.ContainsFunc(c.spellings, func(sp spelling) bool { return sp.text != word && strings.Contains(sp.text, name) })
	}) {
		c.doubt(c.spellings[i].line, "%s is not read as the empty word, which is ε or nothing; --symbols chars or words confirms it", text.Excerpt(word))
	}
}
