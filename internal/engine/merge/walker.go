package merge

import (
	"context"

	"github.com/mcpdfa/mcpdfa/internal/base/memory"
	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/engine/fold"
	"github.com/mcpdfa/mcpdfa/internal/engine/table"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

type move = table.Move

// A partial automaton is a folded prefix tree or a table. Both accept the same
// moves, and differ in how they find those that are not worth trying.
type partial interface {
	States() int
	Play(move) bool // changes nothing if the move contradicts the sample
	Back(depth int) // takes back all but the first so many moves

	// Try is Play and Back. More evidence makes a move likelier to lead to a model.
	Try(move) (evidence float32, ok bool)

	// Blues returns the open transitions that words have come to, with Fits
	// negative where it is not counted yet. They are valid until the next move.
	Blues() []table.Blue
	// AppendMoves appends the i-th one's moves to present states, but for some that would fail.
	AppendMoves(moves []move, i int) ([]move, table.Transition)

	Model() (*pdfa.PDFA, error) // once no transition is blue
	Bytes() int64
}

// The time for a node of a table grows with the sample's suffixes. For a folded tree it grows with
// the symbols, which bring more transitions to test, and with the classes, which make a test slower.
// These numbers say where the two are equally fast. If they were wrong either way, the slower form would be used.
const (
	suffixesPerSymbol = 700
	suffixesPerClass  = 10      // more, for each symbol
	suffixesPerPrefix = 2       // where words share only their starts, folding moves many at once
	cachedSuffixes    = 1 << 14 // with more, a sweep leaves the cache
)

// maxSuffixes returns for how many a table is faster than folding. Shards must agree on
// the split, so it depends on nothing but the sample: not on the processor, nor on free memory.
func maxSuffixes(t *sample.Tree) int {
	even := min(len(t.Sample.Alphabet)*(suffixesPerSymbol+suffixesPerClass*t.Classes.Count), cachedSuffixes)
	if t.Len() > even { // there are seldom fewer suffixes than prefixes, so they are not worth counting
		return 0
	}
	return min(even, suffixesPerPrefix*t.Len())
}

// A walker moves up and down the tree of partial automata with at most k states.
type walker struct {
	partial
	folded    *folded // the same, or nil if it is a table
	k         int
	heuristic bool // it only looks for a model, so it uses neither look-ahead nor activity
	activity  activity
	blues     []table.Blue
	scored    []scoredMove
	targets   []pdfa.State

	owner  *Searcher
	memory *memory.Account
	work   *pace.Work // the automaton's count of the work that is not reported yet
	nodes  int64      // likewise
	done   float64    // likewise: the share of the search that it has finished
	ctx    context.Context
	err    error // why to stop; once it is set, results mean nothing
}

// newWalker returns a walker at the root, which the caller must release. A heuristic
// walker always gets a folded tree, since only that counts the evidence for a merge well.
func (s *Searcher) newWalker(ctx context.Context, k int, heuristic bool) *walker {
	w := &walker{k: min(k, s.tree.Len()), heuristic: heuristic, owner: s, ctx: ctx, memory: s.opts.Memory.Open(memory.NoLimit)}
	if !heuristic && s.hard.Load() && w.k <= table.MaxStates {
		if t := table.New(s.tree, w.k, int(s.maxSuffixes.Load())); t != nil {
			w.partial, w.work = t, &t.Work
			return w
		}
		s.maxSuffixes.Store(0)
	}
	a := s.spare.Swap(nil)
	if a == nil {
		a = s.root.Clone()
		a.Work = pace.Work(fold.Bytes(s.tree) / 4) // copying
	}
	w.folded = &folded{Automaton: a, memo: newMemo(s.tree.Len(), w.k), walker: w}
	w.partial, w.work = w.folded, &a.Work
	return w
}

// release reports the last work under ctx, and frees the walker. It ignores a stop, since the walker is done.
func (w *walker) release(ctx context.Context) {
	w.memory.Close()
	w.owner.nodes.Add(w.nodes)
	_ = pace.Spend(ctx, *w.work)
	if w.folded != nil {
		w.Back(0)
		w.folded.Work = 0
		w.owner.spare.Store(w.folded.Automaton)
	}
}

// pause reports the work done and learns whether to stop.
func (w *walker) pause() {
	if *w.work >= pace.Slice && w.err == nil {
		w.report()
	}
}

func (w *walker) report() {
	w.owner.nodes.Add(w.nodes)
	pace.Advance(w.ctx, w.done)
	w.err = w.work.Flush(w.ctx)
	w.nodes, w.done = 0, 0
	if w.err == nil {
		w.err = w.memory.Hold(w.Bytes())
	}
}

// slack returns how many more states there may be.
func (w *walker) slack() int { return w.k - w.States() }

// promotes reports whether a move makes a new state.
func (w *walker) promotes(m move) bool { return int(m.To) == w.States() }
