package mcpdfa

import (
	"cmp"
	"errors"
	"fmt"
	"runtime"

	"github.com/mcpdfa/mcpdfa/internal/base/memory"
	"github.com/mcpdfa/mcpdfa/internal/portfolio"
	"github.com/mcpdfa/mcpdfa/sample"
	"github.com/mcpdfa/mcpdfa/sat"
)

// An Engine is a way of deciding whether k states suffice.
type Engine string

// SAT decides sizes by a formula, and Search by merging states. Auto runs these two
// side by side. Beside them run heuristics, which only look for models.
const (
	Auto   Engine = "auto"
	SAT    Engine = "sat"
	Search Engine = "search"
)

// Limits and defaults.
const (
	StateLimit       = 1_000_000 // the largest MaxStates
	JobLimit         = 4096      // the largest Jobs
	DefaultMaxMemory = 2 << 30   // or three quarters of a container's limit, if that is less
)

// Options control Solve. The zero value asks for the minimum, on all cores.
type Options struct {
	Engine Engine

	// Solver replaces the embedded SAT solver. With several jobs, several of its solvers
	// may run at once, each on a part of the question. Under Auto they take up to half
	// of the jobs. If there is only one, it holds up the search until it answers.
	Solver sat.Factory

	// BreadthFirst makes the SAT engine number the states breadth first, and
	// decide no prefix's state in advance. It is there for comparison.
	BreadthFirst bool

	// Plain runs the textbook method alone: for k = 1, 2, … one solver decides the
	// formula of [encode.Plain], and nothing is deduced from the sample. It implies
	// the engine SAT, uses one job, and cannot tolerate errors.
	Plain bool

	// MaxStates, if positive, asks only whether so many states suffice. Solve then stops at the first
	// model that has no more.
	MaxStates int

	// MaxErrors is how many entries the model may break. Of the smallest such
	// models, one that breaks fewest is returned.
	MaxErrors int

	// FewestErrors asks for the model of at most MaxStates states that breaks
	// fewest entries, and of those for a smallest.
	FewestErrors bool

	Jobs      int   // cores to use; with 1, the same input gives the same model
	MaxMemory int64 // bytes that the engines may plan to use between them

	// Progress is called whenever the bounds or the size being tried change. Calls do not overlap, and
	// must return quickly.
	Progress func(Progress)

	// Warn is called when an engine fails that the run can do without. Such a failure is a bug, but the
	// result is still verified. Calls do not overlap.
	Warn func(error)
}

// Progress is the state of a running Solve.
type Progress struct {
	K          int // the size being tried
	LowerBound int
	UpperBound int // 0 until there is a model
	Errors     int // the number of errors being tried, if any are tolerated

	// Certifying says that Certify knows the minimum, and is still working on its proof. LowerBound is
	// then the bound proved so far, and UpperBound the bound to be proved.
	Certifying bool
}

// Validate returns what is wrong with the options, as Solve would.
func (o Options) Validate() error {
	_, err := o.normalized()
	return err
}

func (o Options) normalized() (Options, error) {
	o.Engine = cmp.Or(o.Engine, Auto)
	if o.Plain && o.Engine == Auto {
		o.Engine = SAT
	}
	o.Jobs = cmp.Or(o.Jobs, runtime.GOMAXPROCS(0))
	o.MaxMemory = cmp.Or(o.MaxMemory, memory.Fitting(DefaultMaxMemory))
	if o.Solver == nil {
		o.Solver = sat.Embedded
	}
	if o.Progress == nil {
		o.Progress = func(Progress) {}
	}
	return o, o.check()
}

// check returns what is wrong with options whose defaults are filled in.
func (o Options) check() error {
	switch {
	case o.Engine != Auto && o.Engine != SAT && o.Engine != Search:
		return fmt.Errorf("unknown engine %q: use auto, sat or search", o.Engine)
	case o.MaxStates < 0 || o.MaxStates > StateLimit:
		return fmt.Errorf("the limit on states is from 1 to %d", StateLimit)
	case o.Jobs < 0 || o.Jobs > JobLimit:
		return fmt.Errorf("the number of jobs is from 1 to %d", JobLimit)
	case o.MaxErrors < 0 || o.MaxMemory < 0:
		return errors.New("the limits on errors and memory must not be negative")
	case o.FewestErrors && (o.MaxStates == 0 || o.MaxErrors > 0):
		return errors.New("the fewest errors need a limit on states, and none on errors")
	case o.Plain && (o.Engine == Search || o.BreadthFirst || o.tolerant()):
		return errors.New("the plain formula is for the SAT engine alone, without breadth-first numbering and without errors")
	}
	return nil
}

// admit normalizes the options, and refuses a sample that is invalid or too large for them.
func (o Options) admit(s *sample.Sample) (Options, error) {
	o, err := o.normalized()
	if err := cmp.Or(err, s.Validate()); err != nil {
		return o, err
	}
	return o, portfolio.CheckMemory(s, o.MaxMemory, o.tolerant())
}

func (o Options) tolerant() bool { return o.MaxErrors > 0 || o.FewestErrors }

// problem translates the options for the portfolio, which runs the engines. The tree is nil if errors
// are tolerated.
func (o Options) problem(s *sample.Sample, tree *sample.Tree) *portfolio.Problem {
	return &portfolio.Problem{
		Sample: s, Tree: tree, MaxStates: o.MaxStates, MaxErrors: o.MaxErrors, FewestErrors: o.FewestErrors,
		Search: o.Engine != SAT, SAT: o.Engine != Search, Solver: o.Solver, BreadthFirst: o.BreadthFirst, Plain: o.Plain,
		Jobs: o.Jobs, MaxMemory: o.MaxMemory, Warn: o.Warn, Progress: func(p portfolio.Progress) { o.Progress(Progress(p)) },
	}
}
