// Package local searches for models by stochastic local search: it starts from a complete table, and changes one
// transition or rank at a time. It proves nothing. But it finds small models of long words, where building them
// state by state does not, and it tolerates entries that are wrong.
//
// The search has two stages. [Data.Anneal] finds the rough shape of a table by simulated annealing on the
// entropy of the labels in its states, and rates 64 changes at once. For comparisons, those labels are estimated
// ranks (blocks.go). A [Walk] then finishes a table of any size on the entries themselves. It follows
// one change through only the words that it touches. A [Seeker] joins the two to find consistent models.
package local

import (
	"cmp"
	"math"
	"slices"
	"sync/atomic"

	"github.com/mcpdfa/mcpdfa/internal/model/constraint"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

type answer = constraint.Answer

const (
	tie    = answer(pdfa.Indifferent)
	better = answer(pdfa.Better)
	worse  = answer(pdfa.Worse)
	apart  = answer(pdfa.Incomparable)
)

var reversed = [4]answer{tie: tie, better: worse, worse: better, apart: apart}

// An entry is a constraint in the form that the inner loops need. Its weight is a whole number, so that sums can be undone
// exactly. A label, score or class has the anchor on its right: a word past the last, which always ends in state 0.
// So all entries are looked up alike, by the states of two words.
type entry struct {
	left, right sample.WordID
	answer      answer
	weight      int
}

// A side is an entry from the view of one of its words, which then stands on the left.
type side struct {
	other  sample.WordID
	answer answer
	entry  int32
}

// Data is a sample prepared for the search. Runs may share it.
type Data struct {
	sample   *sample.Sample
	weighted bool
	paired   bool     // the entries are comparisons
	answers  int      // how many there can be
	unit     float64  // the weight that counts as 1
	omitted  []string // the symbols that are taken to be idle, and left out of the words

	entries []entry // distinct, the shortest first
	sides   [][]side
	nodes   []node
	weight  int // of all entries

	symbolCounts []int // by symbol: how many prefixes end with it
	cache        *cache
}

// A cache holds what is made from a Data when it is first needed.
type cache struct {
	observations   atomic.Pointer[observations]
	labels         atomic.Pointer[Data]
	firstShortened atomic.Pointer[Data] // without idle symbols, by the guess that most runs make
	lastShortened  atomic.Pointer[Data]
}

// New prepares a sample, which may contradict itself. Every entry counts once.
func New(s *sample.Sample) *Data { return prepare(s, false) }

// NewWeighted is like New, but entries count by their weights.
func NewWeighted(s *sample.Sample) *Data { return prepare(s, true) }

// unitOf returns the weight that counts as 1.
func unitOf(weights []float64) float64 {
	const finest, mostUnits = 64, 1 << 40 // a coarser unit blurs fractional weights, and more units could overflow a sum
	unit, total := 1.0, 0.0
	for _, w := range weights {
		total += w
		if w != math.Trunc(w) {
			unit = 1.0 / finest
		}
	}
	return max(unit, total/mostUnits)
}

func prepare(s *sample.Sample, weighted bool) *Data {
	list := constraint.Of(s)
	d := &Data{sample: s, weighted: weighted, paired: list.Paired, answers: list.Answers, unit: 1}
	if weighted {
		d.unit = unitOf(s.Weights)
	}
	entries := make([]entry, 0, len(list.All))
	for _, c := range list.All {
		e := entry{c.Left, c.Right, c.Answer, 1}
		if weighted {
			e.weight = int(math.Ceil(c.Weight / d.unit))
		}
		if !d.paired {
			e.right = d.anchor()
		} else if e.left > e.right { // so that a comparison and its reverse count as repeats
			e = e.flipped()
		}
		if e.weight > 0 {
			entries = append(entries, e)
		}
	}
	return d.with(d.distinct(entries))
}

// flipped returns the same comparison, the other way round.
func (e entry) flipped() entry { return entry{e.right, e.left, reversed[e.answer], e.weight} }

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
	d.entries, d.weight = entries, 0
	d.sides = make([][]side, d.anchor()+1)
	for i, e := range entries {
		d.weight += e.weight
		if e.left == e.right { // both words always end in one state, so no change of the table affects it
			continue
		}
		d.sides[e.left] = append(d.sides[e.left], side{e.right, e.answer, int32(i)})
		if d.paired {
			d.sides[e.right] = append(d.sides[e.right], side{e.left, reversed[e.answer], int32(i)})
		}
	}
	d.nodes = d.trie()
	d.symbolCounts = make([]int, d.Symbols())
	for _, n := range d.nodes[1:] {
		d.symbolCounts[n.symbol]++
	}
	d.cache = new(cache)
	return &d
}

// first returns the data of at most so many entries.
func (d *Data) first(entries int) *Data {
	if len(d.entries) <= entries {
		return d
	}
	return d.with(d.entries[:entries])
}

// Size returns the number of prefixes and distinct entries, which is what a move costs.
func (d *Data) Size() int { return len(d.nodes) + len(d.entries) }

// LongWords reports whether most prefixes belong to a single word, given their number. Merging states then has little evidence to
// go on, and annealing is what finds the models. A sample with idle symbols counts as long, since it was before they were left out.
func LongWords(s *sample.Sample, prefixes int) bool {
	const ownPrefixes = 12 // for a word: random automata's benchmarks have under 8, and runs of a robot over 20
	return len(s.Idle) > 0 || prefixes > ownPrefixes*len(s.Words)
}

// Symbols returns the size of the alphabet.
func (d *Data) Symbols() int { return len(d.sample.Alphabet) }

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
