// Package cdcl is a small SAT solver by conflict-driven clause learning. It has the
// usual parts: watched literals, learning at the first unique implication point, VSIDS
// with saved phases, restarts, deletion of learnt clauses, and solving under assumptions.
//
// Our formulas are mostly clauses of three literals, and solving them is mostly
// propagation. So such clauses are stored apart, in a form that is quick to propagate.
package cdcl

import (
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
)

// A Var is a variable, numbered from 0.
type Var int32

// A Lit is a variable or its negation.
type Lit int32

// Lit returns the literal that holds if v has the given value.
func (v Var) Lit(value bool) Lit {
	if value {
		return Lit(2 * v)
	}
	return Lit(2*v + 1)
}

// FromDIMACS returns the literal that DIMACS writes as n, which is not 0.
func FromDIMACS(n int32) Lit { return Var(max(n, -n) - 1).Lit(n > 0) }

// DIMACS is the inverse of FromDIMACS.
func (l Lit) DIMACS() int32 {
	if l == l.variable().Lit(true) {
		return int32(l.variable()) + 1
	}
	return -int32(l.variable()) - 1
}

func (l Lit) variable() Var { return Var(l >> 1) }
func (l Lit) not() Lit      { return l ^ 1 }

// A truth is the value of a literal: positive if true, negative if false, 0 if open.
type truth int8

// A level counts the decisions that an assignment depends on.
type level int32

type origin struct {
	level  level
	reason reason // none for a decision
}

// A Solver holds clauses. The zero value has none.
type Solver struct {
	store
	vsids
	analysis

	value   []truth  // by literal
	origins []origin // by variable
	phase   []Lit    // by variable: the literal that held last
	trail   []Lit
	levels  []int // where each decision stands in the trail

	shortHead, longHead int // the trail is propagated up to here, in the short clauses and in the long ones
	shortConflict       [maxShort]Lit

	// Share, if set, is called with each short clause that is learnt. It must not keep the slice.
	Share func(learnt []Lit)

	Conflicts int64 // in all

	refuted    bool
	overfull   bool // a clause was lost
	recent     int  // conflicts since the last reduction
	reductions int
	settled    int // how many literals held at level 0 at the last reduction
	work       pace.Work
	scratch    []Lit
}

// Behind returns the Solver behind the embedded solver of package sat, and nil for any other value.
func Behind(solver any) *Solver {
	if embedded, ok := solver.(interface{ CDCL() *Solver }); ok {
		return embedded.CDCL()
	}
	return nil
}

func (s *Solver) level() level { return level(len(s.levels)) }

func (s *Solver) declare(last Var) {
	for v := Var(len(s.phase)); v <= last; v++ {
		s.value = append(s.value, 0, 0)
		s.rests = append(s.rests, nil, nil)
		s.watches = append(s.watches, nil, nil)
		s.origins = append(s.origins, origin{})
		s.phase = append(s.phase, v.Lit(false))
		s.seen = append(s.seen, unseen)
		s.vsids.declare(v)
	}
}

// Add adds a clause. It may follow Solve.
func (s *Solver) Add(lits ...Lit) { s.add(lits, given) }

// AddLearnt adds a clause that follows from the formula, and that may be deleted again.
func (s *Solver) AddLearnt(lits ...Lit) { s.add(lits, Lit(max(len(lits), 1))) }

func (s *Solver) add(lits []Lit, glue Lit) {
	s.overfull = s.overfull || s.full()
	if s.overfull {
		return
	}
	s.backtrack(0)
	s.scratch = append(s.scratch[:0], lits...)
	slices.Sort(s.scratch)
	if len(lits) > 0 {
		s.declare(s.scratch[len(lits)-1].variable())
	}
	s.scratch = slices.Compact(s.scratch)
	for i := 1; i < len(s.scratch); i++ {
		if s.scratch[i] == s.scratch[i-1].not() {
			return
		}
	}
	s.insert(s.scratch, glue)
}

// insert stores a clause at level 0, without what is decided there.
func (s *Solver) insert(lits []Lit, glue Lit) {
	open := lits[:0]
	for _, l := range lits {
		if s.value[l] > 0 {
			return
		}
		if s.value[l] == 0 {
			open = append(open, l)
		}
	}
	switch len(open) {
	case 0:
		s.refuted = true
	case 1:
		s.assign(open[0], none)
	default:
		s.attach(open, glue)
	}
}

// Holds reports whether v is true in the assignment that the solver has just found.
func (s *Solver) Holds(v Var) bool { return s.value[v.Lit(true)] > 0 }

// Assignment returns that whole assignment, with the variables numbered from 1 as in DIMACS.
func (s *Solver) Assignment() []bool {
	values := make([]bool, s.Vars()+1)
	for v := range s.Vars() {
		values[v+1] = s.Holds(v)
	}
	return values
}

// Vars returns how many variables there are.
func (s *Solver) Vars() Var { return Var(len(s.phase)) }

func (s *Solver) assign(l Lit, why reason) {
	s.value[l], s.value[l.not()] = 1, -1
	s.origins[l.variable()] = origin{s.level(), why}
	s.trail = append(s.trail, l)
}

func (s *Solver) backtrack(to level) {
	if to >= s.level() {
		return
	}
	keep := s.levels[to]
	for _, l := range s.trail[keep:] {
		s.value[l], s.value[l.not()] = 0, 0
		s.phase[l.variable()] = l
		s.push(l.variable())
	}
	s.trail, s.levels = s.trail[:keep], s.levels[:to]
	s.shortHead, s.longHead = keep, keep
}
