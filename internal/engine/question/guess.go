package question

import (
	"context"

	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// Budgets for a guess, in units of diveWork. With larger ones a guess takes longer
// than the full solver. With smaller ones the full solver is called for easy samples.
const (
	divesPerSize = 4  // for one size at first; it doubles each time that all sizes have been tried
	guessDives   = 48 // for all sizes together
)

// Guess returns a small PDFA within the limits that agrees with a sample from Rename. If it finds none
// soon it returns nil, which proves nothing. It is quick on the answers to this
// package's questions, and gives the same PDFA every time.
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
