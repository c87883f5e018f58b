package vector

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// randomRows returns rows in which about a quarter of the bits are set.
func randomRows(rng *rand.Rand, n int) []Row {
	rows := make([]Row, n)
	for i := range rows {
		for word := range rows[i] {
			rows[i][word] = rng.Uint64() & rng.Uint64()
		}
	}
	return rows
}

func (r *Row) has(bit int) bool { return r[bit/64]>>(bit%64)&1 == 1 }

// inBothVersions runs a test on the plain Go and, if this processor has it, on the assembly.
func inBothVersions(t *testing.T, test func(*testing.T)) {
	available := accelerated
	defer func() { accelerated = available }()
	accelerated = false
	t.Run("plain", test)
	if accelerated = available; available {
		t.Run("assembly", test)
	}
}

func TestConjoinMatchesItsDefinition(t *testing.T) {
	inBothVersions(t, func(t *testing.T) {
		rng := rand.New(rand.NewPCG(1, 2))
		for round := range 40 {
			n, add := RowGroup*(round%4), round%3 == 0
			literals := make([]Literal, 1+rng.IntN(4))
			for i := range literals {
				literals[i] = Literal{randomRows(rng, n), []uint64{Plain, Negated}[rng.IntN(2)]}
			}
			old := randomRows(rng, n+1)
			got := slices.Clone(old)
			Conjoin(got[:n], literals, add)
			for at := range n * RowBits {
				i, bit := at/RowBits, at%RowBits
				fails := func(l Literal) bool { return l.Rows[i].has(bit) == (l.Flip == Negated) }
				if want := !slices.ContainsFunc(literals, fails) || add && old[i].has(bit); got[i].has(bit) != want {
					t.Fatalf("round %d: bit %d of row %d is not %v", round, bit, i, want)
				}
			}
			if got[n] != old[n] {
				t.Fatalf("round %d: the row past the end has changed", round)
			}
		}
	})
}

func TestLatchMatchesItsDefinition(t *testing.T) {
	inBothVersions(t, func(t *testing.T) {
		rng := rand.New(rand.NewPCG(3, 4))
		for round := range 42 {
			n, toggle := round%7, round%2 == 0
			before, set, reset := randomRows(rng, n+1), randomRows(rng, n), randomRows(rng, n)
			if round%3 == 0 {
				reset = nil
			}
			last := before[n]
			Latch(&last, before[:n], set, reset, toggle)
			before[n] = last
			for bit := range RowBits {
				state := false
				for i := range n + 1 {
					if before[i].has(bit) != state {
						t.Fatalf("round %d: bit %d before step %d is not %v", round, bit, i, state)
					}
					sets, resets := i < n && set[i].has(bit), i < len(reset) && reset[i].has(bit)
					if sets && resets && toggle {
						state = !state
					} else if sets || resets {
						state = sets
					}
				}
			}
		}
	})
}

func TestWeighMatchesItsDefinition(t *testing.T) {
	inBothVersions(t, func(t *testing.T) {
		rng := rand.New(rand.NewPCG(5, 6))
		for round := range 40 {
			n, extreme := round/2, round%2 == 1
			a, b, weights := randomRows(rng, n), randomRows(rng, n), make([]Weights, n)
			if extreme {
				a = slices.Repeat([]Row{{Negated, Negated, Negated, Negated}}, n)
				b = a
			}
			var want Sums
			for at := range n * RowBits * WeightLanes {
				i, bit, lane := at/WeightLanes/RowBits, at/WeightLanes%RowBits, at%WeightLanes
				weight := uint8(rng.IntN(256))
				if extreme {
					weight = 255
				}
				weights[i].Set(bit, lane, weight)
				if a[i].has(bit) && b[i].has(bit) {
					want[lane] += uint32(weight)
				}
			}
			if got := Weigh(a, b, weights); got != want {
				t.Fatalf("round %d: %v, not %v", round, got, want)
			}
		}
	})
}
