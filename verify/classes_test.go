package verify_test

import (
	"slices"
	"testing"

	"github.com/mcpdfa/mcpdfa/internal/testkit/fixture"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/verify"
)

func TestVeryManyClassesNeedNoOrderButARankEach(t *testing.T) {
	s := fixture.Sample(t, "cases/classes-257.csv")
	tree := fixture.Tree(t, s)
	states := make([]pdfa.State, tree.Len())
	for v := range states {
		states[v] = pdfa.State(v)
	}
	m, err := tree.Quotient(states)
	if err != nil {
		t.Fatal(err)
	}
	m.Better = nil
	if err := verify.Consistent(s, m); err != nil {
		t.Errorf("without an order: %v", err)
	}
	// The first class and the last are far apart in the chain.
	for q := range m.Rank {
		m.Rank[q] %= pdfa.Rank(m.Ranks - 1)
	}
	m.Ranks = int(slices.Max(m.Rank)) + 1
	if broken, err := verify.Broken(s, m); len(broken) == 0 || err != nil {
		t.Errorf("with two classes in one rank: got %v, %v", broken, err)
	}
}
