package cdcl

import (
	"math"
)

// A clause of four or more literals is named by where its header starts in the
// arena. Its literals follow the header, the two watched ones first.
type clause int32

// The words of a header.
const (
	sizeAt = iota
	glueAt // how many decision levels a learnt clause spanned (its LBD), or one of the values below
	usedAt // the last conflict that it took part in, counted since the last reduction
	headerSize
)

// Values of glue that are no count.
const (
	given   = 0
	deleted = -1
)

// A watch says that a clause needs a look when a literal turns false, unless the blocker is true.
type watch struct {
	clause  clause
	blocker Lit
}

// maxShort is the length of the longest clause that is stored as its rests.
const maxShort = 3

// A rest is what is left of a short clause once one of its literals is false. A short
// clause exists only as a rest under each of its literals, so propagating it reads one
// array and moves nothing. If it has only two literals, b is the false one itself.
type rest struct{ a, b Lit }

// A reason is the clause that has forced a literal. For a short clause it holds the other
// two literals. For a long one, a is the clause's name and b is isLong.
type reason rest

const (
	isLong Lit = -1
	isNone Lit = -2
)

// none is the reason for a decision.
var none = reason{b: isNone}

func longReason(c clause) reason { return reason{Lit(c), isLong} }

type store struct {
	arena       []Lit
	rests       [][]rest  // by literal
	watches     [][]watch // by literal, for the long clauses
	learntWords int       // of the arena
	learntRests int
}

// full reports whether further clauses might lie beyond what a clause can number.
func (s *store) full() bool { return len(s.arena) > math.MaxInt32/2 }

// learntBytes is about what the learnt clauses take. Each word counts twice, since
// slices grow by copying, and half as much again for the watches.
func (s *store) learntBytes() int64 { return 3 * 4 * int64(s.learntWords+2*s.learntRests) }

func (s *store) lits(c clause) []Lit { return s.arena[c+headerSize:][:s.arena[c+sizeAt]] }

// attach stores a clause of at least two literals, and returns it as the reason for the first.
func (s *store) attach(lits []Lit, glue Lit) reason {
	if n := len(lits); n <= maxShort {
		for i, l := range lits {
			s.rests[l] = append(s.rests[l], rest{lits[(i+1)%n], lits[(i+2)%n]})
		}
		if glue != given {
			s.learntRests += n
		}
		return reason{lits[1], lits[n-1]}
	}
	c := clause(len(s.arena))
	s.arena = append(append(s.arena, Lit(len(lits)), glue, 0), lits...)
	if glue != given {
		s.learntWords += headerSize + len(lits)
	}
	s.watches[lits[0]] = append(s.watches[lits[0]], watch{c, lits[1]})
	s.watches[lits[1]] = append(s.watches[lits[1]], watch{c, lits[0]})
	return longReason(c)
}
