package vector

// A Row holds one bit for each of 256 sequences, all at the same step.
type Row [4]uint64

// RowBits is the number of sequences in a Row.
const RowBits = 256

// RowGroup is how many rows Conjoin takes at once.
const RowGroup = 8

// A Literal is a list of rows, or their complement.
type Literal struct {
	Rows []Row
	Flip uint64 // Plain or Negated
}

// The values of a Literal's Flip.
const (
	Plain   uint64 = 0
	Negated uint64 = 1<<64 - 1
)

// Conjoin sets each row of to to the conjunction of the literals or, if add is
// set, adds that conjunction to it. The assembly checks no index: there must be a
// literal, each at least as long as to, whose length must be a multiple of RowGroup.
func Conjoin(to []Row, literals []Literal, add bool) {
	if accelerated {
		conjoin(to, literals, add)
		return
	}
	for i := range to {
		a, b, c, d := Negated, Negated, Negated, Negated
		for _, l := range literals {
			row := &l.Rows[i]
			a, b, c, d = a&(row[0]^l.Flip), b&(row[1]^l.Flip), c&(row[2]^l.Flip), d&(row[3]^l.Flip)
		}
		if add {
			a, b, c, d = a|to[i][0], b|to[i][1], c|to[i][2], d|to[i][3]
		}
		to[i] = Row{a, b, c, d}
	}
}

// Latch runs a flip-flop for each sequence, which starts clear. It writes to
// before the state at the start of each step, and to last that after the last one.
// The flip-flop is set where set has a bit, and cleared where reset has one,
// if that is not nil. Where both have one it is set or, with toggle, inverted.
// The assembly checks no index: set and reset must be at least as long as before.
func Latch(last *Row, before, set, reset []Row, toggle bool) {
	var toggles uint64
	if toggle && reset != nil {
		toggles = Negated
	}
	if accelerated {
		latch(last, before, set, reset, toggles)
		return
	}
	for word := range last {
		var state uint64
		for i := range before {
			before[i][word] = state
			kept := state
			if reset != nil {
				kept &^= reset[i][word]
			}
			state = kept | set[i][word]&^(state&toggles)
		}
		last[word] = state
	}
}
