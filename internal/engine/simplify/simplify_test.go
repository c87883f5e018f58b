package simplify

import (
	"testing"

	"github.com/mcpdfa/mcpdfa/generate"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// The true model of a task is spoilt wherever no word notices, as a search might leave it.
func TestArbitraryTransitionsAreUndone(t *testing.T) {
	task, err := generate.SetTask(generate.SetTaskShape{Goals: 2, Traps: 1})
	if err != nil {
		t.Fatal(err)
	}
	for seed := range uint64(10) {
		s, err := generate.Sample(t.Context(), task, generate.Options{Seed: seed, Words: 100, Comparisons: 1, MinSteps: 20, MaxSteps: 40, Irrelevant: 2})
		if err != nil {
			t.Fatal(err)
		}
		truth := task.Over(s.Alphabet, s.Sets)
		endsAlike := func(m *pdfa.PDFA) bool {
			for _, w := range s.Words {
				if m.RankOf(w) != truth.RankOf(w) {
					return false
				}
			}
			return true
		}
		spoilt := *truth
		spoilt.Guards, spoilt.Next = nil, truth.CloneNext()
		for _, row := range spoilt.Next {
			for a, to := range row {
				row[a] = pdfa.State((int(to) + 1) % spoilt.States())
				if !endsAlike(&spoilt) {
					row[a] = to
				}
			}
		}
		before := s.Guarded(&spoilt)
		after := Guards(s, before)
		if !endsAlike(after) || literals(after.Guards) >= literals(before.Guards) {
			t.Errorf("seed %d: from %d literals to %d; words end alike: %v", seed, literals(before.Guards), literals(after.Guards), endsAlike(after))
		}
	}
}
