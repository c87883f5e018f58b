package rpni

import (
	"context"

	"github.com/mcpdfa/mcpdfa/internal/fold"
	"github.com/mcpdfa/mcpdfa/internal/subset"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// window is how many of the heaviest blue nodes are considered at each step.
// The light ones offer little evidence and cost most of the time.
const window = 32

// LearnEDSM merges states by evidence: at each step it makes the merge in which
// most words meet, or promotes a node that fits no state. Classes may come to
// share a rank where the order allows. It stops as Learn does, and ignores Trace.
func LearnEDSM(ctx context.Context, t *sample.Tree, opts Options) (*pdfa.PDFA, error) {
	if t.Classes.Count <= subset.MaxClasses {
		return learnByEvidence(ctx, fold.NewJoining(t), opts)
	}
	// With too many classes for a table, learn from a growing part of the sample
	// for as long as that stays small, and else do without joining them.
	for part := subset.New(t); part.Tree.Classes.Count <= 2*subset.MaxClasses; {
		m, err := learnByEvidence(ctx, fold.NewJoining(part.Tree), opts)
		if err != nil {
			break
		}
		if m, err = part.Extend(m); m != nil || err != nil {
			return m, err
		}
	}
	return Learn(ctx, t, Options{Progress: opts.Progress})
}

// A choice is a merge and its score.
type choice struct {
	blue  fold.Blue
	red   fold.Node
	score float32
}

// prospects is what is known of a blue node's merges. One that fails stays
// impossible, since merging only adds constraints.
type prospects struct {
	reds   []fold.Node // not known to fail
	seen   int         // red nodes that have been considered
	merges int         // made so far when reds and best were worked out
	best   choice
}

type evidenceLearner struct {
	learner
	prospects map[fold.Node]*prospects
	merges    int
}

func learnByEvidence(ctx context.Context, a *fold.Automaton, opts Options) (*pdfa.PDFA, error) {
	l := &evidenceLearner{learner: learner{a, opts}, prospects: map[fold.Node]*prospects{}, merges: 1}
	for blues := l.Blues(nil); len(blues) > 0; blues = l.Blues(blues) {
		if err := l.step(ctx, blues[:min(len(blues), window)]); err != nil {
			return l.finish(err)
		}
	}
	return l.finish(nil)
}

func (l *evidenceLearner) step(ctx context.Context, blues []fold.Blue) error {
	best := choice{score: -1}
	for _, blue := range blues {
		p, err := l.evaluate(ctx, blue)
		if err != nil {
			return err
		}
		if len(p.reds) == 0 {
			l.Promote(blue.Node)
			delete(l.prospects, blue.Node)
			return nil
		}
		if p.best.score > best.score {
			best = p.best
		}
	}
	l.Merge(best.blue, best.red)
	delete(l.prospects, best.blue.Node)
	l.merges++
	return nil
}

// evaluate brings a blue node's prospects up to date. A promotion changes no
// fold, so after one only the new red node needs trying.
func (l *evidenceLearner) evaluate(ctx context.Context, blue fold.Blue) (*prospects, error) {
	p := l.prospects[blue.Node]
	if p == nil {
		p = &prospects{}
		l.prospects[blue.Node] = p
	}
	settled := len(p.reds)
	if p.merges != l.merges {
		settled, p.merges, p.best.score = 0, l.merges, -1
	}
	untried := append(p.reds, l.Reds()[p.seen:]...)[settled:]
	p.reds, p.seen = p.reds[:settled], len(l.Reds())
	for _, red := range untried {
		if evidence, ok := l.Try(blue, red); ok {
			p.reds = append(p.reds, red)
			if s := evidence.Score(); s > p.best.score {
				p.best = choice{blue, red, s}
			}
		}
		if err := l.pause(ctx); err != nil {
			return nil, err
		}
	}
	return p, nil
}
