package mcpdfa_test

import (
	"context"
	"errors"
	"iter"
	"sync/atomic"
	"testing"

	"github.com/mcpdfa/mcpdfa"
	"github.com/mcpdfa/mcpdfa/generate"
	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/testkit/effort"
	"github.com/mcpdfa/mcpdfa/internal/testkit/fixture"
	"github.com/mcpdfa/mcpdfa/search"
	"github.com/mcpdfa/mcpdfa/verify"
)

// Whatever stops a run, and whenever, what it then claims must be true. Each test
// here has the truth from a run that was left alone.

// limits runs under contexts that end after some of the work that a whole run
// takes, and then under ever larger limits on memory. It fails unless both kinds stop some run.
func limits(t *testing.T, run func(context.Context, int64) (stopped bool)) {
	t.Helper()
	var whole atomic.Int64
	if run(pace.Metered(t.Context(), func(w pace.Work) { whole.Add(int64(w)) }), 0) {
		t.Fatal("it stopped without a limit")
	}
	byWork, byMemory := 0, 0
	for work := range stops(pace.Work(whole.Load())) {
		ctx, cancel := pace.Limited(t.Context(), work, context.Canceled)
		if run(ctx, 0) {
			byWork++
		}
		cancel()
	}
	growth := effort.Pick[int64](8, 2)
	for memory := int64(100); memory < 1<<21; memory *= growth {
		if run(t.Context(), memory) {
			byMemory++
		}
	}
	if byWork < 2 || byMemory < 1 {
		t.Errorf("only %d runs were stopped by work, of %d, and %d by memory", byWork, whole.Load(), byMemory)
	}
}

// stops yields amounts of work that crowd towards both ends, where most changes hands.
func stops(whole pace.Work) iter.Seq[pace.Work] {
	return func(yield func(pace.Work) bool) {
		for part := whole / 2; part > pace.Slice/4; part = part * pace.Work(seeds(10)) / 20 {
			if !yield(part) || !yield(whole-part) {
				return
			}
		}
	}
}

func TestAStoppedSolveClaimsOnlyWhatIsTrue(t *testing.T) {
	s := fixture.Sample(t, "samples/few-5.pref")
	const least = 7
	for _, engine := range engines {
		for _, k := range []int{0, least - 1, least} {
			limits(t, func(ctx context.Context, memory int64) bool {
				r, err := mcpdfa.Solve(ctx, s, mcpdfa.Options{Engine: engine, MaxStates: k, MaxMemory: memory, Jobs: 1 + k%2})
				switch {
				case err != nil,
					r.LowerBound > least,
					(r.Outcome == mcpdfa.Stopped) != (r.Cause != nil),
					r.Outcome == mcpdfa.Impossible && k != least-1,
					r.Outcome == mcpdfa.Minimal && r.Model.States() != least,
					r.Outcome != mcpdfa.Impossible && verify.Consistent(s, r.Model) != nil:
					t.Fatalf("%s, k = %d, %d bytes: got %+v, %v", engine, k, memory, r, err)
				}
				return r.Outcome == mcpdfa.Stopped
			})
		}
	}
}

func TestAStoppedSolveWithErrorsClaimsOnlyWhatIsTrue(t *testing.T) {
	s := draw(t, generate.Shape{States: 4, Ranks: 3, Symbols: 2}, generate.Options{Seed: 3, Words: 20, Comparisons: 2, Noise: 2, Stop: 0.25})
	for _, opts := range []mcpdfa.Options{{MaxErrors: 2}, {MaxErrors: 3, MaxStates: 4}, {MaxStates: 4, FewestErrors: true}} {
		truth := tolerant(t.Context(), t, s, opts)
		for _, opts.Engine = range engines {
			limits(t, func(ctx context.Context, memory int64) bool {
				opts.MaxMemory, opts.Jobs = memory, 1
				r := tolerant(ctx, t, s, opts)
				overclaims := r.FewestErrors > len(truth.Broken) || r.LowerBound > truth.Model.States()
				if r.Outcome == mcpdfa.Impossible || overclaims {
					t.Fatalf("%+v: got %+v, but the truth is %+v", opts, r, truth)
				}
				optimal := r.Model.States() == truth.Model.States() && len(r.Broken) == len(truth.Broken)
				if r.Outcome != mcpdfa.Stopped && !optimal {
					t.Fatalf("%+v: got %+v, but the truth is %+v", opts, r, truth)
				}
				return r.Outcome == mcpdfa.Stopped
			})
		}
	}
}

func TestAStoppedListIsNotComplete(t *testing.T) {
	s := fixture.Sample(t, "samples/strict-5.pref")
	truth, err := mcpdfa.SolveAll(t.Context(), s, 0, mcpdfa.Options{})
	if err != nil {
		t.Fatal(err)
	}
	whileListing := 0
	limits(t, func(ctx context.Context, memory int64) bool {
		all, err := mcpdfa.SolveAll(ctx, s, 0, mcpdfa.Options{MaxMemory: memory, Jobs: 1})
		if err != nil || all.Complete == (all.Outcome == mcpdfa.Stopped) || all.Complete && len(all.Models) != len(truth.Models) {
			t.Fatalf("%d bytes: got %+v, %v; there are %d", memory, all, err, len(truth.Models))
		}
		if memory == 0 && !all.Complete && all.LowerBound == all.Model.States() {
			whileListing++
		}
		return !all.Complete
	})
	if whileListing == 0 {
		t.Error("no run was stopped while it listed")
	}
}

func TestAStoppedSearchHasNotRefuted(t *testing.T) {
	tree := fixture.Tree(t, fixture.Sample(t, "samples/few-5.pref"))
	for jobs := 1; jobs <= 2; jobs++ {
		limits(t, func(ctx context.Context, memory int64) bool {
			searcher, err := search.New(tree, search.Options{Jobs: jobs, MaxMemory: memory})
			if err != nil {
				return true
			}
			m, err := searcher.Decide(ctx, 7)
			if m == nil && err == nil {
				t.Fatalf("%d jobs, %d bytes: 7 states were refuted", jobs, memory)
			}
			return m == nil
		})
	}
}

// Between too little memory to start and enough to finish lies a narrow band, where the search gives up midway.
func TestASearchOutOfMemoryHasNotRefuted(t *testing.T) {
	tree, midway := fixture.Tree(t, fixture.Sample(t, "samples/wide-1.pref")), 0
	for memory := int64(1000); ; memory += memory / 16 {
		searcher, err := search.New(tree, search.Options{MaxMemory: memory})
		if err != nil {
			continue
		}
		m, err := searcher.Decide(t.Context(), 30)
		if m != nil {
			break
		}
		midway++
		if !errors.Is(err, search.ErrMemory) {
			t.Fatalf("%d bytes: got no model and %v", memory, err)
		}
	}
	if midway == 0 {
		t.Error("no search ran out of memory")
	}
}

func TestAStoppedCheckOfTheReductionSaysNothing(t *testing.T) {
	s := draw(t, generate.Shape{States: 9, Symbols: 2, DFA: true}, generate.Options{Seed: 1, Words: 36, Labelled: true})
	limits(t, func(ctx context.Context, memory int64) bool {
		check, err := mcpdfa.CheckReduction(ctx, s, true, mcpdfa.Options{MaxMemory: memory, Jobs: 1})
		if err == nil && !check.Holds() || err != nil && !errors.Is(err, context.Canceled) && !errors.Is(err, mcpdfa.ErrMemory) {
			t.Fatalf("%d bytes: got %+v, %v", memory, check, err)
		}
		return err != nil
	})
}
