package dialect

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/internal/reader/cell"
	"github.com/mcpdfa/mcpdfa/internal/reader/rows"
)

// sniffJSON finds the shape, and then the layout of the first record.
func (d *Dialect) sniffJSON() error {
	// Go's decoder holds several copies of a value. If lines are records, the longest has been counted.
	const copies = 6
	d.Content = rows.StandardJSON(d.Content)
	first, _, _ := strings.Cut(strings.TrimSpace(d.Content), "\n")
	isLines := len(first) < text.Long && json.Valid([]byte(first))
	if !isLines && d.Budget.Spend(copies*len(d.Content)) != nil {
		return d.Budget.Err()
	}
	head, err := d.Head(headRows)
	if len(head) > 0 && head[0].Names != nil {
		if err := d.sniffShape(head); err != nil {
			return err
		}
	}
	if d.Shape != rows.Records {
		head, err = d.Head(headRows)
	}
	if len(head) == 0 {
		return err
	}
	l, err := d.LayoutOf(slices.DeleteFunc(head, func(r rows.Row) bool { return !slices.Equal(r.Names, head[0].Names) })...)
	if err != nil {
		return text.AtLine(head[0].Line, err)
	}
	d.Layout = *l
	return d.check()
}

var wordAndLabel = markLayout(0, 1, cell.Unnamed)

// LayoutOf returns the layout of records with the same keys. In JSON each may have its own.
func (d *Dialect) LayoutOf(records ...rows.Row) (*Layout, error) {
	switch first := records[0]; {
	case len(first.Names) > 0 && slices.Equal(first.Names, d.Names):
		return &d.Layout, nil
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

// sniffShape decides how objects hold rows, from the first ones read as if they were records.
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
	case len(head) == 1 && l.Has(Mark) && first.Kind(l.Columns[Mark][0]) == rows.Array && !strings.HasPrefix(l.Name(Mark), "output"):
		return text.Errorf(first.Line, "the arrays look like a table's columns: write an object for each row")
	}
	return nil
}

// sniffLists looks at an object that is no record for lists of accepted and rejected words, or a list of records.
func (d *Dialect) sniffLists(head []rows.Row) error {
	first := head[0]
	lists := map[string]string{} // a key for each label
	var others []string          // the keys of the other arrays
	nested := false
	for i, key := range first.Names {
		switch label := rows.ListLabel(key); {
		case key == "trace_type" && first.Cells[i] != "finite": // as Bolt's files state it
			return text.AtLine(first.Line, rows.ErrInfinite)
		case first.Kind(i) != rows.Array || key == "atomic_propositions" || key == "alphabet" || key == "index":
		case key == "columns":
			d.Header, _ = rows.Symbols(nil, first.Cells[i], 0)
		case label != "":
			lists[label] = key
		default:
			others = append(others, key)
			nested = strings.IndexAny(text.Trim(first.Cells[i][1:]), "[{]") == 0
		}
	}
	unread := strings.Join(others, ",")
	switch {
	case len(lists) == 0 && len(others) == 1 && nested:
		d.Shape, d.Key = rows.Wrapped, others[0]
	case len(lists) == 0:
	case len(lists) == 1:
		return text.Errorf(first.Line, `%s is a list without its opposite: "accepting" and "rejecting", or "positive" and "negative", must both be present`, text.Excerpt(lists["1"]+lists["0"]))
	case len(head) > 1 && lists["1"] != "accepting":
		return text.Errorf(first.Line, "in several records, %s and %s may be lists of words or the two words of a comparison: "+
			"make them one record, or use Options.Columns=%[1]s,%[2]s", lists["1"], lists["0"])
	case strings.Contains(text.Key(unread), "pref"), strings.Contains(text.Key(unread), "compar"):
		return text.Errorf(first.Line, "the preferences in %s cannot be honoured: labels together with preferences, such as weak ones, are not supported", text.Excerpt(unread))
	default:
		d.Shape, d.Layout = rows.Labelled, wordAndLabel
		if others != nil {
			d.warnf(first.Line, "the lists of accepted and rejected words are read, but not %s", text.Excerpt(unread))
		}
	}
	return nil
}
