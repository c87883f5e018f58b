package rows

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/internal/reader/cell"
	"github.com/mcpdfa/mcpdfa/internal/reader/word"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// ErrNoRelation is the fault of a line without a sign.
var ErrNoRelation = errors.New("expected LEFT RELATION RIGHT, with one of > < ~ | (a comment starts with #)")

// RaterComment starts a comment that names who gave the answers of its line.
const RaterComment = "# rater:"

// readPref visits rows of a left word, a sign, a right word and a rater.
func (r *Reader) readPref(visit Visit) error {
	row := Row{Cells: make([]string, 4)}
	var chain Chain
	for number, line := range text.Lines(r.Content) {
		if list, ok := AlphabetLine(line); ok {
			names, err := word.Alphabet(r.Alphabet, list)
			if err != nil {
				return text.AtLine(number, err)
			}
			r.Alphabet = names
			continue
		}
		if err := chain.Split(line, r.Separator); err != nil {
			return text.Errorf(number, "%s: %w", text.Excerpt(line), err)
		}
		row.Line = number
		row.Cells[3] = ""
		if rater, ok := strings.CutPrefix(chain.comment, RaterComment); ok {
			row.Cells[3] = text.Trim(rater)
		}
		for i, sign := range chain.Signs {
			row.Cells[0], row.Cells[1], row.Cells[2] = chain.Words[i], sign, chain.Words[i+1]
			if err := visit(&row); err != nil {
				return err
			}
		}
	}
	return nil
}

// AlphabetLine returns the symbols that an "alphabet:" line lists.
func AlphabetLine(line string) (string, bool) {
	const keyword = "alphabet"
	if len(line) <= len(keyword) || line[1]|0x20 != 'l' || !strings.EqualFold(line[:len(keyword)], keyword) {
		return "", false
	}
	list, ok := strings.CutPrefix(text.Trim(line[len(keyword):]), ":")
	at := nextMark(list, 0)
	for at < len(list) && list[at] != '#' {
		at = nextMark(list, at+1)
	}
	return list[:at], ok
}

// mayMark holds the bytes that can start a comment, a quote or a relation's sign.
var mayMark = [256]bool{'#': true, '"': true, '>': true, '<': true, '~': true, '=': true, '|': true, 0xe2: true}

// nextMark returns the offset of the next # or sign outside quoted symbols, or len(line).
func nextMark(line string, at int) int {
	for ; ; at++ {
		for uint(at) < uint(len(line)) && !mayMark[line[at]] {
			at++
		}
		if at >= len(line) || line[at] != '"' && line[at] < utf8.RuneSelf || cell.StartsWithSign(line[at:]) {
			return min(at, len(line))
		}
		if line[at] == '"' && startsToken(line[:at]) {
			quoted, err := strconv.QuotedPrefix(line[at:])
			if err != nil {
				return len(line)
			}
			at += len(quoted) - 1
		}
	}
}

func startsToken(before string) bool {
	r, size := utf8.DecodeLastRuneInString(before)
	return size == 0 || text.IsSpace(r) || cell.StartsWithSign(string(r)) || r == '"'
}

// nextSign is nextMark, but passes over arrows and the user's separator.
func nextSign(line string, at int, separator string) int {
	for at = nextMark(line, at); at < len(line); at = nextMark(line, at+1) {
		switch {
		case line[at] == '>' && at > 0 && (line[at-1] == '-' || line[at-1] == '='):
		case strings.HasPrefix(line[at:], "=>"):
		case separator == "" || !inSeparator(line, at, text.Trim(separator)):
			return at
		}
	}
	return at
}

// inSeparator reports whether an offset lies within the separator. If the separator is itself a sign, such as >, it
// counts as a relation where it has a space on both sides.
func inSeparator(line string, at int, separator string) bool {
	for start := max(at-len(separator)+1, 0); start <= at; start++ {
		if rest, ok := strings.CutPrefix(line[start:], separator); ok {
			before, _ := utf8.DecodeLastRuneInString(line[:start])
			after, _ := utf8.DecodeRuneInString(cmp.Or(rest, " "))
			return !text.IsSpace(before) || !text.IsSpace(after) || !cell.IsSign(separator)
		}
	}
	return false
}

