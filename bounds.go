package mcpdfa

import (
	"context"
	"errors"
	"fmt"
	"math"
	"sync"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
	"github.com/mcpdfa/mcpdfa/verify"
)

// ErrInternal marks a result that failed its check. It is a bug, never an answer.
var ErrInternal = errors.New("internal error, please report it")

// Causes with which bounds cancel work.
var (
	errSettled = pace.ErrUnwanted
	errMoot    = errors.New("this size is decided")
)

// bounds is what the engines have established between them.
type bounds struct {
	sample *sample.Sample
	opts   Options
	finish context.CancelCauseFunc // called once the question is settled, or on a failure

	mu       sync.Mutex
	lower    int
	best     *pdfa.PDFA
	k        int    // the size last attempted
	leader   Engine // the one that last raised the lower bound
	failure  error
	attempts map[*attempt]bool
}

// An attempt is work on one size, which is cancelled when that size is decided.
type attempt struct {
	k      int
	cancel context.CancelCauseFunc
}

func (b *bounds) upper() int {
	if b.best == nil {
		return math.MaxInt32
	}
	return b.best.States()
}

// open returns the sizes that are still in question. There is none if low > high.
func (b *bounds) open() (low, high int) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.openLocked()
}

func (b *bounds) openLocked() (low, high int) {
	switch limit := b.opts.MaxStates; {
	case limit == 0:
		return b.lower, b.upper() - 1
	case b.upper() <= limit:
		return b.lower, 0
	default:
		return b.lower, limit
	}
}

// update makes a change, and tells everyone who depends on it.
func (b *bounds) update(change func()) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if change(); b.lower > b.upper() && b.failure == nil {
		b.failure = fmt.Errorf("%w: %d states were refuted, but a verified model has %d", ErrInternal, b.lower-1, b.upper())
	}
	low, high := b.openLocked()
	if low > high || b.failure != nil {
		b.finish(errSettled)
	}
	for a := range b.attempts {
		if a.k < low || a.k > high {
			a.cancel(errMoot)
		}
	}
	p := Progress{K: max(b.k, b.lower), LowerBound: b.lower}
	if b.best != nil {
		p.UpperBound = b.upper()
	}
	b.opts.Progress(p)
}

func (b *bounds) raise(lower int, by Engine) {
	b.update(func() {
		if lower > b.lower {
			b.lower, b.leader = lower, by
		}
	})
}

// offer verifies a model, and keeps it if it is the smallest so far.
func (b *bounds) offer(m *pdfa.PDFA) {
	if err := verify.Consistent(b.sample, m); err != nil {
		b.fail(fmt.Errorf("%w: an engine's model is wrong: %w", ErrInternal, err))
		return
	}
	b.update(func() {
		if m.States() < b.upper() {
			b.best = m
		}
	})
}

func (b *bounds) fail(err error) {
	b.update(func() {
		if b.failure == nil {
			b.failure = err
		}
	})
}

// lead returns the lower bound and the engine that proved it.
func (b *bounds) lead() (Engine, int) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.leader, b.lower
}

// A decider returns a model of at most k states, or nil.
type decider func(ctx context.Context, k int) (*pdfa.PDFA, error)

// try runs a decider and offers its model. It reports whether the decider ran
// to its end without one. Being overtaken by another engine is no error.
func (b *bounds) try(ctx context.Context, k int, decide decider) (none bool, err error) {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	a := &attempt{k, cancel}
	b.update(func() { b.attempts[a] = true })
	m, err := decide(ctx, k)
	b.update(func() { delete(b.attempts, a) })
	switch {
	case m != nil && m.States() > k:
		return false, fmt.Errorf("%w: asked for %d states, an engine gave %d", ErrInternal, k, m.States())
	case m != nil:
		b.offer(m)
		return false, nil
	case errors.Is(err, errMoot):
		return false, nil
	}
	return err == nil, err
}
