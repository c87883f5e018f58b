// Package anneal looks for a PDFA of a given size that breaks few entries of a
// sample, by simulated annealing on its transitions. It proves nothing, but gives
// an upper bound where the exact engines are far from any model.
package anneal

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/model/preorder"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

const (
	maxStates          = 64
	maxWork            = 2500 * pace.Slice
	stepsPerTransition = 500
)

// A claim is that two states are related, with the number of entries that say so.
type claim struct {
	p, q     pdfa.State
	relation pdfa.Relation
	votes    int
}

type annealer struct {
	sample *sample.Sample
	model  pdfa.PDFA // only its transitions
	ends   []pdfa.State
	votes  []int // by pair of states and relation; or by state and label
}

// Run returns the best model of at most k states that it meets. The result is
// the same every time, unless ctx ends first.
func Run(ctx context.Context, s *sample.Sample, k int) *pdfa.PDFA {
	k = min(k, maxStates)
	a := &annealer{sample: s, ends: make([]pdfa.State, len(s.Words)), votes: make([]int, 4*k*k)}
	for range k {
		a.model.Next = append(a.model.Next, make([]pdfa.State, len(s.Alphabet)))
	}
	cost := pace.Work(5*s.Len() + 100*k*k*k)
	for _, w := range s.Words {
		cost += pace.Work(4 * len(w))
	}
	steps := min(int(maxWork/cost), stepsPerTransition*k*len(s.Alphabet))
	rng := rand.New(rand.NewPCG(1, 1))
	kept, build := a.rate()
	best, most := build(), kept
	for step := 0; step < steps && pace.Spend(ctx, cost) == nil; step++ {
		to := &a.model.Next[rng.IntN(k)][rng.IntN(len(s.Alphabet))]
		old := *to
		*to = pdfa.State(rng.IntN(k))
		temperature := (1 + float64(s.Len())/float64(20*k*len(s.Alphabet))) * float64(steps-step) / float64(steps)
		if now, build := a.rate(); float64(kept-now) > temperature*rng.ExpFloat64() {
			*to = old
		} else if kept = now; kept > most {
			best, most = build(), kept
		}
	}
	return best
}

// rate returns how many entries the transitions can satisfy under a greedily
// chosen order, and a function that builds that model.
func (a *annealer) rate() (int, func() *pdfa.PDFA) {
	for i, w := range a.sample.Words {
		a.ends[i] = a.model.Run(w)
	}
	clear(a.votes)
	if a.sample.Labelled {
		return a.rateLabels()
	}
	k := pdfa.State(a.model.States())
	for _, c := range a.sample.Comparisons {
		p, q, relation := a.ends[c.Left], a.ends[c.Right], c.Relation
		if p > q {
			p, q, relation = q, p, relation.Reverse()
		}
		a.votes[4*(p*k+q)+pdfa.State(relation)]++
	}
	var claims []claim
	for i, votes := range a.votes {
		if votes > 0 {
			claims = append(claims, claim{pdfa.State(i/4) / k, pdfa.State(i/4) % k, pdfa.Relation(i % 4), votes})
		}
	}
	slices.SortStableFunc(claims, func(c, d claim) int { return cmp.Compare(d.votes, c.votes) })
	order, kept := preorder.New[pdfa.State](int(k)), 0
	for _, c := range claims {
		if order.Add(c.p, c.relation, c.q) {
			kept += c.votes
		}
	}
	return kept, func() *pdfa.PDFA { return pdfa.FromPreorder(a.sample.Alphabet, a.model.CloneNext(), order.AtLeast) }
}

func (a *annealer) rateLabels() (kept int, build func() *pdfa.PDFA) {
	for _, l := range a.sample.Labels {
		if l.Accepted {
			a.votes[2*a.ends[l.Word]+1]++
		} else {
			a.votes[2*a.ends[l.Word]]++
		}
	}
	accepts := make([]bool, a.model.States())
	for q := range accepts {
		accepts[q], kept = a.votes[2*q+1] > a.votes[2*q], kept+max(a.votes[2*q], a.votes[2*q+1])
	}
	return kept, func() *pdfa.PDFA { return pdfa.NewDFA(a.sample.Alphabet, 0, a.model.CloneNext(), accepts) }
}
