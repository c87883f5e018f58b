package portfolio

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// errOvertaken cancels an attempt whose goal another engine has decided.
var errOvertaken = fmt.Errorf("this goal is decided: %w", pace.ErrUnwanted)

// A board keeps the best model and the bounds, and knows which goals they leave open.
type board struct {
	*Problem
	finish context.CancelCauseFunc // called once the question is settled, or on a failure

	mu sync.Mutex
	Result
	tried    goal // the last that an exact engine aimed at
	failure  error
	attempts map[*goal]context.CancelCauseFunc
}

func newBoard(p *Problem, finish context.CancelCauseFunc) *board {
	b := &board{Problem: p, finish: finish, attempts: map[*goal]context.CancelCauseFunc{}}
	b.LowerBound = 1
	p.bestStates.Store(0)
	if p.tolerant() {
		b.Model, b.Broken, b.failure = p.judge(oneState(p.Sample))
	} else if height := p.Tree.Classes.Height(); height > 1 && !p.Plain {
		b.LowerBound, b.ProvedBy = height, "a chain of ranks"
		b.Attempts = []Attempt{{Engine: shortName(b.ProvedBy), States: height - 1, Refuted: true}}
	}
	return b
}

func (b *board) bounds() (bounds, bool) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.open()
}

// open returns the goals that are not decided yet, and false if there are none. A run first
// minimises the states within the limit on errors, and then the errors at that size. Under
// FewestErrors it first minimises the errors within the limit on states, and then the states.
func (b *board) open() (bounds, bool) {
	sizes := func(most, errors int) (bounds, bool) {
		return bounds{goal{b.LowerBound, errors}, goal{most, errors}, b.Model}, b.LowerBound <= most
	}
	mistakes := func(states int) (bounds, bool) {
		least, most := b.Result.FewestErrors, len(b.Broken)-1
		return bounds{goal{states, least}, goal{states, most}, b.Model}, least <= most
	}
	limit := cmp.Or(b.MaxStates, anySize)
	switch {
	case b.failure != nil:
		return bounds{}, false
	case b.Problem.FewestErrors && b.Result.FewestErrors < len(b.Broken):
		return mistakes(limit)
	case b.Problem.FewestErrors:
		return sizes(b.Model.States()-1, len(b.Broken))
	case b.Result.FewestErrors > b.MaxErrors:
		return bounds{}, false
	case !b.reached(goal{limit, b.MaxErrors}):
		return sizes(limit, b.MaxErrors)
	case !b.tolerant() && b.MaxStates > 0: // any model within the limit will do
		return bounds{}, false
	case b.LowerBound < b.Model.States():
		return sizes(b.Model.States()-1, b.MaxErrors)
	}
	return mistakes(b.Model.States())
}

func (b *board) reached(g goal) bool {
	return b.Model != nil && b.Model.States() <= g.states && len(b.Broken) <= g.errors
}

// decided reports whether work on g can no longer move a bound.
func (b *board) decided(g goal) bool {
	open, _ := b.open()
	refuted := g.states < open.low.states || g.errors < open.low.errors
	return g != goal{} && (refuted || b.reached(g))
}

// update makes a change under the lock. It then ends the run if nothing is
// open, cancels the attempts that are decided, and reports the progress.
func (b *board) update(change func()) {
	b.mu.Lock()
	defer b.mu.Unlock()
	before := b.progress()
	change()
	if _, open := b.open(); !open {
		b.finish(pace.ErrUnwanted)
	}
	for g, cancel := range b.attempts {
		if b.decided(*g) {
			cancel(errOvertaken)
		}
	}
	if now := b.progress(); now != before {
		b.Progress(now)
	}
}

func (b *board) progress() Progress {
	p := Progress{K: max(b.tried.states, b.LowerBound), LowerBound: b.LowerBound, Errors: max(b.tried.errors, b.Result.FewestErrors)}
	if b.Model != nil {
		p.UpperBound = b.Model.States()
	}
	return p
}

func (b *board) fail(err error) {
	b.update(func() { b.failure = cmp.Or(b.failure, err) })
}

// attempt has an engine work on a goal until it is done or overtaken, and posts
// its finding. It returns what that gained.
func (b *board) attempt(ctx context.Context, e *runner, g goal) (gained gain, err error) {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	b.update(func() {
		b.attempts[&g] = cancel
		if e.kind == exact {
			b.tried = g
		}
	})
	start := time.Now()
	f, err := e.attemptOrRecover(ctx, g)
	b.mu.Lock()
	delete(b.attempts, &g)
	b.mu.Unlock()
	f.by = cmp.Or(f.by, e.name)
	gained, wrong := b.post(f)
	if wrong != nil {
		return noGain, b.excuse(e, wrong)
	}
	b.record(e, g, f, gained, err != nil, time.Since(start))
	claimed := err == nil && f.model != nil && f.refuted != g
	if claimed && e.kind == exact {
		b.requireDecided(g, e.name)
	}
	if f.model != nil {
		_ = pace.Spend(ctx, 2*sampleWork(b.Sample)) // for judging it; a stop is seen at the next attempt
	}
	if errors.Is(err, errOvertaken) {
		return gained, nil
	}
	if err != nil && !IsStop(ctx, err) {
		return gained, b.excuse(e, err)
	}
	return gained, err
}

