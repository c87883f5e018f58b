package entry

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/mcpdfa/mcpdfa/internal/base/text"
	"github.com/mcpdfa/mcpdfa/internal/reader/cell"
	"github.com/mcpdfa/mcpdfa/internal/reader/dialect"
	"github.com/mcpdfa/mcpdfa/internal/reader/rows"
	"github.com/mcpdfa/mcpdfa/internal/reader/word"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// noAnswer stands in for the relation of a row that gives none.
const noAnswer = pdfa.Incomparable + 1

// An answer is a distinct cell, read as the name of a relation.
type answer struct {
	relation pdfa.Relation
	err      error // if it names none
	weak     bool  // it names one only in a way that a word could too, as [1, 0] does
}

// settleAnswers gives the entries their relations. A column of answers either
// names the relation or holds the better word, and only the whole of it tells which.
func (c *Collector) settleAnswers() error {
	if c.single {
		return nil
	}
	if c.AllRuns && len(c.values) == 1 && c.values[0].meant == "" { // the pairs are yet to be shown
		c.values[0].meant = "skip"
	}
	papers := slices.ContainsFunc(c.values, func(v value) bool { return v.text == "⊥" || v.text == "⟂" })
	answers := make([]answer, len(c.values))
	for i, v := range c.values {
		answers[i] = c.readAnswer(v.meant, papers)
	}
	if c.Format != rows.Pref && c.Has(dialect.Answer) && (c.Meanings.Winners || !c.Meanings.Relations) {
		if ok, err := c.readAsWinners(answers, papers); ok || err != nil {
			return err
		}
	}
	for i, a := range answers {
		if a.err != nil {
			return text.AtLine(c.values[i].line, a.err)
		}
	}
	for i, v := range c.valueOf {
		c.entries[i].Relation = answers[v].relation
	}
	return nil
}

// readAsWinners tries each answer as the better of its two words, and reports whether the column holds such words. It
// does once a cell equals a word and can be nothing else. An answer that fits both readings with different results is
// refused.
func (c *Collector) readAsWinners(answers []answer, papers bool) (bool, error) {
	proven := c.Meanings.Winners // a cell holds a word, and cannot be a code for a side
	var ambiguous error
	for i := range c.entries {
		entry, s, named := &c.entries[i], c.values[c.valueOf[i]].meant, answers[c.valueOf[i]]
		relation, isWord := c.winner(s, c.spellings[entry.Left].text, c.spellings[entry.Right].text)
		isSide := named.relation == pdfa.Better || named.relation == pdfa.Worse
		switch {
		case isWord && (named.err != nil || named.weak):
			proven = proven || !mayBeCode(s) || c.runs != nil
		case isWord && relation != named.relation && ambiguous == nil && !papers:
			ambiguous = text.Errorf(int(entry.Line), "the answer %s may name a side or be the better word itself: "+
				"use Options.Labels=words, or a map such as Options.Labels=a=left,b=right", text.Excerpt(s))
		case isWord:
		case named.err == nil && !isSide && (c.Meanings.Winners || !cell.IsNumber(s)):
			relation = named.relation
		case !proven:
			return false, nil
		case s == "":
			return false, text.Errorf(int(entry.Line), "the answer is empty; Options.Labels=blank=skip passes over such rows, and Options.Labels=words takes it for the empty word")
		default:
			return false, text.Errorf(int(entry.Line), "the answer %s is neither of the two words, though the column holds words; "+
				"Options.Labels=words,ANSWER=MEANING makes it a tie, incomparable or skip", text.Excerpt(s))
		}
		entry.Relation = relation
	}
	if proven {
		return true, nil
	}
	return false, ambiguous
}

// mayBeCode reports whether an answer is a number such as 1 or 0.5, which may stand for a side.
func mayBeCode(s string) bool {
	return cell.IsNumber(s) && (len(s) == 1 || strings.ContainsAny(s, ".-"))
}

// winner returns the relation that an answer gives if it is one of the two words.
func (c *Collector) winner(s, left, right string) (pdfa.Relation, bool) {
	is := func(w string) bool {
		sameList := strings.HasPrefix(s, "[") && strings.Join(strings.Fields(s), "") == strings.Join(strings.Fields(w), "")
		return s == w || sameList || word.IsEmpty(s) && word.IsEmpty(w)
	}
	switch {
	case s == "" && !c.Meanings.Winners:
		return 0, false
	case is(left) && is(right):
		return pdfa.Indifferent, true
	case is(left):
		return pdfa.Better, true
	}
	return pdfa.Worse, is(right)
}

// readAnswer reads a cell as the name of a relation. Numbers are read as in the paper if its sign ⊥ occurs.
func (c *Collector) readAnswer(s string, papers bool) answer {
	if relation, ok := cell.Relation(s); ok {
		return answer{relation: relation}
	}
	if relation, ok := c.Side(s); ok && !c.Meanings.Winners {
		return answer{relation: relation}
	}
	if relation, ok := cell.OneHot(s); ok {
		return answer{relation: relation, weak: true}
	}
	number, isNumber := cell.Number(s)
	isCode := papers && isNumber && (len(s) == 1 || !cell.IsDigits(s)) // 00 and 01 are words
	switch {
	case s == "":
		return answer{err: errors.New("the relation is empty; Options.Labels=blank=skip passes over such rows")}
	case cell.IsNoAnswer(s):
		return answer{relation: noAnswer}
	case cell.WeakSign(s) == s || cell.Weak.Has(text.Key(s)):
		return answer{err: cell.ErrWeak(s)}
	case c.Meanings.Relations:
		return answer{err: fmt.Errorf("Options.Labels does not say what %s means", text.Excerpt(s))}
	case !isNumber:
		return answer{err: fmt.Errorf("unknown relation %s: use > < ~ | or left, right, tie, incomparable, skip, or map it with Options.Labels", text.Excerpt(s))}
	case isCode && number == 0:
		return answer{relation: pdfa.Indifferent}
	case isCode && number == 1:
		return answer{relation: pdfa.Better}
	}
	return answer{err: fmt.Errorf("numeric labels such as %s mean different things in different data sets: use Options.Labels=paper "+
		"(1 left is better, 0 tie, ⊥ incomparable), or a map such as Options.Labels=0=left,1=right,0.5=tie", text.Excerpt(s))}
}
