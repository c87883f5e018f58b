package merge

import (
	"context"
)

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
	path   []*trace // where it is: path[i] has length i
	places []place  // places[i] is the end of path[i]
	moves  []move
}

func (s *Searcher) newCursor(ctx context.Context, k int) *cursor {
	w := s.newWalker(ctx, k)
	return &cursor{walker: w, path: []*trace{{}}, places: []place{w.here()}}
}

// goTo moves to the end of a path, and reports whether its moves are possible.
func (c *cursor) goTo(t *trace) bool {
	if t.length < len(c.path) && c.path[t.length] == t {
		c.path, c.places = c.path[:t.length+1], c.places[:t.length+1]
		c.back(c.places[t.length])
		return true
	}
	if !c.goTo(t.before) || !c.play(t.move) {
		return false
	}
	c.path, c.places = append(c.path, t), append(c.places, c.here())
	return true
}

// options is branch for the present place. The moves are valid until the next call.
func (c *cursor) options() (moves []move, open bool) {
	c.moves, open = c.branch(c.moves[:0])
	c.places[len(c.places)-1] = c.here() // keeps what branch has learnt for the paths below
	return c.moves, open
}
