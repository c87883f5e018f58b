package fit

import (
	"cmp"
	"context"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"sort"
	"sync"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/engine/local"
	"github.com/mcpdfa/mcpdfa/internal/engine/milestone"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// A view is the sample as the search for tables sees it. Each irrelevant proposition doubles the
// columns of a table, so a sample of sets is mostly viewed cut down to a few of its propositions.
type view struct {
	cut    pdfa.Set // those propositions, or whole
	sample *sample.Sample
	scorer *Scorer
	data   func() *local.Data // made when it is first needed

	room       int     // the most states that a run may have; it is above MaxStates, since spare ones help
	namingBits float64 // to say which propositions the view has
}

// whole stands for the view of the sample as it is.
const whole pdfa.Set = 0

// The limits on the columns of a table over sets. A table with more is hardly ever found, nor do the answers pay for it.
const (
	mostViewedPropositions = 6
	mostViewedSets         = 1 << mostViewedPropositions
)

// wholeIsViewed reports whether tables are also searched for on the sample as it is.
func wholeIsViewed(s *sample.Sample) bool {
	return s.Sets == nil || len(s.Alphabet) <= mostViewedSets+1
}

func (f *Fitter) newView(s *sample.Sample, scorer *Scorer, cut pdfa.Set) *view {
	v := &view{cut: cut, sample: s, scorer: scorer, room: 1}
	v.data = sync.OnceValue(func() *local.Data { return local.NewWeighted(s) })
	if n := float64(bits.OnesCount64(uint64(cut))); cut != whole {
		v.namingBits = n*math.Log2(float64(len(f.sample.Sets.Propositions))) - logFactorial(n)
	}
	if len(s.Alphabet) > 0 && f.opts.MaxStates > 1 {
		useful := min(f.size, int(f.Baseline())+2, 2*min(f.opts.MaxStates, f.size)+2) // no more than the answers could pay for
		v.room += sort.Search(useful-1, func(n int) bool { return !f.hasRoom(s, n+2) })
	}
	return v
}

// A viewCache holds the views that were used last, since making one takes about as long as a short run.
type viewCache struct {
	whole *view

	mu     sync.Mutex
	recent []*view // the last one first
}

// view returns the view of some propositions.
func (f *Fitter) view(ctx context.Context, cut pdfa.Set) (*view, error) {
	const perItem = 100 // the work of cutting the sample down and preparing it, for each prefix and entry
	if cut == whole {
		return f.views.whole, nil
	}
	if v := f.views.find(cut); v != nil {
		return v, nil
	}
	s, err := f.sample.WithPropositions(cut.Names(f.sample.Sets.Propositions)...)
	if err != nil {
		return nil, err
	}
	v := f.newView(s, NewScorer(s), cut)
	f.views.add(v)
	return v, pace.Spend(ctx, pace.Work(perItem*f.size))
}

func (c *viewCache) find(cut pdfa.Set) *view {
	c.mu.Lock()
	defer c.mu.Unlock()
	i := slices.IndexFunc(c.recent, func(v *view) bool { return v.cut == cut })
	if i < 0 {
		return nil
	}
	v := c.recent[i]
	c.recent = slices.Insert(slices.Delete(c.recent, i, i+1), 0, v)
	return v
}

func (c *viewCache) add(v *view) {
	const kept = 3 // enough that the view of the best model stays; each more takes the memory of the sample again
	c.mu.Lock()
	defer c.mu.Unlock()
	c.recent = slices.Insert(c.recent[:min(len(c.recent), kept-1)], 0, v)
}

// seemToMatter returns the propositions that a candidate's model reads.
func (f *Fitter) seemToMatter(c Candidate) pdfa.Set {
	switch {
	case c.States == 1:
		return 0
	case c.Task != nil:
		return c.Task.Reads()
	case c.cut == whole:
		return f.allPropositions()
	}
	return c.cut
}

func (f *Fitter) allPropositions() pdfa.Set { return 1<<len(f.sample.Sets.Propositions) - 1 }

// guessCut draws the view for a run. Mostly it has the propositions of the best model, perhaps with one more or
// one fewer. But what milestones cannot express, such as a count modulo three, may have left no trace in that
// model. So some of the runs that start afresh take one or two propositions at random.
func (f *Fitter) guessCut(best Candidate, afresh bool, rng *rand.Rand) pdfa.Set {
	if f.sample.Sets == nil || len(f.sample.Sets.Propositions) == 0 {
		return whole
	}
	n, known := len(f.sample.Sets.Propositions), f.seemToMatter(best)
	anyOne := func() pdfa.Set { return 1 << rng.IntN(n) }
	guesses := []pdfa.Set{known, known, known | anyOne(), dropOne(known, rng), dropOne(known, rng)}
	if afresh {
		one, another := anyOne(), anyOne()
		guesses = append(guesses, one, one|another)
	}
	if isOneHot(f.sample) {
		const asPlain = 20 // about three runs in four
		guesses = append(guesses, slices.Repeat([]pdfa.Set{f.allPropositions()}, asPlain)...)
	}
	cut := cmp.Or(guesses[rng.IntN(len(guesses))], anyOne())
	if cut == f.allPropositions() && wholeIsViewed(f.sample) {
		return whole
	}
	for bits.OnesCount64(uint64(cut)) > mostViewedPropositions {
		cut = dropOne(cut, rng)
	}
	return cut
}

// isOneHot reports whether the propositions of a sample of sets hardly combine, so that it is much like one of plain symbols.
func isOneHot(s *sample.Sample) bool { return len(s.Alphabet) <= len(s.Sets.Propositions)+1 }

// cutForFewerErrors draws the view for a run that is to mend a model. Mostly its own propositions
// are enough for that, but the last errors may need any, so some runs see the whole sample.
func (f *Fitter) cutForFewerErrors(c Candidate, rng *rand.Rand) pdfa.Set {
	const wholeOdds = 4
	if f.sample.Sets == nil || rng.IntN(wholeOdds) == 0 && !f.opts.ForSolving {
		return whole
	}
	if cut := f.seemToMatter(c); cut != f.allPropositions() {
		return cut
	}
	return whole
}

// dropOne returns a set without one random member.
func dropOne(set pdfa.Set, rng *rand.Rand) pdfa.Set { return set &^ milestone.OneOf(set, rng) }
