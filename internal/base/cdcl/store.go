package cdcl

import (
	"cmp"
	"math"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
)

// A clause is where its header starts in the arena. Its literals follow, the two watched ones first.
type clause int32

const none clause = -1

// The words of a header.
const (
	sizeAt = iota
	glueAt // how many levels a learnt clause spanned; it is given for the others
	usedAt // the conflict that it last took part in, counted since the last clean-up
	headerSize
)

const given = 0

// A watch says that a clause needs a look when a literal turns false, unless the blocker is true.
type watch struct {
	clause  clause
	blocker Lit
}

// A rest is what is left of a clause of two or three literals once one of them is
// false. Such clauses are listed under all their literals, so that propagating
// them reads one array and moves nothing. Of two, b is the false one itself.
type rest struct {
	a, b   Lit
	clause clause
}

type store struct {
	arena   []Lit
	rests   [][]rest  // by literal
	watches [][]watch // by literal, for the longer clauses
}

// full reports whether further clauses might lie beyond what a clause can number.
func (s *store) full() bool { return len(s.arena) > math.MaxInt32/2 }

func (s *store) lits(c clause) []Lit { return s.arena[c+headerSize:][:s.arena[c+sizeAt]] }

func (s *store) attach(lits []Lit, glue Lit) clause {
	c := clause(len(s.arena))
	s.arena = append(append(s.arena, Lit(len(lits)), glue, 0), lits...)
	if n := len(lits); n <= 3 {
		for i, l := range lits {
			s.rests[l] = append(s.rests[l], rest{lits[(i+1)%n], lits[(i+2)%n], c})
		}
		return c
	}
	s.watches[lits[0]] = append(s.watches[lits[0]], watch{c, lits[1]})
	s.watches[lits[1]] = append(s.watches[lits[1]], watch{c, lits[0]})
	return c
}

// keptGlue marks the learnt clauses that are never forgotten.
const keptGlue = 2

// cleanUp forgets the less useful half of the learnt clauses, and stores the rest afresh. It runs at level 0.
func (s *Solver) cleanUp() {
	var all, doubtful []clause
	for c := clause(0); int(c) < len(s.arena); c += headerSize + clause(s.arena[c+sizeAt]) {
		if all = append(all, c); s.arena[c+glueAt] > keptGlue {
			doubtful = append(doubtful, c)
		}
	}
	slices.SortFunc(doubtful, func(c, d clause) int {
		return cmp.Or(cmp.Compare(s.arena[d+usedAt], s.arena[c+usedAt]), cmp.Compare(s.arena[c+glueAt], s.arena[d+glueAt]), cmp.Compare(d, c))
	})
	for _, c := range doubtful[len(doubtful)/2:] {
		s.arena[c+glueAt] = -1
	}
	for l := range s.watches {
		s.rests[l], s.watches[l] = s.rests[l][:0], s.watches[l][:0]
	}
	// Clauses only move towards the front, so the arena can be rewritten in place.
	old := s.store
	s.arena, s.work = s.arena[:0], s.work+pace.Work(5*len(old.arena))
	for _, c := range all {
		if glue := old.arena[c+glueAt]; glue >= 0 {
			s.scratch = append(s.scratch[:0], old.lits(c)...)
			s.insert(s.scratch, glue)
		}
	}
}
