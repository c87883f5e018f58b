package question

import (
	"slices"

	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// Limits on the words that are put to the vote. With these, the vote takes about as long as
// drawing the committee. With smaller ones, good questions would be missed.
const (
	maxWords      = 1500   // of one kind
	maxSymbols    = 50_000 // in all words that locating makes, since those may be long
	maxReferences = 8      // reference words
	maxCuts       = 32     // places at which locating cuts one word
	suffixDraws   = 64     // random pairs of states whose separators exploring uses
)

// referenceWords returns the shortest word of each of the classes that are in most comparisons.
// Words that are all compared with the same few can also be told apart from each other.
func referenceWords(t *sample.Tree) []pdfa.Word {
	classes := mostCompared(t, maxReferences)
	if len(classes) == 0 {
		return []pdfa.Word{{}}
	}
	var words []pdfa.Word
	for _, c := range classes {
		words = append(words, t.Word(sample.Node(slices.Index(t.Class, c))))
	}
	return words
}

// identifying returns words that take an ambiguous transition, and go on with a
// suffix that tells two of its possible targets apart.
func (d *builder) identifying(b *basis) (words []pdfa.Word) {
	separators := map[[2]pdfa.State][]pdfa.Word{}
	for _, t := range b.ambiguous {
		if len(words) >= maxWords || d.stopped() {
			break
		}
		var suffixes []pdfa.Word
		for j, q := range t.targets {
			for _, p := range t.targets[:j] {
				pair := [2]pdfa.State{p, q}
				if _, ok := separators[pair]; !ok {
					separators[pair] = d.separators(p, q)
				}
				suffixes = append(suffixes, separators[pair]...)
			}
		}
		for _, suffix := range distinct(suffixes) {
			words = append(words, slices.Concat(b.word(t.Transition), suffix))
		}
	}
	return words
}

// locating returns words that narrow down where the basis lacks a state, as Rivest and Schapire do.
// Each is a counterexample in which a prefix is replaced by the access word of the state that it seems to reach.
func (d *builder) locating(b *basis) (words []pdfa.Word) {
	if !d.lacksStates(b) {
		return nil
	}
	room := maxSymbols
	for _, w := range slices.Backward(d.tree.Sample.Words) {
		if len(words) >= maxWords || room <= 0 || d.stopped() {
			break
		}
		if !d.misjudges(b, w) {
			continue
		}
		for cut := len(w); cut > 0 && room > 0; cut -= 1 + len(w)/maxCuts {
			room -= len(w) - cut
			words = append(words, slices.Concat(b.representative(w[:cut]), w[cut:]))
		}
	}
	return words
}

// exploring returns random words of the W-method of conformance testing. Each takes one transition of the
// hypothesis, and ends in a suffix that tells two of its states apart. Half of them have random
// steps in between: up to two more than there are spare states.
func (d *builder) exploring() []pdfa.Word {
	access := d.hypothesis.ShortestWords()
	anyState := func() pdfa.State { return pdfa.State(d.rng.IntN(len(access))) }
	suffixes := []pdfa.Word{{}}
	for range suffixDraws {
		if w, ok := d.hypothesis.Separator(anyState(), anyState()); ok {
			suffixes = append(suffixes, w)
		}
	}
	suffixes = distinct(suffixes)
	words := []pdfa.Word{{}}
	for range maxWords {
		w := slices.Clone(access[anyState()])
		steps := 1
		if d.rng.IntN(2) == 0 {
			steps += 1 + d.rng.IntN(d.spareStates()+2)
		}
		for range steps {
			w = append(w, d.anySymbol())
		}
		words = append(words, append(w, suffixes[d.rng.IntN(len(suffixes))]...))
	}
	return words
}
