package mcpdfa

import (
	"cmp"
	"context"
	"errors"
	"io"

	"github.com/mcpdfa/mcpdfa/internal/engine/proof"
	"github.com/mcpdfa/mcpdfa/internal/portfolio"
	"github.com/mcpdfa/mcpdfa/sample"
)

// Certified is a result whose lower bound comes with a certificate.
type Certified struct {
	Result

	// Refuted is the number of states that the certificate rules out. It is MaxStates if the outcome is
	// Impossible, and one less than the model's if it is Minimal. Otherwise, or if there is a Shortfall,
	// it is the largest size whose proof was finished.
	Refuted int
	Steps   int64

	// Shortfall says why the certificate proves less than the result claims: the run was stopped after it
	// had the answer, but before it had the whole proof. Otherwise it is nil.
	Shortfall error
}

// Certify is Solve, and also writes to w a certificate for the lower bound, which
// verify.Certificate checks. The steps wait in a temporary file, and w is written
// in the end, even if ctx has ended by then. Errors cannot be tolerated.
//
// An error beside a result means that only the certificate failed. If s
// contradicts itself there is no result, but MaxStates, if set, is still refuted in w.
func Certify(ctx context.Context, s *sample.Sample, w io.Writer, opts Options) (*Certified, error) {
	opts, err := opts.admit(s)
	if err != nil {
		return nil, err
	}
	if opts.tolerant() {
		return nil, errors.New("a bound that tolerates errors cannot be certified")
	}
	if err := proof.CheckAlphabet(s.Alphabet); err != nil {
		return nil, err
	}
	tree, err := s.Tree()
	if err != nil {
		return nil, cmp.Or(certifyContradiction(ctx, s, w, opts.MaxStates), err)
	}
	p := opts.problem(s, tree)
	p.Proofs = portfolio.NewProofs(s)
	defer p.Proofs.Close()
	r, err := solve(ctx, p)
	if err != nil {
		return nil, err
	}
	c := &Certified{Result: *r}
	k := c.LowerBound - 1
	if c.Outcome == Impossible {
		k = p.MaxStates
	}
	// Only the merge search writes proofs. If another engine found the bound, the search now refutes that
	// size again.
	settled := c.Outcome == Minimal || c.Outcome == Impossible
	proved, err := portfolio.Prove(ctx, p, k, settled)
	if err != nil {
		return c, err
	}
	if settled {
		c.Shortfall = proved.Stop
	}
	best := p.Proofs.Best()
	c.Nodes, c.Refuted, c.Steps = proved.Nodes, best.MaxStates, best.Lines()
	return c, best.Write(context.WithoutCancel(ctx), w)
}

func certifyContradiction(ctx context.Context, s *sample.Sample, w io.Writer, k int) error {
	if k == 0 {
		return nil
	}
	draft, err := proof.OfContradiction(k, s)
	if err != nil {
		return err
	}
	defer draft.Close()
	return draft.Write(context.WithoutCancel(ctx), w)
}
