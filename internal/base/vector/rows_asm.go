//go:build (amd64 || arm64) && !purego

package vector

// conjoin is Conjoin.
//
//go:noescape
func conjoin(to []Row, literals []Literal, add bool)

// latch is Latch. toggles has all bits or none.
//
//go:noescape
func latch(last *Row, before, set, reset []Row, toggles uint64)

// weigh adds to the sums what Weigh returns for 1 to 8 rows.
//
//go:noescape
func weigh(sums *Sums, a, b *Row, weights []Weights)
