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

// The roles. Those from Accepted on may be missing from a row.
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

// with gives a role columns, unless it is settled.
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

// is reports whether just these are the roles that make up an entry. Propositions count as an Event.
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
	for i, name := range l.Names {
		if name != "" && !l.uses(i) {
			columns = append(columns, i)
		}
	}
	return columns
}

// Width returns the number of cells that a row needs.
func (l *Layout) Width() int {
	return 1 + slices.Max(append(slices.Concat(l.Columns[:Accepted]...), -1))
}

// IsBlank reports whether a row has nothing of what makes up an entry.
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

// Side reads an answer that names the better word's column, as in model_a, or a for short.
func (l *Layout) Side(answer string) (pdfa.Relation, bool) {
	left, right := cell.Key(l.Name(Left)), cell.Key(l.Name(Right))
	stem, lettered := strings.CutSuffix(left, "a")
	lettered = lettered && right == stem+"b"
	switch answer = cell.Key(answer); {
	case l.Names == nil || cell.IsNumber(answer):
		return 0, false
	case answer == left, lettered && answer == "a":
		return pdfa.Better, true
	}
	return pdfa.Worse, answer == right || lettered && answer == "b"
}

// String gives the roles as Options.Columns would, and then the columns without one.
func (l *Layout) String() string {
	const mostListed = 8
	var used, unused []string
	for r, role := range roleNames {
		if Role(r) == Mark {
			role = markNames[l.Scale]
		} else if Role(r) < Answer && !l.Has(Answer) {
			role = rankedNames[r]
		}
		if n := len(l.Columns[r]); n > mostListed {
			used = append(used, fmt.Sprintf("%s=%s+…+%s (%d columns)", role, l.ColumnName(l.Columns[r][0]), l.ColumnName(l.Columns[r][n-1]), n))
		} else if name := l.Name(Role(r)); name == role {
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

// A choice is what Options.Columns asks for.
type choice struct {
	names map[Role]string // empty for a role that is to have no column
	scale cell.Scale
	open  bool // no roles were given, so the names or the cells may show what the columns are
}

// parseChoice reads "A,B", "A,B,C", or roles as in "word=A,label=B".
func parseChoice(spec string) (choice, error) {
	ch := choice{names: map[Role]string{}, open: spec != "" && !strings.Contains(spec, "=")}
	if spec == "" {
		return ch, nil
	}
	items := strings.Split(spec, ",")
	var taken []string
	for i, item := range items {
		r := Role(i)
		key, name, named := strings.Cut(item, "=")
		if named {
			r = ch.role(text.Key(key))
			item = name
		}
		item = text.Trim(item)
		_, repeated := ch.names[r]
		badRole := r < 0 || repeated || !named && (r > Answer || len(items) == 1)
		badName := item == "" && r < Time || item != "" && slices.Contains(taken, item)
		if badRole || badName {
			return ch, fmt.Errorf("Options.Columns=%q: name different columns as LEFT,RIGHT,RELATION or CHOSEN,REJECTED or WORD,LABEL, "+
				"or by role as in word=A,score=B or id=A+B,event=C,label=D", spec)
		}
		ch.names[r] = item
		taken = append(taken, item)
	}
	return ch, nil
}

// role returns the role with a name, or -1, and notes the scale that the name implies.
func (ch *choice) role(name string) Role {
	if scale := slices.Index(markNames[:], name); scale >= 0 {
		ch.scale = cell.Scale(scale)
		return Mark
	}
	if side := slices.Index(rankedNames, name); side >= 0 {
		return Role(side)
	}
	return Role(slices.Index(roleNames[:], name))
}

// joinable are the roles that may have several columns.
var joinable = []Role{Answer, ID, Event, Proposition, Mark, Time, Question, Rater}

// place returns the layout of the chosen columns, given where each name is found.
func (ch choice) place(find func(name string) int) (Layout, bool) {
	l := Layout{Scale: ch.scale}
	for r, name := range ch.names {
		l.Columns[r] = []int{}
		parts := []string{name}
		if name == "" {
			continue
		}
		if find(name) < 0 && slices.Contains(joinable, r) {
			parts = strings.Split(name, "+")
		}
		for _, part := range parts {
			l.Columns[r] = append(l.Columns[r], find(text.Trim(part)))
		}
		if slices.Contains(l.Columns[r], -1) {
			return l, false
		}
	}
	return l, true
}

// numbered returns the layout if the columns are chosen by number.
func (ch choice) numbered() (Layout, bool) {
	l, ok := ch.place(func(name string) int {
		n, _ := strconv.ParseUint(name, 10, 31)
		return int(n) - 1
	})
	return l, ok && len(ch.names) > 0
}
