package rpni

import (
	"cmp"
	"context"
	"errors"
	"math"
	"sync"

	"github.com/mcpdfa/mcpdfa/internal/base/memory"
	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/engine/fold"
	"github.com/mcpdfa/mcpdfa/internal/engine/subset"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// LearnEDSM merges states by evidence: at each step it makes the merge in which
// most words meet, or promotes a node that fits no state. Classes may come to
// share a rank where the order allows. One wrong early merge spoils all that
// follows, so it then tries again without each of the first few.
//
// It stops as Learn does, and ignores Trace.
func LearnEDSM(ctx context.Context, t *sample.Tree, opts Options) (*pdfa.PDFA, error) {
	if t.Classes.Count <= tableClasses {
		m, err := learnByEvidence(ctx, t, opts)
		if !errors.Is(err, pace.ErrMemory) || ctx.Err() != nil {
			return m, err
		}
	}
	return learnFromParts(ctx, t, opts)
}

const (
	tableClasses = 2048 // the most classes whose order the learner keeps, since the table grows with their square
	partClasses  = 4096 // the same for a part, which is the last resort
	partStates   = 256  // a part with a larger model than this shows no structure that would carry over
	firstWords   = 400  // the size of the first part
	prefixWork   = 2000 // about what Learn takes for a prefix where classes are many
)

// learnFromParts is for samples whose order does not fit a table. It learns from a growing
// part for as long as that and its model stay small, and else does without joining classes.
func learnFromParts(ctx context.Context, t *sample.Tree, opts Options) (*pdfa.PDFA, error) {
	unjoined := sync.OnceValues(func() (*pdfa.PDFA, error) {
		return Learn(ctx, t, Options{Progress: opts.Progress, MaxMemory: opts.MaxMemory})
	})
	var spent pace.Work
	metered := pace.Metered(ctx, func(work pace.Work) { spent += work })
	for part := subset.New(t, firstWords); part.Tree.Classes.Count <= partClasses; {
		if spent > prefixWork*pace.Work(t.Len()) {
			_, _ = unjoined() // now, so that a stop has it to show
		}
		m, err := learnByEvidence(metered, part.Tree, opts)
		if err != nil || m.States() > partStates {
			break
		}
		m, err = part.Extend(ctx, m)
		if m != nil {
			return m, nil
		}
		if err != nil {
			break
		}
	}
	if cause := context.Cause(ctx); errors.Is(cause, pace.ErrUnwanted) {
		return nil, cause
	}
	m, err := unjoined()
	return m, cmp.Or(err, context.Cause(ctx))
}

// The effort of trying again: the earliest merges have least evidence, and the work is less than a user waits for.
const (
	retriedMerges = 16
	retryWork     = 600 * pace.Millisecond
)

// discounts are the ways to score a merge that joins classes. No one is best on all samples.
var discounts = [...]float32{0.9, 0.5, 0}

func learnByEvidence(ctx context.Context, t *sample.Tree, opts Options) (best *pdfa.PDFA, err error) {
	account := memory.Of(ctx).Open(opts.MaxMemory)
	defer account.Close()
	if err := account.Draw(fold.Bytes(t)); err != nil {
		return nil, err
	}
	l := &evidenceLearner{learner: newLearner(fold.NewJoining(t), t, opts, account)}
	l.root = l.Mark()
	for _, l.discount = range discounts {
		var m *pdfa.PDFA
		m, err = l.descend(ctx)
		if best == nil || m != nil && m.States() < best.States() {
			best = m
		}
		if err != nil || opts.OnePass || !l.Joining() || l.spent > retryWork {
			break
		}
	}
	return best, err
}

// descend makes a pass, and then bans early merges for as long as that gives a smaller model.
func (l *evidenceLearner) descend(ctx context.Context) (*pdfa.PDFA, error) {
	l.banned = nil
	made, err := l.pass(ctx, math.MaxInt)
	if err != nil && !errors.Is(err, pace.ErrUnwanted) && !isLarge(l.tree) {
		l.hurry()
	}
	best, err := l.finish(err)
	if l.OnePass {
		return best, err
	}
	for i := 0; err == nil && i < min(len(made), retriedMerges) && l.spent < retryWork; i++ {
		l.banned = append(l.banned, made[i])
		var again []merge
		again, err = l.pass(ctx, best.States())
		if err != nil || len(l.Reds()) >= best.States() {
			l.banned = l.banned[:len(l.banned)-1]
			continue
		}
		best, err = l.finish(nil)
		made = again
		i = -1 // start over with the new merges
	}
	return best, err
}

// hurryWork is what a stopped learner may still spend on making its model small.
const hurryWork = 25 * pace.Millisecond

// hurry merges each blue node into the first red one that it fits.
func (l *evidenceLearner) hurry() {
	l.Work = 0
	for blues := l.Blues(nil); len(blues) > 0; blues = l.Blues(blues) {
		for _, blue := range blues {
			if l.Work > hurryWork {
				return
			}
			l.mergeFirst(blue)
		}
	}
}

func (l *evidenceLearner) mergeFirst(blue fold.Blue) {
	for _, red := range l.Reds() {
		if _, merged := l.Merge(blue, red); merged {
			return
		}
	}
	l.Promote(blue.Node)
}
