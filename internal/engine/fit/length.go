package fit

import (
	"math"

	"github.com/mcpdfa/mcpdfa/pdfa"
)

// This file gives the length, in bits, of the parts of a message that spells out a
// model and then the answers with its help. docs/fit.md lists the terms.

func logFactorial(n float64) float64 {
	nats, _ := math.Lgamma(n + 1)
	return nats / math.Ln2
}

// subsetBits returns the bits that say how many of some items are chosen, and which.
func subsetBits(chosen, items float64) float64 {
	return math.Log2(items+1) + logFactorial(items) - logFactorial(chosen) - logFactorial(max(items-chosen, 0))
}

// tableBits returns the length of the transitions that some word takes, in the shorter of two codes. The plain code
// gives each target in full. The adaptive one suits tasks: a loop is cheap, and so is a target that the row
// already has. Idle symbols are in no word, and so cost nothing.
func (w walk) tableBits() float64 {
	var taken, byRows float64
	states := float64(len(w.table))
	uses := make([]float64, len(w.table)) // of each target, in the row so far
	for p, row := range w.table {
		before := taken
		for a, q := range row {
			if !w.taken[p][a] {
				continue
			}
			fresh := 0.5 // the chance of this target, if the row does not repeat an earlier one
			if int(q) != p {
				fresh /= states - 1
			}
			byRows -= math.Log2((uses[q] + fresh) / (taken - before + 1))
			uses[q]++
			taken++
		}
		clear(uses)
	}
	numberings := logFactorial(states - 1) // any numbering of the states would do, so these bits can be saved
	return 2*math.Log2(states) + max(min(taken*math.Log2(states), byRows)-numberings, 0)
}

func rankBits(states, ranks int) float64 { return float64(states) * math.Log2(float64(ranks)) }

// given reports whether some comparison has this answer, or its reverse.
func (c *Scorer) given(r pdfa.Relation) bool { return c.answers[r] > 0 }

// mistakeBits returns the bits that say whether any of some answers are wrong, which, and what they say instead.
func (c *Scorer) mistakeBits(wrong, answers float64) float64 {
	wrong = min(wrong, answers*(1-1/c.kinds)) // or a model could gain by being wrong more often than a guess
	if wrong <= 0 {
		return 1
	}
	return 1 + subsetBits(wrong, answers) + wrong*math.Log2(c.kinds-1)
}

// Baseline returns the length without a model: how often each answer occurs, and then in
// which order. A strict comparison counts as one answer, with a bit for its direction.
func (c *Scorer) Baseline() float64 {
	bits, weights, kinds := 1.0, c.answers, c.kinds
	if c.paired && c.given(pdfa.Better) {
		all := cell(c.answers)
		weights = []float64{all[pdfa.Indifferent], all.strict(), all[pdfa.Incomparable]}
		bits += all.strict()
		kinds--
	}
	bits += logFactorial(c.total+kinds-1) - logFactorial(kinds-1)
	for _, weight := range weights {
		bits -= logFactorial(weight)
	}
	return bits
}
