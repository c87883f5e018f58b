package question

import (
	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// complete leads every word to a state, or else changes nothing and reports false.
// Unless it was stopped, that proves that the draft has no completion.
//
// It branches only on transitions at which a dive got stuck. So it does not
// repeat a refutation for each of the many choices that have no part in it.
func (d *drafter) complete() bool {
	before := d.mark()
	stuck, ok := d.dive()
	if ok {
		return true
	}
	d.undo(before)
	for to := range d.choices() {
		if d.stopped() {
			break
		}
		if d.connect(stuck, to) {
			if d.propagate() && d.complete() {
				return true
			}
			d.undo(before)
		}
	}
	return false
}

// dive completes the draft without backtracking. If it gets stuck, it returns a
// transition that was open before: that one, or the one by which it was reached.
func (d *drafter) dive() (stuck pdfa.Transition, ok bool) {
	size := pdfa.State(d.size)
	for moved := true; moved; {
		moved = false
		for t := range d.transitions(0) {
			if !d.pending(t) {
				continue
			}
			if moved = true; d.stopped() || !d.advance(t) {
				for t.From >= size {
					t = d.origin[t.From]
				}
				return t, false
			}
		}
	}
	return stuck, true
}

// advance connects a transition as the guide would if it can, and else anyhow.
// Unless on a whim, a new state is the last resort.
func (d *drafter) advance(t pdfa.Transition) bool {
	d.work += pace.Work(20 + 2*d.size)
	whimsical := d.whim > 0 && d.rng.Float64() < d.whim
	if !whimsical && d.follow(t) {
		return true
	}
	d.targets = d.targets[:0]
	for q := range d.choices() {
		d.targets = append(d.targets, q)
	}
	shuffled := d.size
	if whimsical {
		shuffled = len(d.targets)
	}
	d.rng.Shuffle(shuffled, func(i, j int) { d.targets[i], d.targets[j] = d.targets[j], d.targets[i] })
	for _, to := range d.targets {
		if d.connect(t, to) {
			return true
		}
	}
	return false
}

// follow connects a transition to a state of the expected role, a new one if none has it.
func (d *drafter) follow(t pdfa.Transition) bool {
	role, cast := d.expected(t), false
	for q, r := range d.role[:d.size] {
		if r == role {
			if cast = true; d.connect(t, pdfa.State(q)) {
				return true
			}
		}
	}
	return !cast && d.size < d.k && d.connect(t, pdfa.State(d.size))
}

// propagate connects the transitions that have only one target left. It reports
// false if one has none, or if it was stopped.
func (d *drafter) propagate() bool {
	for moved := true; moved; {
		moved = false
		for t := range d.transitions(0) {
			if !d.pending(t) {
				continue
			}
			only, fits := pdfa.NoState, 0
			for to := d.choices() - 1; to >= 0 && fits < 2; to-- {
				if d.fits(t, to) {
					only, fits = to, fits+1
				}
			}
			if fits == 0 || d.stopped() {
				return false
			}
			if fits == 1 {
				moved = d.connect(t, only)
			}
		}
	}
	return true
}
