package rpni

import (
	"context"
	"iter"
	"math/bits"
	"slices"

	"github.com/bits-and-blooms/bitset"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/engine/fold"
	"github.com/mcpdfa/mcpdfa/sample"
)

// A paperLearner merges each blue block into the first red one that it fits.
// Every class keeps a state, so with many classes nearly all tries fail, and
// their number is quadratic. Unless they are traced, it skips those that must.
type paperLearner struct {
	learner
	names []sample.Node // by state

	unranked []fold.Node                  // red blocks that held no word when last seen
	ranked   map[sample.Class][]fold.Node // the other red blocks
	buffer   []fold.Node

	// A class is closed to a blue block if that can hold no further word of it.
	// Where a suffix leads from a state to such a class, the state is barred
	// for every later block that has a word with that suffix.
	closedAfter []sample.Node // by class: its last word, or 0 if it has only one
	suffixes    map[fold.Suffix]*suffix
}

type suffix struct {
	word   fold.Suffix
	barred bitset.BitSet // of states
}

const (
	fewClasses   = 64   // up to here, looking for barred states costs more than it saves
	mostSuffixes = 4096 // bounds the memory for them; the common suffixes come early
)

func newPaperLearner(base learner, t *sample.Tree) *paperLearner {
	l := &paperLearner{
		learner: base, names: []sample.Node{0}, unranked: []fold.Node{fold.NodeOf(0)},
		ranked:      map[sample.Class][]fold.Node{},
		closedAfter: make([]sample.Node, t.Classes.Count), suffixes: map[fold.Suffix]*suffix{},
	}
	seen := make([]bool, t.Classes.Count)
	for v, c := range t.Class {
		if c == sample.NoClass {
			continue
		}
		if seen[c] {
			l.closedAfter[c] = sample.Node(v)
		}
		seen[c] = true
	}
	return l
}

// place merges or promotes a blue block, and returns the red block that it ends up in.
func (l *paperLearner) place(ctx context.Context, blue fold.Blue, name sample.Node) (fold.Node, error) {
	for red := range l.candidates(blue.Node, name) {
		_, merged := l.Merge(blue, red)
		if l.Trace != nil {
			l.Trace(l.attempt(blue.Node, name, red, merged))
		}
		if err := l.pause(ctx); merged || err != nil {
			return red, err
		}
	}
	l.Promote(blue.Node)
	l.names = append(l.names, name)
	l.unranked = append(l.unranked, blue.Node)
	return blue.Node, nil
}

// candidates yields the red blocks to try, in order.
func (l *paperLearner) candidates(blue fold.Node, name sample.Node) iter.Seq[fold.Node] {
	switch c := l.Class(blue); {
	case l.Trace != nil:
	case c != sample.NoClass:
		return slices.Values(l.openTo(c))
	case l.tree.Classes.Count > fewClasses:
		return l.unbarred(blue, name)
	}
	return slices.Values(l.Reds())
}

// openTo returns the red blocks that hold no word of a class other than c.
func (l *paperLearner) openTo(c sample.Class) []fold.Node {
	const blockWork = 6
	l.unranked = slices.DeleteFunc(l.unranked, func(red fold.Node) bool {
		held := l.Class(red)
		if held != sample.NoClass {
			l.ranked[held] = append(l.ranked[held], red)
		}
		return held != sample.NoClass
	})
	l.buffer = append(append(l.buffer[:0], l.unranked...), l.ranked[c]...)
	slices.SortFunc(l.buffer, func(p, q fold.Node) int { return int(l.State(p) - l.State(q)) })
	l.Work += pace.Work(blockWork * len(l.buffer))
	return l.buffer
}

// unbarred yields the red blocks that are not barred for a blue one, whose least prefix is given.
func (l *paperLearner) unbarred(blue fold.Node, prefix sample.Node) iter.Seq[fold.Node] {
	suffixes := l.suffixesOf(blue)
	return func(yield func(fold.Node) bool) {
		reds := l.Reds()
		for first := 0; first < len(reds); first += 64 {
			var barred uint64
			for _, s := range suffixes {
				barred |= s.barred.GetWord64AtBit(uint(first))
			}
			l.Work += pace.Work(2 * len(suffixes))
			for open := ^barred; open != 0; open &= open - 1 {
				q := first + bits.TrailingZeros64(open)
				if q >= len(reds) || !l.bar(q, suffixes, prefix) && !yield(reds[q]) {
					return
				}
			}
		}
	}
}

// bar reports whether one of the suffixes leads from a state to a closed class, and notes that.
func (l *paperLearner) bar(state int, suffixes []*suffix, prefix sample.Node) bool {
	for _, s := range suffixes {
		if c := l.ClassAfter(l.Reds()[state], s.word); c != sample.NoClass && l.closedAfter[c] < prefix {
			s.barred.Set(uint(state))
			return true
		}
	}
	return false
}

func (l *paperLearner) suffixesOf(blue fold.Node) (suffixes []*suffix) {
	for _, word := range l.Suffixes(blue) {
		s := l.suffixes[word]
		if s == nil {
			s = &suffix{word: word}
		}
		if len(l.suffixes) < mostSuffixes {
			l.suffixes[word] = s
		}
		suffixes = append(suffixes, s)
	}
	return suffixes
}

func (l *paperLearner) attempt(blue fold.Node, name sample.Node, red fold.Node, merged bool) Attempt {
	a := Attempt{Block: name, Into: l.names[l.State(red)], Merged: merged}
	if !merged {
		a.Clash[0], a.Clash[1] = l.Clash()
		c, d := l.Class(blue), l.Class(red)
		a.Direct = c != d && c != sample.NoClass && d != sample.NoClass
	}
	return a
}
