package portfolio

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
)

// An entry is an engine in a run.
type entry struct {
	name string
	engine
	kind kind
	account
	task *pace.Task
}

// A schedule hands out turns on the cores, in the order that the policy asks for.
type schedule struct {
	ctx   context.Context
	board *board

	mu      sync.Mutex
	turned  sync.Cond // a turn has ended
	entries []*entry  // those that are not done
	exact   int       // of them
	spent   pace.Work
}

func newSchedule(ctx context.Context, b *board, entries []*entry) *schedule {
	s := &schedule{ctx: ctx, board: b, entries: entries}
	s.turned.L = &s.mu
	for _, e := range entries {
		if e.task = pace.NewTask(ctx, func(ctx context.Context) { s.drive(ctx, e) }); e.kind == exact {
			s.exact++
		}
	}
	return s
}

// drive has an engine make attempts for as long as it has any to make.
func (s *schedule) drive(ctx context.Context, e *entry) {
	for open, unsettled := s.board.bounds(); unsettled && ctx.Err() == nil; open, unsettled = s.board.bounds() {
		g, more := e.aim(open)
		if !more {
			break
		}
		s.mu.Lock()
		e.allow(g, open)
		s.mu.Unlock()
		gained, err := s.board.attempt(ctx, e, g)
		if err != nil {
			if !IsStop(ctx, err) {
				s.board.fail(err)
			}
			break
		}
		if gained != noGain {
			s.mu.Lock()
			reward(s.entries, e, gained)
			s.mu.Unlock()
		}
		pace.Yield(ctx)
	}
}

// soloWork is how long one core goes alone, so that easy samples do not pay for more.
const soloWork = 1 * millisecond

// run returns when every engine has.
func (s *schedule) run(jobs int) {
	var others sync.WaitGroup
	defer others.Wait()
	for more, spent := true, pace.Work(0); more; {
		if spent, more = s.turn(); spent >= soloWork {
			for ; jobs > 1; jobs-- {
				others.Go(func() {
					for more := true; more; {
						_, more = s.turn()
					}
				})
			}
		}
	}
}

// turn runs one engine for a while. It returns the work done by all so far, and
// false if no engine is left.
func (s *schedule) turn() (pace.Work, bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	e, strand := s.next()
	if e == nil {
		return s.spent, false
	}
	length := turnLength(s.spent)
	s.mu.Unlock()
	spent := strand.Run(length)
	open, _ := s.board.bounds()
	s.mu.Lock()
	charge(s.entries, e, spent, need(open, s.spent))
	if s.spent += spent; e.task.Done() && slices.Contains(s.entries, e) {
		s.retire(e)
	}
	s.turned.Broadcast()
	return s.spent, true
}

// next waits for a strand that can run, of the engine that the policy puts first.
func (s *schedule) next() (*entry, *pace.Strand) {
	for ; len(s.entries) > 0; s.turned.Wait() {
		rank(s.entries)
		first := slices.MinFunc(s.entries, func(e, f *entry) int { return cmp.Compare(e.delay, f.delay) })
		for _, e := range s.entries {
			if e.delay > max(s.spent, first.delay) && s.ctx.Err() == nil {
				continue
			}
			if strand := e.task.Take(); strand != nil {
				return e, strand
			}
		}
	}
	return nil, nil
}

func (s *schedule) retire(e *entry) {
	s.entries = slices.DeleteFunc(s.entries, func(other *entry) bool { return other == e })
	if e.kind == exact {
		if s.exact--; s.exact == 0 {
			s.board.finish(pace.ErrMemory) // the only reason to give up, if nothing else has ended the run
		}
	}
}
