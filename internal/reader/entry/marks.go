package entry

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/mcpdfa/mcpdfa/internal/base/lazy"
	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/internal/reader/cell"
	"github.com/mcpdfa/mcpdfa/internal/reader/dialect"
	"github.com/mcpdfa/mcpdfa/internal/reader/word"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

func (c *Collector) isScored() bool { return c.scale == cell.Scores || c.scale == cell.Costs }

// addEntries gives the builder the comparisons, labels, scores or classes, whose words must be its own by now.
func (c *Collector) addEntries(b *sample.Builder) error {
	if !c.single {
		b.CompareAll(c.entries)
		return nil
	}
	if err := c.Budget.Spend(len(c.entries) * ratedBytes); err != nil {
		return err
	}
	if c.isScored() {
		names, places, err := c.rankScores()
		if err == nil {
			b.Rate(c.ratings(names, places))
		}
		return err
	}
	signed := !slices.ContainsFunc(c.values, func(v value) bool { return cell.Key(v.meant) != "1" && cell.Key(v.meant) != "-1" })
	accepts := make([]bool, len(c.values))
	for i, v := range c.values {
		accepted, ok := cell.Acceptance(v.meant)
		if c.scale == cell.Classes || !ok && !signed { // where the only other label is 1, -1 is the rejected one
			return c.addClasses(b, v)
		}
		accepts[i] = accepted
	}
	for i, entry := range c.entries {
		b.Label(entry.Left, accepts[c.valueOf[i]], int(entry.Line))
	}
	return nil
}

// ratings returns the entries, given the names of the scores or classes and each value's place among them.
func (c *Collector) ratings(names []string, places []sample.Value) sample.Ratings {
	r := sample.Ratings{Rows: make([]sample.Rating, len(c.entries)), Ordered: c.isScored()}
	for i, entry := range c.entries {
		r.Rows[i] = sample.Rating{Word: entry.Left, Value: places[c.valueOf[i]], Line: entry.Line}
	}
	for _, name := range names {
		r.Values = append(r.Values, strings.Clone(name))
	}
	return r
}

// addClasses reads the marks as classes. If the user did not ask for that, odd is the first mark that is no label,
// for the messages.
func (c *Collector) addClasses(b *sample.Builder, odd value) error {
	if c.scale != cell.Classes {
		if err := c.checkClasses(odd); err != nil {
			return text.AtLine(odd.line, err)
		}
	}
	var names []string
	for _, v := range c.values {
		names = append(names, cell.ClassName(v.meant))
	}
	classes := pdfa.NewAlphabet(names...)
	if twins := word.Twins(classes); twins != "" {
		c.Warn(fmt.Errorf("%s are read as different classes", twins))
	}
	index, places := classes.Index(), make([]sample.Value, len(names))
	for i, name := range names {
		places[i] = sample.Value(index[name])
	}
	r := c.ratings(classes, places)
	if !r.Incomparable() {
		c.Warn(fmt.Errorf("%d classes are too many to make each pair incomparable, so they are kept apart by the order of their names: "+
			"the states are the same, but the order of the ranks means nothing; if they are scores, use Options.Labels=scores", len(classes)))
	}
	b.Rate(r)
	return nil
}

// checkClasses decides about marks that are not all labels. It refuses them if they may be scores or if labels were
// asked for, and warns if a single odd one may be a typing error.
func (c *Collector) checkClasses(odd value) error {
	labels, others := map[bool]bool{}, map[string]bool{}
	for _, v := range c.values {
		number, isNumber := cell.Number(v.meant)
		mayBeScore := number != math.Trunc(number) || c.scale == cell.Unnamed && v == odd
		if isNumber && mayBeScore && !c.Meanings.Labels {
			return cell.ErrScoreOrClass(v.meant)
		}
		if accepted, ok := cell.Acceptance(v.meant); ok {
			labels[accepted] = true
		} else {
			others[v.meant] = true
		}
	}
	switch {
	case c.Meanings.Labels:
		return fmt.Errorf("Options.Labels does not say what %s means", text.Excerpt(odd.meant))
	case c.scale == cell.Unnamed:
		return fmt.Errorf("unknown label %s: a word is accepted (1 or +), rejected (0 or -) or unlabelled (?); for other labels use Options.Labels=classes", text.Excerpt(odd.meant))
	case len(labels) < 2 || len(others) > 1:
	case cell.Key(odd.meant) == "-1":
		return fmt.Errorf("beside 0 and 1, %s may be a class, a score or no label: use Options.Labels=classes, Options.Labels=scores or Options.Labels=-1=skip", odd.meant)
	case !cell.IsNumber(odd.meant):
		c.Warn(text.Errorf(odd.line, "%s is read as a third class; Options.Labels=%s=skip passes over it, and Options.Labels=classes confirms it", text.Excerpt(odd.meant), odd.meant))
	}
	return nil
}

var thousands = lazy.Regexp(`^[-−+]?[1-9]\d{0,2}(?:([.,' \x{a0}\x{202f}’])\d{3})+([.,]\d*)?$`)

