package format

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// A speller writes words as text that divides back into the same symbols.
type speller struct {
	names     pdfa.Alphabet // quoted where need be
	separator string
	listed    bool // in square brackets
}

func newSpeller(alphabet pdfa.Alphabet) speller {
	sp := speller{names: slices.Clone(alphabet)}
	for a, name := range alphabet {
		if needsQuotes(name) {
			sp.names[a] = text.Quote(name)
		}
		// Some characters, such as flags' halves, fuse when they stand side by side.
		if r := []rune(sp.names[a]); len(r) > 1 || r[0] >= 0x530 {
			sp.separator = " "
		}
	}
	return sp
}

// in returns a speller for a file whose words have a notation.
func (sp speller) in(n notation, alphabet pdfa.Alphabet) speller {
	printed := speller{names: slices.Clone(sp.names), separator: cmp.Or(n.separator, " "), listed: n.listed}
	if n.separator == "," || n.separator == ";" {
		printed.separator += " "
	}
	for a, name := range alphabet {
		if strings.ContainsFunc(name, isPunctuation) || n.separator != "" && strings.Contains(name, n.separator) {
			printed.names[a] = text.Quote(name)
		}
	}
	return printed
}

func needsQuotes(name string) bool {
	return text.IsFormula(name) || strings.ContainsFunc(name, func(r rune) bool {
		return isSignStart(string(r)) || text.IsSpace(r) || !unicode.IsPrint(r) || unicode.IsMark(r) || strings.ContainsRune(`"#,;:[{εϵ`, r)
	})
}

func (sp speller) spell(w pdfa.Word) string {
	if len(w) == 0 {
		return "ε"
	}
	word := strings.Join(sp.names.Names(w), sp.separator)
	if sp.listed {
		return "[" + word + "]"
	}
	return word
}

func (sp speller) spellAll(words []pdfa.Word) []string {
	spelt := make([]string, len(words))
	for i, w := range words {
		spelt[i] = sp.spell(w)
	}
	return spelt
}

// declaration lists the alphabet if the words alone would not give it, and is empty otherwise.
func (sp speller) declaration(s *sample.Sample) string {
	if sp.separator == "" && usesAllSymbols(s) && !strings.ContainsFunc(strings.Join(sp.names, ""), isPunctuation) {
		return ""
	}
	return strings.Join(sp.names, " ")
}

func usesAllSymbols(s *sample.Sample) bool {
	used := make([]bool, len(s.Alphabet))
	for _, w := range s.Words {
		for _, a := range w {
			used[a] = true
		}
	}
	return !slices.Contains(used, false)
}
