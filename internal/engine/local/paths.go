package local

import (
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// A transition is a state times the number of symbols, plus a symbol.
type transition int32

// A shift says that a word has come to end in another state.
type shift struct {
	word     sample.WordID
	from, to pdfa.State
}

// paths keep the state of every prefix up to date as transitions change. This is incremental evaluation: a change
// is followed only from the prefixes that take the transition, and only until their states are the old ones again.
type paths struct {
	*Data
	symbols   int
	next      []pdfa.State // by transition
	nodes     []node       // a copy of the data's, with states
	users     [][]prefix   // by transition: the prefixes whose last step takes it
	positions []position   // by prefix: where it is among those

	// The change on trial.
	changed transition
	old     pdfa.State
	trail   []restated
	shifts  []shift
	swept   bool // every prefix has its new state

	path []transition // scratch space for pathOf
	work pace.Work
}

type position struct {
	transition transition
	index      int32
}

// A restated prefix has changed its state during the trial.
type restated struct {
	prefix prefix
	old    pdfa.State
}

func newPaths(d *Data, next []pdfa.State) *paths {
	t := &paths{
		Data: d, symbols: d.Symbols(), next: next, nodes: slices.Clone(d.nodes),
		users: make([][]prefix, len(next)), positions: make([]position, len(d.nodes)),
		work: pace.Work(4000 + 30*len(d.nodes) + 20*len(next)),
	}
	for v := prefix(1); int(v) < len(t.nodes); v++ {
		t.nodes[v].state = next[t.lastStep(v)]
		t.addUser(v)
	}
	return t
}

func (t *paths) from(q pdfa.State, a pdfa.Symbol) transition {
	return transition(int(q)*t.symbols + int(a))
}

func (t *paths) source(step transition) pdfa.State { return pdfa.State(int(step) / t.symbols) }

func (t *paths) lastStep(v prefix) transition {
	return t.from(t.nodes[t.nodes[v].parent].state, t.nodes[v].symbol)
}

func (t *paths) run(q pdfa.State, w pdfa.Word) pdfa.State {
	for _, a := range w {
		q = t.next[t.from(q, a)]
	}
	t.work += pace.Work(5 + 2*len(w))
	return q
}

func (t *paths) addUser(v prefix) {
	step := t.lastStep(v)
	t.positions[v] = position{step, int32(len(t.users[step]))}
	t.users[step] = append(t.users[step], v)
}

func (t *paths) removeUser(v prefix) {
	s := t.positions[v]
	users := t.users[s.transition]
	last := users[len(users)-1]
	users[s.index] = last
	t.positions[last].index = s.index
	t.users[s.transition] = users[:len(users)-1]
}

// redirect puts a change on trial, and returns the prefixes to follow it from.
// The trial ends with undo, or once all of them are followed with keep.
func (t *paths) redirect(step transition, to pdfa.State) []prefix {
	t.changed, t.old = step, t.next[step]
	t.next[step] = to
	t.trail, t.shifts, t.swept = t.trail[:0], t.shifts[:0], false
	t.work += 60
	return t.users[step]
}

// follow updates what lies below some prefixes, and returns the words that it has shifted.
func (t *paths) follow(starts []prefix) []shift {
	moved, shifted := len(t.trail), len(t.shifts)
	if !t.swept {
		t.descend(starts)
	}
	// Several starts along one long word each change the rest of it again, which would take
	// quadratic time. So once there are as many changes as prefixes, one sweep does them all.
	if !t.swept && len(t.trail) >= len(t.nodes) {
		t.swept = true
		t.descend([]prefix{0})
		t.work += pace.Work(2 * len(t.nodes))
	}
	t.work += pace.Work(8*len(starts) + 6*(len(t.trail)-moved))
	return t.shifts[shifted:]
}

// descend follows each start until its paths rejoin the old ones or, once swept is set, to their ends.
func (t *paths) descend(starts []prefix) {
	nodes, next, symbols, trail, shifts := t.nodes, t.next, pdfa.State(t.symbols), t.trail, t.shifts
	for _, start := range starts {
		for v, end := max(start, 1), nodes[start].end; v < end; v++ {
			n := &nodes[v]
			if q := next[nodes[n.parent].state*symbols+pdfa.State(n.symbol)]; q != n.state {
				trail = append(trail, restated{v, n.state})
				if n.word != noWord {
					shifts = append(shifts, shift{n.word, n.state, q})
				}
				n.state = q
			} else if !t.swept {
				v = n.end - 1
			}
		}
		if len(trail) >= len(nodes) {
			break
		}
	}
	t.trail, t.shifts = trail, shifts
}

func (t *paths) undo() {
	for i := len(t.trail) - 1; i >= 0; i-- {
		t.nodes[t.trail[i].prefix].state = t.trail[i].old
	}
	t.next[t.changed] = t.old
}

func (t *paths) keep() {
	for _, r := range t.trail {
		for v, end := r.prefix+1, t.nodes[r.prefix].end; v < end; v = t.nodes[v].end {
			t.removeUser(v)
			t.addUser(v)
		}
	}
	t.work += pace.Work(10 * len(t.trail))
}
