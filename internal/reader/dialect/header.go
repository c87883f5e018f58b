package dialect

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/internal/reader/cell"
	"github.com/mcpdfa/mcpdfa/internal/reader/rows"
	"github.com/mcpdfa/mcpdfa/internal/reader/word"
)

// A header is a row of names, with the first rows below it. The names give the roles, and the rows decide where the
// names leave a choice.
type header struct {
	*Dialect
	names, keys []string
	below       []rows.Row
	warnedOf    []int   // columns that need no second warning
	longLog     *log    // see longerLog
	knownPairs  [][]int // see namedPairs
}

func (d *Dialect) header(names []string, below []rows.Row) *header {
	h := &header{Dialect: d, names: names, below: below}
	for _, name := range names {
		if role, _, ok := strings.Cut(name, ":"); ok && cell.Names("id symb type").Has(role) { // as FlexFringe names them
			name = role
		}
		key := keyOf(name)
		if d.earlier {
			key = earlierKey(key)
		}
		h.keys = append(h.keys, key)
	}
	return h
}

// keyOf returns the form in which names are compared. It is text.Key, but keeps a final prime, so that w' differs
// from w.
func keyOf(name string) string {
	if strings.TrimRight(name, "'′’") != name {
		return text.Key(name) + "'"
	}
	return text.Key(name)
}

// assign gives the columns their roles. It reports false if the names make up no entry, and so are no header.
func (h *header) assign() (Layout, bool, error) {
	l, ok := h.choice.place(func(name string) int {
		return slices.IndexFunc(h.names, func(s string) bool { return keyOf(s) == keyOf(name) })
	})
	l.Names = h.names
	var err error
	switch {
	case !ok:
	case h.choice.open:
		l, err = h.interpret(l)
	case !h.isComplete(l):
		l, ok = h.usual(l)
	}
	if !ok || err != nil {
		return l, false, err
	}
	unused := map[string]bool{}
	for _, column := range l.unused() {
		unused[keyOf(h.names[column])] = true
	}
	for _, column := range slices.Concat(l.Columns[:Time]...) {
		if unused[keyOf(h.names[column])] {
			return l, false, fmt.Errorf("two columns are called %s: pick by number with Options.Columns", text.Excerpt(h.keys[column]))
		}
	}
	return h.withDetails(l), true, nil
}

// isComplete reports whether the roles are exactly those of one kind of entry.
func (d *Dialect) isComplete(l Layout) bool {
	if d.ListsRuns {
		return l.is(ID, Word) || l.is(ID, Event)
	}
	return l.is(Left, Right) || l.is(Left, Right, Answer) || l.is(Word, Mark) || l.is(ID, Event, Mark) || l.is(Accepted, Rejected)
}

// find returns the columns that have one of the names and no role yet, in the order of the names.
func (h *header) find(l Layout, names cell.Names) (columns []int) {
	for name := range strings.FieldsSeq(string(names)) {
		if i := slices.Index(h.keys, name); i >= 0 && !l.uses(i) {
			columns = append(columns, i)
		}
	}
	return columns
}

// take gives a role to the first column that find returns.
func (h *header) take(l Layout, r Role, names cell.Names) Layout {
	columns := h.find(l, names)
	return l.with(r, columns[:min(len(columns), 1)]...)
}

// usual completes a layout by known names. The first kind of table that they complete is taken; see step 4 in the
// package comment.
func (h *header) usual(given Layout) (Layout, bool) {
	if l, ok := h.propositionLog(given); ok {
		return l, true
	}
	sides, ranked := h.pair(given, Left, cell.SidePairs, cell.PairStems), h.pair(given, Left, cell.RankedPairs, cell.PairStems)
	log := h.take(h.take(given, ID, cell.IDColumns), Event, cell.EventColumns)
	if h.ListsRuns {
		l := h.take(h.take(given, ID, cell.IDColumns), Word, cell.WordColumns+" "+cell.MoreWordColumns)
		if log.Has(Event) && (!l.Has(Word) || repeats(log.cells(h.below, ID))) {
			l = log
		}
		return l, h.isComplete(l)
	}
	if !h.earlier && log.Has(Event) && log.Has(ID) && keyOf(sides.Name(Left)) == "x" { // these are coordinates
		sides = given
	}
	words := h.find(given, cell.WordColumns)
	if len(words) > 0 && (len(h.find(given, "word string")) > 0 || !repeats(rows.Column(h.below, words[0])) || h.wereWords(words[0])) && !given.Has(Event) {
		log = Layout{}
	}
	for _, l := range []Layout{
		h.answered(sides, cell.AnswerColumns),
		h.take(ranked, Answer, "relation"),
		h.answered(sides, cell.WinnerColumns),
		h.marked(log),
		h.marked(given.with(Word, h.wordColumn(given)...)),
		h.pair(given, Accepted, cell.ListPairs, cell.ListStems),
	} {
		if h.isComplete(l) {
			return l, true
		}
	}
	for _, l := range []Layout{h.answered(sides, cell.LikertColumns), h.answered(sides, "")} {
		if h.isComplete(l) && !h.earlier {
			return l, true
		}
	}
	return given, false
}