// A Chain is a line of a .pref file: words, with a sign between each two.
type Chain struct {
	Words, Signs []string
	comment      string
}

// Split makes c the chain of a line.
func (c *Chain) Split(line, separator string) error {
	c.Words, c.Signs = c.Words[:0], c.Signs[:0]
	for start := 0; len(c.Signs) <= MaxCells; {
		at := nextSign(line, start, separator)
		c.Words = append(c.Words, text.Trim(line[start:at]))
		c.comment = line[at:]
		_, size := cell.SignAt(line[at:])
		switch {
		case size == 0 && len(c.Signs) == 0:
			return missingRelation(line[:at])
		case size == 0 && len(c.Signs) > 1:
			return c.check(separator)
		case size == 0:
			return nil
		}
		start = at + size
		// A sign between spaces, as most are, can be no part of another.
		if !strings.HasSuffix(line[:at], " ") || !strings.HasPrefix(line[start:], " ") {
			if err := checkOperator(line[:at], line[at:]); err != nil {
				return err
			}
		}
		c.Signs = append(c.Signs, line[at:start])
	}
	return fmt.Errorf("a chain is over the limit of %d relations", MaxCells)
}

// check refuses a line with several signs that is no chain, such as a table drawn with | or two comparisons with a
// comma between them.
func (c *Chain) check(separator string) error {
	last := len(c.Words) - 1
	hasComma := func(words ...string) bool { return word.SeparatorIn(words, ",", ";") != "" }
	joined := separator == "" && hasComma(c.Words[1:last]...) && !hasComma(c.Words[0], c.Words[last])
	incomparable := 0
	for _, sign := range c.Signs {
		if relation, _ := cell.SignAt(sign); relation == pdfa.Incomparable {
			incomparable++
		}
	}
	switch weak := cell.WeakSign(strings.Join(c.Words, " ")); {
	case weak != "":
		return cell.ErrWeak(weak)
	case joined || slices.Contains(c.Words, ""):
		return errors.New("more than one relation, and no chain such as a > b ~ c: " +
			"give one comparison a line, write ε for an empty word in a chain, and put a symbol that holds a sign in quotes")
	case incomparable > 1:
		return errors.New("more than one relation is |, which does not chain: give each incomparable pair on its own line")
	}
	return nil
}

// missingRelation says what is wrong with a line that has no sign.
func missingRelation(line string) error {
	if sign := cell.WeakSign(line); sign != "" {
		return cell.ErrWeak(sign)
	}
	if arrow := word.SeparatorIn([]string{line}, "->", "=>", "→"); arrow != "" {
		return fmt.Errorf("%s is not a relation: %w", arrow, ErrNoRelation)
	}
	fields := text.Fields(line[:min(len(line), text.Long)])
	if len(fields) > 1 && (cell.IsLabel(fields[0]) || cell.IsLabel(fields[len(fields)-1])) {
		return fmt.Errorf("%w; between a word and its label put a comma or a tab", ErrNoRelation)
	}
	return ErrNoRelation
}

// checkOperator refuses a sign that is only a part of something longer, such as the = in != or >=.
func checkOperator(before, from string) error {
	operator := ""
	switch {
	case len(from) > 1 && strings.Contains(from[:2], "=") && cell.WeakSign(from[:2]) != "":
		return cell.ErrWeak(from[:2])
	case from[0] == '=' && (strings.HasSuffix(before, "!") || strings.HasSuffix(before, ":")):
		operator = before[len(before)-1:] + "="
	case strings.HasPrefix(from, "<-"):
		operator = "<-"
	case len(from) > 2 && from[1] != ' ' && strings.Contains(from[:min(len(from), len("≻\u0338"))], "\u0338"):
		operator = "a struck-out sign"
	default:
		return nil
	}
	return fmt.Errorf("%s is not a relation: use > < ~ |, with spaces around it if a symbol was meant", operator)
}
