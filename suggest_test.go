package mcpdfa_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/mcpdfa/mcpdfa"
	"github.com/mcpdfa/mcpdfa/generate"
	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/testkit/brute"
	"github.com/mcpdfa/mcpdfa/internal/testkit/effort"
	"github.com/mcpdfa/mcpdfa/internal/testkit/fixture"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
	"github.com/mcpdfa/mcpdfa/verify"
)

// answers returns the relations that the consistent PDFAs of k states give a pair of words.
func answers(s *sample.Sample, k int, u, v pdfa.Word) map[pdfa.Relation]bool {
	seen := map[pdfa.Relation]bool{}
	for table, order := range brute.Models(s, k) {
		seen[order.Relate(table.Run(u), table.Run(v))] = true
	}
	return seen
}

// allEquivalent reports whether every consistent PDFA of k states is equivalent to m.
func allEquivalent(s *sample.Sample, k int, m *pdfa.PDFA) bool {
	for table, order := range brute.Models(s, k) {
		other := pdfa.FromPreorder(s.Alphabet, slices.Collect(slices.Chunk(table.Next, table.Symbols)), func(p, q pdfa.State) bool {
			return order.Relate(p, q) == pdfa.Better || order.Relate(p, q) == pdfa.Indifferent
		})
		if d, _ := pdfa.Distinguish(m, other); d != nil {
			return false
		}
	}
	return true
}

// identify answers questions from a model until there are none, and returns the number
// of answers. The examples are compared with the empty word first.
func identify(t testing.TB, truth *pdfa.PDFA, k int, check func(*sample.Sample, *mcpdfa.Suggestion), examples ...pdfa.Word) int {
	t.Helper()
	s := &sample.Sample{Alphabet: truth.Alphabet}
	for _, w := range examples {
		s = withAnswer(s, truth, nil, w)
	}
	return identifyFrom(t, s, truth, k, check)
}

func withAnswer(s *sample.Sample, truth *pdfa.PDFA, u, v pdfa.Word) *sample.Sample {
	return s.With(u, truth.Order().Relate(truth.RankOf(u), truth.RankOf(v)), v)
}

func identifyFrom(t testing.TB, s *sample.Sample, truth *pdfa.PDFA, k int, check func(*sample.Sample, *mcpdfa.Suggestion)) int {
	t.Helper()
	for {
		q, err := mcpdfa.Suggest(t.Context(), s, mcpdfa.Options{MaxStates: k, Jobs: 1})
		if err != nil {
			t.Fatal(err)
		}
		check(s, q)
		if !q.Ask {
			if d, err := pdfa.Distinguish(truth, q.Model); d != nil || err != nil {
				t.Fatalf("identified %+v for %+v", q.Model, truth)
			}
			return s.Len()
		}
		s = withAnswer(s, truth, q.Left, q.Right)
	}
}

// oddAlphabet returns names in no order, which sort differently as numbers and as text.
func oddAlphabet(symbols, seed int) pdfa.Alphabet {
	names := pdfa.Alphabet{"5", "10", "-1", "05", "2.5", "+7", "100", "B", "a", "ε", "go left", "∅", ">"}
	random := rand.New(rand.NewPCG(uint64(seed), 0))
	random.Shuffle(len(names), func(i, j int) { names[i], names[j] = names[j], names[i] })
	return names[:symbols]
}

func TestNamesDoNotSwayTheQuestions(t *testing.T) {
	for seed := range seeds(12) {
		truth, err := generate.Automaton(generate.Shape{States: 4, Ranks: 3, Symbols: 2 + seed%4}, uint64(seed))
		if err != nil {
			t.Fatal(err)
		}
		transcript := func() (words []pdfa.Word) {
			identify(t, truth, 4, func(_ *sample.Sample, q *mcpdfa.Suggestion) { words = append(words, q.Left, q.Right) })
			return words
		}
		plain := transcript()
		truth.Alphabet = oddAlphabet(len(truth.Alphabet), seed)
		if odd := transcript(); !slices.EqualFunc(plain, odd, slices.Equal) {
			t.Errorf("over %q the questions are %v, and not %v", truth.Alphabet, odd, plain)
		}
	}
}

func TestQuestionsAgainstBruteForce(t *testing.T) {
	for seed := range seeds(30) {
		states, k := 1+seed%3, max(1+seed%3, 1+seed/3%3)
		truth, err := generate.Automaton(generate.Shape{States: states, Ranks: min(states, 2+seed%2), Symbols: 1 + seed/2%2}, uint64(seed))
		if err != nil {
			t.Fatal(err)
		}
		truth.Alphabet = oddAlphabet(len(truth.Alphabet), seed)
		identify(t, truth, k, func(s *sample.Sample, q *mcpdfa.Suggestion) {
			if q.Ask && len(answers(s, k, q.Left, q.Right)) < 2 {
				t.Fatalf("seed %d: all models agree on %+v", seed, q)
			}
			if !q.Ask && !allEquivalent(s, k, q.Model) {
				t.Fatalf("seed %d: stopped asking too soon", seed)
			}
		})
	}
}

func TestGardenInFewQuestions(t *testing.T) {
	if n := identify(t, generate.Garden(), 6, func(*sample.Sample, *mcpdfa.Suggestion) {}); n > 32 {
		t.Errorf("%d questions", n)
	}
}

