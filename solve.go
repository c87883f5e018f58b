package mcpdfa

import (
	"context"
	"errors"
	"time"

	"github.com/mcpdfa/mcpdfa/sample"
)

// Solve finds a smallest PDFA that agrees with s, by deciding for increasing k
// whether k states suffice.
//
// If ctx ends or memory runs short, the error is nil and the result is Stopped,
// with the best model and bound so far. If s contradicts itself and no errors
// are tolerated, the error is a *sample.Contradiction.
func Solve(ctx context.Context, s *sample.Sample, opts Options) (*Result, error) {
	opts, err := opts.normalized()
	if err != nil {
		return nil, err
	}
	if opts.MaxErrors > 0 || opts.FewestErrors {
		return solveWithErrors(ctx, s, opts)
	}
	tree, err := s.Tree()
	if err != nil {
		return nil, err
	}
	return solveTree(ctx, tree, opts)
}

func solveTree(ctx context.Context, tree *sample.Tree, opts Options) (*Result, error) {
	running, finish := context.WithCancelCause(ctx)
	defer finish(nil)
	r := &race{tree: tree, bounds: &bounds{sample: tree.Sample, opts: opts, finish: finish, attempts: map[*attempt]bool{}}}
	r.raise(max(tree.Classes.Height(), 1), "")
	cause := r.run(running)
	if low, high := r.open(); low <= high && r.failure == nil {
		if !stoppedBy(ctx, cause) {
			return nil, cause
		}
		late, cancel := lingering(ctx)
		defer cancel()
		r.learn(late)
	}
	return r.result(cause)
}

// stoppedBy tells a stop, which still gives a result, from a failure.
func stoppedBy(ctx context.Context, err error) bool {
	return errors.Is(err, ErrMemory) || ctx.Err() != nil && errors.Is(err, context.Cause(ctx))
}

// grace is how long the learner may run past a stop, so that there is a model to show.
const grace = 60 * time.Millisecond

// lingering returns a context that ends a grace period after ctx.
func lingering(ctx context.Context) (context.Context, context.CancelFunc) {
	later, cancel := context.WithCancel(context.WithoutCancel(ctx))
	stop := context.AfterFunc(ctx, func() { time.AfterFunc(grace, cancel) })
	return later, func() { stop(); cancel() }
}

func (r *race) result(cause error) (*Result, error) {
	if r.failure != nil {
		return nil, r.failure
	}
	result := &Result{Model: r.best, LowerBound: r.lower, Nodes: r.nodes()}
	switch limit := r.opts.MaxStates; {
	case limit > 0 && r.lower > limit:
		result.Outcome, result.Model = Impossible, nil
	case r.lower == r.upper():
		result.Outcome = Minimal
	case r.upper() <= limit:
		result.Outcome = Sufficient
	default:
		result.Outcome, result.Cause = Stopped, cause
	}
	return result, nil
}
