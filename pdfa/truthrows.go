package pdfa

import (
	"math/bits"
	"strings"
)

// Scarlet's files write a step as a row of truth values, such as 1,0,1, and such
// a symbol keeps that name. The model does not record which place is which
// proposition, but its symbols show it, so it can read a row that it has not seen.

// parseTruthRow returns the places at which a row has 1, and its width. The width is 0 if the name is no row.
func parseTruthRow(name string) (ones Set, width int) {
	for value := range strings.SplitSeq(name, ",") {
		if value != "0" && value != "1" || width == MaxPropositions {
			return 0, 0
		}
		if value == "1" {
			ones |= 1 << width
		}
		width++
	}
	return ones, width
}

// A truthLayout says where each proposition may stand in a row.
type truthLayout struct {
	width  int
	places []Set // by proposition: the places that agree with it in every symbol
}

// truthLayoutOf returns the layout of an alphabet whose symbols stand for the given
// steps, or nil unless they are all rows of one width.
func truthLayoutOf(alphabet Alphabet, steps []Set, propositions int) *truthLayout {
	var layout *truthLayout
	for a, name := range alphabet {
		ones, width := parseTruthRow(name)
		if width == 0 || layout != nil && width != layout.width {
			return nil
		}
		if layout == nil {
			layout = &truthLayout{width, make([]Set, propositions)}
			for p := range layout.places {
				layout.places[p] = 1<<width - 1
			}
		}
		for p := range layout.places {
			if steps[a]>>p&1 == 1 {
				layout.places[p] &= ones
			} else {
				layout.places[p] &^= ones
			}
		}
	}
	return layout
}

// step returns the propositions that hold in a row. It fails if the name is no
// row of the layout, or if the places that a proposition may have disagree in it.
func (l *truthLayout) step(name string) (step Set, ok bool) {
	ones, width := parseTruthRow(name)
	if width != l.width {
		return 0, false
	}
	for p, places := range l.places {
		switch bits.OnesCount64(uint64(ones & places)) {
		case 0:
		case bits.OnesCount64(uint64(places)):
			step |= 1 << p
		default:
			return 0, false
		}
	}
	return step, true
}
