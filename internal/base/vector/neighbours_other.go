//go:build (!amd64 && !arm64) || purego

package vector

// These are never called, since this build has no assembly.

func follow([]Step, []States, []Column, *States, bool) { panic("no assembly") }

func tally(*Counts, []Slot, []States, int) { panic("no assembly") }
