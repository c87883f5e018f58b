package fit

import (
	"cmp"
	"context"
	"math/rand/v2"
	"sync"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/engine/milestone"
	"github.com/mcpdfa/mcpdfa/internal/model/task"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// A RankedTask is a task whose outcomes have ranks.
type RankedTask struct {
	*task.Task
	Ranking   *pdfa.PDFA  // it has a state for each outcome, and no symbol
	WordRanks []pdfa.Rank // by WordID
	TaskBits  float64     // the length of its rules and its tree
}

// A TaskFinder makes runs of the search for milestones, and judges their results on the
// answers. Its candidates have a Task but no Model until they are built. Runs may go on side by side.
type TaskFinder struct {
	sample    *sample.Sample
	data      *milestone.Data
	scorer    *Scorer
	searchers chan *milestone.Searcher // those that no run is using

	mu        sync.Mutex
	best      Candidate
	runs      int
	sinceGain int // runs
}

// NewTaskFinder prepares a sample, which may contradict itself. It honours weights. Its best task has no milestone.
func NewTaskFinder(s *sample.Sample) *TaskFinder { return newTaskFinder(NewScorer(s)) }

func newTaskFinder(scorer *Scorer) *TaskFinder {
	const mostIdle = 64 // searchers; any further ones are made afresh for each run
	s := scorer.sample
	t := &TaskFinder{sample: s, data: milestone.New(s), scorer: scorer, searchers: make(chan *milestone.Searcher, mostIdle)}
	empty := &task.Task{Propositions: t.Sets().Propositions, Outcomes: []task.Condition{{}}}
	t.best = scorer.choose(t.judge(milestone.Result{Task: empty, Outcomes: make([]task.Outcome, len(s.Words))}))
	return t
}

// Sets returns the set of the tasks' propositions that each symbol of the sample stands for.
func (t *TaskFinder) Sets() *pdfa.Sets { return t.data.Sets() }

// Best returns the task with the shortest description so far.
func (t *TaskFinder) Best() Candidate {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.best
}

// RunsSinceGain returns how many runs have ended since one shortened the best description by more than noise.
func (t *TaskFinder) RunsSinceGain() int {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.sinceGain
}

// Run makes one run, and returns its task under each reading of ties. Runs start from nothing and from the best task in turn,
// and get longer by Luby's sequence. Even after a stop there is a result, which comes with the cause.
func (t *TaskFinder) Run(ctx context.Context, rng *rand.Rand) (byReading []Candidate, err error) {
	const longest = 16 // times the usual effort: a longer run would hold a job that several fresh starts could use
	t.mu.Lock()
	t.runs++
	n, from := t.runs, t.best.Task
	t.mu.Unlock()
	if n%2 == 1 {
		from = nil
	}
	byReading, err = t.Search(ctx, from, float64(min(pace.Luby((n+1)/2), longest)), 1, rng)
	found := t.scorer.choose(byReading)
	t.mu.Lock()
	defer t.mu.Unlock()
	t.sinceGain++
	if t.scorer.Prefers(found, t.best) {
		if lead(found, t.best) > noiseBits {
			t.sinceGain = 0
		}
		t.best = found
	}
	return byReading, err
}

// Search explores from a task, or from nothing if that is nil, and polishes what it finds. It does not change the best task.
// The effort and the price of a description are relative to the usual ones: a lower price gives a bolder task.
func (t *TaskFinder) Search(ctx context.Context, from *RankedTask, effort, price float64, rng *rand.Rand) ([]Candidate, error) {
	searcher := t.borrowSearcher()
	defer t.returnSearcher(searcher)
	result, err := searcher.Explore(ctx, from.start(), effort, price, rng)
	explored := t.judge(result)
	if err = cmp.Or(err, pace.Spend(ctx, t.judgingWork(result))); err != nil {
		return explored, err
	}
	return t.polish(ctx, searcher, t.scorer.choose(explored), effort, price, rng)
}

// Simplify is like Search, but only polishes. With a high price it drops the parts of a task that explain least.
func (t *TaskFinder) Simplify(ctx context.Context, from *RankedTask, effort, price float64, rng *rand.Rand) ([]Candidate, error) {
	searcher := t.borrowSearcher()
	defer t.returnSearcher(searcher)
	result, err := searcher.Polish(ctx, from.start(), effort, price, rng)
	return t.judge(result), cmp.Or(err, pace.Spend(ctx, t.judgingWork(result)))
}

// polish improves a task in rounds, since each round rates a word by the ranks that the others had before it.
func (t *TaskFinder) polish(ctx context.Context, searcher *milestone.Searcher, c Candidate, effort, price float64, rng *rand.Rand) (best []Candidate, _ error) {
	const (
		mostRounds = 4   // later ones hardly ever gain
		share      = 0.5 // of the exploration's moves: fewer miss details, and more are better spent on a fresh start
		leastGain  = 10  // bits: after a smaller gain few words have changed their rank, and a further round would repeat this one
	)
	for round := range mostRounds {
		result, err := searcher.Polish(ctx, c.Task.start(), share*effort, price, rng)
		byReading := t.judge(result)
		polished := t.scorer.choose(byReading)
		gain := lead(polished, c) + (price-1)*(c.Task.TaskBits-polished.Task.TaskBits)
		if round == 0 || gain > 0 { // the task from before the polish is never returned, since it may have memorised single words
			best, c = byReading, polished
		}
		if err = cmp.Or(err, pace.Spend(ctx, t.judgingWork(result))); err != nil || gain < leastGain {
			return best, err
		}
	}
	return best, nil
}

func (r *RankedTask) start() milestone.Start {
	if r == nil || len(r.Terms) == 0 {
		return milestone.Start{}
	}
	return milestone.Start{Rules: r.Rules, Ranks: r.WordRanks}
}

func (t *TaskFinder) borrowSearcher() *milestone.Searcher {
	select {
	case s := <-t.searchers:
		return s
	default:
		return milestone.NewSearcher(t.data)
	}
}

func (t *TaskFinder) returnSearcher(s *milestone.Searcher) {
	select {
	case t.searchers <- s:
	default:
	}
}

// judge ranks the outcomes of a task as if they were states, under each reading of ties.
func (t *TaskFinder) judge(r milestone.Result) (byReading []Candidate) {
	ends := make([]pdfa.State, len(r.Outcomes))
	for w, o := range r.Outcomes {
		ends[w] = pdfa.State(o)
	}
	byReading = t.scorer.rank(nil, make(Table, len(r.Task.Outcomes)), ends, r.Bits)
	for i := range byReading {
		c := &byReading[i]
		c.Task = &RankedTask{Task: r.Task, Ranking: c.Model, WordRanks: make([]pdfa.Rank, len(ends)), TaskBits: r.Bits}
		for w, q := range ends {
			c.Task.WordRanks[w] = c.Model.Rank[q]
		}
		c.Model, c.States = nil, 0
	}
	excused := t.data.Excused(t.scorer.choose(byReading).Task.WordRanks) // one figure, so that it does not decide between the readings
	for i := range byReading {
		byReading[i].excusedBits = excused
	}
	return byReading
}

func (t *TaskFinder) judgingWork(r milestone.Result) pace.Work {
	const perConstraint = 30 // to find the exceptions
	return t.scorer.rankingWork(len(r.Task.Outcomes)) + pace.Work(perConstraint*len(t.scorer.constraints))
}

// Build gives a candidate its minimal automaton. It fails with task.ErrTooLarge, or if it is stopped.
func (t *TaskFinder) Build(ctx context.Context, c Candidate) (Candidate, error) {
	s := t.sample
	alphabet := &task.Alphabet{Names: s.Alphabet, Sets: t.Sets().Of, Idle: s.Idle}
	if s.Sets != nil {
		guarded, err := build(ctx, c, nil)
		if err != nil || loopsOnIdle(guarded.Model.Guards, s) {
			return guarded, err
		}
	}
	c, err := build(ctx, c, alphabet)
	if err == nil && s.Sets != nil {
		c.Model = c.Model.WithGuards(s.Sets, nil)
	}
	return c, err
}

func build(ctx context.Context, c Candidate, alphabet *task.Alphabet) (_ Candidate, err error) {
	if c.Product, err = c.Task.Product(ctx, alphabet); err != nil {
		return c, err
	}
	if c.Model, err = c.Product.Automaton(ctx, c.Task.Ranking); err != nil {
		return c, err
	}
	c.States = c.Model.States()
	return c, nil
}

// loopsOnIdle reports whether guards over the sample's propositions take no edge on its idle symbols.
func loopsOnIdle(g *pdfa.Guards, s *sample.Sample) bool {
	for q := range pdfa.State(len(g.Edges)) {
		for _, a := range s.Idle {
			if g.Next(q, s.Sets.Of[a]) != q {
				return false
			}
		}
	}
	return true
}
