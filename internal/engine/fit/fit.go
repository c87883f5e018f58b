// Package fit finds the model that gives the shortest description of a sample in which
// some answers are wrong. That is the principle of minimum description length: the bits
// that spell a model are added to those that spell the answers with its help.
//
// A model is spelt either as milestones or as a table of transitions. Package milestone
// searches for the first kind (tasks.go), and package local for the second (tables.go), on the sample cut
// down to a few propositions (view.go). A Scorer ranks and measures both alike. A Fitter shares the
// work among these searches (plan.go), and keeps the best model of each size (results.go).
package fit

import (
	"context"
	"fmt"
	"math/rand/v2"
	"sync"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/engine/local"
	"github.com/mcpdfa/mcpdfa/internal/engine/milestone"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// Options limit a Fitter.
type Options struct {
	MaxStates int   // positive
	MaxMemory int64 // for each run; 0 means no limit
	Seed      uint64

	// ForSolving says that other engines search for tables on the whole sample, so that the Fitter need not.
	ForSolving bool

	// Found, if set, hears of each model that is the best so far, one call at a time.
	Found func(Candidate)
}

// A Fitter holds what its runs have found. Runs may go on side by side.
type Fitter struct {
	sample *sample.Sample
	size   int // its prefixes and entries
	scorer *Scorer
	opts   Options

	tasks func() *TaskFinder // made when it is first needed; the result is nil if there is no room for it
	views viewCache

	mu  sync.Mutex
	rng *rand.Rand
	results
	budget budget
}

// Jobs returns how many of so many runs have room side by side, or an error if not even one has.
func Jobs(s *sample.Sample, most int, memory int64) (int, error) {
	need := tableBytes(s)
	if need > memory {
		return 0, fmt.Errorf("%w: fitting needs about %d MiB", pace.ErrMemory, need>>20+1)
	}
	return int(min(int64(most), memory/need)), nil
}

// Bytes returns the memory that is enough for one run at a time, be it for milestones or for a small table.
func Bytes(s *sample.Sample) int64 { return tableBytes(s) + milestone.Bytes(s) }

func tableBytes(s *sample.Sample) int64 {
	const states = 16 // a run with room for fewer would be no use
	prefixes, _ := s.TreeSize()
	viewed := *s
	if !wholeIsViewed(s) {
		viewed.Alphabet = s.Alphabet[:mostViewedSets]
	}
	return local.Bytes(&viewed, prefixes, states)
}

// New prepares to fit, and starts from the model of one state.
func New(s *sample.Sample, opts Options) *Fitter {
	prefixes, _ := s.TreeSize()
	f := &Fitter{sample: s, size: prefixes + s.Len(), scorer: NewScorer(s), opts: opts, rng: rand.New(rand.NewPCG(opts.Seed, 1)), results: newResults()}
	f.tasks = sync.OnceValue(func() *TaskFinder {
		if opts.MaxMemory > 0 && milestone.Bytes(s) > opts.MaxMemory {
			return nil
		}
		return newTaskFinder(f.scorer)
	})
	f.views.whole = f.newView(s, f.scorer, whole)
	f.record(f.views.whole, Table{make([]pdfa.State, len(s.Alphabet))})
	return f
}

func (f *Fitter) newRand() *rand.Rand {
	f.mu.Lock()
	defer f.mu.Unlock()
	return rand.New(rand.NewPCG(f.rng.Uint64(), f.rng.Uint64()))
}

// Search makes runs in so many jobs until they have long brought nothing, or ctx ends.
func (f *Fitter) Search(ctx context.Context, jobs int) error {
	inJobs(ctx, jobs, func(ctx context.Context) bool {
		ran, err := f.Run(ctx)
		return ran && err == nil
	})
	if ctx.Err() == nil && f.cramped() {
		return pace.ErrMemory
	}
	return context.Cause(ctx)
}

// inJobs repeats a step in so many jobs, in each until it reports false.
func inJobs(ctx context.Context, jobs int, step func(context.Context) bool) {
	group := pace.NewGroup(ctx)
	for range jobs {
		group.Go(func(ctx context.Context) {
			for more := true; more; {
				more = step(ctx)
			}
		})
	}
	group.Wait()
}

// cramped reports whether memory has kept the runs from sizes that might have been better.
func (f *Fitter) cramped() bool {
	best := f.Best()
	if best.Task != nil || best.States >= f.opts.MaxStates || best.cut != whole || !wholeIsViewed(f.sample) {
		return false
	}
	return !f.hasRoom(f.sample, best.States+beyond)
}

// hasRoom reports whether a run on a view of the sample has the memory for so many states.
func (f *Fitter) hasRoom(viewed *sample.Sample, states int) bool {
	return f.opts.MaxMemory == 0 || local.Bytes(viewed, f.size-f.sample.Len(), states) <= f.opts.MaxMemory
}
