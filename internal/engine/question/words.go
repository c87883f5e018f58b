package question

import (
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// How many words are put to the vote.
const (
	maxWords   = 1500   // of one kind
	maxSymbols = 50_000 // in those that are cut from words of the sample, which may be long
	maxAnchors = 8
	maxTargets = 16 // of one doubt, that are told apart
	maxCuts    = 32 // in one word
	maxSuffix  = 64 // pairs of states that the guide is asked to separate
)

// anchors returns the shortest word of each of the busiest classes. An answer
// that involves one can be set against many other answers.
func anchors(t *sample.Tree) []pdfa.Word {
	busiest := landmarks(t)
	if len(busiest) == 0 {
		return []pdfa.Word{{}}
	}
	var words []pdfa.Word
	for _, c := range busiest[:min(len(busiest), maxAnchors)] {
		words = append(words, t.Word(sample.Node(slices.Index(t.Class, c))))
	}
	return words
}

// identifying returns words that take a transition in doubt, and go on with a
// suffix that tells two of its possible targets apart.
func (d *drafter) identifying(b *basis) (words []pdfa.Word) {
	known := map[[2]pdfa.State][]pdfa.Word{}
	for _, doubt := range b.doubts {
		if len(words) >= maxWords || d.stopped() {
			break
		}
		var suffixes []pdfa.Word
		for j, q := range doubt.targets {
			for _, p := range doubt.targets[:j] {
				pair := [2]pdfa.State{p, q}
				if _, ok := known[pair]; !ok {
					known[pair] = d.separators(p, q)
				}
				suffixes = append(suffixes, known[pair]...)
			}
		}
		for _, suffix := range distinct(suffixes) {
			words = append(words, slices.Concat(b.word(doubt.Transition), suffix))
		}
	}
	return words
}

// locating returns words that narrow down where a state is missing, as Rivest
// and Schapire do: in a word of the sample that the basis alone would misjudge,
// a prefix is replaced by the word of the state that it seems to reach.
func (d *drafter) locating(b *basis) (words []pdfa.Word) {
	if d.guide.States() == len(b.access) {
		return nil
	}
	room := maxSymbols
	for _, w := range slices.Backward(d.tree.Sample.Words) {
		if len(words) >= maxWords || room <= 0 || d.stopped() {
			break
		}
		if d.work += pace.Work(5 * len(w)); d.guide.Rank[d.role[b.seeming.Run(w)]] == d.guide.RankOf(w) {
			continue
		}
		for cut := len(w); cut > 0 && room > 0; cut -= 1 + len(w)/maxCuts {
			room -= len(w) - cut
			words = append(words, slices.Concat(b.access[b.seeming.Run(w[:cut])], w[cut:]))
		}
	}
	return words
}

// exploring returns words that take a transition of the guide, perhaps go on at
// random, and end in a suffix that tells two of its states apart.
func (d *drafter) exploring(*basis) []pdfa.Word {
	access, suffixes := d.guide.ShortestWords(), []pdfa.Word{{}}
	for range maxSuffix {
		if w, ok := d.guide.Separator(pdfa.State(d.rng.IntN(len(access))), pdfa.State(d.rng.IntN(len(access)))); ok {
			suffixes = append(suffixes, w)
		}
	}
	suffixes = distinct(suffixes)
	words := []pdfa.Word{{}}
	for range maxWords {
		w, steps := slices.Clone(access[d.rng.IntN(len(access))]), 1
		if d.rng.IntN(2) == 0 {
			steps += 1 + d.rng.IntN(d.drawLimit()-len(access)+2)
		}
		for range steps {
			w = append(w, d.anySymbol())
		}
		words = append(words, append(w, suffixes[d.rng.IntN(len(suffixes))]...))
	}
	return words
}
