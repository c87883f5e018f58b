package mcpdfa

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/engine/anneal"
	"github.com/mcpdfa/mcpdfa/internal/engine/cores"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/rpni"
	"github.com/mcpdfa/mcpdfa/sample"
	"github.com/mcpdfa/mcpdfa/verify"
)

// noisy looks for models that may break some entries.
type noisy struct {
	Result
	sample *sample.Sample
	opts   Options

	// The search's cores hold for one size, whatever the number of errors.
	dropper  *cores.Dropper
	dropperK int
	accepted *pdfa.PDFA
}

func solveWithErrors(ctx context.Context, s *sample.Sample, opts Options) (*Result, error) {
	n := &noisy{sample: s, opts: opts, Result: Result{LowerBound: 1}}
	err := n.offer(oneState(s))
	if err == nil && opts.FewestErrors {
		err = n.dual(ctx)
	} else if err == nil {
		err = n.primal(ctx)
	}
	switch {
	case err != nil && !stoppedBy(ctx, err):
		return nil, err
	case err != nil:
		n.Outcome, n.Cause = Stopped, err
	case n.Outcome == Impossible:
		n.Model, n.Broken = nil, nil
	case n.Model.States() != n.LowerBound || len(n.Broken) != n.FewestErrors:
		return nil, fmt.Errorf("%w: the model does not match its bounds", ErrInternal)
	default:
		n.Outcome = Minimal
	}
	return &n.Result, nil
}

// oneState returns the best model with one state.
func oneState(s *sample.Sample) *pdfa.PDFA {
	accepted := 0
	for _, l := range s.Labels {
		if l.Accepted {
			accepted++
		}
	}
	m := pdfa.NewDFA(s.Alphabet, 0, [][]pdfa.State{make([]pdfa.State, len(s.Alphabet))}, []bool{2*accepted > len(s.Labels)})
	if !s.Labelled {
		m.Accepting = nil
	}
	return m
}

// primal minimises the states within MaxErrors, and then the errors.
func (n *noisy) primal(ctx context.Context) error {
	possible, err := n.reconcile(ctx)
	if err == nil && !possible {
		n.Outcome, n.LowerBound, n.FewestErrors = Impossible, 0, n.opts.MaxErrors+1
		return nil
	}
	if err == nil {
		err = n.fewestStates(ctx, n.opts.MaxErrors)
	}
	if err != nil || n.Outcome == Impossible {
		return err
	}
	return n.fewestErrors(ctx, n.LowerBound)
}

// reconcile finds a model of any size within MaxErrors, and reports false if the
// sample's contradictions alone need more.
func (n *noisy) reconcile(ctx context.Context) (possible bool, err error) {
	limit, contradictions := n.opts.MaxErrors, cores.New(n.sample, nil)
	n.FewestErrors, err = contradictions.Floor(ctx, min(limit, n.sample.Len()))
	if n.FewestErrors > limit {
		return false, nil
	}
	if err = cmp.Or(n.learn(ctx), err); err != nil || len(n.Broken) <= limit {
		return true, err
	}
	rest, err := contradictions.Drop(ctx, limit)
	if rest == nil {
		return false, err
	}
	return true, n.learnFrom(ctx, rest)
}

// fewErrors is a number that the exact engines reach without a good model to start from.
const fewErrors = 4

// dual minimises the errors within MaxStates, and then the states.
func (n *noisy) dual(ctx context.Context) (err error) {
	if len(n.Broken) > fewErrors {
		err = n.offer(anneal.Run(ctx, n.sample, n.opts.MaxStates))
	}
	if err == nil {
		n.FewestErrors, err = cores.New(n.sample, nil).Floor(ctx, len(n.Broken))
	}
	if err == nil {
		err = n.learn(ctx)
	}
	if err == nil {
		err = n.fewestErrors(ctx, n.opts.MaxStates)
	}
	if err != nil {
		return err
	}
	return n.fewestStates(ctx, n.FewestErrors)
}

// learn offers a model of the sample without its contradictions, unless the heuristic for those gives up.
func (n *noisy) learn(ctx context.Context) error {
	late, cancel := lingering(ctx)
	defer cancel()
	if conflicts, err := n.sample.Conflicts(late); err == nil {
		return n.learnFrom(late, n.sample.Without(conflicts))
	}
	return nil
}

func (n *noisy) learnFrom(ctx context.Context, consistent *sample.Sample) error {
	tree, err := consistent.Tree()
	if err != nil {
		return err
	}
	m, err := rpni.LearnEDSM(ctx, tree, rpni.Options{OnePass: true})
	if m == nil {
		return err
	}
	return n.offer(m)
}

func (n *noisy) fewestStates(ctx context.Context, errors int) error {
	for limit := n.opts.MaxStates; limit == 0 || n.LowerBound <= limit; n.LowerBound++ {
		if n.Model.States() <= n.LowerBound && len(n.Broken) <= errors {
			return nil
		}
		if found, err := n.try(ctx, n.LowerBound, errors); found || err != nil {
			return err
		}
	}
	n.Outcome = Impossible
	return nil
}

// fewestErrors raises the bound on errors, in growing steps, until it meets the model.
func (n *noisy) fewestErrors(ctx context.Context, k int) error {
	for n.FewestErrors < len(n.Broken) {
		errors := min(n.FewestErrors+n.FewestErrors/4, len(n.Broken)-1)
		if !n.opts.FewestErrors { // the smallest size has rarely any to spare
			errors = len(n.Broken) - 1
		}
		found, err := n.try(ctx, k, errors)
		if err != nil {
			return err
		}
		if !found {
			n.FewestErrors = errors + 1
		}
	}
	return nil
}

// try decides whether k states and so many errors suffice, and offers the model.
func (n *noisy) try(ctx context.Context, k, errors int) (bool, error) {
	n.opts.Progress(Progress{K: k, LowerBound: n.LowerBound, UpperBound: n.Model.States(), Errors: errors})
	m, err := n.decide(ctx, k, errors)
	if m == nil {
		return false, err
	}
	if err = n.offer(m); err == nil && (n.Model.States() > k || len(n.Broken) > errors) {
		err = fmt.Errorf("%w: an engine's model has more than %d states or %d errors", ErrInternal, k, errors)
	}
	return true, err
}

// offer gives a model the least order for the entries that it satisfies, has it
// judged, and keeps it if it is the best so far.
func (n *noisy) offer(m *pdfa.PDFA) error {
	broken, err := verify.Broken(n.sample, m)
	var tree *sample.Tree
	if err == nil {
		tree, err = n.sample.Without(broken).Tree()
	}
	if err == nil {
		m, err = tree.Quotient(tree.States(m))
	}
	if err == nil {
		broken, err = verify.Broken(n.sample, m)
	}
	if err != nil {
		return fmt.Errorf("%w: an engine's model is wrong: %v", ErrInternal, err) //nolint:errorlint // a Contradiction here is not the sample's
	}
	if n.Model == nil || n.prefers(m.States(), len(broken)) {
		n.Model, n.Broken = m, broken
	}
	return nil
}

// prefers compares a model with the best so far: first by how far it is over the
// limit that was set, and then by what is to be minimised.
func (n *noisy) prefers(states, errors int) bool {
	rate := func(states, errors int) []int {
		if n.opts.FewestErrors {
			return []int{max(states-n.opts.MaxStates, 0), errors, states}
		}
		return []int{max(errors-n.opts.MaxErrors, 0), states, errors}
	}
	return slices.Compare(rate(states, errors), rate(n.Model.States(), len(n.Broken))) < 0
}
