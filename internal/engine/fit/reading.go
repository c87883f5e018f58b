package fit

import (
	"math"

	"github.com/mcpdfa/mcpdfa/pdfa"
)

// A reading is an assumption about what people did with two equally good words: they said ~, such pairs were
// left out, or they had to choose and so tossed a coin. This file measures the answers under one reading.

// mayBeForced reports whether people may have had to choose: some answers are strict, and hardly any is ~.
// If people do say ~, their other answers are better predicted as real preferences.
func (c *Scorer) mayBeForced() bool {
	const strayShare = 0.02 // a lower limit fails on a few slips; people who are offered ~ give it far more often
	return c.given(pdfa.Better) && c.answers[pdfa.Indifferent] <= strayShare*c.total
}

// pairingBits measures the evidence that ties were left out. In that case two words of one state are compared
// less often than by chance, and knowing it saves so many bits in saying which words were compared.
func (c *Scorer) pairingBits(v votes) float64 {
	var found, chance float64
	for p, row := range v {
		sides := row[p].total()
		for q := range row {
			sides += row[q].total()
		}
		share := sides / (2 * c.total)
		chance += share * share
		found += row[p].total() / c.total
	}
	if c.total == 0 || c.given(pdfa.Indifferent) || found >= chance || chance >= 1 {
		return 0
	}
	byChance := -c.total * (found*math.Log2(chance) + (1-found)*math.Log2(1-chance))
	return max(byChance-subsetBits(found*c.total, c.total), 0)
}

// read measures an order, and the answers with its help. Mistakes are taken to be equally likely
// everywhere, or to follow the Bradley-Terry model, whichever is shorter.
// The candidate still lacks its model and the bits for its table.
func (c *Scorer) read(o order, v votes, forced bool) Candidate {
	rank, ranks := o.Ranks()
	r := Candidate{States: len(o), Forced: forced}
	byRank := newVotes(ranks)
	var reversed float64 // strict answers of which the order says the opposite
	var mistakes float64 // the other ones
	for p, row := range o {
		for q, says := range row[:p+1] {
			for answer := range pdfa.Relation(relations) {
				weight := v[p][q][answer]
				byRank.add(int(rank[p]), int(rank[q]), answer, weight)
				switch {
				case answer == says:
				case forced && says == pdfa.Indifferent && answer != pdfa.Incomparable:
					r.Tosses += weight
				case answer == says.Reverse():
					reversed += weight
				default:
					mistakes += weight
				}
			}
		}
	}
	var ties, strict float64 // about two words of one rank
	for i, row := range byRank {
		ties += row[i][pdfa.Indifferent]
		strict += row[i].strict()
	}
	chain := !c.given(pdfa.Incomparable)
	fallible := c.total // the answers that could be mistakes
	if forced && chain {
		fallible -= ties + strict
	}
	bits := c.mistakeBits(mistakes+reversed, fallible)
	if chain && reversed > 0 && ranks > 2 && ranks <= mostMovedStates { // with two ranks the laws are the same
		graded := c.mistakeBits(mistakes, fallible) + strict - r.Tosses + byRank.directionBits()
		r.BradleyTerry = graded < bits
		bits = min(bits, graded)
	}
	if forced && c.given(pdfa.Indifferent) {
		bits += subsetBits(r.Tosses, r.Tosses+ties)
	}
	r.Wrong, r.AnswerBits = r.Tosses+mistakes+reversed, r.Tosses+bits
	r.Bits = r.AnswerBits + rankBits(len(o), ranks)
	if !chain {
		r.Bits += float64(ranks*(ranks-1)) / 2 // which ranks are incomparable
	}
	return r
}
