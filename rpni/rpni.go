// Package rpni holds the two polynomial learners: the paper's LearnPDFA, and an
// evidence-driven one that usually finds far smaller automata.
package rpni

import (
	"cmp"
	"context"
	"errors"

	"github.com/mcpdfa/mcpdfa/internal/base/memory"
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

// Learn is the paper's LearnPDFA. It takes the prefixes by length and then
// alphabetically, and merges each block into the first earlier one for which no
// two classes come to share a state. Every class keeps a rank of its own.
//
// If ctx ends first, Learn returns its cause together with the consistent but
// larger model that the merges so far give. If that is too large for MaxMemory, or
// to be built in a moment, the model is the prefix tree cut off where its classes part.
func Learn(ctx context.Context, t *sample.Tree, opts Options) (*pdfa.PDFA, error) {
	account := memory.Of(ctx).Open(opts.MaxMemory)
	defer account.Close()
	if err := account.Draw(fold.TreeBytes(t)); err != nil {
		return nil, err
	}
	if ctx.Err() != nil && account.Limited() && isLarge(t) {
		return giveUp(t, account, context.Cause(ctx))
	}
	l := newPaperLearner(newLearner(fold.New(t), t, opts, account), t)
	block := make([]fold.Node, t.Len())
	block[0] = fold.NodeOf(0)
	for v := sample.Node(1); int(v) < t.Len(); v++ {
		// All lesser prefixes are in red blocks by now, so a block that is not red
		// has v as its least prefix.
		blue := l.Follow(block[t.Parent[v]], t.Symbol[v])
		block[v] = blue.Node
		if l.State(blue.Node) == pdfa.NoState {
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
	tree   *sample.Tree
	memory *memory.Account // for what it takes beyond the automaton that it starts from
	spent  pace.Work
}

func newLearner(a *fold.Automaton, t *sample.Tree, opts Options, account *memory.Account) learner {
	return learner{Automaton: a, tree: t, Options: opts, memory: account.Open(memory.NoLimit)}
}

// pause reports on the work done, once there is enough of it, and says whether to stop.
func (l *learner) pause(ctx context.Context) error {
	if l.Work < pace.Slice {
		return nil
	}
	l.spent += l.Work
	if l.Progress != nil {
		l.Progress(len(l.Reds()))
	}
	return cmp.Or(l.Work.Flush(ctx), l.memory.Hold(l.UndoBytes()))
}

// modelBytes returns what a model takes until it is verified and printed.
func modelBytes(states int64, symbols int) int64 {
	const stateBytes, transitionBytes = 256, 8
	return states * (stateBytes + transitionBytes*int64(symbols))
}

// hastyBytes is the largest model that a stopped learner with a limit on memory
// builds, since a larger one takes long to verify and print.
const hastyBytes = 16 << 20

// isLarge reports whether setting up the tree, or a single merge in it, may take over some tens of milliseconds.
// That is too long after a stop.
func isLarge(t *sample.Tree) bool { return fold.TreeBytes(t) > 64<<20 }

// giveUp returns the cause of a stop, and a model that needs no merges if there is room and a use for one.
func giveUp(t *sample.Tree, account *memory.Account, stopped error) (*pdfa.PDFA, error) {
	if errors.Is(stopped, pace.ErrUnwanted) {
		return nil, stopped
	}
	return cutTree(t, min(account.Room(), hastyBytes)), stopped
}

func (l *learner) finish(stopped error) (*pdfa.PDFA, error) {
	if errors.Is(stopped, pace.ErrUnwanted) {
		return nil, stopped
	}
	if l.memory.Limited() {
		states, _ := l.ModelSize()
		bytes := modelBytes(states, len(l.tree.Sample.Alphabet))
		if stopped != nil && bytes > min(l.memory.Room(), hastyBytes) {
			return giveUp(l.tree, l.memory, stopped)
		}
		if bytes > l.memory.Room() {
			return nil, pace.ErrMemory
		}
	}
	m, err := l.Model()
	if err != nil {
		return nil, err
	}
	return m, stopped
}
