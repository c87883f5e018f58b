package milestone

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/base/vector"
	"github.com/mcpdfa/mcpdfa/internal/model/constraint"
	"github.com/mcpdfa/mcpdfa/internal/model/preorder"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// An objective says what the answers cost if some words share a leaf of the tree. It gives
// each word counts, so that the cost of a leaf follows from their sum. There are two kinds.
//
// With labels, each answer labels its words, say as winner and loser, and a leaf costs
// the entropy of its labels. That needs no model, and rewards a rule that is only partly right.
//
// With savings, a lane is a rank of a model that is already known. It holds the bits that the word's
// answers save if it takes that rank while all other words keep theirs, and a leaf takes the
// rank that saves most. That is nearly the true length, but only close to the known model.
type objective struct {
	ofWord  []counts            // in the order of Data.words
	weights [2][]vector.Weights // the same for the vector routines: the first four lanes, and the others if they are used
	total   counts
	unit    float64 // the weight or the bits for which a count of 1 stands
	savings bool

	// dispersion is the factor by which the costs overstate the evidence. It is 1 for savings.
	dispersion float64
}

// leafCost returns the cost of a leaf in units, given its counts and their entropy.
func (o *objective) leafCost(c counts, entropy float64) float64 {
	if o.savings {
		return -float64(c.largest())
	}
	return entropy
}

// newObjective rounds what each word has in each lane to whole units. A word that has more
// than a byte can hold is scaled down, which still leaves it more weight than it needs.
func newObjective(ofWord [][lanes]float64, unit float64) *objective {
	o := &objective{ofWord: make([]counts, len(ofWord)), unit: unit, dispersion: 1}
	blocks := (len(ofWord) + vector.RowBits - 1) / vector.RowBits
	for i := range ofWord {
		wordsUnit := max(unit, slices.Max(ofWord[i][:])/math.MaxUint8)
		for l, amount := range ofWord[i] {
			if amount <= 0 {
				continue
			}
			units, half := uint8(amount/wordsUnit+0.5), &o.weights[l/vector.WeightLanes]
			if *half == nil {
				*half = make([]vector.Weights, blocks)
			}
			(*half)[i/vector.RowBits].Set(i%vector.RowBits, l%vector.WeightLanes, units)
			o.ofWord[i] = o.ofWord[i].plus(inLane(lane(l), uint32(units)))
		}
		o.total = o.total.plus(o.ofWord[i])
	}
	return o
}

// weigh returns the sum of the words that are in both sets.
func (o *objective) weigh(a, b wordSet) counts {
	low := vector.Weigh(a, b, o.weights[0])
	c := counts{a: pair(low[0], low[1]), b: pair(low[2], low[3])}
	if o.weights[1] != nil {
		high := vector.Weigh(a, b, o.weights[1])
		c.c, c.d = pair(high[0], high[1]), pair(high[2], high[3])
	}
	return c
}

func (o *objective) weighingWork() pace.Work {
	const perCall, perRow = 10, 8
	return pace.Work(perCall + perRow*(len(o.weights[0])+len(o.weights[1])))
}

// objectiveWork estimates the work of building an objective, which takes one pass over the answers and one over the words.
func (d *Data) objectiveWork() pace.Work {
	const perConstraint, perWord = 20, 80
	return pace.Work(perConstraint*len(d.constraints.All) + perWord*len(d.words))
}

// labels returns the objective of labels. If ranks are given, by WordID, comparisons within a rank
// get lanes of their own. They show most clearly what the model with those ranks has missed.
func (d *Data) labels(ranks []pdfa.Rank, rng *rand.Rand) *objective {
	return d.labelsOf(d.constraints.All, d.answerLanes(rng), ranks)
}

// labelsOf is like labels for some of the constraints, given the lane of each answer.
func (d *Data) labelsOf(constraints []constraint.Constraint, laneOf []lane, ranks []pdfa.Rank) *objective {
	const finestWeight = 1.0 / 8 // with a finer one, a byte would hold too few answers
	ofWord, unit := make([][lanes]float64, len(d.words)), 1.0
	for _, c := range constraints {
		if c.Weight != math.Trunc(c.Weight) {
			unit = finestWeight
		}
		var first lane
		if d.constraints.Paired && ranks != nil && ranks[c.Left] == ranks[c.Right] {
			first = preorder.Relations
		}
		ofWord[d.place[c.Left]][first+laneOf[c.Answer]] += c.Weight
		if d.constraints.Paired {
			ofWord[d.place[c.Right]][first+laneOf[reverse(c.Answer)]] += c.Weight
		}
	}
	o := newObjective(ofWord, unit)
	o.dispersion = dispersion(ofWord)
	return o
}

// dispersion estimates how many labels tell as much as one independent label would. The labels of
// a word resemble each other, so any split of the words gains by chance, and the more so the more labels
// a word has. As in quasi-likelihood, the estimate is Pearson's χ² divided by its degrees of freedom.
func dispersion(ofWord [][lanes]float64) float64 {
	var total [lanes]float64
	for i := range ofWord {
		for l, weight := range ofWord[i] {
			total[l] += weight
		}
	}
	var chiSquare, cells, words float64
	all := sum(total[:])
	for i := range ofWord {
		own := sum(ofWord[i][:])
		for l, weight := range ofWord[i] {
			if expected := own * total[l] / all; expected > 0 {
				chiSquare += (weight - expected) * (weight - expected) / expected
				cells++
			}
		}
		if own > 0 {
			words++
		}
	}
	return max(chiSquare/max(cells-words, 1), 1)
}

