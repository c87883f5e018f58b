// Package question chooses which two words to compare next in an interview, or proves that
// nothing is left to ask. The method is query by committee, with words chosen as in active automata learning.
//
// Each call starts from the sample alone, and from one small PDFA that agrees with it: the hypothesis.
// It works out the basis, which is the states that every consistent PDFA must have. It then draws a
// committee of consistent PDFAs by random changes to the hypothesis, and lets them vote on words that would
// add to the basis or settle one of its transitions. The pair with the most divided vote is the question.
// If the whole committee is equivalent, an exact search finds a PDFA that is not, or proves that there is none.
//
// All these PDFAs are made in a draft: a partial PDFA whose changes can be undone. The function
// choose lists the kinds of word, and alternative.go gives the proof.
package question

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// A Pair is two words to compare.
type Pair = [2]pdfa.Word

// A Question is a pair on which consistent PDFAs disagree.
type Question struct {
	Pair      Pair
	Votes     [4]int        // by relation: how many of the PDFAs drawn give it
	Witnesses [2]*pdfa.PDFA // two of those PDFAs that give different relations
}

// Limits say which PDFAs count, and how many bytes the search for them may plan to use.
type Limits struct {
	States int
	Memory int64
}

// ErrSkipped says that consistent PDFAs disagree, but were found to do so only on skipped pairs.
var ErrSkipped = errors.New("found no question but those that were skipped")

// Next returns a question about the PDFAs that agree with a sample. The sample must come from
// Rename, and known must be one of those PDFAs. If Next returns neither a question nor an error,
// it has proved that they are all equivalent.
func Next(ctx context.Context, t *sample.Tree, known *pdfa.PDFA, limits Limits, skipped []Pair) (*Question, error) {
	if len(t.Sample.Alphabet) == 0 {
		return nil, context.Cause(ctx)
	}
	d, err := newBuilder(ctx, t, known, limits)
	if err != nil {
		return nil, err
	}
	p := d.choose(skipped)
	if err := cmp.Or(d.err, context.Cause(ctx)); err != nil {
		return nil, err
	}
	if p == nil {
		return nil, nil
	}
	if !p.split() {
		return nil, ErrSkipped
	}
	return p.question(), nil
}

// goodScore is the score at which a question is asked without a look at further kinds of word. It is about
// half a bit for a pair of seven symbols. If it is lower, weak questions make the interview longer.
// If it is higher, random words win too often, and their answers do not add to the basis.
const goodScore = 0.2

// choose returns a poll of PDFAs that are not all equivalent. It returns nil if there are none, or if it was stopped.
//
// It tries the kinds of word in a fixed order, random ones last, and pairs each word with a reference word.
// Arbitrary pairs would tell more at first, but their answers make a sample for which any model is hard to find.
func (d *builder) choose(skipped []Pair) *poll {
	b := d.basis()
	if b == nil {
		return nil
	}
	p := newPoll(d.committee(b), skipped)
	enough := func(words []pdfa.Word) bool {
		p.compare(b.references, words)
		return p.score >= goodScore || d.stopped()
	}
	if step := d.analyse(b, p); step != nil {
		return step
	}
	if step := d.separate(b, p); step != nil {
		return step
	}
	if enough(d.identifying(b)) || enough(d.locating(b)) {
		return p
	}
	if long := d.probe(b, p); long != nil {
		return long
	}
	if enough(d.exploring()) || p.split() {
		return p
	}
	for _, m := range p.models[1:] {
		p.contrast(b.references, m)
		if p.split() || d.stopped() {
			return p
		}
	}
	alternative := d.findAlternative(d.diveWork())
	if alternative == nil {
		return nil
	}
	p = p.with(alternative)
	references := slices.Concat(b.references, p.contrast(b.references, alternative))
	p.compare(references, d.exploring())
	return p
}
