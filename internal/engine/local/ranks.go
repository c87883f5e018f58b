package local

import (
	"cmp"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/model/preorder"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// ranks are what a model answers in each cell. For comparisons that is always a preorder on the states.
type ranks struct {
	*tally
	says  []answer // by cell
	trial []answer // a new row for one state
}

func newRanks(y *tally, states int) *ranks {
	return &ranks{tally: y, says: make([]answer, states*y.columns), trial: make([]answer, y.columns)}
}

func (r *ranks) of(p pdfa.State) []answer { return r.says[int(p)*r.columns:][:r.columns] }

func (r *ranks) atLeast(p, q pdfa.State) bool { return r.of(p)[q] == tie || r.of(p)[q] == better }

func (r *ranks) breaks(e entry) bool { return r.of(r.ends[e.left])[r.ends[e.right]] != e.answer }

// relation returns the answer for what holds of "at least as good" in each direction.
func relation(forward, backward bool) answer {
	switch {
	case forward && backward:
		return tie
	case forward:
		return better
	case backward:
		return worse
	}
	return apart
}

func (r *ranks) fill(atLeast func(p, q pdfa.State) bool) {
	for p := range pdfa.State(r.columns) {
		for q := range pdfa.State(r.columns) {
			r.of(p)[q] = relation(atLeast(p, q), atLeast(q, p))
		}
	}
	*r.work += pace.Work(20 * len(r.says))
}

// ranksOf returns those of a model, or nil if they relate states in a way that is not allowed.
func ranksOf(y *tally, m *pdfa.PDFA) *ranks {
	if y.allowed != [4]bool{true, true, true, true} {
		return nil
	}
	r, order := newRanks(y, m.States()), m.Order()
	r.fill(func(p, q pdfa.State) bool {
		return m.Rank[p] == m.Rank[q] || order.Relate(m.Rank[p], m.Rank[q]) == pdfa.Better
	})
	return r
}

// fitRanks gives each state its commonest label, or finds a preorder that satisfies much of the weight.
func fitRanks(y *tally, states int) *ranks {
	r := newRanks(y, states)
	if y.paired {
		r.fill(r.greedyOrder())
	}
	r.settle()
	return r
}

// A claim is that two states are related, with the weight that says so.
type claim struct {
	p, q   pdfa.State
	answer answer
	weight int
}

// greedyOrder grants the strongest claims first, as far as they agree.
func (r *ranks) greedyOrder() (atLeast func(p, q pdfa.State) bool) {
	var claims []claim
	for p := range pdfa.State(r.columns) {
		for q := range p {
			for a, weight := range r.between(p, q) {
				if weight > 0 {
					claims = append(claims, claim{p, q, answer(a), weight})
				}
			}
		}
	}
	slices.SortStableFunc(claims, func(c, d claim) int { return cmp.Compare(d.weight, c.weight) })
	order := preorder.New[pdfa.State](r.columns)
	for _, c := range claims {
		order.Add(c.p, pdfa.Relation(c.answer), c.q)
	}
	// Where nothing may be incomparable, open pairs are decided as the sample's answers allow.
	for p := pdfa.State(0); int(p) < r.columns && !r.allowed[apart]; p++ {
		for q := range p {
			if !order.AtLeast(p, q) && !order.AtLeast(q, p) {
				order.Add(q, map[bool]pdfa.Relation{true: pdfa.Better}[r.allowed[better]], p)
			}
		}
	}
	*r.work += pace.Work(len(claims) * (100 + 5*r.columns))
	return order.AtLeast
}

// A placing is a way to move a state in the order, with respect to another.
type placing uint8

const (
	level      placing = iota // share its rank
	justAbove                 // take a new rank between it and all above it
	justBelow                 //
	raised                    // become better, and change as little else as can be
	lowered                   //
	detached                  // become incomparable, likewise
	standAlone                // become incomparable with all
	placings
)

// place works out the row of q after a move, and returns how much more weight it breaks.
// It reports false if the row has a relation that is not allowed.
func (r *ranks) place(q pdfa.State, how placing, p pdfa.State) (delta int, ok bool) {
	now, guide := r.of(q), r.of(p)
	*r.work += pace.Work(20 + 5*r.columns)
	for x := range pdfa.State(r.columns) {
		then := placed[how][now[x]][guide[x]]
		if r.trial[x] = then; x == q {
			r.trial[x] = tie
		} else if then != now[x] {
			if !r.allowed[then] {
				return 0, false
			}
			votes := r.between(q, x)
			delta += votes[now[x]] - votes[then]
		}
	}
	return delta, true
}

// placed gives the new relation of a moved state q to any x, from its old one
// and that of the other state p. Each rule keeps the order transitive: what q
// is under stays closed upwards, what it is over downwards, and all of the
// former are over all of the latter.
var placed = func() (table [placings][4][4]answer) {
	for q := range answer(4) {
		for p := range answer(4) {
			over, under := q == tie || q == better, q == tie || q == worse
			pOver, pUnder := p == tie || p == better, p == tie || p == worse
			table[level][q][p] = p
			table[justAbove][q][p] = relation(pOver, p == worse)
			table[justBelow][q][p] = relation(p == better, pUnder)
			table[raised][q][p] = relation(over || pOver, under && p == worse)
			table[lowered][q][p] = relation(over && p == better, under || pUnder)
			table[detached][q][p] = relation(over && !pUnder, under && !pOver)
			table[standAlone][q][p] = apart
		}
	}
	return table
}()

// adopt makes the move that was worked out last.
func (r *ranks) adopt(q pdfa.State) {
	copy(r.of(q), r.trial)
	for x := pdfa.State(0); r.paired && int(x) < r.columns; x++ {
		r.of(x)[q] = reversed[r.trial[x]]
	}
}

// maxSettling bounds the cubic search for better places.
const maxSettling = 100

// settle moves single states for as long as that breaks less, or saves a rank for nothing.
func (r *ranks) settle() {
	for q := pdfa.State(0); !r.paired && int(q) < len(r.says); q++ {
		r.says[q] = answer(slices.Index(r.row(q), slices.Max(r.row(q))))
	}
	for moved := r.paired && r.columns <= maxSettling; moved; {
		moved = false
		for q := range pdfa.State(r.columns) {
			for p := range pdfa.State(r.columns) {
				for how := level; how < placings && p != q; how++ {
					if delta, ok := r.place(q, how, p); ok && (delta < 0 || delta == 0 && how == level && r.alone(q)) {
						r.adopt(q)
						moved = true
					}
				}
			}
		}
	}
}

// alone reports whether q has a rank to itself.
func (r *ranks) alone(q pdfa.State) bool {
	return !slices.Contains(r.of(q)[:q], tie) && !slices.Contains(r.of(q)[q+1:], tie)
}

// count returns the number of ranks.
func (r *ranks) count() (ranks int) {
	for q := range pdfa.State(len(r.says) / r.columns) {
		if r.paired && !slices.Contains(r.of(q)[:q], tie) || !r.paired && !slices.Contains(r.says[:q], r.says[q]) {
			ranks++
		}
	}
	return ranks
}
