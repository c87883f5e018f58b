package local

import (
	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// A walk keeps the weight of each answer in each cell, from which it rates a change of ranks.
//
// When a word moves to another state, its comparisons are moved between the rows of those two states only.
// So a comparison may be in either of its two cells, and between adds them up.

func (w *Walk) row(p pdfa.State) []int {
	size := w.columns * w.answers
	return w.counts[int(p)*size:][:size]
}

func (w *Walk) cell(p, q pdfa.State) []int {
	return w.counts[(int(p)*w.columns+int(q))*w.answers:][:w.answers]
}

// between returns the weight of each relation from p to another state q.
func (w *Walk) between(p, q pdfa.State) [4]int {
	c, d := (*[4]int)(w.cell(p, q)), (*[4]int)(w.cell(q, p))
	return [4]int{tie: c[tie] + d[tie], better: c[better] + d[worse], worse: c[worse] + d[better], apart: c[apart] + d[apart]}
}

func (w *Walk) reweigh(i, weight int) {
	if e := w.entries[i]; e.left != e.right { // else it has no side, and would not move with its word
		w.cell(w.ends[e.left], w.ends[e.right])[e.answer] += weight - w.weights[i]
	}
	w.weights[i] = weight
}

func (w *Walk) book(shifts []shift) {
	for _, s := range shifts {
		from, to := w.row(s.from), w.row(s.to)
		for _, side := range w.sides[s.word] {
			i, weight := int(w.ends[side.other])*w.answers+int(side.answer), w.weights[side.entry]
			from[i] -= weight
			to[i] += weight
		}
		w.ends[s.word] = s.to
		w.work += pace.Work(5 + 3*len(w.sides[s.word]))
	}
}

// rewind puts the words back where they ended before the shifts, and leaves the counts alone.
func (w *Walk) rewind(shifts []shift) {
	for i := len(shifts) - 1; i >= 0; i-- {
		w.ends[shifts[i].word] = shifts[i].from
	}
}
