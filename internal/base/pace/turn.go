package pace

import (
	"context"
	"math"
	"sync"
	"sync/atomic"
)

// Turns decide when the goroutines of one task may run.
type Turns interface {
	// Ask joins the queue. The channel gives the length of the turn when that has come.
	Ask() <-chan Work

	// End ends a turn in which so much was spent.
	End(spent Work)
}

// A strand is a goroutine that runs only in its turns. It cannot be a coroutine of iter.Pull,
// which ends the process if the caller is locked to its thread, as in init or under cgo.
type strand struct {
	turns         Turns
	length, spent Work // of this turn
}

type strandKey struct{}

func strandOf(ctx context.Context) *strand {
	s, _ := ctx.Value(strandKey{}).(*strand)
	return s
}

// Go starts f, which runs only while it has a turn. That ends inside Spend, once it
// is used up. The context that f is given must be passed on only to calls in the
// same goroutine, or through a Group.
func Go(ctx context.Context, turns Turns, f func(context.Context)) {
	turn := turns.Ask()
	go func() {
		s := &strand{turns: turns, length: <-turn}
		defer func() { turns.End(s.spent) }()
		f(context.WithValue(ctx, strandKey{}, s))
	}()
}

func (s *strand) spend(work Work) {
	s.spent += work
	if s.spent >= s.length {
		next := s.turns.Ask() // first, so that it may be given at once
		s.turns.End(s.spent)
		s.length, s.spent = <-next, 0
	}
}

// yieldWork is about what it takes to change turns.
const yieldWork Work = 5000

// Yield ends the turn of the task that ctx belongs to, if any. That counts as
// work, so a task that does nothing else still uses up its share.
func Yield(ctx context.Context) {
	if s := strandOf(ctx); s != nil {
		s.length = 0
		_ = Spend(ctx, yieldWork)
	}
}

// Postpone returns a context under which no turn ends, for work that holds a lock.
// The function then charges that work to the turn of ctx, which may end.
func Postpone(ctx context.Context) (context.Context, func()) {
	s := strandOf(ctx)
	if s == nil {
		return ctx, func() {}
	}
	endless := &strand{length: math.MaxInt64}
	return context.WithValue(ctx, strandKey{}, endless), func() { s.spend(endless.spent) }
}

// A Group runs functions side by side: in the turns of the task that its context
// belongs to, or else freely.
type Group struct {
	ctx        context.Context
	goroutines sync.WaitGroup
	pending    atomic.Int32       // functions that have not returned, less one once Wait has begun
	resume     chan (<-chan Work) // the last of them asks for the turn in which Wait returns
}

// NewGroup returns a group whose functions get a context derived from ctx.
func NewGroup(ctx context.Context) *Group {
	return &Group{ctx: ctx, resume: make(chan (<-chan Work), 1)}
}

// Go starts f. It may be called from the group's own functions.
func (g *Group) Go(f func(context.Context)) {
	s := strandOf(g.ctx)
	if s == nil {
		g.goroutines.Go(func() { f(g.ctx) })
		return
	}
	g.pending.Add(1)
	Go(g.ctx, s.turns, func(ctx context.Context) {
		f(ctx)
		if g.pending.Add(-1) < 0 {
			g.resume <- s.turns.Ask()
		}
	})
}

// Wait returns once all functions have. It must be called once, by whoever made the group.
func (g *Group) Wait() {
	if s := strandOf(g.ctx); s != nil && g.pending.Add(-1) >= 0 {
		s.turns.End(s.spent)
		next := <-g.resume
		s.length, s.spent = <-next, 0
	}
	g.goroutines.Wait()
}
