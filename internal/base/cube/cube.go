// Package cube works with conjunctions of up to 64 Boolean variables, which
// logic synthesis calls cubes. [Cover] finds few and short cubes that tell
// labelled points apart, [Support] finds few variables that do, an [Index] finds
// the cube that holds a point, and [Outside] finds a point that no cube holds.
package cube

import (
	"iter"
	"math/bits"
)

// Bits has a bit for each variable. It is a set of variables, or the point at
// which exactly those are true.
type Bits uint64

// A Label is the value of a function at a point.
type Label int32

// A Cube holds the points at which some variables are True and some False.
type Cube struct {
	True, False Bits
}

// A Rule gives a label to the points of a cube.
type Rule struct {
	Cube
	Label Label
}

// Holds reports whether the cube holds a point.
func (c Cube) Holds(point Bits) bool { return c.brokenBy(point) == 0 }

// Meets reports whether two cubes share a point.
func (c Cube) Meets(d Cube) bool { return c.opposedBy(d) == 0 }

// And returns the intersection of two cubes that meet.
func (c Cube) And(d Cube) Cube { return Cube{c.True | d.True, c.False | d.False} }

// brokenBy returns the variables of the literals of c that are false at a point.
func (c Cube) brokenBy(point Bits) Bits { return c.True&^point | c.False&point }

// opposedBy returns the variables that have one sign in c and the other in d.
func (c Cube) opposedBy(d Cube) Bits { return c.True&d.False | c.False&d.True }

func (c Cube) variables() Bits { return c.True | c.False }

// each yields the numbers of the variables in ascending order.
func (b Bits) each() iter.Seq[int] {
	return func(yield func(int) bool) {
		for ; b != 0; b &= b - 1 {
			if !yield(bits.TrailingZeros64(uint64(b))) {
				return
			}
		}
	}
}

// lowest returns the set of only the first variable.
func (b Bits) lowest() Bits { return b & -b }

// Outside returns a point of within that none of the rules holds, and false if
// there is none. It prefers points at which few variables are true.
//
// This is a satisfiability problem, solved by backtracking. Take a rule that
// holds the least point of within, and try each way to make one of its literals false.
func Outside(within Cube, rules []Rule) (Bits, bool) {
	var meeting []Rule
	for _, r := range rules {
		if r.Meets(within) {
			meeting = append(meeting, r)
		}
	}
	var open Bits // the literals left in the shortest rule that holds the least point of within
	for _, r := range meeting {
		left := r.variables() &^ within.variables()
		if left == 0 {
			return 0, false
		}
		if r.Holds(within.True) && (open == 0 || bits.OnesCount64(uint64(left)) < bits.OnesCount64(uint64(open))) {
			open = left
		}
	}
	if open == 0 {
		return within.True, true
	}
	// The rule holds the least point, so the literals that it has left are all negative.
	for v := range open.each() {
		if point, found := Outside(within.And(Cube{True: 1 << v}), meeting); found {
			return point, true
		}
		within.False |= 1 << v
	}
	return 0, false
}
