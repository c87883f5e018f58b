// Package verify judges models and certificates against samples, from the
// definitions. [Check] runs the raw comparisons through a model, and
// [Certificate] checks a proof that no smaller model exists. The package shares
// no class, tree, order or merge code with the engines whose results it checks.
//
// To review the certificate checker, read these files in order. syntax.go turns lines
// into numbers. split.go makes sure that the steps leave out no case. table.go keeps
// every word at its place as transitions are added and taken back. ranking.go and
// groupsets.go decide whether the comparisons then contradict each other.
// certificate.go hands batches of steps to the jobs.
package verify

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/bits-and-blooms/bitset"

	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// A Violation is an entry of a sample that a model breaks.
type Violation struct {
	Entry int           // index into the sample's comparisons or labels
	Got   pdfa.Relation // what the model says instead; unused for a label
}

// ErrNotIdle says that a model changes its state on a symbol that the sample takes to be idle.
var ErrNotIdle = errors.New("the model does not loop on an idle symbol")

// ErrOtherProposition says that a model reads a proposition which the sample assumes not to matter.
var ErrOtherProposition = errors.New("the model reads a proposition that is assumed not to matter")

// Check returns every entry of s that m breaks. It fails if m is not a valid
// PDFA, has no guards and lacks a symbol that s uses, or is asked about labels
// and is not a DFA. It fails with ErrNotIdle or ErrOtherProposition if m goes
// against what s assumes.
func Check(s *sample.Sample, m *pdfa.PDFA) ([]Violation, error) {
	m, words, _, err := translate(s, m)
	if err != nil {
		return nil, err
	}
	rank := make([]pdfa.Rank, len(words))
	for i, w := range words {
		rank[i] = m.RankOf(w)
	}
	if s.Labelled {
		return checkLabels(s, m, rank)
	}
	relations, err := relate(m, len(s.Comparisons), func(i int) (pdfa.Rank, pdfa.Rank) {
		return rank[s.Comparisons[i].Left], rank[s.Comparisons[i].Right]
	})
	if s.Ratings != nil && !s.Ratings.Ordered && !s.Ratings.Incomparable() && len(m.Better) == 0 {
		return checkClasses(s, rank), err
	}
	var broken []Violation
	for i, got := range relations {
		if got != s.Comparisons[i].Relation {
			broken = append(broken, Violation{i, got})
		}
	}
	return broken, err
}

// checkClasses judges a model without an order against very many classes. The sample keeps those apart
// by a chain of >, but all that it means is that no two classes share a rank.
func checkClasses(s *sample.Sample, rank []pdfa.Rank) (broken []Violation) {
	value, mixed := map[pdfa.Rank]sample.Value{}, map[pdfa.Rank]bool{}
	for _, row := range s.Ratings.Rows {
		r := rank[row.Word]
		if earlier, seen := value[r]; seen && earlier != row.Value {
			mixed[r] = true
		}
		value[r] = row.Value
	}
	for i, c := range s.Comparisons {
		left, right := rank[c.Left], rank[c.Right]
		switch {
		case c.Relation == pdfa.Indifferent && left != right:
			broken = append(broken, Violation{i, pdfa.Incomparable})
		case c.Relation != pdfa.Indifferent && (left == right || mixed[left] || mixed[right]):
			broken = append(broken, Violation{i, pdfa.Indifferent})
		}
	}
	return broken
}

// Broken is Check for callers that need only the ascending indices of the entries.
func Broken(s *sample.Sample, m *pdfa.PDFA) ([]int, error) {
	violations, err := Check(s, m)
	var entries []int
	for _, v := range violations {
		entries = append(entries, v.Entry)
	}
	return entries, err
}

// Consistent returns nil if m agrees with all of s, and otherwise why not.
func Consistent(s *sample.Sample, m *pdfa.PDFA) error {
	broken, err := Check(s, m)
	if err == nil && len(broken) > 0 {
		first := broken[0].Entry
		return fmt.Errorf("the model breaks %d entries, the first on line %d: %s", len(broken), s.Line(first), s.Format(first))
	}
	return err
}

// Unknown returns the ascending indices of the entries of s that use a symbol
// which m cannot read. Check can judge the rest. A model with guards reads every set.
func Unknown(s *sample.Sample, m *pdfa.PDFA) (entries []int) {
	_, symbols := s.Translate(m)
	unknown := make([]bool, len(s.Words))
	for i, w := range s.Words {
		unknown[i] = slices.ContainsFunc(w, func(a pdfa.Symbol) bool { return symbols[a] == pdfa.NoSymbol })
	}
	for i := range s.Len() {
		if left, right := s.Sides(i); unknown[left] || unknown[right] {
			entries = append(entries, i)
		}
	}
	return entries
}

// translate validates s and m. It returns a model that reads the words of s as
// m does, and those words and the idle symbols as that model numbers them.
func translate(s *sample.Sample, m *pdfa.PDFA) (reader *pdfa.PDFA, words []pdfa.Word, idle []pdfa.Symbol, err error) {
	if err := cmp.Or(s.Validate(), m.Validate()); err != nil {
		return nil, nil, nil, err
	}
	reader, symbols := s.Translate(m)
	for _, a := range s.Idle {
		if symbols[a] != pdfa.NoSymbol { // a model that lacks a symbol cannot move on it
			idle = append(idle, symbols[a])
		}
	}
	if err := cmp.Or(checkPropositions(s, m), checkIdle(reader, idle)); err != nil {
		return nil, nil, nil, err
	}
	words, err = renumber(s, symbols)
	return reader, words, idle, err
}

