package question

import (
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// A spot is where a word ends in a draft: in a state, or else at a waiting node.
type spot struct {
	state pdfa.State
	node  sample.Node
}

func (d *draft) bearingAt(s spot) bearing {
	if s.node != none {
		return d.nodes[s.node].bearing
	}
	return d.states[s.state].bearing
}

// step returns where a symbol leads from a spot, if that is known.
func (d *draft) step(s spot, a pdfa.Symbol) (spot, bool) {
	if s.node != none {
		v := d.child(s.node, a)
		return spot{node: v}, v != none
	}
	from := d.states[s.state]
	if from.next[a] != pdfa.NoState {
		return spot{state: from.next[a]}, true
	}
	return spot{node: from.waiting[a]}, from.waiting[a] != none
}

const (
	maxSeparators = 4
	maxVisits     = 5000 // or two long words that run alike would take quadratic time
)

// separators returns the shortest few suffixes that the sample shows to tell two states apart.
func (d *draft) separators(p, q pdfa.State) (suffixes []pdfa.Word) {
	type visit struct {
		spots  [2]spot
		suffix pdfa.Word
	}
	seen := map[[2]spot]bool{}
	for queue := []visit{{[2]spot{{state: p}, {state: q}}, pdfa.Word{}}}; len(queue) > 0 && len(suffixes) < maxSeparators; queue = queue[1:] {
		v := queue[0]
		d.work += pace.Work(100 + 10*d.symbols)
		if d.bearingAt(v.spots[0]).clashes(d.bearingAt(v.spots[1])) {
			suffixes = append(suffixes, v.suffix)
		}
		for a := range pdfa.Symbol(d.symbols) {
			left, known := d.step(v.spots[0], a)
			right, too := d.step(v.spots[1], a)
			if to := [2]spot{left, right}; known && too && left != right && !seen[to] && len(seen) < maxVisits {
				seen[to], queue = true, append(queue, visit{to, append(slices.Clip(v.suffix), a)})
			}
		}
	}
	return suffixes
}
