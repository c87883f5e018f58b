// Package rpni holds the two polynomial learners: the paper's LearnPDFA, and an
// evidence-driven one that usually finds far smaller automata.
package rpni

import (
	"cmp"
	"context"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/engine/fold"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// An Attempt is one merge that Learn tried. Blocks are named by their least prefix.
type Attempt struct {
	Block, Into sample.Node
	Merged      bool

	// If the merge was rejected, it would have put words of these two classes in
	// one state: the blocks' own if Direct, or else some that folding brings together.
	Clash  [2]sample.Class
	Direct bool
}

// Options control a learner.
type Options struct {
	Trace    func(Attempt)    // hears of each merge that Learn tries
	Progress func(states int) // hears now and then how many states there are so far
	OnePass  bool             // LearnEDSM settles for its first model

	// MaxMemory, if positive, is about how many bytes the learner and its model may
	// take. If that is too few there is no model, and the error is mcpdfa.ErrMemory.
	MaxMemory int64
}

func (o Options) fit(bytes int64) bool { return o.MaxMemory <= 0 || bytes <= o.MaxMemory }

// Learn is the paper's LearnPDFA. It takes the prefixes by length and then
// alphabetically, and merges each block into the first earlier one for which no
// two classes come to share a state. Every class keeps a rank of its own.
//
// If ctx ends first, Learn returns its cause together with the consistent but
// larger model that the merges so far give.
func Learn(ctx context.Context, t *sample.Tree, opts Options) (*pdfa.PDFA, error) {
	if !opts.fit(fold.TreeBytes(t)) {
		return nil, pace.ErrMemory
	}
	l := &paperLearner{learner: learner{Automaton: fold.New(t), Options: opts}, ranked: map[sample.Class][]fold.Node{}}
	block := make([]fold.Node, t.Len())
	block[0] = fold.NodeOf(0)
	l.unranked, l.names = []fold.Node{block[0]}, []sample.Node{0}
	for v := sample.Node(1); int(v) < t.Len(); v++ {
		// All lesser prefixes are in red blocks by now, so a block that is not red
		// has v as its least prefix.
		blue := l.Follow(block[t.Parent[v]], t.Symbol[v])
		if block[v] = blue.Node; l.State(blue.Node) == pdfa.NoState {
			var err error
			if block[v], err = l.place(ctx, blue, v); err != nil {
				return l.finish(err)
			}
		}
	}
	return l.finish(nil)
}

type learner struct {
	*fold.Automaton
	Options
	spent pace.Work
}

// pause reports on the work done, once there is enough of it, and says whether to stop.
func (l *learner) pause(ctx context.Context) error {
	work := l.Work
	if work < pace.Slice {
		return nil
	}
	if l.Work, l.spent = 0, l.spent+work; l.Progress != nil {
		l.Progress(len(l.Reds()))
	}
	return pace.Spend(ctx, work)
}

// What a state and a transition cost until their model is verified and printed.
const stateBytes, transitionBytes = 256, 8

// hastyBytes is the largest model that a stopped learner with a limit on memory
// builds, since a larger one takes long to verify and print.
const hastyBytes = 16 << 20

func (l *learner) finish(stopped error) (*pdfa.PDFA, error) {
	if l.MaxMemory > 0 {
		states, transitions := l.ModelSize()
		if bytes := states*stateBytes + transitions*transitionBytes; !l.fit(bytes) || stopped != nil && bytes > hastyBytes {
			return nil, cmp.Or(stopped, pace.ErrMemory)
		}
	}
	m, err := l.Model()
	if err != nil {
		return nil, err
	}
	return m, stopped
}

type paperLearner struct {
	learner
	names    []sample.Node                // by state
	unranked []fold.Node                  // red blocks that held no word when last seen
	ranked   map[sample.Class][]fold.Node // the other red blocks
	buffer   []fold.Node
}

// place merges or promotes a blue block, and returns the red block that it ends up in.
func (l *paperLearner) place(ctx context.Context, blue fold.Blue, name sample.Node) (fold.Node, error) {
	for _, red := range l.candidates(l.Class(blue.Node)) {
		_, merged := l.Merge(blue, red)
		if l.Trace != nil {
			l.Trace(l.attempt(blue.Node, name, red, merged))
		}
		if err := l.pause(ctx); merged || err != nil {
			return red, err
		}
	}
	l.Promote(blue.Node)
	l.names, l.unranked = append(l.names, name), append(l.unranked, blue.Node)
	return blue.Node, nil
}

// candidates returns the red blocks to try, in order. Unless they are to be
// traced it leaves out those of another class, which saves quadratic time where
// classes are many.
func (l *paperLearner) candidates(c sample.Class) []fold.Node {
	if c == sample.NoClass || l.Trace != nil {
		return l.Reds()
	}
	l.unranked = slices.DeleteFunc(l.unranked, func(red fold.Node) bool {
		if held := l.Class(red); held != sample.NoClass {
			l.ranked[held] = append(l.ranked[held], red)
			return true
		}
		return false
	})
	l.buffer = append(append(l.buffer[:0], l.unranked...), l.ranked[c]...)
	slices.SortFunc(l.buffer, func(p, q fold.Node) int { return int(l.State(p) - l.State(q)) })
	l.Work += pace.Work(10 * len(l.buffer))
	return l.buffer
}

func (l *paperLearner) attempt(blue fold.Node, name sample.Node, red fold.Node, merged bool) Attempt {
	a := Attempt{Block: name, Into: l.names[l.State(red)], Merged: merged}
	if !merged {
		a.Clash[0], a.Clash[1] = l.Clash()
		c, d := l.Class(blue), l.Class(red)
		a.Direct = c != d && c != sample.NoClass && d != sample.NoClass
	}
	return a
}
