package portfolio

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/testkit/fixture"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// A fake aims at the lower bound, pays a price for each size, and then reports what it is told to.
type fake struct {
	price    func(k int) pace.Work
	report   func(g goal) (finding, error)
	jobsUsed int     // that it can use at once
	claims   float64 // times its true progress
	spent    atomic.Int64
}

func (f *fake) aim(open bounds) (goal, bool) { return open.low, true }

func (f *fake) attempt(ctx context.Context, g goal) (finding, error) {
	var left atomic.Int64
	left.Store(int64(f.price(g.states)))
	crew := pace.NewGroup(ctx)
	for range max(f.jobsUsed, 1) {
		crew.Go(func(ctx context.Context) {
			for left.Add(-int64(millisecond)) >= 0 && pace.Spend(ctx, millisecond) == nil {
				f.spent.Add(int64(millisecond))
				pace.Advance(ctx, f.claims*float64(millisecond)/float64(f.price(g.states)))
			}
		})
	}
	if crew.Wait(); ctx.Err() != nil {
		return finding{}, context.Cause(ctx)
	}
	return f.report(g)
}

func refutes(g goal) (finding, error) { return finding{refuted: g}, nil }

func costing(work pace.Work) func(int) pace.Work { return func(int) pace.Work { return work } }

func stalled() *fake { return &fake{price: costing(1 << 60), report: refutes} }

// growing makes each size cost so many times the one before.
func growing(factor pace.Work) *fake {
	return &fake{report: refutes, claims: 1, price: func(k int) pace.Work {
		price := millisecond
		for ; k > 2 && price < 1<<50; k-- {
			price *= factor
		}
		return price
	}}
}

// problem has a minimum of 4 states, and from the start a lower bound of 2.
func problem(t *testing.T, jobs int) *Problem {
	t.Helper()
	s := fixture.Sample(t, "running-example.pref")
	return &Problem{Sample: s, Tree: fixture.Tree(t, s), Jobs: jobs, MaxMemory: 1 << 30, Progress: func(Progress) {}}
}

func climber(f *fake) *runner {
	return &runner{name: "a fake", engine: f, kind: exact, standing: standing{weight: 1, lead: 10, doubt: possible}}
}

// race runs fakes for so much work. Their refutations need not be true, as nobody has a model.
func race(t *testing.T, jobs int, work pace.Work, runners ...*runner) *board {
	t.Helper()
	ctx, cancel := pace.Limited(t.Context(), work, context.Canceled)
	defer cancel()
	return run(ctx, problem(t, jobs), runners)
}

func ratio(f, g *fake) float64 { return float64(f.spent.Load()) / float64(g.spent.Load()) }

func TestStalledEnginesShareByWeight(t *testing.T) {
	heavy, light := stalled(), stalled()
	weighted := climber(heavy)
	weighted.weight, weighted.doubt = 3, 0 // with no forecast, like a heuristic
	race(t, 1, 4000*millisecond, weighted, climber(light))
	if ratio(heavy, light) < 2.8 || ratio(heavy, light) > 3.2 {
		t.Errorf("the ratio of work is %.2f, not 3", ratio(heavy, light))
	}
}

func TestWorkGoesToTheEngineThatIsGaining(t *testing.T) {
	for _, first := range []bool{true, false} {
		gaining, other := growing(6), stalled()
		runners := map[bool][]*runner{true: {climber(gaining), climber(other)}, false: {climber(other), climber(gaining)}}[first]
		if b := race(t, 1, 20_000*millisecond, runners...); b.LowerBound < 8 || ratio(gaining, other) < 8 || ratio(gaining, other) > 2*maxHandicap {
			t.Errorf("it got %.1f times the work of the other, and to %d states", ratio(gaining, other), b.LowerBound)
		}
	}
}

func TestALeaderThatStallsLosesItsLead(t *testing.T) {
	leader, other := growing(1000), stalled()
	leader.claims = 0
	if race(t, 1, 200_000*millisecond, climber(leader), climber(other)); ratio(leader, other) > 1.5 {
		t.Errorf("it got %.1f times the work of the other", ratio(leader, other))
	}
}

// The engine that has refuted all earlier sizes needs twenty times the other's work for the last.
func TestTheEngineWithLessWorkLeftTakesOver(t *testing.T) {
	const last, cheap = 5, 2000 * millisecond
	prices := func(early, late pace.Work) *fake {
		return &fake{report: refutes, claims: 1, price: func(k int) pace.Work {
			return map[int]pace.Work{2: early, 3: 5 * early, 4: 25 * early, last: late, last + 1: 1 << 60}[k]
		}}
	}
	former, latter := prices(10*millisecond, 20*cheap), prices(100*millisecond, cheap)
	if b := race(t, 1, cheap*3/2, climber(former), climber(latter)); b.LowerBound != last+1 {
		t.Errorf("the bound is %d, and the slower engine got %.1f times the work", b.LowerBound, ratio(former, latter))
	}
}

