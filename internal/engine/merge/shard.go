package merge

import (
	"context"
	"fmt"
	"hash/fnv"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/engine/proof"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// MaxShards is the most parts that a search can be divided into.
const MaxShards = 1 << 16

// The subtrees of a search differ widely in size. With fewer for each shard, the shards would
// come out uneven. With more, each shard would spend too long on the top, which all of them expand.
const (
	leavesPerShard = 1024
	maxLeaves      = 1 << 20
)

// A Shard is the Index-th of Count parts of a search, counted from 1.
type Shard struct{ Index, Count int }

// A Split identifies how a search was divided. Shards belong together only if
// they agree on it.
type Split uint64

// DecideShard is Decide for one part of the search. The parts depend only on
// the sample, k and the count; they are disjoint and together cover everything.
//
// If steps is not nil and there is no model, it receives the shard's pieces of
// the proof, each after an empty line. The whole proof is the first piece of every
// shard in turn, then the second of every shard, and so on.
func (s *Searcher) DecideShard(ctx context.Context, k int, shard Shard, steps *proof.Segment) (*pdfa.PDFA, Split, error) {
	mine, split, err := s.shardSubtrees(ctx, k, shard, steps)
	if err != nil {
		return nil, 0, err
	}
	m, err := s.first(ctx, k, mine)
	return m, split, err
}

// A leaf ends the top of the search, and is the root of a subtree that goes to one shard.
type leaf struct {
	*trace        // nil for one more at the end, which only carries the last steps of the proof
	before []byte // the steps of the top that come between the leaf before and this one
}

// shardSubtrees returns a shard's subtrees. It expands the top of the tree level by
// level, the same way in every shard, and deals out what hangs below.
func (s *Searcher) shardSubtrees(ctx context.Context, k int, shard Shard, steps *proof.Segment) (mine []subtree, split Split, err error) {
	if shard.Index < 1 || shard.Index > shard.Count || shard.Count > MaxShards {
		return nil, 0, fmt.Errorf("there is no shard %d of %d: it is I/N with 1 ≤ I ≤ N ≤ %d", shard.Index, shard.Count, MaxShards)
	}
	s.hard.Store(true) // whatever this searcher has done before
	c := s.newCursor(ctx, max(k, 1), false)
	defer c.release(ctx)
	level := []leaf{{trace: c.path[0]}, {}}
	for grew := true; grew && len(level) <= min(leavesPerShard*shard.Count, maxLeaves); {
		level, grew = c.deepen(level)
		if c.err != nil {
			return nil, 0, c.err
		}
	}
	// The steps of the top, and where the leaves lie among them, say all about the split.
	digest := fnv.New64a()
	for _, l := range level {
		fmt.Fprintf(digest, "%s\n", l.before)
	}
	for i := shard.Index - 1; i < len(level); i += shard.Count {
		steps = steps.Next()
		if level[i].trace != nil {
			mine = append(mine, subtree{path: level[i].moves(), proof: steps})
		}
		if err := steps.Add(slices.Concat([]byte("\n"), level[i].before)); err != nil {
			return nil, 0, err
		}
	}
	return mine, Split(digest.Sum64()), nil
}

// deepen replaces each leaf by those below it. One that is a complete automaton stays.
func (c *cursor) deepen(level []leaf) (next []leaf, grew bool) {
	var steps []byte
	keep := func(t *trace) {
		next = append(next, leaf{t, steps})
		steps = nil
	}
	for _, l := range level {
		steps = append(steps, l.before...)
		if l.trace == nil {
			break
		}
		c.pause()
		if c.err != nil || !c.goTo(l.trace) {
			continue
		}
		moves, blue, open := c.branch(nil)
		if !open || c.err != nil {
			keep(l.trace)
			continue
		}
		moves = c.viable(moves)
		steps = c.appendStep(steps, blue, moves)
		for _, m := range moves {
			keep(l.then(m))
			grew = true
		}
	}
	keep(nil)
	return next, grew
}
