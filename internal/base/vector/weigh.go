package vector

import "math/bits"

// WeightLanes is how many weights each bit of a Row has.
const WeightLanes = 4

// Weights holds the weights of the bits of one Row. They are laid out by the bit's place within
// its byte, then by lane, then by that byte, so that one shift of the row selects 32 of them.
type Weights [8][WeightLanes][32]uint8

// Set gives a bit of the row its weight in one lane.
func (w *Weights) Set(bit, lane int, weight uint8) { w[bit%8][lane][bit/8] = weight }

// Sums holds a sum of weights for each lane.
type Sums [WeightLanes]uint32

// Weigh adds up the weights of the bits that are set in both a and b, which must be as long as weights.
func Weigh(a, b []Row, weights []Weights) (sums Sums) {
	const chunk = 8 // rows: the assembly adds in 16 bits, which more could overflow
	if accelerated {
		for i := 0; i < len(weights); i += chunk {
			weigh(&sums, &a[i], &b[i], weights[i:min(i+chunk, len(weights))])
		}
		return sums
	}
	for i := range weights {
		for word := range a[i] {
			for both := a[i][word] & b[i][word]; both != 0; both &= both - 1 {
				bit := 64*word + bits.TrailingZeros64(both)
				for lane := range sums {
					sums[lane] += uint32(weights[i][bit%8][lane][bit/8])
				}
			}
		}
	}
	return sums
}
