package generate

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/dag"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

func (o Options) forced() bool { return o.Forced || o.BradleyTerry > 0 }

func (g *generator) compare(ctx context.Context) {
	n := len(g.ranks)
	drawnBy := make([][]sample.WordID, n) // ascending and distinct
	for w := range sample.WordID(n) {
		for drawn := 0; drawn < g.Comparisons && len(drawnBy[w]) < n-1 && ctx.Err() == nil; {
			partner := sample.WordID(g.rng.IntN(n))
			if _, passed := slices.BinarySearch(drawnBy[w], partner); passed || partner == w {
				continue
			}
			if by := drawnBy[partner]; len(by) == 0 || by[len(by)-1] != w {
				drawnBy[partner] = append(by, w)
			}
			drawn++
			g.answer(w, partner)
		}
	}
}

func (g *generator) answer(u, v sample.WordID) {
	relation := g.order.Relate(g.ranks[u], g.ranks[v])
	if g.forced() {
		relation = g.choose(g.ranks[u], g.ranks[v])
	}
	switch {
	case relation == pdfa.Worse:
		g.builder.Compare(v, pdfa.Better, u, 0)
	case relation == pdfa.Better || !g.StrictOnly:
		g.builder.Compare(u, relation, v, 0)
	}
}

// choose returns the answer of someone who may say only Better or Worse.
func (g *generator) choose(a, b pdfa.Rank) pdfa.Relation {
	chance := 0.5 // that a is chosen
	switch {
	case !g.ordered(a, b):
	case g.BradleyTerry > 0:
		lead := g.BradleyTerry * float64(g.levels[a]-g.levels[b])
		chance = 1 / (1 + math.Exp(-lead))
	default:
		return g.order.Relate(a, b)
	}
	if g.rng.Float64() < chance {
		return pdfa.Better
	}
	return pdfa.Worse
}

func (g *generator) ordered(a, b pdfa.Rank) bool {
	relation := g.order.Relate(a, b)
	return relation == pdfa.Better || relation == pdfa.Worse
}

// levels returns for each rank the length of the longest chain below it.
func levels(m *pdfa.PDFA) []int {
	graph, _ := dag.New(m.Ranks, m.Better)
	level := make([]int, m.Ranks)
	for _, r := range slices.Backward(graph.Order()) {
		for _, pair := range graph.From(r) {
			level[r] = max(level[r], level[pair[1]]+1)
		}
	}
	return level
}

func (g *generator) addNoise(s *sample.Sample) error {
	if g.Noise == 0 {
		return nil
	}
	answers := g.rng.Perm(s.Len())
	if g.forced() { // a coin's toss cannot be wrong
		answers = slices.DeleteFunc(answers, func(i int) bool {
			left, right := s.Sides(i) // every word is in a forced choice, so the words have kept their numbers
			return !g.ordered(g.ranks[left], g.ranks[right])
		})
	}
	if g.Noise >= 1 {
		if g.Noise > float64(len(answers)) {
			return fmt.Errorf("%.0f answers cannot be wrong: the sample has only %d that could be", g.Noise, len(answers))
		}
		answers = answers[:int(g.Noise)]
	}
	relations := int(pdfa.Incomparable) + 1                       // a wrong answer is one of the relations below this number
	if g.drawsRuns() && slices.Max(g.levels) == g.model.Ranks-1 { // under a total order nobody would answer Incomparable
		relations--
	}
	for _, i := range answers {
		if g.Noise >= 1 || g.rng.Float64() < g.Noise {
			g.falsify(s, i, relations)
		}
	}
	return nil
}

func (g *generator) falsify(s *sample.Sample, i, relations int) {
	if s.Labelled {
		s.Labels[i].Accepted = !s.Labels[i].Accepted
		return
	}
	c := &s.Comparisons[i]
	if g.StrictOnly || g.forced() {
		c.Left, c.Right = c.Right, c.Left
		return
	}
	shift := 1 + g.rng.IntN(relations-1)
	c.Relation = pdfa.Relation((int(c.Relation) + shift) % relations)
}
