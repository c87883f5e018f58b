package ranking_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/mcpdfa/mcpdfa/generate"
	"github.com/mcpdfa/mcpdfa/internal/engine/ranking"
	"github.com/mcpdfa/mcpdfa/internal/testkit/effort"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
	"github.com/mcpdfa/mcpdfa/verify"
)

// A preorder holds for each state the set that it is at least as good as.
type preorder []uint8

func (o preorder) relate(p, q pdfa.State) pdfa.Relation {
	return [2][2]pdfa.Relation{{pdfa.Incomparable, pdfa.Worse}, {pdfa.Better, pdfa.Indifferent}}[o[p]>>q&1][o[q]>>p&1]
}

const states = 6

// preorders lists all 209,527 of them.
var preorders = sync.OnceValue(func() (all []preorder) {
	var extend func(o preorder)
	extend = func(o preorder) {
		p := len(o)
		if p == states {
			all = append(all, slices.Clone(o))
			return
		}
		for set := range uint8(1 << states) {
			transitive := set>>p&1 == 1
			for q, other := range o {
				transitive = transitive && (set>>q&1 == 0 || other&^set == 0) && (other>>p&1 == 0 || set&^other == 0)
			}
			if transitive {
				extend(append(o, set))
			}
		}
	}
	extend(nil)
	return all
})

// counter returns a model whose word for state q is q symbols long.
func counter(n int, atLeast func(p, q pdfa.State) bool) *pdfa.PDFA {
	next := make([][]pdfa.State, n)
	for q := range next {
		next[q] = []pdfa.State{pdfa.State(min(q+1, n-1))}
	}
	return pdfa.FromPreorder(pdfa.Alphabet{"a"}, next, atLeast)
}

func counted(n int) *sample.Sample {
	s, long := &sample.Sample{Alphabet: pdfa.Alphabet{"a"}}, make(pdfa.Word, n)
	for q := range n {
		s.Words = append(s.Words, long[:q])
	}
	return s
}

func evidence(t testing.TB, s *sample.Sample, m *pdfa.PDFA) *ranking.Evidence {
	t.Helper()
	e, err := ranking.New(s, m, nil)
	if err != nil {
		t.Fatal(err)
	}
	return e
}

func TestAgainstEveryPreorder(t *testing.T) {
	if n := len(preorders()); n != 209527 {
		t.Fatalf("%d preorders", n)
	}
	rng := rand.New(rand.NewPCG(1, 2))
	for range 150 {
		hidden, s := preorders()[rng.IntN(len(preorders()))], counted(states)
		for range 2 + rng.IntN(12) {
			p, q := pdfa.State(rng.IntN(states)), pdfa.State(rng.IntN(states))
			s.Comparisons = append(s.Comparisons, sample.Comparison{Left: sample.WordID(p), Right: sample.WordID(q), Relation: hidden.relate(p, q)})
		}
		fewest, possible := states, [states][states]uint8{}
		for _, o := range preorders() {
			if slices.ContainsFunc(s.Comparisons, func(c sample.Comparison) bool { return o.relate(pdfa.State(c.Left), pdfa.State(c.Right)) != c.Relation }) {
				continue
			}
			ranks := 0
			for p := range pdfa.State(states) {
				if slices.Index(o, o[p]) == int(p) {
					ranks++
				}
				for q := range pdfa.State(states) {
					possible[p][q] |= 1 << o.relate(p, q)
				}
			}
			fewest = min(fewest, ranks)
		}
		e := evidence(t, s, counter(states, func(p, q pdfa.State) bool { return hidden[p]>>q&1 == 1 }))
		m, proved, err := e.Fewest(t.Context())
		if err := errors.Join(err, verify.Consistent(s, m)); err != nil || m.Ranks != fewest || !proved {
			t.Fatalf("%v: %d ranks with proved = %v, want %d; %v", s.Comparisons, m.Ranks, proved, fewest, err)
		}
		if pair, ok := needlesslyApart(s, m); ok {
			t.Fatalf("%v: ranks %v could be related in %+v", s.Comparisons, pair, m)
		}
		forced := e.Forced()
		for p, left := range s.Words {
			for q, right := range s.Words {
				if set := possible[p][q]; forced(left, right) != (set&(set-1) == 0) {
					t.Fatalf("%v: states %d and %d can relate as %04b", s.Comparisons, p, q, set)
				}
			}
		}
	}
}