// pairs returns the columns that are named by one of the pairs, alone or with a stem, as in left_word or word1.
func (h *header) pairs(pairs, stems cell.Names) (found [][]int) {
	for _, pair := range pairs.All() {
		l, r, _ := strings.Cut(pair, "/")
		if !slices.ContainsFunc(h.keys, func(key string) bool { return strings.HasPrefix(key, r) || strings.HasSuffix(key, r) }) {
			continue
		}
		for _, stem := range append([]string{""}, stems.All()...) {
			for _, names := range [2][2]string{{stem + l, stem + r}, {l + stem, r + stem}} {
				left, right := slices.Index(h.keys, names[0]), slices.Index(h.keys, names[1])
				if left >= 0 && right >= 0 && !cell.IsDigits(names[0]) {
					found = append(found, []int{left, right})
				}
			}
		}
	}
	return found
}

// namedPairs returns all columns that are named as two words are.
func (h *header) namedPairs() [][]int {
	if h.knownPairs == nil {
		h.knownPairs = append([][]int{}, h.pairs(cell.SidePairs+" "+cell.RankedPairs, cell.PairStems)...)
	}
	return h.knownPairs
}

// pair gives two roles in a row, such as Left and Right, to the best pair of columns that pairs finds.
func (h *header) pair(l Layout, r Role, pairs, stems cell.Names) Layout {
	if h.earlier && r == Left {
		stems = earlierPairStems
	}
	if h.ByID {
		stems += " id runid traceid trajectoryid episodeid"
	}
	if columns := h.preferWords(h.pairs(pairs, stems)); columns != nil {
		return l.with(r, columns[0]).with(r+1, columns[1])
	}
	return l
}

func (h *header) wordColumn(l Layout) []int {
	names := cell.WordColumns + " " + cell.MoreWordColumns
	if h.ByID {
		names += " " + cell.IDColumns
	}
	return h.preferWords(slices.Collect(slices.Chunk(h.find(l, names), 1)))
}

// preferWords chooses among columns that are all named like words. It takes the first whose cells do not look like
// ids, or do if words are given by id. If none fits, it takes the first.
func (h *header) preferWords(candidates [][]int) []int {
	if len(candidates) < 2 || h.earlier {
		return slices.Concat(candidates[:min(len(candidates), 1)]...)
	}
	for _, columns := range candidates {
		var cells []string
		for _, column := range columns {
			cells = append(cells, rows.Column(h.below, column)...)
		}
		if word.LookLikeIDs(distinct(cells)) == h.ByID {
			return columns
		}
	}
	return candidates[0]
}

// answered adds the answers to a layout of two words: the first column with one of the names, and any further ones.
// It returns an empty layout if there are none.
func (h *header) answered(sides Layout, names cell.Names) Layout {
	l := h.take(sides, Answer, names)
	if !l.Has(Left) || !l.Has(Answer) && (names != "" || slices.ContainsFunc(h.names, cell.IsSign)) {
		return Layout{}
	}
	if !sides.Has(Answer) && !h.earlier {
		l.Columns[Answer] = slices.Concat(l.Columns[Answer], h.furtherAnswers(l))
	}
	if !l.Has(Answer) {
		return Layout{}
	}
	return l
}

// furtherAnswers returns the columns that are numbered like the column of answers, as choice.1 is like choice. If there
// is no such column, it returns all that hold answers or are named like rater1, since each rater then has a column.
func (h *header) furtherAnswers(l Layout) (columns []int) {
	first := keyOf(l.Name(Answer))
	for _, i := range l.unused() {
		name, key := h.names[i], h.keys[i]
		stem := strings.TrimRight(key, "0123456789")
		isRepeat := stem == first && (key == first || strings.Contains(name, ".")) // pandas adds .1 to a repeated name
		isNumberedRater := !l.Has(Answer) && stem != key && (cell.RaterColumns + " " + cell.AnswerColumns).Has(stem)
		// The first row of a table without a header must not pass for names.
		isName := len(name) > 1 && strings.ContainsFunc(name, unicode.IsLetter) && !h.isAnswer(l, name) && !strings.ContainsAny(name, ";\t")
		mayBelong := isName && (!l.Has(Answer) || stem == first)
		if isRepeat || isNumberedRater || mayBelong && h.holdsAnswers(l, rows.Column(h.below, i)) {
			columns = append(columns, i)
		}
	}
	return columns
}

// isAnswer reports whether a cell is an answer in words or signs, or says that none was given.
func (d *Dialect) isAnswer(l Layout, s string) bool {
	_, isSide := l.Side(s)
	return isSide || cell.IsRelation(s) || cell.IsNoAnswer(s) || d.Meanings.Of(s) != ""
}

