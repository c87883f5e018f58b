//go:build (!amd64 && !arm64) || purego

package vector

// These are never called, since nothing is accelerated in this build.

func conjoin([]Row, []Literal, bool) { panic("no assembly") }

func latch(*Row, []Row, []Row, []Row, uint64) { panic("no assembly") }

func weigh(*Sums, *Row, *Row, []Weights) { panic("no assembly") }
