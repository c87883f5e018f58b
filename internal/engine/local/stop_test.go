package local

import (
	"context"
	"math/rand/v2"
	"testing"

	"github.com/mcpdfa/mcpdfa/generate"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

func TestAStoppedTrimLoopsOnStruckSymbols(t *testing.T) {
	task := must(generate.Task(generate.TaskShape{Symbols: 200, Goals: 1}, 1))
	s := must(generate.Sample(t.Context(), task, generate.Options{Seed: 1, Words: 60, Comparisons: 2, MinSteps: 20, MaxSteps: 60, IdleShare: 0.5}))
	short, rng := must(s.WithIdle("idle")), rand.New(rand.NewPCG(1, 1))
	stopped, cancel := context.WithCancel(t.Context())
	cancel()
	w, err := New(short).Walk(RandomTable(4, len(s.Alphabet), rng), rng).Trim(stopped)
	if err == nil {
		t.Fatal("it was not stopped")
	}
	for q, row := range w.Table() {
		if row[short.Idle[0]] != pdfa.State(q) {
			t.Errorf("state %d does not loop on the omitted symbol", q)
		}
	}
}
