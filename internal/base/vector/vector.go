// Package vector holds the project's assembly: routines that step many small
// automata at once with byte shuffles. Each has a version in plain Go that defines
// it, one for AVX2 and one for NEON, and all three give identical results.
// The build tag purego leaves the assembly out.
package vector

import "golang.org/x/sys/cpu"

// accelerated says whether this processor can run the assembly. Tests clear it to run the plain Go.
var accelerated = hasAssembly && (cpu.X86.HasAVX2 || cpu.ARM64.HasASIMD)
