package milestone

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/model/task"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// A Start is where a search begins. The zero value has no milestone.
type Start struct {
	Rules task.Rules
	Ranks []pdfa.Rank // by WordID: what a model with those rules says
}

// A Searcher holds the memory for one search at a time.
type Searcher struct {
	evaluator *evaluator
	editor    editor
	tree      *treeBuilder
	price     prices
	memo      []memoEntry

	rules task.Rules // the current ones
	cost  float64
	whole key // the sum of their keys

	keys  keys // of the rules that were prepared last
	order []task.Milestone
}

// A memoEntry remembers the cost of the tree for rules that were tried before. Near
// the end of a search the rules seldom change, so most moves repeat earlier ones.
type memoEntry struct {
	key  key
	cost float64
}

// memoSize is a few times the number of neighbours that usual rules have.
const memoSize = 1 << 13

// NewSearcher returns a searcher on the data.
func NewSearcher(d *Data) *Searcher {
	e := newEvaluator(d)
	return &Searcher{evaluator: e, tree: newTreeBuilder(e), editor: editor{data: d}, memo: make([]memoEntry, memoSize)}
}

// A schedule cools geometrically. Temperatures are in bits.
type schedule struct {
	moves     int
	hot, cold float64
}

// prices are the factors on the bits of the two parts of a description.
type prices struct{ rules, splits float64 }

// baseMoves is the length of a search of the usual effort. It finds a task of about four
// milestones. Shorter searches end half way, and longer ones gain less than a fresh start.
const baseMoves = 2000

// Explore anneals on the entropy of labels. It finds the shape of a task, but may add rules that fit only noise.
// The effort is relative to the usual, and so is the price of a description: a lower one gives bolder rules.
// If it is stopped, it returns the best task so far with the cause.
func (s *Searcher) Explore(ctx context.Context, from Start, effort, price float64, rng *rand.Rand) (Result, error) {
	const (
		// These multiply the square root of the number of labels, as their noise does. A hotter
		// search collects useless milestones and is slow, and a colder one keeps its first guess.
		hot, cold = 0.06, 0.015

		// A rule that is only half right gains little, so rules get a discount. With less of it they are
		// not found. Splits get none, or the tree grows around every accident of the sample.
		rulesDiscount = 0.5

		// On more words than this the prices rise with the temperature, so that useless milestones stay as rare.
		manyWords = 1000
	)
	o := s.evaluator.labels(from.Ranks, rng)
	noise := math.Sqrt(o.dispersion * o.unit * float64(o.total.sum()))
	plan := schedule{int(effort * baseMoves), hot * noise, cold * noise}
	if len(from.Rules.Terms) > 0 { // how much of the start should be kept is not known, so searches differ in that
		plan.hot = plan.cold + (plan.hot-plan.cold)*rng.Float64()
	}
	price *= o.dispersion * math.Sqrt(max(float64(len(o.ofWord))/manyWords, 1))
	return s.anneal(ctx, from.Rules, o, prices{price * rulesDiscount, price}, plan, rng)
}

// Polish is like Explore, but anneals on nearly the true length, which needs a start that is nearly right.
func (s *Searcher) Polish(ctx context.Context, from Start, effort, price float64, rng *rand.Rand) (Result, error) {
	// At the first temperature a useless literal is now and then accepted, and at the last one never.
	const hot, cold = 2.5, 0.5
	var o *objective
	if fitsLanes(from.Ranks) {
		o = s.evaluator.savings(from.Ranks)
	} else {
		o = s.evaluator.labels(from.Ranks, rng)
	}
	price *= o.dispersion
	return s.anneal(ctx, from.Rules, o, prices{price, price}, schedule{int(effort * baseMoves), hot, cold}, rng)
}

