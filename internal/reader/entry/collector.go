// Package entry makes a sample from rows whose columns have roles. It works in two passes.
//
// Collect reads every row, and stores each distinct word and each distinct answer once, as it is written. An entry
// holds only their numbers. The rows of a log are grouped by id, ordered, and joined into words.
//
// Collector.Sample then decides what the texts mean, since only a whole column shows that: whether answers name a
// side or are the better word, whether marks are labels, scores or classes, how words divide into symbols, and
// whether those are sets. Each distinct text is interpreted once, however many rows have it.
package entry

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/internal/reader/cell"
	"github.com/mcpdfa/mcpdfa/internal/reader/dialect"
	"github.com/mcpdfa/mcpdfa/internal/reader/rows"
	"github.com/mcpdfa/mcpdfa/internal/reader/word"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// About how many bytes reading allocates for each of these, the sample's own included.
const (
	entryBytes    = 20
	spellingBytes = 256 // for a distinct word, answer or mark
	ratedBytes    = 64  // for a row with a label, score or class
	symbolBytes   = 6   // for each in a word
	nameBytes     = 192 // for a distinct symbol, beside its text
	treeBytes     = 64  // at most, for a symbol, a word or an entry in the prefix tree
)

// A Collector gathers the entries of one file.
type Collector struct {
	*dialect.Dialect

	// Until the end a WordID is an index into spellings, and no Relation is set. A single word stands on both sides.
	entries    []sample.Comparison
	valueOf    []int32 // for each entry, an index into values
	values     []value
	valueIndex map[saying]int32
	spellings  []spelling
	wordIndex  [spellingKinds]map[string]sample.WordID

	runs     *Runs             // if words are given by id
	spelt    bool              // all symbols are sets that the reader has spelt itself
	renamed  map[string]string // what the sample calls each symbol of the file, if that differs
	single   bool              // the entries are single words
	weighted bool              // some row has a weight, and all can be read
	scale    cell.Scale
	log      log
	warned   []string
	ended    [2]bool // which of two lists side by side have had an empty cell

	warnedOfRole map[dialect.Role]bool
	prefixed     *dialect.Layout // of the first row with a prefix

	// The rows that are skipped.
	unanswered, wordless, weightless tally
}

// A tally counts rows, and remembers the first line.
type tally struct{ count, first int }

func (t *tally) add(line int) {
	t.count++
	t.first = min(cmp.Or(t.first, line), line)
}

// A saying holds the cells of a row other than its words, as they are written.
type saying struct {
	text                    string // the answer or mark
	weight, rater, question string
}

// A value is a distinct saying, with what it means.
type value struct {
	saying
	meant  string  // its text, or what the user says that this stands for
	line   int     // where it first stands
	counts float64 // its weight as a number
}

// Collect reads all the rows of a file, which gives its words by id if there are runs.
func Collect(d *dialect.Dialect, runs *Runs) (*Collector, error) {
	c := &Collector{Dialect: d, runs: runs, warnedOfRole: map[dialect.Role]bool{}, valueIndex: map[saying]int32{}, log: log{byID: map[string]int{}}}
	for kind := range c.wordIndex {
		c.wordIndex[kind] = map[string]sample.WordID{}
	}
	c.single = d.Has(dialect.Mark) || d.Has(dialect.Accepted) || d.ListsRuns
	c.spelt = d.Has(dialect.Proposition) || runs != nil && runs.spelt
	c.scale = cmp.Or(d.Meanings.Scale, d.Scale)
	if c.single { // what answers mean says nothing about labels
		maps.DeleteFunc(d.Meanings.Map, func(_, meant string) bool { return cell.IsRelation(meant) })
	}
	if d.Format != rows.JSON && !d.IsLog() {
		c.reserve(min(strings.Count(d.Content, "\n"), len(d.Content)/len("a>b\n")) + 1)
	}
	lastCell, lastLine := "", 0
	width := d.Width()
	err := d.Read(func(row *rows.Row) error {
		if row.Line < d.FirstLine || d.MaxCells > 0 && slices.Equal(row.Cells, d.Names) { // concatenated files repeat the header
			return nil
		}
		lastCell, lastLine = row.Cell(0), row.Line
		if err := c.add(row, width); err != nil {
			return text.AtLine(row.Line, err)
		}
		return d.Budget.Err()
	})
	if err != nil {
		return nil, err
	}
	c.warnOfPrefix()
	if runs != nil {
		c.Propositions = runs.propositions
	}
	if c.single && d.Delimiter != 0 && cell.Names("total totals grandtotal sum mean average").Has(text.Key(lastCell)) {
		c.Warn(text.Errorf(lastLine, "the row %s is read as data: delete it if it sums up the others", text.Excerpt(lastCell)))
	}
	return c, c.closeLog()
}

