package merge

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/mcpdfa/mcpdfa/pdfa"
)

// A candidate is a partial automaton in the beam: a path, and one more merge.
type candidate struct {
	path  *trace
	merge move
	score float32
	index int // in depth-first order
}

type beam struct {
	*cursor
	width int
	price float32
	next  []candidate
	floor float32 // the score that it takes to get into next
	count int
	moves []move
}

// Beam looks for a PDFA with at most k states by a beam search. After each merge it keeps only
// the width partial automata with most evidence. Each state costs price, since otherwise the
// automata with most states would win: they always offer better merges. Beam finds
// small models far sooner than Decide, but if it returns none, that proves nothing.
func (s *Searcher) Beam(ctx context.Context, k, width int, price float32) (*pdfa.PDFA, error) {
	b := &beam{cursor: s.newCursor(ctx, k, true), width: max(width, 1), price: price}
	defer b.release(ctx)
	for level := []candidate{{path: b.path[0]}}; len(level) > 0 && k > 0; {
		var complete bool
		level, complete = b.advance(level)
		if b.err != nil {
			return nil, b.err
		}
		if complete {
			return b.Model()
		}
	}
	return nil, nil
}

// advance returns the best of the partial automata with one more merge. It stops
// early, and says so, if it comes upon a complete one.
func (b *beam) advance(level []candidate) (next []candidate, complete bool) {
	b.next, b.floor = b.next[:0], -math.MaxFloat32
	for _, c := range level {
		complete = b.expand(c.path, c.score)
		if complete || b.err != nil {
			return nil, complete
		}
	}
	b.trim()
	// In depth-first order, neighbours share most of their path.
	slices.SortFunc(b.next, func(c, d candidate) int { return cmp.Compare(c.index, d.index) })
	next = level[:0]
	for _, c := range b.next {
		next = append(next, candidate{path: c.path.then(c.merge), score: c.score})
	}
	return next, false
}

// expand offers every merge that follows a path and any number of promotions.
// It reports whether it has come upon a complete automaton.
func (b *beam) expand(t *trace, sofar float32) bool {
	for ok := b.goTo(t); ok && b.err == nil; {
		moves, _, open := b.branch(b.moves[:0])
		b.moves = moves
		if !open {
			return true
		}
		ok = false
		for _, m := range moves {
			if b.promotes(m) {
				t, sofar = t.then(m), sofar-b.price
				ok = b.goTo(t)
			} else if evidence, fits := b.Try(m); fits {
				b.offer(candidate{t, m, sofar + evidence, b.count})
			}
		}
		b.pause()
	}
	return false
}

func (b *beam) offer(c candidate) {
	b.count++
	if c.score > b.floor {
		b.next = append(b.next, c)
	}
	if len(b.next) >= 2*b.width {
		b.trim()
	}
}

func (b *beam) trim() {
	if len(b.next) > b.width {
		slices.SortFunc(b.next, func(c, d candidate) int {
			return cmp.Or(cmp.Compare(d.score, c.score), cmp.Compare(c.index, d.index))
		})
		b.next, b.floor = b.next[:b.width], b.next[b.width-1].score
	}
}
