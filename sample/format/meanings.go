package format

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// meanings are what --labels says about the answers or labels of a file.
type meanings struct {
	relations map[string]pdfa.Relation // these three by labelKey
	accepts   map[string]bool
	skips     map[string]bool
	scale     scale
	winners   bool // an answer is the better word itself
}

func parseMeanings(labels string) (meanings, error) {
	m := meanings{relations: map[string]pdfa.Relation{}, accepts: map[string]bool{}, skips: map[string]bool{}}
	if labels == "" {
		return m, nil
	}
	for item := range strings.SplitSeq(labels, ",") {
		if !m.add(item) {
			return m, fmt.Errorf("--labels: cannot use %q: give paper, words, scores, costs or classes, "+
				"or each label once as in 0=left,1=right,0.5=tie,-1=skip or good=accept,bad=reject", item)
		}
	}
	return m, nil
}

func (m *meanings) add(item string) bool {
	at := strings.LastIndexByte(item, '=')
	if strings.HasSuffix(item, "==") { // the meaning is the sign =
		at--
	}
	if at < 0 {
		return m.addKeyword(text.Key(item))
	}
	label, meaning := labelKey(item[:at]), item[at+1:]
	_, related := m.relations[label]
	if _, accepted := m.accepts[label]; related || accepted || m.skips[label] || label == "" {
		return false
	}
	relation, isRelation := ParseRelation(meaning)
	accepted, isLabel := acceptance(meaning)
	switch {
	case isRelation:
		m.relations[label] = relation
	case text.Key(meaning) == "skip":
		m.skips[label] = true
	case isLabel && len(meaning) > 1:
		m.accepts[label] = accepted
	default:
		return false
	}
	return true
}

func (m *meanings) addKeyword(keyword string) bool {
	switch keyword {
	case "paper":
		return m.add("1=left") && m.add("0=tie")
	case "words":
		m.winners = true
		return true
	}
	first := m.scale == byContent
	m.scale = map[string]scale{"scores": scores, "costs": costs, "classes": classes}[keyword]
	return first && m.scale != byContent
}

// forSingleWords reports whether the user spoke of labels, scores or classes.
func (m *meanings) forSingleWords() bool { return m.scale != byContent || len(m.accepts) > 0 }

// skipsCell reports whether the user said to pass over rows with this answer or label.
func (m *meanings) skipsCell(cell string) bool {
	return len(m.skips) > 0 && (m.skips[labelKey(cell)] || m.skips["blank"] && text.Trim(cell) == "")
}

// number reads 1, 1.0 and 1,0 alike.
func number(s string) (float64, bool) {
	if !strings.ContainsAny(s, "0123456789") || strings.ContainsAny(s, "_xX") {
		return 0, false
	}
	value, err := strconv.ParseFloat(plainNumber(s), 64)
	return value, err == nil
}

func plainNumber(s string) string {
	return strings.ReplaceAll(strings.ReplaceAll(text.Trim(s), ",", "."), "−", "-")
}

func labelKey(s string) string {
	if value, ok := number(s); ok {
		return strconv.FormatFloat(value, 'g', -1, 64)
	}
	return strings.ToLower(text.Compose(text.Trim(s)))
}

// acceptance reads a label that says whether a word is accepted.
func acceptance(s string) (accepted, ok bool) {
	switch labelKey(s) {
	case "1", "+", "true", "yes", "accept", "accepted", "accepting", "positive", "pos":
		return true, true
	case "0", "-", "−", "–", "false", "no", "reject", "rejected", "rejecting", "negative", "neg":
		return false, true
	}
	return false, false
}

// isMissing reports whether a cell holds one of the usual marks for no value.
func isMissing(cell string) bool {
	switch strings.ToLower(text.Trim(cell)) {
	case "?", "na", "n/a", "#n/a", "<na>", "nan", "null", "unlabelled", "unlabeled", "skip", "skipped":
		return true
	}
	return false
}
