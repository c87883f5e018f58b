package question

import (
	"context"

	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// The effort for a guess, in dives. Beyond it the full solver is the better bet.
const (
	divesPerSize = 4 // at first; it doubles once all sizes have been tried
	guessDives   = 48
)

// Guess returns a small PDFA within the limits that agrees with a sample from
// Rename, or nil if it finds none soon, which proves nothing. It is quick on the
// answers to this package's questions, and gives the same PDFA every time.
func Guess(ctx context.Context, t *sample.Tree, limits Limits) *pdfa.PDFA {
	d, err := newBuilder(ctx, t, indifferent(t.Sample.Alphabet), limits)
	if err != nil {
		return nil
	}
	d.promote()
	least := d.size
	most := min(limits.States, d.size+maxExtras)
	end := d.work + guessDives*d.diveWork()
	for budget := divesPerSize * d.diveWork(); least <= most; budget *= 2 {
		for d.k = least; d.k <= most; d.k++ {
			if d.work >= end || d.stopped() {
				return nil
			}
			found, gaveUp := d.attempt(min(budget, end-d.work), d.solve)
			if found {
				return d.model()
			}
			if !gaveUp {
				least = d.k + 1
			}
		}
	}
	return nil
}

// indifferent returns the PDFA of one state.
func indifferent(alphabet pdfa.Alphabet) *pdfa.PDFA {
	loops := make([]pdfa.State, len(alphabet))
	return &pdfa.PDFA{Alphabet: alphabet, Next: [][]pdfa.State{loops}, Rank: []pdfa.Rank{0}, Ranks: 1}
}
