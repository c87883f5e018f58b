package question

import (
	"cmp"
	"errors"
	"slices"

	"github.com/mcpdfa/mcpdfa/pdfa"
)

// A basis is states that every consistent PDFA has, and where their transitions may lead.
type basis struct {
	access  []pdfa.Word // by state
	seeming pdfa.PDFA   // has only transitions, each to the first state that it fits
	doubts  []doubt
}

// A doubt is a transition that fits several states of the basis.
type doubt struct {
	pdfa.Transition
	targets []pdfa.State
}

func (b *basis) word(t pdfa.Transition) pdfa.Word { return append(slices.Clip(b.access[t.From]), t.On) }

// errLostGuide keeps a bug from passing for a proof: the guide always completes what is forced.
var errLostGuide = errors.New("internal error: the known PDFA does not fit the sample")

// basis adds to the draft what is forced, and describes it. If it returns nil, d.err says why.
func (d *drafter) basis() *basis {
	if d.grow(); !d.propagate() {
		d.err = cmp.Or(d.err, errLostGuide)
		return nil
	}
	b := &basis{access: []pdfa.Word{{}}, seeming: pdfa.PDFA{Next: make([][]pdfa.State, d.size)}}
	for _, t := range d.origin[1:d.size] {
		b.access = append(b.access, b.word(t))
	}
	for t := range d.transitions(0) {
		if d.stopped() {
			return nil
		}
		targets := []pdfa.State{d.target(t)}
		if targets[0] == pdfa.NoState {
			targets = d.fitting(t, maxTargets) // there is one, or propagate would have added a state
		}
		if b.seeming.Next[t.From] = append(b.seeming.Next[t.From], targets[0]); len(targets) > 1 {
			b.doubts = append(b.doubts, doubt{t, targets})
		}
	}
	return b
}

// fitting returns the first states, up to a limit, to which an open transition can lead.
func (d *drafter) fitting(t pdfa.Transition, limit int) (targets []pdfa.State) {
	for q := pdfa.State(0); int(q) < d.size && len(targets) < limit; q++ {
		if d.fits(t, q) {
			targets = append(targets, q)
		}
	}
	return targets
}

// grow adds a state for each transition that fits none. It takes the one with
// most words first, so that a state keeps its word from one question to the next
// and the answers about its transitions stay useful.
func (d *drafter) grow() {
	for d.size < d.k {
		best, most := pdfa.Transition{}, int32(-1)
		for t := range d.transitions(0) {
			weight := d.nodes[d.states[t.From].waiting[t.On]].weight
			if d.pending(t) && weight > most && !d.stopped() && d.fitting(t, 1) == nil {
				best, most = t, weight
			}
		}
		if most < 0 || !d.connect(best, pdfa.State(d.size)) {
			return
		}
	}
}
