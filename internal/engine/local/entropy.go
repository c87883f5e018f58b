package local

import (
	"math"
	"sync"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// An entropy rates a table by how mixed the answers in each cell are, in nats.
// Unlike a count of errors it rewards a state that is only a little purer than
// chance, and it needs no ranks.
type entropy struct {
	*tally
	logs  []float64 // n log n
	cells []float64 // the cost of each, for a pair at the lesser state's row
	total float64

	// The trial of a change.
	touched   []pdfa.State
	isTouched []bool
	saved     []int // the rows of the touched states
	repriced  []price
}

type price struct {
	cell int
	cost float64
}

var logTable = sync.OnceValue(func() []float64 {
	logs := make([]float64, 1<<13)
	for n := 1; n < len(logs); n++ {
		logs[n] = float64(n) * math.Log(float64(n))
	}
	return logs
})

func newEntropy(y *tally, states int) *entropy {
	h := &entropy{tally: y, logs: logTable(), cells: make([]float64, states*y.columns), isTouched: make([]bool, states)}
	for q := range pdfa.State(states) {
		h.touch(q)
	}
	h.keep(h.change())
	return h
}

func (h *entropy) nLogN(n int) float64 {
	if n < len(h.logs) {
		return h.logs[n]
	}
	return float64(n) * math.Log(float64(n))
}

func (h *entropy) of(counts []int) float64 {
	total, sum := 0, 0.0
	for _, n := range counts {
		total, sum = total+n, sum+h.nLogN(n)
	}
	return h.nLogN(total) - sum
}

// within is the cost of comparisons between words of one state, which can tell
// neither the direction of a > nor of a |.
func (h *entropy) within(q pdfa.State) float64 {
	c := h.cell(q, q)
	strict := c[better] + c[worse]
	return h.of([]int{c[tie], strict, c[apart]}) + math.Ln2*float64(strict+c[apart])
}

func (h *entropy) touch(q pdfa.State) {
	if !h.isTouched[q] {
		h.isTouched[q], h.touched, h.saved = true, append(h.touched, q), append(h.saved, h.row(q)...)
	}
}

func (h *entropy) try(shifts []shift) {
	for _, s := range shifts {
		h.touch(s.from)
		h.touch(s.to)
	}
	h.book(shifts)
}

// change returns what the shifts so far add to the total.
func (h *entropy) change() (delta float64) {
	h.repriced = h.repriced[:0]
	reprice := func(cell int, cost float64) {
		delta, h.repriced = delta+cost-h.cells[cell], append(h.repriced, price{cell, cost})
	}
	for _, p := range h.touched {
		if !h.paired {
			reprice(int(p), h.of(h.row(p)))
			continue
		}
		reprice(int(p)*(h.columns+1), h.within(p))
		for q := range pdfa.State(h.columns) {
			if q > p || !h.isTouched[q] {
				c := h.between(p, q)
				reprice(int(min(p, q))*h.columns+int(max(p, q)), h.of(c[:]))
			}
		}
	}
	*h.work += pace.Work((6 + 2*h.answers) * len(h.repriced))
	return delta
}

// keep ends a trial, given the change that was worked out last.
func (h *entropy) keep(delta float64) {
	for _, p := range h.repriced {
		h.cells[p.cell] = p.cost
	}
	h.total += delta
	h.forget()
}

func (h *entropy) undo(shifts []shift) {
	saved := h.saved
	for _, q := range h.touched {
		saved = saved[copy(h.row(q), saved):]
	}
	h.rewind(shifts)
	h.forget()
}

func (h *entropy) forget() {
	for _, q := range h.touched {
		h.isTouched[q] = false
	}
	h.touched, h.saved = h.touched[:0], h.saved[:0]
}
