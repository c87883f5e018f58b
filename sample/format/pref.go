package format

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

var errNoRelation = errors.New("expected LEFT RELATION RIGHT, with one of > < ~ | (a comment starts with #)")

func (c *collector) readPref(content string) error {
	// No comparison takes fewer than two bytes, but few take under eight.
	c.comparisons = slices.Grow([]sample.Comparison(nil), min(strings.Count(content, "\n")+1, len(content)/8))
	for number, line := range text.Lines(content) {
		if list, ok := alphabetLine(line); ok {
			if err := c.declare(list, number); err != nil {
				return err
			}
			continue
		}
		left, relation, right, err := splitComparison(line)
		if err != nil {
			return text.Errorf(number, "%s: %w", text.Excerpt(line), err)
		}
		c.compare(c.written(left, number), relation, c.written(right, number), number)
	}
	return nil
}

// alphabetLine returns the symbols that an "alphabet:" line lists.
func alphabetLine(line string) (string, bool) {
	const keyword = "alphabet"
	if len(line) <= len(keyword) || line[1]|0x20 != 'l' || !strings.EqualFold(line[:len(keyword)], keyword) {
		return "", false
	}
	list, ok := strings.CutPrefix(text.Trim(line[len(keyword):]), ":")
	for at := nextMark(list, 0); at < len(list); at = nextMark(list, at+1) {
		if list[at] == '#' {
			return list[:at], ok
		}
	}
	return list, ok
}

// mayMark holds the bytes that can start a comment, a quote or a relation's sign.
var mayMark = [256]bool{'#': true, '"': true, '>': true, '<': true, '~': true, '=': true, '|': true, 0xe2: true}

// nextMark returns the offset of the next # or sign outside quoted symbols, or len(line).
func nextMark(line string, at int) int {
	for ; at < len(line); at++ {
		if !mayMark[line[at]] {
			continue
		}
		if b := line[at]; b != '"' && b < utf8.RuneSelf || isSignStart(line[at:]) {
			return at
		}
		if line[at] == '"' && startsToken(line[:at]) {
			quoted, err := strconv.QuotedPrefix(line[at:])
			if err != nil {
				return len(line)
			}
			at += len(quoted) - 1
		}
	}
	return len(line)
}

func isSignStart(s string) bool {
	_, size := signAt(s)
	return size > 0
}

func startsToken(before string) bool {
	r, size := utf8.DecodeLastRuneInString(before)
	return size == 0 || text.IsSpace(r) || isSignStart(before[len(before)-size:]) || r == '"'
}

func splitComparison(line string) (left string, relation pdfa.Relation, right string, err error) {
	at := nextMark(line, 0)
	relation, size := signAt(line[at:])
	if size == 0 {
		return "", 0, "", errNoRelation
	}
	end := nextMark(line, at+size)
	if end < len(line) && line[end] != '#' {
		return "", 0, "", errors.New("more than one relation: give one comparison a line, and put a symbol that holds a sign in quotes")
	}
	if operator := lookalike(line[:at], line[at:]); operator != "" {
		return "", 0, "", fmt.Errorf("%s is not a relation: use > < ~ |, with spaces round it if a symbol was meant", operator)
	}
	return text.Trim(line[:at]), relation, text.Trim(line[at+size : end]), nil
}

// lookalike returns the operator that a sign is only a part of, if any.
func lookalike(before, from string) string {
	switch {
	case from[0] == '>' && strings.HasSuffix(before, "-"):
		return "->"
	case from[0] == '=' && strings.HasSuffix(before, "!"):
		return "!="
	case strings.HasPrefix(from, "<-"):
		return "<-"
	case len(from) > 2 && from[1] != ' ' && strings.Contains(from[:min(len(from), 5)], "\u0338"):
		return "a struck-out sign"
	}
	return ""
}
