package cdcl

import (
	"cmp"
	"context"

	"github.com/mcpdfa/mcpdfa/internal/base/memory"
	"github.com/mcpdfa/mcpdfa/internal/base/pace"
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

// restartUnit is the number of conflicts in the shortest run of Solve. Our formulas are mostly
// unsatisfiable, and more restarts only repeat propagation. With fewer, a bad first decision stays too long.
const restartUnit = 500

// A Verdict is what a search has come to.
type Verdict uint8

// The verdicts. They speak of the clauses together with the assumptions.
const (
	Undecided Verdict = iota
	Satisfiable
	Unsatisfiable
)

// Solve reports whether the clauses are satisfiable. After an error it has no
// answer. The learnt clauses draw on the memory account of ctx.
func (s *Solver) Solve(ctx context.Context) (bool, error) {
	ctx, release := memory.Scope(ctx, memory.NoLimit)
	defer release()
	for run := 1; ; run++ {
		verdict, err := s.Search(ctx, nil, restartUnit*pace.Luby(run))
		if verdict != Undecided || err != nil {
			return verdict == Satisfiable, err
		}
	}
}

// Search restarts, and looks for an assignment in which the assumptions hold. It gives up
// after about so many conflicts, and after an error the verdict is Undecided too. What
// it learns follows from the clauses alone, so it stays true under other assumptions.
//
// The memory account of ctx is made to hold the learnt clauses, and nothing else.
func (s *Solver) Search(ctx context.Context, assumptions []Lit, conflicts int) (_ Verdict, err error) {
	s.restart(assumptions)
	if s.recent > firstReduction+reductionGrowth*s.reductions {
		s.reduce()
	}
	for !s.refuted && err == nil {
		switch conflict := s.propagate(); {
		case s.overfull || s.full():
			s.overfull = true
			return Undecided, pace.ErrMemory
		case conflict != nil && s.level() == 0:
			s.refuted = true
		case conflict != nil:
			s.recent++
			s.Conflicts++
			conflicts--
			s.learn(conflict)
		case int(s.level()) < len(assumptions):
			if !s.assume(assumptions[s.level()]) {
				return Unsatisfiable, nil
			}
		case conflicts <= 0:
			return Undecided, nil
		case !s.decide():
			return Satisfiable, nil
		}
		err = s.Pause(ctx)
	}
	if err != nil {
		return Undecided, err
	}
	return Unsatisfiable, nil
}

// Propagate makes the assumptions and assigns what they force, without search. It
// reports false if that breaks a clause. Otherwise IsOpen and IsTrue show the result.
func (s *Solver) Propagate(assumptions []Lit) bool {
	s.restart(assumptions)
	s.refuted = s.refuted || s.propagate() != nil
	for _, l := range assumptions {
		if s.refuted || !s.assume(l) || s.propagate() != nil {
			return false
		}
	}
	return !s.refuted
}

// IsOpen reports whether a literal of the formula has no value yet.
func (s *Solver) IsOpen(l Lit) bool { return int(l) < len(s.value) && s.value[l] == 0 }

// IsTrue reports whether a literal holds.
func (s *Solver) IsTrue(l Lit) bool { return int(l) < len(s.value) && s.value[l] > 0 }

func (s *Solver) restart(assumptions []Lit) {
	s.backtrack(0)
	for _, l := range assumptions {
		s.declare(l.variable())
	}
}

// assume opens a decision level for a literal, even if it holds already. It reports false if the literal is false.
func (s *Solver) assume(l Lit) bool {
	if s.value[l] < 0 {
		return false
	}
	s.levels = append(s.levels, len(s.trail))
	if s.value[l] == 0 {
		s.assign(l, none)
	}
	return true
}

// Pause reports the work and the memory, if there has been enough work since the last time.
func (s *Solver) Pause(ctx context.Context) error {
	if s.work < pace.Slice {
		return nil
	}
	return s.report(ctx)
}

// report does that. If memory is short, it reduces the clauses before it gives up.
func (s *Solver) report(ctx context.Context) error {
	account := memory.Of(ctx)
	if account.Hold(s.learntBytes()) != nil {
		s.backtrack(0)
		s.reduce()
	}
	return cmp.Or(s.work.Flush(ctx), account.Hold(s.learntBytes()))
}

// decide gives the most active open variable the value that it had last, or reports that there is none.
func (s *Solver) decide() bool {
	for len(s.heap) > 0 {
		s.work += decideWork
		if l := s.phase[s.pop()]; s.value[l] == 0 {
			return s.assume(l)
		}
	}
	return false
}
