package cell

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
)

// A Scale says how the marks of single words are read. A mark is a label, a score or a class.
type Scale int

// The scales.
const (
	ByContent Scale = iota // labels if they say accepted or rejected, and else classes
	Unnamed                // labels, or nothing: no header says what else they might be
	Classes
	Scores // more is better
	Costs  // less is better
)

// Meanings are what the user says about answers or marks.
type Meanings struct {
	Map       map[string]string // what each stands for, by its Key
	Relations bool              // the map gives relations
	Labels    bool              // it says what is accepted
	Winners   bool              // an answer is the better word itself
	Sum       bool              // in a log, a word's score is the sum of its rows'
	Scale     Scale
}

// ParseMeanings reads a list of keywords and of items such as 0=left.
func ParseMeanings(list string) (Meanings, error) {
	m := Meanings{Map: map[string]string{}}
	for item := range strings.SplitSeq(list, ",") {
		if list != "" && !m.add(item) {
			return m, fmt.Errorf("Options.Labels: cannot use %q: give paper, words, scores, costs, classes or sum, "+
				"or each label once as in 0=left,1=right,0.5=tie,-1=skip or good=accept,bad=reject or good=4,poor=1", item)
		}
	}
	return m, nil
}

func (m *Meanings) add(item string) bool {
	at := strings.LastIndexByte(strings.TrimSuffix(item, "="), '=') // a last = is the sign
	if at < 0 {
		return m.addKeyword(text.Key(item))
	}
	label, meaning := Key(item[:at]), text.Trim(item[at+1:])
	if label == "" || m.Map[label] != "" {
		return false
	}
	m.Map[label] = meaning
	switch {
	case IsRelation(meaning):
		m.Relations = true
	case IsNumber(meaning):
		m.Scale = cmp.Or(m.Scale, Scores)
	case IsLabel(meaning):
		m.Labels = true
	default:
		return strings.EqualFold(meaning, "skip")
	}
	return true
}

func (m *Meanings) addKeyword(keyword string) bool {
	switch keyword {
	case "paper":
		return m.add("1=left") && m.add("0=tie")
	case "words":
		m.Winners = true
	case "sum":
		m.Sum = true
	default:
		m.Scale = map[string]Scale{"scores": Scores, "costs": Costs, "classes": Classes}[keyword]
		return m.Scale != ByContent
	}
	return true
}

// Of returns what the user says that a cell stands for, or nothing.
func (m *Meanings) Of(s string) string {
	if len(m.Map) == 0 {
		return ""
	}
	return m.Map[cmp.Or(Key(s), "blank")]
}

// ForSingleWords reports whether the user spoke of labels, scores or classes.
func (m *Meanings) ForSingleWords() bool { return m.Scale != ByContent || m.Labels || m.Sum }
