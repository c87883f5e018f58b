package portfolio

import (
	"context"
	"errors"
	"time"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/rpni"
	"github.com/mcpdfa/mcpdfa/sample"
)

// A learner offers the evidence-driven learner's model, which it has even if it is stopped.
type learner struct {
	*Problem
	retrying bool // it tries again without its early merges, as the learn command does
	done     bool
}

func (l *learner) aim(bounds) (goal, bool) { return goal{}, !l.done }

func (l *learner) attempt(ctx context.Context, _ goal) (finding, error) {
	l.done = true
	m, err := l.learn(ctx, l.Tree, l.retrying)
	return finding{model: m}, err
}

func (p *Problem) learn(ctx context.Context, t *sample.Tree, retrying bool) (*pdfa.PDFA, error) {
	m, err := rpni.LearnEDSM(ctx, t, rpni.Options{OnePass: !retrying, MaxMemory: p.learnerMemory()})
	if errors.Is(err, pace.ErrUnwanted) {
		return nil, err
	}
	return m, err
}

// grace is how long the learner may run past a stop, so that there is a model to show.
const grace = 60 * time.Millisecond

// fallBack gives a stopped run a model within its limit on errors, if it has none.
func fallBack(ctx context.Context, b *board) {
	if b.Problem.FewestErrors || b.reached(goal{anySize, b.MaxErrors}) {
		return
	}
	late, cancel := context.WithCancel(context.WithoutCancel(ctx))
	defer cancel()
	defer context.AfterFunc(ctx, func() { time.AfterFunc(grace, cancel) })()
	var m *pdfa.PDFA
	var err error
	if b.tolerant() {
		m, err = b.learnMost(late, b.Sample)
	} else {
		m, err = b.learn(late, b.Tree, false)
	}
	if m != nil {
		b.post(finding{model: m, by: "the learner"})
	} else if err != nil && !IsStop(late, err) {
		b.fail(err)
	}
}
