package dag

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// longestPaths returns the most edges on a path from v to each vertex, 0 for none.
func longestPaths(hidden []int32, edges []Edge[int32], v int32) []int {
	length := make([]int, len(hidden))
	for _, e := range edges { // listed in the hidden topological order
		if e[0] == v || length[e[0]] > 0 {
			length[e[1]] = max(length[e[1]], length[e[0]]+1)
		}
	}
	return length
}

func TestAgainstLongestPaths(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, n := range []int{1, 2, 9, 70, blockSize, 2*blockSize + 7} {
		hidden := make([]int32, n)
		for i, v := range rng.Perm(n) {
			hidden[i] = int32(v)
		}
		var edges, pairs []Edge[int32]
		for i := range n - 1 {
			for range 3 {
				edges = append(edges, Edge[int32]{hidden[i], hidden[i+1+rng.IntN(n-i-1)]})
				pairs = append(pairs, Edge[int32]{rng.Int32N(int32(n)), rng.Int32N(int32(n))})
			}
		}
		g, ok := New(n, edges)
		if !ok {
			t.Fatalf("n=%d: acyclic graph refused", n)
		}
		longest, height := make([][]int, n), 0
		for v := range longest {
			longest[v] = longestPaths(hidden, edges, int32(v))
			height = max(height, slices.Max(longest[v])+1)
		}
		for i, got := range g.Reaches(pairs) {
			if want := longest[pairs[i][0]][pairs[i][1]] > 0; got != want {
				t.Errorf("n=%d: Reaches(%v) = %v", n, pairs[i], got)
			}
		}
		want := slices.DeleteFunc(Distinct(edges), func(e Edge[int32]) bool { return longest[e[0]][e[1]] > 1 })
		if !slices.Equal(g.Covers(), want) || g.Height() != height {
			t.Errorf("n=%d: wrong covers, or height %d for %d", n, g.Height(), height)
		}
	}
}

func TestCycles(t *testing.T) {
	for _, edges := range [][]Edge[int32]{{{0, 0}}, {{0, 1}, {1, 2}, {2, 1}}} {
		if _, ok := New(3, edges); ok {
			t.Errorf("%v accepted", edges)
		}
	}
}