// add records a row, which in a table needs that many cells.
func (c *Collector) add(row *rows.Row, width int) (err error) {
	l := &c.Layout
	if c.Format == rows.JSON {
		l, err = c.LayoutOf(row)
	} else if c.Delimiter != 0 {
		err = c.checkCells(row, width)
	}
	switch {
	case err != nil:
		return err
	case c.single == l.Has(dialect.Left):
		return errors.New("the records mix comparisons and labelled words; if some are neither, name the keys that count with Options.Columns")
	case c.single && l.Scale != c.Scale && l.Names != nil:
		return errors.New("the records mix labels, scores and classes")
	case !c.single && c.Meanings.ForSingleWords():
		return fmt.Errorf("Options.Labels=%s is for single words, but this is a comparison, whose answers mean left, right or tie", c.Labels)
	case c.lacksWords(l, row):
		if l.Cell(row, dialect.Alphabet) == "" && (l.Names != nil || !l.IsBlank(row)) {
			c.wordless.add(row.Line)
		}
		return nil
	case l.IsLog():
		return c.addEvent(l, row)
	case c.Meanings.Sum && !c.ListsRuns:
		return errors.New("Options.Labels=sum is for a log of events, but this row is a whole word")
	case l.Has(dialect.Accepted):
		return c.addLists(l, row)
	}
	return c.addWords(l, row)
}

// lacksWords reports whether a row of a table or a JSON record has no word at all, as that of an instruction
// screen has none. An empty cell is the empty word only if the rest of its row makes an entry.
func (c *Collector) lacksWords(l *dialect.Layout, row *rows.Row) bool {
	isBlank := func(r dialect.Role) bool { return l.Cell(row, r) == "" }
	switch {
	case c.Delimiter == 0 && l.Names == nil:
		return false
	case l.Has(dialect.Left):
		if !isBlank(dialect.Left) || !isBlank(dialect.Right) {
			return false
		}
		relation, isRelation := cell.Relation(l.Cell(row, dialect.Answer))
		return !isRelation || relation != pdfa.Indifferent // ε ~ ε is true, and does no harm
	case l.Has(dialect.Word) && isBlank(dialect.Word):
		column := l.Columns[dialect.Word][0]
		return c.SkipsBlankWords || column >= len(row.Cells) || row.Kind(column) == rows.Null || l.IsBlank(row)
	}
	return l.IsBlank(row)
}

// checkCells checks that a row of a table has neither too many cells nor too few, and notes the alphabet that it
// states.
func (c *Collector) checkCells(row *rows.Row, width int) (err error) {
	switch {
	case c.MaxCells > 0 && row.Filled() > c.MaxCells:
		err = fmt.Errorf("%d cells where the table has %d columns: is a delimiter inside a word not quoted?", row.Filled(), c.MaxCells)
	case len(row.Cells) < width:
		err = fmt.Errorf("the row has %d of the %d cells it needs", len(row.Cells), width)
	case c.Has(dialect.Alphabet):
		c.Alphabet, err = word.Alphabet(c.Alphabet, c.Cell(row, dialect.Alphabet))
	}
	return err
}

// addWords records a row with one word or two, once for each of its columns of answers or marks.
func (c *Collector) addWords(l *dialect.Layout, row *rows.Row) error {
	first, columns := dialect.Left, l.Columns[dialect.Answer]
	if c.single {
		first, columns = dialect.Word, l.Columns[dialect.Mark]
	}
	left, err := c.wordIn(l, row, first)
	right := left
	if err == nil && !c.single {
		right, err = c.wordIn(l, row, dialect.Right)
	}
	var said saying
	said.fill(l, row)
	if err == nil && !c.single && (!l.Has(dialect.Answer) || l.Has(dialect.Tie)) {
		said.text, err = c.impliedAnswer(l, row)
	}
	if err != nil {
		return err
	}
	if said.text != "" {
		c.record(left, right, &said, row.Line)
		return nil
	}
	for _, column := range columns {
		said.text = row.Cell(column)
		if row.Kind(column) == rows.Null || column >= len(row.Cells) {
			said.text = "null"
		}
		if len(columns) > 1 {
			said.rater = cmp.Or(l.Cell(row, dialect.Rater), l.ColumnName(column))
		}
		if len(columns) == 1 || said.text != "" && !cell.IsMissing(said.text) { // not every rater sees every row
			c.record(left, right, &said, row.Line)
		}
	}
	return nil
}

// fill copies the cells of a row other than its words, answer and mark. In a log or a file of runs, the text is the
// id.
func (s *saying) fill(l *dialect.Layout, row *rows.Row) {
	s.text = l.Cell(row, dialect.ID)
	s.weight = l.Cell(row, dialect.Weight)
	s.rater = l.Cell(row, dialect.Rater)
	s.question = l.Cell(row, dialect.Question)
}

