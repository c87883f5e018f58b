package pdfa

import (
	"fmt"
	"iter"
	"slices"
)

// A Difference is a pair of words that two PDFAs relate in different ways. For
// two DFAs of which one accepts every word and the other none, both words are empty.
// For two classifiers that differ only in the names of their ranks, both are a
// word whose rank they name differently.
type Difference struct {
	Alphabet      Alphabet
	Left, Right   Word
	First, Second Relation // what each PDFA says
}

// Distinguish returns nil if the PDFAs have the same preference over all words,
// whatever their states and ranks are called. Otherwise it returns a pair on
// which they differ, the longer word as short as can be. The names of ranks
// count only between two classifiers: models with RankNames in which no rank is
// better than another.
//
// Two models with Guards are compared on all sets, whatever their alphabets. If
// only one has Guards, they are compared on the alphabet of the other. If
// neither has, they must have the same alphabet.
func Distinguish(first, second *PDFA) (*Difference, error) {
	first, second, err := asTables(first, second)
	if err != nil {
		return nil, err
	}
	m, n := first.Minimize(), second.Minimize()
	if !slices.Equal(m.Alphabet, n.Alphabet) {
		return nil, fmt.Errorf("the models have different alphabets: %q and %q", []string(m.Alphabet), []string(n.Alphabet))
	}
	sameTable := slices.EqualFunc(m.Next, n.Next, slices.Equal)
	if !sameTable || !slices.Equal(m.Rank, n.Rank) || !slices.Equal(m.Better, n.Better) {
		return difference(m, n), nil
	}
	if m.Accepting != nil && n.Accepting != nil && !slices.Equal(m.Accepting, n.Accepting) {
		return &Difference{Alphabet: m.Alphabet}, nil
	}
	return misnamed(m, n), nil
}

// misnamed compares two canonical PDFAs that can differ in nothing but their names.
func misnamed(m, n *PDFA) *Difference {
	if m.RankNames == nil || n.RankNames == nil || len(m.Better) > 0 {
		return nil
	}
	for q, r := range m.Rank {
		if first, second := m.RankNames[r], n.RankNames[r]; first != second && first != "" && second != "" {
			w := m.ShortestWords()[q]
			return &Difference{Alphabet: m.Alphabet, Left: w, Right: w}
		}
	}
	return nil
}

// A visit is a state of the product of two automata, and how it was first reached.
type visit struct {
	p, q   State
	parent *visit
	on     Symbol
}

func (v *visit) word() Word {
	w := Word{}
	for ; v.parent != nil; v = v.parent {
		w = append(w, v.on)
	}
	slices.Reverse(w)
	return w
}

// product yields, breadth first, the pairs of states that words reach from p in m and from q in n.
// If m is n, it skips each pair of a state with itself, since no word tells those apart.
func product(m, n *PDFA, p, q State) iter.Seq[*visit] {
	return func(yield func(*visit) bool) {
		seen := map[[2]State]bool{{p, q}: true}
		for queue := []*visit{{p: p, q: q}}; len(queue) > 0 && yield(queue[0]); queue = queue[1:] {
			v := queue[0]
			for a := range m.Alphabet {
				to := [2]State{m.Next[v.p][a], n.Next[v.q][a]}
				if !seen[to] && (m != n || to[0] != to[1]) {
					seen[to] = true
					queue = append(queue, &visit{to[0], to[1], v, Symbol(a)})
				}
			}
		}
	}
}

// difference searches the product. Only a word that reaches a new pair of ranks can show a new difference.
func difference(m, n *PDFA) *Difference {
	mOrder, nOrder := m.Order(), n.Order()
	seen := map[[2]Rank]bool{}
	var witnesses []*visit
	for v := range product(m, n, m.Initial, n.Initial) {
		ranks := [2]Rank{m.Rank[v.p], n.Rank[v.q]}
		if seen[ranks] {
			continue
		}
		for _, u := range witnesses {
			first, second := mOrder.Relate(m.Rank[u.p], ranks[0]), nOrder.Relate(n.Rank[u.q], ranks[1])
			if first != second {
				return &Difference{m.Alphabet, u.word(), v.word(), first, second}
			}
		}
		seen[ranks] = true
		witnesses = append(witnesses, v)
	}
	return nil
}

// Separator returns a shortest word that leads from p and from q to states of
// different ranks, and false if there is none.
func (m *PDFA) Separator(p, q State) (Word, bool) {
	for v := range product(m, m, p, q) {
		if m.Rank[v.p] != m.Rank[v.q] {
			return v.word(), true
		}
	}
	return nil, false
}
