package word

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/internal/reader/cell"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// A Speller writes words as text that divides back into the same symbols.
type Speller struct {
	Names     pdfa.Alphabet // quoted where need be
	Separator string
	listed    bool // in square brackets
}

// From firstFusing on, two characters side by side may read back as one, as the halves of a flag do. So they get a space between them.
const firstFusing = 0x530

// NewSpeller returns a speller for a file that has a notation, or for a new one if that is zero.
func NewSpeller(alphabet pdfa.Alphabet, n Notation) Speller {
	sp := Speller{Names: slices.Clone(alphabet), listed: n.Listed}
	for a, name := range alphabet {
		splits := strings.ContainsFunc(name, isPunctuation) || n.Separator != "" && strings.Contains(name, n.Separator)
		if IsPlainSet(name) && n.Separator == "" {
			sp.Separator = " "
			continue
		}
		if needsQuotes(name) || n.Unit == Items && (splits || cell.NoEvent.Has(name)) {
			sp.Names[a] = text.Quote(name)
		}
		if runes := []rune(sp.Names[a]); len(runes) > 1 || runes[0] >= firstFusing || n.Unit == Items {
			sp.Separator = cmp.Or(n.Separator, " ")
		}
	}
	if n.Separator == "," || n.Separator == ";" {
		sp.Separator += " "
	}
	return sp
}

func needsQuotes(name string) bool {
	return text.IsFormula(name) || strings.ContainsFunc(name, func(r rune) bool {
		invisible := text.IsSpace(r) || !unicode.IsPrint(r) || unicode.IsMark(r)
		return invisible || cell.StartsWithSign(string(r)) || strings.ContainsRune(`"#,;:[{εϵ`, r)
	})
}

// Spell writes a word.
func (sp Speller) Spell(w pdfa.Word) string {
	word := strings.Join(sp.Names.Names(w), sp.Separator)
	if sp.listed && word != "" {
		return "[" + word + "]"
	}
	return cmp.Or(word, "ε")
}

// IsPlain reports whether words that it spells show their notation without a stated alphabet.
func (sp Speller) IsPlain() bool {
	areSets := cell.All(sp.Names, IsPlainSet) && slices.ContainsFunc(sp.Names, func(name string) bool { return name != "{}" })
	return areSets || sp.Separator == "" && !strings.ContainsFunc(strings.Join(sp.Names, ""), isPunctuation)
}
