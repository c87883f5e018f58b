package cube

import (
	"context"
	"fmt"
	"hash/fnv"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/cdcl"
	"github.com/mcpdfa/mcpdfa/sat"
)

// A cube stands for the assignments in which all its literals hold.
type cube struct {
	lits  []sat.Lit
	share float64 // of the whole work, as a guess: the parts of a cube count as equal
	whole bool    // it has no open choice left, so it cannot be split
	maker *worker
}

// divide returns one part of c for each option of a choice. The part of an option denies all
// earlier ones, and the last part only denies. So each assignment of c lies in exactly one
// part, whatever the options are, and no fault in a formula's choices can lose a model.
func (c cube) divide(options []sat.Lit) (parts []cube) {
	var denied []sat.Lit
	for _, l := range options[:len(options)-1] {
		parts = append(parts, cube{lits: slices.Concat(c.lits, []sat.Lit{l}, denied)})
		denied = append(denied, -l)
	}
	return append(parts, cube{lits: slices.Concat(c.lits, denied)})
}

// split divides c on the formula's first choice that it leaves open. It drops the parts that
// unit propagation refutes, so there may be none. If no choice is open, the only part is c.
func (w *worker) split(c cube) []cube {
	if !w.solver.Propagate(w.internal(c.lits)) {
		return nil
	}
	options := w.firstOpenChoice()
	if options == nil {
		c.whole = true
		return []cube{c}
	}
	parts := slices.DeleteFunc(c.divide(options), func(part cube) bool { return !w.solver.Propagate(w.internal(part.lits)) })
	for i := range parts {
		parts[i].share = c.share / float64(len(parts))
	}
	return parts
}

// firstOpenChoice returns the options that are left of the first choice that has several, and none that holds.
func (w *worker) firstOpenChoice() []sat.Lit {
	holds := func(l sat.Lit) bool { return w.solver.IsTrue(cdcl.FromDIMACS(int32(l))) }
	decided := func(l sat.Lit) bool { return !w.solver.IsOpen(cdcl.FromDIMACS(int32(l))) }
	for _, choice := range w.team.choices {
		if slices.ContainsFunc(choice, holds) {
			continue
		}
		if options := slices.DeleteFunc(slices.Clone(choice), decided); len(options) > 1 {
			return options
		}
	}
	return nil
}

// splitInto splits c breadth first, until there are at least so many parts or none can be split.
func (w *worker) splitInto(ctx context.Context, c cube, count int) ([]cube, error) {
	if err := w.catchUp(ctx); err != nil {
		return nil, err
	}
	var whole []cube
	queue := []cube{c}
	for len(queue) > 0 && len(whole)+len(queue) < count {
		if queue[0].whole {
			whole = append(whole, queue[0])
		} else {
			queue = append(queue, w.split(queue[0])...)
		}
		queue = queue[1:]
		if err := w.solver.Pause(ctx); err != nil {
			return nil, err
		}
	}
	return append(whole, queue...), nil
}

// Cubes differ widely in how long they take. With fewer for each shard, the shards come out uneven.
// With more, the solver loses time on cubes that it would have refuted together.
const (
	cubesPerShard = 128
	maxCubes      = 1 << 18 // every shard makes and keeps them all
)

// shard returns the cubes of the team's shard, and a hash of the formula and of all shards' cubes. The
// solver has not searched yet, so every shard makes the same list, and takes every N-th cube of it.
//
// Later each shard adds its own counterexamples. That does no harm: the cubes speak only of the
// first variables, and every model of the sample satisfies the clauses of any counterexample.
func (w *worker) shard(ctx context.Context) (mine []cube, split uint64, err error) {
	opts := w.team.opts
	if opts.Shard < 1 || opts.Shard > opts.Shards {
		return nil, 0, fmt.Errorf("there is no shard %d of %d", opts.Shard, opts.Shards)
	}
	all, err := w.splitInto(ctx, cube{share: 1}, min(cubesPerShard*opts.Shards, maxCubes))
	if err != nil {
		return nil, 0, err
	}
	digest := fnv.New64a()
	for lits := range slices.Chunk(w.team.clauses.lits, 1<<10) {
		fmt.Fprint(digest, lits)
	}
	for i, c := range all {
		fmt.Fprintln(digest, c.lits)
		if i%opts.Shards == opts.Shard-1 {
			mine = append(mine, c)
		}
	}
	return mine, digest.Sum64(), nil
}
