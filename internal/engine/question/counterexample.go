package question

import (
	"slices"
	"sort"

	"github.com/mcpdfa/mcpdfa/pdfa"
)

// analyse returns a poll on the next step in the analysis of a long counterexample,
// or nil if there is none. Each call starts afresh, and follows the answers so far
// up to the first that is missing.
//
// The word is shortened first, or its suffixes would lengthen all later questions.
// Then its prefixes are told apart at once, however lopsided the vote. Later, such
// answers would follow from the others, but only by a long search.
func (d *builder) analyse(b *basis, p *poll) (next *poll) {
	misjudged := func(w pdfa.Word) bool {
		if next == nil && !d.stopped() && !d.inSample(w) {
			next = d.pollOn(d.check(b, w), p)
		}
		return next != nil || d.stopped() || d.misjudges(b, w) // true ends the shortening soonest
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

// shorten returns a subsequence of w that passes a test, as w does. A binary
// search finds the shortest prefix that passes. Its last symbol is kept, and the
// search goes on in what comes before.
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

// check returns a pair that shows whether w has the rank that the basis gives it.
// It prefers a reference word, so that the answer can be set against many others.
func (d *builder) check(b *basis, w pdfa.Word) Pair {
	partner := b.representative(w)
	rank := d.hypothesis.RankOf(partner)
	if i := slices.IndexFunc(b.references, func(u pdfa.Word) bool { return d.hypothesis.RankOf(u) == rank }); i >= 0 {
		partner = b.references[i]
	}
	return Pair{partner, w}
}

// longCounterexample returns the first word of the sample that the basis misjudges
// whatever its ambiguous transitions do, if each PDFA drawn repeats a state on it.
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
