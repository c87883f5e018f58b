package sample

import (
	"cmp"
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
	t := &Tree{Sample: s, Classes: classes, Node: make([]Node, len(s.Words))}
	t.add(-1, -1)
	// Words move down one level at a time, those at one node side by side.
	active := make([]WordID, len(s.Words))
	for w := range active {
		active[w] = WordID(w)
	}
	for depth := 0; len(active) > 0; depth++ {
		active = t.descend(active, depth)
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

func (t *Tree) add(parent Node, a pdfa.Symbol) {
	t.Parent, t.Symbol, t.Class = append(t.Parent, parent), append(t.Symbol, a), append(t.Class, NoClass)
}

// descend settles the active words that end at this depth, creates the next
// level for the others, and returns them.
func (t *Tree) descend(active []WordID, depth int) []WordID {
	words, longer := t.Sample.Words, active[:0]
	for _, w := range active {
		if len(words[w]) == depth {
			t.Class[t.Node[w]] = t.Classes.Of[w]
		} else {
			longer = append(longer, w)
		}
	}
	for rest := longer; len(rest) > 0; {
		parent, n := t.Node[rest[0]], 1
		for n < len(rest) && t.Node[rest[n]] == parent {
			n++
		}
		slices.SortFunc(rest[:n], func(u, w WordID) int { return cmp.Compare(words[u][depth], words[w][depth]) })
		for i, w := range rest[:n] {
			if i == 0 || words[w][depth] != words[rest[i-1]][depth] {
				t.add(parent, words[w][depth])
			}
			t.Node[w] = Node(t.Len() - 1)
		}
		rest = rest[n:]
	}
	return longer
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
