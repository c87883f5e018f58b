package portfolio

import (
	"context"
	"errors"
	"testing"

	"github.com/mcpdfa/mcpdfa/internal/base/memory"
	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/testkit/fixture"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// A scripted engine aims at the lower bound, and does what the function does.
type scripted func(context.Context, goal) (finding, error)

func (scripted) aim(open bounds) (goal, bool) { return open.low, true }

func (s scripted) attempt(ctx context.Context, g goal) (finding, error) { return s(ctx, g) }

func scriptedRunner(k kind, s scripted) *runner {
	return &runner{name: "a script", engine: s, kind: k, standing: standing{weight: 1}}
}

// oracle knows the minimum of the running example.
func oracle(t *testing.T) scripted {
	t.Helper()
	m := fixture.Model(t, "running-example.json")
	return func(_ context.Context, g goal) (finding, error) {
		if g.states < m.States() {
			return refutes(g)
		}
		return finding{model: m}, nil
	}
}

func TestAnEngineThatReportsNoWorkStarvesNoOther(t *testing.T) {
	for name, idle := range map[string]scripted{
		"it returns at once": func(context.Context, goal) (finding, error) { return finding{}, nil },
		"it spends nothing": func(ctx context.Context, _ goal) (f finding, err error) {
			for err == nil {
				err = pace.Spend(ctx, 0)
			}
			return f, err
		},
	} {
		late := scriptedRunner(exact, oracle(t))
		late.delay = 5 * millisecond
		if r, err := solve(t.Context(), problem(t, 1), []*runner{scriptedRunner(heuristic, idle), late}); err != nil || r.Stop != nil {
			t.Errorf("%s: got %+v, %v", name, r, err)
		}
	}
}

func TestACrowdedEngineGetsWhatItsRivalLeaves(t *testing.T) {
	p, refusals := problem(t, 1), 0
	most := p.engineMemory() * 2 / 3
	rival := scriptedRunner(exact, func(ctx context.Context, _ goal) (finding, error) {
		return finding{}, errors.Join(memory.Of(ctx).Draw(most), pace.Spend(ctx, 10*millisecond))
	})
	patient := scriptedRunner(exact, func(ctx context.Context, g goal) (finding, error) {
		if err := memory.Of(ctx).Hold(most); err != nil {
			refusals++
			return finding{}, err
		}
		return oracle(t)(ctx, g)
	})
	if r, err := solve(t.Context(), p, []*runner{rival, patient}); err != nil || r.Stop != nil || refusals != 1 {
		t.Errorf("got %+v, %v, after %d refusals", r, err, refusals)
	}
}

func TestOfTwoEquallySmallModelsTheOneWithMoreLoopsIsKept(t *testing.T) {
	s := fixture.Parse(t, "a > ε")
	model := func(afterA pdfa.State) *pdfa.PDFA {
		return &pdfa.PDFA{Alphabet: s.Alphabet, Next: [][]pdfa.State{{1}, {afterA}}, Rank: []pdfa.Rank{1, 0}, Ranks: 2, Better: [][2]pdfa.Rank{{0, 1}}}
	}
	looping, cycling := model(1), model(0)
	for _, order := range [][2]*pdfa.PDFA{{looping, cycling}, {cycling, looping}} {
		b := newBoard(&Problem{Sample: s, Tree: fixture.Tree(t, s), Progress: func(Progress) {}}, func(error) {})
		_, first := b.post(finding{model: order[0]})
		gained, second := b.post(finding{model: order[1]})
		if errors.Join(first, second, b.failure) != nil || b.Model != looping || gained != noGain {
			t.Errorf("it kept %v, with gain %d: %v", b.Model.Next, gained, b.failure)
		}
	}
}

func TestAPanicReachesTheCaller(t *testing.T) {
	defer func() {
		if got := recover(); got != "in a callback" {
			t.Errorf("recovered %v", got)
		}
	}()
	faulty := scriptedRunner(exact, func(context.Context, goal) (finding, error) { panic("in a callback") })
	run(t.Context(), problem(t, 1), []*runner{climber(stalled()), faulty})
}
