package dialect

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/internal/reader/cell"
	"github.com/mcpdfa/mcpdfa/internal/reader/rows"
	"github.com/mcpdfa/mcpdfa/internal/reader/word"
)

// sniffJSON finds out how the file holds its records, and gives roles to the keys of the first entry.
func (d *Dialect) sniffJSON() error {
	// Go's decoder holds several copies of a value. If lines are records, the longest has been counted.
	const copies = 6
	d.Content = rows.StandardJSON(d.Content)
	first, _, _ := strings.Cut(strings.TrimSpace(d.Content), "\n")
	isLines := len(first) < text.Long && json.Valid([]byte(first))
	if !isLines && d.Budget.Spend(copies*len(d.Content)) != nil {
		return d.Budget.Err()
	}
	head, err := d.Head(checkedRows)
	head = d.fromFirstEntry(head)
	if len(head) > 0 && head[0].Names != nil {
		if err := d.sniffShape(head); err != nil {
			return err
		}
	}
	if d.Shape != rows.Records {
		head, err = d.Head(checkedRows)
		head = d.fromFirstEntry(head)
	}
	if len(head) == 0 {
		return err
	}
	l, err := d.layoutOf(withKeysOf(head[0], head[:min(len(head), headRows)]))
	if err != nil {
		return text.AtLine(head[0].Line, err)
	}
	d.Layout = *l
	if len(head) == 1 {
		d.warnOfColumns(&head[0])
	}
	return d.check()
}

func withKeysOf(record rows.Row, records []rows.Row) []rows.Row {
	return slices.DeleteFunc(slices.Clone(records), func(r rows.Row) bool { return !slices.Equal(r.Names, record.Names) })
}

// fromFirstEntry drops the records before the first whose keys make up an entry, such as those of instruction screens. If none does, it drops none.
func (d *Dialect) fromFirstEntry(head []rows.Row) []rows.Row {
	tried := map[string]bool{}
	for i, record := range head {
		keys := strings.Join(record.Names, "\x00")
		if record.Names == nil || len(tried) > headRows {
			break
		}
		if tried[keys] {
			continue
		}
		tried[keys] = true
		if _, ok, _ := d.header(record.Names, withKeysOf(record, head[i:min(len(head), i+headRows)])).assign(); ok {
			return head[i:]
		}
	}
	return head
}

// warnOfColumns warns if the only record's two words may as well be two columns of words.
func (d *Dialect) warnOfColumns(record *rows.Row) {
	if !d.Has(Left) || d.Settled(Left) || record.Kind(d.Columns[Left][0]) != rows.Array || record.Kind(d.Columns[Right][0]) != rows.Array {
		return
	}
	left, _ := rows.Symbols(nil, d.Cell(record, Left), 0)
	right, _ := rows.Symbols(nil, d.Cell(record, Right), 0)
	items := newColumn(slices.Concat(left, right))
	if len(left) == len(right) && len(left) > 1 && (slices.ContainsFunc(items.values, word.HasSpace) || items.holdsSequences() && items.values[0][0] != '[') {
		d.warnf(record.Line, "the arrays %s are read as one pair of words, but may be columns of words: write an object for each row, or confirm the guess with %s",
			d.quoted(slices.Concat(d.Columns[Left], d.Columns[Right])), d.advice(d.Layout, Left, Right))
	}
}

var wordAndLabel = markLayout(0, 1, cell.Unnamed)

// LayoutOf returns the layout of a record, since in JSON each may have its own keys. If they make up no entry,
// the roles go to the keys that have them in the first entry, and a missing key counts as an empty cell.
func (d *Dialect) LayoutOf(record *rows.Row) (*Layout, error) {
	if len(record.Names) > 0 && slices.Equal(record.Names, d.Names) {
		return &d.Layout, nil
	}
	if record.Names == nil {
		return d.layoutOf([]rows.Row{*record})
	}
	keys := strings.Join(record.Names, "\x00")
	if l, ok := d.byKeys[keys]; ok {
		return l, nil
	}
	l, err := d.layoutOf([]rows.Row{*record})
	if (err != nil || d.Has(Proposition)) && d.Names != nil {
		l, err = d.likeFirst(record)
	}
	if d.byKeys == nil {
		d.byKeys = map[string]*Layout{}
	}
	if err == nil && len(d.byKeys) < checkedRows {
		d.byKeys[keys] = l
	}
	return l, err
}

