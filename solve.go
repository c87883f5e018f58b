package mcpdfa

import (
	"context"
	"errors"
	"fmt"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/portfolio"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
	"github.com/mcpdfa/mcpdfa/search"
	"github.com/mcpdfa/mcpdfa/verify"
)

// Solve finds a smallest PDFA that agrees with s, and proves that none is smaller.
//
// If ctx ends or memory runs short, the error is nil and the result is Stopped,
// with the best model and bound so far. Only if there is no model that the limits
// leave room for is the stop an error. If s contradicts itself and no errors
// are tolerated, the error is a *sample.Contradiction.
//
// If s has Idle symbols, the model loops on them, and the outcome and the bound
// speak only of models that do. The same goes for chosen propositions. See
// [sample.Sample.WithIdle] and [sample.Sample.WithPropositions].
//
// If the symbols of s are sets of propositions, the model has Guards.
func Solve(ctx context.Context, s *sample.Sample, opts Options) (*Result, error) {
	opts, err := opts.admit(s)
	if err != nil {
		return nil, err
	}
	if opts.tolerant() && s.Ratings != nil {
		return nil, errors.New("errors cannot be tolerated among scores or classes, where one wrong row breaks several comparisons: fit the sample instead")
	}
	if opts.tolerant() {
		return solve(ctx, opts.problem(s, nil))
	}
	tree, err := s.Tree()
	if err != nil {
		return nil, err
	}
	return solveTree(ctx, tree, opts)
}

func solveTree(ctx context.Context, tree *sample.Tree, opts Options) (*Result, error) {
	return solve(ctx, opts.problem(tree.Sample, tree))
}

func solve(ctx context.Context, p *portfolio.Problem) (*Result, error) {
	found, err := portfolio.Solve(ctx, p)
	if err != nil {
		return nil, err
	}
	r := &Result{
		Cause: found.Stop, Model: found.Model, Broken: found.Broken, LowerBound: found.LowerBound, FewestErrors: found.FewestErrors,
		Nodes: found.Nodes, FoundBy: found.FoundBy, ProvedBy: found.ProvedBy,
		Attempts: publicAttempts(found.Attempts), Simpler: p.Sample.Guarded(found.Simpler), Relevant: found.Relevant,
	}
	switch {
	case r.Cause != nil:
		r.Outcome = Stopped
	case !p.FewestErrors && r.FewestErrors > p.MaxErrors: // at any size
		r.Outcome = Impossible
		r.LowerBound = 0
		r.FewestErrors = p.MaxErrors + 1
	case p.MaxStates > 0 && r.LowerBound > p.MaxStates:
		r.Outcome = Impossible
	case r.LowerBound == r.Model.States():
		r.Outcome = Minimal
	default:
		r.Outcome = Sufficient
	}
	if r.Outcome == Impossible {
		r.Model, r.Broken, r.FoundBy = nil, nil, ""
	}
	r.Model, err = withGuards(p.Sample, r.Model, r.Broken)
	return r, err
}

// An Outcome says how far Solve got.
type Outcome uint8

// The outcomes.
const (
	Stopped    Outcome = iota // by the context or the memory limit
	Minimal                   // the model has the fewest states possible
	Sufficient                // the model meets MaxStates, but a smaller one may exist
	Impossible                // no model meets the limits on states and errors
)

// String returns the outcome as a word, such as "minimal".
func (o Outcome) String() string {
	if o > Impossible {
		return fmt.Sprintf("Outcome(%d)", uint8(o))
	}
	return [...]string{"stopped", "minimal", "sufficient", "impossible"}[o]
}

// ErrInternal marks a result that failed its check. It is a bug, never an answer.
var ErrInternal = portfolio.ErrInternal

// ErrMemory is the Cause of a stop at the memory limit.
var ErrMemory = pace.ErrMemory

// A Result is a model and what was proved about it.
type Result struct {
	Outcome Outcome
	Cause   error // why it Stopped

	// Model is the best found. After a stop it may have more than MaxStates states, or break more than
	// MaxErrors entries. It is nil if the outcome is Impossible.
	Model *pdfa.PDFA

	LowerBound int   // no model with fewer states meets the limit on errors
	Nodes      int64 // partial automata that the merge search examined

	Broken       []int // the entries that Model breaks, ascending
	FewestErrors int   // no model of the same size breaks fewer; with Options.FewestErrors, none of up to MaxStates states

	// What found the model, and what proved the last bound, in words for a person.
	// Either is empty if there was nothing to find or to prove.
	FoundBy, ProvedBy string

	// Attempts are those of the exact engines, and those of the heuristics that
	// found a better model, in the order in which they ended.
	Attempts []Attempt

	// Simpler is nil unless a consistent model was seen that has more states than Model, but a much
	// shorter description, mostly as milestones. It is likelier to be the truth; Fit looks for such models.
	Simpler *pdfa.PDFA

	// Relevant is nil, or guesses which propositions of a sample of sets matter. See [sample.Sample.WithPropositions].
	Relevant []string
}

// Alternatives are the smallest PDFAs of a sample.
type Alternatives struct {
	Result

	// Models holds each minimum PDFA once, where two are the same if they partition
	// the sample's prefixes alike. It is empty if the minimum was not proved.
	Models []*pdfa.PDFA

	// Complete says that there are no others. If it is false and the outcome is
	// Minimal, the limit cut the list short and at least one more exists.
	Complete bool
}

// SolveAll finds the minimum as Solve does, and then lists the PDFAs of that
// size by the merge search, at most limit of them if limit is positive.
func SolveAll(ctx context.Context, s *sample.Sample, limit int, opts Options) (*Alternatives, error) {
	opts, err := opts.admit(s)
	if err != nil {
		return nil, err
	}
	if opts.tolerant() {
		return nil, errors.New("models that break comparisons cannot be listed")
	}
	tree, err := s.Tree()
	if err != nil {
		return nil, err
	}
	result, err := solveTree(ctx, tree, opts)
	if err == nil && result.Outcome == Sufficient {
		opts.MaxStates = 0
		result, err = solveTree(ctx, tree, opts)
	}
	if err != nil {
		return nil, err
	}
	all := &Alternatives{Result: *result}
	if result.Outcome == Minimal {
		err = all.list(ctx, tree, limit, opts)
		if portfolio.IsStop(ctx, err) {
			all.Outcome, all.Cause, err = Stopped, err, nil
		}
	}
	return all, err
}

func (all *Alternatives) list(ctx context.Context, tree *sample.Tree, limit int, opts Options) error {
	searcher, err := search.New(tree, search.Options{MaxMemory: opts.MaxMemory})
	if err != nil {
		return err
	}
	const listShare = 8 // the list gets an eighth of the memory, which leaves the caller room to print it
	const modelBytes, stateBytes = 200, 28
	k, complete := all.Model.States(), true
	room := opts.MaxMemory / listShare / int64(modelBytes+k*(stateBytes+4*len(all.Model.Alphabet)))
	var failure error
	err = searcher.Each(ctx, k, func(m *pdfa.PDFA) bool {
		m = tree.Sample.Guarded(m)
		switch {
		case len(all.Models) == limit && limit > 0:
		case int64(len(all.Models)) >= room:
			failure = ErrMemory
		case verify.Consistent(tree.Sample, m) != nil || m.States() != k:
			failure = fmt.Errorf("%w: the search listed a wrong model", ErrInternal)
		default:
			all.Models = append(all.Models, m)
			return true
		}
		complete = false
		return false
	})
	all.Nodes, all.Complete = all.Nodes+searcher.Nodes(), complete && err == nil
	return errors.Join(failure, err)
}
