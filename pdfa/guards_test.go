package pdfa_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/mcpdfa/mcpdfa/pdfa"
)

// allSets returns every set of the propositions, named as {a,b}.
func allSets(propositions ...string) (pdfa.Alphabet, *pdfa.Sets) {
	var alphabet pdfa.Alphabet
	sets := &pdfa.Sets{Propositions: propositions}
	for set := range pdfa.Set(1 << len(propositions)) {
		alphabet = append(alphabet, "{"+strings.Join(set.Names(propositions), ",")+"}")
		sets.Of = append(sets.Of, set)
	}
	return alphabet, sets
}

var fourPropositions = []string{"a", "b", "c", "d"}

// randomTable draws a model over some sets of four propositions, and which of its transitions must stay.
func randomTable(rng *rand.Rand) (*pdfa.PDFA, *pdfa.Sets, [][]bool) {
	names, all := allSets(fourPropositions...)
	m, sets := &pdfa.PDFA{Ranks: 2, Better: [][2]pdfa.Rank{{0, 1}}}, &pdfa.Sets{Propositions: all.Propositions}
	for _, a := range rng.Perm(len(names))[:1+rng.IntN(len(names))] {
		m.Alphabet, sets.Of = append(m.Alphabet, names[a]), append(sets.Of, all.Of[a])
	}
	states, share := 2+rng.IntN(3), rng.Float64()
	taken := make([][]bool, states)
	for q := range states {
		row := make([]pdfa.State, len(m.Alphabet))
		for a := range row {
			row[a] = pdfa.State(rng.IntN(states))
			taken[q] = append(taken[q], rng.Float64() < share)
		}
		m.Next, m.Rank = append(m.Next, row), append(m.Rank, pdfa.Rank(min(q, 1)))
	}
	return m, sets, taken
}

func randomGuarded(rng *rand.Rand) *pdfa.PDFA {
	m, sets, taken := randomTable(rng)
	return m.WithGuards(sets, taken)
}

// targets lists the edges of q that are taken at a step, from the definition.
func targets(g *pdfa.Guards, q pdfa.State, step []string) (states []pdfa.State) {
	for _, e := range g.Edges[q] {
		if slices.ContainsFunc(e.When, func(t pdfa.Term) bool {
			holds := func(name string) bool { return slices.Contains(step, name) }
			return !slices.ContainsFunc(t.False.Names(g.Propositions), holds) &&
				!slices.ContainsFunc(t.True.Names(g.Propositions), func(name string) bool { return !holds(name) })
		}) {
			states = append(states, e.To)
		}
	}
	return states
}

// fullTable returns a guarded model as a table over all sets of the four propositions.
func fullTable(t *testing.T, m *pdfa.PDFA) *pdfa.PDFA {
	alphabet, sets := allSets(fourPropositions...)
	table := &pdfa.PDFA{Alphabet: alphabet, Initial: m.Initial, Rank: m.Rank, Ranks: m.Ranks, Better: m.Better}
	for q := range pdfa.State(m.States()) {
		var row []pdfa.State
		for _, set := range sets.Of {
			step := set.Names(fourPropositions)
			to := append(targets(m.Guards, q, step), q)
			if stepped, err := m.Step(q, step...); len(to) > 2 || stepped != to[0] || err != nil {
				t.Fatalf("from %d on %v the edges go to %v, and Step to %d: %v", q, step, to, stepped, err)
			}
			row = append(row, to[0])
		}
		table.Next = append(table.Next, row)
	}
	return table
}

func TestGuardsKeepTheTakenTransitionsAndDecideEverySet(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 500 {
		m, sets, taken := randomTable(rng)
		guarded := m.WithGuards(sets, taken)
		if err := guarded.Validate(); err != nil {
			t.Fatal(err)
		}
		full := fullTable(t, guarded)
		for q, row := range guarded.Next {
			for a, to := range row {
				if to != full.Next[q][sets.Of[a]] || taken[q][a] && to != m.Next[q][a] {
					t.Fatalf("state %d goes to %d on %s", q, to, m.Alphabet[a])
				}
			}
		}
	}
}