// errand returns the task of doing some steps in order, with anything in between
// but the traps. Nothing shows that a trap was hit, except that no reward follows.
func errand(symbols string, steps pdfa.Word, traps ...pdfa.Symbol) *pdfa.PDFA {
	done := pdfa.State(len(steps))
	next := make([][]pdfa.State, done+2)
	for q := range done + 2 {
		next[q] = slices.Repeat([]pdfa.State{q}, len(symbols))
	}
	for q, step := range steps {
		next[q][step]++
		for _, trap := range traps {
			next[q][trap] = done + 1
		}
	}
	atLeast := func(p, q pdfa.State) bool { return p == done || q != done }
	return pdfa.FromPreorder(strings.Split(symbols, ""), next, atLeast).Minimize()
}

// Trying short words would take thousands of questions.
func TestErrandsNeedNoExample(t *testing.T) {
	effort.Slow(t)
	visible, err := generate.Task(generate.TaskShape{Symbols: 8, Goals: 4, Traps: 1}, 1)
	if err != nil {
		t.Fatal(err)
	}
	for _, truth := range []*pdfa.PDFA{visible, errand("abcdefgh", pdfa.Word{6, 2, 6, 0}, 4)} {
		if n := identify(t, truth, truth.States(), func(*sample.Sample, *mcpdfa.Suggestion) {}); n > 200 {
			t.Errorf("%d questions for %+v", n, truth)
		}
	}
}

// Probes would make the last proofs take minutes. They have 40 symbols and more here.
func TestAnExampleSparesTheProbes(t *testing.T) {
	effort.Slow(t)
	steps := pdfa.Word{3, 1, 4, 5, 2, 7, 0, 6}
	identify(t, errand("abcdefgh", steps), 9, func(_ *sample.Sample, q *mcpdfa.Suggestion) {
		if max(len(q.Left), len(q.Right)) > 4*len(steps) {
			t.Fatalf("it asks about %v and %v", q.Left, q.Right)
		}
	}, steps)
}

// checkSuggestion compares any of the three verdicts with brute force.
func checkSuggestion(t *testing.T, s *sample.Sample, q *mcpdfa.Suggestion) {
	t.Helper()
	switch k := q.MaxStates; {
	case q.Ask && (len(answers(s, k, q.Left, q.Right)) < 2 || verify.Consistent(s, q.Guess) != nil):
		t.Fatalf("all models agree on %+v, or the guess does not fit", q)
	case !q.Ask && q.Model == nil && brute.Minimum(s) <= k:
		t.Fatalf("a model of %d states was missed", k)
	case !q.Ask && q.Model != nil && !allEquivalent(s, k, q.Model):
		t.Fatalf("stopped asking too soon: %+v", q)
	}
}

func TestSuggestUnderLimits(t *testing.T) {
	errStop := errors.New("stop")
	var stops, shortages int
	for seed := range seeds(100) {
		s, opts := brute.Tiny(seed), mcpdfa.Options{MaxStates: 1 + seed/5%3, Jobs: 1}
		if _, err := s.Tree(); err != nil {
			continue
		}
		s.Alphabet = oddAlphabet(len(s.Alphabet), seed)
		// suggest reports whether the run came to an end within the limits.
		suggest := func(budget pace.Work, memory int64) bool {
			ctx, cancel := context.WithCancelCause(t.Context())
			defer cancel(nil)
			opts.MaxMemory = memory
			q, err := mcpdfa.Suggest(pace.Metered(ctx, func(work pace.Work) {
				budget -= work
				if budget < 0 {
					cancel(errStop)
				}
			}), s, opts)
			if err == nil {
				checkSuggestion(t, s, q)
			} else if !errors.Is(err, errStop) && !errors.Is(err, mcpdfa.ErrMemory) {
				t.Fatalf("seed %d: %v", seed, err)
			}
			return err == nil
		}
		for budget := pace.Work(0); !suggest(budget, 0); budget += budget/2 + 5000 {
			stops++
		}
		for memory := int64(1); !suggest(1<<60, memory); memory += memory/4 + 200 {
			shortages++
		}
	}
	if stops < seeds(100) || shortages < seeds(100) {
		t.Errorf("only %d stops and %d shortages", stops, shortages)
	}
}

func TestSkippedPairsAreNotAskedAgain(t *testing.T) {
	s := fixture.Parse(t, "alphabet: a\n")
	var skipped [][2]pdfa.Word
	for len(skipped) < 100 {
		q, err := mcpdfa.SuggestExcept(t.Context(), s, mcpdfa.Options{MaxStates: 2}, skipped)
		if errors.Is(err, mcpdfa.ErrSkipped) && len(skipped) > 1 {
			return
		}
		if err != nil || !q.Ask {
			t.Fatalf("after %v: %+v, %v", skipped, q, err)
		}
		checkSuggestion(t, s, q)
		for _, p := range skipped {
			if slices.Equal(p[1], q.Left) && slices.Equal(p[0], q.Right) {
				t.Fatalf("%v is asked again", p)
			}
		}
		skipped = append(skipped, [2]pdfa.Word{q.Right, q.Left})
	}
	t.Error("the questions do not run out")
}

func TestIdleSymbolsCostNoQuestion(t *testing.T) {
	truth := generate.WithIdle(generate.Garden())
	s, err := (&sample.Sample{Alphabet: truth.Alphabet}).WithIdle("idle")
	if err != nil {
		t.Fatal(err)
	}
	asked := identifyFrom(t, s, truth, 6, func(s *sample.Sample, q *mcpdfa.Suggestion) {
		if q.Ask && verify.Consistent(s, q.Guess) != nil {
			t.Fatalf("the guess %+v does not fit", q.Guess)
		}
	})
	if without := identify(t, generate.Garden(), 6, func(*sample.Sample, *mcpdfa.Suggestion) {}); asked != without {
		t.Errorf("%d questions, and %d without the idle symbol", asked, without)
	}
}
