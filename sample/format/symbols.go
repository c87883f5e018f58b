package format

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/rivo/uniseg"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

func (o Options) checkDivision() error {
	switch {
	case o.Symbols != "" && o.Symbols != Chars && o.Symbols != Words:
		return fmt.Errorf("--symbols is chars or words, not %q", o.Symbols)
	case o.Symbols == Chars && o.Separator != "":
		return errors.New("--separator cannot be used with --symbols chars")
	case strings.ContainsAny(o.Separator, brackets+quotes+"_") && o.Separator != "_":
		return fmt.Errorf("--separator %q: a separator cannot hold brackets or quotes, or mix _ with other text", o.Separator)
	}
	return nil
}

// division decides how the written words of a file divide into symbols.
func (c *collector) division() (divider, error) {
	if err := c.checkListedNames(); err != nil {
		return nil, err
	}
	if c.Symbols != Chars {
		if err := c.findNotation(); err != nil || c.printed {
			return c.notation.divide, err
		}
	}
	mode, err := c.Symbols, error(nil)
	switch {
	case c.plain != nil && mode != Chars:
		c.doubtSingleFields()
		return c.plain, nil
	case mode == Chars:
		if words := c.words(); len(words) > 0 && all(words, isPrintedList) {
			c.doubt(c.lineOf(words[0]), "--symbols chars makes symbols of the brackets in %s too", text.Excerpt(words[0]))
		}
	case mode != "":
	case len(c.declared) > 0:
		mode = declaredMode(c.declared)
	default:
		if mode, err = c.inferSymbols(); mode == Chars {
			err = c.doubtCharacters()
		}
	}
	c.cutsCharacters = mode == Chars
	return mode.divide, err
}

func declaredMode(alphabet []string) Symbols {
	if allCharacters(alphabet) {
		return Chars
	}
	return Words
}

func allCharacters(names []string) bool { return all(names, isCharacter) }

// checkListedNames refuses a flag that would divide a symbol which the file gives whole.
func (c *collector) checkListedNames() error {
	flag, divides := "--symbols chars", func(name string) bool { return c.Symbols == Chars && !isCharacter(name) }
	if separator := text.Trim(c.Separator); separator != "" {
		flag, divides = "--separator", func(name string) bool { return len(pieces(name, separator)) > 1 }
	}
	a := slices.IndexFunc(c.listedNames, divides)
	if a < 0 {
		return nil
	}
	i := slices.IndexFunc(c.spellings, func(sp spelling) bool { return slices.Contains(sp.list, pdfa.Symbol(a)) })
	return text.Errorf(c.spellings[max(i, 0)].line, "%s cannot be used, since the file lists its symbols and %s is one of them", flag, text.Excerpt(c.listedNames[a]))
}

// words returns the written words other than ε.
func (c *collector) words() (words []string) {
	for _, sp := range c.spellings {
		if !isEmptyWord(sp.text) {
			words = append(words, sp.text)
		}
	}
	return words
}

// findNotation sets c.notation and c.printed if the words are lists or have separators.
func (c *collector) findNotation() error {
	if c.Separator == "" && !slices.ContainsFunc(c.spellings, func(sp spelling) bool { return mayHaveNotation(sp.text) }) || c.fitsDeclared() {
		return nil
	}
	words := c.words()
	for _, word := range words {
		if len(word) >= longText && c.borrow(len(word)*cellBytes/2) != nil {
			return c.budget.Err()
		}
	}
	if c.Separator != "" {
		c.notation, c.printed = separatedBy(c.Separator, words), true
		c.doubtSeparator(words)
		return nil
	}
	c.notation, c.printed = inferNotation(words)
	if c.Symbols == Words && c.printed { // then only lists that spaces would tear apart are not plain names
		c.printed = c.notation.listed && slices.ContainsFunc(words, hasSpace)
	}
	if !c.printed {
		c.notation = notation{}
	}
	if c.notation.listed || c.Symbols == Words || len(c.declared) > 0 {
		return nil
	}
	return c.checkMixedLists(words)
}

func mayHaveNotation(word string) bool {
	for i := range len(word) {
		switch word[i] {
		case ',', ';', '>', '[', '(', '{', 0xe2, 0xe3, 0xef: // the last three start arrows, angles and wide commas
			return true
		}
	}
	return false
}

// fitsDeclared reports whether plain division gives only symbols that the file states.
func (c *collector) fitsDeclared() bool {
	if len(c.declared) == 0 || c.Separator != "" {
		return false
	}
	divide, index := cmp.Or(c.Symbols, declaredMode(c.declared)).divide, pdfa.Alphabet(c.declared).Index()
	return !slices.ContainsFunc(c.spellings, func(sp spelling) bool {
		if len(sp.text) >= longText && c.borrow(len(sp.text)*cellBytes/2) != nil {
			return false
		}
		names, err := divide(nil, sp.text)
		return err != nil || !all(names, func(name string) bool { _, ok := index[name]; return ok })
	})
}

// checkMixedLists refuses a file in which some words are printed lists and
// others, with nothing to show that the lists are symbols, are not.
func (c *collector) checkMixedLists(words []string) error {
	list := slices.IndexFunc(words, func(word string) bool { return isPrintedList(word) && strings.ContainsAny(word, " "+quotes) })
	if list < 0 || slices.ContainsFunc(words, func(word string) bool {
		items := pieces(word, c.notation.separator)
		return len(items) > 1 && slices.ContainsFunc(items, isGroup)
	}) {
		return nil
	}
	other := slices.IndexFunc(words, func(word string) bool { _, ok := unwrap(word); return !ok })
	if other < 0 {
		return nil
	}
	return text.Errorf(c.lineOf(words[other]), "%s is not a list, though %s is: print all words alike, or pass --symbols or --separator",
		text.Excerpt(words[other]), text.Excerpt(words[list]))
}

// measure returns the number of symbols of a long word that is divided plainly, and else 0.
func (c *collector) measure(word string) int {
	switch {
	case len(word) < longText || c.printed:
		return 0
	case !c.cutsCharacters && c.Symbols != Chars:
		return countFields(word)
	}
	n := 0
	for field := range strings.FieldsFuncSeq(word, text.IsSpace) {
		if strings.ContainsFunc(field, func(r rune) bool { return r >= utf8.RuneSelf }) {
			n += uniseg.GraphemeClusterCount(field)
		} else {
			n += len(field)
		}
	}
	return n
}

func (c *collector) lineOf(name string) int {
	i := slices.IndexFunc(c.spellings, func(sp spelling) bool { return sp.text == name })
	if i < 0 {
		i = slices.IndexFunc(c.spellings, func(sp spelling) bool { return strings.Contains(sp.text, name) })
	}
	return c.spellings[max(i, 0)].line
}