// renumber returns the words of s with each symbol replaced by its number in a model.
func renumber(s *sample.Sample, symbols []pdfa.Symbol) ([]pdfa.Word, error) {
	same := true
	for a, b := range symbols {
		same = same && int(b) == a
	}
	if same {
		return s.Words, nil
	}
	words := make([]pdfa.Word, len(s.Words))
	for i, w := range s.Words {
		words[i] = make(pdfa.Word, len(w))
		for j, a := range w {
			if symbols[a] == pdfa.NoSymbol {
				return nil, fmt.Errorf("line %d: the model does not know the symbol %q", firstLine(s, sample.WordID(i)), s.Alphabet[a])
			}
			words[i][j] = symbols[a]
		}
	}
	return words, nil
}

func checkIdle(m *pdfa.PDFA, idle []pdfa.Symbol) error {
	for _, a := range idle {
		for q, next := range m.Next {
			if int(next[a]) != q {
				return fmt.Errorf("%w: on %q state %d goes to state %d", ErrNotIdle, m.Alphabet[a], q, next[a])
			}
		}
	}
	return nil
}

// checkPropositions fails if s assumes that only some propositions matter, and m reads
// another. A model without guards does so if it tells apart two symbols that agree on them.
func checkPropositions(s *sample.Sample, m *pdfa.PDFA) error {
	assumed := s.AssumedPropositions()
	if assumed == nil || m.Guards == nil && slices.Equal(s.Alphabet, m.Alphabet) {
		return nil
	}
	if g := m.Guards; g != nil {
		for _, name := range g.Asked().Names(g.Propositions) {
			if !slices.Contains(assumed, name) {
				return fmt.Errorf("%w: an edge asks about %q", ErrOtherProposition, name)
			}
		}
		return nil
	}
	first := map[pdfa.Set]int{}
	for a, set := range m.Alphabet.Sets(assumed).Of {
		b, seen := first[set]
		if !seen {
			first[set] = a
		} else if q := slices.IndexFunc(m.Next, func(next []pdfa.State) bool { return next[a] != next[b] }); q >= 0 {
			return fmt.Errorf("%w: state %d tells %q from %q", ErrOtherProposition, q, m.Alphabet[b], m.Alphabet[a])
		}
	}
	return nil
}

func firstLine(s *sample.Sample, w sample.WordID) int {
	return s.Line(max(0,
		slices.IndexFunc(s.Comparisons, func(c sample.Comparison) bool { return c.Left == w || c.Right == w }),
		slices.IndexFunc(s.Labels, func(l sample.Label) bool { return l.Word == w })))
}

func checkLabels(s *sample.Sample, m *pdfa.PDFA, rank []pdfa.Rank) ([]Violation, error) {
	accepting := m.Accepting
	switch {
	case accepting != nil:
	case m.Ranks == 2 && len(m.Better) > 0:
		accepting = []bool{m.Better[0][0] == 0, m.Better[0][0] == 1}
	case m.Ranks == 1: // the reduction of a sample with one label does not say which it was
		accepting = []bool{!slices.ContainsFunc(s.Labels, func(l sample.Label) bool { return !l.Accepted })}
	default:
		return nil, errors.New("labelled words need a DFA, or a model with one rank above another and no more")
	}
	var broken []Violation
	for i, l := range s.Labels {
		if accepting[rank[l.Word]] != l.Accepted {
			broken = append(broken, Violation{Entry: i})
		}
	}
	return broken, nil
}

// Unsupported returns the transitions of m that no word of s takes, but for the
// loops on Idle symbols, and the states in which no word ends.
func Unsupported(s *sample.Sample, m *pdfa.PDFA) (pdfa.Gaps, error) {
	return Gaps(s, m, math.MaxInt)
}

// Gaps is Unsupported, but if those transitions are more than most, it lists the Taken ones instead.
func Gaps(s *sample.Sample, m *pdfa.PDFA, most int) (gaps pdfa.Gaps, err error) {
	reader, words, idle, err := translate(s, m)
	if err != nil {
		return gaps, err
	}
	symbols := uint(len(m.Alphabet))
	taken, ends := bitset.New(uint(m.States())*symbols), make([]bool, m.States())
	take := func(q pdfa.State, a pdfa.Symbol) {
		if uint(a) < symbols { // the others are sets that only the guards decide
			taken.Set(uint(q)*symbols + uint(a))
		}
	}
	for _, w := range words {
		q := m.Initial
		for _, a := range w {
			take(q, a)
			q = reader.Next[q][a]
		}
		ends[q] = true
	}
	for q, ended := range ends {
		for _, a := range idle {
			take(pdfa.State(q), a)
		}
		if !ended {
			gaps.Ranks = append(gaps.Ranks, pdfa.State(q))
		}
	}
	list := func(set *bitset.BitSet) []pdfa.Transition {
		transitions := make([]pdfa.Transition, 0, set.Count())
		for i := range set.EachSet() {
			transitions = append(transitions, pdfa.Transition{From: pdfa.State(i / symbols), On: pdfa.Symbol(i % symbols)})
		}
		return transitions
	}
	if open := int(taken.Len() - taken.Count()); open > most {
		gaps.Taken = list(taken)
	} else if open > 0 {
		gaps.Transitions = list(taken.Complement())
	}
	return gaps, nil
}
