package ranking

import (
	"cmp"
	"context"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/dag"
	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// This file joins ranks into as few groups as possible. With only | among the comparisons, that is
// graph colouring. The method is Brélaz's branch and bound (DSATUR): it starts from a clique, and always
// places the rank that has the fewest groups to choose from. Unlike in colouring, each join may add conflicts.

const (
	leastWork = 20 * pace.Millisecond   // is done between two looks at the context, and so even after it has ended
	mostWork  = 2000 * pace.Millisecond // a longer search seldom ends, and keeps the user waiting
)

type colouring struct {
	ctx      context.Context
	closures []closure   // by the number of joins made
	heads    []pdfa.Rank // the first rank of each group so far
	group    []int       // by rank: the head of its group

	best               []int
	fewest, lowerBound int

	work, nextLook pace.Work
	cut            bool // some branch was not searched
}

// fewestGroups returns a group for each rank, and whether it has proved that there cannot be fewer.
func fewestGroups(ctx context.Context, better *dag.Graph[pdfa.Rank], apart [][2]pdfa.Rank) (group []int, proved bool) {
	c := newClosure(better, apart)
	s := &colouring{ctx: ctx, closures: []closure{c}, fewest: c.ranks + 1, nextLook: leastWork}
	for r := range c.ranks {
		s.group = append(s.group, r)
	}
	ranks := byConflicts(c)
	s.heads = clique(c, longestChain(better), ranks)
	if other := clique(c, nil, ranks); len(other) > len(s.heads) {
		s.heads = other
	}
	s.lowerBound = len(s.heads)
	s.place(0, slices.DeleteFunc(ranks, func(r pdfa.Rank) bool { return slices.Contains(s.heads, r) }))
	return s.best, !s.cut || s.fewest == s.lowerBound
}

// byConflicts returns the ranks, first those that can be joined with fewest others.
func byConflicts(c closure) (ranks []pdfa.Rank) {
	conflicts := make([]int, c.ranks)
	for r := range pdfa.Rank(c.ranks) {
		ranks = append(ranks, r)
		for s := range r {
			if !c.canJoin(r, s) {
				conflicts[r]++
				conflicts[s]++
			}
		}
	}
	slices.SortStableFunc(ranks, func(r, s pdfa.Rank) int { return cmp.Compare(conflicts[s], conflicts[r]) })
	return ranks
}

// longestChain returns the ranks on a longest path, the worst first.
func longestChain(better *dag.Graph[pdfa.Rank]) []pdfa.Rank {
	level := better.Levels()
	r := pdfa.Rank(slices.Index(level, slices.Max(level)))
	chain := []pdfa.Rank{r}
	for level[r] > 0 {
		edges := better.From(r)
		r = edges[slices.IndexFunc(edges, func(e [2]pdfa.Rank) bool { return level[e[1]] == level[r]-1 })][1]
		chain = append(chain, r)
	}
	slices.Reverse(chain)
	return chain
}

// clique extends some ranks, of which no two can be joined, greedily by others.
func clique(c closure, members, others []pdfa.Rank) []pdfa.Rank {
	for _, r := range others {
		if !slices.ContainsFunc(members, func(s pdfa.Rank) bool { return c.canJoin(r, s) }) {
			members = append(members, r)
		}
	}
	return members
}

// place puts one waiting rank into each possible group in turn, and then into a new one, and goes on with the others.
func (s *colouring) place(joins int, waiting []pdfa.Rank) {
	if len(waiting) == 0 || s.outOfWork() { // the waiting ranks can always stay alone
		if groups := len(s.heads) + len(waiting); groups < s.fewest {
			s.best, s.fewest = slices.Clone(s.group), groups
		}
		return
	}
	c, groups := s.closures[joins], len(s.heads)
	i := s.mostConstrained(c, waiting)
	r := waiting[i]
	copy(waiting[1:], waiting[:i]) // the others keep their order in waiting[1:]
	for h := 0; h < groups && s.mayImprove(groups); h++ {
		if head := s.heads[h]; c.canJoin(r, head) {
			next := s.nextClosure(joins)
			s.work += next.join(r, head)
			s.group[r] = int(head)
			s.place(joins+1, waiting[1:])
			s.cut = s.cut || c.ranks > mostToSearch
		}
	}
	s.group[r] = int(r)
	if s.mayImprove(groups + 1) {
		s.heads = append(s.heads, r)
		s.place(joins, waiting[1:])
		s.heads = s.heads[:groups]
	}
	copy(waiting, waiting[1:i+1])
	waiting[i] = r
}

// mayImprove reports whether to go on from a grouping that has so many groups already.
func (s *colouring) mayImprove(groups int) bool {
	return !s.cut && max(groups, s.lowerBound) < s.fewest
}

func (s *colouring) outOfWork() bool {
	if s.work >= s.nextLook {
		s.cut = s.work >= mostWork || s.ctx.Err() != nil
		s.nextLook = s.work + leastWork
	}
	return s.cut
}

// mostConstrained returns the index of the waiting rank that fits fewest groups.
func (s *colouring) mostConstrained(c closure, waiting []pdfa.Rank) (index int) {
	const testWork = 4
	fewest := len(s.heads) + 1
	for i := 0; i < len(waiting) && fewest > 0; i++ {
		choices, h := 0, 0
		for ; h < len(s.heads) && choices < fewest; h++ {
			if c.canJoin(waiting[i], s.heads[h]) {
				choices++
			}
		}
		s.work += pace.Work(testWork * h)
		if choices < fewest {
			index, fewest = i, choices
		}
	}
	return index
}

// nextClosure returns the closure in which to make one more join. It is a copy, unless the search will never come back.
func (s *colouring) nextClosure(joins int) closure {
	c := s.closures[joins]
	backtracks := c.ranks <= mostToSearch
	if len(s.closures) == joins+1 {
		s.closures = append(s.closures, c)
		if backtracks {
			s.closures[joins+1].words = make([]uint64, len(c.words))
		}
	}
	if backtracks {
		s.work += pace.Work(copy(s.closures[joins+1].words, c.words) / 2)
	}
	return s.closures[joins+1]
}
