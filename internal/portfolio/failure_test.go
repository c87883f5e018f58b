package portfolio

import (
	"context"
	"errors"
	"os"
	"testing"

	"github.com/mcpdfa/mcpdfa/pdfa"
)

func TestMain(m *testing.M) {
	Strict = true
	os.Exit(m.Run())
}

func TestAnEngineThatOnlyLooksForModelsCannotEndARun(t *testing.T) {
	defer func() { Strict = true }()
	wrong := &pdfa.PDFA{Alphabet: problem(t, 1).Sample.Alphabet, Next: [][]pdfa.State{{0, 0}}, Rank: []pdfa.Rank{0}, Ranks: 1}
	for name, faulty := range map[string]scripted{
		"an error":      func(context.Context, goal) (finding, error) { return finding{}, errors.New("no luck") },
		"a wrong model": func(context.Context, goal) (finding, error) { return finding{model: wrong}, nil },
		"a panic":       func(context.Context, goal) (finding, error) { panic("out of range") },
	} {
		warnings := 0
		solveWith := func(k kind) (*Result, error) {
			p, late := problem(t, 1), scriptedRunner(exact, oracle(t))
			p.Warn = func(error) { warnings++ }
			late.delay = 5 * millisecond
			return solve(t.Context(), p, []*runner{scriptedRunner(k, faulty), late})
		}
		Strict = false
		if r, err := solveWith(heuristic); err != nil || r.Stop != nil || r.Model.States() != 4 || warnings != 1 {
			t.Errorf("%s: got %+v, %v, after %d warnings", name, r, err, warnings)
		}
		if name == "a panic" {
			continue // it reaches the caller in the other cases
		}
		if r, err := solveWith(exact); err == nil {
			t.Errorf("%s of an exact engine: got %+v", name, r)
		}
		Strict = true
		if r, err := solveWith(heuristic); !errors.Is(err, ErrInternal) {
			t.Errorf("%s under Strict: got %+v, %v", name, r, err)
		}
	}
}
