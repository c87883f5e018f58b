package sample

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/model/preorder"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// Bounds on the effort of Conflicts.
const (
	// The order takes two bits for each pair of words, which is 256 MiB at this limit.
	maxConflictWords = 1 << 15

	// The search ends after so many rounds without a smaller set, or after about a second's
	// operations. Less would set more entries aside than need be, and more would keep the user waiting.
	patience      = 25
	maxOperations = 300_000_000

	// An operation is the visit of one word in a pass over the order.
	operationWork   = 3   // its cost in pace.Work
	groupOperations = 100 // what it costs to try one comparison, beside that pass
	linkOperations  = 5   // what it costs to follow one link in the search for a chain
)

// Groups returns the indices of the entries, with repeats of one entry together,
// in order of first appearance. A comparison and its mirror image are the same.
func (s *Sample) Groups() [][]int {
	var groups [][]int
	number := map[Comparison]int{}
	for i := range s.Len() {
		key := s.normalized(i)
		if _, ok := number[key]; !ok {
			number[key] = len(groups)
			groups = append(groups, nil)
		}
		groups[number[key]] = append(groups[number[key]], i)
	}
	return groups
}

// normalized returns a key that entry i shares with its repeats and mirror images, and with no other entry.
func (s *Sample) normalized(i int) Comparison {
	if s.Labelled && s.Labels[i].Accepted {
		return Comparison{Left: s.Labels[i].Word, Relation: pdfa.Better}
	} else if s.Labelled {
		return Comparison{Left: s.Labels[i].Word}
	}
	c := s.Comparisons[i]
	if c.Left > c.Right || c.Left == c.Right && c.Relation == pdfa.Worse {
		return Comparison{Left: c.Right, Right: c.Left, Relation: c.Relation.Reverse()}
	}
	c.Line = 0
	return c
}

// Without returns the sample less the entries with the given ascending indices.
func (s *Sample) Without(entries []int) *Sample {
	if len(entries) == 0 {
		return s
	}
	return s.Filter(func(i int) bool {
		_, dropped := slices.BinarySearch(entries, i)
		return !dropped
	})
}

// Conflicts returns the ascending indices of a small set of entries without
// which s does not contradict itself. None of them could be put back, but a
// smaller set may exist: finding the smallest is NP-hard. If ctx ends after the
// first pass over the sample, it returns the best set so far.
//
// The method is greedy, with restarts. Each round admits the comparisons one by
// one, and refuses those that contradict the ones before them. Every comparison in
// such a contradiction is blamed, and the next round tries the most blamed last.
func (s *Sample) Conflicts(ctx context.Context) ([]int, error) {
	if _, err := s.Classes(); !errors.As(err, new(*Contradiction)) {
		return nil, err
	}
	if s.Labelled {
		return s.minorityLabels(), nil
	}
	if len(s.Words) > maxConflictWords {
		return nil, fmt.Errorf("conflicts can be dropped among at most %d distinct words", maxConflictWords)
	}
	t := &trial{Sample: s, groups: s.Groups(), blame: make([]float64, s.Len())}
	rng := rand.New(rand.NewPCG(1, 1))
	var best []int
	for stalled := 0; stalled < patience && t.operations < maxOperations && len(best) != 1; stalled++ {
		// Blame is divided by the repeats of an entry, since refusing it would lose them all.
		rng.Shuffle(len(t.groups), func(i, j int) { t.groups[i], t.groups[j] = t.groups[j], t.groups[i] })
		slices.SortStableFunc(t.groups, func(g, h []int) int {
			return cmp.Compare((t.blame[g[0]]+1)/float64(len(g)), (t.blame[h[0]]+1)/float64(len(h)))
		})
		refused := t.admit(ctx)
		if ctx.Err() != nil {
			break
		}
		if best == nil || len(refused) < len(best) {
			best, stalled = refused, 0
		}
	}
	if best == nil {
		return nil, context.Cause(ctx)
	}
	slices.Sort(best)
	return best, nil
}

// minorityLabels returns the entries that give a word its rarer label. Of two
// equally common labels, the one that comes first stays.
func (s *Sample) minorityLabels() []int {
	rows := make([]Rating, len(s.Labels))
	for i, l := range s.Labels {
		rows[i].Word = l.Word
		if l.Accepted {
			rows[i].Value = 1
		}
	}
	return (&Ratings{Rows: rows}).Outvoted()
}

// A trial holds the state of Conflicts from one round to the next.
type trial struct {
	*Sample
	groups     [][]int
	blame      []float64 // by the first entry of a group
	operations int
}

// admit runs one round. It takes each group that agrees with those already taken, and returns the entries of the others.
func (t *trial) admit(ctx context.Context) (refused []int) {
	order := preorder.New[WordID](len(t.Words))
	links := newChains(&Sample{Words: t.Words})
	reported := t.operations
	t.operations += len(t.Words) * len(t.Words) / 16
	for _, group := range t.groups {
		if pace.Spend(ctx, pace.Work(operationWork*(t.operations-reported))) != nil {
			break
		}
		reported = t.operations
		c := t.Comparisons[group[0]]
		up, down := order.AtLeast(c.Left, c.Right), order.AtLeast(c.Right, c.Left)
		t.operations += groupOperations
		if !up || !down {
			t.operations += len(t.Words)
		}
		if order.Add(c.Left, c.Relation, c.Right) {
			links.add(c, group[0])
			continue
		}
		refused = append(refused, group...)
		if t.operations < maxOperations {
			for _, i := range links.against(order, c, group[0]) {
				t.blame[i] += float64(len(group))
			}
			t.operations += linkOperations * links.operations
			links.operations = 0
		}
	}
	return refused
}

// against returns a chain in which a refused comparison clashes with the admitted ones.
func (c *chains) against(order *preorder.Preorder[WordID], refused Comparison, entry int) []int {
	c.add(refused, entry)
	defer c.remove(refused)
	u, v := refused.Left, refused.Right
	through := func(x, y WordID) bool {
		if grants(refused.Relation) && order.AtLeast(x, u) && order.AtLeast(v, y) {
			return true
		}
		return grants(refused.Relation.Reverse()) && order.AtLeast(x, v) && order.AtLeast(u, y)
	}
	// A search from the comparison's own words finds short chains, which blame the fewest innocent entries.
	n := len(c.denials)
	for _, x := range [2]WordID{u, v} {
		if chain := c.from(x, n+1); chain != nil {
			return chain
		}
	}
	for x := range WordID(n) {
		c.operations += len(c.denials[x])
		if slices.ContainsFunc(c.denials[x], func(l link) bool { return through(x, l.to) }) {
			return c.from(x, n+1)
		}
	}
	return nil
}
