package accuracy

import (
	"encoding/binary"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/model/constraint"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// This file resamples the runs of a sample, and compares a model with the refits. The states
// of two models need not correspond, so everything is compared by how they relate words.

// Resample returns the answers about a random part of the runs. It draws without replacement
// (subsampling), since a wrong answer that a bootstrap repeats looks like evidence to a fit.
func Resample(s *sample.Sample, rng *rand.Rand) *sample.Sample {
	// The share of the answers that remain, which is about that of the distinct ones in a bootstrap.
	// With more, refits agree because they saw the same runs. With fewer, they are much worse than the model.
	share := 2.0 / 3
	if constraint.Paired(s) {
		share = math.Sqrt(share) // a comparison needs both of its runs
	}
	runs := RunsOf(s)
	kept := runs.references()
	for _, run := range rng.Perm(len(kept))[:int(math.Round(share*float64(len(kept))))] {
		kept[run] = true
	}
	return Filter(s, func(row int) bool { return kept[runs.Of[row][0]] && kept[runs.Of[row][1]] })
}

// Agreement returns the share of all pairs of runs of s that two models with its alphabet relate alike.
func Agreement(s *sample.Sample, m, refit *pdfa.PDFA) float64 {
	runs, counts := RunsOf(s).Words, map[[2]pdfa.Rank]int{}
	for _, word := range runs {
		counts[[2]pdfa.Rank{m.RankOf(s.Words[word]), refit.RankOf(s.Words[word])}]++
	}
	differing, order, refitOrder := 0, m.Order(), refit.Order()
	for left, lefts := range counts {
		for right, rights := range counts {
			if order.Relate(left[0], right[0]) != refitOrder.Relate(left[1], right[1]) {
				differing += lefts * rights
			}
		}
	}
	return 1 - float64(differing)/float64(max(len(runs)*(len(runs)-1), 1))
}

// Confirming returns how many refits have a part of m. It compares each word that takes the part
// with the same word less the steps that do. Of the pairs that m tells apart, a refit must relate
// most as m does. A refit that explains the same runs by other steps therefore does not count.
// It returns -1 if m tells no such pair apart.
func Confirming(s *sample.Sample, m *pdfa.PDFA, p Part, refits []*pdfa.PDFA) (confirming int) {
	var pairs [][2]pdfa.Word
	for _, id := range p.Words {
		if word, avoiding := s.Words[id], p.Avoid(s.Words[id]); m.RankOf(word) != m.RankOf(avoiding) {
			pairs = append(pairs, [2]pdfa.Word{word, avoiding})
		}
	}
	if pairs == nil {
		return -1
	}
	order := m.Order()
	for _, refit := range refits {
		alike, refitOrder := 0, refit.Order()
		for _, pair := range pairs {
			if refitOrder.Relate(refit.RankOf(pair[0]), refit.RankOf(pair[1])) == order.Relate(m.RankOf(pair[0]), m.RankOf(pair[1])) {
				alike++
			}
		}
		if 2*alike > len(pairs) {
			confirming++
		}
	}
	return confirming
}

// A Dispute is a pair of words, with what a model says of it and how many refits give each relation.
type Dispute struct {
	Left, Right pdfa.Word
	Says        pdfa.Relation
	Votes       [4]int
}

// MostDisputed returns a short pair on which as many refits as possible differ
// from m, and of such pairs the shortest. It returns nil if it finds no difference.
func MostDisputed(s *sample.Sample, m *pdfa.PDFA, refits []*pdfa.PDFA) (best *Dispute) {
	models := append([]*pdfa.PDFA{m}, refits...)
	words := shortWords(models, distinctSymbols(s, models))
	ranks, orders := make([][]pdfa.Rank, len(models)), make([]*pdfa.Order, len(models))
	for i, model := range models {
		ranks[i], orders[i] = ranksOf(model, words), model.Order()
	}
	fewest := len(refits) // that agree with m
	for j, right := range words {
		for i, left := range words[:j] {
			d := Dispute{Left: left, Right: right, Says: orders[0].Relate(ranks[0][i], ranks[0][j])}
			for k := 1; k < len(models); k++ {
				d.Votes[orders[k].Relate(ranks[k][i], ranks[k][j])]++
			}
			shorter := best != nil && len(left)+len(right) < len(best.Left)+len(best.Right)
			if agreeing := d.Votes[d.Says]; agreeing < fewest || agreeing == fewest && shorter {
				best, fewest = new(d), agreeing
			}
		}
	}
	return best
}

// distinctSymbols returns one of each group of symbols that all models treat alike: the one with the fewest propositions.
func distinctSymbols(s *sample.Sample, models []*pdfa.PDFA) (distinct []pdfa.Symbol) {
	symbols := make([]pdfa.Symbol, len(s.Alphabet))
	for a := range symbols {
		symbols[a] = pdfa.Symbol(a)
	}
	slices.SortStableFunc(symbols, func(a, b pdfa.Symbol) int { return len(s.PropositionsOf(a)) - len(s.PropositionsOf(b)) })
	seen := map[string]bool{}
	for _, a := range symbols {
		var column []pdfa.State
		for _, m := range models {
			for _, row := range m.Next {
				column = append(column, row[a])
			}
		}
		if isNew(seen, column) {
			distinct = append(distinct, a)
		}
	}
	return distinct
}

// shortWords searches the product of the models breadth first, and returns a word for each combination of ranks that it meets.
func shortWords(models []*pdfa.PDFA, symbols []pdfa.Symbol) (words []pdfa.Word) {
	// All pairs of the words are compared, so more would be slow. With far fewer, the search would end before the last goal of a task.
	const mostStates, mostWords = 20_000, 300
	type visit struct {
		word   pdfa.Word
		states []pdfa.State
	}
	queue := []visit{{word: pdfa.Word{}}}
	for _, m := range models {
		queue[0].states = append(queue[0].states, m.Initial)
	}
	seenStates, seenRanks := map[string]bool{}, map[string]bool{}
	for ; len(queue) > 0 && len(words) < mostWords; queue = queue[1:] {
		from, ranks := queue[0], make([]pdfa.Rank, len(models))
		for i, m := range models {
			ranks[i] = m.Rank[from.states[i]]
		}
		if isNew(seenRanks, ranks) {
			words = append(words, from.word)
		}
		for k := 0; k < len(symbols) && len(seenStates) < mostStates; k++ {
			next := make([]pdfa.State, len(models))
			for i, m := range models {
				next[i] = m.Next[from.states[i]][symbols[k]]
			}
			if isNew(seenStates, next) {
				queue = append(queue, visit{append(slices.Clip(from.word), symbols[k]), next})
			}
		}
	}
	return words
}

// isNew adds a list to those that are seen, and reports whether it was not among them.
func isNew[T ~int32](seen map[string]bool, list []T) bool {
	var key []byte
	for _, item := range list {
		key = binary.AppendUvarint(key, uint64(item))
	}
	known := seen[string(key)]
	seen[string(key)] = true
	return !known
}
