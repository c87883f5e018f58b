package question

import (
	"math"
	"slices"

	"github.com/mcpdfa/mcpdfa/pdfa"
)

const (
	symbolCost   = 0.2 // the effort of reading a symbol, where giving an answer is 1
	maxContrasts = 24  // the models that are compared exactly with the first
)

// A poll finds the pair of words whose answer says most, for the effort, about
// which of its models is right.
type poll struct {
	models    []*pdfa.PDFA
	relations [][]pdfa.Relation // by model, then pair of ranks
	surprise  []float64         // by number of votes: its term of the entropy
	skipped   []Pair

	best  [2]ballot
	score float64 // bits for the effort; 0 until the models disagree on a pair
}

// A ballot is a word and its rank in each model.
type ballot struct {
	word  pdfa.Word
	ranks []pdfa.Rank
}

func newPoll(models []*pdfa.PDFA, skipped []Pair) *poll {
	p := &poll{models: models, skipped: skipped, surprise: []float64{0}}
	for i, m := range models {
		order, relations := m.Order(), make([]pdfa.Relation, m.Ranks*m.Ranks)
		for pair := range relations {
			relations[pair] = order.Relate(pdfa.Rank(pair/m.Ranks), pdfa.Rank(pair%m.Ranks))
		}
		share := float64(i+1) / float64(len(models))
		p.relations, p.surprise = append(p.relations, relations), append(p.surprise, -share*math.Log2(share))
	}
	return p
}

func (p *poll) ballot(w pdfa.Word) ballot {
	b := ballot{w, make([]pdfa.Rank, len(p.models))}
	for i, m := range p.models {
		b.ranks[i] = m.RankOf(w)
	}
	return b
}

func (p *poll) answer(model int, u, v ballot) pdfa.Relation {
	return p.relations[model][int(u.ranks[model])*p.models[model].Ranks+int(v.ranks[model])]
}

func (p *poll) votes(u, v ballot) (votes [4]int) {
	for i := range p.models {
		votes[p.answer(i, u, v)]++
	}
	return votes
}

// compare considers each word with each anchor.
func (p *poll) compare(anchors, words []pdfa.Word) {
	var left []ballot
	for _, w := range anchors {
		left = append(left, p.ballot(w))
	}
	for _, w := range distinct(words) {
		v := p.ballot(w)
		for _, u := range left {
			var bits float64
			for _, n := range p.votes(u, v) {
				bits += p.surprise[n]
			}
			score := bits / (1 + float64(symbolCost*float64(len(u.word)+len(v.word)))) // the conversion forbids fusing, which differs by processor
			if score > p.score && !slices.ContainsFunc(p.skipped, func(skipped Pair) bool { return same(skipped, Pair{u.word, v.word}) }) {
				p.best, p.score = [2]ballot{u, v}, score
			}
		}
	}
}

// contrast considers, and returns, the words of a shortest pair on which each of
// the others differs from the first model.
func (p *poll) contrast(anchors []pdfa.Word, others []*pdfa.PDFA) (words []pdfa.Word) {
	for _, m := range others {
		if d, _ := pdfa.Distinguish(p.models[0], m); d != nil {
			p.compare(anchors, []pdfa.Word{d.Left, d.Right})
			p.compare([]pdfa.Word{d.Left}, []pdfa.Word{d.Right})
			words = append(words, d.Left, d.Right)
		}
	}
	return words
}

// question returns the best pair, whose score must be positive.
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
