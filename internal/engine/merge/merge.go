// Package merge is the exact search: a backtracking state-merging search, known as
// Lang's exbar, here extended to rank orders.
//
// It builds the automaton one transition at a time. A transition is blue if some word of the
// sample has come to it and it has no target yet. A move gives it one: either a present state,
// which is a merge, or a new state, which is a promotion. The search tries every move of one blue
// transition, and backtracks when the words contradict the sample or there would be more than k states.
//
// The partial automaton is a folded prefix tree (package fold) or a table (package table),
// whichever is faster for the sample. Jobs share the search by work stealing. The same
// moves serve a beam search and a random search. docs/algorithms.md says why the search is exact.
package merge

import (
	"context"
	"errors"
	"sync/atomic"

	"github.com/mcpdfa/mcpdfa/internal/base/memory"
	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/engine/fold"
	"github.com/mcpdfa/mcpdfa/internal/engine/proof"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// Options limit a search.
type Options struct {
	Jobs   int             // goroutines; with one, the default, results are the same every time
	Memory *memory.Account // nil means no limit; what New draws stays drawn
}

// A Searcher answers questions about one sample. It is safe for concurrent use.
type Searcher struct {
	tree        *sample.Tree
	root        *fold.Automaton                // never changed; walkers work on clones
	spare       atomic.Pointer[fold.Automaton] // a clone that is back in the root's state, and saves the next walker a copy
	hard        atomic.Bool                    // some size has been slow enough that a table is worth building
	maxSuffixes atomic.Int64                   // the most for which a table is used; 0 once the sample is known not to suit one
	activity    atomic.Pointer[activity]       // from the last search, so that the next makes its first choices well
	opts        Options
	nodes       atomic.Int64
}

// New prepares to search. It fails with pace.ErrMemory if the sample has too many
// classes or prefixes for the limit.
func New(t *sample.Tree, opts Options) (*Searcher, error) {
	if err := opts.Memory.Draw(2 * fold.Bytes(t)); err != nil { // the root and the spare
		return nil, err
	}
	s := &Searcher{tree: t, root: fold.NewJoining(t), opts: opts}
	s.maxSuffixes.Store(int64(maxSuffixes(t)))
	return s, nil
}

// Nodes returns how many partial automata have been examined so far.
func (s *Searcher) Nodes() int64 { return s.nodes.Load() }

// LowerBound returns a number of states that every consistent PDFA needs: it
// promotes nodes that fit no state for as long as there are any, up to limit
// states. If ctx ends or memory runs short first, the bound holds but may be weaker.
func (s *Searcher) LowerBound(ctx context.Context, limit int) int {
	w := s.newWalker(ctx, limit, true)
	defer w.release(ctx)
	w.promoteForced()
	return w.States()
}

// easyWork is how long Decide tries a folded tree before it builds a table. If it were
// smaller, easy samples would pay for the table. If it were larger, hard ones would waste more.
const easyWork = 4 * pace.Slice

var (
	errHard   = errors.New("the search is not easy")
	errEnough = errors.New("no more models wanted")
)

// Decide returns a PDFA with at most k states. If it returns neither a model nor
// an error, it has proved that there is none.
func (s *Searcher) Decide(ctx context.Context, k int) (*pdfa.PDFA, error) {
	if !s.hard.Load() && s.maxSuffixes.Load() > 0 {
		brief, cancel := pace.Limited(ctx, easyWork, errHard)
		defer cancel()
		if m, err := s.first(brief, k, []subtree{{}}); !errors.Is(err, errHard) {
			return m, err
		}
	}
	s.hard.Store(true)
	return s.first(ctx, k, []subtree{{share: 1}})
}

// Prove is Decide for the size of an empty draft. If there is no model, the draft is then the proof.
func (s *Searcher) Prove(ctx context.Context, draft *proof.Draft) (*pdfa.PDFA, error) {
	s.hard.Store(true)
	return s.first(ctx, draft.MaxStates, []subtree{{share: 1, proof: draft.First()}})
}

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
	s.hard.Store(true)
	return s.explore(ctx, k, 1, []subtree{{share: 1}}, visit)
}
