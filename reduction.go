package mcpdfa

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/mcpdfa/mcpdfa/encode"
	"github.com/mcpdfa/mcpdfa/internal/portfolio"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
	"github.com/mcpdfa/mcpdfa/verify"
)

// ErrOneLabel says that a sample is outside the paper's Theorem 1.
var ErrOneLabel = errors.New("the reduction, and Theorem 1, need at least one accepted and one rejected word")

// A ReductionCheck is the paper's Theorem 1 tried on one labelled sample.
type ReductionCheck struct {
	Comparisons int  // in the reduced sample
	Compact     bool // the linear reduction stood in for the quadratic one

	// The minimum on each side, with all smaller sizes refuted there. Both are nil
	// if a word has both labels, so that neither problem has any solution.
	DFA, PDFA *pdfa.PDFA

	// Stopped says that a limit ended the check. A side whose minimum is open is then nil.
	Stopped bool

	// What is known of each side's minimum. A lower bound comes from that side alone.
	DFABounds, PDFABounds Bounds

	// Why each witness fails on the other side, or nil if it is verified there.
	DFAAsPDFA, PDFAAsDFA error
}

// Bounds enclose the number of states of a smallest model. Upper is 0 until a model is known.
type Bounds struct{ Lower, Upper int }

// Holds reports whether the two problems have the same answer for every k, and
// each witness carries over. It is false for a check that was stopped.
func (c *ReductionCheck) Holds() bool {
	if c.Stopped {
		return false
	}
	if c.DFA == nil || c.PDFA == nil {
		return c.DFA == c.PDFA
	}
	return c.DFA.States() == c.PDFA.States() && c.DFAAsPDFA == nil && c.PDFAAsDFA == nil
}

// quadraticWords is the most words for which the paper's own reduction is built.
const quadraticWords = 2500

// CheckReduction finds the minimum DFA of a labelled sample by a direct SAT
// encoding, and the minimum PDFA of its reduction by Solve, and carries each
// across. The linear reduction is used if compact is set or the words are very
// many. If ctx ends or memory runs short, the error is the cause, and the check
// that comes with it is Stopped and has the bounds so far.
func CheckReduction(ctx context.Context, s *sample.Sample, compact bool, opts Options) (*ReductionCheck, error) {
	opts.MaxStates = 0
	opts.MaxErrors = 0
	opts.FewestErrors = false
	opts, err := opts.normalized()
	if err := cmp.Or(err, s.Validate()); err != nil {
		return nil, err
	}
	if !s.HasBothLabels() {
		return nil, ErrOneLabel
	}
	c := &ReductionCheck{Compact: compact || len(s.Words) > quadraticWords}
	reduced := s.ReduceCompact()
	if !c.Compact {
		reduced = s.Reduce()
	}
	c.Comparisons = reduced.Len()
	c.DFABounds.Lower, c.PDFABounds.Lower = 1, 1
	err = c.solvePDFA(ctx, s, reduced, opts)
	if err == nil {
		err = c.solveDFA(ctx, s, opts)
	}
	c.Stopped = portfolio.IsStop(ctx, err)
	switch {
	case err != nil && !c.Stopped:
		return nil, err
	case c.DFA == nil || c.PDFA == nil:
		return c, err
	}
	ranked := *c.DFA
	ranked.Accepting = nil
	c.DFAAsPDFA = verify.Consistent(reduced, &ranked)
	c.PDFAAsDFA = verify.Consistent(s, asDFA(c.PDFA, s))
	return c, nil
}

// solvePDFA solves the reduction of s. Its best model also bounds the DFA, if it is verified against the labels.
func (c *ReductionCheck) solvePDFA(ctx context.Context, s, reduced *sample.Sample, opts Options) error {
	result, err := Solve(ctx, reduced, opts)
	if errors.As(err, new(*sample.Contradiction)) {
		c.PDFABounds = Bounds{}
		return nil
	} else if err != nil {
		return err
	}
	c.PDFABounds = Bounds{result.LowerBound, result.Model.States()}
	if verify.Consistent(s, asDFA(result.Model, s)) == nil {
		c.DFABounds.Upper = result.Model.States()
	}
	if result.Outcome == Minimal {
		c.PDFA = result.Model
	}
	return result.Cause
}

// solveDFA tries k = 1, 2, … with the direct encoding, unless a word is both accepted and rejected.
func (c *ReductionCheck) solveDFA(ctx context.Context, s *sample.Sample, opts Options) error {
	if _, err := s.Classes(); errors.As(err, new(*sample.Contradiction)) {
		c.DFABounds = Bounds{}
		return nil
	}
	for k := 1; ; k++ {
		c.DFABounds.Lower = k
		opts.Progress(Progress{K: k, LowerBound: k})
		solver := opts.Solver()
		formula, err := encode.DFA(ctx, s, k, solver, encode.Options{Breadth: opts.BreadthFirst, MaxMemory: opts.MaxMemory})
		if err != nil {
			return err
		}
		m, err := encode.Solve(ctx, formula, solver)
		if err != nil {
			return err
		}
		if m == nil {
			continue
		}
		if err := verify.Consistent(s, m); err != nil {
			return fmt.Errorf("%w: the direct encoding's DFA is wrong: %w", ErrInternal, err)
		}
		c.DFA, c.DFABounds = m, Bounds{m.States(), m.States()}
		return nil
	}
}

// asDFA makes the states accept that share a rank with some accepted word, as the proof does.
func asDFA(m *pdfa.PDFA, s *sample.Sample) *pdfa.PDFA {
	word := s.Labels[slices.IndexFunc(s.Labels, func(l sample.Label) bool { return l.Accepted })].Word
	top, accepts := m.RankOf(s.Words[word]), make([]bool, m.States())
	for q, r := range m.Rank {
		accepts[q] = r == top
	}
	return pdfa.NewDFA(m.Alphabet, m.Initial, m.Next, accepts)
}
