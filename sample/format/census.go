package format

import (
	"slices"
	"strings"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
)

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
		count, first := 0, token{}
		for t, err := range tokens(sp.text) {
			if err != nil {
				return nil, text.Errorf(sp.line, "%w", err)
			}
			if count++; count == 1 {
				first = t
			}
			n.add(t)
		}
		switch {
		case count > 1:
			n.spaced = append(n.spaced, sp)
		case first.quoted:
			n.quoted = append(n.quoted, sp)
		case !isCharacter(first.text):
			n.solid = append(n.solid, sp)
		}
	}
	return n, nil
}

func (n *census) add(t token) {
	if t.isEmptyWord() || len(n.names) > MaxSymbols { // so many that more would change nothing
		return
	}
	if n.names[t.text]++; n.names[t.text] == 1 {
		for _, character := range characters(nil, t.text[:min(len(t.text), longText)]) {
			n.characters[character] = true
		}
	}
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