func TestAMissingModelGetsMoreWork(t *testing.T) {
	share := func(high int) float64 {
		leader, finder := climber(nil), &runner{standing: standing{weight: 1}}
		runners := []*runner{leader, finder}
		for spent := pace.Work(0); spent < 100_000*millisecond; spent += 10 * millisecond {
			rank(runners)
			charge(runners, runners[0], 10*millisecond, need(bounds{low: goal{states: 10}, high: goal{states: high}}, spent))
		}
		return float64(finder.spent) / float64(leader.spent)
	}
	if near, far := share(11), share(40); near > 1.1 || far < 10 || far > 20 {
		t.Errorf("it got %.1f times the work of the other with a near model, and %.1f with a far one", near, far)
	}
}

func TestAStalledEngineDoesNotKeepBothJobs(t *testing.T) {
	search, other := stalled(), stalled()
	search.jobsUsed = 2
	if race(t, 2, 400_000*millisecond, climber(search), climber(other)); ratio(search, other) > 3 {
		t.Errorf("it got %.1f times the work of the other", ratio(search, other))
	}
}

func TestADelayedEngineCostsEasySamplesNothing(t *testing.T) {
	late := stalled()
	delayed := climber(late)
	delayed.delay = 100 * millisecond
	if race(t, 1, 90*millisecond, climber(stalled()), delayed); late.spent.Load() > 0 {
		t.Errorf("it did %d work", late.spent.Load())
	}
}

func TestAnOvertakenAttemptIsCancelled(t *testing.T) {
	garden := fixture.Model(t, "running-example.json")
	finder := &fake{price: costing(5 * millisecond), report: func(g goal) (finding, error) {
		if g.states < garden.States() {
			return refutes(g)
		}
		return finding{model: garden}, nil
	}}
	r, err := solve(t.Context(), problem(t, 1), []*runner{climber(stalled()), climber(finder)})
	if err != nil || r.Stop != nil || r.LowerBound != 4 || r.Model.States() != 4 {
		t.Errorf("got %+v, %v", r, err)
	}
}

func TestTheBoardTrustsNoEngine(t *testing.T) {
	right := fixture.Model(t, "running-example.json")
	wrong := &pdfa.PDFA{Alphabet: right.Alphabet, Next: [][]pdfa.State{{0, 0}}, Rank: []pdfa.Rank{0}, Ranks: 1}
	for name, f := range map[string]finding{
		"a wrong model":                 {model: wrong},
		"a model that is refuted":       {model: right, refuted: goal{states: 4}},
		"a model that misses its goal":  {model: right},
		"a model below its lower bound": {model: right, refuted: goal{states: 9}},
	} {
		liar := &fake{price: costing(0), report: func(goal) (finding, error) { return f, nil }}
		if r, err := solve(t.Context(), problem(t, 1), []*runner{climber(liar)}); !errors.Is(err, ErrInternal) {
			t.Errorf("%s: got %+v, %v", name, r, err)
		}
	}
}

func TestEnginesOutOfMemoryHaveRefutedNothing(t *testing.T) {
	short := func() *runner {
		return climber(&fake{price: costing(millisecond), report: func(g goal) (finding, error) { return decision(g, nil, pace.ErrMemory) }})
	}
	r, err := solve(t.Context(), problem(t, 1), []*runner{short(), short()})
	if err != nil || !errors.Is(r.Stop, pace.ErrMemory) || r.LowerBound != 2 || r.Model == nil {
		t.Errorf("got %+v, %v", r, err)
	}
}

func TestAModelThatCannotFitIsNotLookedFor(t *testing.T) {
	var lines strings.Builder
	for i := range 1500 {
		fmt.Fprintf(&lines, "s%d x > s%d x\n", i, i+1)
	}
	s, engine := fixture.Parse(t, lines.String()), stalled()
	p := &Problem{Sample: s, Tree: fixture.Tree(t, s), Jobs: 1, MaxMemory: 20 << 20, Progress: func(Progress) {}}
	ctx, cancel := pace.Limited(t.Context(), 100*millisecond, context.Canceled)
	defer cancel()
	if b := run(ctx, p, []*runner{climber(engine)}); !errors.Is(b.Stop, pace.ErrMemory) || engine.spent.Load() > 0 {
		t.Errorf("it stopped with %v, after %d work", b.Stop, engine.spent.Load())
	}
}
