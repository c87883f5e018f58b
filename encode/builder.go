package encode

import (
	"context"
	"math"
	"slices"

	"github.com/mcpdfa/mcpdfa/internal/base/memory"
	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/pdfa"
	"github.com/mcpdfa/mcpdfa/sat"
)

// ErrTooLarge says that a formula was not built because it would exceed the memory limit.
var ErrTooLarge = pace.ErrMemory

// Constants that stand where a variable is decided.
const (
	always sat.Lit = math.MaxInt32
	never          = -always
)

// What a clause takes in memory and in work, from here to a solver. The bytes are those of the embedded solver with the log that feeds it.
const (
	clauseBytes = 120
	clauseWork  = 200
)

// A family names a kind of clause, so that tests can leave it out.
type family string

// variables are those of the package comment, and nil where a formula has no use for them.
type variables struct {
	x, z    [][]sat.Lit
	y       transitions
	ge      preorder
	accepts []sat.Lit // by state
}

// A builder hands clauses to an adder, without their constants.
type builder struct {
	variables
	ctx     context.Context
	out     sat.Adder
	k       int
	vars    sat.Lit
	clause  []sat.Lit
	room    float64 // clauses that the memory limit still allows
	work    pace.Work
	err     error // once set, nothing more is added
	omit    []family
	refuted bool // the clauses are false whatever the variables are
}

func newBuilder(ctx context.Context, out sat.Adder, k int, maxMemory int64) builder {
	b := builder{ctx: ctx, out: out, k: k, room: math.MaxInt32 / 2}
	if maxMemory > 0 {
		b.room = min(b.room, float64(maxMemory/clauseBytes))
	}
	return b
}

// reserve reports whether there is room for so many more clauses, and claims it.
func (b *builder) reserve(clauses float64) bool {
	b.room -= clauses
	switch {
	case b.err != nil:
	case b.room < 0:
		b.err = ErrTooLarge
	default:
		b.err = memory.Of(b.ctx).Draw(int64(clauses * clauseBytes))
	}
	return b.err == nil
}

func (b *builder) fresh() sat.Lit {
	b.vars++
	return b.vars
}

func (b *builder) freshRow(n int) []sat.Lit {
	row := make([]sat.Lit, n)
	for i := range row {
		row[i] = b.fresh()
	}
	return row
}

func (b *builder) add(lits ...sat.Lit) {
	b.clause = b.clause[:0]
	for _, l := range lits {
		if l == always {
			return
		}
		if l != never {
			b.clause = append(b.clause, l)
		}
	}
	b.refuted = b.refuted || len(b.clause) == 0
	if b.err == nil {
		b.out.Add(b.clause...)
		b.spend(clauseWork)
	}
}

func (b *builder) spend(work pace.Work) {
	b.work += work
	if b.err == nil {
		b.err = b.work.Report(b.ctx, pace.Slice)
	}
}

// wants reports whether to go on with the clauses of a family.
func (b *builder) wants(f family) bool { return b.err == nil && !slices.Contains(b.omit, f) }

func (b *builder) atMostOne(lits []sat.Lit) {
	for i, l := range lits {
		for j := 0; j < i && l != never && b.err == nil; j++ {
			b.add(-l, -lits[j])
		}
	}
}

func holds(a sat.Assignment, l sat.Lit) bool { return l == always || l != never && a.Holds(l) }

// chosen returns the first state whose literal holds, or else 0.
func chosen(a sat.Assignment, row []sat.Lit) pdfa.State {
	return pdfa.State(max(0, slices.IndexFunc(row, func(l sat.Lit) bool { return holds(a, l) })))
}
