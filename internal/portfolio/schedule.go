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

// A runner is an engine in a run, with what the schedule keeps about it.
type runner struct {
	name string
	engine
	kind kind
	standing
	queue   []chan pace.Work // of its goroutines that wait for a turn
	memory  *memory.Account  // closed when it retires
	crowded bool             // it has run out of memory, and waits for another engine to free some
}

// A schedule hands out turns on the jobs, in the order that the policy asks for.
type schedule struct {
	ctx   context.Context
	board *board
	ended chan any // gets nil when the last turn is over, or else the panic of an engine or a callback

	mu      sync.Mutex
	runners []*runner // those that are not done
	running int       // how many turns are under way
	spent   pace.Work
}

// runEngines returns when every engine has.
func runEngines(ctx context.Context, b *board, runners []*runner) {
	s := &schedule{ctx: ctx, board: b, runners: runners, ended: make(chan any, len(runners)+1)}
	b.openAccounts(runners)
	for _, e := range runners {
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
func (s *schedule) drive(ctx context.Context, e *runner) {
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
func (s *schedule) attempt(ctx context.Context, e *runner) bool {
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
		reward(s.runners, e, gained)
	}
	return err == nil
}

// watch returns a context under which the progress of an attempt reaches the forecast of e.
func (s *schedule) watch(ctx context.Context, e *runner) context.Context {
	return pace.Watched(ctx, func(share float64) {
		s.mu.Lock()
		defer s.mu.Unlock()
		e.forecast.now.done += share
	})
}

// hasRival reports whether e is an exact engine and another exact one is at work. If e
// has run out of memory, it then waits and tries again once the other has retired.
func (s *schedule) hasRival(e *runner) bool {
	return e.kind == exact && slices.ContainsFunc(s.runners, func(other *runner) bool {
		return other != e && other.kind == exact && !other.crowded
	})
}

// A seat is how one engine asks the schedule for turns. It implements pace.Turns.
type seat struct {
	s *schedule
	e *runner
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
	charge(s.runners, t.e, spent, need(open, s.spent))
	s.spent += spent
	s.running--
	s.dispatch()
}

// soloWork is how long only one job is used. If it were smaller, the easiest samples would
// pay for waking other threads. If it were larger, all others would lose more of their time.
const soloWork = 1 * millisecond

// dispatch gives each free job to the first engine, in the policy's order, that can use it.
func (s *schedule) dispatch() {
	jobs := 1
	if s.spent >= soloWork {
		jobs = max(s.board.Jobs, 1)
	}
	rank(s.runners)
	now, ending := s.now(), s.ctx.Err() != nil
	for _, e := range s.runners {
		ready := ending || !e.crowded && e.delay <= now
		for ; ready && len(e.queue) > 0 && s.running < jobs; s.running++ {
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
	for _, e := range s.runners {
		if !e.crowded {
			first = min(first, e.delay)
		}
	}
	return max(s.spent, first)
}

func (s *schedule) retire(e *runner) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.runners = slices.DeleteFunc(s.runners, func(other *runner) bool { return other == e })
	e.engine = nil // so that the garbage collector can take its memory
	e.memory.Close()
	if e.kind != exact {
		return
	}
	for _, other := range s.runners {
		other.crowded = false
	}
	if !s.hasRival(e) {
		s.board.finish(pace.ErrMemory) // if the run has not ended already, the last exact engine has left for lack of memory
	}
}