func TestGuardedModelsAreMinimisedAndComparedOnAllSets(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 1))
	same := 0
	for range 500 {
		m, n := randomGuarded(rng), randomGuarded(rng)
		minimal, full := m.Minimize(), fullTable(t, m)
		if err := minimal.Validate(); err != nil || minimal.States() != full.Minimize().States() {
			t.Fatalf("%d states, where %d suffice: %v", minimal.States(), full.Minimize().States(), err)
		}
		if d, err := pdfa.Distinguish(fullTable(t, minimal), full); d != nil || err != nil {
			t.Fatalf("Minimize changed the model: %v, %v", d, err)
		}
		want, _ := pdfa.Distinguish(full, fullTable(t, n))
		got, err := pdfa.Distinguish(m, n)
		if err != nil || (got == nil) != (want == nil) {
			t.Fatalf("got %v and %v, want %v", got, err, want)
		}
		if got == nil {
			same++
			continue
		}
		left, right := got.Alphabet.Names(got.Left), got.Alphabet.Names(got.Right)
		first, _ := m.Relate(left, right)
		second, _ := n.Relate(left, right)
		if first == second || first != got.First || second != got.Second {
			t.Fatalf("%v and %v do not show a difference", left, right)
		}
	}
	if same == 0 {
		t.Error("no two models were equivalent")
	}
}

func TestGuardsAreReadBack(t *testing.T) {
	writers := map[string]func(*pdfa.File, *bytes.Buffer) error{
		"json":       func(f *pdfa.File, b *bytes.Buffer) error { return f.WriteJSON(b) },
		"dot":        func(f *pdfa.File, b *bytes.Buffer) error { return f.WriteDOT(b) },
		"prefltlf":   func(f *pdfa.File, b *bytes.Buffer) error { return f.WritePrefLTLf(b) },
		"marshalled": func(f *pdfa.File, b *bytes.Buffer) error { return json.NewEncoder(b).Encode(f) },
	}
	rng := rand.New(rand.NewPCG(3, 1))
	for i := range 100 {
		m := randomGuarded(rng)
		if i%2 == 1 { // names that do not tell their sets, and odd propositions
			for a := range m.Alphabet {
				m.Alphabet[a] = fmt.Sprint("step", a)
			}
			odd := strings.NewReplacer("a", "A b", "b", `a&\n"`, "c", "true", "d", "ε\t")
			for _, names := range []*[]string{&m.Guards.Propositions, &m.Guards.Sets.Propositions} {
				*names = slices.Clone(*names)
				for p, name := range *names {
					(*names)[p] = odd.Replace(name)
				}
			}
		}
		for format, write := range writers {
			var b bytes.Buffer
			if err := write(&pdfa.File{Model: m}, &b); err != nil {
				t.Fatal(err)
			}
			content := b.String()
			read, err := pdfa.Read(&b, nil)
			if err != nil || read.Model.Guards == nil {
				t.Fatalf("%s: %v\n%s", format, err, content)
			}
			d, err := pdfa.Distinguish(m, read.Model)
			if d != nil || err != nil || !slices.Equal(pdfa.NewAlphabet(m.Alphabet...), pdfa.NewAlphabet(read.Model.Alphabet...)) {
				t.Fatalf("%s: the model has changed: %v, %v\n%s", format, d, err, content)
			}
		}
	}
}

func TestFaultyGuardsAreRefused(t *testing.T) {
	for edges, want := range map[string]string{
		`{"to": 1, "when": [{"a": true}]}, {"to": 0, "when": [{"b": true}]}`: `both taken on "{a,b}"`,
		`{"to": 1, "when": [{"b": true}]}`:                                   "by its table",
		`{"to": 1, "when": [{"c": true}]}`:                                   `not in "propositions"`,
		`{"to": 1, "when": [{"a": null}]}`:                                   "true or false",
		`{"to": 2, "when": [{"a": true}]}`:                                   "out of range",
		`{"when": [{"a": true}]}`:                                            `needs "to"`,
	} {
		_, err := pdfa.Read(strings.NewReader(`{"format": "pdfa", "version": 1, "alphabet": ["{a}", "{}"], "propositions": ["a", "b"],
			"initial": 0, "ranks": 1, "states": [{"rank": 0, "next": [1, 0], "edges": [`+edges+`]}, {"rank": 0, "next": [1, 1]}]}`), nil)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", edges, err, want)
		}
	}
}

// The model has a state for each set of ten goals that may be reached, and an eleventh proposition resets it.
func BenchmarkWithGuardsOfAFullTable(b *testing.B) {
	alphabet, sets := allSets(strings.Split("abcdefghijk", "")...)
	m := &pdfa.PDFA{Alphabet: alphabet, Ranks: 1, Rank: make([]pdfa.Rank, 1<<10)}
	for q := range m.Rank {
		row := make([]pdfa.State, len(alphabet))
		for set := range len(m.Rank) {
			row[set] = pdfa.State(q | set)
		}
		m.Next = append(m.Next, row)
	}
	for b.Loop() {
		m.WithGuards(sets, nil)
	}
}
