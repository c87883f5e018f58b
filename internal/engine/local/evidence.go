package local

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// A merger builds a table from the prefix tree by evidence-driven state merging, in the red-blue framework: red nodes are
// states, and blue nodes are their children that are still undecided. Unlike the usual method it takes each label as
// probably right and not as certain, and weighs a merge by its likelihood ratio. So it cannot use
// package fold, whose merges fail at the first conflict.
type merger struct {
	*Data
	symbols  int
	child    []prefix  // by node and symbol
	belief   []float32 // by node and answer: how much likelier its words make that answer than chance
	labelled []bool    // by node: some word ends there
	words    []int32   // by node: how many end at or below it
	prior    []float32 // by answer
	state    []pdfa.State
	reds     []prefix
	queue    [][2]prefix
	work     pace.Work
}

// Limits on what is merged by evidence.
const (
	maxMergerCells = 1 << 23
	window         = 24 // blue nodes that are weighed at each step: fewer miss the surest merge, and more are slower
)

// Mergeable reports whether Merged can be used.
func (d *Data) Mergeable() bool {
	return !d.paired && len(d.nodes)*(len(d.sample.Alphabet)+d.answers) <= maxMergerCells
}

// Merged returns a table of at most so many states, found by merging
// prefixes.
func (d *Data) Merged(ctx context.Context, most int, rng *rand.Rand) (Table, error) {
	// Runs differ in these, so that they make different mistakes.
	g := newMerger(d, 0.03+0.2*rng.Float64()) // a guess at the share of wrong labels
	novelty := 3 * rng.Float64()              // the log prior of a new state
	jitter := 2 * rng.Float64()               // noise in the log odds of a choice
	for edges := g.blues(); len(edges) > 0; edges = g.blues() {
		if len(g.reds) == most {
			novelty = math.Inf(-1)
		}
		var best choice
		for i, edge := range edges[:min(len(edges), window)] {
			c := g.weigh(edge, novelty)
			c.odds += jitter * rng.NormFloat64()
			if i == 0 || c.odds > best.odds {
				best = c
			}
			if err := g.work.Flush(ctx); err != nil {
				return nil, err
			}
			if best.odds > certain {
				break
			}
		}
		g.apply(best)
	}
	return g.table(), nil
}

// Both limits only save time. Above the log odds certain, no better choice is looked for.
// Below the likelihood ratio hopeless, a merge is not followed any further.
const certain, hopeless = 25, 1e-12

func newMerger(d *Data, noise float64) *merger {
	n, symbols := len(d.nodes), len(d.sample.Alphabet)
	g := &merger{
		Data: d, symbols: symbols, child: slices.Repeat([]prefix{noPrefix}, n*symbols), belief: slices.Repeat([]float32{1}, n*d.answers),
		labelled: make([]bool, n), words: make([]int32, n), prior: d.trueShares(noise),
		state: slices.Repeat([]pdfa.State{pdfa.NoState}, n), reds: []prefix{0}, work: pace.Work(n * (40 + symbols)),
	}
	g.state[0] = 0
	trust := (1 - noise) / noise * float64(max(d.answers-1, 1))
	for v, n := range slices.Backward(d.nodes) {
		if n.word != noWord {
			g.addLabels(prefix(v), d.sides[n.word], trust)
		}
		if v > 0 {
			g.children(n.parent)[n.symbol] = prefix(v)
			g.words[n.parent] += g.words[v]
		}
	}
	return g
}

// trueShares estimates how common each answer was before the noise, which evens them out.
func (d *Data) trueShares(noise float64) []float32 {
	shares, sum := make([]float32, d.answers), float32(0)
	for _, e := range d.entries {
		shares[e.answer] += float32(e.weight) / float32(d.weight)
	}
	for a, seen := range shares {
		shares[a] = max(seen-float32(noise)/float32(max(d.answers-1, 1)), seen/4)
		sum += shares[a]
	}
	for a := range shares {
		shares[a] /= sum
	}
	return shares
}

// addLabels takes in the labels of a node's word. Each makes its answer so many times likelier than another.
func (g *merger) addLabels(v prefix, labels []side, trust float64) {
	const mostRepeats = 4 // further repeats of a label are not trusted more
	heaviest := 0.0
	for _, s := range labels {
		heaviest = max(heaviest, float64(g.entries[s.entry].weight)*g.unit)
	}
	for _, s := range labels {
		g.beliefs(v)[s.answer] *= float32(math.Pow(trust, float64(g.entries[s.entry].weight)*g.unit*min(1, mostRepeats/heaviest)))
	}
	g.labelled[v] = true
	g.words[v]++
	g.normalise(v)
}