// holdsAnswers reports whether at least half of the first filled cells are answers. It asks no more, so that a typing
// error gets its own message and does not hide the column.
func (d *Dialect) holdsAnswers(l Layout, cells []string) bool {
	cells = slices.DeleteFunc(slices.Clone(cells), func(s string) bool { return s == "" })
	cells = slices.DeleteFunc(cells[:min(len(cells), headRows)], cell.IsNoAnswer)
	said := len(cells)
	others := slices.DeleteFunc(cells, func(s string) bool { return d.isAnswer(l, s) })
	return said > 0 && 2*len(others) <= said
}

// marked gives a layout its column of labels, scores or classes.
func (h *header) marked(l Layout) Layout {
	for _, kind := range []struct {
		names cell.Names
		scale cell.Scale
	}{
		{cell.LabelColumns, cell.ByContent}, {cell.ScoreColumns, cell.Scores}, {cell.CostColumns, cell.Costs},
		{cell.ClassColumns, cell.Classes}, {cell.MoreMarkColumns, cell.ByContent}, {cell.RankColumns, cell.Costs},
	} {
		if !l.Has(Mark) {
			l = h.take(l, Mark, kind.names)
			l.Scale = kind.scale
		}
	}
	return l
}

// withDetails adds the optional roles, such as the weight and the rater.
func (h *header) withDetails(l Layout) Layout {
	switch {
	case l.Has(Proposition) && !h.Named(Proposition): // propositionLog has done this
		return l
	case l.IsLog():
		return h.withLogDetails(h.withAssumed(l))
	case l.Has(Left) && !l.Has(Answer) && !h.earlier:
		l = h.take(h.take(l, Tie, cell.TieColumns), Outcome, cell.OutcomeColumns)
	case l.Has(Left):
		l = h.take(l, Tie, cell.TieColumns)
	}
	if !l.Has(ID) && !l.Has(Accepted) {
		l = h.take(l, Prefix, cell.PrefixColumns)
	}
	return h.withCommonDetails(l)
}

func (h *header) withLogDetails(l Layout) Layout {
	if h.earlier {
		return h.withCommonDetails(h.earlierTime(l))
	}
	if !h.Named(ID) && !h.ListsRuns {
		l.Columns[ID] = append(h.find(l, cell.SeedColumns), l.Columns[ID]...)
	}
	l = h.take(l, Time, cell.TimeColumns)
	if days := h.find(l, cell.DayColumns); days != nil && slices.ContainsFunc(l.cells(h.below, Time), lacksDate) {
		l.Columns[Time] = append(days[:1], l.Columns[Time]...)
	}
	return h.withCommonDetails(l)
}

func (h *header) withCommonDetails(l Layout) Layout {
	return h.take(h.take(h.take(l, Weight, cell.WeightColumns), Rater, cell.RaterColumns), Alphabet, "alphabet")
}

func isTimeOfDay(s string) bool {
	t, ok := cell.Time(s)
	return ok && t.Year() == 0
}

// lacksDate reports whether a time is one of day, perhaps as the fraction of a day that a spreadsheet exports.
func lacksDate(s string) bool { return isTimeOfDay(s) || strings.HasPrefix(s, "0.") }

// interpret gives roles to columns that the user listed without any, as in "A,B". They are two words, with an answer
// if there are three. But they are a word and its mark, or a log, if their names or their cells show that.
func (h *header) interpret(l Layout) (Layout, error) {
	chosen := make([]string, len(h.names))
	for _, column := range slices.Concat(l.Columns[:]...) {
		chosen[column] = h.names[column]
	}
	h = h.header(chosen, h.below)
	first, second := l.Columns[Left][0], l.Columns[Right][0]
	named, isNamed := h.usual(Layout{Names: l.Names})
	byName := h.marked(Layout{})
	byCells, isLabelled := labelledColumns(h.below, first, second)
	isQuoted := len(h.below) > 0 && h.below[0].Kinds != nil && h.below[0].Kind(second) == rows.Text && cell.IsDigits(h.below[0].Cell(second))
	var single Layout
	switch {
	case isNamed && named.Has(Mark) && (!l.Has(Answer) || new(h.withDetails(named)).uses(l.Columns[Answer][0])):
		single = named
	case isNamed || l.Has(Answer):
		return l, nil
	case byName.Has(Mark):
		single = byName.with(Word, first+second-byName.Columns[Mark][0])
	case h.Meanings.ForSingleWords():
		single = markLayout(first, second, cell.Unnamed)
	case isQuoted: // in JSON, a string of digits is a word
		return l, nil
	case isLabelled:
		single = byCells
	case !h.ByID && areNumbers(rows.Column(h.below, second), rows.Column(h.below, first)):
		return l, fmt.Errorf("the second of Options.Columns=%s holds numbers: use Options.Labels=scores, costs or classes, "+
			"or, if they are words, Options.Columns=chosen=A,rejected=B", h.Chosen)
	default:
		return l, nil
	}
	single.Names = l.Names
	return single, nil
}
