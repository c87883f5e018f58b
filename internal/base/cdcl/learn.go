package cdcl

import "github.com/mcpdfa/mcpdfa/internal/base/pace"

// A mark is what the analysis of a conflict knows of a variable.
type mark uint8

const (
	unseen  mark = iota
	implied      // it is in the new clause, or follows from those that are
	needed       // it does not follow
)

type analysis struct {
	seen   []mark // by variable
	marked []Var
	learnt []Lit
	spans  []bool // by level: the new clause has a literal there
}

// learn adds the clause that a conflict teaches, and goes back to where that forces a literal.
func (s *Solver) learn(conflict clause) {
	s.resolve(conflict)
	glue := s.shorten()
	lits, back := s.learnt, level(0)
	for i := 1; i < len(lits); i++ {
		if at := s.origins[lits[i].variable()].level; at > back {
			back, lits[1], lits[i] = at, lits[i], lits[1]
		}
	}
	s.backtrack(back)
	reason := none
	if len(lits) > 1 {
		reason = s.attach(lits, glue)
		s.arena[reason+usedAt] = Lit(s.conflicts)
	}
	s.assign(lits[0], reason)
	s.decay()
}

func (s *Solver) mark(v Var, m mark) { s.seen[v], s.marked = m, append(s.marked, v) }

// resolve replaces literals of the present level by their reasons, latest first,
// until one is left. That one comes first in the new clause.
func (s *Solver) resolve(c clause) {
	s.learnt = append(s.learnt[:0], 0)
	for pending, at := 0, len(s.trail); ; c = s.origins[s.trail[at].variable()].reason {
		s.arena[c+usedAt] = Lit(s.conflicts)
		for _, l := range s.lits(c) {
			v := l.variable()
			if s.seen[v] != unseen || s.origins[v].level == 0 {
				continue
			}
			s.mark(v, implied)
			if s.bump(v); s.origins[v].level == s.level() {
				pending++
			} else {
				s.learnt = append(s.learnt, l)
			}
		}
		for at--; s.seen[s.trail[at].variable()] == unseen; {
			at--
		}
		if pending--; pending == 0 {
			s.learnt[0] = s.trail[at].not()
			return
		}
	}
}

// shorten drops the literals that the others imply, clears the marks, and returns how many levels the clause spans.
func (s *Solver) shorten() (glue Lit) {
	s.spans = append(s.spans[:0], make([]bool, s.level()+1)...)
	for _, l := range s.learnt {
		if at := s.origins[l.variable()].level; !s.spans[at] {
			s.spans[at], glue = true, glue+1
		}
	}
	kept := s.learnt[:1]
	for _, l := range s.learnt[1:] {
		if !s.follows(l.variable(), maxDepth) {
			kept = append(kept, l)
		}
	}
	for _, v := range s.marked {
		s.seen[v] = unseen
	}
	s.work += pace.Work(50 * len(s.marked))
	s.learnt, s.marked = kept, s.marked[:0]
	return glue
}

const maxDepth = 1000

// follows reports whether the reason for v rests only on the new clause.
func (s *Solver) follows(v Var, depth int) bool {
	o := s.origins[v]
	if o.reason == none || !s.spans[o.level] || depth == 0 {
		return false
	}
	for _, l := range s.lits(o.reason) {
		u := l.variable()
		if u == v || s.seen[u] == implied || s.origins[u].level == 0 {
			continue
		}
		if s.seen[u] == needed {
			return false
		}
		if !s.follows(u, depth-1) {
			s.mark(u, needed)
			return false
		}
		s.mark(u, implied)
	}
	return true
}
