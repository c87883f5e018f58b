package question

import (
	"math"
	"slices"

	"github.com/mcpdfa/mcpdfa/pdfa"
)

// symbolCost is a person's effort for reading one symbol, if giving an answer is 1. If it is lower,
// the questions get long. If it is higher, they get short but more numerous.
const symbolCost = 0.2

// A poll lets some models vote on pairs of words, and keeps the best pair. That is the one whose
// votes have the highest entropy for the effort of answering it.
type poll struct {
	models      []*pdfa.PDFA
	relations   [][]pdfa.Relation // by model, then pair of ranks
	entropyTerm []float64         // by number of votes: what an answer with so many adds to the entropy
	skipped     []Pair

	best  [2]rankedWord
	score float64 // of the best pair: bits of entropy for each unit of effort
}

// A rankedWord is a word and its rank in each model.
type rankedWord struct {
	word  pdfa.Word
	ranks []pdfa.Rank
}

func newPoll(models []*pdfa.PDFA, skipped []Pair) *poll {
	p := &poll{models: models, skipped: skipped, entropyTerm: []float64{0}}
	for i, m := range models {
		order := m.Order()
		relations := make([]pdfa.Relation, m.Ranks*m.Ranks)
		for pair := range relations {
			relations[pair] = order.Relate(pdfa.Rank(pair/m.Ranks), pdfa.Rank(pair%m.Ranks))
		}
		p.relations = append(p.relations, relations)
		share := float64(i+1) / float64(len(models))
		p.entropyTerm = append(p.entropyTerm, -share*math.Log2(share))
	}
	return p
}

// with returns a new poll of the same models and one more.
func (p *poll) with(m *pdfa.PDFA) *poll { return newPoll(append(slices.Clip(p.models), m), p.skipped) }

// on returns a new poll of the same models whose best pair is the given one, or nil if they agree on that.
func (p *poll) on(pair Pair) *poll { return p.among(pair[:1], pair[1:]) }

// among is like on, for the best pair of a reference and a word.
func (p *poll) among(references, words []pdfa.Word) *poll {
	single := *p
	single.score = 0
	single.compare(references, words)
	if !single.split() {
		return nil
	}
	return &single
}

// split reports whether the models disagree on some pair that was considered.
func (p *poll) split() bool { return p.score > 0 }

func (p *poll) rank(w pdfa.Word) rankedWord {
	ranks := make([]pdfa.Rank, len(p.models))
	for i, m := range p.models {
		ranks[i] = m.RankOf(w)
	}
	return rankedWord{w, ranks}
}

func (p *poll) answer(model int, u, v rankedWord) pdfa.Relation {
	return p.relations[model][int(u.ranks[model])*p.models[model].Ranks+int(v.ranks[model])]
}

func (p *poll) votes(u, v rankedWord) (votes [4]int) {
	for i := range p.models {
		votes[p.answer(i, u, v)]++
	}
	return votes
}

// compare puts each word to the vote with each reference, and keeps the best pair that was not skipped.
func (p *poll) compare(references, words []pdfa.Word) {
	var left []rankedWord
	for _, w := range references {
		left = append(left, p.rank(w))
	}
	for _, w := range distinct(words) {
		v := p.rank(w)
		for _, u := range left {
			score := p.rate(u, v)
			if score > p.score && !p.skips(u.word, v.word) {
				p.best = [2]rankedWord{u, v}
				p.score = score
			}
		}
	}
}

// contrast finds a shortest pair on which m differs from the first model. It puts its words to the vote, and returns them.
func (p *poll) contrast(references []pdfa.Word, m *pdfa.PDFA) []pdfa.Word {
	difference, _ := pdfa.Distinguish(p.models[0], m)
	if difference == nil {
		return nil
	}
	left, right := difference.Left, difference.Right
	p.compare(references, []pdfa.Word{left, right})
	p.compare([]pdfa.Word{left}, []pdfa.Word{right})
	return []pdfa.Word{left, right}
}

func (p *poll) rate(u, v rankedWord) float64 {
	var bits float64
	for _, n := range p.votes(u, v) {
		bits += p.entropyTerm[n]
	}
	// The outer conversion forbids a fused multiply-add, which differs by processor.
	reading := float64(symbolCost * float64(len(u.word)+len(v.word)))
	return bits / (1 + reading)
}

func (p *poll) skips(u, v pdfa.Word) bool {
	return slices.ContainsFunc(p.skipped, func(pair Pair) bool {
		forward := slices.Equal(pair[0], u) && slices.Equal(pair[1], v)
		backward := slices.Equal(pair[0], v) && slices.Equal(pair[1], u)
		return forward || backward
	})
}

// question returns the best pair of a poll that is split.
func (p *poll) question() *Question {
	u, v := p.best[0], p.best[1]
	other := 1
	for p.answer(other, u, v) == p.answer(0, u, v) {
		other++
	}
	return &Question{Pair{u.word, v.word}, p.votes(u, v), [2]*pdfa.PDFA{p.models[0], p.models[other]}}
}

func distinct(words []pdfa.Word) []pdfa.Word {
	slices.SortFunc(words, pdfa.CompareWords)
	return slices.CompactFunc(words, slices.Equal)
}
