package sample

import (
	"fmt"
	"slices"
	"strings"

	"github.com/mcpdfa/mcpdfa/internal/base/dag"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// A Contradiction is a set of entries of a sample that no PDFA satisfies
// together, though one satisfies any smaller part of it. It is a shortest such
// chain, unless the sample is so large that looking further would take seconds.
type Contradiction struct {
	Sample  *Sample
	Entries []int // indices into its comparisons or labels, ascending
}

// Error lists the entries with their lines or, for scores and classes, the rows
// at fault. It says so if they contradict each other only under an Assumption.
func (c *Contradiction) Error() string {
	s := c.Sample
	if s.Assumption() == "" {
		return "the sample contradicts itself, so no PDFA of any size agrees with it:" + c.list(s)
	}
	assumption := s.Assumption()
	if s.original == nil || s.original.Len() != s.Len() {
		return "the sample contradicts itself if " + assumption + ":" + c.list(s)
	}
	if _, err := s.original.Classes(); err != nil {
		return err.Error()
	}
	return "the sample contradicts itself only under the assumption that " + assumption + ":" + c.list(s.original)
}

// list spells the entries, each on a new line, with the words that they have in the sample shown.
func (c *Contradiction) list(shown *Sample) string {
	var text strings.Builder
	ratings := c.Sample.Ratings
	if ratings == nil {
		for _, i := range c.Entries {
			fmt.Fprintf(&text, "\n  line %d: %s", shown.Line(i), shown.Format(i))
		}
		return text.String()
	}
	noun := "class"
	if ratings.Ordered {
		noun = "score"
	}
	for _, i := range ratings.twoValues() {
		row := shown.Ratings.Rows[i]
		word := shown.Alphabet.Format(shown.Words[row.Word])
		fmt.Fprintf(&text, "\n  line %d: %s has the %s %s", row.Line, word, noun, ratings.Values[row.Value])
	}
	return text.String()
}

// twoValues returns two rows that give one word different values, which is the
// only way for ratings to contradict each other.
func (r *Ratings) twoValues() []int {
	latest := map[WordID]int{}
	for i, row := range r.Rows {
		if earlier, ok := latest[row.Word]; ok && r.Rows[earlier].Value != row.Value {
			return []int{earlier, i}
		}
		latest[row.Word] = i
	}
	return nil
}

// A link is one direction of a comparison. As a grant it says that a word is at least
// as good as the word "to", and as a denial that it is not.
type link struct {
	to    WordID
	entry int32
}

// chains finds contradictions. Every comparison grants or denies "at least as
// good" in each direction, and as that relation is transitive, a contradiction
// is a path of grants from one word to another together with a denial of the same.
type chains struct {
	grants, denials [][]link
	operations      int

	// The state of a breadth-first search along the grants, by word.
	round   int32
	reached []int32 // the last round that reached it
	denied  []int32 // the last round whose source must not be at least as good as it
	back    []link  // where it was reached from
	denial  []int32 // the entry that says so
	queue   []WordID
}

// chainOperations bounds the search for a shorter chain once one is known. The exact
// search is quadratic: with a higher bound the error would take seconds to appear,
// and with a lower one it would more often list a longer chain than it has to.
const chainOperations = 50_000_000

// contradiction returns a shortest chain in a sample known to have one.
func (s *Sample) contradiction() *Contradiction {
	c := newChains(s)
	var best []int
	for _, source := range c.suspects() {
		if len(best) == 1 || best != nil && c.operations > chainOperations {
			break
		}
		limit := len(s.Comparisons)
		if best != nil {
			limit = len(best) - 1
		}
		if chain := c.from(source, limit); chain != nil {
			best = chain
		}
	}
	slices.Sort(best)
	return &Contradiction{Sample: s, Entries: best}
}

func newChains(s *Sample) *chains {
	n := len(s.Words)
	c := &chains{
		grants: make([][]link, n), denials: make([][]link, n),
		reached: make([]int32, n), denied: make([]int32, n), back: make([]link, n), denial: make([]int32, n),
	}
	for i, cmp := range s.Comparisons {
		c.add(cmp, i)
	}
	return c
}

// grants reports whether a relation says that its left side is at least as good.
func grants(r pdfa.Relation) bool { return r == pdfa.Better || r == pdfa.Indifferent }

// lists returns where a comparison's two links go: the left word's list, then the right one's.
func (c *chains) lists(cmp Comparison) (left, right *[]link) {
	list := func(w WordID, r pdfa.Relation) *[]link {
		if grants(r) {
			return &c.grants[w]
		}
		return &c.denials[w]
	}
	return list(cmp.Left, cmp.Relation), list(cmp.Right, cmp.Relation.Reverse())
}

func (c *chains) add(cmp Comparison, entry int) {
	left, right := c.lists(cmp)
	*left = append(*left, link{cmp.Right, int32(entry)})
	*right = append(*right, link{cmp.Left, int32(entry)})
}

// remove takes back the comparison that was added last.
func (c *chains) remove(cmp Comparison) {
	left, right := c.lists(cmp)
	*left = (*left)[:len(*left)-1]
	*right = (*right)[:len(*right)-1]
}

// suspects returns the words at which a contradiction starts: those from which a path
// of grants leads to a word that they have a denial for.
func (c *chains) suspects() []WordID {
	component, count := components(c.grants)
	var edges, pairs [][2]Class
	var sources []WordID
	for w := range c.grants {
		for _, l := range c.grants[w] {
			if component[w] != component[l.to] {
				edges = append(edges, [2]Class{component[w], component[l.to]})
			}
		}
		for _, l := range c.denials[w] {
			pairs = append(pairs, [2]Class{component[w], component[l.to]})
			sources = append(sources, WordID(w))
		}
	}
	graph, _ := dag.New(count, edges)
	var suspects []WordID
	for i, reached := range graph.Reaches(pairs) {
		if reached || pairs[i][0] == pairs[i][1] {
			suspects = append(suspects, sources[i])
		}
	}
	return slices.Compact(suspects)
}

// from returns a shortest chain of at most limit entries whose denial starts at source.
func (c *chains) from(source WordID, limit int) []int {
	c.round++
	for _, l := range slices.Backward(c.denials[source]) {
		c.denied[l.to], c.denial[l.to] = c.round, l.entry
	}
	c.reached[source] = c.round
	c.queue = append(c.queue[:0], source)
	for length, done := 1, 0; done < len(c.queue); length++ {
		level := c.queue[done:]
		done = len(c.queue)
		if i := slices.IndexFunc(level, func(w WordID) bool { return c.denied[w] == c.round }); i >= 0 {
			return c.chain(source, level[i])
		}
		if length == limit {
			break
		}
		for _, w := range level {
			c.expand(w)
		}
	}
	return nil
}

func (c *chains) expand(w WordID) {
	c.operations += 1 + len(c.grants[w])
	for _, l := range c.grants[w] {
		if c.reached[l.to] != c.round {
			c.reached[l.to], c.back[l.to] = c.round, link{w, l.entry}
			c.queue = append(c.queue, l.to)
		}
	}
}

func (c *chains) chain(source, end WordID) []int {
	entries := []int{int(c.denial[end])}
	for w := end; w != source; w = c.back[w].to {
		entries = append(entries, int(c.back[w].entry))
	}
	return entries
}

// components numbers the strongly connected components of a graph by Gabow's
// path-based method, without recursion.
func components(links [][]link) (component []Class, count int) {
	component = slices.Repeat([]Class{NoClass}, len(links))
	height, followed := make([]int, len(links)), make([]int, len(links))
	var path, open []WordID
	var roots []int
	enter := func(w WordID) {
		path = append(path, w)
		open = append(open, w)
		height[w] = len(open)
		roots = append(roots, len(open))
	}
	for start := range links {
		if height[start] == 0 {
			enter(WordID(start))
		}
		for len(path) > 0 {
			w := path[len(path)-1]
			if followed[w] < len(links[w]) {
				to := links[w][followed[w]].to
				followed[w]++
				if height[to] == 0 {
					enter(to)
				}
				for component[to] == NoClass && roots[len(roots)-1] > height[to] {
					roots = roots[:len(roots)-1]
				}
				continue
			}
			path = path[:len(path)-1]
			if roots[len(roots)-1] == height[w] {
				for _, member := range open[height[w]-1:] {
					component[member] = Class(count)
				}
				open = open[:height[w]-1]
				roots = roots[:len(roots)-1]
				count++
			}
		}
	}
	return component, count
}
