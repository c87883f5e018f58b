package local

import (
	"math"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/vector"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// maxObserved keeps slots, columns and counts within the 16 bits of the vector routines.
const maxObserved = 1 << 14

// A column is the index of a symbol among those that occur.
type column int

// observations are labelled words in the form that the vector routines read: a list of steps,
// each of which reads the states in one slot and writes their successors to a slot.
type observations struct {
	symbols []pdfa.Symbol // by column
	steps   []vector.Step
	slots   int             // slot 0 holds the initial state, and each word has one more
	lists   [][]vector.Slot // by label: where its words' last states are
	listed  int
	nLogN   []float32
}

// observed returns the observations of data that are not comparisons.
func (d *Data) observed() *observations {
	if d.cache.observations.Load() == nil {
		d.cache.observations.Store(newObservations(d.first(maxObserved)))
	}
	return d.cache.observations.Load()
}

func newObservations(d *Data) *observations {
	// So many words are followed side by side, so that a step need not wait for the one before.
	const abreast = 64
	o := &observations{symbols: d.usedSymbols(), slots: 1, lists: make([][]vector.Slot, min(d.answers, maxBlocks))}
	for words := range slices.Chunk(d.sortedWords(), abreast) {
		for i, slot := range o.layOut(d, words) {
			o.list(d, words[i], slot)
		}
	}
	o.lists = slices.DeleteFunc(o.lists, func(list []vector.Slot) bool { return len(list) == 0 })
	o.nLogN = make([]float32, o.listed+1)
	for n := 1; n <= o.listed; n++ {
		o.nLogN[n] = float32(float64(n) * math.Log(float64(n)))
	}
	return o
}

// layOut adds the steps of ascending words, one depth after another, and returns where
// each ends. A word takes over the state of the prefix that it shares with the one before.
func (o *observations) layOut(d *Data, words []sample.WordID) (ends []vector.Slot) {
	var byDepth [][]vector.Step
	var previous pdfa.Word
	holders := []vector.Slot{0} // by depth: the slot that holds the previous word's state there
	for _, w := range words {
		word, own := d.word(w), vector.Slot(o.slots)
		shared := commonPrefix(previous, word)
		holders = holders[:shared+1]
		for depth := shared; depth < len(word); depth++ {
			if depth == len(byDepth) {
				byDepth = append(byDepth, nil)
			}
			c, _ := slices.BinarySearch(o.symbols, word[depth])
			byDepth[depth] = append(byDepth[depth], vector.Step{From: holders[depth], To: own, Column: uint16(c)})
			holders = append(holders, own)
		}
		ends = append(ends, holders[len(word)])
		o.slots++
		previous = word
	}
	for _, steps := range byDepth {
		slices.Reverse(steps) // a state is taken over before its holder moves on
		o.steps = append(o.steps, steps...)
	}
	return ends
}

// list adds a word to the lists of its labels, and several times if a label is heavy. Where there are many values, neighbours share a list.
func (o *observations) list(d *Data, w sample.WordID, slot vector.Slot) {
	for _, s := range d.sides[w] {
		label := int(s.answer) * len(o.lists) / d.answers
		for range max(1, d.entries[s.entry].weight*len(d.entries)/d.weight) {
			o.lists[label] = append(o.lists[label], slot)
			o.listed++
		}
	}
}
