package portfolio

import (
	"github.com/mcpdfa/mcpdfa/internal/base/pace"
)

// A forecast estimates how much more work an exact engine needs for its goal. The engine reports
// the share of its branches or cubes that is done, and the forecast assumes that it keeps its
// recent pace. Until there is enough to go by, it leans on a guess from the size before.
type forecast struct {
	guess  pace.Work // of the whole work for the goal, by the engine that refuted the last size
	slower float64   // how many times as long this engine is guessed to take
	now    progress
	marks  [2]progress // two earlier points, at each of which the work had doubled; the older comes first
}

type progress struct {
	work pace.Work
	done float64 // from 0 to 1
}

// guessWeight is the share of a search that the guess counts as. If it were larger, a wrong guess would
// mislead for long. If it were smaller, an engine would look hopeless before its first cube was done.
// So engines that have finished nothing yet get work in inverse proportion to how much slower they are guessed to be.
const guessWeight = 0.05

// lastShare is added to the share that is left. Without it, an engine that is stuck in its last branch would always seem nearly done.
const lastShare = 0.02

func (f *forecast) spend(work pace.Work) {
	f.now.work += work
	if f.now.work >= 2*f.marks[1].work {
		f.marks = [2]progress{f.marks[1], f.now}
	}
}

// remaining returns the estimate. The conversions forbid fused operations, which only some processors have.
func (f *forecast) remaining() float64 {
	work := float64(f.now.work-f.marks[0].work) + float64(guessWeight*float64(f.guess))
	done := f.now.done - f.marks[0].done + guessWeight/max(f.slower, 1)
	return (max(1-f.now.done, 0) + lastShare) * work / done
}

// restart begins another attempt on the same size. That will take longer than those which have not settled it.
func (f *forecast) restart() {
	*f = forecast{guess: f.guess + sizeGrowth*f.now.work, slower: f.slower}
}
