// Package pace lets engines share the jobs in turns. A turn is measured in
// counted work, not in time, so with one job a run is the same every time.
package pace

import (
	"context"
	"errors"
	"math/bits"
	"sync/atomic"
)

// Work is an engine's own count of its effort, scaled to about a nanosecond a unit.
type Work int64

// Millisecond is the work that takes about so long.
const Millisecond Work = 1_000_000

// Slice is how much work an engine should do between calls of Spend.
const Slice Work = 200_000

// ErrMemory says that an engine stopped rather than exceed its memory limit.
var ErrMemory = errors.New("memory limit reached")

// ErrUnwanted is the cause for cancelling work whose result, even in part, is no longer needed.
var ErrUnwanted = errors.New("the question is settled")

// callWork is about what a call of Spend takes.
const callWork Work = 50

type meterKey struct{}

func meter(ctx context.Context, work Work) {
	if count, ok := ctx.Value(meterKey{}).(func(Work)); ok {
		count(work)
	}
}

// Spend reports work done under ctx, which may give other engines a turn. It
// returns the cause if ctx is done. Engines call it where they would check ctx.
// A call never counts as nothing, so no loop that makes it can keep its turn.
func Spend(ctx context.Context, work Work) error {
	work = max(work, callWork)
	meter(ctx, work)
	if s := strandOf(ctx); s != nil {
		s.spend(work)
	}
	return context.Cause(ctx)
}

// Report is how a hot loop checks for a stop. The loop adds its work to w, and calls Report as often as
// it likes. Once w has reached least, Report passes it to Spend and sets it to zero. Until then it returns nil at once.
func (w *Work) Report(ctx context.Context, least Work) error {
	if *w < least {
		return nil
	}
	return w.Flush(ctx)
}

// Flush is Report for any amount of work.
func (w *Work) Flush(ctx context.Context) error {
	work := *w
	*w = 0
	return Spend(ctx, work)
}

// Metered returns a context whose Spend calls count, perhaps from several
// goroutines, and then any meter that ctx already has.
func Metered(ctx context.Context, count func(Work)) context.Context {
	return context.WithValue(ctx, meterKey{}, func(work Work) {
		count(work)
		meter(ctx, work)
	})
}

// Limited returns a context that ends, with the given cause, once more than limit is spent under it.
func Limited(ctx context.Context, limit Work, cause error) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancelCause(ctx)
	var spent atomic.Int64
	return Metered(ctx, func(work Work) {
		if Work(spent.Add(int64(work))) > limit {
			cancel(cause)
		}
	}), func() { cancel(nil) }
}

type progressKey struct{}

// Advance reports that a further share of a search, from 0 to 1, is done. The
// shares are guesses, and serve only to estimate how much work is left.
func Advance(ctx context.Context, share float64) {
	if note, ok := ctx.Value(progressKey{}).(func(float64)); ok {
		note(share)
	}
}

// Watched returns a context whose Advance calls note, perhaps from several goroutines.
func Watched(ctx context.Context, note func(share float64)) context.Context {
	return context.WithValue(ctx, progressKey{}, note)
}

// Luby returns the n-th, from 1, of 1, 1, 2, 1, 1, 2, 4, …: lengths for restarts
// that spend alike on runs of every length.
func Luby(n int) int {
	for n&(n+1) != 0 {
		n -= 1<<(bits.Len(uint(n))-1) - 1
	}
	return (n + 1) / 2
}
