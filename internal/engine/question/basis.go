package question

import (
	"cmp"
	"errors"
	"slices"

	"github.com/mcpdfa/mcpdfa/pdfa"
)

// A basis is the states that every consistent PDFA has, since the sample tells them apart.
// It also says to which of them each of their transitions may lead.
type basis struct {
	access    []pdfa.Word // by state: a word that leads to it
	table     pdfa.PDFA   // only its Next is set, in which each transition leads to the first state that it fits
	ambiguous []ambiguity

	references []pdfa.Word // the words with which new words are compared
}

// An ambiguity is a transition that fits several states of the basis.
type ambiguity struct {
	pdfa.Transition
	targets []pdfa.State
}

// maxTargets is the most targets that an ambiguity lists. Each pair of them costs a search for separators,
// so more would be slow. With fewer, a new transition of a large automaton would need more questions.
const maxTargets = 16

func (b *basis) word(t pdfa.Transition) pdfa.Word { return append(slices.Clip(b.access[t.From]), t.On) }

// representative returns the access word of the state to which the table leads w.
func (b *basis) representative(w pdfa.Word) pdfa.Word { return b.access[b.table.Run(w)] }

// errInconsistent says that what the sample forces cannot be completed. The hypothesis is such a
// completion, so this is a bug. Without the error it would look like a proof that nothing is left to ask.
var errInconsistent = errors.New("internal error: the known PDFA does not fit the sample")

// basis adds to the draft the states and transitions that the sample forces, and describes them.
// If it returns nil, d.err says why.
func (d *builder) basis() *basis {
	d.promote()
	if !d.propagate() || !d.promoteBySearch() {
		d.err = cmp.Or(d.err, errInconsistent)
		return nil
	}
	b := &basis{access: []pdfa.Word{{}}, references: referenceWords(d.tree)}
	b.table.Next = make([][]pdfa.State, d.size)
	for _, t := range d.origin[1:d.size] {
		b.access = append(b.access, b.word(t))
	}
	for t := range d.transitions(0) {
		if d.stopped() {
			return nil
		}
		targets := []pdfa.State{d.target(t)}
		if d.open(t) {
			targets = d.fitting(t, maxTargets) // there is one, or propagate would have added a state
		}
		b.table.Next[t.From] = append(b.table.Next[t.From], targets[0])
		if len(targets) > 1 {
			b.ambiguous = append(b.ambiguous, ambiguity{t, targets})
		}
	}
	return b
}

// fitting returns the first states, up to a limit, to which an open transition can lead.
func (d *builder) fitting(t pdfa.Transition, limit int) (targets []pdfa.State) {
	for q := pdfa.State(0); int(q) < d.size && len(targets) < limit; q++ {
		if d.fits(t, q) {
			targets = append(targets, q)
		}
	}
	return targets
}

// promote adds a new state for each transition that fits none of the present ones. It takes the transition
// with the most prefixes first. So a state keeps its access word from one question to the next, and
// earlier answers about its transitions stay useful.
func (d *builder) promote() {
	for d.size < d.k {
		var best pdfa.Transition
		most := int32(-1)
		for t := range d.transitions(0) {
			weight := d.weight(t)
			if !d.pending(t) || weight <= most || d.stopped() {
				continue
			}
			if d.fitting(t, 1) == nil {
				best, most = t, weight
			}
		}
		if most < 0 || !d.connect(best, d.newState()) {
			return
		}
	}
}

// lacksStates reports whether the hypothesis has states that the basis has not.
func (d *builder) lacksStates(b *basis) bool { return d.hypothesis.States() > len(b.access) }

// misjudges reports whether the basis leads w to a state of another rank than the hypothesis gives w.
// A word of the sample that is misjudged is a counterexample to the basis.
func (d *builder) misjudges(b *basis, w pdfa.Word) bool {
	d.spend(stepWork, len(w))
	return d.hypothesis.Rank[d.image[b.table.Run(w)]] != d.hypothesis.RankOf(w)
}