// layoutOf returns the layout of records with the same keys.
func (d *Dialect) layoutOf(records []rows.Row) (*Layout, error) {
	switch first := records[0]; {
	case first.Names == nil && len(first.Cells) == 2:
		return &wordAndLabel, nil
	case first.Names == nil && len(first.Cells) == 3:
		return new(pairLayout(0, 1, 2)), nil
	}
	l, ok, err := d.header(records[0].Names, records).assign()
	if err == nil && (!ok || l.Has(Accepted)) {
		err = fmt.Errorf("cannot tell the words from the keys %s: use left, right and relation, or chosen and rejected, or word and label, or Options.Columns",
			text.Excerpt(strings.Join(l.Names, ",")))
	}
	return &l, err
}

// likeFirst gives the keys of a record the roles that they have in the first entry.
func (d *Dialect) likeFirst(record *rows.Row) (*Layout, error) {
	l := &Layout{Names: slices.Clone(record.Names), Scale: d.Scale}
	var lacking []Role
	for r := range roles {
		for _, column := range d.Columns[r] {
			if !slices.Contains(l.Names, d.Names[column]) {
				l.Names = append(l.Names, d.Names[column]) // past the record's last cell
				lacking = append(lacking, r)
			}
			l.Columns[r] = append(l.Columns[r], slices.Index(l.Names, d.Names[column]))
		}
	}
	if slices.Contains(lacking, Left) != slices.Contains(lacking, Right) {
		return nil, fmt.Errorf("the record has only one of the keys %q and %q: write [] for the empty word", d.Name(Left), d.Name(Right))
	}
	for _, column := range l.unused() {
		isNew := !slices.Contains(d.Names, l.Names[column])
		if d.Has(Proposition) && !d.Settled(Proposition) && isNew && holdsTruths(record.Cells[column:column+1]) {
			l.Columns[Proposition] = append(l.Columns[Proposition], column)
		}
	}
	return l, nil
}

// sniffShape decides how the objects of a file hold its rows. It is given the first objects, read as if each were a
// row.
func (d *Dialect) sniffShape(head []rows.Row) error {
	first := head[0]
	if slices.Contains(first.Names, "states") && slices.Contains(first.Names, "ranks") {
		return text.Errorf(first.Line, "this is a model, not a sample")
	}
	l, isRecord, _ := d.header(first.Names, head[:1]).assign()
	onlyObjects := slices.Equal(slices.Compact(slices.Clone(first.Kinds)), []rows.Kind{rows.Object})
	switch {
	case onlyObjects && cell.IsDigits(first.Names[0]):
		d.Shape = rows.Indexed
	case onlyObjects:
		d.Shape = rows.Columns
	case !isRecord || l.Has(Accepted):
		return d.sniffLists(head)
	case len(head) == 1 && l.Has(Answer) && slices.ContainsFunc(symbolsOf(l.Cell(&first, Answer), false), cell.IsSign) && first.Kind(l.Columns[Answer][0]) == rows.Array,
		len(head) == 1 && l.Has(Mark) && first.Kind(l.Columns[Mark][0]) == rows.Array && !strings.HasPrefix(l.Name(Mark), "output"):
		return text.Errorf(first.Line, "the arrays look like a table's columns: write an object for each row")
	}
	return nil
}

// arrays sorts the keys under which an object has arrays.
type arrays struct {
	lists  map[string]string // the key of the accepted words under "1", and of the rejected words under "0"
	others []string
	nested []string // those of the others that hold arrays or objects
}

// sortArrays also notes the labels of the lists, and the names of the columns if pandas wrote them.
func (d *Dialect) sortArrays(object *rows.Row) arrays {
	found := arrays{lists: map[string]string{}}
	d.Lists = map[string]string{}
	for i, key := range object.Names {
		switch label := d.listLabel(key); {
		case object.Kind(i) != rows.Array || key == "atomic_propositions" || key == "alphabet" || key == "index":
		case key == "columns":
			d.Header, _ = rows.Symbols(nil, object.Cells[i], 0)
		case label != "":
			found.lists[label], d.Lists[key] = key, label
		default:
			found.others = append(found.others, key)
			if strings.IndexAny(text.Trim(object.Cells[i][1:]), "[{]") == 0 {
				found.nested = append(found.nested, key)
			}
		}
	}
	return found
}

