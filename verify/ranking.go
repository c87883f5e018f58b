package verify

import (
	"cmp"
	"slices"

	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

type pair struct{ a, b int32 }

const pairBytes = 8

// A ranking is what the comparisons say about groups of words that must share a
// rank, because ~ or a common place connects them. They contradict each other
// exactly if > has a cycle, or if the two sides of a | are one group or are
// connected by a path of >.
type ranking struct {
	group  []int32 // by class, which is a set of words that ~ connects
	groups int32
	better []pair // a > b; all pairs that end in a group come before any that start in it
	apart  []pair // a | b

	below  groupSets // by group: itself, and those that > leads to
	barred groupSets // by group: those that must not be below it

	leader, number, entering, firstPair, nextPair []int32 // scratch space for join and sortBetter
	unsorted                                      []pair
}

func (r *ranking) bytes() int {
	numbers := cap(r.group) + 4*cap(r.leader) + cap(r.nextPair) // three more slices are as long as leader
	pairs := cap(r.better) + cap(r.apart) + cap(r.unsorted)
	return 4*numbers + pairBytes*pairs + 8*(cap(r.below.words)+cap(r.barred.words))
}

// rankSample returns each word's class, counted from 1, and the ranking in which
// each class is a group. That is nil if > has a cycle.
func rankSample(s *sample.Sample) (classes []int32, r *ranking) {
	// Labels become comparisons with two extra words. Every accepted word is as good as the
	// first, every rejected word as the second, and the first is better.
	accepted, rejected := int32(len(s.Words)), int32(len(s.Words)+1)
	words := &ranking{groups: rejected + 1, group: identity(nil, rejected+1), better: []pair{{accepted, rejected}}}
	var alike []pair
	for _, l := range s.Labels {
		if l.Accepted {
			alike = append(alike, pair{int32(l.Word), accepted})
		} else {
			alike = append(alike, pair{int32(l.Word), rejected})
		}
	}
	for _, c := range s.Comparisons {
		switch left, right := int32(c.Left), int32(c.Right); c.Relation {
		case pdfa.Indifferent:
			alike = append(alike, pair{left, right})
		case pdfa.Better:
			words.better = append(words.better, pair{left, right})
		case pdfa.Worse:
			words.better = append(words.better, pair{right, left})
		case pdfa.Incomparable:
			words.apart = append(words.apart, pair{left, right})
		}
	}
	classes = make([]int32, len(s.Words))
	if r = new(ranking).join(words, alike); r == nil {
		return classes, nil
	}
	for w := range classes {
		classes[w] = r.group[w] + 1
	}
	r.group = append([]int32{0}, identity(nil, r.groups)...)
	r.better, r.apart = distinct(r.better), distinct(r.apart)
	r = new(ranking).join(r, nil) // this only sorts the pairs again
	r.tabulate()
	return classes, r
}

// join sets r to old with some pairs of its groups taken as one. It returns r, or
// nil if > then has a cycle.
func (r *ranking) join(old *ranking, joins []pair) *ranking {
	r.leader = identity(r.leader, old.groups)
	r.number = zeros(r.number, old.groups)
	r.groups = 0
	for _, j := range joins {
		g, h := r.find(j.a), r.find(j.b)
		r.leader[max(g, h)] = min(g, h)
	}
	for g, leader := range r.leader { // a leader has a lower number than its group, so it is numbered first
		if leader == int32(g) {
			r.number[g] = r.groups
			r.groups++
		} else {
			r.number[g] = r.number[leader]
		}
	}
	r.unsorted = r.renumber(r.unsorted, old.better)
	if !r.sortBetter() {
		return nil
	}
	r.apart = r.renumber(r.apart, old.apart)
	r.group = r.group[:0]
	for _, g := range old.group {
		r.group = append(r.group, r.number[g])
	}
	return r
}

func (r *ranking) find(g int32) int32 {
	for r.leader[g] != g {
		r.leader[g] = r.leader[r.leader[g]]
		g = r.leader[g]
	}
	return g
}

func (r *ranking) renumber(space, pairs []pair) []pair {
	space = append(space[:0], pairs...)
	for i, p := range pairs {
		space[i] = pair{r.number[p.a], r.number[p.b]}
	}
	return space
}

// sortBetter is Kahn's topological sort. It reports false if a cycle leaves pairs unsorted.
func (r *ranking) sortBetter() bool {
	r.entering, r.firstPair = zeros(r.entering, r.groups), zeros(r.firstPair, r.groups)
	r.nextPair = r.nextPair[:0]
	for i, p := range r.unsorted { // lists the pairs that start in each group, counted from 1
		r.entering[p.b]++
		r.nextPair = append(r.nextPair, r.firstPair[p.a])
		r.firstPair[p.a] = int32(i + 1)
	}
	r.better = r.better[:0]
	for _, p := range r.unsorted {
		if r.entering[p.a] == 0 {
			r.better = append(r.better, p)
		}
	}
	for done := 0; done < len(r.better); done++ {
		g := r.better[done].b
		r.entering[g]--
		if r.entering[g] == 0 {
			for i := r.firstPair[g]; i != 0; i = r.nextPair[i-1] {
				r.better = append(r.better, r.unsorted[i-1])
			}
		}
	}
	return len(r.better) == len(r.unsorted)
}

// contradictory reports whether a result of join contradicts itself. A nil ranking does, since its > has a cycle.
func (r *ranking) contradictory() bool {
	if r == nil {
		return true
	}
	for first := int32(0); first < r.groups && len(r.apart) > 0; first = r.below.end {
		r.findBelow(first)
		for _, p := range r.apart {
			if r.below.has(p.a, p.b) || r.below.has(p.b, p.a) {
				return true
			}
		}
	}
	return false
}

// findBelow fills r.below, for the members from first on that it has room for.
func (r *ranking) findBelow(first int32) {
	r.below.reset(r.groups, first)
	for g := first; g < r.below.end; g++ {
		r.below.add(g, g)
	}
	for _, p := range slices.Backward(r.better) {
		r.below.addAll(p.a, p.b)
	}
}

// tabulate fills r.below and r.barred, which clash needs.
func (r *ranking) tabulate() {
	r.findBelow(0)
	r.barred.reset(r.groups, 0)
	for _, p := range r.apart {
		r.barred.add(p.a, p.b)
		r.barred.add(p.b, p.a)
	}
	for _, p := range r.better {
		r.barred.add(p.b, p.a)
		r.barred.addAll(p.b, p.a)
	}
}

// clash is a quick test of whether taking two groups as one is contradictory. If it
// reports false, that is still open, since the sets may not have room for all groups.
func (r *ranking) clash(g, h int32) bool {
	return meet(r.below.of(g), r.barred.of(h)) || meet(r.below.of(h), r.barred.of(g))
}

func distinct(pairs []pair) []pair {
	slices.SortFunc(pairs, func(p, q pair) int { return cmp.Or(cmp.Compare(p.a, q.a), cmp.Compare(p.b, q.b)) })
	return slices.Compact(pairs)
}

// identity returns the numbers below n, in the given space if they fit.
func identity(space []int32, n int32) []int32 {
	space = zeros(space, n)
	for i := range space {
		space[i] = int32(i)
	}
	return space
}

func zeros[T int32 | uint64](space []T, n int32) []T {
	space = slices.Grow(space[:0], int(n))[:n]
	clear(space)
	return space
}
