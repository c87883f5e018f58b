package portfolio

import (
	"context"
	"fmt"
	"sync"
	"time"

	"github.com/mcpdfa/mcpdfa/internal/engine/merge"
	"github.com/mcpdfa/mcpdfa/internal/engine/proof"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

// Proofs keeps the refutation of the largest size so far. It must be closed.
type Proofs struct {
	mu   sync.Mutex
	best *proof.Draft

	certifying bool // the answer is known, so a search is only run for its steps
}

// NewProofs starts from the proof that there is no model without states.
func NewProofs(s *sample.Sample) *Proofs {
	return &Proofs{best: proof.For(0, s)}
}

// Best returns the proof for the largest size.
func (p *Proofs) Best() *proof.Draft {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.best
}

// Close frees that proof.
func (p *Proofs) Close() { p.Best().Close() }

// keep takes a finished proof, and frees the weaker of it and the best.
func (p *Proofs) keep(d *proof.Draft) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if d.MaxStates > p.best.MaxStates {
		d, p.best = p.best, d
	}
	d.Close()
}

// decide has a search settle a size, and keeps its proof if proofs are wanted.
func (p *Problem) decide(ctx context.Context, s *merge.Searcher, k int) (*pdfa.PDFA, error) {
	if p.Proofs == nil {
		return s.Decide(ctx, k)
	}
	draft := proof.For(k, p.Sample)
	draft.Optional = !p.Proofs.certifying
	m, err := s.Prove(ctx, draft)
	if m == nil && err == nil {
		p.Proofs.keep(draft)
	} else {
		draft.Close()
	}
	return m, err
}

// proofGrace is how long Prove may run past a stop. If it were shorter, a stopped run would
// often lack the proof of a bound that was easy to find. If it were longer, a stop would feel late.
const proofGrace = 200 * time.Millisecond

// Prove is called after Solve, when k states are known to be too few, perhaps from SAT. It has the search
// refute sizes up to k, until p.Proofs has a proof for k. Unless patient is set, it gives up after
// proofGrace. It changes p, which cannot be used again. Only Stop and Nodes of the result are meaningful.
func Prove(ctx context.Context, p *Problem, k int, patient bool) (*Result, error) {
	if p.Proofs.Best().MaxStates >= k {
		return &Result{Nodes: p.nodes.Load()}, nil
	}
	running, finish := context.WithCancelCause(context.WithoutCancel(ctx))
	defer finish(nil)
	finishSoon := func() { time.AfterFunc(proofGrace, func() { finish(context.Cause(ctx)) }) }
	defer context.AfterFunc(ctx, finishSoon)()
	if !patient {
		finishSoon()
	}
	report := p.Progress
	p.Proofs.certifying = true
	p.MaxStates, p.Search, p.SAT, p.Plain = k, true, false, false
	p.Progress = func(now Progress) {
		now.UpperBound, now.Certifying = k+1, true
		report(now)
	}
	b := newBoard(p, finish)
	b.LowerBound = p.Proofs.Best().MaxStates + 1
	p.Progress(b.progress())
	runEngines(running, b, provers(p))
	if b.failure != nil {
		return nil, b.failure
	}
	if b.reached(goal{states: k}) {
		return nil, fmt.Errorf("%w: %d states were refuted, but the search has a verified model", ErrInternal, k)
	}
	b.Nodes = p.nodes.Load()
	if b.LowerBound <= k {
		b.Stop = context.Cause(running)
	}
	return &b.Result, nil
}

// provers returns the searches of the roster.
func provers(p *Problem) (runners []*runner) {
	for _, e := range roster(p) {
		if e.kind == exact {
			e.engine = &prover{search: e.engine, proofs: p.Proofs}
			runners = append(runners, e)
		}
	}
	return runners
}

// A prover is a search whose bounds count only once they have a proof.
type prover struct {
	search engine
	proofs *Proofs
	easy   int // a size that its first lower bound has ruled out without a proof; it can go straight to proving that
}

func (p *prover) aim(open bounds) (goal, bool) {
	g, more := p.search.aim(open)
	g.states = max(g.states, min(p.easy, open.high.states))
	return g, more
}

func (p *prover) attempt(ctx context.Context, g goal) (finding, error) {
	f, err := p.search.attempt(ctx, g)
	if f.refuted.states > p.proofs.Best().MaxStates {
		p.easy, f.refuted = f.refuted.states, goal{}
	}
	return f, err
}
