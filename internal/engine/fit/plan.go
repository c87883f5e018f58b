package fit

import (
	"math"
	"math/rand/v2"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/engine/local"
)

// This file decides what the next run is, and when the search ends. Each kind of start has a share of
// the work. Runs of one kind get longer by Luby's sequence, since the right length is not known.

// A budget counts the work of each start, and knows how much had been done at the last gain.
type budget struct {
	runs     [starts]int
	work     [starts]pace.Work
	total    pace.Work
	lastGain pace.Work
}

// noiseBits is a gain that does not count as one, since a bit or two can always be had from the noise.
const noiseBits = 2

// gain notes a shorter description.
func (b *budget) gain(bits float64) {
	if bits > noiseBits {
		b.lastGain = b.total
	}
}

// charge books a run's work, and reports whether that is far past the end of patience.
func (f *Fitter) charge(s start, work pace.Work) (overdue bool) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.budget.work[s] += work
	f.budget.total += work
	return f.budget.total-f.budget.lastGain > f.patience()*3/2
}

// patience is the work without a gain after which the search ends. It is all the work until the last gain once more, plus an
// allowance. That grows with the sample, and steeply with the share of the answers that the best model leaves unexplained.
func (f *Fitter) patience() pace.Work {
	const (
		// The allowance for each prefix and entry, if half of the sample is unexplained. With less, automata of
		// twenty states are missed; with more, every fit takes longer.
		perItem = 3e5

		fewest, most        = 100, 30_000 // items: even a tiny sample gets some runs, and a huge one does not take minutes
		mostPerEntry        = 6           // items: the further prefixes of long words make the search no harder
		unexplainedMultiple = 32          // the factor between a sample that is all explained and one that is not at all
	)
	items := min(f.size, mostPerEntry*f.sample.Len(), most) + fewest
	unexplained := min(f.best.AnswerBits/f.Baseline(), 1)
	return f.budget.lastGain + pace.Work(perItem*float64(items)*math.Pow(unexplainedMultiple, unexplained-0.5))
}

// nextStart returns the start that has had the least of its share of the work. It reports false if the search should end.
func (f *Fitter) nextStart() (next start, more bool) {
	if f.views.whole.room == 1 && wholeIsViewed(f.sample) || f.opts.MaxStates == 1 {
		return next, false
	}
	shares := f.shares(f.Best())
	f.mu.Lock()
	defer f.mu.Unlock()
	least := math.Inf(1)
	for s, share := range shares {
		if used := float64(f.budget.work[s]) / share; share > 0 && used < least {
			next, least = start(s), used
		}
	}
	perfect := f.best.States == 1 && f.best.Wrong == 0
	return next, shares[next] > 0 && !perfect && f.budget.total-f.budget.lastGain <= f.patience()
}

// shares returns the relative work that each start is to have.
func (f *Fitter) shares(best Candidate) (shares [starts]float64) {
	if f.opts.ForSolving && (f.sample.Sets == nil || isOneHot(f.sample)) {
		const worthwhile = 0.25 // below this share, milestones would only take time from the other engines
		if f.milestoneShare(f.leader()) > worthwhile {
			shares[fromMilestones] = 1
		}
		return shares
	}
	// Long words mostly come from a task, and short ones do not. With much lower
	// odds tasks are found late, and with much higher ones any exception is.
	const odds = 5
	shares[fromTask] = 1.0 / odds
	if local.LongWords(f.sample, f.size-f.sample.Len()) {
		shares[fromTask] = odds
	}
	if !wholeIsViewed(f.sample) || f.views.whole.data().Mergeable() {
		shares[fromMerges] = 1
	}
	if best.States < local.MaxAnnealed || best.Task != nil {
		shares[fromRandom] = 1
	}
	if best.States > 1 {
		shares[fromModel] = 1
	}
	var tables float64
	for _, share := range shares {
		tables += share
	}
	shares[fromMilestones] = tables * f.milestoneShare(f.leader())
	return shares
}

// leastMilestoneShare is what milestoneShare fades to. With more, fits that only a table can explain get noticeably slower.
const leastMilestoneShare = 0.04

// milestoneShare returns the work for milestones, relative to that for tables. It fades as runs bring no gain: slowly if
// the best model is a task that explains much, and otherwise fast. It also falls with the length of the best task,
// since a long one is a sign that milestones are the wrong form.
func (f *Fitter) milestoneShare(best Candidate) float64 {
	const (
		slowFade, fastFade = 100, 2 // the runs after which the share is halved
		much               = 0.95   // the part of the baseline above which a task may be no more than chance
		usualBits          = 70     // about eight goals
	)
	tasks := f.tasks()
	if tasks == nil {
		return 0
	}
	halfLife := float64(fastFade)
	switch {
	case best.Task != nil && best.Bits < much*f.Baseline() || !wholeIsViewed(f.sample) && best.cut == whole:
		halfLife = slowFade
	case best.Task == nil && best.States > 1:
		return leastMilestoneShare
	}
	brevity := usualBits / max(tasks.Best().Task.TaskBits, usualBits)
	return max(brevity*brevity*halfLife/(halfLife+float64(tasks.RunsSinceGain())), leastMilestoneShare)
}

// size returns how many states the n-th run of its kind begins with, given the best model's.
func size(s start, best, n int, rng *rand.Rand) int {
	switch s {
	case fromMerges:
		const step = 64 // only a limit: merging stops where the evidence does
		return 2*best + step*n
	case fromModel:
		return best + 1 + rng.IntN(2+best/3)
	}
	// A small best model may be the truth, or only the part of a far larger automaton
	// that is easy to find. So the sizes that are tried grow with the number of runs.
	reach := max(1.5, math.Sqrt(float64(n))*4/float64(best+2))
	return int(float64(best+2) * math.Pow(reach, rng.Float64()))
}
