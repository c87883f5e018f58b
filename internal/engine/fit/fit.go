// Package fit finds the model that gives the shortest description of a sample
// in which some answers are wrong. It makes runs of the local search, and keeps
// the best model of each size.
package fit

import (
	"context"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"sort"
	"sync"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/engine/local"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// A Candidate is a model and how well it does.
type Candidate struct {
	local.Measure
	Bits  float64
	Model *pdfa.PDFA
}

// Options limit a Fitter.
type Options struct {
	MaxStates int   // positive
	MaxMemory int64 // for each run; 0 means no limit
	Seed      uint64

	// Found, if set, hears of each model that is the best so far, one call at a time.
	Found func(Candidate)
}

// A Fitter holds what its runs have found. Runs may go on side by side.
type Fitter struct {
	sample *sample.Sample
	data   *local.Data
	code   code
	opts   Options
	room   int // the most states that a run may have; it is above MaxStates, since spare ones help

	mu      sync.Mutex
	rng     *rand.Rand
	bySize  map[int]Candidate
	best    Candidate
	adopted bool
	budget  budget
}

// Jobs returns how many of so many runs have room side by side, or an error if not even one has.
func Jobs(s *sample.Sample, most int, memory int64) (int, error) {
	const states = 16 // a run with room for fewer would be no use
	prefixes, _ := s.TreeSize()
	need := local.Bytes(s, prefixes, states)
	if need > memory {
		return 0, fmt.Errorf("%w: fitting needs about %d MiB", pace.ErrMemory, need>>20+1)
	}
	return int(min(int64(most), memory/need)), nil
}

// New prepares to fit, and starts from the model of one state.
func New(s *sample.Sample, opts Options) *Fitter {
	d := local.NewWeighted(s)
	f := &Fitter{sample: s, data: d, code: newCode(d), opts: opts, rng: rand.New(rand.NewPCG(opts.Seed, 1)), bySize: map[int]Candidate{}}
	f.room = f.largestUseful()
	f.record(d.Random(1, f.rng))
	return f
}

// largestUseful returns the most states that memory allows and the answers could pay for.
func (f *Fitter) largestUseful() int {
	most := min(f.data.Size(), int(f.code.baseline())+2, 2*min(f.opts.MaxStates, f.data.Size())+2)
	if f.data.Symbols() == 0 || f.opts.MaxStates == 1 {
		return 1
	}
	return 1 + sort.Search(most-1, func(n int) bool { return f.opts.MaxMemory > 0 && f.data.Bytes(n+2) > f.opts.MaxMemory })
}

// Offer takes a model from elsewhere, whose initial state must be 0.
func (f *Fitter) Offer(m *pdfa.PDFA) {
	if m.States() <= f.room {
		f.record(f.data.From(m, f.newRand()).Trim())
	}
}

// Adopt is like Offer, but the model is then the best for good, whatever its length.
func (f *Fitter) Adopt(m *pdfa.PDFA) {
	if m.States() > f.opts.MaxStates || f.opts.MaxMemory > 0 && f.data.Bytes(m.States()) > f.opts.MaxMemory {
		return
	}
	w := f.data.From(m, f.newRand())
	f.mu.Lock()
	defer f.mu.Unlock()
	measure := w.Measure()
	f.best, f.adopted = Candidate{measure, f.code.bits(measure), w.Model()}, true
	f.bySize[m.States()] = f.best
}

func (f *Fitter) newRand() *rand.Rand {
	f.mu.Lock()
	defer f.mu.Unlock()
	return rand.New(rand.NewPCG(f.rng.Uint64(), f.rng.Uint64()))
}

// record keeps a walk's model if it is the shortest, or of its size breaks least, and returns its length.
func (f *Fitter) record(w *local.Walk) float64 {
	c := Candidate{Measure: w.Measure()}
	if c.States > f.opts.MaxStates {
		return math.Inf(1)
	}
	c.Bits = f.code.bits(c.Measure)
	f.mu.Lock()
	defer f.mu.Unlock()
	old, known := f.bySize[c.States]
	closest, shortest := !known || c.Wrong < old.Wrong, f.best.Model == nil || f.code.prefers(c, f.best) && !f.adopted
	if closest || shortest {
		c.Model = w.Model()
	}
	if closest {
		f.bySize[c.States] = c
	}
	if shortest {
		f.budget.gain(f.best.Bits - c.Bits)
		if f.best = c; f.opts.Found != nil {
			f.opts.Found(c)
		}
	}
	return c.Bits
}

// Best returns the model with the shortest description so far.
func (f *Fitter) Best() Candidate {
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.best
}

// Sizes returns for each size that was met the model that breaks least, the smallest first.
func (f *Fitter) Sizes() []Candidate {
	f.mu.Lock()
	defer f.mu.Unlock()
	return slices.SortedFunc(maps.Values(f.bySize), func(c, d Candidate) int { return c.States - d.States })
}

// Table is like Sizes, but has the best model at its size, and ends soon after.
func (f *Fitter) Table() []Candidate {
	table, best := f.Sizes(), f.Best()
	table[slices.IndexFunc(table, func(c Candidate) bool { return c.States == best.States })] = best
	return slices.DeleteFunc(table, func(c Candidate) bool { return c.States > best.States+beyond })
}

// Model returns the best model as it is to be shown.
func (f *Fitter) Model() *pdfa.PDFA {
	m := *f.Best().Model
	m.RankNames = f.sample.RankNames(&m)
	return m.Minimize()
}

// Noise returns the share of the weight that the best model breaks.
func (f *Fitter) Noise() float64 {
	if f.code.total == 0 {
		return 0
	}
	return f.Best().Wrong / f.code.total
}

// Trivial reports whether the best model tells no more than how common each answer is.
func (f *Fitter) Trivial() bool {
	best := f.Best()
	return best.States == 1 || best.Bits >= f.Baseline()
}

// Baseline returns the length of the sample without any model.
func (f *Fitter) Baseline() float64 { return f.code.baseline() }

// Search makes runs on so many cores until they have long brought nothing, or ctx ends.
func (f *Fitter) Search(ctx context.Context, jobs int) error {
	crew := pace.NewGroup(ctx)
	for range jobs {
		crew.Go(func(ctx context.Context) {
			for ran, err := true, error(nil); ran && err == nil; {
				ran, err = f.Run(ctx)
			}
		})
	}
	if crew.Wait(); ctx.Err() == nil && f.cramped() {
		return pace.ErrMemory
	}
	return context.Cause(ctx)
}

// cramped reports whether memory has kept the runs from sizes that might have been better.
func (f *Fitter) cramped() bool {
	best := f.Best().States
	return best < f.opts.MaxStates && f.opts.MaxMemory > 0 && f.data.Bytes(best+beyond) > f.opts.MaxMemory
}

// beyond is how many sizes above the best are of interest.
const beyond = 2

// Survey fills in the sizes around the best, so that one can see why it was chosen.
// It follows Search, and takes at most about as long.
func (f *Fitter) Survey(ctx context.Context) error {
	const leastWork = 1000 * pace.Slice
	limited, cancel := pace.Limited(ctx, f.budget.total+leastWork, pace.ErrUnwanted)
	defer cancel()
	if f.survey(limited) == nil {
		return nil
	}
	return context.Cause(ctx)
}

func (f *Fitter) survey(ctx context.Context) error {
	const attempts = 8
	best := f.Best()
	w := f.data.From(best.Model, f.newRand())
	for n := 0; n < attempts && best.Wrong > 0 && w.States() < min(best.States+beyond, f.opts.MaxStates, f.room); n++ {
		w = w.Grow()
		if err := w.Polish(ctx); err != nil {
			return err
		}
		w = w.Trim()
		f.record(w)
	}
	return f.descend(ctx, f.data.From(best.Model, f.newRand()), 1)
}
