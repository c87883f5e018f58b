package local

import (
	"slices"

	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// A prefix is an index into the nodes, which lie in depth-first order: those below a node follow it directly.
// So a walk can follow a change by one scan of an array, which the breadth-first sample.Tree does not allow.
type prefix int32

const (
	noPrefix prefix        = -1
	noWord   sample.WordID = -1
)

type node struct {
	parent prefix
	end    prefix // the first node that is not below it
	symbol pdfa.Symbol
	word   sample.WordID
	state  pdfa.State // in a walk's own copy
}

// sortedWords returns the words that have a side, in lexicographic order.
func (d *Data) sortedWords() []sample.WordID {
	var words []sample.WordID
	for w, sides := range d.sides {
		if len(sides) > 0 {
			words = append(words, sample.WordID(w))
		}
	}
	slices.SortFunc(words, func(u, w sample.WordID) int { return slices.Compare(d.word(u), d.word(w)) })
	return words
}

// trie returns the prefixes of the words that have a side.
func (d *Data) trie() []node {
	nodes, path := []node{{word: noWord}}, []prefix{0}
	var previous pdfa.Word
	leave := func(depth int) {
		for _, v := range path[depth:] {
			nodes[v].end = prefix(len(nodes))
		}
		path = path[:depth]
	}
	for _, w := range d.sortedWords() {
		symbols := d.word(w)
		shared := commonPrefix(previous, symbols)
		previous = symbols
		leave(shared + 1)
		for _, a := range symbols[shared:] {
			nodes = append(nodes, node{parent: path[len(path)-1], symbol: a, word: noWord})
			path = append(path, prefix(len(nodes)-1))
		}
		nodes[path[len(path)-1]].word = w
	}
	leave(0)
	return nodes
}

func commonPrefix(u, w pdfa.Word) int {
	n := 0
	for n < min(len(u), len(w)) && u[n] == w[n] {
		n++
	}
	return n
}
