// Package encode turns "is there a consistent PDFA with at most k states?" into
// clauses, and a satisfying assignment back into a PDFA. It knows no solver.
//
// The variables, for prefixes v, symbols a, classes c and states i and j, are
//
//	x[v][i]     v reaches i
//	y[a][i][j]  i goes to j on a
//	z[c][i]     a word of c ends in i
//	ge[i][j]    i ranks at least as high as j
//
// Each family of clauses is one function, with its formula above it. Wherever a
// variable is already decided it is a constant instead, and the clause shrinks
// or vanishes. docs/algorithms.md says why the encoding is sound and complete.
//
// Beside this [Formula] there are three that work on raw entries, without
// classes: [Plain], which only restates the definitions, [DFA] for labelled
// words, and [Tolerant], which may break some entries.
package encode
