// Package merge is the exact merge search. It builds the automaton state by
// state from the prefix tree, trying every way to merge a node into an existing
// state or make it a new one. docs/algorithms.md has the argument.
package merge

import (
	"context"
	"errors"
	"sync"
	"sync/atomic"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/engine/fold"
	"github.com/mcpdfa/mcpdfa/internal/engine/proof"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// Options limit a search.
type Options struct {
	Jobs      int   // goroutines; with one, the default, results are the same every time
	MaxMemory int64 // bytes; 0 means no limit
}

// A Searcher answers questions about one sample. It is safe for concurrent use.
type Searcher struct {
	tree  *sample.Tree
	root  *fold.Automaton // never changed; walkers work on clones
	opts  Options
	nodes atomic.Int64

	mu    sync.Mutex
	spare []*fold.Automaton // clones back in the root's state
}

// New prepares to search. It fails with pace.ErrMemory if the sample has too many
// classes or prefixes for the limit.
func New(t *sample.Tree, opts Options) (*Searcher, error) {
	need := fold.Bytes(t)
	opts.Jobs = max(opts.Jobs, 1)
	if opts.MaxMemory > 0 {
		// Beside the workers' copies there are the original and the beam's.
		if opts.Jobs = int(min(int64(opts.Jobs), opts.MaxMemory/need-2)); opts.Jobs < 1 {
			return nil, pace.ErrMemory
		}
	}
	return &Searcher{tree: t, root: fold.NewJoining(t), opts: opts}, nil
}

func (s *Searcher) overdrawn(bytes int64) bool {
	return s.opts.MaxMemory > 0 && bytes > s.opts.MaxMemory/int64(s.opts.Jobs+1)/2
}

// Nodes returns how many partial automata have been examined so far.
func (s *Searcher) Nodes() int64 { return s.nodes.Load() }

// newWalker returns a walker at the root, which the caller must release.
func (s *Searcher) newWalker(ctx context.Context, k int) *walker {
	k = min(k, s.tree.Len())
	w := &walker{memo: newMemo(s.tree.Len(), k), k: k, owner: s, ctx: ctx}
	s.mu.Lock()
	defer s.mu.Unlock()
	if n := len(s.spare); n > 0 {
		w.Automaton, s.spare = s.spare[n-1], s.spare[:n-1]
	} else {
		w.Automaton = s.root.Clone()
		w.Work = pace.Work(fold.Bytes(s.tree) / 2)
	}
	return w
}

// release hands back the automaton. Work that is not reported yet goes with it, to its next walker.
func (w *walker) release() {
	s := w.owner
	s.nodes.Add(w.nodes)
	w.Undo(s.root.Mark())
	s.mu.Lock()
	defer s.mu.Unlock()
	s.spare = append(s.spare, w.Automaton)
}

// LowerBound returns a number of states that every consistent PDFA needs: it
// promotes nodes that fit no state for as long as there are any, up to limit
// states. If ctx ends first, the bound holds but may be weaker.
func (s *Searcher) LowerBound(ctx context.Context, limit int) int {
	w := s.newWalker(ctx, limit)
	defer w.release()
	for {
		blue, fits, open := w.pick()
		if !open || fits > 0 || w.slack() <= 0 || w.err != nil {
			return len(w.Reds())
		}
		w.Promote(blue.Node)
	}
}

// Decide returns a PDFA with at most k states. If it returns neither a model nor
// an error, it has proved that there is none.
func (s *Searcher) Decide(ctx context.Context, k int) (*pdfa.PDFA, error) {
	return s.first(ctx, k, []subtree{{}})
}

// Prove is Decide for the size of an empty draft. If there is no model, the draft is then the proof.
func (s *Searcher) Prove(ctx context.Context, draft *proof.Draft) (*pdfa.PDFA, error) {
	return s.first(ctx, draft.MaxStates, []subtree{{proof: draft.First()}})
}

var errEnough = errors.New("no more models wanted")

func (s *Searcher) first(ctx context.Context, k int, starts []subtree) (found *pdfa.PDFA, err error) {
	err = s.explore(ctx, k, s.opts.Jobs, starts, func(m *pdfa.PDFA) bool {
		found = m
		return false
	})
	return found, err
}

// Each calls visit with every PDFA of at most k states until it returns false.
// Two count as the same if they partition the sample's prefixes alike. It uses
// one job, so that the order is the same every time.
func (s *Searcher) Each(ctx context.Context, k int, visit func(*pdfa.PDFA) bool) error {
	return s.explore(ctx, k, 1, []subtree{{}}, visit)
}
