package cell

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"golang.org/x/text/width"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// Number reads 1, 1.0 and 1,0 alike.
func Number(s string) (float64, bool) {
	if !strings.ContainsAny(s, "0123456789") || strings.ContainsAny(s, "_xX") {
		return 0, false
	}
	value, err := strconv.ParseFloat(plainNumber(s), 64)
	return value, err == nil
}

func plainNumber(s string) string {
	return strings.ReplaceAll(strings.ReplaceAll(text.Trim(s), ",", "."), "−", "-")
}

// IsNumber reports whether Number can read s.
func IsNumber(s string) bool {
	_, ok := Number(s)
	return ok
}

// IsDigits reports whether s has nothing but digits and spaces.
func IsDigits(s string) bool { return strings.Trim(s, "0123456789 ") == "" }

// PlainDigits rewrites a number that is typed in full-width digits, as East Asian keyboards give them. Other text stays as it is.
func PlainDigits(s string) string {
	if s == "" || s[0] < utf8.RuneSelf {
		return s
	}
	narrow := width.Narrow.String(s)
	if IsNumber(narrow) {
		return narrow
	}
	return s
}

// Key returns the form in which answers and labels are compared, so that 1.0 equals 1 and Yes equals yes.
func Key(s string) string {
	if value, ok := Number(s); ok {
		return strconv.FormatFloat(value, 'g', -1, 64)
	}
	return strings.ToLower(text.Compose(text.Trim(s)))
}

// Acceptance reads a label that says whether a word is accepted.
func Acceptance(s string) (accepted, ok bool) {
	key := Key(s)
	return Accepted.Has(key), Accepted.Has(key) || Rejected.Has(key)
}

// Truth reads whether a proposition holds. An empty cell says that it does not.
func Truth(s string) (holds, ok bool) {
	if s == "0" || s == "1" || s == "" { // as most are
		return s == "1", true
	}
	s = PlainDigits(s)
	holds, _ = Acceptance(s)
	return holds, IsLabel(s) && s != "-1"
}

// IsLabel reports whether a cell is surely a label. It is stricter than Acceptance, since 00 and 01 are more likely
// words.
func IsLabel(s string) bool {
	_, ok := Acceptance(s)
	return (ok || s == "-1") && (len(s) == 1 || !IsDigits(s))
}

// IsMissing reports whether s is one of the usual marks for no value.
func IsMissing(s string) bool { return Missing.Has(strings.ToLower(text.Trim(s))) }

// ClassName returns the class that s names. It may be quoted, and 1.0 is 1,
// since that is how data frames print a column with gaps.
func ClassName(s string) string {
	if name, err := strconv.Unquote(s); err == nil && s[0] == '"' {
		return name
	}
	whole, ok := strings.CutSuffix(strings.Replace(s, ",", ".", 1), ".0")
	if ok && IsNumber(whole) && IsDigits(strings.TrimPrefix(whole, "-")) {
		return whole
	}
	return s
}

// A Score is a number with every digit that it was written with.
type Score struct {
	Text  string  // as written, but with a point for decimals
	Value float64 // the nearest
}

// maxExponentDigits keeps a score such as 1e-999999 from becoming a huge fraction.
const maxExponentDigits = 3

// ParseScore reads a number, a percentage or an infinity.
func ParseScore(s string) (Score, bool) {
	score := Score{Text: plainNumber(s)}
	digits := score.decimal()
	var err error
	score.Value, err = strconv.ParseFloat(digits, 64)
	_, exponent, _ := strings.Cut(digits, "e")
	isDecimal := err == nil && !strings.Contains(digits, "x") && !strings.Contains(digits, "_") && !math.IsNaN(score.Value)
	return score, isDecimal && len(strings.TrimLeft(exponent, "+-0")) <= maxExponentDigits
}

// decimal returns the text with an exponent for its percent sign.
func (s Score) decimal() string {
	if percent, ok := strings.CutSuffix(s.Text, "%"); ok {
		return text.Trim(percent) + "e-2"
	}
	return strings.ToLower(s.Text)
}

// Exact returns the score as a fraction, or nil if it is infinite.
func (s Score) Exact() *big.Rat {
	exact, _ := new(big.Rat).SetString(s.decimal())
	return exact
}

