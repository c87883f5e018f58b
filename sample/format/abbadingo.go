package format

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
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

type abbadingoHeader struct {
	line           int
	words, symbols uint64
	third          bool // as in the GECCO files, where it is the size of the target
	attributes     bool // of symbols, as FlexFringe declares them
}

func parseAbbadingoHeader(line string) (h abbadingoHeader, ok bool) {
	line, _, _ = strings.Cut(line, "#")
	fields := text.Fields(line[:min(len(line), surveyBytes)])
	if len(fields) != 2 && len(fields) != 3 || !all(fields, func(field string) bool { _, ok := count(field); return ok }) {
		return h, false
	}
	h.words, _ = count(fields[0])
	h.symbols, _ = count(fields[1])
	h.third, h.attributes = len(fields) == 3, strings.Contains(fields[1], ":")
	return h, true
}

// An abbadingoReader reads the rows below a header.
type abbadingoReader struct {
	*collector
	header abbadingoHeader
	whole  bool // symbols keep their slashes and colons
	warned bool // that they do not
	fields []string
}

func (c *collector) readAbbadingo(content string) error {
	c.labelled = true
	r, rows := &abbadingoReader{collector: c}, uint64(0)
	for number, line := range text.Lines(content) {
		if r.header.line == 0 {
			var ok bool
			if r.header, ok = parseAbbadingoHeader(line); !ok {
				return text.Errorf(number, "expected Abbadingo's header, the numbers of words and of symbols, but found %s", text.Excerpt(line))
			}
			r.header.line = number
			r.whole = c.Symbols == Words || r.cuttingMerges(content)
			continue
		}
		rows++
		if err := r.row(line, number); err != nil {
			if r.lacksLabels(content) {
				return text.Errorf(number, "the rows have no labels: each is a length and symbols, as in PAutomaC's files, but learning needs rejected words too")
			}
			return err
		}
	}
	switch h := r.header; {
	case rows != h.words && h.third:
		return text.Errorf(h.line, "this is not a header of Abbadingo's, since %d rows follow and not %d: add the line WORDS SYMBOLS", rows, h.words)
	case rows != h.words:
		c.Warn(text.Errorf(h.line, "the header promises %d words, but the file has %d", h.words, rows))
	}
	c.completeAlphabet(r.header.symbols, r.header.line)
	return nil
}

// eachRow calls visit with the fields of each row below the header, for as long as it returns true.
func (r *abbadingoReader) eachRow(content string, visit func(fields []string) bool) bool {
	for number, line := range text.Lines(content) {
		if number > r.header.line && (r.split(line) != nil || !visit(r.fields)) {
			return false
		}
	}
	return true
}

// split divides a line into r.fields, if it is within the limits.
func (r *abbadingoReader) split(line string) error {
	if n := countFields(line); n > MaxWordLength+2 {
		return errLongWord
	} else if n > cap(r.fields) {
		if err := r.borrow(n * nameBytes); err != nil {
			return err
		}
		r.fields = make([]string, 0, n)
	}
	r.fields = slices.AppendSeq(r.fields[:0], strings.FieldsFuncSeq(line, text.IsSpace))
	return nil
}

func (r *abbadingoReader) lacksLabels(content string) bool {
	return r.eachRow(content, func(fields []string) bool {
		length, ok := count(fields[0])
		return ok && length == uint64(len(fields)-1)
	})
}

// cuttingMerges reports whether slashes and colons must belong to the symbols:
// whole, those are within the header's count, and cutting would merge some.
func (r *abbadingoReader) cuttingMerges(content string) bool {
	if r.header.attributes || !strings.Contains(content, "/") && !strings.Contains(content, ":") {
		return false
	}
	whole, cut, paths := map[string]bool{}, map[string]bool{}, false
	within := r.eachRow(content, func(fields []string) bool {
		for _, name := range fields[min(2, len(fields)):] {
			whole[name], cut[withoutAttributes(name)], paths = true, true, paths || name[0] == '/'
			if len(whole) > MaxSymbols {
				break
			}
		}
		return uint64(len(whole)) <= min(r.header.symbols, MaxSymbols)
	})
	return paths || within && len(cut) < len(whole)
}

func (r *abbadingoReader) row(row string, line int) error {
	if err := r.split(row); err != nil {
		return text.Errorf(line, "%w", err)
	}
	if len(r.fields) < 2 {
		return text.Errorf(line, "expected LABEL LENGTH SYMBOL...")
	}
	label, names := withoutAttributes(r.fields[0]), r.fields[2:]
	length, ok := count(r.fields[1])
	if !ok {
		return text.Errorf(line, "the length %s is not a number", text.Excerpt(r.fields[1]))
	}
	if !r.whole {
		r.cut(names, line)
	}
	if length != uint64(len(names)) {
		divided, err := r.redivide(names, line)
		if err != nil || length != uint64(len(divided)) {
			return errors.Join(err, text.Errorf(line, "the row promises %d symbols and has %d%s", length, len(divided), r.hint(names)))
		}
		names = divided
	}
	if _, mapped := r.meanings.accepts[label]; label == "-1" && !mapped && r.meanings.scale == byContent {
		label = "?"
	}
	r.mark(r.listed(names, line), label, line)
	return r.budget.Err()
}

func (r *abbadingoReader) cut(names []string, line int) {
	for i, name := range names {
		if names[i] = withoutAttributes(name); len(names[i]) < len(name) && !r.warned && !r.header.attributes {
			r.warned = true
			r.Warn(text.Errorf(line, "symbols are cut at / and :, as FlexFringe cuts them, so %s is read as %s; --symbols words keeps them whole",
				text.Excerpt(name), text.Excerpt(names[i])))
		}
	}
}

// redivide divides the fields of a row as the flags say, if they say anything.
func (r *abbadingoReader) redivide(fields []string, line int) ([]string, error) {
	word := spelling{text: strings.Join(fields, " "), line: line}
	switch {
	case r.Separator != "":
		if err := r.borrow(len(word.text) * cellBytes); err != nil {
			return nil, err
		}
		return separatedBy(r.Separator, nil).divide(nil, word.text)
	case r.Symbols == Chars:
		return r.symbolsOf(nil, &word, Chars.divide)
	}
	return fields, nil
}

func (r *abbadingoReader) hint(names []string) string {
	if len(names) == 1 && len(names[0]) > 1 && r.Symbols == "" && r.Separator == "" {
		return "; --symbols chars or --separator divides it further"
	}
	return ""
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
