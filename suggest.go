package mcpdfa

import (
	"context"
	"errors"
	"fmt"

	"github.com/mcpdfa/mcpdfa/internal/engine/question"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
	"github.com/mcpdfa/mcpdfa/search"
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

	// If there is nothing to ask, every consistent PDFA of at most MaxStates states
	// is equivalent to Model. It is nil if there is no such PDFA.
	Model *pdfa.PDFA
}

// Suggest returns a pair of short words that splits well the PDFAs of at most
// opts.MaxStates states, by default the minimum plus one, that agree with s.
// Transitions and order that s leaves open count as disagreement. A labelled
// sample stands for its reduction. If ctx ends or memory runs short, the error
// is the cause.
func Suggest(ctx context.Context, s *sample.Sample, opts Options) (*Suggestion, error) {
	opts, err := opts.normalized()
	if err != nil {
		return nil, err
	}
	if opts.MaxErrors > 0 || opts.FewestErrors {
		return nil, errors.New("questions cannot be chosen while errors are tolerated")
	}
	tree, err := s.Tree()
	if err == nil && s.Labelled {
		tree, err = s.ReduceCompact().Tree()
	}
	if err != nil {
		return nil, err
	}
	result, err := solveTree(ctx, tree, opts)
	switch {
	case err != nil:
		return nil, err
	case result.Outcome == Stopped:
		return nil, result.Cause
	case result.Outcome == Impossible:
		return &Suggestion{MaxStates: opts.MaxStates}, nil
	case opts.MaxStates == 0:
		opts.MaxStates = result.Model.States() + 1
	}
	candidates, err := question.Candidates(ctx, tree, result.Model, opts.MaxStates, search.Options{MaxMemory: opts.MaxMemory})
	if err != nil {
		return nil, err
	}
	return choose(tree.Sample, candidates, opts.MaxStates)
}

func choose(s *sample.Sample, candidates []*pdfa.PDFA, k int) (*Suggestion, error) {
	for _, m := range candidates {
		if verify.Consistent(s, m) != nil || m.States() > k {
			return nil, fmt.Errorf("%w: a candidate does not fit the sample", ErrInternal)
		}
	}
	if len(candidates) == 1 {
		return &Suggestion{MaxStates: k, Model: candidates[0].Minimize()}, nil
	}
	suggestion := &Suggestion{MaxStates: k, Ask: true}
	suggestion.Left, suggestion.Right, suggestion.Votes = question.Best(candidates)
	return suggestion, nil
}