// sniffLists looks at an object that is no record. It may hold lists of accepted and rejected words, a list for each class, or a list of records.
func (d *Dialect) sniffLists(head []rows.Row) error {
	first := head[0]
	if i := slices.Index(first.Names, "trace_type"); i >= 0 && first.Cells[i] != "finite" { // as Bolt's files state it
		return text.AtLine(first.Line, rows.ErrInfinite)
	}
	found := d.sortArrays(&first)
	lists, others, nested := found.lists, found.others, found.nested
	unread := strings.Join(others, ",")
	switch {
	case len(lists) == 0 && len(others) == 1 && nested != nil:
		d.Shape, d.Key = rows.Wrapped, others[0]
	case len(lists) == 0 && len(head) == 1 && d.findRecords(nested):
	case len(lists) == 0:
		return d.sniffClasses(head, others, nested)
	case len(lists) == 1:
		return text.Errorf(first.Line, `%s is a list without its opposite: "accepting" and "rejecting", or "positive" and "negative", must both be present, `+
			"or be named as in Options.Columns=positive=A,negative=B", text.Excerpt(lists["1"]+lists["0"]))
	case d.Named(Accepted, Rejected):
		d.Shape, d.ListsAreChosen = rows.Labelled, true
	case len(head) > 1 && lists["1"] != "accepting":
		return text.Errorf(first.Line, "in several records, %s and %s may be lists of words or the two words of a comparison: "+
			"use Options.Columns=positive=%[1]s,negative=%[2]s or Options.Columns=chosen=%[1]s,rejected=%[2]s", lists["1"], lists["0"])
	case strings.Contains(text.Key(unread), "pref"), strings.Contains(text.Key(unread), "compar"):
		return text.Errorf(first.Line, "the preferences in %s cannot be honoured: labels together with preferences, such as weak ones, are not supported", text.Excerpt(unread))
	default:
		d.Shape = rows.Labelled
		if others != nil {
			d.warnf(first.Line, "the lists of accepted and rejected words are read, but not %s; Options.Columns=positive=%s,negative=%s confirms it", text.Excerpt(unread), lists["1"], lists["0"])
		}
	}
	return nil
}

// findRecords looks for the entries under each of some keys, and reports whether one has them. It warns if others do too.
func (d *Dialect) findRecords(keys []string) bool {
	var found []string
	for _, key := range keys[:min(len(keys), mostListed)] {
		wrapped := *d
		wrapped.Shape, wrapped.Key = rows.Wrapped, key
		head, _ := wrapped.Head(headRows) // a fault is reported when the rows are read
		head = wrapped.fromFirstEntry(head)
		if len(head) == 0 || head[0].Names == nil {
			continue
		}
		if _, err := wrapped.layoutOf(withKeysOf(head[0], head)); err == nil {
			found = append(found, key)
		}
	}
	if len(found) > 1 {
		d.warnf(1, "the records under %q are read, and those under %q are not: move those that you want into one list", found[0], found[1])
	}
	if found != nil {
		d.Shape, d.Key = rows.Wrapped, found[0]
	}
	return found != nil
}

// listLabel returns the label, 1 or 0, of the words under a key, or nothing.
func (d *Dialect) listLabel(key string) string {
	switch {
	case !d.Named(Accepted, Rejected):
		return rows.ListLabel(key)
	case keyOf(key) == keyOf(d.choice.names[Accepted]):
		return "1"
	case keyOf(key) == keyOf(d.choice.names[Rejected]):
		return "0"
	}
	return ""
}

// sniffClasses reads the only object as a list of words for each class, if the user says so.
// Beside lists whose words are arrays, a flat list names the symbols, and is no class.
func (d *Dialect) sniffClasses(head []rows.Row, keys, nested []string) error {
	if len(nested) > 1 {
		keys = nested
	}
	switch {
	case len(head) > 1 || len(keys) < 2 || d.Chosen != "":
		return nil
	case d.Meanings.Scale != cell.Classes:
		return text.Errorf(head[0].Line, "cannot tell what the lists %s hold: Options.Columns=positive=%s,negative=%s reads two as accepted and rejected words, "+
			"and Options.Labels=classes reads each as the words of one class", text.Excerpt(strings.Join(keys, ",")), inOption(keys[0]), inOption(keys[1]))
	}
	d.Shape = rows.Labelled
	for _, key := range keys {
		d.Lists[key] = key
	}
	return nil
}
