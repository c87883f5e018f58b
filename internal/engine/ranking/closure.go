package ranking

import (
	"github.com/mcpdfa/mcpdfa/internal/base/dag"
	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// A rankSet has a bit for each rank.
type rankSet []uint64

func (s rankSet) has(r pdfa.Rank) bool { return s[r/64]>>(r%64)&1 == 1 }

func (s rankSet) add(other rankSet) {
	for i, word := range other {
		s[i] |= word
	}
}

// A closure is an order on ranks together with all that it rules out, so that two bits tell whether
// two ranks can be joined. A preorder.Preorder would take a pass over all ranks for that.
// It lies in one slice, so that a search can copy it.
type closure struct {
	ranks, width int
	words        []uint64
}

// above returns the ranks that are at least as good as r.
func (c closure) above(r pdfa.Rank) rankSet { return c.words[2*int(r)*c.width:][:c.width] }

// barred returns the ranks that r must never be at least as good as.
func (c closure) barred(r pdfa.Rank) rankSet { return c.words[(2*int(r)+1)*c.width:][:c.width] }

// newClosure returns the closure of some strict preferences, and of pairs that must stay incomparable.
func newClosure(better *dag.Graph[pdfa.Rank], apart [][2]pdfa.Rank) closure {
	n := len(better.Order())
	c := closure{ranks: n, width: n/64 + 1}
	c.words = make([]uint64, 2*n*c.width)
	for _, r := range better.Order() {
		c.above(r)[r/64] |= 1 << (r % 64)
		for _, e := range better.From(r) {
			c.above(e[1]).add(c.above(r))
		}
	}
	for _, p := range apart {
		c.barred(p[0]).add(c.above(p[1]))
		c.barred(p[1]).add(c.above(p[0]))
	}
	for _, r := range better.Order() {
		for _, e := range better.From(r) {
			c.barred(e[1]).add(c.above(r))
			c.barred(e[1]).add(c.barred(r))
		}
	}
	return c
}

func (c closure) canJoin(r, s pdfa.Rank) bool { return !c.barred(r).has(s) && !c.barred(s).has(r) }

// join makes two ranks equally good, which canJoin must allow. It returns the work done.
func (c closure) join(r, s pdfa.Rank) pace.Work { return c.grant(r, s) + c.grant(s, r) }

// grant makes r at least as good as s.
func (c closure) grant(r, s pdfa.Rank) pace.Work {
	work := 2 * c.ranks
	for x := range pdfa.Rank(c.ranks) {
		if c.above(x).has(s) {
			c.above(x).add(c.above(r))
			c.barred(x).add(c.barred(r))
			work += c.width
		}
		if c.barred(x).has(s) {
			c.barred(x).add(c.above(r))
			work += c.width / 2
		}
	}
	return pace.Work(work)
}
