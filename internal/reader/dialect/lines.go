package dialect

import (
	"cmp"
	"errors"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/mcpdfa/mcpdfa/internal/base/lazy"
	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/internal/reader/cell"
	"github.com/mcpdfa/mcpdfa/internal/reader/rows"
	"github.com/mcpdfa/mcpdfa/internal/reader/word"
)

// sniffAbbadingo decides whether / and : start FlexFringe's attributes, which are cut off, or belong to the symbols.
// It looks at every row, since one late symbol can change that.
func (g *glance) sniffAbbadingo() error {
	if g.Meanings.Of("-1") == "" && g.Meanings.Scale == cell.ByContent {
		g.Meanings.Map["-1"] = "skip"
	}
	if len(g.lines) > 1 && g.statesLengths(0) && !g.statesLengths(1) {
		return text.Errorf(g.numbers[1], "the rows have no labels: each is a length and symbols, as in PAutomaC's files, but learning needs rejected words too")
	}
	header, _ := rows.ParseCounts(cmp.Or(g.lines...))
	g.Attributes = header.Attributes && g.Symbols != word.Names
	marked := strings.Contains(g.Content, "/") || strings.Contains(g.Content, ":")
	if !marked || header.Attributes || g.Symbols == word.Names || g.Separator != "" {
		return nil
	}
	whole, cut := map[string]bool{}, map[string]bool{}
	var firstCut error
	hasPaths := false
	_ = g.While(func(r *rows.Row) bool { // a fault is reported when the rows are read
		for _, name := range word.AppendFields(nil, r.Cells[0]) {
			short := rows.WithoutAttributes(name)
			whole[name], cut[short] = true, true
			hasPaths = hasPaths || name[0] == '/'
			if firstCut == nil && short != name {
				firstCut = text.Errorf(r.Line, "symbols are cut at / and :, as FlexFringe cuts them, so %s is read as %s; Options.Symbols=words keeps them whole",
					text.Excerpt(name), text.Excerpt(short))
			}
		}
		return len(whole) <= word.MaxSymbols
	})
	cuttingMerges := uint64(len(whole)) <= header.Symbols && len(cut) < len(whole) // symbols that the header has room for
	if firstCut != nil && !hasPaths && !cuttingMerges {
		g.Attributes = true
		g.Warnings = append(g.Warnings, firstCut)
	}
	return nil
}

// checkPref looks for other kinds of file in which every line happens to be a valid comparison: source code, whose
// only sign is =, and tables with the sign last or with a further column.
func (g *glance) checkPref() error {
	if g.wanted == rows.Pref {
		return nil
	}
	head, err := g.Head(headRows)
	if errors.Is(err, rows.ErrNoRelation) && len(head) == 0 {
		return errors.Join(err, errors.New("the formats that are read are "+rows.Formats+"; lists of words need the headings positive: and negative: above them"))
	}
	if _, statesAlphabet := rows.AlphabetLine(cmp.Or(g.lines...)); statesAlphabet || len(head) == 0 {
		return nil
	}
	if g.While(func(r *rows.Row) bool { return g.Cell(r, Answer)[0] == '=' }) == nil {
		if i := slices.IndexFunc(g.lines, isAssignment); i >= 0 {
			return text.Errorf(g.numbers[i], "%s looks like source code, and is no sample: write the words as JSON, such as "+
				`{"positive": [...], "negative": [...]}; if it is a tie, write ~ for =`, text.Excerpt(g.lines[i]))
		}
		g.warnf(head[0].Line, "every line has =, and is read as a tie between two words; Options.Format=pref confirms it")
	}
	if len(head) > 1 && g.While(func(r *rows.Row) bool { return g.Cell(r, Right) == "" && word.HasSpace(g.Cell(r, Left)) }) == nil {
		g.warnf(head[0].Line, "every line ends with its sign, so the right word is always ε; if these are columns, put commas or tabs between them")
	}
	return cmp.Or(g.checkMargin(head, Left, leftMargin), g.checkMargin(head, Right, rightMargin))
}

// isAssignment reports whether a name on the left is given a literal or a call.
func isAssignment(line string) bool {
	line, _, _ = strings.Cut(line, "#")
	sides := append(strings.Split(strings.ReplaceAll(line, "==", "="), "="), "")
	left, right := text.Trim(sides[0]), text.Trim(sides[1])
	isName := strings.ContainsFunc(left, unicode.IsLetter) && !strings.ContainsAny(left, `({"'`) && left[0] != '['
	return isName && (strings.ContainsAny(right, `[({"'`) || cell.IsNumber(strings.TrimSuffix(right, ";")) && !endsInDigit(left))
}

// A margin is a field at the start or end of a line that has a digit or is a bullet, with the gap between it and the word.
var (
	leftMargin  = lazy.Regexp(`^(?:[^\s,;]*\d[^\s,;]*|[-*•])[\s,;]+`)
	rightMargin = lazy.Regexp(`[\s,;]+[^\s,;]*\d[^\s,;]*$`)
	digits      = lazy.Regexp(`\d+`)
)

// checkMargin looks for an id before every comparison, or a count after it, which would be read as a symbol. Such a
// field gives itself away by counting the lines, or by a shape that no other symbol has. It is an error if a
// delimiter sets it apart, and else a warning.
func (d *Dialect) checkMargin(head []rows.Row, side Role, pattern func() *regexp.Regexp) error {
	const gaps = " \t,;"
	var margins, shapes []string
	rest := d.cells(head, Left+Right-side)
	for _, w := range d.cells(head, side) {
		if top, _ := word.Outline(w); len(w) > text.Long || !strings.ContainsAny(top, gaps) || !pattern().MatchString(w) {
			return nil
		}
		margin := strings.Trim(pattern().FindString(w), gaps)
		margins = append(margins, margin)
		shapes = append(shapes, digits().ReplaceAllString(margin, "0"))
		rest = append(rest, pattern().ReplaceAllString(w, ""))
	}
	others := strings.Join(rest, " ")
	names := strings.FieldsFunc(digits().ReplaceAllString(others[:min(len(others), text.Long)], "0"), func(r rune) bool { return strings.ContainsRune(gaps, r) })
	alike := slices.ContainsFunc(names, func(name string) bool { return slices.Contains(shapes, name) })
	switch {
	case d.Options != word.Options{}, len(head) < 2, len(distinct(shapes)) > 2, alike && (len(head) < 4 || !counts(margins)):
	case strings.ContainsAny(pattern().FindString(d.Cell(&head[0], side)), "\t,;"):
		return text.Errorf(head[0].Line, "%s looks like a column beside the comparison: give the words and the relation a column each and use Options.Columns, "+
			"or use Options.Format=pref if it is a symbol", text.Excerpt(margins[0]))
	default:
		d.warnf(head[0].Line, "%s is read as a symbol, though each line has such a mark and it stands nowhere else; Options.Symbols=words confirms it", text.Excerpt(margins[0]))
	}
	return nil
}
