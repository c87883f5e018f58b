package mcpdfa_test

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/mcpdfa/mcpdfa"
	"github.com/mcpdfa/mcpdfa/internal/testkit/effort"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
	"github.com/mcpdfa/mcpdfa/verify"
)

// randomSets returns a sample over the sets of a, b, x and y, and the same cut down by the
// test to a and b, in plain symbols. A random automaton over those symbols gives the answers.
func randomSets(rng *rand.Rand) (whole, cut *sample.Sample) {
	const states, words = 3, 14
	var next [states][4]int
	for q := range next {
		for a := range next[q] {
			next[q][a] = rng.IntN(states)
		}
	}
	var wholeBuilder, cutBuilder sample.Builder
	wholeBuilder.Propositions("a", "b")
	var ends []int
	var wholeIDs, cutIDs []sample.WordID
	for range words {
		var sets, symbols []string
		q := 0
		for range rng.IntN(5) {
			step := pdfa.Set(rng.IntN(16))
			names := step.Names([]string{"a", "b", "x", "y"})
			rng.Shuffle(len(names), func(i, j int) { names[i], names[j] = names[j], names[i] })
			sets, symbols = append(sets, "{"+strings.Join(names, ",")+"}"), append(symbols, string(rune('k'+step%4)))
			q = next[q][step%4]
		}
		ends, wholeIDs, cutIDs = append(ends, q), append(wholeIDs, wholeBuilder.Word(sets...)), append(cutIDs, cutBuilder.Word(symbols...))
	}
	chain := (&pdfa.PDFA{Ranks: states, Better: [][2]pdfa.Rank{{0, 1}, {1, 2}}}).Order()
	for i := range 2 * words {
		u, v := i%words, rng.IntN(words)
		relation := chain.Relate(pdfa.Rank(ends[u]/2), pdfa.Rank(ends[v]/2))
		wholeBuilder.Compare(wholeIDs[u], relation, wholeIDs[v], 0)
		cutBuilder.Compare(cutIDs[u], relation, cutIDs[v], 0)
	}
	return wholeBuilder.Sample(), cutBuilder.Sample()
}

func TestChosenPropositionsGiveTheMinimumOfTheSampleCutDown(t *testing.T) {
	for seed := range effort.Pick[uint64](30, 600) {
		whole, cut := randomSets(rand.New(rand.NewPCG(seed, 1)))
		chosen, err := whole.WithPropositions("b", "a")
		if err != nil {
			t.Fatal(err)
		}
		var certificate bytes.Buffer
		got, errGot := mcpdfa.Certify(t.Context(), chosen, &certificate, mcpdfa.Options{Jobs: 1})
		want, errWant := mcpdfa.Solve(t.Context(), cut, mcpdfa.Options{Jobs: 1})
		if err := errors.Join(errGot, errWant); err != nil {
			t.Fatal(seed, err)
		}
		if got.Outcome != mcpdfa.Minimal || got.Model.States() != want.Model.States() || want.Model.Guards != nil {
			t.Fatalf("seed %d: %v with %d states, want %d", seed, got.Outcome, got.Model.States(), want.Model.States())
		}
		if err := verify.Consistent(whole, got.Model); err != nil {
			t.Fatalf("seed %d: the guards do not fit the whole steps: %v", seed, err)
		}
		if _, err := verify.Certificate(t.Context(), chosen, bytes.NewReader(certificate.Bytes()), verify.CertificateOptions{}); err != nil {
			t.Fatal(seed, err)
		}
		if _, err := verify.Certificate(t.Context(), whole, &certificate, verify.CertificateOptions{}); !errors.As(err, new(*verify.Flaw)) {
			t.Fatalf("seed %d: the certificate passes without its assumption: %v", seed, err)
		}
	}
}

func TestGuardsKeepIdleSetsAndSurviveAnotherOrder(t *testing.T) {
	for seed := range effort.Pick[uint64](30, 600) {
		whole, _ := randomSets(rand.New(rand.NewPCG(seed, 2)))
		s, err := whole.WithIdle(whole.Alphabet[0])
		if err != nil {
			t.Fatal(err)
		}
		r, err := mcpdfa.Solve(t.Context(), s, mcpdfa.Options{Jobs: 1, MaxErrors: int(seed % 2)})
		if errors.As(err, new(*sample.Contradiction)) || err == nil && r.Model == nil {
			continue
		} else if err != nil {
			t.Fatal(seed, err)
		}
		o, err := mcpdfa.Reorder(t.Context(), s, r.Model, mcpdfa.FewestOrder)
		if err != nil || o.Model.Guards == nil {
			t.Fatal(seed, err)
		}
		broken, err := verify.Broken(whole, o.Model)
		if err != nil || !slices.Equal(broken, o.Broken) || len(broken) > len(r.Broken) {
			t.Fatalf("seed %d: the model breaks %v of the sample with its idle steps: %v", seed, broken, err)
		}
	}
}
