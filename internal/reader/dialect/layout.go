package dialect

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/internal/reader/cell"
	"github.com/mcpdfa/mcpdfa/internal/reader/rows"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// A Role is what a column of a table, or a key of an object, holds.
type Role int

// The roles. Those before Time make up an entry, and the rest are optional. A row may lack the cells from Accepted on.
const (
	Left Role = iota
	Right
	Answer // without one the left word is the better; several columns are several raters'
	ID     // the rows with one id are the events of one word
	Event
	Proposition // in a log, a column of 0 and 1 for each
	Word
	Mark     // a label, score or class
	Accepted // a list of accepted words, beside one of rejected words
	Rejected
	Time
	Tie      // whether the two words are equally good
	Outcome  // beside a better and a worse word; it may say that they drew
	Question // scores compare only within one
	Prefix   // it stands before each word of the row
	Weight
	Rater
	Alphabet
	roles
)

var roleNames = [roles]string{
	"left", "right", "relation", "id", "event", "propositions", "word", "label", "positive", "negative",
	"time", "tie", "result", "question", "prefix", "weight", "rater", "alphabet",
}

// markNames are what the role Mark is called on each scale.
var markNames = [...]string{cell.ByContent: "label", cell.Unnamed: "label", cell.Classes: "class", cell.Scores: "score", cell.Costs: "cost"}

// rankedNames are what Left and Right are called without an Answer.
var rankedNames = []string{"chosen", "rejected"}

// A Layout says which cells of a row hold what.
type Layout struct {
	Columns [roles][]int // empty but not nil if the user wants none
	Names   []string     // of the columns, if they have any
	Scale   cell.Scale
}

// with returns the layout with these columns in a role. A role that has columns, or that the user left empty, stays
// as it is.
func (l Layout) with(r Role, columns ...int) Layout {
	if l.Columns[r] == nil && len(columns) > 0 {
		l.Columns[r] = columns
	}
	return l
}

func pairLayout(left, right, answer int) Layout {
	return Layout{}.with(Left, left).with(Right, right).with(Answer, answer)
}

func markLayout(word, mark int, scale cell.Scale) Layout {
	return Layout{Scale: scale}.with(Word, word).with(Mark, mark)
}

// Has reports whether some column has a role.
func (l *Layout) Has(r Role) bool { return len(l.Columns[r]) > 0 }

// IsLog reports whether a row is one step of a word.
func (l *Layout) IsLog() bool { return l.Has(Event) || l.Has(Proposition) }

// is reports whether, of the roles that make up an entry, the layout has exactly these. Propositions count as an
// Event.
func (l *Layout) is(wanted ...Role) bool {
	for r := range Time {
		has := l.Has(r) || r == Event && l.IsLog()
		if r != Proposition && has != slices.Contains(wanted, r) {
			return false
		}
	}
	return l.IsLog() || !l.Has(Time)
}

// uses reports whether a column has a role.
func (l *Layout) uses(column int) bool {
	return slices.ContainsFunc(l.Columns[:], func(columns []int) bool { return slices.Contains(columns, column) })
}

// unused returns the columns that have a name but no role.
func (l *Layout) unused() (columns []int) {
	used := make([]bool, len(l.Names))
	for _, column := range slices.Concat(l.Columns[:]...) {
		if column < len(used) {
			used[column] = true
		}
	}
	for i, name := range l.Names {
		if name != "" && !used[i] {
			columns = append(columns, i)
		}
	}
	return columns
}

// Width returns the number of cells that a row must have to make up an entry.
func (l *Layout) Width() int {
	return 1 + slices.Max(append(slices.Concat(l.Columns[:Accepted]...), -1))
}

// IsBlank reports whether all cells of a row that make up an entry are empty.
func (l *Layout) IsBlank(row *rows.Row) bool {
	for r := range Time {
		if l.Cell(row, r) != "" {
			return false
		}
	}
	return true
}

