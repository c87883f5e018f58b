package sample

import (
	"slices"

	"github.com/mcpdfa/mcpdfa/pdfa"
)

// A Node is a prefix of a word of the sample. Nodes are numbered from the
// empty word, 0, by length and then by symbol, so parents precede children and
// siblings are adjacent.
type Node int32

// A Tree is the prefix tree of a sample that does not contradict itself.
// Engines share one, so treat it as read-only.
type Tree struct {
	Sample  *Sample
	Classes *Classes
	Parent  []Node        // by node; -1 at the root
	Symbol  []pdfa.Symbol // by node: its last symbol; -1 at the root
	Class   []Class       // by node; NoClass unless it is a word of the sample
	Node    []Node        // by word

	firstChild []Node
}

// Tree builds the prefix tree of s. If no PDFA of any size agrees with s, the
// error is a *Contradiction. Any other error is that of Validate.
func (s *Sample) Tree() (*Tree, error) {
	classes, err := s.Classes()
	if err != nil {
		return nil, err
	}
	sorted, shared, nodes := s.sortedWords()
	t := &Tree{
		Sample: s, Classes: classes, Node: make([]Node, len(s.Words)),
		Parent: make([]Node, nodes), Symbol: make([]pdfa.Symbol, nodes), Class: slices.Repeat([]Class{NoClass}, nodes),
	}
	t.Parent[0], t.Symbol[0] = -1, -1
	// The words are taken in dictionary order, so the nodes of each depth are created
	// in the order of their numbers. The prefix that a word shares with the word before
	// it is therefore the latest node of that depth, and the rest of the word is new.
	latest := s.levels(sorted, shared)
	for i, id := range sorted {
		w := s.Words[id]
		for depth := int(shared[i]); depth < len(w); depth++ {
			latest[depth+1]++
			v := latest[depth+1]
			t.Parent[v], t.Symbol[v] = latest[depth], w[depth]
		}
		t.Node[id] = latest[len(w)]
		t.Class[t.Node[id]] = classes.Of[id]
	}
	t.firstChild = make([]Node, t.Len()+1)
	t.firstChild[0] = 1
	for _, parent := range t.Parent[1:] {
		t.firstChild[parent+1]++
	}
	for v := range t.Len() {
		t.firstChild[v+1] += t.firstChild[v]
	}
	return t, nil
}

// TreeSize returns the number of nodes of the prefix tree, and about how many
// bytes Tree would allocate. It sorts the words, and allocates 8 bytes for each.
func (s *Sample) TreeSize() (nodes int, bytes int64) {
	const nodeBytes, wordBytes, pairBytes = 16, 64, 32
	_, _, nodes = s.sortedWords()
	words := int64(len(s.Words))
	pairs := min(int64(len(s.Comparisons)), words*words)
	return nodes, nodeBytes*int64(nodes) + 4*int64(s.longest()) + wordBytes*words + pairBytes*pairs
}

func (s *Sample) longest() (length int) {
	for _, w := range s.Words {
		length = max(length, len(w))
	}
	return length
}

// sortedWords returns the words in dictionary order, the length of the prefix
// that each shares with the one before, and the number of distinct prefixes.
func (s *Sample) sortedWords() (sorted []WordID, shared []int32, prefixes int) {
	sorted, shared = make([]WordID, len(s.Words)), make([]int32, len(s.Words))
	for w := range sorted {
		sorted[w] = WordID(w)
	}
	slices.SortFunc(sorted, func(u, w WordID) int { return slices.Compare(s.Words[u], s.Words[w]) })
	var before pdfa.Word
	for i, id := range sorted {
		w, n := s.Words[id], 0
		for n < min(len(w), len(before)) && w[n] == before[n] {
			n++
		}
		before, shared[i] = w, int32(n)
		prefixes += len(w) - n
	}
	return sorted, shared, prefixes + 1
}

// levels returns for each depth the number just before that of its first node. For depth 0 it returns the root.
func (s *Sample) levels(sorted []WordID, shared []int32) []Node {
	last := make([]Node, s.longest()+2)
	for i, id := range sorted {
		for depth := int(shared[i]) + 1; depth <= len(s.Words[id]); depth++ {
			last[depth+1]++
		}
	}
	for depth := 1; depth < len(last); depth++ {
		last[depth] += last[depth-1]
	}
	return last
}

// Len returns the number of nodes.
func (t *Tree) Len() int { return len(t.Parent) }

// Children returns the children of v as the range from first up to, but not
// including, end.
func (t *Tree) Children(v Node) (first, end Node) { return t.firstChild[v], t.firstChild[v+1] }

// Word returns the prefix that v stands for.
func (t *Tree) Word(v Node) pdfa.Word {
	w := pdfa.Word{}
	for ; v > 0; v = t.Parent[v] {
		w = append(w, t.Symbol[v])
	}
	slices.Reverse(w)
	return w
}

// States returns the state that each node reaches in m, which must have the
// sample's alphabet.
func (t *Tree) States(m *pdfa.PDFA) []pdfa.State {
	state := make([]pdfa.State, t.Len())
	state[0] = m.Initial
	for v := 1; v < len(state); v++ {
		state[v] = m.Next[state[t.Parent[v]]][t.Symbol[v]]
	}
	return state
}