// Compare orders two scores exactly, even if they round to the same float64.
func (s Score) Compare(other Score) int {
	if s.Value == other.Value && s.Text != other.Text {
		if x, y := s.Exact(), other.Exact(); x != nil && y != nil {
			return x.Cmp(y)
		}
	}
	return cmp.Compare(s.Value, other.Value)
}

// All reports whether something holds for every cell.
func All(cells []string, holds func(string) bool) bool {
	return !slices.ContainsFunc(cells, func(s string) bool { return !holds(s) })
}

// ErrScoreOrClass refuses a number that may be a score or a class, when neither a header nor an option says which.
func ErrScoreOrClass(number string) error {
	return fmt.Errorf("numbers such as %s may be scores or classes: use Options.Labels=scores, costs or classes, or name the column score", text.Excerpt(number))
}

// Dates such as 01/02/2024 are left out, since they are read in two ways.
var timeLayouts = []string{
	"2006-01-02 15:04:05Z07:00", "2006-01-02 15:04:05", "2006-01-02 15:04:05Z0700", "2006-01-02 15:04", "2006-01-02",
	"2006/01/02 15:04:05", "2006/01/02", "15:04:05", "15:04", "3:04:05 PM", "3:04 PM",
}

// Time reads a date that starts with the year, a time of day, or both. Without a date the year is 0.
func Time(s string) (time.Time, bool) {
	s = strings.ToUpper(strings.Replace(s, "T", " ", 1))
	for _, layout := range timeLayouts {
		if t, err := time.Parse(layout, s); err == nil {
			return t, true
		}
	}
	return time.Time{}, false
}

// SignAt returns the relation whose sign starts s and the sign's size, or 0.
func SignAt(s string) (pdfa.Relation, int) {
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

// StartsWithSign reports whether s starts with a relation's sign.
func StartsWithSign(s string) bool {
	_, size := SignAt(s)
	return size > 0
}

// IsSign reports whether s is a relation's sign.
func IsSign(s string) bool { return StartsWithSign(text.Trim(s)) && IsRelation(s) }

// Relation reads a relation given as a sign or a word.
func Relation(s string) (pdfa.Relation, bool) {
	s = text.Trim(s)
	if relation, size := SignAt(s); size > 0 {
		return relation, size == len(s)
	}
	byRelation := []Names{pdfa.Better: Better, pdfa.Worse: Worse, pdfa.Indifferent: Indifferent, pdfa.Incomparable: Incomparable}
	key := text.Key(s)
	i := slices.IndexFunc(byRelation, func(names Names) bool { return names.Has(key) })
	return pdfa.Relation(max(i, 0)), i >= 0
}

// IsRelation reports whether Relation can read s.
func IsRelation(s string) bool {
	_, ok := Relation(s)
	return ok
}

// IsNoAnswer reports whether s says that no answer was given.
func IsNoAnswer(s string) bool { return NoAnswer.Has(text.Key(s)) || IsMissing(s) }

// WeakSign returns the sign for "at least as good" that s holds, if any.
func WeakSign(s string) string {
	for _, sign := range []string{">=", "<=", "=<", "≥", "≤", "⩾", "⩽", "≽", "≼", "⪰", "⪯", "≿", "≾", "≳", "≲"} {
		if strings.Contains(s, sign) {
			return sign
		}
	}
	return ""
}

// ErrWeak refuses a weak preference.
func ErrWeak(sign string) error {
	return fmt.Errorf(`%s says "at least as good", which is not among the relations: weak preferences are not supported, `+
		"so say whether one word is better (>) or the two are equally good (~)", sign)
}

// OneHot reads an answer that gives each of the two words a probability: [1, 0], [0, 1] or [0.5, 0.5].
func OneHot(s string) (pdfa.Relation, bool) {
	shares := strings.FieldsFunc(s[:min(len(s), text.Long)], func(r rune) bool { return strings.ContainsRune("[](), \n", r) })
	if len(shares) != 2 || !strings.ContainsAny(s[:1], "[(") {
		return 0, false
	}
	known := map[string]pdfa.Relation{"1 0": pdfa.Better, "0 1": pdfa.Worse, "0.5 0.5": pdfa.Indifferent}
	relation, ok := known[Key(shares[0])+" "+Key(shares[1])]
	return relation, ok
}