func sum(values []float64) (total float64) {
	for _, v := range values {
		total += v
	}
	return total
}

func reverse(a constraint.Answer) constraint.Answer {
	return constraint.Answer(pdfa.Relation(a).Reverse())
}

// answerLanes returns the lane of each answer. If there are more scores or classes than lanes, they
// must share. Neighbouring scores do so in half of the searches, which shows the large differences.
// Otherwise lanes are drawn at random, so that no difference is hidden from every search.
func (d *Data) answerLanes(rng *rand.Rand) []lane {
	n := d.constraints.Answers
	neighbours := rng == nil || n <= lanes || d.ordered && rng.IntN(2) == 0
	laneOf := make([]lane, n)
	for a := range laneOf {
		laneOf[a] = lane(a * min(n, lanes) / n)
	}
	if !neighbours {
		rng.Shuffle(n, func(a, b int) { laneOf[a], laneOf[b] = laneOf[b], laneOf[a] })
	}
	return laneOf
}

// fitsLanes reports whether there are ranks, and so few that each can have a lane.
func fitsLanes(ranks []pdfa.Rank) bool { return len(ranks) > 0 && slices.Max(ranks) < lanes }

// savings returns the objective of savings, for at most as many ranks as there are lanes.
// No word may save more than an exception costs, or a rule could pay for itself by picking out a few words that have many answers.
func (d *Data) savings(ranks []pdfa.Rank) *objective {
	const resolution = 0.25 // bits: coarser units blur a close decision, and finer ones are slower
	ofWord, used := d.logChances(ranks)
	for i := range ofWord {
		byRank := ofWord[i][:used]
		floor := max(slices.Min(byRank), slices.Max(byRank)-d.exceptionBits(used))
		for r := range byRank {
			byRank[r] -= floor
		}
	}
	o := newObjective(ofWord, resolution)
	o.savings = true
	return o
}

// Excused returns the bits that the answers would save if the words whose ranks fit them worst were listed as exceptions.
// Rules that only memorise those words save no more than that. It is 0 if there are more ranks than the search can rate.
func (d *Data) Excused(ranks []pdfa.Rank) (bits float64) {
	if !fitsLanes(ranks) {
		return 0
	}
	ofWord, used := d.logChances(ranks)
	for i, w := range d.words {
		bits += max(slices.Max(ofWord[i][:used])-ofWord[i][ranks[w]]-d.exceptionBits(used), 0)
	}
	return bits
}

// exceptionBits returns what it takes to name one word as an exception, and to give it one of so many ranks.
func (d *Data) exceptionBits(ranks pdfa.Rank) float64 {
	// One word in so many is expected to be an exception. With rarer ones, irrelevant propositions are
	// used to pick them out. With commoner ones, a real rule is dropped because few words show it.
	const oneIn = 64
	return math.Log2(float64(min(len(d.words), oneIn)) * float64(ranks))
}

// logChances returns for each word and rank the log of the chance of the word's answers, if it
// had that rank while all other words kept theirs. It also returns the number of ranks.
func (d *Data) logChances(ranks []pdfa.Rank) (ofWord [][lanes]float64, used pdfa.Rank) {
	law := d.estimateLaw(ranks)
	ofWord, used = make([][lanes]float64, len(d.words)), slices.Max(ranks)+1
	for _, c := range d.constraints.All {
		for r := range used {
			ofWord[d.place[c.Left]][r] += c.Weight * law.logChance(c.Answer, r, ranks[c.Right])
			if d.constraints.Paired {
				ofWord[d.place[c.Right]][r] += c.Weight * law.logChance(c.Answer, ranks[c.Left], r)
			}
		}
	}
	return ofWord, used
}

// A law gives the chance of each answer by the ranks of its words.
type law struct {
	paired bool
	logs   [lanes][lanes][]float64 // by left rank, right rank and answer
}

func (l *law) of(left, right pdfa.Rank) *[]float64 {
	if !l.paired {
		right = 0
	}
	return &l.logs[left][right]
}

func (l *law) logChance(a constraint.Answer, left, right pdfa.Rank) float64 {
	return (*l.of(left, right))[a]
}

// estimateLaw counts the answers for each pair of ranks. It assumes no order among
// the ranks, so it suits ties, forced choices and errors that depend on the ranks alike.
func (d *Data) estimateLaw(ranks []pdfa.Rank) *law {
	const prior = 2.0 // answers that are spread evenly over all kinds, so that none seems impossible
	l, answers := &law{paired: d.constraints.Paired}, d.constraints.Answers
	var all [][]float64
	for pair := range pdfa.Rank(lanes * lanes) {
		if weights := l.of(pair/lanes, pair%lanes); *weights == nil {
			*weights = slices.Repeat([]float64{prior / float64(answers)}, answers)
			all = append(all, *weights)
		}
	}
	for _, c := range d.constraints.All {
		(*l.of(ranks[c.Left], ranks[c.Right]))[c.Answer] += c.Weight
		if l.paired {
			(*l.of(ranks[c.Right], ranks[c.Left]))[reverse(c.Answer)] += c.Weight
		}
	}
	for _, weights := range all {
		total := sum(weights)
		for a, weight := range weights {
			weights[a] = math.Log2(weight / total)
		}
	}
	return l
}
