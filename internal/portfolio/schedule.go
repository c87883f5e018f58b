package portfolio

import (
	"context"
	"errors"
	"math"
	"slices"
	"sync"

	"github.com/mcpdfa/mcpdfa/internal/base/memory"
	"github.com/mcpdfa/mcpdfa/internal/base/pace"
)

// An entry is an engine in a run.
type entry struct {
	name string
	engine
	kind kind
	account
	queue   []chan pace.Work // of its goroutines that wait for a turn
	memory  *memory.Account  // closed when it retires
	crowded bool             // it waits for another engine's memory
}

// A schedule hands out turns on the cores, in the order that the policy asks for.
type schedule struct {
	ctx   context.Context
	board *board
	ended chan any // gets nil when the last turn is over, or else the panic of an engine or a callback

	mu      sync.Mutex
	entries []*entry // those that are not done
	running int      // turns
	spent   pace.Work
}

// runEngines returns when every engine has.
func runEngines(ctx context.Context, b *board, entries []*entry) {
	s := &schedule{ctx: ctx, board: b, entries: entries, ended: make(chan any, len(entries)+1)}
	b.openAccounts(entries)
	for _, e := range entries {
		pace.Go(memory.With(ctx, e.memory), seat{s, e}, func(ctx context.Context) { s.drive(ctx, e) })
	}
	s.mu.Lock()
	s.dispatch()
	s.mu.Unlock()
	if panicked := <-s.ended; panicked != nil {
		panic(panicked) // where the caller can recover
	}
}

// drive has an engine make attempts for as long as it has any to make.
func (s *schedule) drive(ctx context.Context, e *entry) {
	defer func() {
		if panicked := recover(); panicked != nil {
			s.ended <- panicked
		}
		s.retire(e)
	}()
	for ctx.Err() == nil && s.attempt(ctx, e) {
		pace.Yield(ctx)
	}
}

// attempt has an engine make one, and reports whether it is to go on.
func (s *schedule) attempt(ctx context.Context, e *entry) bool {
	open, unsettled := s.board.bounds()
	if !unsettled {
		return false
	}
	g, more := e.aim(open)
	if !more {
		return false
	}
	s.mu.Lock()
	e.allow(g, open)
	e.forecast.restart()
	s.mu.Unlock()
	gained, err := s.board.attempt(s.watch(ctx, e), e, g)
	if err != nil && !IsStop(ctx, err) {
		s.board.fail(err)
		return false
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if errors.Is(err, pace.ErrMemory) {
		e.crowded = s.hasRival(e)
		return e.crowded
	}
	if gained != noGain {
		reward(s.entries, e, gained)
	}
	return err == nil
}

// watch returns a context under which the progress of an attempt reaches the forecast of e.
func (s *schedule) watch(ctx context.Context, e *entry) context.Context {
	return pace.Watched(ctx, func(share float64) {
		s.mu.Lock()
		defer s.mu.Unlock()
		e.forecast.now.done += share
	})
}

// hasRival reports whether e is an exact engine and another is at work. If e has
// run out of memory it then waits, and tries again with what the other leaves.
func (s *schedule) hasRival(e *entry) bool {
	return e.kind == exact && slices.ContainsFunc(s.entries, func(other *entry) bool {
		return other != e && other.kind == exact && !other.crowded
	})
}

// A seat is an engine's access to the schedule.
type seat struct {
	s *schedule
	e *entry
}

func (t seat) Ask() <-chan pace.Work {
	turn := make(chan pace.Work, 1)
	t.s.mu.Lock()
	defer t.s.mu.Unlock()
	t.e.queue = append(t.e.queue, turn)
	return turn
}

func (t seat) End(spent pace.Work) {
	s := t.s
	open, _ := s.board.bounds()
	s.mu.Lock()
	defer s.mu.Unlock()
	charge(s.entries, t.e, spent, need(open, s.spent))
	s.spent += spent
	s.running--
	s.dispatch()
}

// soloWork is how long one core goes alone, so that easy samples do not pay for more.
const soloWork = 1 * millisecond

// dispatch gives each free core to the foremost engine that can use it.
func (s *schedule) dispatch() {
	cores := 1
	if s.spent >= soloWork {
		cores = max(s.board.Jobs, 1)
	}
	rank(s.entries)
	now, ending := s.now(), s.ctx.Err() != nil
	for _, e := range s.entries {
		ready := ending || !e.crowded && e.delay <= now
		for ; ready && len(e.queue) > 0 && s.running < cores; s.running++ {
			e.queue[0] <- turnLength(s.spent)
			e.queue = e.queue[1:]
		}
	}
	if s.running == 0 {
		s.ended <- nil
	}
}

// now is the work done so far or, if every engine is still to start, the work at which the first does.
func (s *schedule) now() pace.Work {
	first := pace.Work(math.MaxInt64)
	for _, e := range s.entries {
		if !e.crowded {
			first = min(first, e.delay)
		}
	}
	return max(s.spent, first)
}

func (s *schedule) retire(e *entry) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.entries = slices.DeleteFunc(s.entries, func(other *entry) bool { return other == e })
	e.engine = nil // so that its memory is free in fact
	e.memory.Close()
	if e.kind != exact {
		return
	}
	for _, other := range s.entries {
		other.crowded = false
	}
	if !s.hasRival(e) {
		s.board.finish(pace.ErrMemory) // the only reason to give up, if nothing else has ended the run
	}
}
