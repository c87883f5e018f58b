package cdcl

import "github.com/mcpdfa/mcpdfa/internal/base/pace"

// propagate assigns what the clauses force. It returns the literals of a clause that
// is false, or nil. Short clauses go first, since they are quicker and give better reasons.
func (s *Solver) propagate() (conflict []Lit) {
	for conflict == nil && s.longHead < len(s.trail) {
		if s.shortHead < len(s.trail) {
			conflict = s.propagateShort()
			continue
		}
		conflict = s.visit(s.trail[s.longHead].not())
		s.longHead++
	}
	return conflict
}

// propagateShort is propagate for the short clauses alone.
func (s *Solver) propagateShort() (conflict []Lit) {
	value := s.value
	for ; s.shortHead < len(s.trail); s.shortHead++ {
		falsified := s.trail[s.shortHead].not()
		rests := s.rests[falsified]
		s.work += pace.Work(assignWork + restWork*len(rests))
		for _, r := range rests {
			switch a, b := value[r.a], value[r.b]; {
			case a+b >= 0: // one is true, or both are open
			case a == 0:
				s.assign(r.a, reason{r.b, falsified})
			case b == 0:
				s.assign(r.b, reason{r.a, falsified})
			default:
				s.shortConflict = [maxShort]Lit{falsified, r.a, r.b}
				return s.shortConflict[:]
			}
		}
	}
	return nil
}

// visit looks at the long clauses that watch a literal which has turned false.
func (s *Solver) visit(falsified Lit) (conflict []Lit) {
	watches, value := s.watches[falsified], s.value
	kept := 0
	s.work += pace.Work(watchWork * len(watches))
	for i, w := range watches {
		if value[w.blocker] > 0 {
			watches[kept] = w
			kept++
			continue
		}
		lits := s.lits(w.clause)
		other := lits[0] ^ lits[1] ^ falsified
		w.blocker = other
		if value[other] <= 0 {
			j := 2
			for j < len(lits) && value[lits[j]] < 0 {
				j++
			}
			switch {
			case j < len(lits) && value[lits[j]] > 0:
				w.blocker = lits[j]
			case j < len(lits):
				lits[0], lits[1], lits[j] = other, lits[j], falsified
				s.watches[lits[1]] = append(s.watches[lits[1]], w)
				continue
			case value[other] < 0:
				s.watches[falsified] = append(watches[:kept], watches[i:]...)
				return s.use(w.clause)
			default:
				s.assign(other, longReason(w.clause))
			}
		}
		watches[kept] = w
		kept++
	}
	s.watches[falsified] = watches[:kept]
	return nil
}
