package dialect

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/internal/reader/cell"
)

// A choice is what Options.Columns asks for.
type choice struct {
	names  map[Role]string // empty for a role that is to have no column
	scale  cell.Scale
	others []string // what it says about the other of two files, as in "id=run"
	open   bool     // no roles were given, so the names or the cells may show what the columns are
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
		badName := item == "" && r < Time && !slices.Contains([]Role{Answer, Event, Proposition}, r) || item != "" && r != Question && slices.Contains(taken, item)
		if badRole || badName {
			return ch, fmt.Errorf("Options.Columns=%q: name different columns as LEFT,RIGHT,RELATION or CHOSEN,REJECTED or WORD,LABEL, "+
				"or by role as in word=A,score=B or id=A+B,event=C,label=D", spec)
		}
		ch.names[r] = item
		if r != Question { // which may also be the prefix or the rater
			taken = append(taken, item)
		}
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

func (ch *choice) roleName(r Role) string {
	if r == Mark {
		return markNames[ch.scale]
	}
	return roleNames[r]
}

// joinable are the roles that may have several columns.
var joinable = []Role{Answer, ID, Event, Proposition, Mark, Time, Question, Rater}

// place returns the layout of the chosen columns. The function finds a column by its name, or returns -1. A name that
// is not found may be several joined by +.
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

// Named reports whether the user named the columns of all these roles.
func (d *Dialect) Named(roles ...Role) bool {
	return !slices.ContainsFunc(roles, func(r Role) bool { return d.choice.names[r] == "" })
}

// Settled reports whether the user has said which columns have a role, or that none has.
func (d *Dialect) Settled(r Role) bool {
	_, given := d.choice.names[r]
	return given || d.choice.open && r < Time
}

// advice returns the option that gives some roles the columns that they have in a layout.
// It repeats what the user has chosen for other roles, so that it works as it stands.
func (d *Dialect) advice(l Layout, changed ...Role) string {
	var items []string
	for r := range roles {
		switch {
		case slices.Contains(changed, r), l.goesWith(r, changed):
			items = append(items, l.assignment(r))
		case d.Settled(r) && (d.Has(r) || !d.choice.open):
			items = append(items, d.assignment(r))
		}
	}
	return "Options.Columns=" + strings.Join(append(items, d.choice.others...), ",")
}

// goesWith reports whether a role would be lost if an option named only the others. Two words without
// their answer are a better and a worse one, and a column that is named as the question gets no guessed role.
func (l *Layout) goesWith(r Role, others []Role) bool {
	isQuestionToo := l.Has(r) && slices.Contains(l.Columns[Question], l.Columns[r][0])
	return r == Answer && l.Has(Answer) && slices.Contains(others, Left) || isQuestionToo && slices.Contains(others, Question)
}

// adviseColumns returns the option that gives one role these columns.
func (d *Dialect) adviseColumns(r Role, columns ...int) string {
	l := d.Layout
	l.Columns[r] = columns
	return d.advice(l, r)
}

// Advise returns the option that gives a role the columns that it has now.
func (d *Dialect) Advise(r Role) string { return d.advice(d.Layout, r) }

// Without returns the option that leaves a role empty.
func (d *Dialect) Without(r Role) string { return d.adviseColumns(r) }

// LeaveOrConfirm returns the end of a warning about a role that was guessed.
func (d *Dialect) LeaveOrConfirm(l *Layout, r Role) string {
	return fmt.Sprintf("%s leaves that column out, and %s confirms the guess", d.Without(r), d.advice(*l, r))
}

// assignment spells a role and its columns as Options.Columns takes them.
func (l *Layout) assignment(r Role) string {
	var names []string
	for _, column := range l.Columns[r] {
		names = append(names, inOption(l.ColumnName(column)))
	}
	return l.roleName(r) + "=" + strings.Join(names, "+")
}

// inOption spells a name so that neither a shell nor Options.Columns misreads it. Spaces and signs do not count there.
func inOption(name string) string {
	isPlain := func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune("_.:-", r) }
	if strings.TrimFunc(name, isPlain) == "" {
		return name
	}
	return keyOf(name)
}
