package mcpdfa_test

import (
	"testing"

	"github.com/mcpdfa/mcpdfa"
	"github.com/mcpdfa/mcpdfa/internal/testkit/brute"
	"github.com/mcpdfa/mcpdfa/internal/testkit/fixture"
)

func TestThePlainMethodTriesEverySizeFromOne(t *testing.T) {
	for seed := range 100 {
		s := brute.Tiny(seed)
		minimum := brute.Minimum(s)
		if minimum > brute.Reach(s) {
			continue
		}
		r, err := mcpdfa.Solve(t.Context(), s, mcpdfa.Options{Plain: true})
		if err != nil || r.Outcome != mcpdfa.Minimal || r.Model.States() != minimum || len(r.Attempts) != minimum {
			t.Fatalf("seed %d: got %+v, %v", seed, r, err)
		}
		for i, a := range r.Attempts {
			want := mcpdfa.AttemptRefuted
			if i+1 == minimum {
				want = mcpdfa.AttemptFound
			}
			if a.Engine != "sat" || a.K != i+1 || a.Result != want || a.Clauses == 0 {
				t.Fatalf("seed %d: attempt %d is %+v", seed, i, a)
			}
		}
	}
}

func TestAttemptsAccountForBothBounds(t *testing.T) {
	s := fixture.Sample(t, "samples/poset-2.pref")
	for _, engine := range []mcpdfa.Engine{mcpdfa.SAT, mcpdfa.Search} {
		r, err := mcpdfa.Solve(t.Context(), s, mcpdfa.Options{Engine: engine, Jobs: 1})
		if err != nil {
			t.Fatal(err)
		}
		var refuted, found int
		var conflicts int64
		for _, a := range r.Attempts {
			conflicts += a.Conflicts
			switch a.Result {
			case mcpdfa.AttemptRefuted:
				refuted = max(refuted, a.K)
			case mcpdfa.AttemptFound:
				found = a.K
			}
		}
		if found != r.Model.States() || refuted != found-1 || (conflicts > 0) != (engine == mcpdfa.SAT) {
			t.Errorf("%s: got %+v", engine, r.Attempts)
		}
	}
}
