package milestone

import (
	"math"
	"sync"
)

// A lane is one of the numbers in a counts.
type lane uint8

const lanes = 8

// counts holds eight numbers of 32 bits. As four fields and no array, it stays
// in registers, and a sum takes four instructions. All lanes together must fit in 32 bits.
type counts struct{ a, b, c, d uint64 }

// inLane returns counts that are 0 in every other lane.
func inLane(l lane, n uint32) counts {
	var fields [lanes / 2]uint64
	fields[l/2] = uint64(n) << (l % 2 * 32)
	return counts{fields[0], fields[1], fields[2], fields[3]}
}

// pair returns the field that holds two lanes.
func pair(even, odd uint32) uint64 { return uint64(even) | uint64(odd)<<32 }

func (x counts) plus(y counts) counts { return counts{x.a + y.a, x.b + y.b, x.c + y.c, x.d + y.d} }

func (x counts) minus(y counts) counts { return counts{x.a - y.a, x.b - y.b, x.c - y.c, x.d - y.d} }

func (x counts) sum() uint32 {
	both := x.a + x.b + x.c + x.d
	return uint32(both) + uint32(both>>32)
}

func (x counts) largest() uint32 {
	low := max(uint32(x.a), uint32(x.b), uint32(x.c), uint32(x.d))
	return max(low, uint32(max(x.a, x.b, x.c, x.d)>>32))
}

// entropy returns the bits that it takes to give the lane of each counted item, once the counts are known.
func (x counts) entropy() float64 {
	bits := nLogN(x.sum()) - (nLogN(uint32(x.a)) + nLogN(uint32(x.a>>32))) - (nLogN(uint32(x.b)) + nLogN(uint32(x.b>>32)))
	if x.c|x.d != 0 {
		bits -= nLogN(uint32(x.c)) + nLogN(uint32(x.c>>32)) + nLogN(uint32(x.d)) + nLogN(uint32(x.d>>32))
	}
	return bits
}

// tabulated is how many values of nLogN are looked up. The labels of a thousand
// runs stay below it; a larger table would only add to the start of each fit.
const tabulated = 1 << 14

// nLogNs is filled by prepareLogs, before the first search.
var nLogNs [tabulated]float64

func nLogN(n uint32) float64 {
	if n < tabulated {
		return nLogNs[n]
	}
	return computeNLogN(n)
}

//go:noinline
func computeNLogN(n uint32) float64 { return float64(n) * math.Log(float64(n)) * math.Log2E }

var prepareLogs = sync.OnceFunc(func() {
	for n := 1; n < tabulated; n++ {
		nLogNs[n] = computeNLogN(uint32(n))
	}
})
