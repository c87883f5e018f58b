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

// sharedSize is the length of the longest learnt clause that is passed to Share. Longer
// ones seldom help another solver, and slow its propagation. Shorter ones are rare.
const sharedSize = 8

// learn adds the clause that a conflict teaches, and backjumps to where that forces a literal.
func (s *Solver) learn(conflict []Lit) {
	s.resolve(conflict)
	glue := s.minimise()
	lits, back := s.learnt, level(0)
	for i := 1; i < len(lits); i++ {
		if at := s.origins[lits[i].variable()].level; at > back {
			back = at
			lits[1], lits[i] = lits[i], lits[1]
		}
	}
	s.backtrack(back)
	why := none
	if len(lits) > 1 {
		why = s.attach(lits, glue)
	}
	if why.b == isLong {
		s.use(clause(why.a))
	}
	s.assign(lits[0], why)
	s.decayActivities()
	if s.Share != nil && len(lits) <= sharedSize {
		s.Share(lits)
	}
}

func (s *Solver) mark(v Var, m mark) {
	s.seen[v] = m
	s.marked = append(s.marked, v)
}

// use returns the literals of a clause, and notes that it has taken part in this conflict.
func (s *Solver) use(c clause) []Lit {
	s.arena[c+usedAt] = Lit(s.recent)
	return s.lits(c)
}

// resolve replaces literals of the present level by their reasons, latest first, until
// one is left. That one, the first unique implication point, comes first in the new clause.
func (s *Solver) resolve(lits []Lit) {
	s.learnt = append(s.learnt[:0], 0)
	var short [2]Lit
	pending, at := 0, len(s.trail)
	for {
		for _, l := range lits {
			v := l.variable()
			if s.seen[v] != unseen || s.origins[v].level == 0 {
				continue
			}
			s.mark(v, implied)
			s.bump(v)
			if s.origins[v].level == s.level() {
				pending++
			} else {
				s.learnt = append(s.learnt, l)
			}
		}
		at--
		for s.seen[s.trail[at].variable()] == unseen {
			at--
		}
		pending--
		if pending == 0 {
			s.learnt[0] = s.trail[at].not()
			return
		}
		if why := s.origins[s.trail[at].variable()].reason; why.b == isLong {
			lits = s.use(clause(why.a))
		} else {
			short = [2]Lit{why.a, why.b}
			lits = short[:]
		}
	}
}

// minimise drops the literals that the others imply, clears the marks, and returns the glue: how many levels the clause spans.
func (s *Solver) minimise() (glue Lit) {
	s.spans = append(s.spans[:0], make([]bool, s.level()+1)...)
	for _, l := range s.learnt {
		if at := s.origins[l.variable()].level; !s.spans[at] {
			s.spans[at] = true
			glue++
		}
	}
	kept := s.learnt[:1]
	for _, l := range s.learnt[1:] {
		if !s.redundant(l.variable(), maxDepth) {
			kept = append(kept, l)
		}
	}
	s.bumpReasons(kept[1:])
	for _, v := range s.marked {
		s.seen[v] = unseen
	}
	s.work += pace.Work(markWork * len(s.marked))
	s.learnt, s.marked = kept, s.marked[:0]
	return glue
}

// bumpReasons raises the activity of the variables that have forced the literals of the new clause by
// short clauses. They are one step from the conflict, and so likely to be in the next: CaDiCaL's reason-side bumping.
func (s *Solver) bumpReasons(lits []Lit) {
	for _, l := range lits {
		why := s.origins[l.variable()].reason
		if why == none || why.b == isLong {
			continue
		}
		for _, v := range [2]Var{why.a.variable(), why.b.variable()} {
			if s.seen[v] != implied && s.origins[v].level > 0 {
				s.mark(v, implied)
				s.bump(v)
			}
		}
	}
}

// maxDepth bounds the stack.
const maxDepth = 1000

// redundant reports whether the reason for v rests only on the new clause.
func (s *Solver) redundant(v Var, depth int) bool {
	o := s.origins[v]
	if o.reason == none || !s.spans[o.level] || depth == 0 {
		return false
	}
	lits := []Lit{o.reason.a, o.reason.b}
	if o.reason.b == isLong {
		lits = s.lits(clause(o.reason.a))
	}
	for _, l := range lits {
		u := l.variable()
		if u == v || s.seen[u] == implied || s.origins[u].level == 0 {
			continue
		}
		if s.seen[u] == needed {
			return false
		}
		if !s.redundant(u, depth-1) {
			s.mark(u, needed)
			return false
		}
		s.mark(u, implied)
	}
	return true
}
