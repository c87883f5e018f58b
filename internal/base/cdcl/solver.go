// Package cdcl is a small SAT solver by conflict-driven clause learning.
//
// Our formulas are mostly clauses of three literals, and solving them is mostly
// propagation. So clauses lie in one flat array, and nothing holds a pointer.
package cdcl

import (
	"cmp"
	"context"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/memory"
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

func (l Lit) variable() Var { return Var(l >> 1) }
func (l Lit) not() Lit      { return l ^ 1 }

// A truth is the value of a literal: positive if true, negative if false, 0 if open.
type truth int8

// A level counts the decisions that an assignment depends on.
type level int32

type origin struct {
	level  level
	reason clause // none for a decision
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
	head    int   // the trail is propagated up to here

	Conflicts int64 // in all

	refuted    bool
	overfull   bool // a clause was lost
	conflicts  int  // since the last reduction
	reductions int
	work       pace.Work
	scratch    []Lit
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
func (s *Solver) Add(lits ...Lit) {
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
	s.insert(s.scratch, given)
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

// Holds reports whether v is true in the assignment that Solve has just found.
func (s *Solver) Holds(v Var) bool { return s.value[v.Lit(true)] > 0 }

// Vars returns how many variables there are.
func (s *Solver) Vars() Var { return Var(len(s.phase)) }

// Numbers of conflicts.
const (
	restartUnit     = 500  // restarts are rare, since ours are mostly refutations
	firstReduction  = 2000 // with the growth, as in Glucose
	reductionGrowth = 300
)

// What the steps cost, in units of pace.Work.
const (
	decideWork = 60
	assignWork = 40
	watchWork  = 5
	restWork   = 2
	markWork   = 50
	reduceWork = 5 // for each word of the arena
)

// Solve reports whether the clauses are satisfiable. After an error it has no
// answer. The learnt clauses draw on the memory account of ctx.
func (s *Solver) Solve(ctx context.Context) (bool, error) {
	ctx, release := memory.Scope(ctx, memory.NoLimit)
	defer release()
	for run := 1; !s.refuted; run++ {
		s.backtrack(0)
		if s.conflicts > firstReduction+reductionGrowth*s.reductions {
			s.reduce()
		}
		if satisfied, err := s.search(ctx, restartUnit*pace.Luby(run)); satisfied || err != nil {
			return satisfied, err
		}
	}
	return false, nil
}

// search goes on until all variables have values, the clauses are refuted, or so many conflicts have passed.
func (s *Solver) search(ctx context.Context, conflicts int) (satisfied bool, err error) {
	for !s.refuted && err == nil {
		switch conflict := s.propagate(); {
		case s.overfull || s.full():
			s.overfull = true
			return false, pace.ErrMemory
		case conflict != none && s.level() == 0:
			s.refuted = true
		case conflict != none:
			s.learn(conflict)
			s.conflicts++
			s.Conflicts++
			conflicts--
		case conflicts <= 0:
			return false, nil
		case !s.decide():
			return true, nil
		}
		if s.work >= pace.Slice {
			err = s.pause(ctx)
		}
	}
	return false, err
}

// pause reports the work and the memory. If that is short, it reduces the clauses before it gives up.
func (s *Solver) pause(ctx context.Context) error {
	work := s.work
	s.work = 0
	account := memory.Of(ctx)
	if account.Hold(s.learntBytes()) != nil {
		s.backtrack(0)
		s.reduce()
	}
	return cmp.Or(pace.Spend(ctx, work), account.Hold(s.learntBytes()))
}

// decide gives the most active open variable its saved phase, or reports that there is none.
func (s *Solver) decide() bool {
	for len(s.heap) > 0 {
		s.work += decideWork
		if l := s.phase[s.pop()]; s.value[l] == 0 {
			s.levels = append(s.levels, len(s.trail))
			s.assign(l, none)
			return true
		}
	}
	return false
}

func (s *Solver) assign(l Lit, reason clause) {
	s.value[l], s.value[l.not()] = 1, -1
	s.origins[l.variable()] = origin{s.level(), reason}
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
	s.head = keep
}
