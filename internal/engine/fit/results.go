package fit

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/engine/local"
	"github.com/mcpdfa/mcpdfa/internal/model/task"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// results are the models that a Fitter keeps, under its lock.
type results struct {
	closest  map[int]Candidate // by size: the one that breaks least
	shortest map[slot]Candidate
	best     Candidate
	table    Candidate // the best of those that no task describes
	adopted  bool      // best stays, whatever its length

	taskLengths map[float64]bool // the bits of each task that was met
}

// A slot holds the shortest model for one reading of ties and one number of states.
// The slot with 0 states holds the shortest minimal model of any size.
type slot struct {
	forced bool
	states int
}

func newResults() results {
	return results{closest: map[int]Candidate{}, shortest: map[slot]Candidate{}, taskLengths: map[float64]bool{}}
}

// record scores a table of a view, keeps its models where they are the best so far, and returns the
// shortest. That has an infinite length if it has too many states. The caller pays for the work.
func (f *Fitter) record(v *view, table Table) Candidate {
	byReading := v.scorer.Score(table)
	for i := range byReading {
		c := &byReading[i]
		c.cut, c.Bits = v.cut, c.Bits+v.namingBits
		minimal := minimized(c.Model)
		f.keep(*c, minimal.States() == c.States)
		if minimal.States() < c.States {
			*c = f.record(v, minimal.Next)
		} else if c.States > f.opts.MaxStates {
			c.Bits = math.Inf(1)
		}
	}
	return f.scorer.choose(byReading)
}

// recordTasks builds the automata of tasks and keeps them. It passes over one that is too large, or that was met before.
func (f *Fitter) recordTasks(ctx context.Context, byReading []Candidate) error {
	for _, c := range byReading {
		if len(c.Task.Terms) == 0 || !f.isNewTask(c) {
			continue
		}
		built, err := f.tasks().Build(ctx, c)
		if err == nil {
			f.keep(built, true)
		} else if !errors.Is(err, task.ErrTooLarge) {
			return err
		}
	}
	return nil
}

// isNewTask reports whether no task of the same length came before. Most runs find the same few tasks.
func (f *Fitter) isNewTask(c Candidate) bool {
	f.mu.Lock()
	defer f.mu.Unlock()
	met := f.taskLengths[c.Bits]
	f.taskLengths[c.Bits] = true
	return !met
}

// keep stores a model wherever it is the best so far. Only one that is minimal as an automaton can be the best of all.
func (f *Fitter) keep(c Candidate, minimal bool) {
	if c.States > f.opts.MaxStates {
		return
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	old, known := f.closest[c.States]
	if !known || cmp.Or(cmp.Compare(c.Wrong, old.Wrong), cmp.Compare(c.Bits, old.Bits)) < 0 {
		f.closest[c.States] = c
	}
	f.putIfShorter(slot{c.Forced, c.States}, c)
	if !minimal || f.adopted {
		return
	}
	if c.Task == nil && (f.table.Model == nil || f.scorer.Prefers(c, f.table)) {
		f.table = c
	}
	f.putIfShorter(slot{forced: c.Forced}, c)
	best := f.shortest[slot{}]
	if forced, known := f.shortest[slot{forced: true}]; known && f.scorer.Prefers(forced, best) {
		best = forced
	}
	if best.Model == f.best.Model {
		return
	}
	f.budget.gain(math.Abs(lead(best, f.best)))
	f.best = best
	if f.opts.Found != nil {
		f.opts.Found(best)
	}
}

func (f *Fitter) putIfShorter(at slot, c Candidate) {
	if old, known := f.shortest[at]; !known || f.scorer.Prefers(c, old) {
		f.shortest[at] = c
	}
}

// Offer takes the table of a model from elsewhere, whose initial state must be 0.
func (f *Fitter) Offer(m *pdfa.PDFA) {
	if m.States() <= f.views.whole.room {
		f.record(f.views.whole, m.Next)
	}
}

// Adopt makes a model from elsewhere the result, whatever its length. It gets the ranks that break least.
func (f *Fitter) Adopt(m *pdfa.PDFA) {
	if m.States() > f.opts.MaxStates {
		return
	}
	c := f.scorer.Score(m.Next)[0]
	f.keep(c, false)
	f.mu.Lock()
	defer f.mu.Unlock()
	f.best, f.adopted = c, true
}

// Best returns the model with the shortest description so far.
func (f *Fitter) Best() Candidate {
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.best
}

// startingModel returns the model that a run for a table is to build on. If that is
// a task, half of the runs take the best table instead, so that tables keep improving behind it.
func (f *Fitter) startingModel(rng *rand.Rand) Candidate {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.best.Task != nil && (f.best.States >= local.MaxAnnealed || rng.IntN(2) == 0) {
		return f.table
	}
	return f.best
}

// Sizes returns for each size that was met the model that breaks least, the smallest first.
func (f *Fitter) Sizes() []Candidate {
	f.mu.Lock()
	defer f.mu.Unlock()
	return slices.SortedFunc(maps.Values(f.closest), func(c, d Candidate) int { return c.States - d.States })
}

// Table returns the shortest model of each size that was met, up to a little beyond the best. With each comes the least
// weight that any model of its size breaks; with the best model comes its own. All runs must have ended.
func (f *Fitter) Table() (table []Candidate, fewest []float64) {
	for states := 1; states <= f.best.States+beyond; states++ {
		if states == f.best.States {
			table, fewest = append(table, f.best), append(fewest, f.best.Wrong)
		} else if c, known := f.shortest[slot{f.best.Forced, states}]; known {
			table, fewest = append(table, c), append(fewest, f.closest[states].Wrong)
		}
	}
	return table, fewest
}

// ShortestConsistent returns the model with the shortest description among those that break nothing, if there is one.
func (f *Fitter) ShortestConsistent() (shortest Candidate, found bool) {
	for _, c := range f.Sizes() {
		if c.Wrong == 0 && (!found || c.Bits < shortest.Bits) {
			shortest, found = c, true
		}
	}
	return shortest, found
}

// TableBits returns the length of a model of the sample as a table with ranks. Its initial state must be 0.
func (f *Fitter) TableBits(m *pdfa.PDFA) float64 {
	return f.scorer.walk(m.Next).tableBits() + rankBits(m.States(), m.Ranks)
}

// Relevant returns the propositions that the best model reads, or nil if that is trivial or the sample has no Sets.
func (f *Fitter) Relevant() []string {
	if f.sample.Sets == nil || f.Trivial() {
		return nil
	}
	return f.seemToMatter(f.Best()).Names(f.sample.Sets.Propositions)
}

// Trivial reports whether the best model tells no more than how common each answer is.
func (f *Fitter) Trivial() bool {
	best := f.Best()
	return best.States == 1 || best.Bits >= f.Baseline()
}

// Baseline returns the length of the sample without any model.
func (f *Fitter) Baseline() float64 { return f.scorer.Baseline() }
