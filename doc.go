// Package mcpdfa finds the smallest preference automaton (PDFA) that agrees with
// a sample of pairwise comparisons, and proves that none is smaller.
//
// [Solve] is the main entry. [SolveAll] lists every minimum, [SolveShard] does
// one part of a search that is spread over machines, [Suggest] picks the next
// question to ask, and [CheckReduction] validates the paper's NP-hardness
// reduction. Samples come from package sample or sample/format. Every model that
// these functions return has passed package verify.
package mcpdfa
