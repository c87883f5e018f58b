package encode

import (
	"slices"

	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
	"github.com/mcpdfa/mcpdfa/sat"
)

// A word that Refine adds is stated in three parts, so that it shares variables with other words along its whole length.
//
// Its start has x for each prefix, as always. Its end is stated backwards, by variables that all
// words of its class with that suffix share. Its middle, where no other word has its prefixes, is
// taken in strides of several symbols, which have tables of their own:
//
//	b[s][c][i]  from i, the suffix s leads to a state that may hold class c
//	y[w][i][j]  i goes to j on the word w
//
// The new variables only name facts about the transitions, so they rule out no PDFA.

// maxSharingStates is the largest k for which suffixes and strides are used. They cost k² and k³ clauses, and
// take no colours from the clique. With more states, the clique usually decides most of a prefix's colours.
const maxSharingStates = 12

// maxSuffixes bounds how many different suffixes the longest length has. With more, few words share each
// one. With fewer, words that end alike do not see that they clash until their last transitions are chosen.
const maxSuffixes = 64

// usesPerState is how often, for each state, a stride must be wanted before it gets a table. The
// table costs as many clauses as k uses save. If strides come sooner, they slow the formulas of short words.
const usesPerState = 2

// A suffix is a symbol followed by a shorter suffix, or else it is empty.
type suffix struct {
	first  pdfa.Symbol
	rest   *suffix // nil if it is empty
	longer map[pdfa.Symbol]*suffix
	stated []sample.Class // those that have b
	b      [][]sat.Lit    // in the same order
}

// A stride is a word that is taken in one step.
type stride struct {
	y      [][]sat.Lit // nil until it has been wanted often enough
	wanted int
	longer map[pdfa.Symbol]*stride
}

// branchOf returns the value for a symbol in a map of children, and first makes the map and the value if they are missing.
func branchOf[T any](children *map[pdfa.Symbol]*T, a pdfa.Symbol) *T {
	if *children == nil {
		*children = map[pdfa.Symbol]*T{}
	}
	if (*children)[a] == nil {
		(*children)[a] = new(T)
	}
	return (*children)[a]
}

// addWord states that the word at v ends in a state of its class.
func (f *Formula) addWord(v sample.Node) {
	f.added.Set(uint(v))
	if f.k > maxSharingStates {
		f.cover(f.claim([]sample.Node{v}))
		return
	}
	class := f.tree.Class[v]
	v, s := f.cutSuffix(v)
	f.reach(v)
	if f.err == nil && !f.refuted && f.reserve(float64(f.k)) {
		f.ends(f.x[v], f.leadsTo(s, class))
		f.covered++
	}
}

// cutSuffix divides a word into a prefix, and the suffix that is to be stated backwards.
func (f *Formula) cutSuffix(v sample.Node) (sample.Node, *suffix) {
	t, s := f.tree, &f.emptySuffix
	symbols := max(len(t.Sample.Alphabet)-len(t.Sample.Idle), 2)
	for count := symbols; count <= maxSuffixes && f.x[v] == nil; count *= symbols {
		longer := branchOf(&s.longer, t.Symbol[v])
		longer.first, longer.rest = t.Symbol[v], s
		s, v = longer, t.Parent[v]
	}
	return v, s
}

// leadsTo returns b[s][c], and makes it first if it is new:
//
//	b[ε][c] = z[c]       b[as][c][i] ∧ y[a][i][j] → b[s][c][j]
//	¬b[s][c][i] ∨ ¬b[s][d][i], for classes that cannot share a rank
//
// Where two such classes are all there are, b[s][1] is simply ¬b[s][0].
func (f *Formula) leadsTo(s *suffix, c sample.Class) []sat.Lit {
	if s.rest == nil {
		return f.z[c]
	}
	if c == 1 && f.twoClasses() {
		return negated(f.leadsTo(s, 0))
	}
	if i := slices.Index(s.stated, c); i >= 0 {
		return s.b[i]
	}
	f.reserve(float64(f.k * (2*f.k + len(s.stated))))
	b, rest := f.freshRow(f.k), f.leadsTo(s.rest, c)
	f.follows(b, f.y[s.first], rest)
	if f.twoClasses() {
		f.follows(negated(b), f.y[s.first], f.leadsTo(s.rest, 1))
	}
	for n, d := range s.stated {
		for i := 0; i < f.k && f.encoder.separated(c, d); i++ {
			f.add(-b[i], -s.b[n][i])
		}
	}
	s.stated, s.b = append(s.stated, c), append(s.b, b)
	return b
}

func (f *Formula) twoClasses() bool { return f.tree.Classes.Count == 2 && f.encoder.separated(0, 1) }

// eitherClass: z[0][i] ∨ z[1][i], if there are just two classes. A state without a word may as well take one of their ranks.
func (f *Formula) eitherClass() {
	for i := 0; i < f.k && f.twoClasses(); i++ {
		f.add(f.z[0][i], f.z[1][i])
	}
}

func negated(row []sat.Lit) []sat.Lit {
	row = slices.Clone(row)
	for i := range row {
		row[i] = -row[i]
	}
	return row
}

// reach makes x[v]. On the way it skips prefixes that only one word has, by strides.
func (f *Formula) reach(v sample.Node) {
	var path []sample.Node
	for ; f.x[v] == nil && !f.encoder.shared.Test(uint(v)); v = f.tree.Parent[v] {
		path = append(path, v)
	}
	slices.Reverse(path)
	f.cover(f.claim([]sample.Node{v}))
	for len(path) > 0 && !f.refuted && f.reserve(float64(f.k*(f.k+1))) {
		y, length := f.longestStride(path)
		next := path[length-1]
		f.x[next] = f.freshRow(f.k)
		f.coloured(f.x[next])
		f.follows(f.x[v], y, f.x[next])
		f.covered += length
		v, path = next, path[length:]
	}
}

// longestStride returns the table and the length of the longest stride that a path starts with. It
// notes that one more symbol was wanted, so the strides grow with use, as the phrases of LZ78 do.
func (f *Formula) longestStride(path []sample.Node) (y [][]sat.Lit, length int) {
	a := f.tree.Symbol[path[0]]
	s := branchOf(&f.strides, a)
	s.y = f.y[a]
	for length = 1; length < len(path); length++ {
		a = f.tree.Symbol[path[length]]
		longer := branchOf(&s.longer, a)
		longer.wanted++
		if longer.wanted < usesPerState*f.k {
			break
		}
		if longer.y == nil {
			longer.y = f.compose(s.y, f.y[a])
		}
		s = longer
	}
	return s.y, length
}

// compose: y[w][i][h] ∧ y[a][h][j] → y[wa][i][j]
func (f *Formula) compose(first, second [][]sat.Lit) (both [][]sat.Lit) {
	f.reserve(float64(f.k * f.k * (f.k + 1)))
	for _, from := range first {
		row := f.freshRow(f.k)
		f.coloured(row)
		f.follows(from, second, row)
		both = append(both, row)
	}
	return both
}
