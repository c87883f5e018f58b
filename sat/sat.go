// Package sat is the seam between formulas and SAT solvers: a two-method
// interface, an embedded solver, external programs, and DIMACS.
package sat

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"strconv"
)

// A Lit is a literal as in DIMACS: variable n, from 1, is n, and its negation -n.
type Lit int32

// Var returns the number of the literal's variable.
func (l Lit) Var() int { return int(max(l, -l)) }

// An Assignment gives each variable, by number, its value. Those beyond its end are false.
type Assignment []bool

// Holds reports whether the literal is true.
func (a Assignment) Holds(l Lit) bool { return (l.Var() < len(a) && a[l.Var()]) == (l > 0) }

// An Adder takes clauses. It must not keep the slice.
type Adder interface {
	Add(clause ...Lit)
}

// A Solver decides the conjunction of the clauses added so far. More may be
// added after Solve.
type Solver interface {
	Adder

	// Solve returns a satisfying assignment and true, or false if it has proved
	// that there is none. Any other outcome, a cancelled ctx included, is an error.
	Solve(ctx context.Context) (Assignment, bool, error)
}

// A Factory makes solvers without clauses.
type Factory func() Solver

// A CNF stores clauses. The zero value is empty.
type CNF struct {
	lits          []Lit // each clause followed by 0
	vars, clauses int
}

// Add appends a clause.
func (f *CNF) Add(clause ...Lit) {
	for _, l := range clause {
		f.vars = max(f.vars, l.Var())
	}
	f.lits = append(append(f.lits, clause...), 0)
	f.clauses++
}

// Size returns the highest variable and the number of clauses.
func (f *CNF) Size() (vars, clauses int) { return f.vars, f.clauses }

// WriteDIMACS writes the formula.
func (f *CNF) WriteDIMACS(w io.Writer) error {
	out := bufio.NewWriterSize(w, 1<<16)
	fmt.Fprintf(out, "p cnf %d %d\n", f.vars, f.clauses)
	for _, l := range f.lits {
		separator := byte(' ')
		if l == 0 {
			separator = '\n'
		}
		if _, err := out.Write(append(strconv.AppendInt(out.AvailableBuffer(), int64(l), 10), separator)); err != nil {
			return err
		}
	}
	return out.Flush()
}

// check returns an error if a falsifies a clause.
func (f *CNF) check(a Assignment) error {
	number, satisfied := 1, false
	for _, l := range f.lits {
		switch {
		case l != 0:
			satisfied = satisfied || a.Holds(l)
		case !satisfied:
			return fmt.Errorf("its assignment falsifies clause %d", number)
		default:
			number, satisfied = number+1, false
		}
	}
	return nil
}
