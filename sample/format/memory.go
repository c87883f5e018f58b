package format

import (
	"cmp"
	"strings"
	"unsafe"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/sample"
)

const (
	defaultMemory = 2 << 30
	leastMemory   = 32 << 20 // the process takes much of that, so a lower limit is meant for the engines
)

// About how many bytes reading allocates for each of these, the sample's own included.
const (
	spellingBytes = 256
	markBytes     = 256
	ratedBytes    = 64 // for a row with a label, score or class
	symbolBytes   = 6  // for each in a word
	nameBytes     = 16 // for each symbol of the word in hand
	cellBytes     = 96 // for each cell of the row in hand, or item of the list
)

// longText is the length from which a line or a word is measured before it is divided.
const longText = 1 << 16

func newBudget(limit int64) text.Budget {
	return text.Budget{Limit: max(cmp.Or(limit, defaultMemory), leastMemory)}
}

// spend counts memory that is taken in small steps. The readers look at the budget once a row.
func (c *collector) spend(bytes int) { _ = c.budget.Spend(bytes) }

// borrow counts memory that is needed only while one word or row is in hand.
func (c *collector) borrow(bytes int) error {
	more := max(bytes-c.borrowed, 0)
	c.borrowed += more
	return c.budget.Spend(more)
}

// borrowForLines counts what it takes to cut the longest line at any of the delimiters.
func (c *collector) borrowForLines(content, delimiters string) error {
	for line := range strings.Lines(content) {
		if len(line) < longText {
			continue
		}
		cells := 0
		for _, delimiter := range delimiters {
			cells += strings.Count(line, string(delimiter))
		}
		if err := c.borrow(min(cells, 1)*4*len(line) + cells*cellBytes); err != nil {
			return err
		}
	}
	return nil
}

// reserve returns an empty list with room for n, if the budget allows it.
func reserve[T any](c *collector, n int) []T {
	var element T
	if c.budget.Spend(n*int(unsafe.Sizeof(element))) != nil {
		return nil
	}
	return make([]T, 0, n)
}

// grown returns the list with room for one more. If that is over the budget,
// the list is lost, and the reader stops at the end of the row.
func grown[T any](c *collector, list []T) []T {
	if len(list) < cap(list) {
		return list
	}
	room := reserve[T](c, max(2*len(list), 64))
	return append(room, list[:min(len(list), cap(room))]...)
}

// expectComparisons makes room for a comparison a line. None takes fewer than four bytes.
func (c *collector) expectComparisons(content string) error {
	c.comparisons = reserve[sample.Comparison](c, min(strings.Count(content, "\n"), len(content)/4)+1)
	return c.budget.Err()
}

// checkTree stops if the prefix tree of s would be over the budget. Most samples
// would fit even if their words shared no prefix, and need no closer look.
func (c *collector) checkTree(s *sample.Sample) error {
	const most = 64 // bytes for a symbol, a word or an entry
	count := len(s.Words) + s.Len()
	for _, w := range s.Words {
		count += len(w)
	}
	if c.budget.Allows(most * count) {
		return nil
	}
	_, bytes := s.TreeSize()
	return c.budget.Spend(int(bytes))
}
