package cube

import (
	"cmp"
	"math"
	"slices"
)

// A Point is a place where a function is known, with its value there.
type Point struct {
	At    Bits
	Label Label
}

// A group is some points of one function, sorted by label.
type group []Point

func newGroup(points []Point) group {
	g := slices.Clone(points)
	slices.SortFunc(g, func(p, q Point) int { return cmp.Compare(p.Label, q.Label) })
	return g
}

// pure reports whether the points have no two labels.
func (g group) pure() bool { return len(g) == 0 || g[0].Label == g[len(g)-1].Label }

// split reorders the group in place into the points where a variable is false and those where it is true.
func (g group) split(variable Bits, scratch *[]Point) (off, on group) {
	off, moved := g[:0], (*scratch)[:0]
	for _, p := range g {
		if p.At&variable == 0 {
			off = append(off, p)
		} else {
			moved = append(moved, p)
		}
	}
	*scratch, on = moved, g[len(off):]
	copy(on, moved)
	return off, on
}

// gains holds the information gain of each variable: by how many nats the entropy
// of the labels falls if the points are split on it.
type gains struct {
	nats    [64]float64
	varying Bits // the variables that split some group
}

func (s *gains) add(g group) {
	var some, all Bits = 0, math.MaxUint64
	for _, p := range g {
		some, all = some|p.At, all&p.At
	}
	varying := some &^ all
	s.varying |= varying
	var total, on [64]int // the points at which each variable is true: of all labels, and of one
	for start, end := 0, 0; start < len(g); start = end {
		var seen Bits
		for ; end < len(g) && g[end].Label == g[start].Label; end++ {
			seen |= g[end].At
			for v := range (g[end].At & varying).each() {
				on[v]++
			}
		}
		for v := range (seen & varying).each() {
			s.nats[v] -= entropy(on[v], end-start)
			total[v] += on[v]
			on[v] = 0
		}
	}
	for v := range varying.each() {
		s.nats[v] += entropy(total[v], len(g))
	}
}

// best returns the variable that gains most, or 0 if none varies.
func (s *gains) best() (variable Bits) {
	const roundingError = 1e-9 // so that the first of equals wins on every processor
	most := math.Inf(-1)
	for v := range s.varying.each() {
		if s.nats[v] > most+roundingError {
			variable, most = 1<<v, s.nats[v]
		}
	}
	return variable
}

// entropy returns the nats that it takes to say which k of n things are chosen.
func entropy(k, n int) float64 {
	if k == 0 || k == n {
		return 0
	}
	chosen, others := float64(k), float64(n-k)
	return chosen*math.Log(float64(n)/chosen) + others*math.Log(float64(n)/others)
}

// Support returns few variables that decide all the functions: two points of one
// function that agree on them have one label. It adds the variable that gains
// most information until they suffice, and then drops those that later ones made needless.
func Support(functions [][]Point) Bits {
	groups := make([]group, len(functions))
	for i, points := range functions {
		groups[i] = newGroup(points)
	}
	var chosen []Bits
	var support Bits
	var scratch []Point
	for mixed := slices.Clone(groups); ; {
		var s gains
		mixed = slices.DeleteFunc(mixed, group.pure)
		for _, g := range mixed {
			s.add(g)
		}
		variable := s.best()
		if variable == 0 {
			break
		}
		chosen, support = append(chosen, variable), support|variable
		for i, g := range mixed {
			off, on := g.split(variable, &scratch)
			mixed[i] = off
			mixed = append(mixed, on)
		}
	}
	for _, variable := range slices.Backward(chosen) {
		if decides(support&^variable, groups) {
			support &^= variable
		}
	}
	return support
}

// decides reports whether the variables tell apart the points of different labels in each
// group. Support's splits have put points that differ in few variables near each other, so a failure shows early.
func decides(variables Bits, groups []group) bool {
	for _, g := range groups {
		labels := map[Bits]Label{}
		for _, p := range g {
			label, seen := labels[p.At&variables]
			if seen && label != p.Label {
				return false
			}
			if !seen {
				labels[p.At&variables] = p.Label
			}
		}
	}
	return true
}
