package pdfa

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
)

// A Symbol is an index into an Alphabet.
type Symbol int32

// A Word is a sequence of symbols.
type Word []Symbol

// CompareWords orders words by length, then symbol by symbol.
func CompareWords(u, v Word) int {
	if len(u) != len(v) {
		return cmp.Compare(len(u), len(v))
	}
	return slices.Compare(u, v)
}

// An Alphabet names the symbols. Names are distinct and not empty.
type Alphabet []string

// NewAlphabet returns the distinct names in order: numbers first, by value,
// then the rest by name.
func NewAlphabet(names ...string) Alphabet {
	sorted, numbers := slices.Clone(names), 0
	for i, name := range sorted {
		if numericValue(name) < math.Inf(1) {
			sorted[i], sorted[numbers] = sorted[numbers], name
			numbers++
		}
	}
	slices.SortFunc(sorted[:numbers], func(a, b string) int {
		return cmp.Or(cmp.Compare(numericValue(a), numericValue(b)), strings.Compare(a, b))
	})
	slices.Sort(sorted[numbers:])
	return slices.Compact(sorted)
}

// numericValue returns the value of a decimal number, or infinity for other names.
func numericValue(name string) float64 {
	if !strings.ContainsFunc(name, func(r rune) bool { return (r < '0' || r > '9') && r != '+' && r != '-' && r != '.' }) {
		if value, err := strconv.ParseFloat(name, 64); err == nil {
			return value
		}
	}
	return math.Inf(1)
}

// Index maps each name to its symbol.
func (a Alphabet) Index() map[string]Symbol {
	index := make(map[string]Symbol, len(a))
	for s, name := range a {
		index[name] = Symbol(s)
	}
	return index
}

// Names returns the names of the symbols of w. It is never nil.
func (a Alphabet) Names(w Word) []string {
	names := make([]string, len(w))
	for i, s := range w {
		names[i] = a[s]
	}
	return names
}

// Format spells w for a person: ε if it is empty, and with spaces between the
// symbols unless each in the alphabet is one character. A name that could be
// mistaken, or would steer a terminal, is quoted.
func (a Alphabet) Format(w Word) string {
	if len(w) == 0 {
		return "ε"
	}
	names := a.Names(w)
	for i, name := range names {
		if !plain(name) {
			names[i] = text.Quote(name)
		}
	}
	if slices.ContainsFunc(a, func(name string) bool { return utf8.RuneCountInString(name) > 1 || !plain(name) }) {
		return strings.Join(names, " ")
	}
	return strings.Join(names, "")
}

func plain(name string) bool {
	return name != "ε" && utf8.ValidString(name) && !strings.ContainsFunc(name, func(r rune) bool {
		return r == ' ' || r == '"' || !unicode.IsPrint(r)
	})
}
