// Package portfolio runs every solve, as an algorithm portfolio: several engines work on
// one question side by side, since no single one is the fastest on all samples.
//
// An exact engine decides whether k states suffice, for k from the lower bound upwards. A
// heuristic only looks for smaller models. All report to the board (board.go), which verifies
// their models, keeps the two bounds, and cancels work that another engine has made useless.
// The run ends when the bounds meet.
//
// The engines take turns on the jobs (schedule.go), and the policy (policy.go) says
// whose turn is next. engine.go says what an engine is, and roster.go lists them.
package portfolio

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sample"
	"github.com/mcpdfa/mcpdfa/sat"
)

// ErrInternal marks a result that failed its check. It is a bug, never an answer.
var ErrInternal = errors.New("internal error, please report it")

// A Problem is a question about a sample, and the means to answer it. Its limits
// are those of the public Options.
type Problem struct {
	Sample *sample.Sample
	Tree   *sample.Tree // nil if errors are tolerated

	MaxStates    int
	MaxErrors    int
	FewestErrors bool

	Search, SAT  bool // the exact engines to use
	Solver       sat.Factory
	BreadthFirst bool
	Plain        bool
	Jobs         int
	MaxMemory    int64
	Progress     func(Progress)
	Warn         func(error) // may be nil

	Proofs *Proofs // if set, keeps the search's refutations

	tasks      *taskEngine
	warning    sync.Mutex // held during a call of Warn
	nodes      atomic.Int64
	bestStates atomic.Int64 // of the best model so far, or 0
	retried    atomic.Bool  // the evidence-driven learner has made all its tries
}

func (p *Problem) tolerant() bool { return p.Tree == nil }

// sampleWork is about what a pass over the sample costs, such as verifying a model.
func sampleWork(s *sample.Sample) pace.Work {
	const entryWork, wordWork, symbolWork = 40, 20, 4
	work := entryWork * s.Len()
	for _, w := range s.Words {
		work += wordWork + symbolWork*len(w)
	}
	return pace.Work(work)
}

// Progress is the state of a running Solve.
type Progress struct {
	K, LowerBound, UpperBound, Errors int
	Certifying                        bool
}

// A Result is what the engines have established between them.
type Result struct {
	Model        *pdfa.PDFA // the best, verified; it may be over the limits
	Broken       []int      // the entries that it breaks
	LowerBound   int        // on states, within the limit on errors
	FewestErrors int        // a lower bound on errors, within the limit on states

	FoundBy, ProvedBy string // what gave the model, and the last bound
	Nodes             int64
	Attempts          []Attempt

	Simpler  *pdfa.PDFA // nil, or a larger consistent model with a much shorter description
	Relevant []string   // the propositions that the model with the shortest description reads

	Stop error // why the question is still open, or nil if it is settled
}

// Solve works until the question is settled, ctx ends, or no exact engine has the memory to go on.
func Solve(ctx context.Context, p *Problem) (*Result, error) {
	return solve(ctx, p, roster(p))
}

// run returns the board as the engines leave it.
func run(ctx context.Context, p *Problem, runners []*runner) *board {
	running, finish := context.WithCancelCause(ctx)
	defer finish(nil)
	b := newBoard(p, finish)
	if !p.tolerant() {
		p.Progress(b.progress())
	}
	if open, unsettled := b.bounds(); unsettled && !p.hasRoomFor(open.low.states) {
		finish(pace.ErrMemory)
	}
	runEngines(running, b, runners)
	b.Stop = context.Cause(running)
	return b
}

func solve(ctx context.Context, p *Problem, runners []*runner) (*Result, error) {
	b := run(ctx, p, runners)
	if _, open := b.bounds(); open {
		fallBack(ctx, b)
	}
	if _, open := b.bounds(); !open {
		b.Stop = nil
		preferLoops(ctx, b)
	}
	concludeTasks(b)
	if b.failure != nil {
		return nil, b.failure
	}
	if b.Stop != nil && b.Model == nil {
		return nil, fmt.Errorf("%w before any model was small enough to keep; at least %d states are needed", b.Stop, b.LowerBound)
	}
	b.Nodes = p.nodes.Load()
	return &b.Result, nil
}

// IsStop tells a stop, which still gives a result, from a failure.
func IsStop(ctx context.Context, err error) bool {
	return errors.Is(err, pace.ErrMemory) || ctx.Err() != nil && errors.Is(err, context.Cause(ctx))
}
