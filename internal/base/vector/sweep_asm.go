//go:build (amd64 || arm64) && !purego

package vector

const hasAssembly = true

//go:noescape
func sweep(known, placed, next *byte, suffixes []Suffix, wide bool)

//go:noescape
func ruleOut(targets *uint32, known *byte, waiters []Waiter, block *Relations, first byte)

// join exists only for amd64.
//
//go:noescape
func join(order *Relations, classes int, changed []uint64, c, d uint)
