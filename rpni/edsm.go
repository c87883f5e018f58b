package rpni

import (
	"context"
	"errors"
	"math"
	"slices"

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
	if t.Classes.Count <= tableClasses && opts.fit(fold.Bytes(t)) {
		return learnByEvidence(ctx, t, opts)
	}
	// With too many classes for a table, learn from a growing part of the sample
	// for as long as that and its model stay small, and else do without joining them.
	for part := subset.New(t, firstWords); part.Tree.Classes.Count <= 2*tableClasses && opts.fit(fold.Bytes(part.Tree)); {
		m, err := learnByEvidence(ctx, part.Tree, opts)
		if err != nil || m.States() > tableClasses/8 {
			break
		}
		if m, _ = part.Extend(ctx, m); m != nil { // after a stop, the next round ends the loop
			return m, nil
		}
	}
	if errors.Is(context.Cause(ctx), pace.ErrUnwanted) {
		return nil, pace.ErrUnwanted
	}
	return Learn(ctx, t, Options{Progress: opts.Progress, MaxMemory: opts.MaxMemory})
}

// tableClasses is the most classes whose order the learner keeps, since the table grows with their square.
const tableClasses = 2048

// firstWords is the size of the first part that is learnt from if there are more classes.
const firstWords = 400

// The effort of trying again.
const (
	doubtedMerges = 16
	retryWork     = 5000 * pace.Slice
)

// doubts are the ways to score a merge that joins classes. No one is best on all samples.
var doubts = [...]float32{0.9, 0.5, 0}

func learnByEvidence(ctx context.Context, t *sample.Tree, opts Options) (best *pdfa.PDFA, err error) {
	l := &evidenceLearner{learner: learner{Automaton: fold.NewJoining(t), Options: opts}}
	l.root = l.Mark()
	for _, l.doubt = range doubts {
		var m *pdfa.PDFA
		if m, err = l.descend(ctx); best == nil || m != nil && m.States() < best.States() {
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
	if err != nil && !errors.Is(err, pace.ErrUnwanted) {
		l.hurry()
	}
	best, err := l.finish(err)
	for i := 0; err == nil && !l.OnePass && i < min(len(made), doubtedMerges) && l.spent < retryWork; i++ {
		l.banned = append(l.banned, made[i])
		var again []merge
		if again, err = l.pass(ctx, best.States()); err == nil && len(l.Reds()) < best.States() {
			best, err = l.finish(nil)
			made, i = again, -1
		} else {
			l.banned = l.banned[:len(l.banned)-1]
		}
	}
	return best, err
}

// hurryWork is what a stopped learner may still spend on making its model small.
const hurryWork = 200 * pace.Slice

// hurry merges each blue node into the first red one that it fits.
func (l *evidenceLearner) hurry() {
	l.Work = 0
	for blues := l.Blues(nil); len(blues) > 0; blues = l.Blues(blues) {
		for _, blue := range blues {
			if l.Work > hurryWork {
				return
			}
			if !slices.ContainsFunc(l.Reds(), func(red fold.Node) bool {
				_, merged := l.Merge(blue, red)
				return merged
			}) {
				l.Promote(blue.Node)
			}
		}
	}
}
