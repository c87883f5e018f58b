package question

import (
	"math"

	"github.com/mcpdfa/mcpdfa/pdfa"
)

// A draft is complete when every word of the sample ends in a state. Completing one is a
// constraint problem whose variables are the pending transitions. A dive assigns them
// greedily, which mostly succeeds. If it does not, a backtracking search settles the matter.

// solve completes the draft. If it reports false and was not stopped, there is no
// completion. It may then leave changes, which the caller must undo.
func (d *builder) solve() bool {
	if !d.propagate() {
		return false
	}
	before := d.mark()
	if _, ok := d.dive(); ok {
		return true
	}
	d.undo(before)
	return d.backtrack()
}

// backtrack is the exhaustive part of solve: a depth-first search with forward checking.
func (d *builder) backtrack() bool {
	branch, targets, found := d.mostConstrained()
	if !found {
		return true
	}
	before := d.mark()
	for to := pdfa.State(0); targets > 0 && to < d.choices() && !d.stopped(); to++ {
		if d.connect(branch, to) && d.backtrack() {
			return true
		}
		d.undo(before)
	}
	return false
}

// mostConstrained returns the pending transition that has the fewest possible targets for
// the evidence that waits at it, and their number. It excludes the targets that it finds not to fit.
//
// Long words count as much as short ones. In an interview it is often a long word that rules a
// PDFA out, and a search that prefers short ones takes a hundred times as long.
func (d *builder) mostConstrained() (best pdfa.Transition, bestTargets int, found bool) {
	least := math.Inf(1)
	for t := range d.transitions(0) {
		if !d.pending(t) {
			continue
		}
		evidence := float64(d.evidenceAt(t))
		targets := int(d.choices()) - d.size // a new state always fits
		for q := pdfa.State(0); int(q) < d.size && float64(targets)/evidence < least; q++ {
			switch {
			case d.excludes(t, q):
			case d.fits(t, q):
				targets++
			default:
				d.exclude(t, q)
			}
		}
		if targets == 0 {
			return t, 0, true
		}
		if cost := float64(targets) / evidence; cost < least {
			best, bestTargets, least, found = t, targets, cost, true
		}
	}
	return best, bestTargets, found
}

// diveAgain completes the draft by repeated dives, or else changes nothing and reports false. When
// a dive gets stuck, it tries each target of the transition at fault, and dives again from there.
// So its result is as random as a dive, whereas backtrack would always give the same one.
func (d *builder) diveAgain() bool {
	before := d.mark()
	stuck, ok := d.dive()
	if ok {
		return true
	}
	d.undo(before)
	for to := pdfa.State(0); to < d.choices() && !d.stopped(); to++ {
		if d.connect(stuck, to) && d.propagate() && d.diveAgain() {
			return true
		}
		d.undo(before)
	}
	return false
}

// dive completes the draft greedily, without backtracking. If it gets stuck at a transition, it returns that.
// If the transition starts at a state that the dive has added, it returns the older transition that led there.
func (d *builder) dive() (stuck pdfa.Transition, ok bool) {
	firstNew := d.newState()
	for moved := true; moved; {
		moved = false
		for t := range d.transitions(0) {
			if !d.pending(t) {
				continue
			}
			if d.stopped() || !d.advance(t) {
				for t.From >= firstNew {
					t = d.origin[t.From]
				}
				return t, false
			}
			moved = true
		}
	}
	return stuck, true
}

// advance connects a transition as the hypothesis would. If that does not fit, it tries the present states in
// random order, and a new state last. With the probability d.randomness it tries all targets in random order at once.
func (d *builder) advance(t pdfa.Transition) bool {
	d.work += connectWork
	d.spend(scanWork, d.size)
	random := d.randomness > 0 && d.rng.Float64() < d.randomness
	if !random && d.follow(t) {
		return true
	}
	d.targets = d.targets[:0]
	for q := range d.choices() {
		d.targets = append(d.targets, q)
	}
	shuffled := d.size
	if random {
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

// follow connects a transition to a state that has the expected image, or to a new state if none has it.
// It tries a loop first, because most transitions of a task are loops.
func (d *builder) follow(t pdfa.Transition) bool {
	expected := d.expected(t)
	exists := d.image[t.From] == expected
	if exists && d.connect(t, t.From) {
		return true
	}
	for q := range d.newState() {
		if q == t.From || d.image[q] != expected {
			continue
		}
		if d.connect(t, q) {
			return true
		}
		exists = true
	}
	return !exists && d.size < d.k && d.connect(t, d.newState())
}

// propagate connects the transitions that have only one target left. It reports
// false if one has none, or if it was stopped.
func (d *builder) propagate() bool {
	for moved := true; moved; {
		moved = false
		for t := range d.transitions(0) {
			if !d.pending(t) {
				continue
			}
			only := pdfa.NoState
			fits := 0
			for to := d.choices() - 1; to >= 0 && fits < 2; to-- {
				if d.fits(t, to) {
					only = to
					fits++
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
