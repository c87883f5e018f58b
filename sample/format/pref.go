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
)

var (
	errNoRelation = errors.New("expected LEFT RELATION RIGHT, with one of > < ~ | (a comment starts with #)")
	errChain      = errors.New("more than one relation, and no chain such as a > b ~ c: " +
		"give one comparison a line, write ε for an empty word in a chain, and put a symbol that holds a sign in quotes")
)

func (c *collector) readPref(content string) error {
	if err := c.expectComparisons(content); err != nil {
		return err
	}
	var words []string
	var relations []pdfa.Relation
	for number, line := range text.Lines(content) {
		if list, ok := alphabetLine(line); ok {
			if err := c.declare(list, number); err != nil {
				return err
			}
			continue
		}
		var err error
		if words, relations, err = c.splitChain(line, words[:0], relations[:0]); err != nil {
			return text.Errorf(number, "%s: %w", text.Excerpt(line), err)
		}
		left := c.written(words[0], number)
		for i, relation := range relations {
			right := c.written(words[i+1], number)
			c.compare(left, relation, right, number)
			left = right
		}
		if !c.budget.Allows(0) {
			return c.budget.Err()
		}
	}
	return c.doubtPref(content)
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

// nextSign is nextMark, but passes over arrows and the user's separator. A
// separator that is itself a sign is a relation only between spaces.
func (c *collector) nextSign(line string, at int) int {
	for at = nextMark(line, at); at < len(line); at = nextMark(line, at+1) {
		switch {
		case line[at] == '>' && at > 0 && (line[at-1] == '-' || line[at-1] == '='):
		case line[at] == '=' && strings.HasPrefix(line[at:], "=>"):
		case c.Separator == "" || !c.withinSeparator(line, at):
			return at
		}
	}
	return at
}

func (c *collector) withinSeparator(line string, at int) bool {
	separator := text.Trim(c.Separator)
	for start := max(at-len(separator)+1, 0); start <= at; start++ {
		if rest, ok := strings.CutPrefix(line[start:], separator); ok {
			spaced := strings.TrimRightFunc(line[:start], text.IsSpace) != line[:start] && (rest == "" || strings.TrimLeftFunc(rest, text.IsSpace) != rest)
			return !spaced || !isSign(separator)
		}
	}
	return false
}

// maxChain is the most relations that a line may have.
const maxChain = 1 << 16

// splitChain appends the words of a line and the relations between them.
func (c *collector) splitChain(line string, words []string, relations []pdfa.Relation) ([]string, []pdfa.Relation, error) {
	for start := 0; len(relations) <= maxChain; {
		at := c.nextSign(line, start)
		words = append(words, text.Trim(line[start:at]))
		relation, size := signAt(line[at:])
		switch {
		case size == 0 && len(relations) == 0:
			return nil, nil, missingRelation(line[:at])
		case size == 0 && len(relations) > 1:
			return words, relations, c.checkChain(words, relations)
		case size == 0:
			return words, relations, nil
		}
		// A sign between spaces, as most are, can be no part of another.
		if start = at + size; at == 0 || line[at-1] != ' ' || start == len(line) || line[start] != ' ' {
			if err := lookalike(line[:at], line[at:]); err != nil {
				return nil, nil, err
			}
		}
		relations = append(relations, relation)
	}
	return nil, nil, fmt.Errorf("a chain is over the limit of %d relations", maxChain)
}

// checkChain refuses lines that have several signs for some other reason, as
// do a table drawn with | and two comparisons with a comma between them.
func (c *collector) checkChain(words []string, relations []pdfa.Relation) error {
	last := len(words) - 1
	joined := c.Separator == "" && separatorIn(words[1:last], ",", ";") != "" && separatorIn([]string{words[0], words[last]}, ",", ";") == ""
	first := slices.Index(relations, pdfa.Incomparable)
	switch {
	case slices.ContainsFunc(words, func(word string) bool { return weakSign(word) != "" }):
		return missingRelation(strings.Join(words, " "))
	case joined || slices.Contains(words, ""):
		return errChain
	case first >= 0 && slices.Contains(relations[first+1:], pdfa.Incomparable):
		return errors.New("more than one relation is |, which does not chain: give each incomparable pair on its own line")
	}
	return nil
}

// missingRelation says what is wrong with a line that has no sign.
func missingRelation(line string) error {
	if sign := weakSign(line); sign != "" {
		return errWeak(sign)
	}
	if arrow := separatorIn([]string{line}, "->", "=>", "→"); arrow != "" {
		return fmt.Errorf("%s is not a relation: %w", arrow, errNoRelation)
	}
	if fields := text.Fields(line[:min(len(line), surveyBytes)]); len(fields) > 1 && (isLabel(fields[0]) || isLabel(fields[len(fields)-1])) {
		return fmt.Errorf("%w; between a word and its label put a comma or a tab", errNoRelation)
	}
	return errNoRelation
}

// lookalike refuses a sign that is only a part of an operator.
func lookalike(before, from string) error {
	operator := ""
	switch {
	case len(from) > 1 && weakSign(from[:2]) != "":
		return errWeak(from[:2])
	case from[0] == '=' && strings.HasSuffix(before, "!"):
		operator = "!="
	case from[0] == '=' && strings.HasSuffix(before, ":"):
		operator = ":="
	case strings.HasPrefix(from, "<-"):
		operator = "<-"
	case len(from) > 2 && from[1] != ' ' && strings.Contains(from[:min(len(from), 5)], "\u0338"):
		operator = "a struck-out sign"
	default:
		return nil
	}
	return fmt.Errorf("%s is not a relation: use > < ~ |, with spaces round it if a symbol was meant", operator)
}
