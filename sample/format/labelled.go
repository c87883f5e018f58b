package format

import (
	"errors"
	"strconv"
	"strings"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/sample"
)

// withoutAttributes drops what FlexFringe attaches to a field after a colon or a slash.
func withoutAttributes(field string) string {
	for i := 1; i < len(field); i++ {
		if field[i] == ':' || field[i] == '/' {
			return field[:i]
		}
	}
	return field
}

// count reads a field of digits. One too large to hold counts as the largest.
func count(field string) (uint64, bool) {
	n, err := strconv.ParseUint(withoutAttributes(field), 10, 64)
	return n, err == nil || errors.Is(err, strconv.ErrRange)
}

func abbadingoHeader(line string) (words, symbols uint64, ok bool) {
	line, _, _ = strings.Cut(line, "#")
	fields := text.Fields(line[:min(len(line), surveyBytes)])
	if len(fields) != 2 {
		return 0, 0, false
	}
	words, okWords := count(fields[0])
	symbols, okSymbols := count(fields[1])
	return words, symbols, okWords && okSymbols
}

func (c *collector) readAbbadingo(content string) error {
	c.labelled = true
	var headerLine int
	var words, symbols, rows uint64
	var fields []string
	for number, line := range text.Lines(content) {
		if headerLine == 0 {
			var ok bool
			if words, symbols, ok = abbadingoHeader(line); !ok {
				return text.Errorf(number, "expected Abbadingo's header, the numbers of words and of symbols, but found %s", text.Excerpt(line))
			}
			headerLine = number
			continue
		}
		rows++
		fields = appendFields(fields[:0], line)
		if err := c.readAbbadingoRow(fields, number); err != nil {
			return err
		}
	}
	if rows != words {
		c.Warn(text.Errorf(headerLine, "the header promises %d words, but the file has %d", words, rows))
	}
	c.completeAlphabet(symbols, headerLine)
	return nil
}

// appendFields splits a line, but no further than the longest word allows.
func appendFields(fields []string, line string) []string {
	for field := range strings.FieldsFuncSeq(line, text.IsSpace) {
		if fields = append(fields, field); len(fields) > MaxWordLength+2 {
			break
		}
	}
	return fields
}

func (c *collector) readAbbadingoRow(fields []string, line int) error {
	if len(fields) < 2 {
		return text.Errorf(line, "expected LABEL LENGTH SYMBOL...")
	}
	label, names := withoutAttributes(fields[0]), fields[2:]
	length, ok := count(fields[1])
	switch {
	case !ok:
		return text.Errorf(line, "the length %s is not a number", text.Excerpt(fields[1]))
	case len(names) > MaxWordLength:
		return text.Errorf(line, "%w", errLongWord)
	case length != uint64(len(names)):
		return text.Errorf(line, "the row promises %d symbols and has %d", length, len(names))
	case label == "-1":
		label = "?"
	}
	for i, name := range names {
		names[i] = withoutAttributes(name)
	}
	return c.labelAs(c.listed(names, line), label, line)
}

// completeAlphabet adds the symbols 0 to promised-1 that no word uses, so that
// a model learnt here can run a test set.
func (c *collector) completeAlphabet(promised uint64, line int) {
	const plausible = 256 // a larger count is believed only if the words bear it out
	used, numbered := uint64(len(c.listedNames)), true
	for _, name := range c.listedNames {
		n, err := strconv.ParseUint(name, 10, 64)
		numbered = numbered && err == nil && n < promised && name == strconv.FormatUint(n, 10)
	}
	if used != promised {
		c.Warn(text.Errorf(line, "the header promises %d symbols, but the words use %d", promised, used))
	}
	if numbered && promised <= max(plausible, 2*used) {
		for n := range promised {
			c.unused = append(c.unused, strconv.FormatUint(n, 10))
		}
	}
}

func staminaLabel(field string) (string, bool) {
	if field == "−" || field == "–" { // as word processors write a minus
		field = "-"
	}
	return field, field == "+" || field == "-" || field == "?"
}

func (c *collector) readStaMinA(content string) error {
	c.labelled = true
	var fields []string
	for number, line := range text.Lines(content) {
		fields = appendFields(fields[:0], line)
		label, ok := staminaLabel(fields[0])
		if !ok {
			return text.Errorf(number, "a StaMinA row starts with +, - or ? and a space, not with %s", text.Excerpt(fields[0]))
		}
		if err := c.labelAs(c.listed(fields[1:], number), label, number); err != nil {
			return err
		}
	}
	return nil
}

func (c *collector) labelAs(w sample.WordID, label string, line int) error {
	accepted, known, ok := acceptance(label)
	if !ok {
		return text.Errorf(line, "unknown label %s: a word is accepted (1), rejected (0) or unlabelled (?)", text.Excerpt(label))
	}
	if c.labelled = true; known {
		c.labels = append(c.labels, sample.Label{Word: w, Accepted: accepted, Line: int32(line)})
	}
	return nil
}
