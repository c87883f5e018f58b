package merge

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"

	"go.uber.org/goleak"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/testkit/brute"
	"github.com/mcpdfa/mcpdfa/internal/testkit/effort"
	"github.com/mcpdfa/mcpdfa/internal/testkit/fixture"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
	"github.com/mcpdfa/mcpdfa/verify"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func searcher(t testing.TB, s *sample.Sample, jobs int) *Searcher {
	t.Helper()
	searcher, err := New(fixture.Tree(t, s), Options{Jobs: jobs})
	if err != nil {
		t.Fatal(err)
	}
	return searcher
}

// A kind of partial automaton, to be used whether it suits the sample or not.
type kind string

const (
	foldedTree kind = "folded"
	swept      kind = "table"
)

func (k kind) searcher(t testing.TB, s *sample.Sample, jobs int) *Searcher {
	t.Helper()
	searcher := searcher(t, s, jobs)
	searcher.hard.Store(true)
	searcher.maxSuffixes.Store(0)
	if k == swept {
		searcher.maxSuffixes.Store(math.MaxInt32)
	}
	return searcher
}

func withEachKind(t *testing.T, test func(*testing.T, kind)) {
	for _, k := range []kind{foldedTree, swept} {
		t.Run(string(k), func(t *testing.T) { test(t, k) })
	}
}

// listed counts each partition of the prefixes that the search reaches below the starting paths.
func listed(t *testing.T, s *Searcher, k int, starts []subtree, counts map[string]int) map[string]int {
	t.Helper()
	err := s.explore(t.Context(), k, s.opts.Jobs, starts, func(m *pdfa.PDFA) bool {
		if verify.Consistent(s.tree.Sample, m) != nil || m.States() > k {
			t.Errorf("a wrong model: %+v", m)
		}
		counts[brute.Partition(s.tree.Sample, m.Run)]++
		return true
	})
	if err != nil {
		t.Fatal(err)
	}
	return counts
}

func onceEach(counts map[string]int, want int) bool {
	for _, n := range counts {
		if n != 1 {
			return false
		}
	}
	return len(counts) == want
}

// No pruning rule may lose a model, and no model may be reached twice.
func TestListsWhatBruteForceDoes(t *testing.T) {
	for seed := range effort.Pick(50, 250) {
		s := brute.Tiny(seed)
		if _, err := s.Tree(); err != nil {
			continue
		}
		minimum := brute.Minimum(s)
		if lower := searcher(t, s, 1).LowerBound(t.Context(), brute.Reach(s)+1); lower > minimum {
			t.Fatalf("seed %d: lower bound %d, minimum %d", seed, lower, minimum)
		}
		for k := 1; k <= min(max(minimum, 3), brute.Reach(s)); k++ {
			want := brute.Partitions(s, k)
			for _, kind := range []kind{foldedTree, swept} {
				if got := listed(t, kind.searcher(t, s, 1), k, []subtree{{}}, map[string]int{}); !onceEach(got, want) {
					t.Fatalf("seed %d, k = %d, %s: %d models, want %d once each", seed, k, kind, len(got), want)
				}
			}
		}
	}
}

// Looking ahead starts only at sizes beyond brute force, but here every partition
// of a small tree can be tried.
func TestLookingAheadLosesNothing(t *testing.T) { withEachKind(t, lookingAheadLosesNothing) }

func lookingAheadLosesNothing(t *testing.T, kind kind) {
	s := fixture.Parse(t, "aab > ba\nbb | ab\nb ~ abb")
	tree, want := fixture.Tree(t, s), 0
	state := make([]pdfa.State, tree.Len())
	var assign func(v int, states pdfa.State)
	assign = func(v int, states pdfa.State) {
		if v == len(state) {
			if _, err := tree.Quotient(state); err == nil && states <= 8 {
				want++
			}
			return
		}
		for state[v] = 0; state[v] <= states; state[v]++ {
			assign(v+1, max(states, state[v]+1))
		}
	}
	assign(1, 1)
	if got := listed(t, kind.searcher(t, s, 1), 8, []subtree{{}}, map[string]int{}); !onceEach(got, want) || 8-1 < lookAheadSlack {
		t.Errorf("%d models, want %d once each", len(got), want)
	}
}

func TestWorkersAndShardsCoverEverythingOnce(t *testing.T) {
	withEachKind(t, workersAndShardsCoverEverythingOnce)
}

