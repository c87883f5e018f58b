package format

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// signAt returns the relation whose sign starts s and the sign's size, or 0.
func signAt(s string) (pdfa.Relation, int) {
	r, size := utf8.DecodeRuneInString(s)
	if (r == '|' || r == '=') && len(s) > 1 && s[1] == s[0] {
		size = 2
	} else if strings.HasPrefix(s, "∥\u0338") { // ∦, decomposed
		size = len("∥\u0338")
	}
	switch r {
	case '>', '≻':
		return pdfa.Better, size
	case '<', '≺':
		return pdfa.Worse, size
	case '~', '=', '∼', '≈':
		return pdfa.Indifferent, size
	case '|', '∦', '∥', '‖', '⊥', '⟂':
		return pdfa.Incomparable, size
	}
	return 0, 0
}

// ParseRelation reads a relation given as a sign or a word, such as ">", "left" or "tie".
func ParseRelation(s string) (pdfa.Relation, bool) {
	s = text.Trim(s)
	if relation, size := signAt(s); size > 0 {
		return relation, size == len(s)
	}
	switch text.Key(s) {
	case "left", "first", "better", "gt", "greater", "leftbetter", "leftisbetter", "leftwins", "preferleft", "preferred", "win", "succ":
		return pdfa.Better, true
	case "right", "second", "worse", "lt", "less", "rightbetter", "rightisbetter", "rightwins", "preferright", "lose", "loss", "prec":
		return pdfa.Worse, true
	case "tie", "tied", "equal", "equals", "eq", "same", "draw", "indifferent", "indifference", "equivalent", "equallygood", "sim":
		return pdfa.Indifferent, true
	case "incomparable", "incomp", "notcomparable", "noncomparable", "uncomparable", "cannotcompare", "cantcompare", "perp":
		return pdfa.Incomparable, true
	}
	return 0, false
}

// weakSign returns the sign for "at least as good" that s holds, if any.
func weakSign(s string) string {
	for _, sign := range []string{">=", "<=", "=<", "≥", "≤", "⩾", "⩽", "≽", "≼", "⪰", "⪯", "≿", "≾", "≳", "≲"} {
		if strings.Contains(s, sign) {
			return sign
		}
	}
	return ""
}

func errWeak(sign string) error {
	return fmt.Errorf(`%s says "at least as good", which is not among the relations: say whether one word is better (>) or the two are equally good (~)`, sign)
}

func isSign(cell string) bool {
	cell = text.Trim(cell)
	_, size := signAt(cell)
	return size > 0 && size == len(cell)
}

func isNamedRelation(cell string) bool {
	_, ok := ParseRelation(cell)
	return ok
}
