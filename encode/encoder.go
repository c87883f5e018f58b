// Package encode turns "is there a consistent PDFA with at most k states?" into
// clauses, and a satisfying assignment back into a PDFA. It knows no solver.
// The method is the graph-colouring encoding of automaton identification: the
// prefixes of the sample's words are coloured with states. Here the states are also ranked.
//
// The variables, for prefixes v, symbols a, classes c and states i and j, are
//
//	x[v][i]     v reaches i
//	y[a][i][j]  i goes to j on a
//	z[c][i]     a word of c ends in i
//	ge[i][j]    i ranks at least as high as j
//
// Each family of clauses is one function, with its formula above it. Wherever a
// variable is already decided it is a constant instead, and the clause shrinks
// or vanishes. docs/algorithms.md says why the encoding is sound and complete.
//
// Beside this [Formula] there are three that work on raw entries, without
// classes: [Plain], which only restates the definitions, [DFA] for labelled
// words, and [Tolerant], which may break some entries.
package encode

import (
	"cmp"
	"context"
	"slices"

	"github.com/bits-and-blooms/bitset"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/sample"
)

// Options choose and limit an encoding.
type Options struct {
	// Breadth selects the textbook formula: states numbered breadth first, and
	// no prefix's state decided or ruled out in advance. It is there to compare against.
	Breadth bool

	// MaxMemory is how many bytes a formula may take in a solver; 0 means no limit.
	MaxMemory int64
}

// An Encoder holds what the formulas for one sample share, whatever k is. It is
// not safe for concurrent use.
type Encoder struct {
	*conflicts
	opts     Options
	heaviest []sample.Node
	shared   *bitset.BitSet // the prefixes of more than one word
	clique   []sample.Node  // prefix i has colour i
	omit     []family
}

// New analyses a sample.
func New(ctx context.Context, t *sample.Tree, opts Options) (*Encoder, error) {
	if n := int64(t.Classes.Count); opts.MaxMemory > 0 && 3*n*n/8 > opts.MaxMemory {
		return nil, ErrTooLarge
	}
	e := &Encoder{conflicts: newConflicts(t), opts: opts, heaviest: byWeight(t), shared: sharedPrefixes(t), clique: []sample.Node{0}}
	if opts.Breadth {
		return e, nil
	}
	var err error
	e.clique, err = e.findClique(ctx, e.heaviest[:min(len(e.heaviest), poolSize)])
	return e, err
}

// LowerBound returns a number of states that every consistent PDFA needs.
func (e *Encoder) LowerBound() int { return len(e.clique) }

// poolSize is how many of the heaviest prefixes the clique is sought among. With
// fewer the clique is smaller. With more, testing all their pairs takes too long.
const poolSize = 200

// lengthDecay discounts a word's weight for each of its symbols, since the short words enter a
// formula first. Nearer to 1, long words choose the prefixes. Further from it, a handful of words do.
const lengthDecay = 0.85

// byWeight returns the prefixes in order of the weight of the words below them, the heaviest first, and
// parents before children. A word weighs more if it is short, and if many words are in other classes.
func byWeight(t *sample.Tree) []sample.Node {
	others := slices.Repeat([]float64{float64(len(t.Node) + 1)}, t.Classes.Count)
	for _, v := range t.Node {
		others[t.Class[v]]--
	}
	weight, nodes := make([]float64, t.Len()), make([]sample.Node, t.Len())
	weight[0] = 1
	for v := 1; v < t.Len(); v++ {
		weight[v] = weight[t.Parent[v]] * lengthDecay
	}
	for v, c := range t.Class {
		if c == sample.NoClass {
			weight[v] = 0
		} else {
			weight[v] *= others[c]
		}
	}
	for v := t.Len() - 1; v > 0; v-- {
		weight[t.Parent[v]] += weight[v]
		nodes[v] = sample.Node(v)
	}
	slices.SortFunc(nodes, func(u, v sample.Node) int { return cmp.Or(cmp.Compare(weight[v], weight[u]), cmp.Compare(u, v)) })
	return nodes
}

// sharedPrefixes returns the prefixes that more than one word has.
func sharedPrefixes(t *sample.Tree) *bitset.BitSet {
	shared := bitset.New(uint(t.Len()))
	for v := sample.Node(t.Len() - 1); v >= 0; v-- {
		first, end := t.Children(v)
		if end > first && (end > first+1 || t.Class[v] != sample.NoClass || shared.Test(uint(first))) {
			shared.Set(uint(v))
		}
	}
	return shared
}

// findClique returns prefixes that conflict in pairs. It grows one greedily from
// each prefix in the pool and keeps the largest, the heavier on a tie.
func (c *conflicts) findClique(ctx context.Context, pool []sample.Node) ([]sample.Node, error) {
	adjacent := newSets(len(pool), len(pool))
	for i, u := range pool {
		for j, v := range pool[:i] {
			if c.between(u, v) {
				adjacent[i].Set(uint(j))
				adjacent[j].Set(uint(i))
			}
			if err := c.work.Report(ctx, pace.Slice); err != nil {
				return nil, err
			}
		}
	}
	var best []sample.Node
	for start := range pool {
		clique := []sample.Node{pool[start]}
		for open := adjacent[start].Clone(); open.Any() && len(clique)+int(open.Count()) > len(best); {
			next, most := uint(0), -1
			for i := range open.EachSet() {
				if degree := int(open.IntersectionCardinality(adjacent[i])); degree > most {
					next, most = i, degree
				}
				c.work += setWork
			}
			clique = append(clique, pool[next])
			open.InPlaceIntersection(adjacent[next])
		}
		if len(clique) > len(best) {
			best = clique
		}
	}
	return best, c.work.Report(ctx, pace.Slice)
}
