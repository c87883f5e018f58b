package merge

import (
	"context"
	"fmt"
	"hash/fnv"

	"github.com/mcpdfa/mcpdfa/pdfa"
)

// MaxShards is the most parts that a search can be divided into.
const MaxShards = 1 << 16

// The search is cut into subtrees of very different sizes. With this many for
// each shard, but no more than maxCubes, the shards come out about even.
const (
	cubesPerShard = 1024
	maxCubes      = 1 << 20
)

// A Shard is the Index-th of Count parts of a search, counted from 1.
type Shard struct{ Index, Count int }

// A Split identifies how a search was divided. Shards belong together only if
// they agree on it.
type Split uint64

// DecideShard is Decide for one part of the search. The parts depend only on
// the sample, k and the count; they are disjoint and together cover everything.
func (s *Searcher) DecideShard(ctx context.Context, k int, shard Shard) (*pdfa.PDFA, Split, error) {
	mine, split, err := s.cubes(ctx, k, shard)
	if err != nil {
		return nil, 0, err
	}
	m, err := s.first(ctx, k, mine)
	return m, split, err
}

// cubes returns the paths to a shard's subtrees. It expands the top of the tree
// level by level, the same way in every shard, and deals out what hangs below.
func (s *Searcher) cubes(ctx context.Context, k int, shard Shard) (mine [][]move, split Split, err error) {
	if shard.Index < 1 || shard.Index > shard.Count || shard.Count > MaxShards {
		return nil, 0, fmt.Errorf("there is no shard %d of %d: it is I/N with 1 ≤ I ≤ N ≤ %d", shard.Index, shard.Count, MaxShards)
	}
	c := s.newCursor(ctx, max(k, 1))
	defer c.release()
	level := []*trace{c.path[0]}
	for grew := true; grew && len(level) < min(cubesPerShard*shard.Count, maxCubes); {
		if level, grew = c.deepen(level); c.err != nil {
			return nil, 0, c.err
		}
	}
	digest := fnv.New64a()
	for i, t := range level {
		fmt.Fprintln(digest, t.length, t.blue.Node, t.red)
		if i%shard.Count == shard.Index-1 {
			mine = append(mine, t.moves())
		}
	}
	return mine, Split(digest.Sum64()), nil
}

// deepen replaces each path by its extensions. One that ends in a complete automaton stays.
func (c *cursor) deepen(level []*trace) (next []*trace, grew bool) {
	for _, t := range level {
		if c.pause(); c.err != nil || !c.goTo(t) {
			continue
		}
		moves, open := c.options()
		if !open {
			next = append(next, t)
		}
		for _, m := range moves {
			next, grew = append(next, t.then(m)), true
		}
	}
	return next, grew
}
