package encode

import (
	"context"

	"github.com/mcpdfa/mcpdfa/sample"
)

// Options choose and limit an encoding.
type Options struct {
	// Breadth selects the textbook formula: states numbered breadth first, and
	// no prefix's state decided or ruled out in advance. It is there to compare against.
	Breadth bool

	// MaxMemory is how many bytes a formula may take in a solver; 0 means no limit.
	MaxMemory int64
}

// An Encoder holds what the formulas for one sample share, whatever k is. It is
// not safe for concurrent use.
type Encoder struct {
	*conflicts
	opts     Options
	heaviest []sample.Node
	pool     []sample.Node
	clique   []sample.Node // prefix i has colour i
	ordered  bool          // the formula needs rank-order variables
	omit     []family
}

// New analyses a sample.
func New(ctx context.Context, t *sample.Tree, opts Options) (*Encoder, error) {
	if n := int64(t.Classes.Count); opts.MaxMemory > 0 && 3*n*n/8 > opts.MaxMemory {
		return nil, ErrTooLarge
	}
	e := &Encoder{conflicts: newConflicts(t), opts: opts, heaviest: byWeight(t), clique: []sample.Node{0}, ordered: true}
	if opts.Breadth {
		return e, nil
	}
	// A few classes that are all separated need only be kept in different states.
	e.ordered = t.Classes.Count > fewClasses || !e.allSeparated()
	e.pool = pool(t, e.heaviest)
	var err error
	e.clique, err = e.findClique(ctx, e.pool)
	return e, err
}

// fewClasses is the most for which a clause for each pair is cheap.
const fewClasses = 64

// LowerBound returns a number of states that every consistent PDFA needs.
func (e *Encoder) LowerBound() int { return len(e.clique) }
