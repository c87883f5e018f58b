//go:build (amd64 || arm64) && !purego

package vector

// follow is Neighbours.Follow. A table is wide if it has more than 16 states.
//
//go:noescape
func follow(steps []Step, slots []States, columns []Column, target *States, wide bool)

// tally adds to the counts of four states, from first, those of 1 to 255 slots.
//
//go:noescape
func tally(counts *Counts, listed []Slot, slots []States, first int)
