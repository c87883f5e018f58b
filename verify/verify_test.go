package verify_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/mcpdfa/mcpdfa/generate"
	"github.com/mcpdfa/mcpdfa/internal/testkit/fixture"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
	"github.com/mcpdfa/mcpdfa/verify"
)

func TestRejectsDamagedModels(t *testing.T) {
	s := fixture.Sample(t, "running-example.pref")
	if err := verify.Consistent(s, fixture.Model(t, "running-example.json")); err != nil {
		t.Fatal(err)
	}
	for name, c := range map[string]struct {
		damage func(m *pdfa.PDFA)
		want   string
	}{
		"wrong transition":   {func(m *pdfa.PDFA) { m.Next[3][0] = 0 }, "breaks"},
		"wrong rank":         {func(m *pdfa.PDFA) { m.Rank[2] = 0 }, "breaks"},
		"missing order edge": {func(m *pdfa.PDFA) { m.Better = m.Better[:1] }, "line 1: ba > a"},
		"extra order edge":   {func(m *pdfa.PDFA) { m.Better = append(m.Better, [2]pdfa.Rank{0, 2}) }, "line 8: aa | abaa"},
		"cyclic order":       {func(m *pdfa.PDFA) { m.Better = append(m.Better, [2]pdfa.Rank{1, 0}) }, "cycle"},
		"state out of range": {func(m *pdfa.PDFA) { m.Next[0][0] = 4 }, "out of range"},
		"rank out of range":  {func(m *pdfa.PDFA) { m.Rank[0] = -1 }, "out of range"},
		"unknown symbol":     {func(m *pdfa.PDFA) { m.Alphabet[1] = "c" }, `line 1: the model does not know the symbol "b"`},
	} {
		m := fixture.Model(t, "running-example.json")
		c.damage(m)
		if err := verify.Consistent(s, m); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", name, err, c.want)
		}
	}
}

// With hundreds of ranks the judge works in blocks; the answers come from pdfa.Order.
func TestFindsExactlyTheWrongAnswers(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	m, err := generate.Automaton(generate.Shape{States: 300, Ranks: 300, Symbols: 3}, 1)
	if err != nil {
		t.Fatal(err)
	}
	m.Better = slices.DeleteFunc(m.Better, func([2]pdfa.Rank) bool { return rng.IntN(3) == 0 })
	opts := generate.Options{Words: 1000, Comparisons: 5, Stop: 0.1}
	clean, _ := generate.Sample(t.Context(), m, opts)
	opts.Noise = 40
	noisy, _ := generate.Sample(t.Context(), m, opts)
	var want []verify.Violation
	for i, c := range clean.Comparisons {
		if c != noisy.Comparisons[i] {
			want = append(want, verify.Violation{Entry: i, Got: c.Relation})
		}
	}
	if got, err := verify.Check(noisy, m); err != nil || len(want) != 40 || !slices.Equal(got, want) {
		t.Errorf("got %v, %v; want %v", got, err, want)
	}
}

// closeByRules applies the paper's six rules until nothing is new.
func closeByRules(s *sample.Sample) map[sample.Comparison]bool {
	closure := map[sample.Comparison]bool{}
	add := func(u sample.WordID, r pdfa.Relation, v sample.WordID) {
		closure[sample.Comparison{Left: u, Right: v, Relation: r}] = true
	}
	for _, c := range s.Comparisons {
		add(c.Left, c.Relation, c.Right)
		add(c.Left, pdfa.Indifferent, c.Left)
		add(c.Right, pdfa.Indifferent, c.Right)
	}
	for size := 0; size < len(closure); {
		size = len(closure)
		for c := range closure {
			if c.Relation != pdfa.Better {
				add(c.Right, c.Relation, c.Left)
			}
			for d := range closure {
				switch {
				case c.Right != d.Left:
				case c.Relation == pdfa.Indifferent:
					add(c.Left, d.Relation, d.Right)
				case d.Relation == pdfa.Indifferent, c.Relation == pdfa.Better && d.Relation == pdfa.Better:
					add(c.Left, c.Relation, d.Right)
				}
			}
		}
	}
	return closure
}

func TestClosureFollowsTheRules(t *testing.T) {
	for seed := range uint64(60) {
		s, err := generate.Sample(t.Context(), generate.Garden(), generate.Options{Seed: seed, Words: 9, Comparisons: 1})
		if err != nil {
			t.Fatal(err)
		}
		want, got := closeByRules(s), slices.Collect(verify.NewClosure(s).All())
		if len(got) != len(want) || slices.ContainsFunc(got, func(c sample.Comparison) bool { return !want[c] }) {
			t.Fatalf("seed %d: got %v, want %v", seed, got, want)
		}
	}
}

func TestConditions(t *testing.T) {
	m := fixture.Model(t, "running-example.json")
	for _, c := range []struct {
		sample *sample.Sample
		want   map[int]string // the witnesses of the conditions that are looked at
	}{
		{fixture.Sample(t, "running-example.pref"), map[int]string{1: "", 2: "[ε ba][ε abb][ab bb]", 3: "", 4: ""}},
		{fixture.Parse(t, "aa > a\nba > b\nba ~ ab"), map[int]string{1: "[bb][aba][abb]", 3: "", 4: "[aa b][a ba][a b]"}},
		{fixture.Parse(t, "aa > a\nbb > a"), map[int]string{3: "[b][ab]", 4: "[aa bb]"}},
	} {
		conditions, err := verify.Characteristic(t.Context(), c.sample, m)
		if err != nil || conditions.Hold() || len(conditions.Broken) > 0 {
			t.Fatalf("got %+v, %v", conditions, err)
		}
		for number, want := range c.want {
			var got []string
			for _, witness := range conditions.Witnesses[number-1] {
				var words []string
				for _, w := range witness {
					words = append(words, m.Alphabet.Format(w))
				}
				got = append(got, fmt.Sprint(words))
			}
			wanted := strings.SplitAfter(want, "]")
			if !slices.Equal(slices.Sorted(slices.Values(append(got, ""))), slices.Sorted(slices.Values(wanted))) {
				t.Errorf("condition %d: got %v, want %s", number, got, want)
			}
		}
	}
}
