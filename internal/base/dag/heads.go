package dag

import "slices"

// A Head is the start of a path, as the labels of its edges, and the length of the whole path.
type Head[L ~int32] struct {
	Labels []L // nil if there is no path
	Length int
}

// Heads returns at most so many labels of the least shortest path from the root to each vertex of a
// table, in which edge a of vertex v leads to next[v][a]. The table may have cycles.
// The whole paths could take memory that is quadratic in the number of vertices.
func Heads[L, V ~int32](next [][]V, root V, most int) []Head[L] {
	heads := make([]Head[L], len(next))
	heads[root].Labels = []L{}
	for queue := []V{root}; len(queue) > 0; queue = queue[1:] {
		from := heads[queue[0]]
		for label, v := range next[queue[0]] {
			if heads[v].Labels != nil {
				continue
			}
			heads[v] = Head[L]{from.Labels, from.Length + 1}
			if from.Length < most {
				heads[v].Labels = append(slices.Clip(from.Labels), L(label))
			}
			queue = append(queue, v)
		}
	}
	return heads
}
