package word

import (
	"slices"
	"strings"

	"github.com/mcpdfa/mcpdfa/internal/base/braces"
	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/internal/reader/cell"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// MaxSets is the most symbols that an alphabet may have if they are sets of propositions.
const MaxSets = 1 << 22

// A Step is a symbol that is written as several items.
type Step struct {
	Open  byte // the bracket that opens it, or 0 if it has none
	Items []string
}

// ParseStep returns the items of a symbol such as {a,b}, {'a', 'b'}, set(), [a,b] or (a,b).
// NoEvent is the empty set. Any other symbol is its own only item, and has no bracket.
func ParseStep(name string) Step {
	switch {
	case name == NoEvent:
		return Step{}
	case name == "{}" || name == "[]":
		return Step{Open: name[0]}
	case IsPlainSet(name) || isPlainGroup(name, '['): // as most are
		return Step{name[0], strings.Split(name[1:len(name)-1], ",")}
	case name == "" || !isIn(closers, name[len(name)-1]):
		return Step{Items: []string{name}}
	}
	group := name
	if isPrintedGroup(name) {
		group, _ = Notation{Unit: Items, Listed: true}.symbol(name, 0) // after a fault it is no group
	}
	if isGroup(group) {
		if items, ok := braces.Parse("{" + group[1:len(group)-1] + "}"); ok {
			return Step{group[0], items}
		}
	}
	return Step{Items: []string{name}}
}

// isPrintedGroup tells a set or list as a program prints it, such as set(), ('a',) or [0 1], from one as GroupName spells it, such as [pick up].
func isPrintedGroup(name string) bool {
	if !isGroup(name) {
		return true
	}
	inside := name[1 : len(name)-1]
	items := pieces(inside, "")
	hasQuotedItem := slices.ContainsFunc(pieces(inside, ","), func(item string) bool { return strings.HasSuffix(item, "'") || strings.HasSuffix(item, "')") })
	return hasQuotedItem || strings.HasSuffix(inside, ",") || len(items) > 1 && cell.All(items, isLiteral)
}

// IsPlainSet reports whether a symbol is a set such as {a,b} or {}, whose
// items have only letters, digits and underscores. It never needs quotes.
func IsPlainSet(name string) bool { return isPlainGroup(name, '{') }

func isPlainGroup(name string, open byte) bool {
	if len(name) < 2 || name[0] != open || name[len(name)-1] != closerOf(open) {
		return false
	}
	for i := 1; i < len(name)-1; i++ {
		betweenItems := name[i] == ',' && isNameByte(name[i-1]) && isNameByte(name[i+1])
		if !isNameByte(name[i]) && !betweenItems {
			return false
		}
	}
	return true
}

// SetName spells a set in the one way that does not depend on the file: sorted, in braces.
func SetName(items []string) string { return braces.Format(pdfa.NewAlphabet(items...)) }

// IsSorted reports whether a set is spelt as SetName spells it.
func IsSorted(name string) bool {
	items := ParseStep(name).Items
	return slices.Equal(items, pdfa.NewAlphabet(items...))
}

// Repeats reports whether an item occurs twice, as it cannot in a set.
func (s Step) Repeats() bool {
	sorted := slices.Clone(s.Items)
	slices.Sort(sorted)
	return len(slices.Compact(sorted)) < len(s.Items)
}

// setNotation recognises words that are nothing but sets, as in {a,b} {} or {a}{b}. Words such as
// {}{} may as well be strings of brackets, so one set must have an item, unless the user says that they are sets.
func (e *Evidence) setNotation() (n Notation, ok bool) {
	n.Unit = Names
	hasItem := false
	for _, word := range e.Words {
		if word[0] != '{' {
			return n, false
		}
		hasItem = hasItem || strings.ContainsFunc(word, isAlphanumeric)
		if cell.All(strings.Split(word, " "), IsPlainSet) {
			continue
		}
		if !cell.All(pieces(word, ""), isFlatSet) {
			return n, false
		}
		if slices.ContainsFunc(pieces(word, ""), HasSpace) || strings.Contains(word, "}{") || strings.ContainsAny(word, quotes) {
			n.Unit = Items
		}
	}
	return n, hasItem || e.Sets
}

// isFlatSet reports whether a text is one set with no other set inside.
func isFlatSet(s string) bool {
	_, ok := braces.Parse(s)
	return ok && strings.Count(s, "{") == 1
}

// ParseSteps reads one word as the propositions of each step. They need not be in the alphabet, which only shows the notation.
func (o Options) ParseSteps(alphabet pdfa.Alphabet, word string) ([][]string, error) {
	known, err := o.Parse(alphabet, word)
	names := alphabet.Names(known)
	if err != nil {
		names, err = o.divideUnknown(word)
	}
	steps := make([][]string, len(names))
	for i, name := range names {
		steps[i] = ParseStep(name).Items
	}
	return steps, err
}

// divideUnknown divides a word whose symbols are sets or names of propositions.
func (o Options) divideUnknown(word string) ([]string, error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	word = text.Compose(text.Trim(word))
	e := Evidence{Options: o, Words: []string{word}, Lines: []int{1}, HasNames: true, Sets: true, Warn: func(error) {}}
	n, err := e.Infer()
	if err != nil {
		n = Notation{Unit: Names}
	}
	return n.Divide(nil, word)
}
