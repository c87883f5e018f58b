package format

import (
	"fmt"
	"strconv"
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

// relations reads the relation cells of a table or a JSON file.
type relations struct {
	known  map[string]pdfa.Relation // by labelKey
	mapped bool                     // the user gave --labels
	unsure error                    // the first 0 or 1 that was read as the paper's
	perp   bool                     // a ⊥ was seen, which confirms that reading
}

func newRelations(labels string) (*relations, error) {
	r := &relations{known: map[string]pdfa.Relation{}, mapped: labels != ""}
	if labels == "" {
		return r, nil
	}
	if strings.EqualFold(labels, "paper") {
		labels = "1=left,0=tie"
	}
	for item := range strings.SplitSeq(labels, ",") {
		label, meaning, _ := strings.Cut(item, "=")
		relation, ok := ParseRelation(meaning)
		if _, twice := r.known[labelKey(label)]; !ok || twice || labelKey(label) == "" {
			return nil, fmt.Errorf("--labels: cannot use %q: give paper, or each label once as in 0=left,1=right,0.5=tie,-1=incomparable", item)
		}
		r.known[labelKey(label)] = relation
	}
	return r, nil
}

// number reads 1, 1.0 and 1,0 alike.
func number(s string) (float64, bool) {
	s = strings.ReplaceAll(strings.ReplaceAll(text.Trim(s), ",", "."), "−", "-")
	value, err := strconv.ParseFloat(s, 64)
	return value, err == nil && strings.ContainsAny(s, "0123456789")
}

func labelKey(s string) string {
	if value, ok := number(s); ok {
		return strconv.FormatFloat(value, 'g', -1, 64)
	}
	return strings.ToLower(text.Compose(text.Trim(s)))
}

// nameSides lets a cell name the better side by its column, as in model_a, or a for short.
func (r *relations) nameSides(left, right string) {
	left, right = labelKey(left), labelKey(right)
	names := map[string]pdfa.Relation{left: pdfa.Better, right: pdfa.Worse}
	if stem, ok := strings.CutSuffix(left, "a"); ok && right == stem+"b" {
		names["a"], names["b"] = pdfa.Better, pdfa.Worse
	}
	for name, relation := range names {
		_, taken := r.known[name]
		_, numeric := number(name)
		if _, plain := ParseRelation(name); !taken && !numeric && !plain && name != "" {
			r.known[name] = relation
		}
	}
}

func (r *relations) parse(cell string, line int) (pdfa.Relation, error) {
	if relation, ok := r.known[cell]; ok {
		return relation, nil
	}
	relation, err := r.lookUp(text.Trim(cell), line)
	if err == nil {
		r.known[cell] = relation
	}
	return relation, err
}

func (r *relations) lookUp(cell string, line int) (pdfa.Relation, error) {
	if cell == "" {
		return 0, text.Errorf(line, "the relation is empty")
	}
	if relation, ok := r.known[labelKey(cell)]; ok {
		return relation, nil
	}
	if relation, ok := ParseRelation(cell); ok {
		r.perp = r.perp || cell == "⊥" || cell == "⟂"
		return relation, nil
	}
	value, numeric := number(cell)
	switch {
	case r.mapped:
		return 0, text.Errorf(line, "--labels does not say what %s means", text.Excerpt(cell))
	case !numeric:
		return 0, text.Errorf(line, "unknown relation %s: use > < ~ | or left, right, tie, incomparable, or map it with --labels", text.Excerpt(cell))
	}
	if r.unsure == nil {
		r.unsure = text.Errorf(line, "numeric labels such as %s mean different things in different data sets: "+
			"pass --labels paper (1 left is better, 0 tie, ⊥ incomparable) or a map such as --labels 0=left,1=right,0.5=tie", text.Excerpt(cell))
	}
	switch value {
	case 0:
		return pdfa.Indifferent, nil
	case 1:
		return pdfa.Better, nil
	}
	return 0, r.unsure
}

// settled refuses a file whose numbers were read by a convention that it never confirmed.
func (r *relations) settled() error {
	if r.perp {
		return nil
	}
	return r.unsure
}

// acceptance reads the label of a word. An unlabelled word is not known.
func acceptance(s string) (accepted, known, ok bool) {
	if len(s) > 1 {
		s = labelKey(s)
	}
	switch s {
	case "1", "+", "true", "yes", "accept", "accepted", "accepting", "positive":
		return true, true, true
	case "0", "-", "false", "no", "reject", "rejected", "rejecting", "negative":
		return false, true, true
	case "?":
		return false, false, true
	}
	return false, false, false
}
