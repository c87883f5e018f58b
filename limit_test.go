package mcpdfa_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"runtime"
	"strings"
	"sync"
	"testing"

	"github.com/mcpdfa/mcpdfa"
	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/testkit/effort"
	"github.com/mcpdfa/mcpdfa/internal/testkit/fixture"
	"github.com/mcpdfa/mcpdfa/rpni"
	"github.com/mcpdfa/mcpdfa/sample"
)

func liveBytes() int64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

// peakBytes stops a run after so much work, and returns the most that it held at twenty points on the way.
func peakBytes(t *testing.T, work pace.Work, run func(context.Context) error) (peak int64) {
	t.Helper()
	var mu sync.Mutex
	var sinceLook pace.Work
	before := liveBytes()
	ctx, cancel := pace.Limited(t.Context(), work, context.Canceled)
	defer cancel()
	err := run(pace.Metered(ctx, func(spent pace.Work) {
		mu.Lock()
		defer mu.Unlock()
		sinceLook += spent
		if sinceLook >= work/20 {
			sinceLook = 0
			peak = max(peak, liveBytes()-before)
		}
	}))
	if err != nil && !errors.Is(err, context.Canceled) && !errors.Is(err, mcpdfa.ErrMemory) {
		t.Fatal(err)
	}
	return peak
}

func lines(n int, line func(i int) string) string {
	var all strings.Builder
	for i := range n {
		all.WriteString(line(i))
	}
	return all.String()
}

// Each run is also made without a limit, to show that it has the time to outgrow it.
func TestTheEnginesTogetherKeepWithinTheLimit(t *testing.T) {
	effort.Slow(t)
	const limit, work = 8 << 20, 1000 * pace.Millisecond
	rng := rand.New(rand.NewPCG(1, 1))
	word := func(length int) string { return lines(length, func(int) string { return "ab"[rng.IntN(2):][:1] }) }
	longWords := fixture.Parse(t, lines(10, func(int) string { return word(3000) + " > " + word(3000) + "\n" }))
	manySymbols := fixture.Parse(t, lines(2000, func(i int) string { return fmt.Sprintf("s%d x > x\n", i) }))
	for name, c := range map[string]struct {
		sample *sample.Sample
		opts   mcpdfa.Options
	}{
		"many jobs":    {longWords, mcpdfa.Options{Jobs: 8}},
		"errors":       {longWords, mcpdfa.Options{Jobs: 1, MaxErrors: 2}},
		"many symbols": {manySymbols, mcpdfa.Options{Jobs: 1}},
		"many classes": {fixture.Sample(t, "cases/many-classes.pref.gz"), mcpdfa.Options{Jobs: 1}},
	} {
		solve := func(ctx context.Context) error {
			_, err := mcpdfa.Solve(ctx, c.sample, c.opts)
			return err
		}
		free := peakBytes(t, work, solve)
		c.opts.MaxMemory = limit
		if bound := peakBytes(t, work, solve); bound > limit || free <= limit {
			t.Errorf("%s: it held %d KiB, and %d without a limit", name, bound>>10, free>>10)
		}
	}
}

// The engines give up at once, and nothing hurries the learners.
func TestASolveOutOfMemoryIsNotBehindEitherLearner(t *testing.T) {
	for _, name := range []string{"frontier/poset-1.pref", "frontier/strict-1.pref", "frontier/sparse-1.txt"} {
		s := fixture.Sample(t, name)
		r, err := mcpdfa.Solve(t.Context(), s, mcpdfa.Options{MaxMemory: 100})
		if err != nil || r.Outcome != mcpdfa.Stopped {
			t.Fatalf("%s: got %+v, %v", name, r, err)
		}
		paper, _ := rpni.Learn(t.Context(), fixture.Tree(t, s), rpni.Options{})
		evidence, _ := rpni.LearnEDSM(t.Context(), fixture.Tree(t, s), rpni.Options{})
		if r.Model.States() > min(paper.States(), evidence.States()) {
			t.Errorf("%s: %d states against %d and %d", name, r.Model.States(), paper.States(), evidence.States())
		}
	}
}

func TestAStoppedSolveIsNotBehindThePapersLearner(t *testing.T) {
	s := fixture.Sample(t, "cases/many-classes.pref.gz")
	var work pace.Work
	learnt, err := rpni.Learn(pace.Metered(t.Context(), func(w pace.Work) { work += w }), fixture.Tree(t, s), rpni.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, engine := range engines {
		ctx, cancel := pace.Limited(t.Context(), 10*work, context.Canceled)
		r, err := mcpdfa.Solve(ctx, s, mcpdfa.Options{Engine: engine, Jobs: 1})
		cancel()
		if err != nil || r.Model.States() > learnt.States() {
			t.Errorf("%s: %d states against %d: %v", engine, r.Model.States(), learnt.States(), err)
		}
	}
}
