package question

import (
	"slices"

	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// A position is where a word ends in a draft: in a state, or else at a waiting node.
type position struct {
	state pdfa.State
	node  sample.Node
}

func (d *draft) signatureAt(p position) signature {
	if p.node != none {
		return d.nodes[p.node].signature
	}
	return d.states[p.state].signature
}

// step returns where a symbol leads from a position, if that is known.
func (d *draft) step(p position, a pdfa.Symbol) (position, bool) {
	if p.node != none {
		v := d.child(p.node, a)
		return position{node: v}, v != none
	}
	from := d.states[p.state]
	if from.next[a] != pdfa.NoState {
		return position{state: from.next[a]}, true
	}
	return position{node: from.waiting[a]}, from.waiting[a] != none
}

const (
	maxSeparators = 4    // with several, the vote can pick one that also tells other states apart; more only slow it
	maxVisits     = 5000 // pairs of positions; without a limit, two long words that run alike would take quadratic time
)

// separators returns the shortest few suffixes after which the sample shows two states to differ. It searches breadth first.
func (d *draft) separators(p, q pdfa.State) (suffixes []pdfa.Word) {
	type visit struct {
		at     [2]position
		suffix pdfa.Word
	}
	seen := map[[2]position]bool{}
	queue := []visit{{[2]position{{state: p}, {state: q}}, pdfa.Word{}}}
	for len(queue) > 0 && len(suffixes) < maxSeparators {
		v := queue[0]
		queue = queue[1:]
		d.work += visitWork
		d.spend(copyWork, d.symbols)
		if d.signatureAt(v.at[0]).conflicts(d.signatureAt(v.at[1])) {
			suffixes = append(suffixes, v.suffix)
		}
		for a := range pdfa.Symbol(d.symbols) {
			left, leftKnown := d.step(v.at[0], a)
			right, rightKnown := d.step(v.at[1], a)
			if !leftKnown || !rightKnown || left == right {
				continue
			}
			if to := [2]position{left, right}; !seen[to] && len(seen) < maxVisits {
				seen[to] = true
				queue = append(queue, visit{to, append(slices.Clip(v.suffix), a)})
			}
		}
	}
	return suffixes
}