func (s *Searcher) anneal(ctx context.Context, from task.Rules, o *objective, price prices, plan schedule, rng *rand.Rand) (Result, error) {
	e := s.evaluator
	s.begin(from, o, price, rng)
	best, least := clone(s.rules), s.cost
	temperature, cooling := plan.hot, math.Pow(plan.cold/plan.hot, 1/float64(plan.moves))
	var stop error
	for move := 0; move < plan.moves && len(e.occurring) > 0 && stop == nil; move++ {
		if s.move(s.cost+temperature*rng.ExpFloat64()) && s.cost < least {
			best, least = clone(s.rules), s.cost
		}
		temperature *= cooling
		if e.work+s.tree.work >= pace.Slice {
			stop = s.spend(ctx)
		}
	}
	result := s.result(best)
	return result, cmp.Or(stop, s.spend(ctx))
}

// begin makes some rules the current ones, under a new objective.
func (s *Searcher) begin(from task.Rules, o *objective, price prices, rng *rand.Rand) {
	s.price, s.editor.rng = price, rng
	clear(s.memo)
	s.tree.setObjective(o)
	s.evaluator.work += s.evaluator.objectiveWork()
	s.adopt(from)
}

func (s *Searcher) spend(ctx context.Context) error {
	s.evaluator.work += s.tree.work
	s.tree.work = 0
	return s.evaluator.work.Flush(ctx)
}

func clone(r task.Rules) task.Rules {
	r.Terms = slices.Clone(r.Terms)
	return r
}

// move tries a random neighbour of the current rules, and accepts it if its cost is within a limit.
func (s *Searcher) move(limit float64) (accepted bool) {
	const perMove = 200 // the work of a move that needs no evaluation
	s.evaluator.work += perMove
	trial := &s.editor.Rules
	if !s.editor.change(&s.rules) || !s.prepare(trial) {
		return false
	}
	whole := s.keys.sum(trial.Milestones())
	if whole == s.whole {
		return false
	}
	rulesCost := s.price.rules * s.evaluator.rulesBits(trial)
	memo := &s.memo[whole>>32%memoSize]
	if memo.key == whole && whole != noKey && rulesCost+memo.cost > limit {
		return false
	}
	*memo = memoEntry{whole, s.treeCost(trial)}
	if rulesCost+memo.cost > limit {
		return false
	}
	s.evaluator.accept()
	s.rules, *trial = *trial, s.rules
	s.cost, s.whole = rulesCost+memo.cost, whole
	return true
}

// prepare finds the order and the keys of rules, and reports false if a milestone depends on itself.
func (s *Searcher) prepare(r *task.Rules) (acyclic bool) {
	if s.order, acyclic = r.AppendOrder(s.order[:0]); acyclic {
		s.keys.compute(r, s.order)
	}
	return acyclic
}

// treeCost evaluates prepared rules, and returns the cost of their tree with the answers in its leaves.
func (s *Searcher) treeCost(r *task.Rules) float64 {
	s.evaluator.try(r, &s.keys, s.order)
	cost := s.tree.cost(r.Milestones(), s.splitPrice())
	return cost + s.price.rules*unusedBits*float64(max(s.unused(r)-1, 0))
}

func (s *Searcher) splitPrice() float64 {
	const rankBits = 2 // for the leaf that a split adds, among about four ranks
	return s.price.splits * (splitBits(len(s.order)) + rankBits)
}

// unusedBits is a surcharge on each unused milestone but one. That one may be what a later move builds
// on. Without the surcharge, further ones would pile up while the search is hot, and slow every move.
const unusedBits = 20

// unused counts the milestones on which no leaf of the last tree depends.
func (s *Searcher) unused(r *task.Rules) int {
	var used task.Progress
	for _, leaf := range s.tree.leaves {
		used |= leaf.Mentions()
	}
	needs := r.Needs()
	for _, m := range slices.Backward(s.order) {
		if used.Has(m) {
			used |= needs[m]
		}
	}
	return len(s.order) - used.Len()
}

// adopt makes well-formed rules the current ones.
func (s *Searcher) adopt(r task.Rules) {
	s.rules = clone(r)
	s.prepare(&s.rules)
	s.whole = s.keys.sum(s.rules.Milestones())
	s.cost = s.price.rules*s.evaluator.rulesBits(&s.rules) + s.treeCost(&s.rules)
	s.evaluator.accept()
}