// Cell returns what a row holds in a role. Several cells that are not empty are joined by +.
func (l *Layout) Cell(row *rows.Row, r Role) (joined string) {
	for _, column := range l.Columns[r] {
		if s := row.Cell(column); joined == "" {
			joined = s
		} else if s != "" {
			joined += "+" + s
		}
	}
	return joined
}

func (l *Layout) cells(data []rows.Row, r Role) (cells []string) {
	for i := range data {
		cells = append(cells, l.Cell(&data[i], r))
	}
	return cells
}

// Name returns the name of a role's columns, or else their numbers.
func (l *Layout) Name(r Role) string {
	var names []string
	for _, column := range l.Columns[r] {
		names = append(names, l.ColumnName(column))
	}
	return strings.Join(names, "+")
}

// ColumnName returns the name of a column, or else its number.
func (l *Layout) ColumnName(column int) string {
	header := rows.Row{Cells: l.Names}
	return cmp.Or(header.Cell(column), strconv.Itoa(column+1))
}

// Side reads an answer that is the name of the better word's column, such as model_a, or its last letter a or b.
func (l *Layout) Side(answer string) (pdfa.Relation, bool) {
	left, right := cell.Key(l.Name(Left)), cell.Key(l.Name(Right))
	stem, lettered := strings.CutSuffix(left, "a")
	lettered = lettered && right == stem+"b"
	switch answer = cell.Key(answer); {
	case l.Names == nil || cell.IsNumber(answer):
		return 0, false
	case answer == left, lettered && answer == "a":
		return pdfa.Better, true
	case answer == right, lettered && answer == "b":
		return pdfa.Worse, true
	}
	return l.twinSide(text.Key(answer), text.Key(left), text.Key(right))
}

// twinSide reads an answer that names another column of the better word's side, as model_a does beside events_a and events_b.
func (l *Layout) twinSide(answer, left, right string) (pdfa.Relation, bool) {
	isColumn := func(key string) bool {
		return slices.ContainsFunc(l.Names, func(name string) bool { return text.Key(name) == key })
	}
	for pair := range strings.FieldsSeq(string(cell.SidePairs)) {
		a, b, _ := strings.Cut(pair, "/")
		switch {
		case otherSide(left, a, b) != right, otherSide(answer, a, b) == otherSide(answer, b, a), !isColumn(answer):
		case isColumn(otherSide(answer, a, b)):
			return pdfa.Better, true
		case isColumn(otherSide(answer, b, a)):
			return pdfa.Worse, true
		}
	}
	return 0, false
}

// otherSide replaces the side with which a name ends or starts. Without that side it returns a name that no column has.
func otherSide(name, side, other string) string {
	if stem, ok := strings.CutSuffix(name, side); ok {
		return stem + other
	}
	if stem, ok := strings.CutPrefix(name, side); ok {
		return other + stem
	}
	return "?"
}

// roleName returns what Options.Columns calls a role in this layout.
func (l *Layout) roleName(r Role) string {
	switch {
	case r == Mark:
		return markNames[l.Scale]
	case r < Answer && !l.Has(Answer):
		return rankedNames[r]
	}
	return roleNames[r]
}

// mostListed is the most columns that a message names.
const mostListed = 8

// String gives the roles as Options.Columns would, and then the columns without one.
func (l *Layout) String() string {
	var used, unused []string
	for r := range roles {
		role := l.roleName(r)
		if n := len(l.Columns[r]); n > mostListed {
			used = append(used, fmt.Sprintf("%s=%s+…+%s (%d columns)", role, l.ColumnName(l.Columns[r][0]), l.ColumnName(l.Columns[r][n-1]), n))
		} else if name := l.Name(r); name == role {
			used = append(used, role)
		} else if name != "" {
			used = append(used, role+"="+name)
		}
	}
	for _, column := range l.unused() {
		unused = append(unused, l.Names[column])
	}
	if len(unused) > mostListed {
		unused = append(unused[:mostListed], fmt.Sprint("and ", len(unused)-mostListed, " more"))
	}
	if unused == nil {
		return strings.Join(used, ", ")
	}
	return strings.Join(used, ", ") + " (not used: " + strings.Join(unused, ", ") + ")"
}
