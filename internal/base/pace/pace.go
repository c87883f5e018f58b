// Package pace lets engines share cores in turns that are measured in work, not
// time, so that on one core a run is the same every time.
package pace

import (
	"context"
	"errors"
	"iter"
	"sync"
	"sync/atomic"
)

// Work is an engine's own count of its effort, scaled to about a nanosecond a unit.
type Work int64

// Slice is how much work an engine should do between calls of Spend.
const Slice Work = 200_000

// ErrMemory says that an engine stopped rather than exceed its memory limit.
var ErrMemory = errors.New("memory limit reached")

// ErrUnwanted is the cause for cancelling work whose result, even in part, is no longer needed.
var ErrUnwanted = errors.New("the question is settled")

type meterKey struct{}

// Spend reports work done under ctx, which may give other engines a turn. It
// returns the cause if ctx is done. Engines call it where they would check ctx.
func Spend(ctx context.Context, work Work) error {
	if meter, ok := ctx.Value(meterKey{}).(func(Work)); ok {
		meter(work)
	}
	return context.Cause(ctx)
}

// Metered returns a context whose Spend calls meter, perhaps from several
// goroutines, and then any meter that ctx already has.
func Metered(ctx context.Context, meter func(Work)) context.Context {
	outer, _ := ctx.Value(meterKey{}).(func(Work))
	return context.WithValue(ctx, meterKey{}, func(work Work) {
		if meter(work); outer != nil {
			outer(work)
		}
	})
}

// A Guest is a task that runs only on cores that others lend it.
type Guest struct {
	credit    atomic.Int64
	turn      sync.Mutex
	allowance Work // what is left of this turn
	resume    func() (struct{}, bool)
	stop      func()
}

// NewGuest prepares a task, which starts once it has been lent more than delay.
// The task must call Spend from its own goroutine only.
func NewGuest(ctx context.Context, delay Work, task func(context.Context)) *Guest {
	ctx, cancel := context.WithCancel(ctx)
	g := &Guest{}
	g.credit.Store(-int64(delay))
	resume, stop := iter.Pull(func(yield func(struct{}) bool) {
		task(context.WithValue(ctx, meterKey{}, func(work Work) {
			g.credit.Add(-int64(work))
			if g.allowance -= work; g.allowance <= 0 {
				yield(struct{}{})
			}
		}))
	})
	g.resume, g.stop = resume, func() { cancel(); stop() }
	return g
}

// Lend grants work, and runs the task until that is spent unless another
// goroutine is already running it.
func (g *Guest) Lend(work Work) {
	if g.credit.Add(int64(work)) > 0 && g.turn.TryLock() {
		defer g.turn.Unlock()
		// Neither a turn nor the credit for later ones may grow without bound,
		// or a task that was once favoured would keep a core long afterwards.
		credit := Work(g.credit.Load())
		g.credit.Add(int64(min(maxTurn-credit, 0)))
		g.allowance = min(credit, maxTurn)
		g.resume()
	}
}

const maxTurn = 50 * Slice

// Finish runs the task to its end.
func (g *Guest) Finish() {
	defer g.Stop()
	g.turn.Lock()
	defer g.turn.Unlock()
	for running := true; running; {
		g.allowance = maxTurn
		_, running = g.resume()
	}
}

// Stop cancels the task and waits for it to return.
func (g *Guest) Stop() {
	g.turn.Lock()
	defer g.turn.Unlock()
	g.stop()
}
