//go:build (!amd64 && !arm64) || purego

package vector

const hasAssembly = false

// These are never called, since this build has no assembly.

func sweep(_, _, _ *byte, _ []Suffix, _ bool) { panic("no assembly") }

func ruleOut(*uint32, *byte, []Waiter, *Relations, byte) { panic("no assembly") }

func join(*Relations, int, []uint64, uint, uint) { panic("no assembly") }
