package question

import "github.com/mcpdfa/mcpdfa/pdfa"

// The effort that goes into a committee.
const (
	members        = 96
	committeeDives = 40
	maxExtras      = 8  // states that a drawn PDFA has beyond those that it starts from
	strayTries     = 64 // for one member
)

func (d *drafter) drawLimit() int { return min(d.k, d.guide.States()+maxExtras) }

// committee returns the guide, and PDFAs that differ from it as far as the sample
// lets them: the more often a draw fails, the closer the next keeps to the guide.
func (d *drafter) committee(b *basis) []*pdfa.PDFA {
	start, k, end := d.mark(), d.k, d.work+committeeDives*d.diveWork()
	drawn := []*pdfa.PDFA{d.guide}
	for d.k, d.whim = d.drawLimit(), 1; len(drawn) < members && d.work < end && !d.stopped(); d.undo(start) {
		// Few whims would give mostly the guide again, so a draw starts with a deliberate change.
		if len(b.doubts) > 0 && d.rng.IntN(2) == 0 {
			doubt := b.doubts[d.rng.IntN(len(b.doubts))]
			d.connect(doubt.Transition, doubt.targets[d.rng.IntN(len(doubt.targets))])
		} else if d.rng.Float64() > d.whim {
			d.stray()
		}
		if found, _ := d.attempt(d.diveWork(), d.complete); found {
			d.fill()
			drawn, d.whim = append(drawn, d.model()), min(1, 1.2*d.whim)
		} else {
			d.whim /= 2
		}
	}
	d.k, d.whim = k, 0
	return drawn
}

// stray tries to add a random path of new states that ends in a state of the wrong role.
func (d *drafter) stray() {
	start := d.mark()
	for range strayTries {
		t := pdfa.Transition{From: d.anyState(), On: d.anySymbol()}
		for range d.rng.IntN(min(d.k-d.size, maxExtras) + 1) {
			if q := pdfa.State(d.size); d.target(t) == pdfa.NoState && d.connect(t, q) {
				t = pdfa.Transition{From: q, On: d.anySymbol()}
			}
		}
		if to := d.anyState(); d.target(t) == pdfa.NoState && d.role[to] != d.expected(t) && d.connect(t, to) {
			return
		}
		d.undo(start)
	}
}

// fill settles at random the transitions that a complete draft leaves open, and some of the order.
func (d *drafter) fill() {
	for t := range d.transitions(0) {
		if d.target(t) == pdfa.NoState {
			d.connect(t, pdfa.State(min(d.rng.IntN(d.k), d.size)))
		}
	}
	for range d.rng.IntN(6*d.size + 1) {
		if before := d.mark(); !d.relate(d.anyState(), pdfa.Relation(d.rng.IntN(3)), d.anyState()) {
			d.undo(before)
		}
	}
}
