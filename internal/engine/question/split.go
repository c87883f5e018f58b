package question

import (
	"math"
	"slices"

	"github.com/mcpdfa/mcpdfa/pdfa"
)

const (
	shortWords = 128  // that are considered, beside those that tell candidates apart
	symbolCost = 0.01 // in bits: a longer question must be that much better for each symbol
)

// Best returns the pair of words whose answer says most about which candidate is
// right, and how many candidates give each answer. The first two candidates must
// not be equivalent.
func Best(candidates []*pdfa.PDFA) (left, right pdfa.Word, votes [4]int) {
	words := pool(candidates)
	ranks, orders := make([][]pdfa.Rank, len(words)), make([][]pdfa.Relation, len(candidates))
	for c, m := range candidates {
		order := m.Order()
		for pair := range m.Ranks * m.Ranks {
			orders[c] = append(orders[c], order.Relate(pdfa.Rank(pair/m.Ranks), pdfa.Rank(pair%m.Ranks)))
		}
		for i, w := range words {
			ranks[i] = append(ranks[i], m.RankOf(w))
		}
	}
	best := math.Inf(-1)
	for j, v := range words {
		for i, u := range words[:j] {
			var answers [4]int
			for c, m := range candidates {
				answers[orders[c][int(ranks[i][c])*m.Ranks+int(ranks[j][c])]]++
			}
			bits := entropy(answers, len(candidates))
			if score := bits - symbolCost*float64(len(u)+len(v)); bits > 0 && score > best {
				best, left, right, votes = score, u, v, answers
			}
		}
	}
	return left, right, votes
}

// pool returns words that reach the candidates' transitions and go one step
// further, and words on which candidates are known to differ.
func pool(candidates []*pdfa.PDFA) []pdfa.Word {
	var words []pdfa.Word
	for _, m := range candidates {
		words = distinct(append(words, m.Nucleus()...))
		words = words[:min(len(words), shortWords)]
	}
	for _, w := range words {
		for a := 0; a < len(candidates[0].Alphabet) && len(words) < 8*shortWords; a++ {
			words = append(words, append(slices.Clip(w), pdfa.Symbol(a)))
		}
	}
	words = distinct(words)
	words = words[:min(len(words), shortWords)]
	for c := 0; c+1 < len(candidates); c += 2 {
		if d, _ := pdfa.Distinguish(candidates[c], candidates[c+1]); d != nil {
			words = append(words, d.Left, d.Right)
		}
	}
	return distinct(words)
}

func distinct(words []pdfa.Word) []pdfa.Word {
	slices.SortFunc(words, pdfa.CompareWords)
	return slices.CompactFunc(words, slices.Equal)
}

func entropy(counts [4]int, total int) (bits float64) {
	for _, n := range counts {
		if p := float64(n) / float64(total); n > 0 {
			bits -= p * math.Log2(p)
		}
	}
	return bits
}
