package merge

import "context"

// A trace is a path of moves, linked from its end so that paths share their starts.
type trace struct {
	move
	before *trace
	length int
}

func (t *trace) then(m move) *trace { return &trace{m, t, t.length + 1} }

func (t *trace) moves() []move {
	moves := make([]move, t.length)
	for ; t.length > 0; t = t.before {
		moves[t.length-1] = t.move
	}
	return moves
}

// A cursor is a walker that jumps between paths, undoing and redoing only where they differ.
type cursor struct {
	*walker
	path []*trace // where it is: path[i] has length i
}

func (s *Searcher) newCursor(ctx context.Context, k int, heuristic bool) *cursor {
	return &cursor{walker: s.newWalker(ctx, k, heuristic), path: []*trace{{}}}
}

// goTo moves to the end of a path, and reports whether its moves are possible.
func (c *cursor) goTo(t *trace) bool {
	if t.length < len(c.path) && c.path[t.length] == t {
		c.path = c.path[:t.length+1]
		c.Back(t.length)
		return true
	}
	if !c.goTo(t.before) || !c.Play(t.move) {
		return false
	}
	c.path = append(c.path, t)
	return true
}