// thousandsMark returns what may stand between the thousands of a number, and whether it surely does.
func thousandsMark(s string) (mark string, sure bool) {
	rest := strings.TrimLeft(strings.TrimPrefix(s, "−"), "+-0123456789")
	if len(rest) < len(".000") || len(rest) > len(".000") && cell.IsNumber(s) { // as most are
		return "", false
	}
	match := thousands().FindStringSubmatch(s)
	if match == nil || strings.HasPrefix(match[2], match[1]) {
		return "", false
	}
	return match[1], !cell.IsNumber(s)
}

// decimalMarks reports whether some score shows that decimals follow a point, and whether some shows that they follow a comma.
func (c *Collector) decimalMarks() (point, comma bool) {
	for _, v := range c.values {
		mark, sure := thousandsMark(v.meant)
		point = point || sure && mark == "," || mark != "." && strings.Contains(v.meant, ".")
		comma = comma || sure && mark == "." || mark != "," && strings.Contains(v.meant, ",")
	}
	return point, comma
}

// scores reads the values as numbers. Where one such as 1.250 can be read in two ways, the others decide.
func (c *Collector) scores() ([]cell.Score, error) {
	point, comma := c.decimalMarks()
	semicolons := c.Delimiter == ';' && !c.log.summed
	scores := make([]cell.Score, len(c.values))
	for i, v := range c.values {
		s := v.meant
		switch mark, sure := thousandsMark(s); {
		case sure, mark == "." && comma && !point, mark == "," && point && !comma:
			s = strings.ReplaceAll(s, mark, "")
		case mark == "," && !semicolons && (point || !comma):
			return nil, text.Errorf(v.line, "the comma in %s may mark decimals or thousands: write the score with a point or with neither", text.Excerpt(s))
		case mark == "." && semicolons && !point:
			c.warnOnce(v.line, "the point in %s is taken for decimals, though it may mark thousands", text.Excerpt(s))
		}
		var ok bool
		scores[i], ok = cell.ParseScore(s)
		if !ok {
			return nil, text.Errorf(v.line, "the score %s is not a number; a map such as Options.Labels='good=4,poor=1' gives it one, "+
				"and Options.Labels=classes reads the column as classes", text.Excerpt(v.meant))
		}
	}
	return scores, nil
}

// rankScores returns the distinct scores from the best down, and each value's place among them.
func (c *Collector) rankScores() (names []string, places []sample.Value, err error) {
	scores, err := c.scores()
	if err != nil || len(scores) == 0 {
		return nil, nil, err
	}
	order := make([]int, len(scores))
	for i := range order {
		order[i] = i
	}
	direction := 1
	if c.scale == cell.Scores {
		direction = -1
	}
	slices.SortFunc(order, func(i, j int) int { return cmp.Or(direction*scores[i].Compare(scores[j]), i-j) })
	largest := max(math.Abs(scores[order[0]].Value), math.Abs(scores[order[len(order)-1]].Value))
	places = make([]sample.Value, len(scores))
	for n, i := range order {
		if previous := scores[order[max(n-1, 0)]]; n == 0 || previous.Compare(scores[i]) != 0 {
			names = append(names, scores[i].Text)
			if n > 0 && differByRounding(previous, scores[i], largest) {
				c.warnOnce(c.values[i].line, "the scores %s and %s differ only by rounding, but are read as different: round them if they are meant to tie", previous.Text, scores[i].Text)
			}
		}
		places[i] = sample.Value(len(names) - 1)
	}
	return names, places, nil
}

// differByRounding reports whether two scores are as close as sums of floats that should be equal. Beside 0 the largest score sets the scale.
func differByRounding(a, b cell.Score, largest float64) bool {
	const tolerance = 1e-13 // some hundred units in the last place
	if a.Value != 0 && b.Value != 0 {
		largest = math.Abs(a.Value)
	}
	return math.Abs(a.Value-b.Value) < tolerance*largest && !math.IsInf(largest, 0) && strings.ContainsAny(a.Text+b.Text, ".eE")
}

// compareWithinQuestions replaces scored words by comparisons: each with the next best in its question.
func (c *Collector) compareWithinQuestions() error {
	if !c.single || !c.Has(dialect.Question) {
		return nil
	}
	c.scale = max(c.scale, cell.Scores)
	_, places, err := c.rankScores()
	if err != nil {
		return err
	}
	members := map[string][]int{}
	for i, v := range c.valueOf {
		members[c.values[v].question] = append(members[c.values[v].question], i)
	}
	words, valueOf := c.entries, c.valueOf
	byPlace := func(i, j int) int { return cmp.Compare(places[valueOf[i]], places[valueOf[j]]) }
	c.entries, c.valueOf, c.single = nil, nil, false
	for _, ranking := range slices.SortedFunc(maps.Values(members), slices.Compare) {
		if first := ranking[0]; len(ranking) == 1 {
			c.warnOnce(int(words[first].Line), "the question %s has only one word, which is compared with nothing", text.Excerpt(c.values[valueOf[first]].question))
		}
		slices.SortStableFunc(ranking, byPlace)
		for n, i := range ranking[1:] {
			entry := sample.Comparison{Left: words[ranking[n]].Left, Right: words[i].Left, Relation: pdfa.Better, Line: words[i].Line}
			if byPlace(ranking[n], i) == 0 {
				entry.Relation = pdfa.Indifferent
			}
			c.entries = append(c.entries, entry)
			c.valueOf = append(c.valueOf, valueOf[i])
		}
	}
	return c.Budget.Spend(len(words) * ratedBytes)
}
