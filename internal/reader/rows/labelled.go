package rows

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/internal/reader/cell"
	"github.com/mcpdfa/mcpdfa/internal/reader/word"
)

// StaMinARow cuts a line into its word and its label.
func StaMinARow(line string) (w, label string, err error) {
	label, w = word.CutField(line)
	if !slices.Contains([]string{"+", "-", "?", "−", "–"}, label) { // the last two as word processors write a minus
		return "", "", fmt.Errorf("a StaMinA row starts with +, - or ? and a space, not with %s", text.Excerpt(label))
	}
	return w, label, nil
}

// ListLabel returns the label, 1 or 0, of the words in a list with a name such as positive or negative_samples.
func ListLabel(name string) string {
	key := text.Key(name)
	for _, stem := range cell.ListStems.All() {
		key = strings.TrimSuffix(key, stem)
	}
	for _, pair := range append(cell.ListPairs.All(), "good/bad") {
		switch accepted, rejected, _ := strings.Cut(pair, "/"); key {
		case accepted:
			return "1"
		case rejected:
			return "0"
		}
	}
	return ""
}

// Heading returns the name in a line such as "positive:" or "[negative]", or nothing.
func Heading(line string) string {
	name, ok := strings.CutSuffix(line, ":")
	if strings.HasPrefix(line, "[") {
		name, ok = strings.CutSuffix(line[1:], "]")
	}
	if !ok || len(text.Key(name)) != len(strings.ReplaceAll(strings.Join(text.Fields(name), ""), "_", "")) {
		return ""
	}
	return name
}

// readLists reads words, one a line, under headings that say whether they are accepted.
func (r *Reader) readLists(visit Visit) error {
	const longestWord = len("abc") // that may end with a colon and be no heading
	label, words := "", 0
	return r.readLines(Text, visit, func(line string, _ int) (string, string, error) {
		switch heading := Heading(line); {
		case heading != "" && ListLabel(heading) != "":
			label = ListLabel(heading)
			return "", "", nil
		case label == "":
			return "", "", fmt.Errorf("expected the heading positive: or negative:, but found %s", text.Excerpt(line))
		case len(heading) > longestWord && strings.HasSuffix(line, ":"):
			return "", "", fmt.Errorf("unknown heading %s: use positive: or negative: instead", text.Excerpt(line))
		case words == 0 && strings.HasPrefix(line, "- "):
			return "", "", errors.New("this looks like YAML, which is not read: write each word alone on its line, or use JSON")
		}
		words++
		return line, label, nil
	})
}

// WithoutAttributes drops what FlexFringe attaches to a field after a colon or a slash.
func WithoutAttributes(field string) string {
	for i := 1; i < len(field); i++ {
		if field[i] == ':' || field[i] == '/' {
			return field[:i]
		}
	}
	return field
}

// Count reads a field of digits. One too large to hold counts as the largest.
func Count(field string) (uint64, bool) {
	n, err := strconv.ParseUint(WithoutAttributes(field), 10, 64)
	return n, err == nil || errors.Is(err, strconv.ErrRange)
}

// Counts are the first line of an Abbadingo file.
type Counts struct {
	Words, Symbols uint64
	Third          bool // there is a third number, as in the GECCO files, where it is the size of the target
	Attributes     bool // of symbols, as FlexFringe declares them
	line           int
}

// ParseCounts reads two or three counts.
func ParseCounts(line string) (Counts, bool) {
	line, _, _ = strings.Cut(line, "#")
	fields := text.Fields(line[:min(len(line), text.Long)])
	var counts []uint64
	for _, field := range fields {
		if n, ok := Count(field); ok {
			counts = append(counts, n)
		}
	}
	if len(counts) != len(fields) || len(counts) < 2 || len(counts) > 3 {
		return Counts{}, false
	}
	return Counts{Words: counts[0], Symbols: counts[1], Third: len(counts) == 3, Attributes: strings.Contains(fields[1], ":")}, true
}

func (r *Reader) readAbbadingo(visit Visit) error {
	var rows uint64
	var names []string
	kind := Fields
	if r.Separator != "" { // then a symbol may hold a space
		kind = Array
	}
	err := r.readLines(kind, visit, func(line string, number int) (w, label string, err error) {
		if r.promised.line == 0 {
			counts, ok := ParseCounts(line)
			if !ok {
				err = fmt.Errorf("expected Abbadingo's header, the numbers of words and of symbols, but found %s", text.Excerpt(line))
			}
			r.promised, r.promised.line = counts, number
			return "", "", err
		}
		rows++
		label, rest := word.CutField(line)
		length, w := word.CutField(rest)
		names, w, err = r.abbadingoWord(names[:0], length, w)
		if err != nil && (rows == 1 || unicode.IsLetter(rune(label[0]))) {
			err = fmt.Errorf("%w. The file starts with counts as Abbadingo does, but may be something else; the formats that are read are %s", err, Formats)
		}
		return w, WithoutAttributes(label), err
	})
	switch h := r.promised; {
	case err != nil || rows == h.Words:
	case h.Third:
		return text.Errorf(h.line, "this is not a header of Abbadingo's, since %d rows follow and not %d: add the line WORDS SYMBOLS", rows, h.Words)
	default:
		r.Warn(text.Errorf(h.line, "the header promises %d words, but the file has %d", h.Words, rows))
	}
	return err
}

// abbadingoWord checks that a word has its stated length, and returns it as a cell. It uses names as a buffer.
func (r *Reader) abbadingoWord(names []string, length, w string) (_ []string, _ string, err error) {
	promised, ok := Count(length)
	if !ok {
		return nil, "", fmt.Errorf("expected LABEL LENGTH SYMBOL..., but the length %s is not a number", text.Excerpt(length))
	}
	if err := r.Budget.Borrow(r.Room(w)); err != nil {
		return nil, "", err
	}
	names = word.AppendFields(names, w)
	if r.Attributes {
		for i, name := range names {
			names[i] = WithoutAttributes(name)
		}
		w = strings.Join(names, " ")
	}
	switch {
	case promised == uint64(len(names)):
	case r.Separator != "":
		names, err = r.Separated().Divide(nil, w)
	case r.Symbols == word.Chars:
		names, err = word.Notation{Unit: word.Chars}.Divide(nil, w)
		w = strings.Join(names, " ")
	case r.Symbols == "" && len(names) == 1 && len(w) > 1:
		err = errors.New("Options.Symbols=chars or Options.Separator divides it further")
	}
	if err != nil || promised != uint64(len(names)) {
		return nil, "", errors.Join(fmt.Errorf("the row promises %d symbols and has %d", promised, len(names)), err)
	}
	if r.Separator != "" {
		w = text.JSONList(names)
	}
	return names, w, nil
}

// Unused returns further symbols for the alphabet, given those that the words use. If they are numbers
// from 0, Abbadingo's header says how many there are, so that a model learnt here can run a test set.
func (r *Reader) Unused(used map[string]bool) (names []string) {
	const plausible = 256 // a larger count is more likely a mistake, unless the words use half as many
	if r.promised.line == 0 {
		return nil
	}
	promised := r.promised.Symbols
	if promised != uint64(len(used)) {
		r.Warn(text.Errorf(r.promised.line, "the header promises %d symbols, but the words use %d", promised, len(used)))
	}
	for name := range used {
		if n, _ := strconv.ParseUint(name, 10, 64); n >= promised || name != strconv.FormatUint(n, 10) {
			return nil
		}
	}
	for n := uint64(0); n < promised && promised <= uint64(max(plausible, 2*len(used))); n++ {
		names = append(names, strconv.FormatUint(n, 10))
	}
	return names
}