// impliedAnswer returns ~ for a row that a column marks as a tie, and > for one with a better and a worse word.
// Otherwise it returns nothing, and the column of answers decides.
func (c *Collector) impliedAnswer(l *dialect.Layout, row *rows.Row) (string, error) {
	if tie := l.Cell(row, dialect.Tie); tie != "" && !cell.IsMissing(tie) {
		tied, ok := cell.Acceptance(tie)
		if tied || cell.Indifferent.Has(text.Key(tie)) {
			return c.tieBy(l, row, dialect.Tie), nil
		} else if !ok {
			return "", fmt.Errorf("%s in the column %q is neither true nor false; %s leaves that column out", text.Excerpt(tie), l.Name(dialect.Tie), c.Without(dialect.Tie))
		}
	}
	if l.Has(dialect.Answer) {
		return "", nil
	}
	if outcome := l.Cell(row, dialect.Outcome); outcome != "" && (cell.Draws.Has(outcome) || cell.Indifferent.Has(text.Key(outcome))) {
		return c.tieBy(l, row, dialect.Outcome), nil
	}
	return ">", nil
}

// tieBy returns the answer of a row that a column makes a tie. It warns if that column's role is a guess and changes the answer.
func (c *Collector) tieBy(l *dialect.Layout, row *rows.Row, r dialect.Role) string {
	relation, isRelation := cell.Relation(l.Cell(row, dialect.Answer))
	if !c.Settled(r) && !c.warnedOfRole[r] && (!isRelation || relation != pdfa.Indifferent) {
		c.warnedOfRole[r] = true
		c.Warn(text.Errorf(row.Line, "%q makes this row a tie; %s", l.Name(r), c.LeaveOrConfirm(l, r)))
	}
	return "~"
}

// addLists records a row of a table with a column of accepted and one of rejected words. Either may end first.
func (c *Collector) addLists(l *dialect.Layout, row *rows.Row) error {
	for i, label := range []string{"1", "0"} {
		switch s := l.Cell(row, dialect.Accepted+dialect.Role(i)); {
		case s == "":
			c.ended[i] = true
		case c.ended[i]:
			return fmt.Errorf("there is an empty cell in the list above %s: write ε for the empty word", text.Excerpt(s))
		default:
			w := c.word(s, written, row.Line)
			c.record(w, w, &saying{text: label}, row.Line)
		}
	}
	return nil
}

// record adds an entry, unless it is a single word without a mark.
func (c *Collector) record(left, right sample.WordID, said *saying, line int) {
	v := c.value(said, line)
	if v < 0 {
		c.unanswered.add(line)
	} else if len(c.entries) < cap(c.entries) || c.reserve(len(c.entries)+1) {
		c.entries = append(c.entries, sample.Comparison{Left: left, Right: right, Line: int32(line)})
		c.valueOf = append(c.valueOf, v)
	}
}

// reserve makes room for n more entries, if the budget allows it.
func (c *Collector) reserve(n int) bool {
	if c.Budget.Spend((len(c.entries)+n)*entryBytes) != nil {
		return false
	}
	c.entries, c.valueOf = slices.Grow(c.entries, n), slices.Grow(c.valueOf, n)
	return true
}

// value returns the index of a saying, or -1 if its mark is missing.
func (c *Collector) value(said *saying, line int) int32 {
	const (
		scanned = 4       // the first few values are quicker to scan than to hash, and usually all there are
		indexed = 1 << 12 // with more, as scores may have, most are new, and a repeated one does no harm
	)
	for i := range min(len(c.values), scanned) {
		if c.values[i].saying == *said {
			return int32(i)
		}
	}
	if len(c.values) < indexed {
		if v, ok := c.valueIndex[*said]; ok {
			return v
		}
	}
	meant := cmp.Or(c.Meanings.Of(said.text), text.Compose(said.text))
	if c.single {
		meant = cell.PlainDigits(meant)
	}
	if c.single && (meant == "" || cell.IsMissing(meant) && !c.ListsRuns) {
		return -1
	}
	if len(c.values) < indexed {
		c.valueIndex[*said] = int32(len(c.values))
	}
	c.values = append(doubled(c.values), value{saying: *said, meant: meant, line: line})
	c.spend(spellingBytes + len(said.text))
	return int32(len(c.values) - 1)
}

// doubled returns the list with room for one more. It copies less often than append would.
func doubled[T any](list []T) []T {
	if len(list) < cap(list) {
		return list
	}
	return slices.Grow(list, len(list))
}

// warnOnce warns about a line, unless it has with the same format.
func (c *Collector) warnOnce(line int, format string, args ...any) {
	if !slices.Contains(c.warned, format) {
		c.warned = append(c.warned, format)
		c.Warn(text.Errorf(line, format, args...))
	}
}

// spend charges the memory budget. It ignores the error, since Collect asks for that once a row.
func (c *Collector) spend(bytes int) { _ = c.Budget.Spend(bytes) }
