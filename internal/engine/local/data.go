// Package local searches for models by changing one transition or rank at a
// time. It proves nothing, but finds small models where building them state by
// state does not, and it can live with entries that are wrong.
//
// A [Walk] has four gaits. Anneal works from a random table, and rates it by how
// well the states sort the answers, whatever ranks they would need. Temper anneals
// on the broken entries instead, where answers are too few for that. Repair works
// from a model that is nearly right, and aims each move at a broken entry. Polish
// takes the last few gains where some entries are bound to stay broken.
package local

import (
	"cmp"
	"math"
	"slices"

	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// An answer is what an entry says: a pdfa.Relation, a sample.Value, or for a label 1 if it accepts.
type answer int32

const (
	tie    = answer(pdfa.Indifferent)
	better = answer(pdfa.Better)
	worse  = answer(pdfa.Worse)
	apart  = answer(pdfa.Incomparable)
)

var reversed = [4]answer{tie: tie, better: worse, worse: better, apart: apart}

// An entry is a comparison. A label, score or class is one too, with the anchor
// on its right: a word past the last, which always ends in state 0.
type entry struct {
	left, right sample.WordID
	answer      answer
	weight      int
}

// A side is an entry as one of its words sees it.
type side struct {
	other  sample.WordID
	answer answer
	entry  int32
}

// Data is a sample prepared for walks, which may share it.
type Data struct {
	sample  *sample.Sample
	paired  bool // the entries are comparisons
	answers int  // how many there can be
	unit    float64
	allowed [4]bool // the relations that may hold between different states

	entries []entry // distinct, the shortest first
	sides   [][]side
	nodes   []node
	weight  int // of all entries
}

// New prepares a sample, which may contradict itself. Every entry counts once.
func New(s *sample.Sample) *Data {
	return prepare(s, 1, func(int) float64 { return 1 })
}

// NewWeighted is like New, but entries count by their weights, and walks relate
// different states only in the ways that some entry does. That loses no model.
func NewWeighted(s *sample.Sample) *Data {
	d := prepare(s, unitOf(s.Weights), s.Weight)
	if d.paired && len(d.entries) > 0 {
		d.allowed = [4]bool{}
		for _, e := range d.entries {
			d.allowed[e.answer], d.allowed[reversed[e.answer]] = true, true
		}
	}
	return d
}

// unitOf returns the weight that counts as 1. Sums of whole numbers can be undone exactly.
func unitOf(weights []float64) float64 {
	const finest, mostUnits = 64, 1 << 40
	unit, total := 1.0, 0.0
	for _, w := range weights {
		if total += w; w != math.Trunc(w) {
			unit = 1.0 / finest
		}
	}
	return max(unit, total/mostUnits)
}

func prepare(s *sample.Sample, unit float64, weight func(int) float64) *Data {
	d := &Data{sample: s, unit: unit, allowed: [4]bool{true, true, true, true}}
	raw, given := make([]entry, 0, s.Len()), 0
	add := func(left, right sample.WordID, a answer) {
		if w := weight(given); w > 0 {
			raw = append(raw, entry{left, right, a, max(int(math.Round(w/unit)), 1)})
		}
		given++
	}
	switch anchor := d.anchor(); {
	case s.Labelled:
		d.answers = 2
		for _, l := range s.Labels {
			add(l.Word, anchor, map[bool]answer{true: 1}[l.Accepted])
		}
	case s.Ratings != nil:
		d.answers = max(len(s.Ratings.Values), 1)
		for _, row := range s.Ratings.Rows {
			add(row.Word, anchor, answer(row.Value))
		}
	default:
		d.answers, d.paired = 4, true
		for _, c := range s.Comparisons {
			if c.Left <= c.Right {
				add(c.Left, c.Right, answer(c.Relation))
			} else {
				add(c.Right, c.Left, reversed[c.Relation])
			}
		}
	}
	return d.with(d.distinct(raw))
}

func (d *Data) anchor() sample.WordID { return sample.WordID(len(d.sample.Words)) }

func (d *Data) word(w sample.WordID) pdfa.Word {
	if w == d.anchor() {
		return nil
	}
	return d.sample.Words[w]
}

func (d *Data) length(e entry) int { return len(d.word(e.left)) + len(d.word(e.right)) }

// distinct sorts entries by length, and adds up the weights of repeats.
func (d *Data) distinct(raw []entry) []entry {
	compare := func(e, f entry) int {
		return cmp.Or(d.length(e)-d.length(f), int(e.left-f.left), int(e.right-f.right), int(e.answer-f.answer))
	}
	slices.SortFunc(raw, compare)
	entries := raw[:0]
	for _, e := range raw {
		if n := len(entries); n > 0 && compare(entries[n-1], e) == 0 {
			entries[n-1].weight += e.weight
		} else {
			entries = append(entries, e)
		}
	}
	return entries
}

// with returns the data of some of the entries.
func (d Data) with(entries []entry) *Data {
	d.entries, d.sides, d.weight = entries, make([][]side, d.anchor()+1), 0
	for i, e := range entries {
		if d.weight += e.weight; e.left == e.right { // no table changes what is said of it
			continue
		}
		if d.sides[e.left] = append(d.sides[e.left], side{e.right, e.answer, int32(i)}); d.paired {
			d.sides[e.right] = append(d.sides[e.right], side{e.left, reversed[e.answer], int32(i)})
		}
	}
	d.nodes = d.trie()
	return &d
}

// Size returns the number of prefixes and distinct entries, which is what a move costs.
func (d *Data) Size() int { return len(d.nodes) + len(d.entries) }

// Weight returns that of all entries.
func (d *Data) Weight() float64 { return float64(d.weight) * d.unit }

// Answers returns the weight of each answer that occurs. A > and a < have half
// of their sum each, since the order of two words should tell nothing.
func (d *Data) Answers() []float64 {
	weights := make([]float64, d.answers)
	for _, e := range d.entries {
		weights[e.answer] += float64(e.weight) * d.unit
	}
	if d.paired {
		half := (weights[better] + weights[worse]) / 2
		weights[better], weights[worse] = half, half
	}
	return slices.DeleteFunc(weights, func(w float64) bool { return w == 0 })
}

// Shortest returns the entries with the shortest words, about so many symbols
// in all. Each kind of answer gets the same share, so that a rare one is not lost.
func (d *Data) Shortest(symbols int) *Data {
	kind := func(e entry) answer {
		if d.paired {
			return min(e.answer, reversed[e.answer])
		}
		return e.answer
	}
	used, before := make([]int, d.answers), make([]int, len(d.entries))
	for i, e := range d.entries {
		before[i] = used[kind(e)]
		used[kind(e)] += d.length(e) + 1
	}
	within := func(share int) (total int) {
		for _, n := range used {
			total += min(n, share)
		}
		return total
	}
	share := symbols / d.answers
	for within(share) < symbols && share < slices.Max(used) {
		share += share/8 + 1
	}
	var kept []entry
	for i, e := range d.entries {
		if before[i] < share {
			kept = append(kept, e)
		}
	}
	if len(kept) == len(d.entries) {
		return d
	}
	return d.with(kept)
}

// Symbols returns the size of the alphabet.
func (d *Data) Symbols() int { return len(d.sample.Alphabet) }
