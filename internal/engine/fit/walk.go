package fit

import (
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/model/preorder"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// A walk records how the sample's words run through a table. Its own table has only the states that
// they reach, numbered breadth first, and a loop for each transition that no word takes.
type walk struct {
	table Table
	taken [][]bool     // by state and symbol
	ends  []pdfa.State // by word
}

func (c *Scorer) walk(table Table) (w walk) {
	symbols := len(c.sample.Alphabet)
	next := slices.Concat(table...)
	taken := make([]bool, len(next))
	for _, word := range c.words {
		q := pdfa.State(0)
		for _, a := range word {
			step := int(q)*symbols + int(a)
			taken[step] = true
			q = next[step]
		}
		w.ends = append(w.ends, q)
	}
	number := make([]pdfa.State, len(table))
	for reached := []pdfa.State{0}; len(w.table) < len(reached); {
		p := reached[len(w.table)]
		row := slices.Repeat([]pdfa.State{number[p]}, symbols)
		w.table, w.taken = append(w.table, row), append(w.taken, taken[int(p)*symbols:][:symbols])
		for a, q := range table[p] {
			if !taken[int(p)*symbols+a] {
				continue
			}
			if q != 0 && number[q] == 0 {
				number[q] = pdfa.State(len(reached))
				reached = append(reached, q)
			}
			row[a] = number[q]
		}
	}
	for word, q := range w.ends {
		w.ends[word] = number[q]
	}
	return w
}

const relations = preorder.Relations

// A cell holds the weight of each answer between the words of two states.
type cell [relations]float64

func (c *cell) strict() float64 { return c[pdfa.Better] + c[pdfa.Worse] }

func (c *cell) total() float64 { return c[pdfa.Indifferent] + c.strict() + c[pdfa.Incomparable] }

// votes has a cell for each pair of states, or of ranks. An answer about two different ones is in
// both of their cells, once reversed.
type votes [][]cell

func (v votes) add(p, q int, answer pdfa.Relation, weight float64) {
	v[p][q][answer] += weight
	if p != q {
		v[q][p][answer.Reverse()] += weight
	}
}

// countPairs adds up the answers between each two states, given the state of each word. It does the same for ranks.
func (c *Scorer) countPairs(ends []pdfa.State, states int) votes {
	v := newVotes(states)
	for _, e := range c.constraints {
		v.add(int(ends[e.Left]), int(ends[e.Right]), pdfa.Relation(e.Answer), e.Weight)
	}
	return v
}

// newVotes returns the votes on n states before any answer is counted.
func newVotes(n int) votes {
	cells, rows := make([]cell, n*n), make(votes, n)
	for i := range rows {
		rows[i] = cells[i*n:][:n]
	}
	return rows
}
