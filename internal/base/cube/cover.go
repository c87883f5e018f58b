package cube

import (
	"cmp"
	"math/bits"
	"slices"
)

// maxShortening bounds the rules times the points and rules that Cover still
// shortens, which is about the work of one pass. Above it the rules are hundreds
// at least, and nobody would read them; a higher bound only costs seconds.
const maxShortening = 1 << 26

// Cover returns few and short rules that give the points their labels. No rule
// has the default label or holds a point that has it, and rules of different
// labels do not meet. Any other point is free, and falls wherever that shortens
// the rules. A place must not be given with two labels.
//
// The first rules are the leaves of a decision tree, grown by information gain
// as in ID3. Two steps of Espresso then take turns until neither changes
// anything: "expand" drops each literal that a rule can do without, and
// "irredundant" drops each rule whose points others hold.
func Cover(points []Point, byDefault Label) []Rule {
	c := &cover{byDefault: byDefault, points: map[Label][]Bits{}}
	c.grow(Cube{}, newGroup(points))
	slices.SortStableFunc(c.rules, compareRules)
	if len(c.rules) <= maxShortening/(len(points)+len(c.rules)+1) {
		for changed := true; changed; {
			c.expand()
			changed = c.dropRedundant()
		}
	}
	return c.rules
}

// compareRules sorts by label, then the shorter first, then by variables.
func compareRules(r, s Rule) int {
	first, second := uint64(r.variables()), uint64(s.variables())
	return cmp.Or(cmp.Compare(r.Label, s.Label), bits.OnesCount64(first)-bits.OnesCount64(second),
		cmp.Compare(bits.Reverse64(uint64(s.True)), bits.Reverse64(uint64(r.True))), cmp.Compare(r.False, s.False))
}

type cover struct {
	byDefault Label
	points    map[Label][]Bits
	rules     []Rule
	scratch   []Point
}

// grow adds a rule for each leaf of a decision tree for the points, which lie within the path.
func (c *cover) grow(path Cube, g group) {
	if len(g) == 0 {
		return
	}
	var s gains
	if !g.pure() {
		s.add(g)
	}
	if variable := s.best(); variable != 0 {
		off, on := g.split(variable, &c.scratch)
		c.grow(path.And(Cube{True: variable}), on)
		c.grow(path.And(Cube{False: variable}), off)
		return
	}
	label := g[0].Label
	places := c.points[label]
	for _, p := range g {
		places = append(places, p.At)
	}
	c.points[label] = places
	if label != c.byDefault {
		c.rules = append(c.rules, Rule{path, label})
	}
}

// expand drops the literals that rules can do without. It drops negative ones
// first, so that a rule says what is true rather than what is not.
func (c *cover) expand() {
	for i := range c.rules {
		r := &c.rules[i]
		for spare := c.spare(*r); spare != 0; spare = c.spare(*r) {
			variable := cmp.Or(spare&r.False, spare).lowest()
			r.True &^= variable
			r.False &^= variable
		}
	}
	slices.SortFunc(c.rules, compareRules)
}

// spare returns the variables of which any one can be dropped from r. A literal
// is needed if it alone keeps out a point of the default label, or a rule of another label.
func (c *cover) spare(r Rule) Bits {
	spare := r.variables()
	for _, other := range c.rules {
		if apart := r.opposedBy(other.Cube); other.Label != r.Label && apart == apart.lowest() {
			spare &^= apart
		}
	}
	for _, point := range c.points[c.byDefault] {
		if spare == 0 {
			break
		}
		if apart := r.brokenBy(point); apart == apart.lowest() {
			spare &^= apart
		}
	}
	return spare
}

// dropRedundant drops, the longest first, each rule whose points other rules hold. It reports whether there was one.
func (c *cover) dropRedundant() bool {
	var kept []Rule
	for start, end := 0, 0; start < len(c.rules); start = end {
		for end < len(c.rules) && c.rules[end].Label == c.rules[start].Label {
			end++
		}
		kept = append(kept, irredundant(c.rules[start:end], c.points[c.rules[start].Label])...)
	}
	dropped := len(kept) < len(c.rules)
	c.rules = kept
	return dropped
}

// irredundant returns those rules of one label that are needed to hold its points.
func irredundant(rules []Rule, points []Bits) (needed []Rule) {
	holders := make([]int32, len(points))
	count := func(r Rule, change int32) {
		for i, point := range points {
			if r.Holds(point) {
				holders[i] += change
			}
		}
	}
	for _, r := range rules {
		count(r, 1)
	}
	for _, r := range slices.Backward(rules) {
		count(r, -1)
		if slices.Contains(holders, 0) {
			count(r, 1)
			needed = append(needed, r)
		}
	}
	slices.Reverse(needed)
	return needed
}
