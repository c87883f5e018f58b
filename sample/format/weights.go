package format

import (
	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/sample"
)

// weights are those of the entries so far. Entries past the end of list weigh 1.
type weights struct {
	list    []float64
	spoiled bool // the column holds something else
}

// weigh gives the latest entry the weight in a cell. An empty cell weighs 1.
func (c *collector) weigh(cell string, line int) {
	w := &c.weights
	if w.spoiled || text.Trim(cell) == "" {
		return
	}
	value, ok := number(cell)
	if !ok || value < 0 || thousands().MatchString(text.Trim(cell)) && c.delimiter != ';' {
		c.Warn(text.Errorf(line, "the weight %s is not a plain number from 0 up, so no weights are kept", text.Excerpt(cell)))
		*w = weights{spoiled: true}
		return
	}
	for len(w.list) < len(c.comparisons)+len(c.marks.rows) && c.budget.Err() == nil {
		w.list = append(grown(c, w.list), 1)
	}
	if n := len(w.list); n > 0 {
		w.list[n-1] = value
	}
}

// move follows an entry to an earlier place.
func (w *weights) move(from, to int) {
	if from < len(w.list) {
		w.list[to] = w.list[from]
	} else if to < len(w.list) {
		w.list[to] = 1
	}
}

// of returns a weight for each entry of s, or nil if the file gave none.
func (w *weights) of(s *sample.Sample) []float64 {
	if w.list == nil || s.Len() == 0 {
		return nil
	}
	for len(w.list) < s.Len() {
		w.list = append(w.list, 1)
	}
	return w.list[:s.Len()]
}
