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

	t.depth++
	t.level = to
	t.next[from.picked] = byte(m.To)
	t.Work += pace.Work(playWork + moverWork*len(from.movers))
	if !t.advance(from.movers, uint32(m.To)) || !t.join() {
		for _, a := range t.arrivals {
			t.placed[a.place] = 0
		}
		t.Back(t.depth - 1)
		return false
	}
	copy(to.weights, from.weights)
	t.settle()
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

// An arrival is the first word at a place.
type arrival struct {
	place uint32
	class class
}

// advance runs the rest of each word from a state to its new place. If the word is the
// first there, it is listed as an arrival. Otherwise it need not be followed any further, once
// its class is joined with the other's. Advance lists those joins, and reports false if two classes clash.
//
// The processor cannot predict whether a word meets another. So the loop has no branch on that:
// it writes every word to both lists, and then moves the end of the list that should keep it.
func (t *Table) advance(words []vector.Waiter, start uint32) bool {
	next, byRow, placed, o := t.next, t.byRow, t.placed, t.order
	joins, arrivals := t.joins[:len(words)], t.arrivals[:len(words)]
	joined, arrived := 0, 0
	for _, w := range words {
		s, state := &byRow[w.Rest()/vector.Narrow], start
		for next[s.Symbol+state] != vector.Open {
			s, state = &byRow[s.Rest/vector.Narrow], uint32(next[s.Symbol+state])
		}
		c, place := w.Class(), s.Row+state
		other := placed[place]
		if o.clash(c, other) {
			t.arrivals = arrivals[:arrived]
			return false
		}
		first, alike := isZero(other), isZero(other^c)
		placed[place] = other | c*first
		joins[joined], arrivals[arrived] = [2]class{other, c}, arrival{place, c}
		joined += int(1 - first - alike)
		arrived += int(first)
	}
	t.joins, t.arrivals = joins[:joined], arrivals[:arrived]
	return true
}

// isZero returns 1 for 0, and else 0.
func isZero(c class) uint8 { return uint8((uint32(c) - 1) >> 31) }

// settle follows a move that has succeeded. Each arrival that has not ended now waits at an open transition.
func (t *Table) settle() {
	l := t.level
	for _, a := range t.arrivals {
		t.trail = append(t.trail, a.place)
		state := a.place & (t.width - 1)
		s := &t.byRow[(a.place-state)/vector.Narrow]
		if s.Row == 0 { // the word has ended
			continue
		}
		transition := s.Symbol + state
		if l.weights[transition] == 0 {
			l.blues = append(l.blues, Blue{On: pdfa.Symbol(s.Symbol / t.width), ID: transition})
		}
		l.weights[transition] += float32(s.Weight * t.rivals[a.class]) // the conversion forbids a fused operation
		l.waiters = append(l.waiters, vector.NewWaiter(a.class, transition, s.Rest))
	}
	l.places = len(t.trail)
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
