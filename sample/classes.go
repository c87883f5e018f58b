package sample

import (
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/dag"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// A Class is a set of words that a chain of ~ connects, numbered from 0. In a
// labelled sample it is the words with one label.
type Class int32

// NoClass marks a prefix that is not a word of the sample.
const NoClass Class = -1

// Classes holds the classes of a sample, and what its > and | say about them.
type Classes struct {
	Count  int
	Of     []Class    // by word
	Better [][2]Class // the covering pairs {better, worse} of the order that > generates
	Apart  [][2]Class // the distinct | pairs, smaller class first

	// Accepting is nil unless the sample is labelled. Then it tells for each
	// class whether its words are accepted.
	Accepting []bool
}

// Classes groups the words of s. If no PDFA of any size agrees with s, the
// error is a *Contradiction. Any other error is that of Validate.
func (s *Sample) Classes() (*Classes, error) {
	if err := s.Validate(); err != nil {
		return nil, err
	}
	if s.Labelled {
		return s.labelClasses()
	}
	words := newPartition(len(s.Words))
	for _, c := range s.Comparisons {
		if c.Relation == pdfa.Indifferent {
			words.join(Class(c.Left), Class(c.Right))
		}
	}
	cs := &Classes{Of: make([]Class, len(words))}
	for w, parent := range words { // a word's parent has a lower number, so its class is known
		if int(parent) < w {
			cs.Of[w] = cs.Of[parent]
		} else {
			cs.Of[w] = Class(cs.Count)
			cs.Count++
		}
	}
	better, apart := s.edges(cs.Of)
	graph, ok := consistent(cs.Count, better, apart)
	if !ok {
		return nil, s.contradiction()
	}
	cs.Better, cs.Apart = graph.Covers(), apart
	return cs, nil
}

// edges returns the > pairs and the distinct | pairs between classes.
func (s *Sample) edges(class []Class) (better, apart [][2]Class) {
	// Many comparisons between few classes are mostly repeats. A small hash table of
	// recent pairs drops most of those, before they cost memory and time for sorting.
	type recent [256]int
	var seenBetter, seenApart recent
	add := func(list *[][2]Class, seen *recent, c, d Class) {
		pair, slot := [2]Class{c, d}, &seen[uint8(16*c+d)]
		if *slot == 0 || (*list)[*slot-1] != pair {
			*list = append(*list, pair)
			*slot = len(*list)
		}
	}
	for _, cmp := range s.Comparisons {
		c, d := class[cmp.Left], class[cmp.Right]
		switch cmp.Relation {
		case pdfa.Better:
			add(&better, &seenBetter, c, d)
		case pdfa.Worse:
			add(&better, &seenBetter, d, c)
		case pdfa.Incomparable:
			add(&apart, &seenApart, min(c, d), max(c, d))
		}
	}
	return better, dag.Distinct(apart)
}

// consistent returns the graph of better, and whether it is acyclic and leaves
// every pair in apart distinct and unconnected.
func consistent[V ~int32](n int, better, apart [][2]V) (*dag.Graph[V], bool) {
	graph, ok := dag.New(n, better)
	if !ok {
		return nil, false
	}
	forward := make([][2]V, len(apart))
	for i, p := range apart {
		if p[0] == p[1] {
			return nil, false
		}
		forward[i] = p
		if graph.Place(p[0]) > graph.Place(p[1]) {
			forward[i] = [2]V{p[1], p[0]}
		}
	}
	return graph, !slices.Contains(graph.Reaches(forward), true)
}

// labelClasses returns the classes of a labelled sample: its accepted words, and below them its rejected ones.
func (s *Sample) labelClasses() (*Classes, error) {
	cs := &Classes{Of: make([]Class, len(s.Words)), Accepting: []bool{}}
	first := slices.Repeat([]int{-1}, len(s.Words))
	for i, l := range s.Labels {
		if j := first[l.Word]; j < 0 {
			first[l.Word] = i
		} else if s.Labels[j].Accepted != l.Accepted {
			return nil, &Contradiction{Sample: s, Entries: []int{j, i}}
		}
		if !slices.Contains(cs.Accepting, l.Accepted) {
			cs.Accepting = append(cs.Accepting, l.Accepted)
		}
		cs.Of[l.Word] = Class(slices.Index(cs.Accepting, l.Accepted))
	}
	cs.Count = len(cs.Accepting)
	if cs.Count == 2 {
		accepted := Class(slices.Index(cs.Accepting, true))
		cs.Better = [][2]Class{{accepted, 1 - accepted}}
	}
	return cs, nil
}

// Height returns the length of a longest chain of classes, each better than
// the next. Its classes all need different states.
func (cs *Classes) Height() int {
	graph, _ := dag.New(cs.Count, cs.Better)
	return graph.Height()
}

// A partition is a union-find forest in which the least member names each set.
type partition []Class

func newPartition(n int) partition {
	p := make(partition, n)
	for i := range p {
		p[i] = Class(i)
	}
	return p
}

func (p partition) find(x Class) Class {
	for p[x] != x {
		p[x] = p[p[x]]
		x = p[x]
	}
	return x
}

func (p partition) join(x, y Class) {
	x, y = p.find(x), p.find(y)
	p[max(x, y)] = min(x, y)
}
