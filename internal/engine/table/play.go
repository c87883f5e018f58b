package table

import (
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/base/vector"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// Play makes a move, unless the table would then contradict the sample.
func (t *Table) Play(m Move) bool {
	if t.depth+1 == len(t.levels) {
		t.addLevel()
	}
	from, to := t.level, t.levels[t.depth+1]
	if transition := t.index(m.Transition); from.picked != transition {
		from.pickOut(transition, to)
	}
	if t.sweeps >= from.dropAt {
		t.dropSuffixes()
	}
	to.states = max(from.states, int(m.To)+1)
	to.picked = noTransition
	to.order = from.order
	to.suffixes, to.dropAt = from.suffixes, t.sweeps+sweepsBeforeDropping
	to.waiters, to.blues = to.waiters[:len(from.waiters)-len(from.movers)], to.blues[:len(from.blues)-1]
	copy(to.weights, from.weights)

	t.depth++
	t.level = to
	t.next[from.picked] = byte(m.To)
	t.Work += pace.Work(playWork + moverWork*len(from.movers))
	if !t.advance(from.movers, uint32(m.To)) || !t.join() {
		t.Back(t.depth - 1)
		return false
	}
	return true
}

// Back takes back all but the first so many moves.
func (t *Table) Back(depth int) {
	for _, l := range t.levels[depth:t.depth] {
		t.next[l.picked] = vector.Open
	}
	t.depth, t.level = depth, t.levels[depth]
	placed := t.placed
	for _, place := range t.trail[t.places:] {
		placed[place] = 0
	}
	t.trail = t.trail[:t.places]
}

// Try reports whether a move is possible, and how many words it brings to the place of another.
func (t *Table) Try(m Move) (evidence float32, ok bool) {
	from := t.level
	if !t.Play(m) {
		return 0, false
	}
	met := len(from.movers) - (t.places - from.places)
	t.Back(t.depth - 1)
	return float32(met), true
}

// pickOut copies the waiters at one transition to l.movers, and all others to the next level.
func (l *level) pickOut(transition uint32, next *level) {
	n := len(l.waiters)
	movers, others := slices.Grow(l.movers[:0], n)[:n], slices.Grow(next.waiters[:0], n)[:n]
	moving := 0
	for i, w := range l.waiters {
		movers[moving], others[i-moving] = w, w
		if w.Transition() == transition {
			moving++
		}
	}
	l.picked, l.movers = transition, movers[:moving]
	next.waiters = others
	blues, kept := slices.Grow(next.blues[:0], len(l.blues))[:len(l.blues)], 0
	for _, b := range l.blues {
		blues[kept] = b
		if b.ID != transition {
			kept++
		}
	}
	next.blues = blues
}

// advance runs the rest of each word from a state to its new place. A word that finds
// another there need not be followed any further, once their classes are joined.
// It lists those joins, and reports false at once if it sees that one is impossible.
func (t *Table) advance(words []vector.Waiter, start uint32) bool {
	l, next, byRow := t.level, t.next, t.byRow
	t.joins = t.joins[:0]
	for _, w := range words {
		s, state := &byRow[w.Rest()/vector.Narrow], start
		for next[s.Symbol+state] != vector.Open {
			s, state = &byRow[s.Rest/vector.Narrow], uint32(next[s.Symbol+state])
		}
		c, place, transition := w.Class(), s.Row+state, s.Symbol+state
		if other := t.placed[place]; other != 0 {
			if l.order.clash(other, c) {
				return false
			}
			if other != c {
				t.joins = append(t.joins, [2]class{other, c})
			}
			continue
		}
		t.placed[place] = c
		t.trail = append(t.trail, place)
		if s.Row == 0 { // the word has ended
			continue
		}
		if l.weights[transition] == 0 {
			l.blues = append(l.blues, Blue{On: pdfa.Symbol(s.Symbol / t.width), ID: transition})
		}
		l.weights[transition] += float32(s.Weight * t.rivals[c]) // the conversion forbids a fused operation
		l.waiters = append(l.waiters, vector.NewWaiter(c, transition, s.Rest))
	}
	l.places = len(t.trail)
	return true
}

// join makes the classes that have met equal, and reports whether the order allows that.
func (t *Table) join() bool {
	if len(t.joins) == 0 {
		return true
	}
	o := &t.ownOrder
	o.rows = t.order.rows
	o.relations = append(o.relations[:0], t.order.relations...)
	t.order = o
	t.Work += pace.Work(len(o.relations) + (joinWork+len(o.relations)/4)*len(t.joins))
	for _, pair := range t.joins {
		if o.clash(pair[0], pair[1]) {
			return false
		}
		o.join(pair[0], pair[1])
	}
	return true
}
