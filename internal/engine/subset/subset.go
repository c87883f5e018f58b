// Package subset lets an engine work on a part of a large sample, by counterexample-guided
// abstraction refinement (CEGAR). A size that is impossible for the part is impossible for
// the whole. A model of the part either agrees with the whole sample, or breaks some
// entries, which are then added to the part.
//
// Each step builds a new prefix tree. A formula grows by encode.Refiner
// instead, so that its solver keeps the clauses that it has learnt.
package subset

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

const (
	wordLength  = 10  // the first part has at most so many symbols for each word; with more, long words would make it slow
	growthShare = 4   // a part grows by a quarter; with less the rounds are many, and with more it ends too large
	entryWork   = 100 // to check a model on an entry
)

// A Part is some of the entries of a sample.
type Part struct {
	Tree *sample.Tree

	whole   *sample.Tree
	kept    []bool // by entry
	byShort []int  // the entries, those with the shortest words first
}

// New returns the entries with the shortest words, which constrain a model most for the
// work that they cause. It takes about so many words, or fewer if they are long.
func New(whole *sample.Tree, words int) *Part {
	s := whole.Sample
	p := &Part{whole: whole, kept: make([]bool, s.Len()), byShort: make([]int, s.Len())}
	length := make([]int, s.Len())
	for i := range p.byShort {
		p.byShort[i], length[i] = i, s.Length(i)
	}
	slices.SortStableFunc(p.byShort, func(i, j int) int { return cmp.Compare(length[i], length[j]) })
	p.add(words, words*wordLength, func(int) bool { return true })
	return p
}

// add keeps the wanted entries, shortest first, until they mention so many words
// or symbols. It reports whether there were any.
func (p *Part) add(words, symbols int, wanted func(entry int) bool) bool {
	s, mentioned := p.whole.Sample, map[sample.WordID]bool{}
	for _, i := range p.byShort {
		if len(mentioned) >= words || symbols <= 0 {
			break
		}
		if !p.kept[i] && wanted(i) {
			left, right := s.Sides(i)
			for _, w := range [2]sample.WordID{left, right} {
				if !mentioned[w] {
					mentioned[w] = true
					symbols -= len(s.Words[w])
				}
			}
			p.kept[i] = true
		}
	}
	p.Tree, _ = s.Filter(func(i int) bool { return p.kept[i] }).Tree() // no part of a consistent sample is contradictory
	return len(mentioned) > 0
}

// Extend takes a model of the part. If it agrees with the whole sample, Extend
// returns it as a model of that. Otherwise it adds entries that the model
// breaks, and returns nil.
func (p *Part) Extend(ctx context.Context, m *pdfa.PDFA) (*pdfa.PDFA, error) {
	s, order := p.whole.Sample, m.Order()
	broken := func(i int) bool { return s.Breaks(m, order, i) }
	if !p.add(len(p.Tree.Sample.Words)/growthShare+2, math.MaxInt, broken) {
		return p.whole.Quotient(p.whole.States(m))
	}
	return nil, pace.Spend(ctx, pace.Work(entryWork*s.Len()))
}
