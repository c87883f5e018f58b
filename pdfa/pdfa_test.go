package pdfa_test

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/mcpdfa/mcpdfa/generate"
	"github.com/mcpdfa/mcpdfa/internal/model/preorder"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// arbitrary returns a PDFA over two symbols that may have equivalent and unreachable states.
func arbitrary(rng *rand.Rand, states int) *pdfa.PDFA {
	state := func() pdfa.State { return pdfa.State(rng.IntN(states)) }
	next, order := make([][]pdfa.State, states), preorder.New[pdfa.State](states)
	for q := range next {
		next[q] = []pdfa.State{state(), state()}
		order.Add(state(), pdfa.Indifferent, state())
		order.Grant(state(), state())
	}
	return pdfa.FromPreorder(pdfa.Alphabet{"a", "b"}, next, order.AtLeast)
}

// wordsUpTo returns all binary words of at most the given length, in order.
func wordsUpTo(length int) []pdfa.Word {
	words := []pdfa.Word{{}}
	for i := 0; len(words[i]) < length; i++ {
		words = append(words, append(slices.Clone(words[i]), 0), append(slices.Clone(words[i]), 1))
	}
	return words
}

// firstDifference returns the length of the longer word in a shortest pair on which two PDFAs differ, or -1.
func firstDifference(m, n *pdfa.PDFA, words []pdfa.Word) int {
	mOrder, nOrder := m.Order(), n.Order()
	for i, v := range words {
		for _, u := range words[:i] {
			if mOrder.Relate(m.RankOf(u), m.RankOf(v)) != nOrder.Relate(n.RankOf(u), n.RankOf(v)) {
				return len(v)
			}
		}
	}
	return -1
}

func TestMinimize(t *testing.T) {
	rng, words := rand.New(rand.NewPCG(1, 1)), wordsUpTo(5)
	for range 300 {
		m := arbitrary(rng, 1+rng.IntN(24))
		canon := m.Minimize()
		if err := canon.Validate(); err != nil || firstDifference(m, canon, words) >= 0 {
			t.Fatalf("%+v became %+v: %v", m, canon, err)
		}
		for p, w := range canon.ShortestWords() {
			if w == nil || int(canon.Run(w)) != p {
				t.Fatalf("state %d of %+v is not reached by %v", p, canon, w)
			}
			for q := range p {
				if _, ok := canon.Separator(pdfa.State(p), pdfa.State(q)); !ok {
					t.Fatalf("states %d and %d of %+v are equivalent", p, q, canon)
				}
			}
		}
		if again := disguise(rng, m).Minimize(); !reflect.DeepEqual(again, canon) {
			t.Fatalf("a renaming changes %+v to %+v", canon, again)
		}
	}
}

// disguise renames states and ranks, and reverses the alphabet.
func disguise(rng *rand.Rand, m *pdfa.PDFA) *pdfa.PDFA {
	state, rank := rng.Perm(m.States()), rng.Perm(m.Ranks)
	d := &pdfa.PDFA{Alphabet: pdfa.Alphabet{"b", "a"}, Initial: pdfa.State(state[0]), Next: m.CloneNext(), Rank: slices.Clone(m.Rank), Ranks: m.Ranks}
	for q, row := range m.Next {
		d.Next[state[q]] = []pdfa.State{pdfa.State(state[row[1]]), pdfa.State(state[row[0]])}
		d.Rank[state[q]] = pdfa.Rank(rank[m.Rank[q]])
	}
	for _, pair := range m.Better {
		d.Better = append(d.Better, [2]pdfa.Rank{pdfa.Rank(rank[pair[0]]), pdfa.Rank(rank[pair[1]])})
	}
	return d
}

func TestDistinguish(t *testing.T) {
	rng, words := rand.New(rand.NewPCG(2, 2)), wordsUpTo(6)
	outcomes := map[bool]int{}
	for range 400 {
		m, n := arbitrary(rng, 1+rng.IntN(3)), arbitrary(rng, 1+rng.IntN(4))
		d, err := pdfa.Distinguish(m, disguise(rng, n))
		want := firstDifference(m, n, words)
		if outcomes[d == nil]++; err != nil || (d == nil) != (want < 0) {
			t.Fatalf("%+v and %+v: got %+v, %v", m, n, d, err)
		}
		if d != nil && (len(d.Right) != want || d.First == d.Second ||
			d.First != m.Order().Relate(m.RankOf(d.Left), m.RankOf(d.Right)) || d.Second != n.Order().Relate(n.RankOf(d.Left), n.RankOf(d.Right))) {
			t.Fatalf("%+v and %+v: %+v is not a shortest difference", m, n, d)
		}
	}
	if min(outcomes[true], outcomes[false]) < 20 {
		t.Errorf("too one-sided: %v", outcomes)
	}
}

func TestNucleusOfTheRunningExample(t *testing.T) {
	file, err := pdfa.ReadFile("../testdata/models/running-example.json", nil)
	if err != nil {
		t.Fatal(err)
	}
	spell := func(words []pdfa.Word) (spelt []string) {
		for _, w := range words {
			spelt = append(spelt, file.Model.Alphabet.Format(w))
		}
		return spelt
	}
	if got := spell(file.Model.ShortestWords()); !slices.Equal(got, []string{"ε", "a", "b", "ab"}) {
		t.Errorf("shortest prefixes: %v", got)
	}
	if got := spell(file.Model.Nucleus()); !slices.Equal(got, []string{"ε", "a", "b", "aa", "ab", "ba", "bb", "aba", "abb"}) {
		t.Errorf("nucleus: %v", got)
	}
}

func TestRelateByNames(t *testing.T) {
	garden := generate.Garden()
	for _, c := range [][3]string{{"td", ">", "do"}, {"", "<", "t"}, {"do", "|", "t"}, {"d", "~", "oo"}} {
		if got, err := garden.Relate(strings.Split(c[0], ""), strings.Split(c[2], "")); err != nil || got.String() != c[1] {
			t.Errorf("%q: got %v, %v", c, got, err)
		}
	}
	if _, err := garden.Relate(nil, []string{"td"}); err == nil || !strings.Contains(err.Error(), `"td"`) {
		t.Errorf("an unknown symbol gives %v", err)
	}
}

func TestRankNamesCountOnlyInClassifiers(t *testing.T) {
	named := func(better [][2]pdfa.Rank, names ...string) *pdfa.PDFA {
		return &pdfa.PDFA{Alphabet: pdfa.Alphabet{"a"}, Next: [][]pdfa.State{{1}, {0}}, Rank: []pdfa.Rank{1, 0}, Ranks: 2, Better: better, RankNames: names}
	}
	if m := named(nil, "odd", "even").Minimize(); m.RankNames[m.RankOf(nil)] != "even" {
		t.Errorf("minimised to %+v", m)
	}
	if d, err := pdfa.Distinguish(named(nil, "odd", "even"), named(nil, "one", "even")); err != nil || d == nil || len(d.Left) != 1 {
		t.Errorf("two classifiers differ by %+v, %v", d, err)
	}
	chain := [][2]pdfa.Rank{{0, 1}}
	for _, pair := range [][2]*pdfa.PDFA{{named(nil, "odd", "even"), named(nil)}, {named(chain, "2", "1"), named(chain, "20", "10")}} {
		if d, err := pdfa.Distinguish(pair[0], pair[1]); d != nil || err != nil {
			t.Errorf("%+v differ by %+v, %v", pair, d, err)
		}
	}
}
