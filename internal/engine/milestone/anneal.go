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

// A Result is the best task that a search has met.
type Result struct {
	Task     *task.Task
	Outcomes []task.Outcome // by WordID
	Bits     float64        // the length of the rules and of the tree, without the ranks of its leaves
}

// A Start is where a search begins. The zero value has no milestone.
type Start struct {
	Rules task.Rules
	Ranks []pdfa.Rank // by WordID: what a model with those rules says
}

// A Searcher holds the memory for one search at a time.
type Searcher struct {
	evaluator *evaluator
	editor    editor
	tree      treeBuilder
	price     float64 // the factor on the length of the rules and of the tree
	memo      []memoEntry

	rules task.Rules // the current ones
	cost  float64
	keys  keys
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
	return &Searcher{evaluator: newEvaluator(d), editor: editor{data: d}, memo: make([]memoEntry, memoSize)}
}

// A schedule cools geometrically. Temperatures are in bits.
type schedule struct {
	moves     int
	hot, cold float64
}

// baseMoves is the length of a search of the usual effort. It finds a task of about four milestones.
var baseMoves = tune("moves", 2000)

// Explore anneals on the entropy of labels. It finds the shape of a task, but may add rules that fit only noise.
// The effort is relative to the usual, and so is the price of a description: a lower one gives bolder rules.
// If it is stopped, it returns the best task so far with the cause.
func (s *Searcher) Explore(ctx context.Context, from Start, effort, price float64, rng *rand.Rand) (Result, error) {
	// The gain of a rule that is right grows with the number n of labels, and its noise with √n. A hotter
	// search forgets what it has found, and a colder one keeps its first guess. These multiply √n.
	hot, cold := tune("hot", 0.1), tune("cold", 0.01)
	// Labels tell less than the answers do, so rules get a discount. Without it the weaker ones are never found.
	discount := tune("discount", 0.6)
	o := s.evaluator.labels(from.Ranks, rng)
	scale := math.Sqrt(o.dispersion * o.unit * float64(o.total.sum()))
	if len(from.Rules.Terms) > 0 {
		hot *= rng.Float64()*tune("warm", 0.7) + 0.15
	}
	return s.anneal(ctx, from.Rules, o, price*discount, schedule{int(effort * baseMoves), hot * scale, cold * scale}, rng)
}

// Polish is like Explore, but anneals on nearly the true length, which needs a start that is nearly right.
func (s *Searcher) Polish(ctx context.Context, from Start, effort, price float64, rng *rand.Rand) (Result, error) {
	// At the first temperature a useless literal is now and then accepted, and at the last one never.
	hot, cold := tune("phot", 3), tune("pcold", 0.5)
	o := s.evaluator.labels(from.Ranks, rng)
	if len(from.Ranks) > 0 && slices.Max(from.Ranks) < lanes {
		o = s.evaluator.savings(from.Ranks)
	}
	return s.anneal(ctx, from.Rules, o, price, schedule{int(effort * baseMoves), hot, cold}, rng)
}

func (s *Searcher) anneal(ctx context.Context, from task.Rules, o *objective, price float64, plan schedule, rng *rand.Rand) (Result, error) {
	const perConstraint = 30 // the work of making the objective
	e := s.evaluator
	s.price, s.editor.rng = price*o.dispersion, rng
	clear(s.memo)
	e.restart(o)
	e.work += pace.Work(perConstraint * len(e.constraints.All))
	s.adopt(from)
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

func (s *Searcher) spend(ctx context.Context) error {
	work := s.evaluator.work + s.tree.work
	s.evaluator.work, s.tree.work = 0, 0
	return pace.Spend(ctx, work)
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
	if !s.editor.change(&s.rules) || !s.prepare(trial) || s.keys == s.evaluator.keys {
		return false
	}
	rulesCost := s.price * s.evaluator.rulesBits(trial)
	whole := s.keys.sum(trial.Milestones())
	memo := &s.memo[whole>>32%memoSize]
	if memo.key == whole && whole != noKey && rulesCost+memo.cost > limit {
		return false
	}
	*memo = memoEntry{whole, s.treeCost(trial)}
	if rulesCost+memo.cost > limit {
		return false
	}
	s.evaluator.accept()
	s.rules, *trial, s.cost = *trial, s.rules, rulesCost+memo.cost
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
	const rankBits = 1.5 // for the leaf that a split adds, among about three ranks
	s.evaluator.try(r, &s.keys, s.order)
	return s.tree.cost(s.evaluator.trialCells, s.evaluator.objective, s.price*(splitBits(len(s.order))+rankBits)*splitFactor)
}

// adopt makes well-formed rules the current ones.
func (s *Searcher) adopt(r task.Rules) {
	s.rules = clone(r)
	s.prepare(&s.rules)
	s.cost = s.price*s.evaluator.rulesBits(&s.rules) + s.treeCost(&s.rules)
	s.evaluator.accept()
}

// result returns the task that has some rules and their tree, less the milestones that decide nothing.
func (s *Searcher) result(r task.Rules) Result {
	e := s.evaluator
	s.adopt(r)
	t := &task.Task{Rules: r, Propositions: e.sets.Propositions, Outcomes: slices.Clone(s.tree.leaves)}
	ofCell := make([]task.Outcome, len(e.cells))
	for i, c := range e.cells {
		ofCell[i] = t.OutcomeOf(c.progress)
	}
	outcomes := make([]task.Outcome, len(e.words))
	for i, w := range e.words {
		outcomes[w] = ofCell[e.cellOf[e.progress[i]]]
	}
	t = t.Canonical()
	splits := float64(len(t.Outcomes) - 1)
	return Result{t, outcomes, e.rulesBits(&t.Rules) + splits*splitBits(t.Milestones().Len())}
}

var splitFactor = tune("sf", 1)
