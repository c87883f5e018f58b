package portfolio

import (
	"context"
	"time"

	"github.com/mcpdfa/mcpdfa/internal/base/memory"
	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/rpni"
)

// A learner offers the model of evidence-driven state merging (EDSM). It has one even if it is stopped.
type learner struct {
	*Problem
	retrying bool // it tries again without its early merges, as the learn command does
	done     bool
}

func (l *learner) aim(bounds) (goal, bool) { return goal{}, !l.done }

func (l *learner) attempt(ctx context.Context, _ goal) (finding, error) {
	l.done = true
	m, err := rpni.LearnEDSM(ctx, l.Tree, rpni.Options{OnePass: !l.retrying})
	if l.retrying && err == nil {
		l.retried.Store(true)
	}
	return finding{model: m}, err
}

// A paperLearner offers the model of the paper's learner. That is rarely the best
// for long, but where classes are many it comes far sooner than any other.
type paperLearner struct {
	*Problem
	done bool
}

func (l *paperLearner) aim(open bounds) (goal, bool) {
	return goal{}, !l.done && l.Tree.Classes.Count <= open.high.states // each class gets a state
}

func (l *paperLearner) attempt(ctx context.Context, _ goal) (finding, error) {
	l.done = true
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	giveUpIfBehind := func(states int) {
		if best := int(l.bestStates.Load()); best > 0 && max(states, l.Tree.Classes.Count) >= best {
			cancel(errOvertaken)
		}
	}
	m, err := rpni.Learn(ctx, l.Tree, rpni.Options{Progress: giveUpIfBehind})
	return finding{model: m}, err
}

const (
	grace       = 60 * time.Millisecond // how long the learners may run past a stop
	graceWork   = 1000 * millisecond    // bounds their tries for a better model after a stop for memory, which starts no clock
	quickSample = 2 * millisecond       // of sampleWork: on a larger sample they would not finish within the grace
)

// fallBack runs the learners for a moment after a stop. So even a short run has a model within
// its limit on errors, and that model is no worse than what a quick learner would give.
func fallBack(ctx context.Context, b *board) {
	late, cancel := context.WithCancel(memory.With(context.WithoutCancel(ctx), memory.New(b.modelMemory())))
	defer cancel()
	defer context.AfterFunc(ctx, func() { time.AfterFunc(grace, cancel) })()
	brief, stop := pace.Limited(late, graceWork, context.Canceled)
	defer stop()
	try := func(ctx context.Context, e engine) {
		if _, err := b.attempt(ctx, &runner{name: "the learner", engine: e}, goal{}); err != nil && !IsStop(ctx, err) {
			b.fail(err)
		}
	}
	hasModel := b.Problem.FewestErrors || b.reached(goal{anySize, b.MaxErrors})
	if b.tolerant() {
		if !hasModel {
			try(late, &contradictions{Problem: b.Problem, stage: learning})
		}
		return
	}
	improvable := !b.retried.Load() && sampleWork(b.Sample) <= quickSample
	if !hasModel || improvable {
		try(late, &paperLearner{Problem: b.Problem})
	}
	if late.Err() == nil && (!hasModel || improvable) {
		try(brief, &learner{Problem: b.Problem, retrying: true})
	}
}
