package format

import (
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// division decides how the written words of a file divide into symbols.
func (c *collector) division() (func(word string) ([]string, error), error) {
	switch {
	case c.Symbols != "":
		return c.Symbols.divide, nil
	case !allCharacters(c.declared):
		return Words.divide, nil
	case len(c.declared) > 0:
		return Chars.divide, nil
	case c.holdsLists():
		return divideList, nil
	}
	mode, err := c.inferSymbols()
	return mode.divide, err
}

func allCharacters(names []string) bool {
	return !slices.ContainsFunc(names, func(name string) bool { return !isCharacter(name) })
}

// holdsLists reports whether every word is printed as a list, as data frames export them.
func (c *collector) holdsLists() bool {
	separated := false
	for _, sp := range c.spellings {
		if sp.text != "" && (sp.text[0] != '[' || sp.text[len(sp.text)-1] != ']') {
			return false
		}
		separated = separated || strings.ContainsAny(sp.text, `,"'`)
	}
	return separated
}

// A census counts the evidence for characters and for names.
type census struct {
	spaced, solid []spelling     // distinct words of several tokens, and of one longer than a character
	quoted        []spelling     // words with a quoted symbol
	names         map[string]int // how often each token occurs
	characters    map[string]bool
}

// inferSymbols applies the rule that one word with a space inside makes all
// symbols names, but not silently where the space looks like a slip.
func (c *collector) inferSymbols() (Symbols, error) {
	if allCharacters(c.listedNames) && !slices.ContainsFunc(c.spellings, func(sp spelling) bool {
		return strings.ContainsFunc(sp.text, text.IsSpace) || strings.HasPrefix(sp.text, `"`)
	}) {
		return Chars, nil
	}
	n, err := takeCensus(c.spellings)
	switch {
	case err != nil:
		return "", err
	case len(n.spaced) == 0 && len(n.quoted) > 0:
		return "", text.Errorf(n.quoted[0].line, "%s may be one symbol or a word in quotes: pass --symbols words, or remove the quotes",
			text.Printable(n.quoted[0].text))
	case len(n.spaced) == 0:
		return Words, nil
	case len(n.spaced) < len(n.solid) && len(n.characters) <= len(n.names):
		return "", text.Errorf(n.spaced[0].line,
			"the space in %s would make every word a list of names, %d in all, though the words look like strings of %d characters: "+
				"remove it, or pass --symbols chars or --symbols words", text.Excerpt(n.spaced[0].text), len(n.names), len(n.characters))
	case len(n.spaced) < max(len(n.solid), 2) && len(n.solid) > 0:
		c.Warn(text.Errorf(n.spaced[0].line, "few words have a space, but that in %s makes the symbols names such as %s; --symbols chars or words settles it",
			text.Excerpt(n.spaced[0].text), text.Excerpt(n.solid[0].text)))
	default:
		if name, ok := n.runTogether(); ok {
			c.Warn(text.Errorf(c.lineOf(name), "%s is read as one symbol, though all others are characters; --symbols chars or words settles it",
				text.Excerpt(name)))
		}
	}
	return Words, nil
}

func takeCensus(spellings []spelling) (*census, error) {
	n := &census{names: map[string]int{}, characters: map[string]bool{}}
	seen := map[string]bool{}
	for _, sp := range spellings {
		if seen[sp.text] {
			continue
		}
		seen[sp.text] = true
		tokens, err := tokenize(sp.text)
		if err != nil {
			return nil, text.Errorf(sp.line, "%w", err)
		}
		switch {
		case len(tokens) > 1:
			n.spaced = append(n.spaced, sp)
		case len(tokens) == 0 || tokens[0].isEmptyWord():
			continue
		case tokens[0].quoted:
			n.quoted = append(n.quoted, sp)
		case !isCharacter(tokens[0].text):
			n.solid = append(n.solid, sp)
		}
		for _, t := range tokens {
			if n.names[t.text]++; n.names[t.text] == 1 {
				for _, character := range characters(nil, t.text) {
					n.characters[character] = true
				}
			}
		}
	}
	return n, nil
}

// runTogether finds the sign of a forgotten space: the only name that is longer
// than a character occurs once and is spelt with the others.
func (n *census) runTogether() (string, bool) {
	var long []string
	for name := range n.names {
		if !isCharacter(name) {
			long = append(long, name)
		}
	}
	if len(long) != 1 || n.names[long[0]] > 1 || len(n.characters) >= len(n.names) {
		return "", false
	}
	return long[0], true
}

func (c *collector) lineOf(name string) int {
	i := slices.IndexFunc(c.spellings, func(sp spelling) bool { return strings.Contains(sp.text, name) })
	return c.spellings[max(i, 0)].line
}

// warnOfSlips points out symbols that are probably one typed in two ways, or stray punctuation.
func (c *collector) warnOfSlips(alphabet pdfa.Alphabet) {
	seen, marks := map[string]string{}, []string{}
	for _, name := range alphabet {
		core := strings.ToLower(norm.NFKC.String(strings.TrimRight(text.Trim(name), ",;.")))
		if twin, ok := seen[core]; ok && core != "" {
			c.Warn(fmt.Errorf("%s and %s are read as different symbols", text.Excerpt(twin), text.Excerpt(name)))
			return
		}
		if seen[core] = name; core == "" {
			marks = append(marks, name)
		}
	}
	if len(marks) == 1 && len(alphabet) > 1 {
		c.Warn(fmt.Errorf("%s is read as a symbol", text.Excerpt(marks[0])))
	}
}