func (g *merger) children(v prefix) []prefix { return g.child[int(v)*g.symbols:][:g.symbols] }
func (g *merger) beliefs(v prefix) []float32 { return g.belief[int(v)*g.answers:][:g.answers] }

// normalise scales a belief to a mean of 1. It rules nothing out, since earlier merges may be wrong.
func (g *merger) normalise(v prefix) {
	const floor = 1e-3
	mean := float32(0)
	for a, b := range g.beliefs(v) {
		mean += g.prior[a] * b
	}
	for a, b := range g.beliefs(v) {
		g.beliefs(v)[a] = max(b/mean, floor)
	}
}

// An edge is an index into child.
type edge int

// blues returns the edges from red nodes to others, those with most words first.
func (g *merger) blues() (edges []edge) {
	for _, red := range g.reds {
		for a, v := range g.children(red) {
			if v != noPrefix && g.state[v] == pdfa.NoState {
				edges = append(edges, edge(int(red)*g.symbols+a))
			}
		}
	}
	slices.SortStableFunc(edges, func(e, f edge) int { return int(g.words[g.child[f]] - g.words[g.child[e]]) })
	g.work += pace.Work(3*len(g.reds)*g.symbols + 100*len(edges))
	return edges
}

// A choice is the best target for an edge, and the log odds that it is right.
type choice struct {
	edge edge
	to   prefix // a red node to merge into, or the blue node itself to make it red
	odds float64
}

// weigh compares all targets of an edge. The novelty is the log prior of a new state against each old one.
func (g *merger) weigh(e edge, novelty float64) choice {
	c, top, others := choice{edge: e, to: g.child[e]}, novelty, 0.0 // others is relative to top
	for _, red := range g.reds {
		if score := g.score(e, red); score > top {
			c.to, top, others = red, score, (others+1)*math.Exp(top-score)
		} else {
			others += math.Exp(score - top)
		}
	}
	c.odds = min(-math.Log(others), 2*certain)
	return c
}

// score runs the words below an edge from a red node, and returns the log of how
// much likelier their labels are there than by chance.
func (g *merger) score(e edge, red prefix) float64 {
	blue, ratio, i := g.child[e], 1.0, 0
	g.child[e], g.queue = red, append(g.queue[:0], [2]prefix{red, blue})
	for ; i < len(g.queue) && ratio > hopeless && ratio < math.MaxFloat32; i++ {
		at, from := g.queue[i][0], g.queue[i][1]
		if g.labelled[at] && g.labelled[from] {
			agreement, theirs := float32(0), g.beliefs(from)
			for a, b := range g.beliefs(at) {
				agreement += g.prior[a] * b * theirs[a]
			}
			ratio *= float64(agreement)
		}
		ours := g.children(at)
		for a, v := range g.children(from) {
			if v != noPrefix && ours[a] != noPrefix {
				g.queue = append(g.queue, [2]prefix{ours[a], v})
			}
		}
	}
	g.child[e] = blue
	g.work += pace.Work(60 + i*(12+g.symbols+g.answers))
	return math.Log(ratio)
}

func (g *merger) apply(c choice) {
	blue := g.child[c.edge]
	if c.to == blue {
		g.state[blue], g.reds = pdfa.State(len(g.reds)), append(g.reds, blue)
		return
	}
	g.child[c.edge], g.queue = c.to, append(g.queue[:0], [2]prefix{c.to, blue})
	for i := 0; i < len(g.queue); i++ {
		into, from := g.queue[i][0], g.queue[i][1]
		g.words[into] += g.words[from]
		if g.labelled[from] {
			for a, b := range g.beliefs(from) {
				g.beliefs(into)[a] *= b
			}
			g.labelled[into] = true
			g.normalise(into)
		}
		ours := g.children(into)
		for a, v := range g.children(from) {
			if v != noPrefix && ours[a] != noPrefix {
				g.queue = append(g.queue, [2]prefix{ours[a], v})
			} else if v != noPrefix {
				ours[a] = v
			}
		}
	}
	g.work += pace.Work(len(g.queue) * (20 + g.symbols + 2*g.answers))
}

// table returns the transitions once no blue node is left. Those that no word takes are loops.
func (g *merger) table() Table {
	t := Table{}.Padded(len(g.reds), g.symbols)
	for q, red := range g.reds {
		for a, v := range g.children(red) {
			if v != noPrefix {
				t[q][a] = g.state[v]
			}
		}
	}
	return t
}
