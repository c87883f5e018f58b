package task

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/mcpdfa/mcpdfa/internal/base/braces"
	"github.com/mcpdfa/mcpdfa/internal/testkit/effort"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

var propositions = []string{"Key Room", "a", "b", "start"}

// randomTask returns rules of every kind over the four propositions, with a random decision tree.
func randomTask(rng *rand.Rand) *Task {
	t := &Task{Propositions: propositions}
	sparse := func(n int) int { return rng.IntN(1<<n) & rng.IntN(1<<n) }
	n := 1 + rng.IntN(5)
	for m := range Milestone(n) {
		for i := range 1 + rng.IntN(3) {
			step, have := pdfa.Set(sparse(len(propositions))), Progress(sparse(int(m)))
			term := Term{Owner: m, Losing: i > 0 && rng.IntN(2) == 0}
			term.Step = pdfa.Term{True: step, False: pdfa.Set(sparse(len(propositions))) &^ step}
			term.Before = Condition{Have: have, Lack: Progress(sparse(int(m))) &^ have}
			if t.Terms = append(t.Terms, term); term.Losing && rng.IntN(4) == 0 {
				t.Toggles |= m.Only()
			}
		}
	}
	t.Outcomes = []Condition{{}}
	for range 1 + rng.IntN(5) {
		i, m := rng.IntN(len(t.Outcomes)), Milestone(rng.IntN(n))
		if leaf := t.Outcomes[i]; !leaf.Mentions().Has(m) {
			t.Outcomes[i].Have |= m.Only()
			t.Outcomes = append(t.Outcomes, Condition{leaf.Have, leaf.Lack | m.Only()})
		}
	}
	return t
}

// everySet returns the alphabet of all sets of the propositions, in which a symbol is its own set.
func everySet() *Alphabet {
	a := &Alphabet{}
	for set := range pdfa.Set(1 << len(propositions)) {
		a.Names, a.Sets = append(a.Names, braces.Format(set.Names(propositions))), append(a.Sets, set)
	}
	return a
}

// automaton gives the outcomes that can be reached up to three ranks in a chain.
func automaton(t testing.TB, task *Task, alphabet *Alphabet) (p *Product, m, ranking *pdfa.PDFA) {
	t.Helper()
	p, err := task.Product(t.Context(), alphabet)
	if err != nil {
		t.Fatal(err)
	}
	var reached []Outcome
	for _, progress := range p.Progress {
		if o := task.OutcomeOf(progress); !slices.Contains(reached, o) {
			reached = append(reached, o)
		}
	}
	level := func(q pdfa.State) int { return max(slices.Index(reached, Outcome(q)), 0) % 3 }
	ranking = pdfa.FromPreorder(nil, make([][]pdfa.State, len(task.Outcomes)), func(p, q pdfa.State) bool { return level(p) <= level(q) })
	if m, err = p.Automaton(t.Context(), ranking); err != nil {
		t.Fatal(err)
	}
	return p, m, ranking
}

func randomWord(rng *rand.Rand) (w pdfa.Word) {
	for range 1 + rng.IntN(9) {
		w = append(w, pdfa.Symbol(rng.IntN(16)&rng.IntN(16)))
	}
	return w
}

func TestTheAutomatonIsMinimalAndFollowsTheRules(t *testing.T) {
	all := everySet()
	for seed := range effort.Pick[uint64](200, 3000) {
		rng := rand.New(rand.NewPCG(seed, 1))
		task := randomTask(rng)
		_, guarded, ranking := automaton(t, task, nil)
		_, table, _ := automaton(t, task, all)
		guarded = guarded.Over(all.Names, nil)
		if err := errors.Join(guarded.Validate(), table.Validate()); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if least := table.Minimize().States(); table.States() != least || guarded.States() != least {
			t.Fatalf("seed %d: the table has %d states and the guards %d, but %d suffice", seed, table.States(), guarded.States(), least)
		}
		canonical := task.Canonical()
		for range 30 {
			w := randomWord(rng)
			want := ranking.Rank[task.OutcomeOf(task.Run(w, all.Sets))]
			if guarded.RankOf(w) != want || table.RankOf(w) != want || ranking.Rank[canonical.OutcomeOf(canonical.Run(w, all.Sets))] != want {
				t.Fatalf("seed %d: %v should have the rank %d", seed, w, want)
			}
		}
	}
}

func TestIdleSymbolsAreLoops(t *testing.T) {
	alphabet := everySet()
	alphabet.Idle = []pdfa.Symbol{0, 3}
	for seed := range uint64(50) {
		_, m, _ := automaton(t, randomTask(rand.New(rand.NewPCG(seed, 2))), alphabet)
		for q, row := range m.Next {
			if int(row[0]) != q || int(row[3]) != q {
				t.Fatalf("seed %d: state %d moves on an idle symbol", seed, q)
			}
		}
	}
}

func TestRanksInRefusesAnotherAutomaton(t *testing.T) {
	all := everySet()
	p, m, _ := automaton(t, anyOrder(2), all)
	m.Next = m.CloneNext()
	m.Next[0][0] = 1
	if _, fits := p.RanksIn(m); fits {
		t.Error("a model that moves on the empty step was taken for the product")
	}
}

// anyOrder returns the task of reaching so many goals in any order.
func anyOrder(goals int) *Task {
	t := &Task{}
	var all Progress
	for m := range Milestone(goals) {
		t.Propositions = append(t.Propositions, fmt.Sprintf("g%02d", m))
		t.Terms = append(t.Terms, Term{Step: pdfa.Term{True: 1 << m}, Owner: m})
		t.Outcomes = append(t.Outcomes, Condition{Have: all, Lack: m.Only()})
		all |= m.Only()
	}
	t.Outcomes = append(t.Outcomes, Condition{Have: all})
	return t
}

func TestALargeProductIsRefusedOrStopped(t *testing.T) {
	if _, err := anyOrder(MaxMilestones).Product(t.Context(), nil); !errors.Is(err, ErrTooLarge) {
		t.Errorf("sixteen goals in any order gave %v", err)
	}
	stopped, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := anyOrder(13).Product(stopped, nil); !errors.Is(err, context.Canceled) {
		t.Errorf("a large product gave %v after a stop", err)
	}
	if _, err := anyOrder(4).Product(stopped, nil); err != nil {
		t.Errorf("a small product gave %v after a stop", err)
	}
}

func BenchmarkProduct(b *testing.B) {
	for _, goals := range []int{5, 10, 13} {
		b.Run(fmt.Sprint(goals), func(b *testing.B) {
			for b.Loop() {
				automaton(b, anyOrder(goals), nil)
			}
		})
	}
}