// requireDecided fails the run if the model that an exact engine gave for g has not settled it.
func (b *board) requireDecided(g goal, engine string) {
	b.update(func() {
		if !b.decided(g) && b.failure == nil {
			b.failure = fmt.Errorf("%w: the model of %s has more than %d states or %d errors", ErrInternal, engine, g.states, g.errors)
		}
	})
}

// post verifies a finding's model, and takes from the finding what improves the bounds.
// If the model is wrong it takes nothing, and returns an error.
func (b *board) post(f finding) (gained gain, err error) {
	var broken []int
	if f.model != nil {
		if f.model, broken, err = b.judge(f.model); err != nil {
			return noGain, fmt.Errorf("%w: the model of %s is wrong: %v", ErrInternal, f.by, err) //nolint:errorlint // a Contradiction here is not the sample's
		}
	}
	b.update(func() {
		if f.model != nil {
			gained = b.offer(f.model, broken, f.by)
		}
		if f.refuted != (goal{}) && b.refute(f.refuted) {
			b.ProvedBy = f.by
			gained = refutation
		}
		b.failure = cmp.Or(b.failure, b.crossed())
	})
	return gained, nil
}

// offer keeps a verified model if it is better than the best so far. Of two that
// are as good it keeps the one with more loops, which is likelier to be the task
// behind the sample; that moves no bound.
func (b *board) offer(m *pdfa.PDFA, broken []int, by string) gain {
	order := -1
	if b.Model != nil {
		order = slices.Compare(b.cost(m, broken), b.cost(b.Model, b.Broken))
	}
	if order > 0 || order == 0 && loops(m) <= loops(b.Model) {
		return noGain
	}
	b.Model, b.Broken, b.FoundBy = m, broken, by
	b.bestStates.Store(int64(m.States()))
	if order == 0 {
		return noGain
	}
	return betterModel
}

// cost rates a model: first by how far it is over the limit that was set, and then by what is to be minimised.
func (b *board) cost(m *pdfa.PDFA, broken []int) []int {
	states, errors := m.States(), len(broken)
	if b.Problem.FewestErrors {
		return []int{max(states-b.MaxStates, 0), errors, states}
	}
	return []int{max(errors-b.MaxErrors, 0), states, errors}
}

func loops(m *pdfa.PDFA) (count int) {
	for q, row := range m.Next {
		for _, next := range row {
			if next == pdfa.State(q) {
				count++
			}
		}
	}
	return count
}

// within returns the limits under which the lower bounds hold: the one on errors holds for so many
// states, and the one on states for so many errors. Where the problem sets no limit, the best
// model does. A later model can only tighten that limit, so a lower bound stays true.
func (b *board) within() goal {
	switch {
	case b.Problem.FewestErrors:
		return goal{b.MaxStates, len(b.Broken)}
	case b.reached(goal{anySize, b.MaxErrors}):
		return goal{b.Model.States(), b.MaxErrors}
	}
	return goal{anySize, b.MaxErrors}
}

// refute raises the lower bound that follows from no model reaching g, and reports whether one did rise.
func (b *board) refute(g goal) bool {
	if b.reached(g) {
		err := fmt.Errorf("%w: %d states with %d errors were refuted, but a verified model does as well", ErrInternal, g.states, g.errors)
		b.failure = cmp.Or(b.failure, err)
		return false
	}
	limits := b.within()
	switch {
	case g.states >= limits.states && g.errors >= b.Result.FewestErrors:
		b.Result.FewestErrors = g.errors + 1
	case g.states < limits.states && g.errors >= limits.errors && g.states >= b.LowerBound:
		b.LowerBound = g.states + 1
	default:
		return false
	}
	return true
}

// crossed returns an error if the best model does better than a bound allows.
func (b *board) crossed() error {
	limits := b.within()
	if b.reached(goal{b.LowerBound - 1, limits.errors}) || b.reached(goal{limits.states, b.Result.FewestErrors - 1}) {
		return fmt.Errorf("%w: a verified model of %d states and %d errors was refuted", ErrInternal, b.Model.States(), len(b.Broken))
	}
	return nil
}
