package question

import "github.com/mcpdfa/mcpdfa/pdfa"

// The effort for a committee. Larger numbers make each question slower than a few milliseconds.
// Smaller ones make the votes coarse, and leave more to the exact search for an alternative.
const (
	members        = 96 // PDFAs, the hypothesis included
	committeeDives = 24 // the budget for drawing them all, in units of diveWork
	maxExtras      = 8  // the most states that a member has beyond those of the hypothesis
	mutationTries  = 64 // for each member; late in an interview, few mutations fit the sample
)

// After each draw, the builder's randomness is multiplied by one of these. It rises slowly and falls fast,
// so that about four draws in five succeed. With more randomness most draws fail; with less they all resemble the hypothesis.
const (
	afterSuccess = 1.2
	afterFailure = 0.5
)

const (
	sinkOdds   = 3 // one mutation in so many adds a state that is never left, since a task may have a hidden trap
	orderPairs = 6 // for each state, the most random pairs that are added to a member's order
)

// drawLimit returns the most states that a member of the committee may have.
func (d *builder) drawLimit() int { return min(d.k, d.hypothesis.States()+maxExtras) }

// spareStates returns how many states a drawn PDFA may have beyond those of the hypothesis.
func (d *builder) spareStates() int { return d.drawLimit() - d.hypothesis.States() }

// committee returns the hypothesis, followed by random PDFAs that agree with the sample.
// The more often a draw fails, the closer the next one keeps to the hypothesis.
func (d *builder) committee(b *basis) []*pdfa.PDFA {
	start := d.mark()
	k := d.k
	d.k = d.drawLimit()
	d.randomness = 1
	end := d.work + committeeDives*d.diveWork()
	drawn := []*pdfa.PDFA{d.hypothesis}
	for len(drawn) < members && d.work < end && !d.stopped() {
		d.mutate(b)
		if found, _ := d.attempt(d.diveWork(), d.diveAgain); found {
			d.fill()
			drawn = append(drawn, d.model())
			d.randomness = min(1, afterSuccess*d.randomness)
		} else {
			d.randomness *= afterFailure
		}
		d.undo(start)
	}
	d.k = k
	d.randomness = 0
	return drawn
}

// mutate starts a draw with a deliberate change, since a dive with little
// randomness would mostly give the hypothesis again.
func (d *builder) mutate(b *basis) {
	if len(b.ambiguous) > 0 && d.rng.IntN(2) == 0 {
		t := b.ambiguous[d.rng.IntN(len(b.ambiguous))]
		d.connect(t.Transition, t.targets[d.rng.IntN(len(t.targets))])
		return
	}
	if d.rng.Float64() <= d.randomness {
		return
	}
	if d.rng.IntN(sinkOdds) > 0 || d.size == d.k || !d.retry(d.addSink) {
		d.retry(d.addWrongPath)
	}
}

// retry makes a random change, and takes it back and tries again until one fits the sample.
func (d *builder) retry(change func(from pdfa.Transition) bool) bool {
	start := d.mark()
	for range mutationTries {
		if change(pdfa.Transition{From: d.anyState(), On: d.anySymbol()}) {
			return true
		}
		d.undo(start)
	}
	return false
}

// addSink leads a transition to a new state that is never left.
func (d *builder) addSink(t pdfa.Transition) bool {
	sink := d.newState()
	if !d.open(t) || !d.connect(t, sink) {
		return false
	}
	for a := range pdfa.Symbol(d.symbols) {
		if !d.connect(pdfa.Transition{From: sink, On: a}, sink) {
			return false
		}
	}
	return true
}

// addWrongPath adds a random path of new states that ends in a state of the wrong image.
func (d *builder) addWrongPath(t pdfa.Transition) bool {
	for range d.rng.IntN(min(d.k-d.size, maxExtras) + 1) {
		q := d.newState()
		if d.open(t) && d.connect(t, q) {
			t = pdfa.Transition{From: q, On: d.anySymbol()}
		}
	}
	to := d.anyState()
	return d.open(t) && d.image[to] != d.expected(t) && d.connect(t, to)
}

// fill gives random targets to the transitions that no word takes, and adds some random pairs to the order.
func (d *builder) fill() {
	for t := range d.transitions(0) {
		if d.open(t) {
			d.connect(t, pdfa.State(min(d.rng.IntN(d.k), d.size)))
		}
	}
	for range d.rng.IntN(orderPairs*d.size + 1) {
		before := d.mark()
		if !d.relate(d.anyState(), pdfa.Relation(d.rng.IntN(int(pdfa.Incomparable))), d.anyState()) {
			d.undo(before)
		}
	}
}
