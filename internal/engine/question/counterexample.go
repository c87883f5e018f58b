package question

import (
	"slices"
	"sort"

	"github.com/mcpdfa/mcpdfa/pdfa"
)

// analyse returns a poll on the next step in the analysis of a long counterexample, or nil if there is
// no such step. Nothing is kept between calls. So each call repeats the analysis with the answers in the
// sample, until it needs an answer that is missing.
//
// The analysis first shortens the word, since its suffixes will be a part of many later questions. It then
// asks what tells the prefixes of the short word apart, even if nearly the whole committee agrees on that.
// Later these answers would follow from the others, but only by a long search.
func (d *builder) analyse(b *basis, p *poll) (next *poll) {
	misjudged := func(w pdfa.Word) bool {
		if next == nil && !d.stopped() && !d.inSample(w) {
			next = d.pollOn(d.check(b, w), p)
		}
		return next != nil || d.stopped() || d.misjudges(b, w) // once there is a question, true ends the shortening soonest
	}
	short := shorten(d.longCounterexample(b), misjudged)
	for cut := range len(short) + 1 {
		w := slices.Concat(b.representative(short[:cut]), short[cut:])
		if misjudged(w) || d.inSample(w) {
			continue
		}
		if m := d.following(b, short[:cut]); m != nil {
			next = p.with(m).on(d.check(b, w))
		}
	}
	return next
}

// following returns a consistent PDFA that leads w as the basis does, or nil if it finds none soon.
func (d *builder) following(b *basis, w pdfa.Word) *pdfa.PDFA {
	defer d.undo(d.mark())
	q := pdfa.State(0)
	for _, a := range w {
		t := pdfa.Transition{From: q, On: a}
		q = b.table.Next[q][a]
		if d.open(t) && !d.connect(t, q) {
			return nil
		}
	}
	if found, _ := d.attempt(guessDives*d.diveWork(), d.solve); !found {
		return nil
	}
	return d.model()
}

// shorten returns a subsequence of w that passes a test which w passes. A binary search finds the
// shortest prefix that passes. The last symbol of that prefix is kept, and the search is repeated on the symbols before it.
func shorten(w pdfa.Word, passes func(pdfa.Word) bool) (kept pdfa.Word) {
	for len(w) > 0 {
		needed := sort.Search(len(w), func(length int) bool { return passes(slices.Concat(w[:length], kept)) })
		if needed == 0 {
			break
		}
		kept = slices.Insert(kept, 0, w[needed-1])
		w = w[:needed-1]
	}
	return kept
}

// check returns a pair whose answer shows whether w has the rank that the basis gives it.
// Its other word is a reference word if possible, since many other answers involve those.
func (d *builder) check(b *basis, w pdfa.Word) Pair {
	partner := b.representative(w)
	rank := d.hypothesis.RankOf(partner)
	if i := slices.IndexFunc(b.references, func(u pdfa.Word) bool { return d.hypothesis.RankOf(u) == rank }); i >= 0 {
		partner = b.references[i]
	}
	return Pair{partner, w}
}

// longCounterexample returns the first word of the sample that the basis misjudges wherever its ambiguous
// transitions lead. It returns nil if that word has fewer symbols than a member of the committee has states,
// since the votes then find the missing state sooner, or if the word is too long to ask about.
func (d *builder) longCounterexample(b *basis) pdfa.Word {
	if !d.lacksStates(b) {
		return nil
	}
	inBasis := make([]bool, d.hypothesis.Ranks)
	for _, w := range b.access {
		inBasis[d.hypothesis.RankOf(w)] = true
	}
	for _, w := range d.tree.Sample.Words {
		certain := len(b.ambiguous) == 0 || !inBasis[d.hypothesis.RankOf(w)]
		if !d.misjudges(b, w) || !certain {
			continue
		}
		if len(w) < d.drawLimit() || len(w) > maxLength {
			break
		}
		return w
	}
	return nil
}
