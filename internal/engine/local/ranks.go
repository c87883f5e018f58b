package local

import (
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/model/preorder"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// answersOf returns what the model answers for a word that ends in p, by the other word's state.
func (w *Walk) answersOf(p pdfa.State) []answer { return w.says[int(p)*w.columns:][:w.columns] }

func (w *Walk) breaks(e entry) bool { return w.answersOf(w.ends[e.left])[w.ends[e.right]] != e.answer }

func (w *Walk) setOrder(atLeast func(p, q pdfa.State) bool) {
	w.order.Set(atLeast)
	w.work += pace.Work(20 * len(w.says))
}

// greedyOrder returns a preorder that satisfies much of the weight.
func (w *Walk) greedyOrder() *preorder.Preorder[pdfa.State] {
	w.work += pace.Work(min(w.states*w.states, len(w.entries)) * (100 + 5*w.states))
	return preorder.Greedy(w.states, func(p, q pdfa.State) (votes [preorder.Relations]float64) {
		for a, weight := range w.between(p, q) {
			votes[a] = float64(weight)
		}
		return votes
	})
}

// tryMove puts in trial the row that q would have after a move relative to p, and returns how much more weight that breaks.
func (w *Walk) tryMove(q pdfa.State, how preorder.Move, p pdfa.State) (delta int) {
	w.order.Try(w.trial, q, how, p)
	for x, now := range w.answersOf(q) {
		if then := w.trial[x]; then != now {
			votes := w.between(q, pdfa.State(x))
			delta += votes[now] - votes[then]
		}
	}
	w.work += pace.Work(20 + 5*w.columns)
	return delta
}

// tryLabel is like tryMove, where the entries are not comparisons.
func (w *Walk) tryLabel(q pdfa.State, label answer) (delta int) {
	w.trial[0] = label
	return w.row(q)[w.says[q]] - w.row(q)[label]
}

// adopt makes the change that was tried last.
func (w *Walk) adopt(q pdfa.State) {
	if w.paired {
		w.order.SetRow(q, w.trial)
	} else {
		w.says[q] = w.trial[0]
	}
}

// settle gives each state its commonest label, or moves single states in the order for as long as that breaks less.
func (w *Walk) settle() {
	const mostStates = 100 // the search for better places takes cubic time
	for q := pdfa.State(0); !w.paired && int(q) < len(w.says); q++ {
		w.says[q] = answer(slices.Index(w.row(q), slices.Max(w.row(q))))
	}
	for moved := w.paired && w.columns <= mostStates; moved; {
		moved = false
		for q := range pdfa.State(w.columns) {
			moved = w.improve(q) || moved
		}
	}
}

// improve makes the moves of q that break less, or that save a rank and break no more, and reports whether there was one.
func (w *Walk) improve(q pdfa.State) (moved bool) {
	for p := range pdfa.State(w.columns) {
		for how := preorder.Level; how < preorder.Moves && p != q; how++ {
			delta := w.tryMove(q, how, p)
			savesRank := how == preorder.Level && w.order.Alone(q)
			if delta < 0 || delta == 0 && savesRank {
				w.adopt(q)
				moved = true
			}
		}
	}
	return moved
}