func needlesslyApart(s *sample.Sample, m *pdfa.PDFA) ([2]pdfa.Rank, bool) {
	for i := range m.Ranks * m.Ranks {
		pair, more := [2]pdfa.Rank{pdfa.Rank(i / m.Ranks), pdfa.Rank(i % m.Ranks)}, *m
		more.Better = append(slices.Clone(m.Better), pair)
		if m.Order().Relate(pair[0], pair[1]) == pdfa.Incomparable && verify.Consistent(s, &more) == nil {
			return pair, true
		}
	}
	return [2]pdfa.Rank{}, false
}

// mixed draws comparisons among n states whose hidden order has a few ranks.
func mixed(t testing.TB, n, ranks, comparisons int, seed uint64) (*sample.Sample, *pdfa.PDFA) {
	hidden, err := generate.Automaton(generate.Shape{States: ranks, Ranks: ranks, Symbols: 2}, seed)
	if err != nil {
		t.Fatal(err)
	}
	rng, s, order := rand.New(rand.NewPCG(seed, 3)), counted(n), hidden.Order()
	m := counter(n, func(_, _ pdfa.State) bool { return true })
	m.Ranks, m.Better = ranks, hidden.Better
	for q := range m.Rank {
		m.Rank[q] = pdfa.Rank(q % ranks)
	}
	for range comparisons {
		p, q := rng.IntN(n), rng.IntN(n)
		if relation := order.Relate(m.Rank[p], m.Rank[q]); relation != pdfa.Indifferent {
			s.Comparisons = append(s.Comparisons, sample.Comparison{Left: sample.WordID(p), Right: sample.WordID(q), Relation: relation})
		}
	}
	return s, m
}

// fits tries every way to give the remaining states one of k ranks.
func fits(s *sample.Sample, rank []int, k int) bool {
	merged := counted(k)
	for _, c := range s.Comparisons {
		if int(max(c.Left, c.Right)) < len(rank) {
			c.Left, c.Right = sample.WordID(rank[c.Left]), sample.WordID(rank[c.Right])
			merged.Comparisons = append(merged.Comparisons, c)
		}
	}
	if _, err := merged.Classes(); err != nil || len(rank) == len(s.Words) {
		return err == nil
	}
	for r := range min(k, slices.Max(rank)+2) {
		if fits(s, append(rank, r), k) {
			return true
		}
	}
	return false
}

func TestAgainstEveryPartition(t *testing.T) {
	for seed := range effort.Pick[uint64](30, 150) {
		s, hidden := mixed(t, 11, 7, 20+int(seed%20), seed)
		m, proved, err := evidence(t, s, hidden).Fewest(t.Context())
		if err := errors.Join(err, verify.Consistent(s, m)); err != nil || !proved || m.Ranks > 1 && fits(s, []int{0}, m.Ranks-1) {
			t.Fatalf("seed %d: %d ranks with proved = %v; %v", seed, m.Ranks, proved, err)
		}
	}
}

func TestUnfinishedSearchClaimsNoMore(t *testing.T) {
	stopped, cancel := context.WithCancel(t.Context())
	cancel()
	unfinished := 0
	for _, n := range []int{60, 400, 700, 3000} {
		s, hidden := mixed(t, n, 9, 5*n, 4)
		m, proved, err := evidence(t, s, hidden).Fewest(stopped)
		if err := errors.Join(err, verify.Consistent(s, m)); err != nil || proved && m.Ranks > hidden.Ranks {
			t.Errorf("%d states: %d ranks with proved = %v; %v", n, m.Ranks, proved, err)
		}
		if !proved {
			unfinished++
		}
	}
	if unfinished == 0 {
		t.Error("every search finished")
	}
}

func TestUntakenTransitionsForceNothing(t *testing.T) {
	var b sample.Builder
	b.Declare("d", "o", "t")
	b.Compare(b.Word("t"), pdfa.Better, b.Word("d"), 0)
	forced := evidence(t, b.Sample(), generate.Garden()).Forced()
	const d, o, tulip = 0, 1, 2
	if !forced(pdfa.Word{tulip}, pdfa.Word{d}) || !forced(pdfa.Word{o, o}, pdfa.Word{o, o}) ||
		forced(pdfa.Word{tulip, tulip}, pdfa.Word{tulip}) || forced(pdfa.Word{}, pdfa.Word{d}) {
		t.Error("only t > d, and a word's tie with itself, are forced")
	}
}

func BenchmarkFewest(b *testing.B) {
	for _, n := range []int{30, 60, 120, 500, 2000, 4000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			s, hidden := mixed(b, n, 9, 5*n, 4)
			for e := evidence(b, s, hidden); b.Loop(); {
				m, proved, _ := e.Fewest(b.Context())
				b.ReportMetric(float64(m.Ranks), "ranks")
				if proved {
					b.ReportMetric(1, "proved")
				}
			}
		})
	}
}
