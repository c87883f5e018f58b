package format

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/mcpdfa/mcpdfa/internal/base/lazy"
	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// A scale says what the marks of single words are.
type scale int

const (
	byContent scale = iota // labels if they say accepted or rejected, and else classes
	unnamed                // labels, or nothing: no header says what else they might be
	classes
	scores // more is better
	costs  // less is better
)

// marks gathers the labels, scores or classes of single words. Until the end
// a Value in it is an index into texts.
type marks struct {
	scale scale
	rows  []sample.Rating
	texts []markText
	index map[string]sample.Value
}

type markText struct {
	text string
	line int // where it first stands
}

const noMark sample.Value = -1

// mark records a word's label, score or class, and reports whether it has one.
func (c *collector) mark(w sample.WordID, cell string, line int) bool {
	m := &c.marks
	value, ok := m.index[cell]
	if !ok {
		value = noMark
		if name := text.Compose(text.Trim(cell)); name != "" && !isMissing(name) && !c.meanings.skipsCell(name) {
			value, m.texts = sample.Value(len(m.texts)), append(m.texts, markText{name, line})
		}
		m.index[cell] = value
		c.spend(markBytes + len(cell))
	}
	if value == noMark {
		c.passOver(line)
		return false
	}
	m.rows = append(grown(c, m.rows), sample.Rating{Word: w, Value: value, Line: int32(line)})
	return true
}

// addMarks gives the builder the marks, whose words must be its own by now.
func (c *collector) addMarks(b *sample.Builder) error {
	m := &c.marks
	kind := cmp.Or(c.meanings.scale, m.scale)
	if err := c.budget.Spend(len(m.rows) * ratedBytes); err != nil {
		return err
	}
	if kind == scores || kind == costs {
		return c.addScores(b, kind)
	}
	if kind != classes {
		accepts, odd := c.acceptances()
		if odd == nil {
			for _, row := range m.rows {
				b.Label(row.Word, accepts[row.Value], int(row.Line))
			}
			return nil
		}
		if err := c.mayBeClasses(*odd); err != nil {
			return err
		}
	}
	c.addClasses(b)
	return nil
}

// acceptances reads the marks as labels, or returns the first that is none.
// Where the only other label is 1, -1 is the rejected one.
func (c *collector) acceptances() ([]bool, *markText) {
	texts := c.marks.texts
	signed := !slices.ContainsFunc(texts, func(t markText) bool { return labelKey(t.text) != "1" && labelKey(t.text) != "-1" })
	accepts := make([]bool, len(texts))
	for i, t := range texts {
		var ok bool
		if accepts[i], ok = c.meanings.accepts[labelKey(t.text)]; !ok {
			if accepts[i], ok = acceptance(t.text); !ok && !signed {
				return nil, &t
			}
		}
	}
	return accepts, nil
}

// mayBeClasses refuses marks that are not all labels, unless classes are what they must be.
func (c *collector) mayBeClasses(odd markText) error {
	_, numeric := number(odd.text)
	switch {
	case len(c.meanings.accepts) > 0:
		return text.Errorf(odd.line, "--labels does not say what %s means", text.Excerpt(odd.text))
	case c.marks.scale == unnamed && numeric:
		return errScoreOrClass(odd)
	case c.marks.scale == unnamed:
		return text.Errorf(odd.line, "unknown label %s: a word is accepted (1 or +), rejected (0 or -) or unlabelled (?); for other labels pass --labels classes", text.Excerpt(odd.text))
	}
	labels, others := map[bool]bool{}, 0
	for _, t := range c.marks.texts {
		if value, ok := number(t.text); ok && value != math.Trunc(value) {
			return errScoreOrClass(t)
		}
		if accepted, ok := acceptance(t.text); ok {
			labels[accepted] = true
		} else {
			others++
		}
	}
	switch {
	case len(labels) < 2 || others > 1:
	case labelKey(odd.text) == "-1":
		return text.Errorf(odd.line, "beside 0 and 1, -1 may be a class, a score or no label: pass --labels classes, --labels scores or --labels -1=skip")
	case !numeric:
		c.Warn(text.Errorf(odd.line, "%s is read as a third class; --labels %s=skip passes over it, and --labels classes confirms it", text.Excerpt(odd.text), odd.text))
	}
	return nil
}

func errScoreOrClass(t markText) error {
	return text.Errorf(t.line, "numbers such as %s may be scores or classes: pass --labels scores, costs or classes, or name the column score", text.Excerpt(t.text))
}

var (
	wholeFloat = lazy.Regexp(`^(-?\d+)[.,]0$`)
	thousands  = lazy.Regexp(`^[-−+]?[1-9]\d{0,2},\d{3}$`)
)

func (c *collector) addClasses(b *sample.Builder) {
	names := make([]string, len(c.marks.texts))
	for i, t := range c.marks.texts {
		names[i] = wholeFloat().ReplaceAllString(t.text, "$1") // as data frames print a column with gaps
		if name, err := strconv.Unquote(t.text); err == nil && t.text[0] == '"' {
			names[i] = name
		}
	}
	values := pdfa.NewAlphabet(names...)
	if twins, ok := findTwins(values); ok {
		c.Warn(fmt.Errorf("%s are read as different classes", twins))
	}
	index := values.Index()
	r := c.ratings(values, func(v sample.Value) int { return int(index[names[v]]) })
	if !r.Incomparable() {
		c.Warn(fmt.Errorf("%d classes are too many to make each pair incomparable, so they are kept apart by the order of their names: "+
			"the states are the same, but the order of the ranks means nothing; if they are scores, pass --labels scores", len(values)))
	}
	b.Rate(r)
}

func (c *collector) addScores(b *sample.Builder, kind scale) error {
	texts := c.marks.texts
	losses := make([]float64, len(texts))
	for i, t := range texts {
		value, ok := score(t.text)
		switch {
		case !ok:
			return text.Errorf(t.line, "the score %s is not a number; --labels classes reads the column as classes", text.Excerpt(t.text))
		case thousands().MatchString(t.text) && c.delimiter != ';':
			return text.Errorf(t.line, "the comma in %s may mark decimals or thousands: write the score with a point or with neither", text.Excerpt(t.text))
		case kind == scores:
			value = -value
		}
		losses[i] = value
	}
	distinct := slices.Compact(slices.Sorted(slices.Values(losses)))
	place := func(v sample.Value) int {
		i, _ := slices.BinarySearch(distinct, losses[v])
		return i
	}
	names := make([]string, len(distinct))
	for v, t := range slices.Backward(texts) {
		names[place(sample.Value(v))] = plainNumber(t.text)
	}
	r := c.ratings(names, place)
	r.Ordered = true
	b.Rate(r)
	return nil
}

// score reads a number, a percentage or an infinity.
func score(s string) (float64, bool) {
	switch strings.ToLower(plainNumber(s)) {
	case "inf", "+inf", "infinity":
		return math.Inf(1), true
	case "-inf", "-infinity":
		return math.Inf(-1), true
	}
	if percent, ok := strings.CutSuffix(s, "%"); ok {
		value, ok := number(percent)
		return value / 100, ok
	}
	return number(s)
}

// ratings returns the rows with each text's place among the values.
func (c *collector) ratings(values []string, place func(sample.Value) int) sample.Ratings {
	for i, row := range c.marks.rows {
		c.marks.rows[i].Value = sample.Value(place(row.Value))
	}
	for i, name := range values {
		values[i] = strings.Clone(name)
	}
	return sample.Ratings{Rows: c.marks.rows, Values: values}
}
