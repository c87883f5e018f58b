package accuracy

import (
	"slices"

	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// This file measures what a part of a model rests on, by ablation: it takes the part
// away, ranks the runs again, and counts the answers that were right and no longer are.

// A Part is an edge or a milestone of a model.
type Part struct {
	Words []sample.WordID // those that take it, ascending

	// Removals are the ways to do without it. The one that breaks least counts.
	Removals []Removal

	// Avoid returns a word less the steps at which it would take the part.
	Avoid func(pdfa.Word) pdfa.Word
}

// A Removal is a model without a part.
type Removal struct {
	Words []sample.WordID // ascending; the others keep their ranks
	Rank  func(pdfa.Word) pdfa.Rank
}

// Support is what a part rests on.
type Support struct {
	Runs     int     // that take it
	Decisive int     // the runs that change rank without it, and so break an answer
	Answers  float64 // the weight of the answers that would break
}

// An Ablation holds what is the same for all parts of a model.
type Ablation struct {
	sample *sample.Sample
	model  *pdfa.PDFA
	order  *pdfa.Order
	runs   Runs
	runsOf [][]Run     // by word
	rowsOf [][]int     // by run: those that the model gets right
	ranks  []pdfa.Rank // by word
}

// NewAblation takes a model with the alphabet of s and, for scores or classes, its RankNames.
func NewAblation(s *sample.Sample, m *pdfa.PDFA) *Ablation {
	a := &Ablation{sample: s, model: m, order: m.Order(), runs: RunsOf(s), runsOf: make([][]Run, len(s.Words)), ranks: ranksOf(m, s.Words)}
	for run, word := range a.runs.Words {
		a.runsOf[word] = append(a.runsOf[word], Run(run))
	}
	a.rowsOf = make([][]int, len(a.runs.Words))
	for row, pair := range a.runs.Of {
		if s.Weight(row) > 0 && a.isRight(row) {
			for _, run := range slices.Compact([]Run{pair[0], pair[1]}) {
				a.rowsOf[run] = append(a.rowsOf[run], row)
			}
		}
	}
	return a
}

func ranksOf(m *pdfa.PDFA, words []pdfa.Word) []pdfa.Rank {
	ranks := make([]pdfa.Rank, len(words))
	for i, word := range words {
		ranks[i] = m.RankOf(word)
	}
	return ranks
}

// isRight judges a row by the present ranks.
func (a *Ablation) isRight(row int) bool {
	s := a.sample
	left, right := s.Sides(row)
	switch {
	case s.Ratings != nil:
		return a.model.RankNames[a.ranks[left]] == s.Ratings.Values[s.Ratings.Rows[row].Value]
	case s.Labelled:
		return a.model.Accepting[a.ranks[left]] == s.Labels[row].Accepted
	}
	return a.order.Relate(a.ranks[left], a.ranks[right]) == s.Comparisons[row].Relation
}

// Support measures one part.
func (a *Ablation) Support(p Part) (least Support) {
	for i, r := range p.Removals {
		if support := a.remove(r); i == 0 || support.Answers < least.Answers {
			least = support
		}
	}
	for _, word := range p.Words {
		least.Runs += len(a.runsOf[word])
	}
	return least
}

func (a *Ablation) remove(r Removal) (support Support) {
	was := map[sample.WordID]pdfa.Rank{} // of the words whose rank changes
	for _, word := range r.Words {
		if without := r.Rank(a.sample.Words[word]); without != a.ranks[word] {
			was[word], a.ranks[word] = a.ranks[word], without
		}
	}
	broken := map[int]bool{}
	for _, word := range r.Words {
		if _, changed := was[word]; !changed {
			continue
		}
		for _, run := range a.runsOf[word] {
			rows := slices.DeleteFunc(slices.Clone(a.rowsOf[run]), a.isRight)
			support.Decisive += min(len(rows), 1)
			for _, row := range rows {
				if !broken[row] {
					broken[row] = true
					support.Answers += a.sample.Weight(row)
				}
			}
		}
	}
	for word, rank := range was {
		a.ranks[word] = rank
	}
	return support
}
