package mcpdfa

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/mcpdfa/mcpdfa/internal/engine/question"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
	"github.com/mcpdfa/mcpdfa/verify"
)

// A Suggestion is the next question, or the proof that there is none.
type Suggestion struct {
	MaxStates int

	// Ask says that two consistent PDFAs disagree on Left and Right. Votes counts,
	// by relation, the answers of the candidates that were drawn.
	Ask         bool
	Left, Right pdfa.Word
	Votes       [4]int

	// Guess is the best PDFA so far, if there is something to ask: the smallest
	// consistent one that a short search found. Nothing about it is proved.
	Guess *pdfa.PDFA

	// If there is nothing to ask, every consistent PDFA of at most MaxStates states
	// is equivalent to Model. It is nil if there is no such PDFA.
	Model *pdfa.PDFA
}

// Suggest returns a pair of short words to ask about. The candidates are the PDFAs that agree with s
// and have at most opts.MaxStates states, by default the minimum plus one. The pair is one on which
// they disagree as evenly as could be found, so that any answer rules many of them out. Candidates may
// also differ in transitions and in an order that s leaves open.
//
// Labelled words are treated as the comparisons of their reduction. If s has Idle symbols, only PDFAs
// that loop on them count, and no question has them. If ctx ends or memory runs short, the error is
// the cause.
func Suggest(ctx context.Context, s *sample.Sample, opts Options) (*Suggestion, error) {
	return SuggestExcept(ctx, s, opts, nil)
}

// ErrSkipped says that there is something left to ask, but that SuggestExcept
// found only pairs that were skipped.
var ErrSkipped = question.ErrSkipped

// SuggestExcept is like Suggest, but returns none of the skipped pairs, either way round.
func SuggestExcept(ctx context.Context, s *sample.Sample, opts Options, skipped [][2]pdfa.Word) (*Suggestion, error) {
	opts, err := opts.normalized()
	if err != nil {
		return nil, err
	}
	if opts.tolerant() {
		return nil, errors.New("questions cannot be chosen while errors are tolerated")
	}
	if _, err := s.Classes(); err != nil { // checked first, so that the error quotes the sample as it was given
		return nil, err
	}
	if s.Labelled {
		s = s.ReduceCompact()
	}
	renamed, renaming := question.Rename(s)
	tree, err := renamed.Tree()
	if err != nil {
		return nil, err
	}
	known, k, err := anyCandidate(ctx, tree, opts)
	if err != nil {
		return nil, err
	}
	if known == nil {
		return &Suggestion{MaxStates: k}, nil
	}
	q, err := question.Next(ctx, tree, known, question.Limits{States: k, Memory: opts.MaxMemory}, renaming.Pairs(skipped))
	if err != nil {
		return nil, err
	}
	return verifiedSuggestion(s, k, known, q, renaming)
}

// verifiedSuggestion translates the engine's question back to the symbols of s, and verifies the PDFAs
// that justify it. If q is nil, there is nothing left to ask.
func verifiedSuggestion(s *sample.Sample, k int, known *pdfa.PDFA, q *question.Question, renaming question.Renaming) (*Suggestion, error) {
	candidates := []*pdfa.PDFA{known}
	if q != nil {
		candidates = append(candidates, q.Witnesses[:]...)
	}
	for _, m := range candidates {
		if m.States() > k || verify.Consistent(s, renaming.Model(m)) != nil {
			return nil, fmt.Errorf("%w: a candidate does not fit the sample", ErrInternal)
		}
	}
	if q == nil {
		return &Suggestion{MaxStates: k, Model: renaming.Model(known).Minimize()}, nil
	}
	return &Suggestion{
		MaxStates: k,
		Ask:       true,
		Left:      renaming.Word(q.Pair[0]),
		Right:     renaming.Word(q.Pair[1]),
		Votes:     q.Votes,
		Guess:     renaming.Model(known),
	}, nil
}

// anyCandidate returns the limit k on states, and a consistent PDFA of at most k states, or nil if
// there is none. It tries a short search before Solve, because that search gives the same PDFA on any
// number of cores.
func anyCandidate(ctx context.Context, tree *sample.Tree, opts Options) (known *pdfa.PDFA, k int, err error) {
	guess := func(k int) *pdfa.PDFA {
		return question.Guess(ctx, tree, question.Limits{States: k, Memory: opts.MaxMemory})
	}
	k = opts.MaxStates
	if k > 0 {
		if known := guess(k); known != nil {
			return known, k, nil
		}
	}
	result, err := solveTree(ctx, tree, opts)
	switch {
	case err != nil:
		return nil, 0, err
	case result.Outcome == Stopped:
		return nil, 0, result.Cause
	case k > 0:
		return result.Model, k, nil
	}
	minimum := result.Model.States()
	return cmp.Or(guess(minimum), result.Model), minimum + 1, nil
}
