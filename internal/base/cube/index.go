package cube

// An Index finds the rules that hold a point without trying them all. It is a
// decision tree with a few rules in each leaf.
type Index struct {
	rules    []Rule // in a leaf
	variable Bits   // 0 in a leaf
	off, on  *Index
}

// leafRules is how many rules are simply tried in turn. With fewer the tree is
// larger and no faster, and with many more a look-up is slow.
const leafRules = 8

// NewIndex returns the index of some rules.
func NewIndex(rules []Rule) *Index {
	variable := divider(rules)
	if variable == 0 {
		return &Index{rules: rules}
	}
	var off, on []Rule
	for _, r := range rules {
		if r.True&variable == 0 {
			off = append(off, r)
		}
		if r.False&variable == 0 {
			on = append(on, r)
		}
	}
	return &Index{variable: variable, off: NewIndex(off), on: NewIndex(on)}
}

// divider returns the variable that the most rules ask about, or 0 if it does not
// pay to divide them. A rule that does not ask goes to both sides, so such rules
// must be no more than either side has of its own, or the tree could grow exponentially.
func divider(rules []Rule) (best Bits) {
	if len(rules) <= leafRules {
		return 0
	}
	var positive, negative [64]int
	for _, r := range rules {
		for v := range r.True.each() {
			positive[v]++
		}
		for v := range r.False.each() {
			negative[v]++
		}
	}
	fewest := len(rules)
	for v := range positive {
		smaller, silent := min(positive[v], negative[v]), len(rules)-positive[v]-negative[v]
		if smaller > 0 && silent <= smaller && silent < fewest {
			best, fewest = 1<<v, silent
		}
	}
	return best
}

// Label returns the label of a rule that holds the point, or else the default.
func (x *Index) Label(point Bits, byDefault Label) Label {
	for x.variable != 0 {
		if point&x.variable == 0 {
			x = x.off
		} else {
			x = x.on
		}
	}
	for _, r := range x.rules {
		if r.Holds(point) {
			return r.Label
		}
	}
	return byDefault
}

// Conflict returns two rules that meet and have different labels, if there are any.
func (x *Index) Conflict() (first, second Rule, found bool) {
	if x.variable != 0 {
		if first, second, found = x.off.Conflict(); found {
			return first, second, true
		}
		return x.on.Conflict()
	}
	for i, r := range x.rules {
		for _, s := range x.rules[:i] {
			if r.Label != s.Label && r.Meets(s.Cube) {
				return s, r, true
			}
		}
	}
	return first, second, false
}
