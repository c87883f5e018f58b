// Package question chooses the comparison to ask for next, by the method of query
// by committee. It draws PDFAs that agree with a sample, and lets them vote on
// words that would extend what the sample shows directly. If they all agree, an
// exact search finds a PDFA that does not, or proves that there is none.
// docs/questions.md has the method.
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
	Witnesses [2]*pdfa.PDFA // two of them that give different ones
}

// Limits say which PDFAs count, and how many bytes the search for them may plan to use.
type Limits struct {
	States int
	Memory int64
}

// ErrSkipped says that consistent PDFAs disagree, but were found to do so only on skipped pairs.
var ErrSkipped = errors.New("found no question but those that were skipped")

// Next returns a question about the PDFAs that agree with a sample from Rename,
// given one of them. If it returns neither that nor an error, it has proved that
// all are equivalent.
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

// goodScore is enough to ask without looking at less promising kinds of word:
// about half a bit for a pair of seven symbols.
const goodScore = 0.2

// choose returns a poll of models that are not all equivalent, or nil if there
// are none or it was stopped.
//
// Words that identify a transition or locate a missing state come before random
// ones, and all are compared with reference words. Freer questions would tell
// more for a while, but their answers make a sample for which any model is hard to find.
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
