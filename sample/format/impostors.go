package format

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/mcpdfa/mcpdfa/internal/base/lazy"
	"github.com/mcpdfa/mcpdfa/internal/base/text"
)

// doubtPref looks for other kinds of file whose every line happens to be a
// comparison: source code, which has only =, and tables with the sign last.
func (c *collector) doubtPref(content string) error {
	if c.Format == Pref || len(c.declared) > 0 || len(c.comparisons) == 0 {
		return nil
	}
	if err := c.doubtMargins(); err != nil {
		return err
	}
	assignments, signLast := true, len(c.comparisons) > 1
	var code error
	for number, line := range text.Lines(content) {
		words, _, _ := c.splitChain(line, nil, nil)
		assignments = assignments && line[c.nextSign(line, 0)] == '='
		signLast = signLast && words[1] == "" && hasSpace(words[0])
		if !assignments && !signLast {
			return nil
		}
		if code == nil && isAssignment(words[0], words[1]) {
			code = text.Errorf(number, "%s looks like source code, and is no sample: write the words as JSON, such as "+
				`{"positive": [...], "negative": [...]}, or pass --input-format pref if it is a tie`, text.Excerpt(line))
		}
	}
	switch line := int(c.comparisons[0].Line); {
	case assignments && code != nil:
		return code
	case assignments:
		c.Warn(text.Errorf(line, "every line has =, and is read as a tie between two words; --input-format pref confirms it"))
	default:
		c.Warn(text.Errorf(line, "every line ends with its sign, so the right word is always ε; if these are columns, put commas or tabs between them"))
	}
	return nil
}

// isAssignment reports whether a name on the left is given a literal or a call.
func isAssignment(left, right string) bool {
	return strings.ContainsFunc(left, unicode.IsLetter) && !strings.ContainsAny(left, "({"+quotes) && left[0] != '[' &&
		(strings.ContainsAny(right, openers+quotes) || isNumber(strings.TrimSuffix(right, ";")) && !isDigits(left[len(left)-1:]))
}

// A margin is a field with a digit, or a bullet, before or after a comparison.
var (
	leftMargin  = lazy.Regexp(`^(?P<margin>[^\s,;]*\d[^\s,;]*|[-*•])(?P<gap>[\s,;]+)(?P<word>.*)$`)
	rightMargin = lazy.Regexp(`^(?P<word>.*?)(?P<gap>[\s,;]+)(?P<margin>[^\s,;]*\d[^\s,;]*)$`)
	digits      = lazy.Regexp(`\d+`)
)

// doubtMargins looks for an id before every comparison, or a count after it,
// which would become a symbol. With a table's delimiter it is an error.
func (c *collector) doubtMargins() error {
	if c.Separator != "" || c.Symbols != "" {
		return nil
	}
	var lefts, rights []string
	for _, e := range c.comparisons[:min(len(c.comparisons), surveyRows)] {
		left, right := c.spellings[e.Left].text, c.spellings[e.Right].text
		if len(left)+len(right) > surveyBytes {
			return nil
		}
		lefts, rights = append(lefts, left), append(rights, right)
	}
	margin, gap := marginOf(leftMargin, lefts, rights)
	if margin == "" {
		margin, gap = marginOf(rightMargin, rights, lefts)
	}
	line := int(c.comparisons[0].Line)
	if strings.ContainsAny(gap, ",;\t") {
		return text.Errorf(line, "%s looks like a column beside the comparison: give the words and the relation a column each and pass --columns, "+
			"or pass --input-format pref if it is a symbol", text.Excerpt(margin))
	} else if margin != "" {
		c.doubt(line, "%s is read as a symbol, though each line has such a mark and it stands nowhere else; --symbols words confirms it", text.Excerpt(margin))
	}
	return nil
}

// marginOf returns the first word's margin and the gap beside it, if all the words
// have margins, and these count the lines or are unlike every other symbol.
func marginOf(compile func() *regexp.Regexp, words, others []string) (margin, gap string) {
	var margins []string
	shapes, rest := map[string]bool{}, slices.Clone(others)
	for _, word := range slices.Backward(words) {
		if top, _ := outline(word); !strings.ContainsAny(top, " \t,;") { // not inside a list
			return "", ""
		}
		pattern := compile()
		match := pattern.FindStringSubmatch(word)
		if match == nil {
			return "", ""
		}
		margin, gap = match[pattern.SubexpIndex("margin")], match[pattern.SubexpIndex("gap")]
		margins, rest = append(margins, margin), append(rest, match[pattern.SubexpIndex("word")])
		shapes[digits().ReplaceAllString(margin, "0")] = true
	}
	slices.Reverse(margins)
	names := strings.FieldsFunc(strings.Join(rest, " "), func(r rune) bool { return r == ',' || r == ';' || text.IsSpace(r) })
	alike := slices.ContainsFunc(names, func(name string) bool { return shapes[digits().ReplaceAllString(name, "0")] })
	if len(words) < 2 || len(shapes) > 2 || alike && (len(words) < 4 || !counts(margins)) {
		return "", ""
	}
	return margin, gap
}

// counts reports whether there are several cells, and each is one more than the last.
func counts(cells []string) bool {
	start, _ := strconv.Atoi(cells[0])
	for i, cell := range cells {
		if cell != strconv.Itoa(start+i) {
			return false
		}
	}
	return len(cells) > 2
}
