// Package subset lets an engine work on a part of a large sample. What is
// impossible for the part is impossible for the whole; and a model of the part
// either serves for the whole or shows which entries to add.
package subset

import (
	"cmp"
	"context"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// MaxClasses is the number of classes above which folding works on a part,
// because its table of the order grows with their square.
const MaxClasses = 2048

// firstWords is about how many words the first part has.
const firstWords = 400

// A Part is some of the entries of a sample.
type Part struct {
	Tree *sample.Tree

	whole   *sample.Tree
	kept    []bool // by entry
	byShort []int  // the entries, those with the shortest words first
}

// New returns the entries with the shortest words, which say most for their cost.
func New(whole *sample.Tree) *Part {
	s := whole.Sample
	p := &Part{whole: whole, kept: make([]bool, s.Len()), byShort: make([]int, s.Len())}
	length := make([]int, s.Len())
	for i := range p.byShort {
		p.byShort[i], length[i] = i, s.Length(i)
	}
	slices.SortStableFunc(p.byShort, func(i, j int) int { return cmp.Compare(length[i], length[j]) })
	p.add(firstWords, func(int) bool { return true })
	return p
}

// add keeps the wanted entries, shortest first, until they mention limit words.
// It reports whether there were any.
func (p *Part) add(limit int, wanted func(entry int) bool) bool {
	s, mentioned := p.whole.Sample, map[sample.WordID]bool{}
	for _, i := range p.byShort {
		if len(mentioned) >= limit {
			break
		}
		if !p.kept[i] && wanted(i) {
			left, right := s.Sides(i)
			p.kept[i], mentioned[left], mentioned[right] = true, true, true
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
	if !p.add(len(p.Tree.Sample.Words)/4+2, func(i int) bool { return s.Breaks(m, order, i) }) {
		return p.whole.Quotient(p.whole.States(m))
	}
	return nil, pace.Spend(ctx, pace.Work(100*s.Len()))
}
