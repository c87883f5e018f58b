package mcpdfa

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/mcpdfa/mcpdfa/internal/engine/ranking"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
	"github.com/mcpdfa/mcpdfa/verify"
)

// An OrderKind chooses among the rank orders that fit a model's transitions.
type OrderKind string

// The kinds of order.
const (
	LeastOrder  OrderKind = "least"  // only the ties and preferences that the sample forces, as from Solve
	FewestOrder OrderKind = "fewest" // as few ranks as possible; two are incomparable only where the sample says so
	TotalOrder  OrderKind = "total"  // a chain of as few ranks as possible
)

// An Ordering is a model with a chosen order.
type Ordering struct {
	Model  *pdfa.PDFA // verified; it shares the transition table of the given model
	Broken []int      // the entries that it breaks, ascending

	// Fewest says that no order with fewer ranks keeps the same entries satisfied.
	// It is false for LeastOrder, and where the search was stopped or too hard.
	Fewest bool
}

// NoTotalOrder is the error of Reorder if a chain is wanted, but the model agrees with an answer that
// two words are incomparable.
type NoTotalOrder struct {
	Sample  *sample.Sample
	Entries []int // those comparisons, ascending
}

// Error lists the first few comparisons with their lines.
func (e *NoTotalOrder) Error() string {
	const shown = 5
	lines := []string{"there is no total order, since a chain has no incomparable words:"}
	if e.Sample.Ratings != nil {
		return "there is no total order, since the labels are classes, of which none is better than another"
	}
	for _, i := range e.Entries[:min(shown, len(e.Entries))] {
		lines = append(lines, fmt.Sprintf("  line %d: %s", e.Sample.Line(i), e.Sample.Format(i)))
	}
	if len(e.Entries) > shown {
		lines = append(lines, fmt.Sprintf("  and %d more", len(e.Entries)-shown))
	}
	return strings.Join(lines, "\n")
}

// Reorder returns a model with the transitions of m and the given kind of order.
// It satisfies every entry of s that m satisfies; among scores or classes, every
// row that m gets right. Finding the fewest ranks is NP-hard if s has a |: after
// a few seconds' work, or when ctx ends, the result is the best found so far.
func Reorder(ctx context.Context, s *sample.Sample, m *pdfa.PDFA, kind OrderKind) (*Ordering, error) {
	if !slices.Contains([]OrderKind{LeastOrder, FewestOrder, TotalOrder}, kind) {
		return nil, fmt.Errorf("unknown order %q: use least, fewest or total", kind)
	}
	evidence, broken, err := evidenceOf(s, m)
	if err != nil {
		return nil, err
	}
	o := &Ordering{}
	switch {
	case kind == LeastOrder:
		o.Model = evidence.Least()
	case kind == TotalOrder && (evidence.Incomparable() || s.Ratings != nil && !s.Ratings.Ordered && !s.Ratings.Incomparable()):
		return nil, noTotalOrder(s, broken)
	default:
		if o.Model, o.Fewest, err = evidence.Fewest(ctx); err != nil {
			return nil, err
		}
	}
	if o.Broken, err = verify.Broken(s, o.Model); err == nil {
		err = verify.Consistent(evidence.Kept(), o.Model)
	}
	if err != nil {
		return nil, fmt.Errorf("%w: the %s order is wrong: %w", ErrInternal, kind, err)
	}
	// The evidence may have added symbols for sets that only the guards decide.
	o.Model.Alphabet, o.Model.Next, o.Model.Guards = m.Alphabet, m.Next, m.Guards
	return o, nil
}

// Forced returns a function that tells whether the relation which m gives two words follows from s, or
// is only one possible choice. It follows if every model gives it that shares two things with m: the
// transitions that the words of s take, and the entries that it satisfies. The words are over the
// alphabet of m. The function is not safe for concurrent use.
func Forced(s *sample.Sample, m *pdfa.PDFA) (func(left, right pdfa.Word) bool, error) {
	evidence, _, err := evidenceOf(s, m)
	if err != nil {
		return nil, err
	}
	forced, idle := evidence.Forced(), s.IdleNames()
	strike := func(w pdfa.Word) pdfa.Word {
		return slices.DeleteFunc(slices.Clone(w), func(a pdfa.Symbol) bool { return slices.Contains(idle, m.Alphabet[a]) })
	}
	return func(left, right pdfa.Word) bool { return forced(strike(left), strike(right)) }, nil
}

// evidenceOf returns what s says about the states of m, and the entries that m breaks.
func evidenceOf(s *sample.Sample, m *pdfa.PDFA) (*ranking.Evidence, []int, error) {
	broken, err := verify.Broken(s, m)
	if err != nil {
		return nil, nil, err
	}
	words := *s
	words.Idle = nil // these are symbols of s, but the evidence uses the symbols of m
	evidence, err := ranking.New(&words, m, broken)
	return evidence, broken, err
}

func noTotalOrder(s *sample.Sample, broken []int) *NoTotalOrder {
	e := &NoTotalOrder{Sample: s}
	for i, c := range s.Comparisons {
		if _, found := slices.BinarySearch(broken, i); c.Relation == pdfa.Incomparable && !found {
			e.Entries = append(e.Entries, i)
		}
	}
	return e
}
