package preorder

import (
	"math/rand/v2"
	"testing"

	"github.com/mcpdfa/mcpdfa/pdfa"
)

type comparison struct {
	u, v     pdfa.State
	relation pdfa.Relation
}

// closure returns what the comparisons force by Warshall's algorithm, and whether they all hold in that.
func closure(n int, comparisons []comparison) (atLeast [][]bool, consistent bool) {
	for x := range n {
		atLeast = append(atLeast, make([]bool, n))
		atLeast[x][x] = true
	}
	for _, c := range comparisons {
		atLeast[c.u][c.v] = atLeast[c.u][c.v] || c.relation == pdfa.Better || c.relation == pdfa.Indifferent
		atLeast[c.v][c.u] = atLeast[c.v][c.u] || c.relation == pdfa.Worse || c.relation == pdfa.Indifferent
	}
	for via := range n {
		for x := range n {
			for y := 0; y < n && atLeast[x][via]; y++ {
				atLeast[x][y] = atLeast[x][y] || atLeast[via][y]
			}
		}
	}
	for _, c := range comparisons {
		if Relation(atLeast[c.u][c.v], atLeast[c.v][c.u]) != c.relation {
			return atLeast, false
		}
	}
	return atLeast, true
}

// The preorder starts just below 64 items, so that it grows and shrinks across the end of a word.
func TestAddGrowAndUndoAgainstTheClosure(t *testing.T) {
	type point struct {
		mark               Mark
		items, comparisons int
	}
	rng, n := rand.New(rand.NewPCG(1, 1)), 61
	p := New[pdfa.State](0)
	for range n {
		p.Grow()
	}
	points := []point{{p.Mark(), n, 0}}
	var kept []comparison
	late := func() pdfa.State { return pdfa.State(n - 1 - rng.IntN(8)) }
	for step := range 2000 {
		switch rng.IntN(12) {
		case 0, 1:
			points = append(points, point{p.Mark(), n, len(kept)})
			p.Grow()
			n++
		case 2:
			points = points[:1+rng.IntN(len(points))]
			last := points[len(points)-1]
			p.Undo(last.mark)
			n, kept = last.items, kept[:last.comparisons]
		default:
			c := comparison{late(), late(), pdfa.Relation(rng.IntN(Relations))}
			_, want := closure(n, append(kept, c))
			if p.Add(c.u, c.relation, c.v) != want {
				t.Fatalf("step %d: %v is accepted: %t", step, c, !want)
			}
			if want {
				kept = append(kept, c)
			}
		}
		want, _ := closure(n, kept)
		for x := range pdfa.State(n * n) {
			if u, v := x/pdfa.State(n), x%pdfa.State(n); p.AtLeast(u, v) != want[u][v] {
				t.Fatalf("step %d: %d is at least as good as %d: %t", step, u, v, !want[u][v])
			}
		}
	}
}
