package sample_test

import (
	"errors"
	"math/bits"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/mcpdfa/mcpdfa/generate"
	"github.com/mcpdfa/mcpdfa/internal/testkit/fixture"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
	"github.com/mcpdfa/mcpdfa/verify"
)

// contradictory decides from the closure, which shares no code with Classes.
func contradictory(s *sample.Sample) bool {
	closure := verify.NewClosure(s)
	return slices.ContainsFunc(s.Comparisons, func(c sample.Comparison) bool {
		for other := range pdfa.Relation(4) {
			if other != c.Relation && closure.Has(c.Left, other, c.Right) {
				return true
			}
		}
		return false
	})
}

func randomAnswers(rng *rand.Rand) *sample.Sample {
	var b sample.Builder
	words := 3 + rng.IntN(6)
	for range 2 + rng.IntN(8) {
		left := rng.IntN(words)
		right := (left + 1 + rng.IntN(words-1)) % words
		if rng.IntN(50) == 0 {
			right = left
		}
		b.Compare(b.Word(strconv.Itoa(left)), []pdfa.Relation{0, 0, 1, 1, 1, 2, 3}[rng.IntN(7)], b.Word(strconv.Itoa(right)), 0)
	}
	return b.Sample()
}

func TestContradictionIsShortest(t *testing.T) {
	rng, lengths := rand.New(rand.NewPCG(1, 1)), map[int]int{}
	for range 600 {
		s, shortest := randomAnswers(rng), 0
		for subset := range uint(1) << s.Len() {
			if n := bits.OnesCount(subset); (shortest == 0 || n < shortest) && contradictory(s.Filter(func(i int) bool { return subset>>i&1 == 1 })) {
				shortest = n
			}
		}
		lengths[shortest]++
		_, err := s.Tree()
		chain, found := errors.AsType[*sample.Contradiction](err)
		if found != (shortest > 0) {
			t.Fatalf("%v: got %v, but the shortest contradiction has %d", s.Comparisons, err, shortest)
		}
		if found && (len(chain.Entries) != shortest || !contradictory(s.Filter(func(i int) bool { return slices.Contains(chain.Entries, i) }))) {
			t.Fatalf("%v: %v is not a contradiction of %d", s.Comparisons, chain, shortest)
		}
	}
	if lengths[0] == 0 || lengths[1] == 0 || lengths[4] == 0 {
		t.Errorf("too few kinds of case: %v", lengths)
	}
}

func TestLongCycle(t *testing.T) {
	const n = 20_000
	var b sample.Builder
	word := func(i int) sample.WordID { return b.Word(strings.Split(strconv.Itoa(i%n), "")...) }
	for i := range n {
		b.Compare(word(i), pdfa.Better, word(i+1), 0)
	}
	_, err := b.Sample().Classes()
	if chain, ok := errors.AsType[*sample.Contradiction](err); !ok || len(chain.Entries) != n {
		t.Error("the cycle was not found whole")
	}
}

func TestTreeIsInLengthThenSymbolOrder(t *testing.T) {
	tree := fixture.Tree(t, fixture.Sample(t, "running-example.pref"))
	var prefixes []string
	for v := range sample.Node(tree.Len()) {
		prefixes = append(prefixes, tree.Sample.Alphabet.Format(tree.Word(v)))
	}
	if got := strings.Join(prefixes, " "); got != "ε a b aa ab ba bb aab aba abb baa bbb aabb abaa abbb" || tree.Classes.Count != 3 {
		t.Errorf("got %s, with %d classes", got, tree.Classes.Count)
	}
}

func TestQuotient(t *testing.T) {
	tree := fixture.Tree(t, fixture.Parse(t, "a > b\nc > d\nb | e")) // ε a b c d e
	if m, err := tree.Quotient([]pdfa.State{0, 1, 2, 2, 3, 4}); err != nil || m.Ranks != 4 || len(m.Better) != 2 {
		t.Errorf("joining b and c should give only a > b > d: %+v, %v", m, err)
	}
	for _, state := range [][]pdfa.State{{0, 1, 2, 2, 1, 3}, {0, 1, 2, 2, 3, 3}, {0, 1, 2, 3, 4, 2}} {
		if _, err := tree.Quotient(state); !errors.Is(err, sample.ErrNoOrder) {
			t.Errorf("%v: got %v", state, err)
		}
	}
	if _, err := fixture.Tree(t, fixture.Parse(t, "aa ~ a")).Quotient([]pdfa.State{0, 0, 1}); !errors.Is(err, sample.ErrNotDeterministic) {
		t.Errorf("got %v", err)
	}
}

func TestReductionsHaveTheSameClosure(t *testing.T) {
	s := fixture.Sample(t, "samples/sparse-1.txt")
	accepted := len(slices.DeleteFunc(slices.Clone(s.Labels), func(l sample.Label) bool { return !l.Accepted }))
	rejected := s.Len() - accepted
	full, compact := s.Reduce(), s.ReduceCompact()
	if full.Len() != accepted*accepted+rejected*rejected+accepted*rejected || compact.Len() != s.Len()-1 {
		t.Errorf("%d and %d comparisons for %d + %d words", full.Len(), compact.Len(), accepted, rejected)
	}
	if !slices.Equal(slices.Collect(verify.NewClosure(full).All()), slices.Collect(verify.NewClosure(compact).All())) {
		t.Error("the closures differ")
	}
}

func TestConflictsCannotBePutBack(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 300 {
		s := randomAnswers(rng)
		dropped, err := s.Conflicts(t.Context())
		if err != nil || contradictory(s.Without(dropped)) {
			t.Fatalf("%v without %v is still contradictory: %v", s.Comparisons, dropped, err)
		}
		for i := range dropped {
			if !contradictory(s.Without(slices.Delete(slices.Clone(dropped), i, i+1))) {
				t.Fatalf("%v: entry %d was dropped for nothing", s.Comparisons, dropped[i])
			}
		}
	}
}

func TestConflictsAreNoMoreThanTheWrongAnswers(t *testing.T) {
	for seed := range uint64(3) {
		s, err := generate.Sample(t.Context(), generate.Garden(), generate.Options{Seed: seed, Words: 100, Comparisons: 12, Noise: 30})
		if err != nil {
			t.Fatal(err)
		}
		if dropped, err := s.Conflicts(t.Context()); err != nil || len(dropped) == 0 || len(dropped) > 30 {
			t.Errorf("seed %d: dropped %d, %v", seed, len(dropped), err)
		}
	}
	if dropped, _ := fixture.Parse(t, "- a\n+ a\n+ a\n+ b\n- b").Conflicts(t.Context()); !slices.Equal(dropped, []int{0, 4}) {
		t.Errorf("labels: dropped %v", dropped)
	}
}
