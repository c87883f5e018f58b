package cdcl

import (
	"cmp"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
)

// As in Glucose, a learnt clause of low glue is never deleted, and the conflicts between two reductions
// grow in number. Keeping more clauses slows propagation. Keeping fewer makes the solver learn them again.
const (
	keptGlue        = 2
	firstReduction  = 2000
	reductionGrowth = 300
)

// reduce deletes the less useful half of the long learnt clauses. It runs at level 0.
func (s *Solver) reduce() {
	s.recent = 0
	s.reductions++
	var all, candidates []clause
	for c := clause(0); int(c) < len(s.arena); c += headerSize + clause(s.arena[c+sizeAt]) {
		all = append(all, c)
		if s.arena[c+glueAt] > keptGlue {
			candidates = append(candidates, c)
		}
	}
	slices.SortFunc(candidates, s.byUsefulness)
	for _, c := range candidates[len(candidates)/2:] {
		s.arena[c+glueAt] = deleted
	}
	s.collect(all)
	s.dropSatisfiedRests()
}

// byUsefulness puts first the clauses that were used last, then those of low glue, then the newest.
func (s *Solver) byUsefulness(c, d clause) int {
	return cmp.Or(
		cmp.Compare(s.arena[d+usedAt], s.arena[c+usedAt]),
		cmp.Compare(s.arena[c+glueAt], s.arena[d+glueAt]),
		cmp.Compare(d, c),
	)
}

// collect stores afresh the clauses that are not deleted. They only move towards
// the front, so the arena can be rewritten in place.
func (s *Solver) collect(all []clause) {
	for l := range s.watches {
		s.watches[l] = s.watches[l][:0]
	}
	old := s.store
	s.arena = s.arena[:0]
	s.learntWords = 0
	s.work += pace.Work(reduceWork * len(old.arena))
	for _, c := range all {
		if glue := old.arena[c+glueAt]; glue != deleted {
			s.scratch = append(s.scratch[:0], old.lits(c)...)
			s.insert(s.scratch, glue)
		}
	}
}

// dropSatisfiedRests deletes the short clauses that hold for good, if any literal has been settled since the last time.
func (s *Solver) dropSatisfiedRests() {
	if len(s.trail) == s.settled {
		return
	}
	s.settled = len(s.trail)
	for l, rests := range s.rests {
		s.work += pace.Work(restWork * len(rests))
		s.rests[l] = slices.DeleteFunc(rests, func(r rest) bool { return s.value[r.a] > 0 || s.value[r.b] > 0 })
	}
}