func workersAndShardsCoverEverythingOnce(t *testing.T, kind kind) {
	s, k := fixture.Sample(t, "samples/few-6.pref"), effort.Pick(7, 8)
	want := len(listed(t, kind.searcher(t, s, 1), k, []subtree{{}}, map[string]int{}))
	if got := listed(t, kind.searcher(t, s, 5), k, []subtree{{}}, map[string]int{}); want < 10 || !onceEach(got, want) {
		t.Errorf("five workers list %d models, one lists %d", len(got), want)
	}
	for _, count := range effort.Pick([]int{3}, []int{1, 3}) {
		counts, splits := map[string]int{}, map[Split]bool{}
		for index := 1; index <= count; index++ {
			fresh := kind.searcher(t, s, index)
			subtrees, split, err := fresh.shardSubtrees(t.Context(), k, Shard{index, count}, nil)
			splits[split] = true
			if err != nil || len(subtrees) == 0 {
				t.Fatalf("shard %d/%d has %d subtrees: %v", index, count, len(subtrees), err)
			}
			listed(t, fresh, k, subtrees, counts)
		}
		if !onceEach(counts, want) || len(splits) != 1 {
			t.Errorf("%d shards list %d models in %d splits, want %d", count, len(counts), len(splits), want)
		}
	}
}

func TestHeuristicsFindTrueModels(t *testing.T) {
	sparse := fixture.Sample(t, "samples/sparse-1.txt")
	s := searcher(t, sparse, 1)
	beam, _ := s.Beam(t.Context(), 12, 256, 1)
	random, _ := s.Random(t.Context(), 20, rand.New(rand.NewPCG(1, 1)), 100_000)
	if beam == nil || random == nil || beam.States() > 12 || random.States() > 20 {
		t.Fatalf("got %v and %v", beam, random)
	}
	if err := errors.Join(verify.Consistent(sparse, beam), verify.Consistent(sparse, random)); err != nil {
		t.Error(err)
	}
}

// Wherever a search is cancelled, it must not look like a refutation.
func TestCancellingIsNeverNo(t *testing.T) { withEachKind(t, cancellingIsNeverNo) }

func cancellingIsNeverNo(t *testing.T, kind kind) {
	s, stop := kind.searcher(t, fixture.Sample(t, "frontier/sparse-1.txt"), 3), errors.New("stop")
	for _, slices := range []int32{1, 2, 7, 40} {
		for _, shards := range []int{0, 2} {
			ctx, cancel := context.WithCancelCause(t.Context())
			var left atomic.Int32
			left.Store(slices)
			ctx = pace.Metered(ctx, func(pace.Work) {
				if left.Add(-1) == 0 {
					cancel(stop)
				}
			})
			var err error
			if shards == 0 {
				_, err = s.Decide(ctx, 13)
			} else {
				_, _, err = s.DecideShard(ctx, 13, Shard{1, shards}, nil)
			}
			if !errors.Is(err, stop) {
				t.Errorf("after %d slices: got %v", slices, err)
			}
		}
	}
}

func TestNoAllocationForEachNode(t *testing.T) {
	s := searcher(t, fixture.Sample(t, "frontier/few-1.pref"), 1)
	allocations := testing.AllocsPerRun(1, func() { _, _ = s.Decide(t.Context(), 8) })
	if nodes := s.Nodes() / 2; nodes < 5000 || allocations > 500 {
		t.Errorf("%.0f allocations for %d nodes", allocations, nodes)
	}
}

func BenchmarkRefute(b *testing.B) {
	for _, c := range []string{"dense-1.txt 56", "few-1.pref 9", "poset-1.pref 22", "sparse-1.txt 11", "strict-1.pref 9"} {
		name, size, _ := strings.Cut(c, " ")
		k, _ := strconv.Atoi(size)
		for jobs := 1; jobs <= 2; jobs++ {
			b.Run(fmt.Sprintf("%s/jobs=%d", name, jobs), func(b *testing.B) {
				s := searcher(b, fixture.Sample(b, "frontier/"+name), jobs)
				for b.Loop() {
					if m, err := s.Decide(b.Context(), k); m != nil || err != nil {
						b.Fatal(m, err)
					}
				}
				b.ReportMetric(float64(s.Nodes())/float64(b.N), "nodes/op")
			})
		}
	}
}
